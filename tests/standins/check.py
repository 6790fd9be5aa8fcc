"""Holds the stand-in DUMP against its truth, by running it with the command CRTMCU."""
import functools
import json
import operator
import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path
from typing import Any

from build import seal

DUMP = Path(os.environ["DUMP"])
TRUTH = json.loads(DUMP.with_suffix(".json").read_text())
BOARD = DUMP.with_suffix(".lua").read_text()
ROM = DUMP.read_bytes()
# One count of the coarsest counter is 0.4% of the lowest line rate.
MARGIN = 0.006


def warm(seconds: float) -> str:
    """Returns a time that is counted from the end of the firmware's warm-up."""
    return f"{TRUTH.get('warm_up_s', 0) + seconds:g}s"


def run(*options: str, rom: bytes = ROM, board: str = BOARD, video: str = TRUTH["video"]) -> Any:
    """Returns the report of the warm-up and three more seconds."""
    with tempfile.TemporaryDirectory() as scratch:
        Path(scratch, "rom.bin").write_bytes(rom)
        Path(scratch, "board.lua").write_text(board)
        done = subprocess.run(
            [os.environ["CRTMCU"], "run", f"{scratch}/rom.bin", "--chip", TRUTH["chip"], "--board",
             f"{scratch}/board.lua", "--video", video, "--for", warm(3), "--json", *options],
            capture_output=True, text=True, check=False)
    assert done.returncode in (0, 3), done.stderr
    return json.loads(done.stdout)


def shows_picture(*options: str, **changes: Any) -> bool:
    return bool(run("--until", str(TRUTH["picture_on"]), *options, **changes)["stop"] == "until")


def mode(limit: str, outside: bool) -> str:
    """Returns a mode just inside or outside a limit, such as h_max."""
    upper = limit.endswith("max")
    sign = 1 if upper == outside else -1
    if limit.startswith("h"):
        return f"{TRUTH['h_range_hz'][upper] * (1 + sign * MARGIN) / 1000:.3f}kHz@60"
    return f"40kHz@{TRUTH['v_range_hz'][upper] * (1 + sign * 2 * MARGIN):.2f}"


