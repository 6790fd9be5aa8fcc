"""The server of `crtmcu serve`, without a browser: its guards, its files and its clients."""
import json
import signal
import socket
import subprocess
import unittest

from workbench import CRTMCU, FIRMWARE, Case, image, until

READ_EDID = "/usr/sbin/i2ctransfer -y $CRTMCU_BUS w1@0x50 0 r2 >read; echo $? >status"


class Guards(Case):
    def test_it_listens_on_loopback_alone(self):
        port = self.serve().port
        with open(f"/proc/{self.server.process.pid}/net/tcp") as table:
            addresses = {line.split()[1] for line in table if line.split()[3] == "0A"}
        self.assertEqual([each for each in addresses if each.endswith(f":{port:04X}")],
                         [f"0100007F:{port:04X}"])
        second = subprocess.run([CRTMCU, "serve", "--port", str(port)], capture_output=True)
        self.assertEqual(second.returncode, 2)
        self.assertIn(b"--port 0 picks a free one", second.stderr)

    def test_a_foreign_host_or_origin_is_refused(self):
        server = self.serve()
        port = server.port
        for headers in [{"Host": f"example.test:{port}"}, {"Host": f"127.0.0.1.test:{port}"},
                        {"Origin": "http://example.test"}, {"Origin": "null"},
                        {"Origin": "http://127.0.0.1"}, {"Origin": f"{server.address}0"}]:
            self.assertEqual(server.ask("/", None, headers).status, 403, headers)
            self.assertEqual(server.ask("/input", "VDD=0V", headers).status, 403, headers)
        self.assertEqual(server.ask("/input?VDD=0V").status, 405)
        self.assertTrue(server.state()["tube"]["power"])
        own = {"Host": f"localhost:{port}", "Origin": f"http://localhost:{port}"}
        self.assertEqual(server.ask("/input", "VDD=0V\n", own).status, 200)
        self.assertFalse(server.state()["tube"]["power"])
        self.assertIn("default-src 'none'", server.ask("/").headers["Content-Security-Policy"])

    def test_a_request_names_no_file(self):
        server = self.serve()
        path = self.file("fw.bin", image(b"\x4C\x00\xFF"))
        self.file("fw.lbl", b"al 00FF00 .secret\n")
        for name in [path, "/fw.bin", "/private/fw.bin", "/private/../fw.bin", "/private/" + path]:
            self.assertEqual(server.ask(name).status, 404)
        self.assertEqual(server.ask(f"/private/file?name={path}", b"").status, 400)
        server.act(f"/private/file?name={path}", image(b"\x4C\x00\xFF"))
        self.assertIsNone(server.state("code")["code"]["symbol"])

    def test_a_bad_upload_leaves_the_machine_alone(self):
        server = self.serve("--chip", "wt6016")
        for name, content, status, cause in [
                ("big.bin", bytes(i % 251 for i in range(32768)), 400, b"big.bin is 32768 bytes"),
                ("fw.hex", b":0100000000FE\n", 400, b"fw.hex:1"),
                ("notes.md", b"hello, world", 400, b"notes.md is text"),
                ("cut.bin", b"\x00" + b"\xFF" * 6 + bytes(60), 400, b"EDID"),
                ("huge.bin", bytes((4 << 20) + 1), 413, b"the limit is 4 MB"),
                ("chunks.bin", iter([bytes(1 << 20)] * 5), 413, b"the limit is 4 MB")]:
            response = server.ask(f"/private/file?name={name}", content)
            self.assertEqual(response.status, status, name)
            self.assertIn(cause, response.content)
        self.assertEqual(server.ask("/private/file", "", {"Content-Length": 1 << 40}).status, 413)
        self.assertEqual(server.ask("/private/chip", "6502").status, 400)
        self.assertEqual(server.state()["generation"], 1)
        server.run_for(0.05)

    def test_a_stalled_tab_holds_nothing_up(self):
        server = self.serve()
        host = f"HTTP/1.1\r\nHost: 127.0.0.1:{server.port}\r\n"
        for text in ["GET / HT", f"POST /input {host}Content-Length: 9\r\n\r\nVD",
                     f"GET /private/picture {host}\r\n" * 50]:
            stalled = self.enterContext(socket.create_connection(("127.0.0.1", server.port)))
            stalled.sendall(text.encode())
        server.run_for(0.3)


