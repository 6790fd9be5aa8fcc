#!/bin/sh
# Runs libFuzzer targets: `fuzz.sh SECONDS [NAME...]` one after another, or `fuzz.sh short` for a
# seeded run of a fixed length, on all cores. `make fuzz` and `make fuzz-short` build them first.
set -eu

out=build-fuzz/fuzz
firmware=build-fuzz/firmware
length=$1
shift
[ $# -gt 0 ] || for source in fuzz/*.c; do set -- "$@" "$(basename "$source" .c)"; done

if [ "$length" = short ] && [ $# -gt 1 ]; then
    printf '%s\n' "$@" | xargs -n 1 -P "$(nproc)" "$0" short
    exit
fi

# Those that are too large to keep in fuzz/seeds/.
make_seeds() {
    case $1 in
    image)
        rom=$firmware/nt68p61a-4k.bin
        cp "$rom" "$2/raw"
        cat "$rom" "$rom" >"$2/twice"
        objcopy -I binary -O binary --pad-to 0x10000 --gap-fill 0xFF "$rom" "$2/padded"
        objcopy -I binary -O ihex "$rom" "$2/from-zero"
        ;;
    symbols) cp "$firmware"/boot.lbl "$firmware"/nt68p61a-4k.lbl "$2" ;;
    snapshot) cp tests/fixtures/version-1/*.snap "$2" ;;
    firmware)
        for rom in "$firmware"/*.bin; do
            gzip -cn "$rom" | tail -c +11 | head -c 1024 >"$2/noise-$(basename "$rom")"
        done
        ;;
    esac
}

for name; do
    if [ ! -f "fuzz/$name.c" ]; then
        echo "There is no fuzz/$name.c" >&2
        exit 2
    fi
    seeds=$out/seeds/$name
    rm -rf "$seeds"
    mkdir -p "$seeds"
    [ ! -d "fuzz/seeds/$name" ] || cp "fuzz/seeds/$name"/* "$seeds"
    make_seeds "$name" "$seeds"
    # libFuzzer adds to its first folder. A long run keeps that, and a short one begins afresh.
    corpus=$out/corpus/$name
    limit=-max_total_time=$length
    seed=0
    if [ "$length" = short ]; then
        corpus=$seeds limit=-runs=500 seed=1
    fi
    mkdir -p "$corpus"
    log=$out/$name.log
    if ! "$out/fuzz_$name" "$limit" -seed=$seed -timeout=25 -reload=0 \
        -artifact_prefix="$out/$name-" "$corpus" "$seeds" >"$log" 2>&1; then
        grep -v '^#[0-9]*	' "$log" | tail -n 60
        echo "fuzz_$name failed. To repeat: $out/fuzz_$name FILE, with the file named above" >&2
        exit 1
    fi
    echo "fuzz_$name: $(tail -n 1 "$log")"
done
