"""The workbench's page, in headless Chromium."""
import signal
import subprocess
import unittest

from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.support.select import Select

from workbench import FIRMWARE, Case, image, start_browser, until

# The means of red, green and blue over a rectangle of the tube.
MEANS = """
const data = document.getElementById("tube").getContext("2d").getImageData(...arguments).data;
return [0, 1, 2].map((gun) => {
  let sum = 0;
  for (let at = gun; at < data.length; at += 4) sum += data[at];
  return 4 * sum / data.length;
});
"""

DROP = """
const dataTransfer = new DataTransfer();
for (const [name, bytes] of arguments)
  dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
"""

ROOM_BELOW = """
const bottom = (selector) => document.querySelector(selector).getBoundingClientRect().bottom;
return Math.min(bottom("#listing"), bottom(".line:last-child")) - bottom(".line.present");
"""

PRESS_WHEN_SHOWN = """
const button = document.querySelector(arguments[0]);
const observer = new MutationObserver(() => {
  if (!button.offsetParent) return;
  observer.disconnect();
  button.click();
});
observer.observe(document.body, { attributeFilter: ["hidden"], subtree: true });
"""

DARK = 20
MARKUP = "<i>x<img>"


class Browser(Case):
    @classmethod
    def setUpClass(cls):
        cls.browser = start_browser()
        cls.addClassCleanup(cls.browser.quit)

    def open(self, *arguments, status=0):
        """Gives the picture's light, once it is still and the sliders are read."""
        self.serve(*arguments, status=status)
        self.addCleanup(self.leave)
        self.browser.get(self.server.address)
        self.wait_for_text(".slider:has(#rotation) b", "50")
        until(lambda: self.server.state()["seconds"] > 1.2, "the end of degaussing")
        until(lambda: "degauss off" in self.attributes("#lines .lamp", "aria-label"), "its lamp")
        self.wait_for_text("#verdict", "In sync")
        return self.light()

    def leave(self):
        self.browser.get("about:blank")
        faults = [each["message"] for each in self.browser.get_log("browser")
                  if each["source"] != "network"]
        self.assertEqual(faults, [])

    def find(self, selector):
        return self.browser.find_element("css selector", selector)

    def attributes(self, selector, name):
        return self.browser.execute_script(
            "return [...document.querySelectorAll(arguments[0])].map((each) =>"
            "  each.getAttribute(arguments[1]) || each[arguments[1]])", selector, name)

    def text(self, selector):
        return "\n".join(self.attributes(selector, "textContent"))

    def wait_for_text(self, selector, text):
        until(lambda: text in self.text(selector), f'"{text}" in {selector}')

    def press(self, keys):
        ActionChains(self.browser).send_keys(keys).perform()

    def means(self, *rectangle):
        return self.browser.execute_script(MEANS, *(rectangle or (0, 0, 640, 480)))

    def light(self):
        return self.means()[1]

    def drop(self, name, content):
        self.drop_all({name: content})

    def drop_all(self, files):
        self.browser.execute_script(DROP, *([name, list(files[name])] for name in files))

    def press_at_once(self, selector):
        """The page presses it once it is shown, as a test on a busy machine would be late."""
        self.browser.execute_script(PRESS_WHEN_SHOWN, selector)