class Machine(Case):
    def test_its_picture_is_that_of_run(self):
        subprocess.run([CRTMCU, "run", "--chip", "nt68f62", "--video", "1024x768@85", "--for", "2s",
                        "--board", "monitor-osd", "--screenshot", self.folder / "run.png"],
                       check=True, capture_output=True)
        server = self.serve("--screenshot", "end.png")
        until(lambda: server.state()["seconds"] > 1.2, "the end of degaussing")
        expected = (self.folder / "run.png").read_bytes()
        self.assertTrue(server.ask("/screenshot.png").content == expected)
        server.stop()
        self.assertTrue((self.folder / "end.png").read_bytes() == expected)

    def test_the_menu_key_shows_a_menu_on_each_chip_with_room_for_one(self):
        server = self.serve()
        for chip, has_menu in (None, True), ("nt6861-8k", False), ("wt6016", True):
            if chip:
                server.act("/private/chip", chip)
            server.run_for(1.3)
            before = server.ask("/screenshot.png").content
            self.assertGreater(len(before), 20000, "a picture")
            server.act("/input", "keys=menu")
            server.run_for(0.2)
            self.assertEqual(server.ask("/screenshot.png").content != before, has_menu, chip)

    def test_settings_outlast_a_change_of_chip_and_the_server(self):
        def brightness():
            return self.server.state()["tube"]["controls"]["brightness"]

        server = self.serve("--eeprom", "eeprom")
        server.run_for(0.4)
        server.act("/input", "i2c=w7@0x37 0x51 0x84 3 0x10 0 100 0xCC")
        until(lambda: brightness() == 255, "brightness")
        server.act("/input", "i2c=w4@0x37 0x51 0x81 0x0C 0xB2")
        server.run_for(0.2)
        server.act("/private/chip", "wt6016")
        until(lambda: brightness() == 255, "brightness on the other chip")
        server.stop()
        self.serve("--eeprom", "eeprom")
        until(lambda: brightness() == 255, "brightness in the next server")

    def test_restart_reads_the_image_again_and_keeps_breakpoints(self):
        self.file("fw.bin", image(b"\xA9\x01\x4C\x02\xFF"))
        server = self.serve("fw.bin", "--chip", "nt6862", "--until", "$FF02")
        until(lambda: server.state()["paused"], "the breakpoint")
        self.file("fw.bin", image(b"\xA9\x02\x4C\x02\xFF"))
        server.act("/private/restart")
        until(lambda: server.state()["paused"], "the breakpoint again")
        self.assertEqual(server.state("code")["code"]["a"], 2)
        server.act("/private/move", "finish")
        self.assertIn("in no call", server.state()["halt"])
        self.assertFalse(server.state()["failed"])

    def test_a_label_file_and_a_debug_file_add_up(self):
        server = self.serve("--until", "mode_update")
        for name in ["nt6862.bin", "nt6862.dbg", "nt6862.lbl"]:
            server.act(f"/private/file?name={name}", (FIRMWARE / name).read_bytes())
            self.assertEqual(server.ask("/private/file?name=bad.lbl", b"?").status, 400)
        self.assertEqual([each["where"] for each in server.state("code")["code"]["breakpoints"]],
                         ["mode_update"])
        server.act("/private/break", "main.c:33")
        server.act("/private/break", "pushax")

    def test_a_file_is_told_by_its_content_whatever_its_name(self):
        edid = b"\x00" + b"\xFF" * 6 + bytes(120) + b"\x06"
        rom = (FIRMWARE / "nt6862.bin").read_bytes()
        server = self.serve()
        for kind, content in [
                ("firmware", rom), ("firmware", rom.hex(" ").encode()),
                ("firmware", b"\x00\xFF" + image(b"\x4C\x00\xFF")),
                ("edid", edid), ("edid", b"EDID:\n\t" + edid.hex().encode() + b"\n"),
                ("eeprom", edid + bytes(384)), ("eeprom", bytes(range(256)).hex(" ").encode()),
                ("eeprom", b":0100000042BD\n:00000001FF\n"),
                ("labels", b"loop = $c007\n"), ("labels", b"al C:c007 .loop\n"),
                ("debug", (FIRMWARE / "nt6862.dbg").read_bytes()), ("glyphs", b"0B=ABC\n"),
                ("font", b"glyph 41\n" + b"..########..\n" * 18)]:
            self.assertEqual(server.ask("/private/kind?name=file.txt", content).content.decode(),
                             kind, content[:24])

    def test_an_eeprom_of_another_size_has_the_dump_explored_again(self):
        def drop(name, content):
            reply = server.ask(f"/private/file?name={name}&explore=1", content).content
            until(lambda: server.ask("/private/exploring").content.startswith(b"done"), name)
            return reply

        server = self.serve()
        dump = (FIRMWARE.parent / "standins" / "nb1500.bin").read_bytes()
        self.assertEqual(drop("dump.bin", dump), b"exploring")
        self.assertLess(len(server.ask("/private/saved?what=eeprom").content), 2048)
        self.assertEqual(drop("read.bin", b"\xFF" * 2044 + b"mine"), b"exploring")
        self.assertTrue(server.ask("/private/saved?what=eeprom").content.endswith(b"mine"))

    def test_a_snapshot_is_saved_and_loaded(self):
        server = self.serve("--chip", "wt6016", "--save", "saved")
        server.act("/private/file?name=mine.bin", (FIRMWARE / "wt6016.bin").read_bytes())
        server.run_for(0.3)
        server.stop()
        report = subprocess.check_output([CRTMCU, "run", "--load", self.folder / "saved"])
        self.assertIn(b"mine.bin", report)
        self.assertGreater(self.serve("--load", "saved").state()["seconds"], 0.3)

    def test_an_undefined_opcode_stops_the_machine_and_not_the_server(self):
        self.file("fw.bin", image(b"\xEA\x02"))
        server = self.serve("fw.bin", "--chip", "nt6862", status=1)
        until(lambda: server.state()["failed"], "the opcode")
        self.assertIn("undefined opcode $02 at $FF01. It is", server.state()["halt"])


