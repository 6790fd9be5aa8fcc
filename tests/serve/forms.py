"""Files on the page in headless Chromium, both as it is served and as crtmcu.html."""
import json
import os
import subprocess
import unittest
from pathlib import Path
from typing import Callable

from selenium.common.exceptions import NoSuchElementException, StaleElementReferenceException
from selenium.webdriver.support.select import Select

from page import DARK, MARKUP, Browser
from workbench import CRTMCU, FIRMWARE, until

HTML = Path(CRTMCU).parent / "crtmcu.html"
ROOT = Path(__file__).resolve().parents[2]

# It has each kind of statement that `crtmcu explore` writes.
BOARD = b"""\xEF\xBB\xBF-- A board.\r
local function given()
reference_board()
end
given()
--[[ part("none", "line", {}) ]]
part("spare", "registers", { sda = "SDA1", scl = "SCL1", address = 0x21, initial = "0x10:\\z
  80FF" })
part("other", 'registers', { scl = "SCL1", sda = "SDA1", address = 34, initial = { 1, 0xFE } })
wire("P16", "GND")
custom("level"):drive("ADC1", "1.250V")
local finger = custom("finger")
finger:after("100ms", function() finger:drive("P15", "0.000V") end)
finger:after("900ms", function() finger:drive("P15", "z") end)
part("touched", "line", { pin = "P15", active = "low" })
"""

# A workbench of its own in the file, which no panel sends DDC/CI requests to.
CONNECT = """
import("transport.js").then(({ connect }) => { window.ask = connect(); arguments[0](); });
"""
ASK = """
const [path, body, done] = arguments;
ask(path, body ? new Blob([new Uint8Array(body)]) : undefined).then(async (response) =>
  done([response.status, [...new Uint8Array(await response.arrayBuffer())]]));
"""

Ask = Callable[..., bytes]


class EitherForm:
    """The promises that both forms keep."""

    def start(self) -> None:
        self.addCleanup(self.leave)
        self.browser.execute_cdp_cmd("Page.setDownloadBehavior",
                                     {"behavior": "allow", "downloadPath": str(self.folder)})
        self.browser.get(self.address())
        self.wait_for_text(".slider:has(#rotation) b", "50")
        until(lambda: self.light() > 3 * DARK, "the picture")

    def choose(self, selector: str, value: str) -> None:
        """The page makes its lists afresh for each new machine, which may come at any moment."""
        def attempt() -> bool:
            try:
                Select(self.find(selector)).select_by_value(value)
            except (NoSuchElementException, StaleElementReferenceException):
                return False
            return True
        until(attempt, f"{value} in {selector}")

    def download(self, what: str, name: str) -> bytes:
        path = self.folder / name
        path.unlink(missing_ok=True)
        self.choose("#save-as", what)
        return until(lambda: path.exists() and path.read_bytes(), name)

    def shared_dump(self) -> bytes:
        path = ROOT / os.environ.get("CRTMCU_TEST_DATA", "../shared") / "dumps" / "f986d.bin"
        if not path.exists() and os.environ.get("CI") != "true":
            print("skipped: CRTMCU_TEST_DATA does not name the folder of public test data")
            self.skipTest("there is no test data")
        return path.read_bytes()

    def board(self) -> str:
        return self.text("#board option:checked")

    def test_a_dropped_dump_shows_its_picture_and_its_menu_and_can_be_patched(self) -> None:
        dump = self.shared_dump()
        self.start()
        self.assertEqual(self.board(), "monitor-osd")
        self.drop(MARKUP + ".bin", dump)
        self.wait_for_text("#exploring-time", "simulated")
        until(lambda: self.board() == "Found by exploring", "the board")
        self.wait_for_text("#report-text", MARKUP + ".bin")
        self.assertIn("NT68F62", self.text("#report-text"))
        self.assertEqual(self.attributes("#report-text :is(i, img), .toolbar i", "tagName"), [])
        self.wait_for_text("#verdict", "In sync")
        until(lambda: self.light() > 2 * DARK, "its picture")

        until(lambda: float(self.text("#clock").split()[0]) > 3, "the end of its start-up")
        self.find("#keys button").click()
        until(lambda: "MAIN MENU" in self.attributes("#tube", "title")[0], "its menu")
        self.assertIn(b"part(", self.download("board", "_i_x_img_-board.lua"))

        self.find("#tab-memory").click()
        self.find("#seek").send_keys("$F000\n")
        self.wait_for_text("#byte-value", "$F000 = ")
        patched = bytearray(dump)
        patched[0xF000 - 0x10000] ^= 0x5A
        self.press(f"{patched[0xF000 - 0x10000]:02x}")
        self.wait_for_text("#hex .changed", f"{patched[0xF000 - 0x10000]:02X}")
        self.assertTrue(self.download("firmware", "_i_x_img_.bin") == patched)

    def test_a_board_is_named_and_can_be_dropped_changed_and_saved(self) -> None:
        self.start()
        self.drop("mine.lua", BOARD)
        until(lambda: self.board() == "mine.lua", "the board")
        self.wait_for_text("#lines", "touched")
        self.assertEqual(self.download("board", "reference-board.lua"), BOARD)
        self.drop("bad.lua", b'\npart("x", "line", { pin = "<i>" })')
        self.wait_for_text("#notice", "bad.lua:2")
        self.assertEqual(self.board(), "mine.lua")
        self.choose("#board", "bare")
        until(lambda: "touched" not in self.text("#lines"), "the bare board")

    def test_an_eeprom_and_a_snapshot_are_taken_and_saved(self) -> None:
        self.start()
        marked = self.download("eeprom", "reference.eeprom")[:-4] + b"mine"
        self.drop("24c.bin", marked)
        until(lambda: self.download("eeprom", "reference.eeprom").endswith(b"mine"), "the mark")
        snapshot = self.download("snapshot", "reference.snap")
        subprocess.run([CRTMCU, "run", "--load", self.folder / "reference.snap", "--for", "1ms"],
                       check=True, capture_output=True)
        self.drop("24c.eeprom", marked[:-4] + b"else")
        until(lambda: self.download("eeprom", "reference.eeprom").endswith(b"else"), "the other")
        self.drop("kept", snapshot)
        self.wait_for_text("#firmware", "kept")
        self.assertEqual(self.board(), "From the snapshot")
        self.assertTrue(self.download("eeprom", "kept.eeprom").endswith(b"mine"))

    def test_what_is_no_firmware_is_refused_and_the_monitor_runs_on(self) -> None:
        self.start()
        self.drop("photo.jpg", b"\xFF\xD8\xFF" + bytes(range(256)) * 300)
        self.wait_for_text("#notice", "photo.jpg")
        self.assertNotIn("--", self.text("#notice"))
        self.assertEqual(self.text("#firmware, #condition"), "reference\nRunning")


