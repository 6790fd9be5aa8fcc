"""The page's debugger and analyser, in headless Chromium."""
import unittest

from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.support.select import Select

import page
from workbench import FIRMWARE, Case, image, start_browser, until

# FF00: lda #$11; jsr FF08; jmp FF00.  FF08: sta $80; inc $81; rts
LOOP = image(b"\xA9\x11\x20\x08\xFF\x4C\x00\xFF\x85\x80\xE6\x81\x60")


class Debugger(Case):
    leave, find, attributes = page.Page.leave, page.Page.find, page.Page.attributes
    text, wait_for_text, press = page.Page.text, page.Page.wait_for_text, page.Page.press

    @classmethod
    def setUpClass(cls):
        cls.browser = start_browser()
        cls.addClassCleanup(cls.browser.quit)

    def open(self, *arguments):
        self.serve(*arguments)
        self.addCleanup(self.leave)
        self.browser.get(self.server.address)
        self.browser.execute_cdp_cmd("Browser.setDownloadBehavior",
                                     {"behavior": "allow", "downloadPath": str(self.folder)})
        self.wait_for_text("#space", "ROM")

    def open_loop(self):
        self.file("fw.bin", LOOP)
        self.open("fw.bin", "--chip", "nt6862", "--until", "$FF0A", "--no-findings")
        self.wait_for_text(".line.present", "$FF0A")

    def downloaded(self, name):
        path = self.folder / name
        return until(lambda: path.exists() and path.read_bytes(), name)

    def test_a_patch_runs_lasts_through_a_restart_and_is_in_the_download(self):
        self.open_loop()
        self.press("6")
        self.find("#seek").send_keys("FF01\n")
        self.wait_for_text("#byte-value", "$FF01 = $11")
        self.press("5b")
        self.wait_for_text("#hex .changed", "5B")
        self.find("#save-memory").click()
        self.assertEqual(self.downloaded("fw-patched.bin")[-256:], LOOP[:1] + b"\x5B" + LOOP[2:])
        generation = self.server.state()["generation"]
        self.find("#restart").click()
        until(lambda: self.server.state()["generation"] != generation, "a new machine")
        until(lambda: self.server.state()["paused"], "the breakpoint")
        self.server.act("/private/console", "assert *$80 == $5B")
        self.wait_for_text(".line.present", "$FF0A")
        self.press("4")
        self.find("#goto").send_keys("$80\n")
        self.wait_for_text("#byte-value", "$0080 = $5B")
        self.find("#who").click()
        self.wait_for_text("#writer", "$FF08")

    def test_a_watchpoint_with_a_condition_stops_both_ways_inside_its_call(self):
        self.open_loop()
        self.wait_for_text("#stack", "$FF02")
        self.find("#breakpoints button").click()
        self.find("#command").send_keys("set *$81 = 0\n")
        Select(self.find("#break-kind")).select_by_value("watch")
        self.find("#break").send_keys("$81 if value % 5 == 0\n")
        self.wait_for_text("#breakpoints", "write")
        self.find("#command").send_keys("continue 2\nprint *$81\n")
        self.wait_for_text("#console-log", "*$81 = $0A")
        self.find("[data-move=reverse]").click()
        self.find("#command").send_keys(Keys.UP + Keys.ENTER)
        self.wait_for_text("#console-log", "*$81 = $05")

    def test_labels_and_comments_are_used_saved_and_stay_text(self):
        self.open_loop()
        self.press("l")
        self.press("count" + Keys.TAB + page.MARKUP + Keys.ENTER)
        self.wait_for_text("#listing .symbol", "count:")
        self.wait_for_text(".line.present", page.MARKUP)
        self.server.act("/private/console", "assert pc == count")
        self.find("#command").send_keys(f"echo {page.MARKUP}!\n")
        self.wait_for_text("#console-log", page.MARKUP + "!")
        self.browser.refresh()
        self.wait_for_text(".line.present", page.MARKUP)
        self.find("#note").click()
        self.find("#save-notes").click()
        self.assertEqual(self.downloaded("fw-notes.lbl").decode(),
                         f"al 00FF0A .count\n; $FF0A {page.MARKUP}\n")
        self.find("#load-notes-file").send_keys(self.file("more.lbl", b"al 000081 .ticks\r\n"))
        self.wait_for_text(".line.present", "inc ticks")
        self.assertEqual(self.attributes("#code i, #code img", "tagName"), [])

    def test_an_operand_leads_to_its_place_and_a_line_can_be_assembled(self):
        self.open_loop()
        self.find("#expression").send_keys("*$80\n")
        self.wait_for_text("#watches", "$11")
        self.find(".line .jump").click()
        self.wait_for_text(".line.chosen", "$FF08")
        self.find("#go-back").click()
        self.wait_for_text(".line.chosen", "$FF02")
        self.find("#goto").send_keys("FF00\n")
        self.wait_for_text(".line.chosen", "$FF00")
        self.find("#note").click()
        self.find("#assembly").send_keys(Keys.BACKSPACE * 2 + "22\n")
        self.wait_for_text(".line.chosen", "A9 22")
        self.find("#pause").click()
        self.wait_for_text("#watches", "$22")
        self.find(".line.present .link").click()
        self.wait_for_text("#byte-value", "$0081 = ")

    def test_the_listing_scrolls_on_past_what_was_fetched(self):
        self.open("--until", "mode_update")
        self.wait_for_text("#stack", "main")
        for pixels in 400, -400:
            start = int(self.text("#listing .line")[1:5], 16)

            def has_gone_far():
                self.browser.execute_script("listing.scrollTop += arguments[0]", pixels)
                return (int(self.text("#listing .line")[1:5], 16) - start) / pixels > 1
            until(has_gone_far, "lines 400 bytes away")

    def test_c_parameters_are_shown_and_a_foreign_debug_file_is_named(self):
        self.open("--until", "chip_read_sync")
        self.wait_for_text("#variables", "$0")
        self.assertEqual(self.text("#mismatch"), "")
        self.find("#file").send_keys(f"{FIRMWARE}/nt6862.bin\n{FIRMWARE}/wt6016.dbg")
        self.wait_for_text("#mismatch", "wt6016.dbg")

    def test_the_source_steps_by_lines_beside_a_small_tube(self):
        self.open("--until", "mode_update")
        self.wait_for_text("#stack", "main")
        self.press("tv")
        line = until(lambda: self.text("#source-lines .present"), "the source")
        self.press("n")
        until(lambda: self.text("#source-lines .present") not in ("", line), "the next line")
        self.assertEqual(self.find(".monitor").size["width"], 360)
        ActionChains(self.browser).drag_and_drop_by_offset(
            self.find("#monitor-width"), 100, 0).perform()
        self.assertEqual(self.find(".monitor").size["width"], 460)

    def test_the_analyser_follows_triggers_lists_and_measures(self):
        self.open()
        self.wait_for_text(".slider:has(#rotation) b", "50")
        self.find("#show-transfers").click()
        self.find("#transfer-search").send_keys("0x37")
        self.wait_for_text("#transfer-list", "44 (rotation) is 50")
        self.assertNotIn("SDA1", self.text("#transfer-list"))
        self.assertNotIn("DDC/CI", self.text("#decoded"))

        Select(self.find("#follow")).select_by_value("address")
        self.find("#trigger-address").send_keys(Keys.BACKSPACE * 2 + "37")
        self.wait_for_text("#decoded", "Waiting")
        self.find("#contrast").send_keys(Keys.HOME)
        self.wait_for_text("#decoded", "set 12 (contrast) to 0")
        self.assertEqual(self.attributes("#follow", "value"), ["hold"])

        # The trigger is in the middle of 50 ms. A click near the next frame snaps to its edge.
        self.find("#probes").send_keys(Keys.CONTROL + "a" + Keys.NULL + "VSYNC\n")
        until(lambda: "SDA" not in self.text("#triggers"), "one probe")
        Select(self.find("#follow")).select_by_value("present")
        Select(self.find("#follow")).select_by_value("1VSYNC")
        until(lambda: self.attributes("#follow", "value") == ["hold"], "the edge")
        waves = self.find("#waves")
        waves.send_keys("[")
        frame = (waves.size["width"] - 64) / 50 * 1000 / 85
        ActionChains(self.browser).move_to_element_with_offset(
            waves, int(32 + frame - 3), 0).click().perform()
        self.wait_for_text("#cursor-times", "A to B 11.77 ms (85 Hz)")


if __name__ == "__main__":
    unittest.main()
