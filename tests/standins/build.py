"""Builds one stand-in: build.py FOLDER OUTPUT writes NAME.bin, NAME.lua and NAME.json.

The truth is the folder's facts.json and the addresses in the linker's debug file.
"""
import functools
import json
import operator
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent
Records = dict[str, list[dict[str, str]]]
Truth = dict[str, Any]

C_LINE = "1"
# An instruction has three letters, after any label. So have the macros for long branches, as jeq.
INSTRUCTION = re.compile(r"\s*(?:@?\w*:)?\s*(?:jmp|jsr|[a-ik-z][a-z]{2})(?:\s|;|$)")


def link(folder: Path, family: str, scratch: Path) -> tuple[bytearray, Records]:
    """Returns the ROM and the records of its debug file."""
    sources = sorted(folder.glob("*.s"))
    for source in sorted(folder.glob("*.c")):
        sources.append(scratch / f"{source.stem}.s")
        subprocess.run(["cc65", "-t", "none", "-g", "-Os", "-o", sources[-1], source], check=True)
    objects = [scratch / f"{source.stem}.o" for source in sources]
    for source, target in zip(sources, objects):
        subprocess.run(["ca65", "-g", "-I", HERE, "-I", HERE.parent / family, "-o", target, source],
                       check=True)
    subprocess.run(["ld65", "-C", folder / "link.cfg", "--dbgfile", scratch / "rom.dbg",
                    "-o", scratch / "rom.bin", *objects, "none.lib"], check=True)
    records: Records = {}
    for line in (scratch / "rom.dbg").read_text().splitlines():
        kind, fields = line.split("\t")
        pairs = re.findall(r'(\w+)=("[^"]*"|[^,]*)', fields)
        records.setdefault(kind, []).append({key: value.strip('"') for key, value in pairs})
    return bytearray((scratch / "rom.bin").read_bytes()), records


def instruction_length(opcode: int) -> int:
    if opcode == 0x20 or opcode & 0x0C == 0x0C or opcode & 0x1F == 0x19:
        return 3
    return 1 if opcode in (0x00, 0x40, 0x60) or opcode & 0x0D == 0x08 else 2


def find_instructions(rom: bytearray, records: Records) -> list[int]:
    """Returns the address of every instruction that runs from the ROM."""
    starts = {segment["id"]: int(segment["start"], 16) for segment in records["seg"]}
    spans = {span["id"]: (starts[span["seg"]] + int(span["start"]), int(span["size"]))
             for span in records["span"]}
    files = {file["id"]: Path(file["name"]) for file in records["file"]}
    read_lines = functools.cache(lambda file: files[file].read_text().split("\n"))
    found = set()
    for line in records["line"]:
        if "span" not in line or line.get("type") == C_LINE:
            continue
        statement = read_lines(line["file"])[int(line["line"]) - 1]
        if INSTRUCTION.match(statement):
            for address, size in (spans[number] for number in line["span"].split("+")):
                if instruction_length(rom[address - 0x10000]) != size:
                    sys.exit(f"${address:04X} is no instruction: {statement}")
                found.add(address)

    # cc65's runtime library has no spans. It ends the code segment, and holds no data there.
    code = next(segment for segment in records["seg"] if segment["name"] == "CODE")
    first, end = starts[code["id"]], starts[code["id"]] + int(code["size"], 16)
    address = max(start + size for start, size in spans.values() if first <= start < end)
    while address < end:
        found.add(address)
        address += instruction_length(rom[address - 0x10000])
    return sorted(found)


def find_limits(symbols: dict[str, int]) -> dict[str, list[int]]:
    """Returns the ROM bytes of each limit, the low one first."""
    limits = {}
    for limit in ("h_min", "h_max", "v_min", "v_max"):
        name = f"limit_{limit}"
        if f"{name}_word" in symbols:
            limits[limit] = [symbols[f"{name}_word"], symbols[f"{name}_word"] + 1]
        elif f"{name}_low" in symbols:
            limits[limit] = [symbols[f"{name}_low"], symbols[f"{name}_high"]]
        else:
            limits[limit] = [symbols[f"{name}_byte"]]
    return limits


def seal(rom: bytearray, checksum: Truth) -> None:
    """Stores the checksum. An 8-bit one lies within its range, and brings the result to 0."""
    base = 0x10000 - len(rom)
    at = checksum["at"] - base
    rom[at] = 0
    covered = rom[checksum["first"] - base:checksum["last"] - base + 1]
    if checksum["kind"] == "sum16":
        rom[at:at + 2] = (sum(covered) & 0xFFFF).to_bytes(2, "little")
    elif checksum["kind"] == "sum8":
        rom[at] = -sum(covered) & 0xFF
    elif checksum["kind"] == "xor8":
        rom[at] = functools.reduce(operator.xor, covered)
    else:
        sys.exit(f"the checksum is {checksum['kind']}; expected sum8, sum16 or xor8")


def build(folder: Path, output: Path) -> None:
    truth: Truth = json.loads((folder / "facts.json").read_text())
    with tempfile.TemporaryDirectory() as scratch:
        rom, records = link(folder, truth["family"], Path(scratch))
        instructions = find_instructions(rom, records)
    # The compiler puts an underscore before each name from C.
    symbols = {symbol["name"].lstrip("_"): int(symbol["val"], 16)
               for symbol in records["sym"] if "val" in symbol}
    if truth["checksum"]:
        truth["checksum"] = {"kind": truth["checksum"]} | {
            place: symbols[f"checksum_{place}"] for place in ("first", "last", "at")}
        seal(rom, truth["checksum"])
    truth |= {"picture_on": symbols["picture_on"], "limits": find_limits(symbols),
              "instructions": instructions}
    output.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(folder / "board.lua", output / f"{folder.name}.lua")
    (output / f"{folder.name}.json").write_text(json.dumps(truth) + "\n")
    (output / f"{folder.name}.bin").write_bytes(rom)


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    build(Path(sys.argv[1]).resolve(), Path(sys.argv[2]))
