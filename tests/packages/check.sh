#!/bin/bash
# Uses crtmcu as a stranger would: installed, from the .deb, and through FetchContent.
# `check.sh [PART...]` runs some of: installed deb fetched. It needs `make` to have run.
set -euo pipefail

root=$(cd "$(dirname "$0")/../.." && pwd -P)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
unset MAKEFLAGS MAKELEVEL DESTDIR CRTMCU

fail() {
    echo "packages: $*" >&2
    exit 1
}

quietly() {
    "$@" >"$scratch/log" 2>&1 || fail "$* failed:"$'\n'"$(tail -n 40 "$scratch/log")"
}

# expect TEXT COMMAND...
expect() {
    quietly "${@:2}"
    grep -qF -- "$1" "$scratch/log" || fail "${*:2} does not print $1:"$'\n'"$(cat "$scratch/log")"
}

# The example's loop takes 10 cycles at 4 MHz, and a period is two of them.
check_example() {
    expect 'P20 has a period of 5 us' "$1"
    local linked=static
    [[ $(readelf -d "$1") != *'[libcrtmcu.so.0]'* ]] || linked=shared
    [ "$linked" = "$2" ] || fail "$1 has the $linked library"
}

# check_cmake_example FOLDER OPTION...
check_cmake_example() {
    quietly cmake -S "$root/examples/embed" -B "$@"
    quietly cmake --build "$1" -j "$(nproc)"
    check_example "$1/embed" shared
    check_example "$1/embed_static" static
    [[ $("$1/own_part") == *'P15 goes to 0 at 15 ms'* ]] || fail "the relay of own_part is wrong"
}

check_symbols() {
    local declared
    declared=$(cat "$1"/include/crtmcu/*.h | cc -E -P -I"$1/include" - | grep -v '^typedef' |
        grep -oP '\bcrtmcu_\w+(?=\()' | sort -u)
    diff <(echo "$declared") <(nm -Dj --defined-only "$2/libcrtmcu.so" | sort) ||
        fail "the shared library's symbols (>) are not the headers' (<)"
    diff <(echo "$declared") <(nm -gj --defined-only "$2/libcrtmcu.a" | sort) ||
        fail "the static library's symbols (>) are not the headers' (<)"
}

check_library() (
    libraries=$(dirname "$(find "$1" -name libcrtmcu.a)")
    check_symbols "$1" "$libraries"
    export PKG_CONFIG_LIBDIR=$libraries/pkgconfig
    read -ra shared <<<"$(pkg-config --cflags --libs crtmcu)"
    read -ra static <<<"$(pkg-config --static --cflags --libs crtmcu)"
    quietly cc -std=c11 -Wall -Wextra -Werror "$root/examples/embed/embed.c" "${shared[@]}" -o embed
    LD_LIBRARY_PATH=$libraries check_example ./embed shared
    # These are among the library's internal names.
    echo 'void net_init(void) {} void cpu_run(void) {}' >clash.c
    quietly cc -static "$root/examples/embed/embed.c" clash.c "${static[@]}" -o embed
    check_example ./embed static
    check_cmake_example "$(mktemp -d -p .)" -DCMAKE_PREFIX_PATH="$1"
)

check_command() (
    cd "$(mktemp -d -p .)"
    expect 'checksum good' crtmcu run --chip nt68f62 --at '200ms:i2c=w1@0x50 0 r128'
    expect 'VCP 10 C 50 100' crtmcu exec -- ddcutil --brief getvcp 10
    quietly crtmcu new lamp --chip wt6016
    expect "$1/bin/crtmcu" make -C lamp test
    for file in lamp/kit/*; do
        quietly cmp "$file" "$1/share/crtmcu/kit/${file##*/}"
    done
)

# Prints what Tab offers at the end of these words.
offers() {
    COMP_WORDS=("$@")
    COMP_CWORD=$(($# - 1))
    _crtmcu "$1" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"
    echo "[${COMPREPLY[*]}]"
}

check_help() (
    # shellcheck source=cmake/completion.bash
    . "$1/share/bash-completion/completions/crtmcu"
    expect '[disasm]' offers crtmcu di
    expect '[--junit]' offers crtmcu test --ju
    expect '[--video]' offers crtmcu exec --vi
    expect '[wt6016 wt6016u]' offers crtmcu run --chip wt
    expect '[]' offers crtmcu exec -- ddcutil --vi

    local page
    page=$(zcat -f "$1"/share/man/man1/crtmcu.1* | groff -man -ww -Tascii -P-cbou 2>warnings)
    [ ! -s warnings ] || fail "the man page: $(cat warnings)"
    for name in $(offers crtmcu '' | tr -d '[]'); do
        help=$(crtmcu "$name" --help)
        [[ $help == *$'\nExample'* ]] || fail "crtmcu $name --help has no example"
        help=${help#Usage:}
        [[ $(tr -d ' \n' <<<"$page") == *"$(tr -d ' \n`' <<<"$help")"* ]] ||
            fail "the man page differs from crtmcu $name --help"
    done
)

check_prefix() {
    ! grep -rlF "$root/" "$1" || fail "those files name $root"
    quietly cmp "$root/build/crtmcu.html" "$1/share/crtmcu/crtmcu.html"
    check_library "$1"
    PATH=$1/bin:$PATH check_command "$1"
    PATH=$1/bin:$PATH check_help "$1"
}

check_installed() {
    quietly make -C "$root" install PREFIX=/opt/crtmcu DESTDIR="$scratch/stage"
    check_prefix "$scratch/stage/opt/crtmcu"
}

# Every library that the command names, to link or to load, must come with a package in Depends.
check_depends() {
    local depends owner
    depends=$(dpkg-deb -f "$1" Depends)
    for library in $(strings "$2" | grep -oE 'lib[a-z0-9.-]+\.so\.[0-9]+'); do
        # The name that other systems give to libedit.so.2.
        [ "$library" != libedit.so.0 ] || continue
        # A system has one of libzip's two names, and the command tries both.
        [[ $library != libzip.* ]] || dpkg-query -S "*-linux-*/$library" >/dev/null 2>&1 || continue
        owner=$(dpkg-query -S "*-linux-*/$library" | sed -n '1s/:.*//p')
        [[ " ${depends//,/ } " == *" $owner "* ]] || fail "$library needs $owner in: $depends"
    done
}

check_deb() {
    rm -f "$root"/build/crtmcu_*.deb
    quietly make -C "$root" deb
    quietly dpkg-deb -x "$root"/build/crtmcu_*.deb deb
    check_depends "$root"/build/crtmcu_*.deb deb/usr/bin/crtmcu
    check_prefix "$scratch/deb/usr"
}

# The repository is made here, since the source may have come as a tarball, or have changes.
check_fetched() {
    mkdir source
    tar -C "$root" -c --exclude=./.git --exclude=./build --exclude='./build-*' . | tar -C source -x
    quietly git -C source init -b main
    quietly git -C source add .
    quietly git -C source -c user.name=test -c user.email=test@example.org -c commit.gpgsign=false \
        commit -m Source
    check_cmake_example fetched -DCRTMCU_URL="file://$scratch/source" -DCRTMCU_INSTALL=ON
    ! grep -E '^(CL65|PKG_CONFIG)' fetched/CMakeCache.txt ||
        fail "the library alone looks for more than a compiler"
    quietly cmake --install fetched --prefix "$scratch/alone"
    check_library "$scratch/alone"
}

[ $# -gt 0 ] || set -- installed deb fetched
for part; do
    "check_$part"
    echo "packages: $part works"
done
