"""Scores `crtmcu explore` on a build of the reference firmware, of which it sees only the bytes.

IMAGE names the build's .bin, and CRTMCU the command. The truth comes from the linker's debug file,
the firmware's EDID, and the wiring of the reference boards in docs/boards.md.
"""
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent
sys.path.insert(0, str(HERE.parent / "standins"))
from build import Records, find_instructions  # noqa: E402

# The bus, the mute and the keys.
WIRING = {"nt6862": ("SCL1", "SDA1", "P22", "ADC0"), "nt68p61a": ("P14", "P15", "P22", "AD0"),
          "wt6016": ("SCL2", "SDA2", "PC4", "AD0")}
RANGE_DESCRIPTOR = bytes([0, 0, 0, 0xFD, 0])
MARGIN_HZ = 700  # picture.c widens the EDID's range by this.


def read_records(path: Path) -> Records:
    records: Records = {}
    for line in path.read_text().splitlines():
        kind, fields = line.split("\t")
        pairs = re.findall(r'(\w+)=("[^"]*"|[^,]*)', fields)
        records.setdefault(kind, []).append({key: value.strip('"') for key, value in pairs})
    return records


def address_of(records: Records, name: str, statement: str) -> int:
    file = next(file for file in records["file"] if file["name"].endswith(f"/{name}"))
    number = [line.strip() for line in Path(file["name"]).read_text().split("\n")].index(statement)
    line = next(line for line in records["line"]
                if (line["file"], line["line"]) == (file["id"], str(number + 1)))
    spans = [span for span in records["span"] if span["id"] in line["span"].split("+")]
    starts = {segment["id"]: int(segment["start"], 16) for segment in records["seg"]}
    return min(starts[span["seg"]] + int(span["start"]) for span in spans)


def truth_of(image: Path) -> dict[str, Any]:
    family = image.stem.split("-")[0]
    scl, sda, mute, keys = WIRING[family]
    rom = bytearray(image.read_bytes())
    records = read_records(image.with_suffix(".full.dbg"))
    symbols = {symbol["name"]: int(symbol["val"], 16) for symbol in records["sym"]
               if "val" in symbol}
    base = 0x10000 - len(rom)
    rates = rom.index(RANGE_DESCRIPTOR, symbols["_edid"] - base) + len(RANGE_DESCRIPTOR)
    has_bus = "_bus_send" in symbols
    addresses = [0x50, 0x46, 0x6E, 0x3D] if "_companions" in symbols else [0x50, 0x40]
    return {
        "family": family, "straps": {}, "video": "1024x768@85",
        "buses": [{"scl": scl, "sda": sda, "addresses": addresses}] if has_bus else [],
        "mute": {"pin": mute, "active": 1}, "key_pins": [keys] if has_bus else [],
        "picture_on": address_of(records, "picture.c", "levels &= ~LINE_MUTE;"),
        "h_range_hz": [rom[rates + 2] * 1000 - MARGIN_HZ, rom[rates + 3] * 1000 + MARGIN_HZ],
        "limits": {name: [base + rates + offset]
                   for offset, name in enumerate(("v_min", "v_max", "h_min", "h_max"))},
        "instructions": find_instructions(rom, records),
    }


def main() -> int:
    image = Path(os.environ["IMAGE"])
    with tempfile.TemporaryDirectory() as scratch:
        dump = shutil.copyfile(image, Path(scratch, image.name))
        dump.with_suffix(".json").write_text(json.dumps(truth_of(image)))
        return subprocess.run([sys.executable, "-B", HERE / "score.py", dump, *sys.argv[1:]],
                              check=False).returncode


if __name__ == "__main__":
    sys.exit(main())
