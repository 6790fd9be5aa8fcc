#!/bin/sh
# Installs the Debian packages that are missing: `setup.sh build`, `web`, or `test` for all.
set -eu

packages="make gcc libc6-dev cmake ninja-build pkg-config cc65 libjansson-dev liblua5.4-dev"
packages="$packages libumockdev-dev umockdev libedit-dev libpng-dev libmicrohttpd-dev"
packages="$packages libzip-dev dpkg-dev file python3"
if [ "${1:-build}" != build ]; then
    packages="$packages clang lld wasi-libc libclang-rt-dev-wasm32"
fi
if [ "${1:-build}" = test ]; then
    packages="$packages libcmocka-dev binutils edid-decode sigrok-cli"
    packages="$packages 64tass dasm acme xa65"
    packages="$packages ddcutil i2c-tools read-edid ddccontrol ddccontrol-db python3-smbus"
    packages="$packages libclang-rt-dev bsdutils time"
    packages="$packages clang-format clang-tidy shellcheck cmake-format lua-check flake8"
    packages="$packages lcov chromium chromium-driver python3-selenium fonts-dejavu-core"
    packages="$packages python3-debugpy nodejs eslint node-typescript"
    packages="$packages git groff-base curl golang-go"
fi

if ! command -v dpkg-query >/dev/null; then
    echo "This is not Debian. Make sure that you have the equivalents of: $packages" >&2
    exit 0
fi

missing=
for package in $packages; do
    if [ "$(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null)" != installed ]; then
        missing="$missing $package"
    fi
done
[ -n "$missing" ] || exit 0

as_root=
[ "$(id -u)" = 0 ] || as_root=sudo
if [ -n "$as_root" ] && ! command -v sudo >/dev/null; then
    echo "As root, run: apt-get install$missing" >&2
    exit 1
fi

echo "Installing$missing"
$as_root apt-get update -qq
# shellcheck disable=SC2086 # a list of words
$as_root env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends $missing >/dev/null
