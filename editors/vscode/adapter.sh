#!/bin/sh
# VS Code looks for a declared adapter in the extension's folder, and not on the PATH.
program=${CRTMCU:-crtmcu}
if command -v "$program" >/dev/null; then
    exec "$program" dap
fi

# VS Code says nothing if an adapter just ends, so this refuses its first request with the reason.
cause="crtmcu was not found. Put it on the PATH of your login shell, or start the editor with"
cause="$cause its path in the variable CRTMCU."
answer='{"seq":1,"type":"response","request_seq":1,"command":"initialize","success":false,'
answer="$answer\"message\":\"$cause\"}"
read -r _
printf 'Content-Length: %d\r\n\r\n%s' "${#answer}" "$answer"
cat >/dev/null
