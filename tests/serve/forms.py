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

OSD_BOARD = """-- The parts of monitor-osd that its messages need.
part("deflection", "tda9112", { scl = "SCL1", sda = "SDA1" })
part("preamp", "tda9210", { scl = "SCL1", sda = "SDA1" })
part("osd", "mtv021", { scl = "SCL1", sda = "SDA1", glyphs = GLYPHS })
"""

# The page does this itself, as a test on a busy machine could be too late.
CANCEL_ONCE_TIME_HAS_PASSED = """
const text = (id) => document.getElementById(id).textContent;
const times = new Set();
const timer = setInterval(() => {
  if (parseInt(text("exploring-time")) > 0 && !exploring.hidden) times.add(text("clock"));
  if (times.size < 3) return;
  clearInterval(timer);
  document.getElementById("cancel-exploring").click();
  window.hasCancelled = true;
}, 10);
"""


def summed_rom() -> bytes:
    """It adds up its 32K, and goes on to its main loop only if the sum is 0."""
    code = bytes.fromhex("D8 A900 8580 A8 A280 8681"  # cld; ($80) = $8000; a = y = 0
                         "18 7180 C8 D0FA E681 D0F6"  # clc; adc ($80),y; over all pages
                         "C900 D0FE"                  # cmp #0; bne *
                         "A955 8520 E682 4C1880")     # clear the watchdog for ever
    rom = bytearray(code.ljust(0x7FFA, b"\xFF") + b"\x00\x80" * 3)
    rom[0x7FF9] = (0xFF - sum(rom)) % 256
    return bytes(rom)


SUMMED = summed_rom()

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

    def take(self, files: dict[str, bytes], kind: str) -> None:
        self.drop_all(files)
        self.wait_for_text("#notice", kind)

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
        self.assertNotRegex(self.text("#report-text"), r"--[a-z]")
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
        self.assertTrue(self.download("firmware", "_i_x_img_-patched.bin") == patched)

    def test_a_board_is_named_and_can_be_dropped_changed_and_saved(self) -> None:
        self.start()
        self.drop("mine.lua", BOARD)
        until(lambda: self.board() == "mine.lua", "the board")
        self.wait_for_text("#lines", "touched")
        self.assertEqual(self.download("board", "mine.lua"), BOARD)
        self.drop("bad.lua", b'\npart("x", "line", { pin = "<i>" })')
        self.wait_for_text("#notice", "bad.lua:2")
        self.assertEqual(self.board(), "mine.lua")
        self.choose("#board", "bare")
        until(lambda: "touched" not in self.text("#lines"), "the bare board")

    def test_an_eeprom_and_a_snapshot_are_taken_and_saved(self) -> None:
        self.start()
        marked = self.download("eeprom", "reference.eeprom")[:-4] + b"mine"
        self.take({"24c.bin": marked}, "24c.bin was taken")
        self.assertTrue(self.download("eeprom", "24c.bin").endswith(b"mine"))
        snapshot = self.download("snapshot", "reference.snap")
        subprocess.run([CRTMCU, "run", "--load", self.folder / "reference.snap", "--for", "1ms"],
                       check=True, capture_output=True)
        self.drop("24c.eeprom", marked[:-4] + b"else")
        self.wait_for_text("#notice", "24c.eeprom was taken")
        self.drop("kept", snapshot)
        self.wait_for_text("#firmware", "kept")
        self.assertEqual(self.board(), "From the snapshot")
        self.assertTrue(self.download("eeprom", "kept.eeprom").endswith(b"mine"))

    def test_exploring_can_be_cancelled_and_the_monitor_runs_meanwhile(self) -> None:
        self.start()
        self.browser.execute_script(CANCEL_ONCE_TIME_HAS_PASSED)
        self.drop("slow.bin", (FIRMWARE / "nt6862.bin").read_bytes())
        until(lambda: self.browser.execute_script("return window.hasCancelled"), "time to pass")
        until(lambda: not self.find("#exploring").is_displayed(), "the end of exploring")
        self.assertEqual(self.text("#firmware, #notice-text"), "reference\n")

    def test_an_eeprom_in_text_is_saved_in_its_own_form(self) -> None:
        self.start()
        rows = [f"{at:04x}: {' '.join(['a5'] * 16)}\r\n" for at in range(0, 2048, 16)]
        self.take({"read.txt": "".join(rows).encode("utf-16")}, "the EEPROM's content")
        self.find("#tab-memory").click()
        self.choose("#space", "part:eeprom")
        self.find("#seek").send_keys("7ff\n")
        self.wait_for_text("#byte-value", "$07FF = $A5")
        self.press("42")
        self.wait_for_text("#byte-value", "$07FF = $42")
        self.assertTrue(self.download("eeprom", "read.txt").decode("utf-16").endswith("a5 42\r\n"))

    def test_a_board_in_utf_16_takes_its_glyphs_from_a_table_or_a_dropped_file(self) -> None:
        def board(glyphs: str) -> bytes:
            return OSD_BOARD.replace("GLYPHS", glyphs).encode("utf-16")

        def wait_for_message(text: str) -> None:
            until(lambda: text in self.attributes("#tube", "title")[0], text)

        self.start()
        self.choose("#mode", "none")
        wait_for_message("NO SIGNAL")
        # The server's folder has the file, and a dropped board must not read it.
        self.file("osd.tbl", b"00=\n")
        self.drop("a.lua", board('"osd.tbl"'))
        self.wait_for_text("#notice", "a.lua:4: it needs the glyph map osd.tbl; drop that file")
        self.drop("b.lua", board('{ [0x4E] = "\u25B6\U0001F600" }'))
        wait_for_message("\u25B6\U0001F600")
        self.take({"c.lua": board('"osd.tbl"'), "osd.tbl": b"4E=12\n"}, "glyph map")
        wait_for_message("12")

    def test_a_patched_dump_keeps_its_padding_and_its_checksum(self) -> None:
        self.start()
        self.press_at_once("#skip-exploring")
        self.drop_all({"sum.bin": b"\xFF" * 0x8000 + SUMMED, "labels": b"limit = $8100\n"})
        until(lambda: self.text("#save-as [value=labels]"), "the symbols")
        self.find("#tab-memory").click()
        self.find("#seek").send_keys("limit\n")
        self.wait_for_text("#byte-value", "$8100 = $FF")
        self.press("42")
        self.wait_for_text("#patches", "1 byte")
        saved = self.download("firmware", "sum-patched.bin")
        self.assertEqual((len(saved), saved[0x8100]), (0x10000, 0x42))
        self.assertEqual(sum(saved[0x8000:]) % 256, 0)
        self.assertIn("The firmware sums", self.text("#notice"))

    def test_what_is_no_firmware_is_refused_and_the_monitor_runs_on(self) -> None:
        self.start()
        for name, content, cause in [
                ("photo.jpg", b"\xFF\xD8\xFF\xE0" + bytes(range(256)) * 300, "a JPEG picture"),
                ("half.bin", bytes(range(256)) * 63 + bytes(256), "reset vector, $0000")]:
            self.drop(name, content)
            self.wait_for_text("#notice", name)
            self.assertIn(cause, self.text("#notice"))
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
