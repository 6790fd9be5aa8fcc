#!/bin/sh
# Writes each family's register reference from its table. With --check, fails if one is out of date.
set -eu

for page in docs/*-registers.md; do
    family=$(basename "$page" -registers.md)
    build/describe "$family" md >build/page.md
    if [ "${1:-}" != --check ]; then
        mv build/page.md "$page"
    elif ! cmp -s build/page.md "$page"; then
        echo "$page is out of date: run make docs" >&2
        exit 1
    fi
done