class Page(Browser):
    def test_buttons_and_switches_work_their_pins(self):
        board = self.file("board.lua", b"""
            part("menu", "button", { pin = "P14" })
            part("standby", "switch", { pin = "P16", closed = true })
            part("menu-pin", "line", { pin = "P14", active = "low" })
            part("standby-pin", "line", { pin = "P16", active = "low" })""")
        self.serve("--board", board)
        self.addCleanup(self.leave)
        self.browser.get(self.server.address)

        def expect(menu, standby):
            wanted = [f"menu-pin {menu}", f"standby-pin {standby}"]
            until(lambda: self.attributes("#lines .lamp", "aria-label") == wanted, str(wanted))

        expect("off", "on")
        ActionChains(self.browser).key_down("m").perform()
        expect("on", "on")
        ActionChains(self.browser).key_up("m").perform()
        self.find("#keys [aria-pressed=true]").click()
        expect("off", "off")

    def test_the_menu_key_opens_the_menu(self):
        self.open()
        title = (250, 97, 60, 12)
        self.press("m")
        until(lambda: self.means(*title)[2] > self.means(*title)[0] + 100, "its blue title bar")

    def test_keys_and_power(self):
        usual = self.open("--board", "monitor")
        self.press("u")
        until(lambda: int(self.text(".slider:has(#brightness) b")) > 50, "a tap to count")
        ActionChains(self.browser).click_and_hold(self.find("[data-key=u]")).perform()
        until(lambda: self.light() > usual + 10, "a brighter picture")
        ActionChains(self.browser).release().key_down("d").perform()
        until(lambda: self.light() < usual - 5, "a darker picture")
        ActionChains(self.browser).key_up("d").perform()
        until(lambda: int(self.text(".slider:has(#brightness) b")) < 50, "the slider")
        self.assertEqual(self.attributes("#led", "aria-label"), ["led on"])
        self.find("#power").click()
        until(lambda: self.light() < DARK, "a dark tube")
        until(lambda: self.attributes("#led", "aria-label") == ["led off"], "a dark LED")
        self.find("#power").click()
        until(lambda: self.light() > 2 * DARK, "the picture")

    def test_video_modes(self):
        self.open()
        label = (230, 355, 180, 28)
        old = self.means(*label)
        Select(self.find("#mode")).select_by_value("640x480@60")
        self.wait_for_text("#h-rate", "31.5")
        self.wait_for_text("#v-rate", "59.9")
        until(lambda: self.light() > 3 * DARK and self.means(*label) != old, "the new label")
        Select(self.find("#dpms")).select_by_value("standby")
        until(lambda: self.light() < DARK, "standby")
        Select(self.find("#dpms")).select_by_value("")
        until(lambda: self.light() > 3 * DARK, "the picture")
        Select(self.find("#mode")).select_by_value("1920x1440@75")
        self.wait_for_text("#h-rate", "112.5")
        until(lambda: max(self.means(*label)) < DARK, "the mute of a mode out of range")
        until(lambda: self.means(170, 190, 300, 10)[0] > 3 * DARK, "the red box of its message")

    def test_ddcutil_dims_the_picture(self):
        usual = self.open("--", "sh", status=128 + signal.SIGTERM)
        self.server.type("ddcutil --bus $CRTMCU_BUS setvcp 10 20")
        until(lambda: self.light() < usual - 20, "a dimmer picture")
        self.wait_for_text(".slider:has(#brightness) b", "20")

    def test_a_slider_goes_over_the_wires(self):
        self.open("--chip", "nt68p61a")
        self.find("#red_gain").send_keys(Keys.HOME)
        until(lambda: self.means()[0] < DARK + 2, "no red")
        self.assertGreater(self.light(), 3 * DARK)
        self.find("#show-transfers").click()
        self.find("#transfer-search").send_keys("(red gain) to 0")
        self.wait_for_text("#transfer-list", "set 16 (red gain) to 0")
        self.find("#transfer-list button").click()
        self.wait_for_text("#decoded", "set 16 (red gain) to 0")
        self.assertIn("W 37: 51 84 03 16 00 00 AE", self.text("#decoded"))
        self.browser.execute_cdp_cmd("Browser.setDownloadBehavior",
                                     {"behavior": "allow", "downloadPath": str(self.folder)})
        self.find("#vcd").click()
        vcd = self.folder / "nt68p61a.vcd"
        until(lambda: vcd.exists() and vcd.stat().st_size, "the download")
        written = subprocess.check_output(
            ["sigrok-cli", "-i", vcd, "-I", "vcd:compress=100000:downsample=100", "-P",
             "i2c:scl=SCL:sda=SDA", "-B", "i2c=data-write"])
        self.assertIn(bytes.fromhex("51 84 03 16 00 00 AE"), written)

    def test_firmware_and_edid_uploads(self):
        self.open()
        name = MARKUP.encode() + b"\n"
        edid = bytearray(b"\x00" + b"\xFF" * 6 + bytes(121))
        edid[54:59 + len(name)] = b"\x00\x00\x00\xFC\x00" + name
        edid[127] = -sum(edid) % 256
        self.drop("monitor.bin", edid)
        self.wait_for_text("#badge", MARKUP)
        until(lambda: self.light() > 3 * DARK, "the picture")

        generation = self.server.state()["generation"]
        self.drop(MARKUP + ".hex", b":0100000000FE\n")
        self.wait_for_text("#notice", MARKUP + ".hex:1")
        self.assertEqual(self.server.state()["generation"], generation)
        self.assertEqual(self.text("#notice i, #badge i, #edid i"), "")

        # It writes to ROM, and leaves the mute line alone.
        idle = self.file("idle.bin", image(b"\x8D\x00\xFF\x4C\x03\xFF"))
        self.find("#file").send_keys(self.file("old.lbl", b"al 00FF03 .end\n") + "\n" + idle)
        self.wait_for_text("#notice", "It runs unexplored")
        self.wait_for_text("#firmware", "idle.bin")
        until(lambda: self.light() < DARK, "a dark tube")
        self.press("5")
        self.wait_for_text("#finding-list", "rom-write")
        until(lambda: self.server.ask("/private/address?of=end").status == 200, "its labels")
        self.drop("idle.lbl", b"al 00FF00 .begin\n")
        self.wait_for_text("#finding-list button", "$FF00 begin")

        self.find("#file").send_keys(f"{FIRMWARE}/nt6862.bin\n{FIRMWARE}/nt6862.dbg")
        self.wait_for_text("#firmware", "nt6862.bin")
        until(lambda: self.light() > 3 * DARK, "the picture")
        self.find("#reference").click()
        self.wait_for_text("#firmware", "reference")
        Select(self.find("#chip")).select_by_value("wt6016u")
        self.wait_for_text("#package .body", "WT6016U")
        self.assertEqual(len(self.attributes(".pin", "title")), 42)

    def test_instruments_from_the_keyboard(self):
        self.open()
        self.assertEqual(self.browser.execute_script(
            "const page = document.documentElement; return [page.scrollWidth, page.scrollHeight]"),
            [1366, 650])
        tabs, button = self.find("#tab-report").rect, self.find("#small-tube").rect
        self.assertLess(tabs["x"] + tabs["width"] + 30, button["x"], "room for a count of findings")
        self.press("2")
        self.wait_for_text(".pin[title^=HSYNCI]", "68.7 kHz")
        self.press(Keys.TAB + Keys.DOWN + Keys.ENTER)
        until(lambda: self.attributes("#probes", "value")[0].endswith(" DAC1"), "the probe")
        self.press("3")
        self.wait_for_text("#register-table .lit", "HPOLI")

        self.press("4")
        self.find("#break").send_keys("mode_update\n")
        self.wait_for_text("#condition", "Paused")
        self.wait_for_text("#listing .symbol:has(+ .present)", "mode_update:")
        self.find("#tab-code").click()
        at_breakpoint = self.text("#cpu, #flags .lit, #place")
        self.press("s")
        until(lambda: self.text("#cpu, #flags .lit, #place") != at_breakpoint, "a step")
        self.press("b")
        until(lambda: self.text("#cpu, #flags .lit, #place") == at_breakpoint, "a step back")
        self.wait_for_text("#listing .symbol:has(+ .present)", "mode_update:")
        self.find(".line.present").send_keys(Keys.ENTER)
        until(lambda: not self.text("#breakpoints li"), "no breakpoint")
        self.press("p")
        self.server.run_for(0.2)

    def test_what_follows_the_present_line_is_in_sight(self):
        self.file("fw.bin", image(b"\xEA" * 200))
        server = self.serve("fw.bin", "--chip", "nt6862", "--until", "$FF00", "--no-findings")
        self.addCleanup(self.leave)
        self.browser.get(server.address)
        for address in range(0xFF00, 0xFF30):
            self.wait_for_text(".line.present", f"{address:04X}")
            until(lambda: self.browser.execute_script(ROOM_BELOW) > 36, f"room at {address:X}")
            self.press("s")


if __name__ == "__main__":
    unittest.main()
