"""Scores `crtmcu explore` on dumps whose truth is known, and exits with 1 after any miss.

A dump is NAME.bin with NAME.json beside it. The command sees only a copy of the .bin, under a
neutral name. tests/standins/README.md describes the truth and the rules.
"""
import argparse
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
SKIPPED = 77
MAX_RANGE_ERROR = 0.01
MIN_FOUND = 0.98
MAX_FALSE = 0.01
COLUMNS = ("picture", "buses", "straps", "h_range", "found", "false", "time", "mute", "keys",
           "bytes", "scenario")
BLOCKS = {"24c01": 1, "24c02": 1, "24c04": 2, "24c08": 4, "24c16": 8}
Json = dict[str, Any]


@dataclass
class Score:
    cells: dict[str, str] = field(default_factory=dict)
    misses: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def judge(self, column: str, passed: bool, reason: str, figure: str = "") -> None:
        self.cells[column] = figure + ("" if passed else "!") if figure else (
            "ok" if passed else "MISS")
        if not passed:
            self.misses.append(f"{column}: {reason}")


class Pins:
    """Gives a pin's first name for any of its names, from the family's page of the manual."""

    def __init__(self, family: str) -> None:
        page = (ROOT / "docs" / f"{family}-registers.md").read_text()
        table = page.split("## Pins")[1].split("\n## ")[0]
        self.first = {name: first for first, others in re.findall(r"^\| (\w+) \|(.*?)\|", table,
                                                                  re.MULTILINE)
                      for name in others.split()}

    def __call__(self, name: str) -> str:
        return self.first.get(name.upper(), name.upper())


def judge_picture(score: Score, command: list[str], truth: Json) -> None:
    done = subprocess.run([*command, "--video", truth["video"], "--for", "20s", "--no-findings",
                           "--until", str(truth["picture_on"])],
                          capture_output=True, text=True, check=False)
    score.judge("picture", done.returncode == 0,
                f"${truth['picture_on']:04X} is not reached on its board. {done.stderr.strip()}")


def upper_block_guesses(found: Json, truth: Json) -> dict[int, int]:
    """Maps the address of an EEPROM that is admitted to be a guess to the true one that covers it.

    Firmware that calls one address behaves the same with a small part that is strapped to it, and
    with a larger part that has a block there. No experiment tells those apart.
    """
    def span(address: int, kind: str | None) -> set[int]:
        return set(range(address, address + BLOCKS.get(kind or "", 0)))

    guessed = {int(claim["found"][:4], 16) for claim in found.get("claims") or []
               if claim["topic"] == "I2C" and claim["guess"]}
    return {device["address"]: address
            for bus in found.get("buses") or [] for device in bus["devices"]
            for true_bus in truth["buses"]
            for address, kind in zip(true_bus["addresses"], true_bus.get("kinds", []))
            if device["address"] in guessed - {address}
            and span(device["address"], device["kind"]) & span(address, kind)}


def judge_buses(score: Score, found: Json, truth: Json, pin: Pins) -> None:
    def describe(bus: Json, addresses: list[int]) -> str:
        listed = " ".join(f"0x{address:02X}" for address in sorted(addresses))
        return f"{pin(bus['scl'])}/{pin(bus['sda'])} {listed}"

    guesses = upper_block_guesses(found, truth)
    actual = sorted(describe(bus, [guesses.get(device["address"], device["address"])
                                   for device in bus["devices"]])
                    for bus in found.get("buses") or [])
    expected = sorted(describe(bus, bus["addresses"]) for bus in truth["buses"])
    score.judge("buses", actual == expected, f"{actual}, expected {expected}")
    if guesses and actual == expected:
        score.cells["buses"] = "(guess)"
        score.notes += [f"the EEPROM was guessed at 0x{guess:02X}, and is at 0x{true:02X}; the "
                        "firmware cannot tell" for guess, true in guesses.items()]


def judge_straps(score: Score, found: Json, truth: Json, pin: Pins) -> None:
    """An open pin reads high, so only the low straps must be named, and no others may be low.

    A voltage that the board keeps on a pin with keys is a key that is held, and counts as low.
    """
    def low(straps: dict[str, int]) -> list[str]:
        return sorted(pin(name) for name, level in straps.items() if level == 0)

    actual, expected = low(found.get("straps") or {}), low(truth["straps"])
    held = [claim["found"].split()[0] for claim in found.get("claims") or []
            if claim["topic"] == "Strap" and "near" in claim["found"]]
    actual += [name for name in held if pin(name) in map(pin, truth["key_pins"])]
    score.judge("straps", actual == expected, f"{actual} are low, expected {expected}")


def judge_range(score: Score, found: Json, truth: Json) -> None:
    actual, expected = found.get("h_range_hz"), truth["h_range_hz"]
    reason = f"{actual}, expected {expected}"
    if not actual or len(actual) != 2 or None in actual:
        score.judge("h_range", False, reason)
        return
    error = max(abs(hz / true_hz - 1) for hz, true_hz in zip(actual, expected))
    score.judge("h_range", error <= MAX_RANGE_ERROR, reason, f"{error:.2%}")


def judge_instructions(score: Score, found: Json, truth: Json) -> None:
    def describe(addresses: set[int]) -> str:
        first = " ".join(f"${address:04X}" for address in sorted(addresses)[:8])
        return f"{len(addresses)}, beginning with {first}"

    actual, expected = set(found.get("instructions") or []), set(truth["instructions"])
    share = len(actual & expected) / len(expected)
    false = len(actual - expected) / max(len(actual), 1)
    score.judge("found", share >= MIN_FOUND, f"lacks {describe(expected - actual)}", f"{share:.1%}")
    score.judge("false", false < MAX_FALSE, describe(actual - expected), f"{false:.1%}")