class Clients(Case):
    def status(self):
        path = self.folder / "status"
        return int(until(lambda: path.exists() and path.read_text(), "the client"))

    def test_it_stays_open_after_the_command_and_keeps_its_status(self):
        server = self.serve("--", "sh", "-c", "exit 7", status=7)
        until(lambda: server.state()["client"] == "sh ended with status 7", "the end of sh")
        server.run_for(0.05)

    def halt_in_a_transfer(self):
        server = self.serve("--", "sh", status=128 + signal.SIGTERM)
        server.act("/private/break", "irq_handler")
        server.type(READ_EDID)
        # The timer's interrupts pass, until one comes with the bus held.
        while True:
            until(lambda: server.state()["paused"], "the breakpoint")
            if server.ask("/input", "i2c=").content == b"a client's transfer is under way":
                return server
            server.act("/private/move", "run")

    def test_a_client_waits_at_a_breakpoint(self):
        server = self.halt_in_a_transfer()
        for move in ["step", "step", "back"]:
            server.act("/private/move", move)
        self.assertEqual(server.ask("/private/ddc", "edid").status, 409)
        self.assertFalse((self.folder / "status").exists())
        server.act("/private/unbreak", "1")
        server.act("/private/move", "run")
        self.assertEqual(self.status(), 0)
        self.assertEqual((self.folder / "read").read_text(), "0x00 0xff\n")

    def test_a_ddc_job_waits_out_a_pause_between_its_request_and_its_reply(self):
        server = self.serve()
        server.run_for(0.5)

        def step(command):
            return json.loads(server.ask("/private/ddc", command).content)

        resume = f"resume {step('get 16')['job']}"
        server.act("/private/pause")
        self.assertEqual(server.ask("/private/ddc", resume).status, 409)
        server.act("/private/move", "run")
        until(lambda: "status" in step(resume), "the job's end")
        self.assertEqual([step(resume)[key] for key in ["status", "value", "maximum"]],
                         ["ok", 50, 100])
        for command in ["resume 99", "get 256", "get -1", "set 16", "save 1", ""]:
            self.assertEqual(server.ask("/private/ddc", command).status, 400, command)

    def test_a_restart_fails_the_transfer_that_it_cuts(self):
        server = self.halt_in_a_transfer()
        server.act("/private/restart")
        self.assertEqual(self.status(), 1)

    def test_it_can_end_while_a_client_waits(self):
        self.halt_in_a_transfer().stop()
        self.assertFalse((self.folder / "status").exists())


if __name__ == "__main__":
    unittest.main()
