"""The routes of the page's debugger."""
import unittest

from workbench import Case, until


class Console(Case):
    def run_line(self, line, status=200):
        response = self.server.ask("/private/console", line)
        self.assertEqual(response.status, status, response.content)
        return response.content.decode()

    def test_no_file_is_opened_by_a_name_from_a_request(self):
        self.file("fw.bin", b"\x4C\x00\xFF".ljust(250, b"\xFF") + b"\x00\xFF" * 3)
        self.file("private.txt", b"echo hidden\n")
        server = self.serve("fw.bin", "--chip", "nt6862", "--no-findings")
        for line in ("source private.txt", "list private.txt:1,", "sav made", "quit"):
            self.assertNotIn("hidden", self.run_line(line, 400))
        self.assertFalse((self.folder / "made").exists())
        self.assertEqual(server.ask("/private/source?file=private.txt").status, 400)
        server.act("/private/file?name=fw.dbg", (
            'version\tmajor=2,minor=0\nfile\tid=0,name="private.txt"\n'
            'seg\tid=0,start=0xFF00,size=3,oname="fw.bin"\nspan\tid=0,seg=0,start=0,size=3\n'
            "line\tid=0,file=0,line=1,span=0\n"))
        self.assertIn("private.txt was not found", self.run_line("list $FF00", 400))
        self.assertEqual(server.ask("/private/source?file=private.txt").status, 400)

    def test_an_edit_of_the_eeprom_is_part_of_history(self):
        server = self.serve("--until", "mode_update")
        until(lambda: server.state()["paused"], "the breakpoint")

        def last_byte():
            return server.ask("/private/memory?space=part:eeprom").content[255]

        old = last_byte()
        server.act(f"/private/byte?space=part:eeprom&offset=255&value={old ^ 0x5A}")
        self.run_line("reverse-stepi")
        self.assertEqual(last_byte(), old)
        self.run_line("stepi 2")
        self.assertEqual(last_byte(), old ^ 0x5A)
        self.assertEqual(server.ask("/private/byte?space=part:eeprom&offset=99999&value=0",
                                    "").status, 400)

    def test_labels_and_watchpoints_last_through_a_restart(self):
        server = self.serve()
        server.act("/private/labels", "01F0 mine")
        self.assertIn(b"already names", server.ask("/private/labels", "01F1 mine").content)
        self.run_line("rwatch mine if a == 1")
        self.run_line("disable 1")
        server.act("/private/restart")
        self.assertIn("on reading mine ($01F0) if a == 1, disabled", self.run_line("info break"))
        server.act("/private/labels", "01F0")
        self.assertIn("no symbol", self.run_line("print mine", 400))


if __name__ == "__main__":
    unittest.main()