def judge_limit_bytes(score: Score, found: Json, truth: Json) -> None:
    """Each limit needs one of its true bytes, and no other may be called proven."""
    wrong = []
    for name, expected in truth["limits"].items():
        axis, end = name.split("_")
        listed = (found.get(f"{axis}_limits") or {}).get(end, {}).get("bytes", [])
        proven = {byte["address"] for byte in listed if byte["proven"]}
        if not proven or not proven <= set(expected):
            wrong.append(f"{name} in {[f'${address:04X}' for address in sorted(proven)]}, "
                         f"expected {[f'${address:04X}' for address in expected]}")
    score.judge("bytes", not wrong, "; ".join(wrong))


def note_extras(score: Score, found: Json, truth: Json, pin: Pins) -> None:
    """The mute and the keys are shown, but make no miss."""
    mutes = [mute and (pin(mute["pin"]), mute["active"])
             for mute in (found.get("mute"), truth["mute"])]
    same_mute = mutes[0] == mutes[1]
    same_keys = set(map(pin, found.get("key_pins") or [])) == set(map(pin, truth["key_pins"]))
    score.cells |= {"mute": "ok" if same_mute else "(no)", "keys": "ok" if same_keys else "(no)"}


def score_dump(dump: Path, options: argparse.Namespace, folder: Path) -> Score:
    truth = json.loads(dump.with_suffix(".json").read_text())
    folder.mkdir(parents=True, exist_ok=True)
    copy = shutil.copyfile(dump, folder / "dump.bin")
    score = Score()
    began = time.monotonic()
    done = subprocess.run([options.crtmcu, "explore", copy, "--output", folder / "found", "--json"],
                          capture_output=True, text=True, check=False)
    seconds = time.monotonic() - began
    score.judge("time", options.seconds is None or seconds < options.seconds,
                f"over {options.seconds} s", f"{seconds:.1f}s")
    try:
        found = json.loads(done.stdout)
    except json.JSONDecodeError:
        score.misses.append(f"no JSON, and exit status {done.returncode}: {done.stderr[-300:]}")
        return score
    pin = Pins(truth["family"])
    judge_picture(score, [options.crtmcu, "run", str(copy), "--chip", str(found.get("chip")),
                          "--board", str(folder / "found" / "board.lua")], truth)
    judge_buses(score, found, truth, pin)
    judge_straps(score, found, truth, pin)
    judge_range(score, found, truth)
    judge_instructions(score, found, truth)
    if "limits" in truth:
        judge_limit_bytes(score, found, truth)
    scenario = subprocess.run([options.crtmcu, "test", folder / "found" / "scenario.lua"],
                              capture_output=True, text=True, check=False)
    score.judge("scenario", scenario.returncode == 0, scenario.stdout[-600:])
    note_extras(score, found, truth, pin)
    return score


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="*", type=Path, metavar="PATH",
                        help="a dump or a folder of dumps (default: DUMP, or else dumps/ in "
                        "CRTMCU_TEST_DATA)")
    parser.add_argument("--crtmcu", default=os.environ.get("CRTMCU", ROOT / "build" / "crtmcu"),
                        help="the command (default: CRTMCU, or else build/crtmcu)")
    parser.add_argument("--seconds", type=float, help="count a longer exploration as a miss")
    parser.add_argument("--keep", type=Path, metavar="DIR", help="keep the results in DIR/NAME")
    options = parser.parse_args()
    if not shutil.which(options.crtmcu):
        parser.error(f"{options.crtmcu} is no program; name the command with --crtmcu")
    if not options.paths and "DUMP" in os.environ:
        options.paths = [Path(os.environ["DUMP"])]
    if not options.paths:
        options.paths = [Path(os.environ.get("CRTMCU_TEST_DATA", ROOT.parent / "shared"), "dumps")]
        if not options.paths[0].is_dir():
            print(f"{options.paths[0]} is absent; set CRTMCU_TEST_DATA to the test data's folder")
            sys.exit(1 if os.environ.get("CI") == "true" else SKIPPED)
    options.dumps = []
    for path in options.paths:
        dumps = sorted(path.glob("*.bin")) if path.is_dir() else [path]
        if not dumps or not all(dump.is_file() and dump.with_suffix(".json").is_file()
                                for dump in dumps):
            parser.error(f"{path}: expected NAME.bin, with its truth in NAME.json beside it")
        options.dumps += dumps
    return options


def main() -> int:
    options = parse_options()
    misses = []
    notes = []
    print(f"{'dump':12}", *(f"{column:>8}" for column in COLUMNS))
    for dump in options.dumps:
        with tempfile.TemporaryDirectory() as scratch:
            folder = options.keep / dump.stem if options.keep else Path(scratch)
            score = score_dump(dump, options, folder)
        print(f"{dump.stem:12}", *(f"{score.cells.get(column, '-'):>8}" for column in COLUMNS),
              flush=True)
        misses += [f"{dump.stem}: {miss}" for miss in score.misses]
        notes += [f"{dump.stem}: {note}" for note in score.notes]
    for line in notes + misses:
        print(line)
    return 1 if misses else 0


if __name__ == "__main__":
    sys.exit(main())
