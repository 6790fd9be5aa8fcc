#!/bin/sh
# Writes each family's page of registers, pins and readings from its table. With --check, it fails
# if one is out of date. BUILD names the build folder.
set -eu
build=${BUILD:-build}

for page in docs/*-registers.md; do
    family=$(basename "$page" -registers.md)
    "$build/describe" "$family" md >"$build/page.md"
    if [ "${1:-}" != --check ]; then
        mv "$build/page.md" "$page"
    elif ! cmp -s "$build/page.md" "$page"; then
        echo "$page is out of date: run make docs" >&2
        exit 1
    fi
done
