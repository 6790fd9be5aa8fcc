#!/bin/sh
# The reference firmware boots, measures the video mode and serves its EDID, DDC/CI and menu.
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
show "On a WT6016, with composite sync, it sets the brightness to 70 over DDC/CI and reads it back." \
    run --chip wt6016 --video 800x600@72,composite --for 2s \
    --at '500ms:i2c=w7@0x37 0x51 0x84 3 0x10 0 70 0xEE' \
    --at '600ms:i2c=w5@0x37 0x51 0x82 1 0x10 0xAC' --at '650ms:i2c=r11@0x37'
show "On a board with an on-screen display, keys open the menu and turn the contrast up." \
    run --chip nt68p61a --board monitor-osd --video 1280x1024@75 --for 3s \
    --at 1s:keys=menu --at 1.1s:keys=none --at 1.2s:keys=menu --at 1.3s:keys=up --at 2.8s:keys=none
