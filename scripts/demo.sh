#!/bin/sh
# The reference firmware boots, measures the video mode and serves its EDID.
set -eu

show() {
    printf '\n%s\n$ build/crtmcu' "$1"
    shift
    for word; do
        case $word in
        *' '*) printf " '%s'" "$word" ;;
        *) printf ' %s' "$word" ;;
        esac
    done
    echo
    build/crtmcu "$@"
}

show "A PC sends 1024x768 at 85 Hz, and reads the monitor's EDID over DDC1 and then DDC2B." \
    run --chip nt68f62 --video 1024x768@85 --at 1ms:ddc1=128 --at '200ms:i2c=w1@0x50 0 r128'
show "Half a second in, it changes to a mode with composite sync." \
    run --chip nt68f62 --video 1024x768@85 --at 500ms:video=800x600@72,composite
