#!/bin/bash
# `serving.sh COMMAND [ARGUMENT...]` starts `crtmcu serve ARGUMENT...` on a free port, runs COMMAND
# with its address in $URL, and ends it. Both must succeed.
set -eu

rm -f serve.log
crtmcu serve --port 0 "${@:2}" >serve.log 2>&1 &
server=$!
trap 'cat serve.log' EXIT
until URL=$(grep -so -m 1 'http://127\.0\.0\.1:[0-9]*' serve.log); do
    kill -0 "$server"
    sleep 0.1
done
URL=$URL bash -ec "$1"
kill "$server"
wait "$server"