class StandIn(unittest.TestCase):
    def test_it_shows_a_picture_on_its_board_whatever_ram_held(self) -> None:
        for seed in range(3):
            self.assertTrue(shows_picture("--seed", str(seed)))
        self.assertEqual(run()["resets"], [])

    def test_every_jump_and_branch_of_the_truth_lands_on_an_instruction(self) -> None:
        instructions = set(TRUTH["instructions"])
        self.assertIn(TRUTH["picture_on"], instructions)
        for at in instructions:
            opcode, low, high = ROM[at - 0x10000:][:3]
            if opcode & 0x1F == 0x10:
                self.assertIn(at + 2 + (low ^ 0x80) - 0x80, instructions, f"${at:04X}")
            elif opcode in (0x20, 0x4C) and high >= 0x80:
                self.assertIn(high << 8 | low, instructions, f"${at:04X}")

    def test_it_shows_none_on_a_bare_board(self) -> None:
        self.assertFalse(shows_picture(board=""))

    @unittest.skipUnless(TRUTH["mute"], "it has no mute pin")
    def test_it_mutes_without_sync_and_only_then(self) -> None:
        mute = TRUTH["mute"]
        board = BOARD + f'part("probe", "line", {{ pin = "{mute["pin"]}" }})'
        self.assertEqual(run(board=board)["parts"]["probe"]["value"], 1 - mute["active"])
        for state in ("standby", "suspend", "off"):
            report = run("--at", f"{warm(2)}:video={TRUTH['video']},{state}", board=board)
            self.assertEqual(report["parts"]["probe"]["value"], mute["active"], state)

    def test_its_ranges_are_those_of_the_truth(self) -> None:
        for limit in TRUTH["limits"]:
            self.assertTrue(shows_picture(video=mode(limit, outside=False)), limit)
            self.assertFalse(shows_picture(video=mode(limit, outside=True)), limit)

    def test_changing_a_limits_bytes_widens_the_range(self) -> None:
        for limit, addresses in TRUTH["limits"].items():
            value = int.from_bytes(bytes(ROM[at - 0x10000] for at in addresses), "little")
            results = []
            for step in (value // 32 + 1, -value // 32 - 1):
                rom = bytearray(ROM)
                for at, byte in zip(addresses, (value + step).to_bytes(len(addresses), "little")):
                    rom[at - 0x10000] = byte
                if TRUTH["checksum"]:
                    seal(rom, TRUTH["checksum"])
                results.append(shows_picture(rom=rom, video=mode(limit, outside=True)))
            self.assertEqual(sorted(results), [False, True], limit)

    def test_a_changed_byte_stops_it_only_if_it_has_a_checksum(self) -> None:
        rom = bytearray(ROM)
        rom[-0x40] ^= 0x10  # This is fill in every stand-in.
        self.assertEqual(shows_picture(rom=rom), not TRUTH["checksum"])

    def test_each_strap_and_reading_is_needed(self) -> None:
        for pin, level in TRUTH["straps"].items():
            board = re.sub(rf'wire\("{pin}".*', "", BOARD)
            board += f'wire("{pin}", "{"GND" if level else "VDD"}")'
            self.assertFalse(shows_picture(board=board), pin)
        for name in TRUTH["readings"]:
            self.assertFalse(shows_picture(board=re.sub(rf'reading\("{name}".*', "", BOARD)), name)

    def test_it_writes_to_each_device(self) -> None:
        parts = run()["parts"].values()
        written = [part for part in parts if part.get("write_count") or "text" in part]
        self.assertEqual(len(written), sum(len(bus["addresses"]) for bus in TRUTH["buses"]))

    def test_a_key_changes_a_setting_that_the_eeprom_keeps(self) -> None:
        def controls(report: Any) -> Any:
            return report["pwm"], [part.get("hex") for part in report["parts"].values()]

        with tempfile.TemporaryDirectory() as scratch:
            eeprom = ("--eeprom", f"{scratch}/eeprom.bin")
            pressed = controls(run("--at", f"{warm(1.8)}:keys=up",
                                   "--at", f"{warm(2)}:keys=none", *eeprom))
            self.assertNotEqual(pressed, controls(run()))
            self.assertEqual(pressed, controls(run(*eeprom)))

    def test_it_serves_an_edid_if_the_truth_says_so(self) -> None:
        report = run("--at", f"{warm(2)}:i2c=w1@0x50 0 r128")
        edid = bytes.fromhex(report["transfers"][0].get("read") or "")
        valid = edid.startswith(bytes.fromhex("00FFFFFFFFFFFF00")) and sum(edid) % 256 == 0
        self.assertEqual(valid, TRUTH["serves_edid"])

    def test_it_speaks_ddc_ci_if_the_truth_says_so(self) -> None:
        report = run("--at", f"{warm(2)}:i2c=w5@0x37 0x51 0x82 0x01 0x10 0xAC",
                     "--at", f"{warm(2.1)}:i2c=r11@0x37")
        reply = bytes.fromhex(report["transfers"][1].get("read") or "")
        valid = (reply.startswith(bytes.fromhex("6E88020010"))
                 and functools.reduce(operator.xor, reply) == 0x50)
        self.assertEqual(valid, TRUTH["ddc_ci"])

    def test_it_shows_its_message_if_it_has_one(self) -> None:
        osd = TRUTH["osd"]
        parts = run(video=osd["video"] if osd else "150kHz@60")["parts"].values()
        rows = [row for part in parts for row in part.get("text", [])]
        self.assertEqual(rows, [osd["text"]] if osd else [])


if __name__ == "__main__":
    unittest.main()