class Served(EitherForm, Browser):
    def address(self) -> str:
        return self.serve().address


class OneFile(EitherForm, Browser):
    def address(self) -> str:
        self.assertTrue(HTML.exists(), f"`make web` builds {HTML}")
        return HTML.as_uri()

    def test_it_is_under_3_mb_and_loads_nothing(self) -> None:
        self.start()
        self.assertLess(HTML.stat().st_size, 3_000_000)
        loaded = self.browser.execute_script(
            "return performance.getEntriesByType('resource').map((each) => each.name)")
        self.assertEqual([each for each in loaded if not each.startswith(("data:", "blob:"))], [])
        self.assertIn("default-src 'none'", self.attributes("meta[http-equiv]", "content")[0])

    def test_a_board_that_needs_lua_is_refused_with_advice(self) -> None:
        self.start()
        for name, text in [("loop.lua", b"\nfor i = 1, 2 do end"),
                           ("device.lua", b'\ndevice("d", { read = function() return 1 end })'),
                           ("watch.lua", b'\ncustom("c"):watch("P14", function() end)')]:
            self.drop(name, text)
            self.wait_for_text("#notice", f"{name}:2: ")
            self.assertIn("`crtmcu serve`", self.text("#notice"))

    def ask_worker(self, path: str, body: bytes | None = None) -> bytes:
        status, content = self.browser.execute_async_script(
            ASK, path, None if body is None else list(body))
        self.assertEqual(status, 200, bytes(content))
        return bytes(content)

    def ask_server(self, path: str, body: bytes | None = None) -> bytes:
        response = self.server.ask(path, body)
        self.assertEqual(response.status, 200, response.content)
        return response.content

    def snapshot_at(self, ask: Ask, cycles: int, files: dict[str, bytes]) -> bytes:
        """The last file starts the machine that runs into the breakpoint."""
        for number, (name, content) in enumerate(files.items(), 1):
            if number == len(files):
                ask("/private/pause", b"")
                ask("/private/console", f"catch irq if cycles > {cycles}".encode())
            ask(f"/private/file?name={name}", content)
        until(lambda: json.loads(ask("/private/state"))["paused"], "the breakpoint")
        ask("/private/console", b"delete")
        return ask("/private/saved?what=snapshot")

    def test_the_same_inputs_give_the_same_snapshot_as_the_native_build(self) -> None:
        self.start()
        self.browser.execute_async_script(CONNECT)
        self.serve()
        # The first snapshot falls between the board's two timers.
        files = {"board.lua": BOARD, "fw.bin": (FIRMWARE / "nt6862.bin").read_bytes()}
        for cycles in 2_000_000, 6_000_000:
            native = self.snapshot_at(self.ask_server, cycles, files)
            self.assertTrue(self.snapshot_at(self.ask_worker, cycles, files) == native, cycles)
            files = {"native.snap": native}


if __name__ == "__main__":
    unittest.main()
