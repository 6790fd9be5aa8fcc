#!/bin/sh
# All linters. `make lint` builds what they need first.
set -eu

sources() {
    find include src app boards cmake editors examples tools firmware bench fuzz tests \
        -path tests/fixtures -prune -o -name "$1" -print
}

echo "clang-format"
sources '*.[ch]' | xargs clang-format --dry-run --Werror

echo "clang-tidy"
for_6502='^(firmware|bench/6502|tests/standins)/'
sources '*.c' | grep -Ev "$for_6502" | xargs -n 4 -P "$(nproc)" clang-tidy --quiet -p build \
    2>build/clang-tidy.log
# On these chips address 0 is a register, and a counter is a byte wherever that will do.
unfit=-clang-analyzer-core.NullDereference,-bugprone-too-small-loop-variable
sources '*.c' | grep -E "$for_6502" | xargs -I {} clang-tidy --quiet --checks=$unfit {} -- \
    -ffreestanding -Ibuild/firmware 2>>build/clang-tidy.log

echo "luacheck"
sources '*.lua' | xargs luacheck --quiet

echo "flake8"
sources '*.py' | xargs flake8 --max-line-length 100

echo "eslint"
# Only Debian's own Node.js looks there by itself. The default format needs more packages.
sources '*.js' | NODE_PATH="/usr/share/nodejs${NODE_PATH:+:$NODE_PATH}" xargs eslint --format unix

echo "tsc"
# A folder with JavaScript must have a tsconfig.json.
sources '*.js' | xargs dirname | sort -u | xargs -n 1 tsc --project

echo "gofmt, go vet"
test -z "$(sources '*.go' | xargs gofmt -d | tee -a /dev/stderr)"
sources '*.go' | xargs -n 1 go vet

echo "shellcheck"
shellcheck scripts/*.sh tests/*/*.sh cmake/*.bash editors/*/*.sh .ci/run

echo "cmake-lint"
{ sources CMakeLists.txt && sources '*.cmake'; } | xargs cmake-lint --suppress-decorations CMakeLists.txt
