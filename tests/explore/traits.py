"""Runs `crtmcu explore` on variants of one tiny firmware, and as a user who knows something.

CRTMCU names the command. traits.s has the firmware.
"""
import json
import os
import random
import re
import subprocess
import tempfile
import unittest
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent
LAYOUT = """MEMORY { ROM: start = $C000, size = $4000, fill = yes, fillval = $FF; }
SEGMENTS { CODE: load = ROM; VECTORS: load = ROM, start = $FFFA; }
"""


def crtmcu(*arguments: object) -> subprocess.CompletedProcess[str]:
    return subprocess.run([os.environ["CRTMCU"], *map(str, arguments)], capture_output=True,
                          text=True, check=False)


class Explore(unittest.TestCase):
    def setUp(self) -> None:
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)
        self.dump = self.folder / "dump.bin"
        self.output = self.folder / "found"
        self.labels: dict[str, int] = {}

    def build(self, *traits: str) -> None:
        (self.folder / "link.cfg").write_text(LAYOUT)
        subprocess.run(["ca65", "-g", "-I", HERE.parent / "nt6862", HERE / "traits.s", "-o", "a.o",
                        *(f"-D{trait}" for trait in traits)], cwd=self.folder, check=True)
        subprocess.run(["ld65", "-C", "link.cfg", "a.o", "-o", self.dump, "-Ln", "labels"],
                       cwd=self.folder, check=True)
        pairs = re.findall(r"al (\w+) \.(\w+)", (self.folder / "labels").read_text())
        self.labels = {name: int(address, 16) for address, name in pairs}

    def explore(self, *options: object, status: int = 0) -> dict[str, Any]:
        done = crtmcu("explore", self.dump, "--output", self.output, "--json", *options)
        self.assertEqual(done.returncode, status, done.stdout[:3000] + done.stderr)
        found: dict[str, Any] = json.loads(done.stdout)
        scenario = crtmcu("test", self.output / "scenario.lua")
        self.assertEqual(scenario.returncode, 0, scenario.stdout + scenario.stderr)
        return found

    def bring_up(self, *traits: str) -> dict[str, Any]:
        self.build(*traits)
        found = self.explore()
        done = crtmcu("run", self.dump, "--chip", found["chip"], "--video", "1280x1024@60",
                      "--board", self.output / "board.lua", "--for", "10s",
                      "--until", self.labels["picture_on"])
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        self.assertAlmostEqual(found["h_range_hz"][1], 70000, delta=350)
        return found

    def test_limits_that_are_copied_to_ram_are_traced_to_the_rom(self) -> None:
        found = self.bring_up()
        table = self.labels["limit_table"]
        for end, address in ("min", table), ("max", table + 2):
            self.assertEqual([byte["address"] for byte in found["h_limits"][end]["bytes"]],
                             [address, address + 1])
        self.assertEqual((found["mute"], found["straps"]), ({"pin": "P05", "active": 1}, {}))
        self.assertLessEqual({"P21", "P22"}, set(found["key_pins"]))

    def test_a_power_key_is_pressed_and_is_no_strap(self) -> None:
        found = self.bring_up("POWER_KEY")
        self.assertEqual((found["straps"], found["key_pins"]), ({}, ["P20", "P21", "P22"]))

    def test_two_straps_that_are_tested_together_are_found(self) -> None:
        self.assertEqual(self.bring_up("STRAP_PAIR")["straps"], {"P24": 0, "P25": 0})

    def test_two_straps_on_different_ports_are_found_and_no_others(self) -> None:
        self.assertEqual(self.bring_up("STRAPS_APART", "POWER_KEY")["straps"], {"P15": 0, "P25": 0})

    def test_a_pulse_that_comes_late_in_the_start_is_no_blanking(self) -> None:
        found = self.bring_up("LATE_PULSE", "STRAP_READ_ONCE")
        self.assertEqual((found["straps"], found["mute"]["pin"]), ({"P27": 0}, "P05"))

    def test_a_key_that_closes_a_relay_is_not_left_held(self) -> None:
        claims = self.bring_up("RELAY_KEY")["claims"]
        self.assertEqual([claim for claim in claims if claim["topic"] == "Strap"], [])

    def test_an_eeprom_gets_the_name_of_the_model_where_that_is_read(self) -> None:
        self.bring_up("MODEL_NAME")
        self.assertIn(b"SV-1770".hex().upper(), (self.output / "board.lua").read_text())

    def test_a_long_subaddress_holds_for_a_read_after_a_stop(self) -> None:
        self.assertEqual(self.bring_up("PREAMP_ID")["buses"][0]["devices"][0]["address"], 0x5D)

    def test_a_monitor_for_television_rates_is_tried_in_a_slower_mode(self) -> None:
        self.build("SLOW_ONLY")
        self.assertAlmostEqual(self.explore()["h_range_hz"][1], 26000, delta=130)

    def test_a_strap_that_is_read_only_at_reset_is_found(self) -> None:
        self.assertEqual(self.bring_up("STRAP_READ_ONCE")["straps"], {"P27": 0})

    def test_a_lamp_does_not_pass_for_a_mute_that_waits_for_a_lock_pin(self) -> None:
        found = self.bring_up("LOCK_PIN")
        self.assertEqual((found["straps"], found["mute"]["pin"]), ({"P15": 0}, "P05"))

    def test_a_warm_up_of_some_seconds_is_waited_for(self) -> None:
        for steps in 130, 250:
            self.assertEqual(self.bring_up(f"WARM_UP={steps}")["straps"], {})

    def test_a_warm_up_after_each_loss_of_sync_is_waited_for(self) -> None:
        self.assertEqual(self.bring_up("WARM_UP=220", "COLD_RETURN")["mute"]["pin"], "P05")

    def test_a_relay_that_delays_the_faster_modes_does_not_end_the_range(self) -> None:
        self.assertEqual(len(self.bring_up("SLOW_RELAY")["h_limits"]["max"]["bytes"]), 2)

    def test_a_device_that_only_the_faster_modes_need_does_not_end_the_range(self) -> None:
        self.assertEqual(self.bring_up("BAND_SWITCH")["buses"][0]["devices"][0]["address"], 0x20)

    def test_an_eeprom_gets_the_signature_that_the_firmware_insists_on(self) -> None:
        self.assertEqual(self.bring_up("SIGNATURE")["buses"][0]["devices"],
                         [{"address": 0x50, "kind": "24c01"}])

    def test_a_factory_jig_that_stops_the_firmware_is_left_off(self) -> None:
        self.assertEqual(self.bring_up("FACTORY_JIG")["buses"], [])

    def test_a_sensor_is_brought_into_its_window_and_is_no_key(self) -> None:
        self.assertNotIn("ADC0", self.bring_up("SENSOR")["key_pins"])

    def test_a_monitor_that_refuses_vga_is_tried_in_faster_modes(self) -> None:
        self.assertAlmostEqual(self.bring_up("FAST_ONLY")["h_range_hz"][0], 58000, delta=290)

    def test_a_mute_in_a_register_of_a_device_shows_the_picture(self) -> None:
        found = self.bring_up("MUTE_BY_I2C")
        self.assertIsNone(found["mute"])
        self.assertEqual(found["buses"], [{"scl": "P12", "sda": "P14",
                                           "devices": [{"address": 0x44, "kind": "registers"}]}])

    def test_an_lm1247_has_subaddresses_of_two_bytes(self) -> None:
        claims = self.bring_up("MUTE_BY_I2C", "LM1247")["claims"]
        mute = next(claim["found"] for claim in claims if claim["topic"] == "Mute")
        self.assertIn("register $8439 of i2c_5d", mute)
        self.assertIn("subaddress = 16", (self.output / "board.lua").read_text())

    def test_keys_that_pull_their_pins_high_are_found(self) -> None:
        self.assertEqual(self.bring_up("KEYS_ACTIVE_HIGH")["key_pins"], ["P21", "P22"])

    def test_a_ladder_that_rests_at_ground_is_found(self) -> None:
        found = self.bring_up("LADDER_RESTS_LOW")
        self.assertEqual(found["key_pins"], ["ADC0"])
        keys = [claim["found"] for claim in found["claims"] if claim["topic"] == "Key"]
        self.assertEqual([key.split(" takes ")[1] for key in keys],
                         ["DAC2 from 128 to 129", "DAC2 from 128 to 127"])

    def test_the_users_board_is_kept_and_its_devices_are_listed(self) -> None:
        self.build("MUTE_BY_I2C", "STRAP_PAIR")
        board = self.folder / "mine.lua"
        board.write_text('wire("P24", "GND")\npart("key_p21", "line", { pin = "P00" })\n'
                         'part("amp", "registers", { scl = "P12", sda = "P14", address = 0x44 })')
        found = self.explore("--board", board, "--chip", "nt68f62")
        self.assertEqual((found["chip"], found["straps"]), ("nt68f62", {"P25": 0}))
        self.assertEqual(found["buses"][0]["devices"], [{"address": 0x44, "kind": "registers"}])
        self.assertIn(board.read_text(), (self.output / "board.lua").read_text())

    def test_the_users_eeprom_is_read_from_a_hex_dump_and_gives_the_size(self) -> None:
        self.build("SIGNATURE")
        content = self.folder / "eeprom.txt"
        content.write_text((bytes(0x11) + b"OK").ljust(512, b"\xFF").hex(" ") + "\n")
        found = self.explore("--eeprom", content)
        self.assertEqual(found["buses"][0]["devices"], [{"address": 0x50, "kind": "24c04"}])

    def test_a_chip_of_the_wrong_family_is_questioned(self) -> None:
        self.build()
        found = self.explore("--chip", "wt6016", "--budget", "50s", status=1)
        self.assertIn("suits the nt6862 family", found["claims"][0]["found"])

    def test_a_spent_budget_ends_with_where_the_firmware_is_stuck(self) -> None:
        self.build("STRAP_PAIR")
        found = self.explore("--budget", "1s", status=1)
        self.assertEqual((found["complete"], found["h_range_hz"]), (False, None))
        self.assertLess(self.labels["reset"], found["stuck_at"])
        self.assertIn("polls PT2", found["waiting"])

    def test_any_number_of_jobs_writes_the_same_files(self) -> None:
        self.build("STRAP_READ_ONCE")
        runs = [(self.explore("--jobs", jobs),
                 {path.name: path.read_bytes() for path in self.output.iterdir()})
                for jobs in (1, 5)]
        self.assertEqual(runs[0], runs[1])
        self.assertLessEqual({"board.lua", "firmware.s", "report.md", "screenshot.png"},
                             set(runs[0][1]))

    def test_random_bytes_do_not_look_like_firmware(self) -> None:
        for seed in range(12):
            self.dump.write_bytes(random.Random(seed).randbytes(4096 << seed % 5))
            done = crtmcu("explore", self.dump, "--output", self.output)
            self.assertEqual(done.returncode, 2)
            self.assertIn("this does not look like firmware", done.stderr)
            self.assertFalse(self.output.exists())


if __name__ == "__main__":
    unittest.main()
