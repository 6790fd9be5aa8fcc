"""crtmcu debug on a pseudo-terminal. command.c runs this in its scratch folder."""
import os
import pty
import select
import signal
import sys
import termios
import time
import unittest

CRTMCU = sys.argv.pop(1)
PROMPT = "(crtmcu) "


class Terminal:
    def __init__(self, *options):
        self.pid, self.fd = pty.fork()
        if self.pid == 0:
            os.environ.update(TERM="xterm", HOME=os.getcwd(), XDG_STATE_HOME="")
            os.execv(CRTMCU, [CRTMCU, "debug", "--chip", "nt68f62", *options])
        self.seen = ""
        self.expect(PROMPT)

    def expect(self, text):
        while text not in self.seen:
            if not select.select([self.fd], [], [], 60)[0]:
                os.kill(self.pid, signal.SIGKILL)
                raise AssertionError(f"{text!r} did not come after {self.seen!r}")
            self.seen += os.read(self.fd, 4096).decode()
        self.seen = self.seen.split(text, 1)[1]
        # libedit leaves line mode only after it has shown the prompt, and Ctrl-D is lost before.
        deadline = time.monotonic() + 60
        while text == PROMPT and termios.tcgetattr(self.fd)[3] & termios.ICANON:
            assert time.monotonic() < deadline, "the terminal stayed in line mode"
            time.sleep(0.005)

    def type(self, keys, answer):
        os.write(self.fd, keys.encode())
        self.expect(answer)

    def command(self, keys, answer):
        self.type(keys + "\n", answer)
        self.expect(PROMPT)

    def status(self):
        status = os.waitstatus_to_exitcode(os.waitpid(self.pid, 0)[1])
        os.close(self.fd)
        return status

    def quit(self):
        self.type("quit\n", "quit")
        return self.status()


class TerminalTest(unittest.TestCase):
    def test_tab_completes_commands_symbols_registers_bits_and_pins(self):
        terminal = Terminal()
        terminal.command("tbr\tmode_upd\t", "<mode_update> at")
        terminal.command("p HVC\t", "/ENHOUT=1")
        terminal.command("p HVCON.ENH\t", "HVCON.ENHOUT = 1")
        terminal.command("watch RES\t", "on an edge of RESET")
        terminal.command("info hi\t", "History runs")
        self.assertEqual(terminal.quit(), 0)

    def test_an_empty_line_repeats_and_an_error_ends_nothing(self):
        terminal = Terminal()
        terminal.command("nonsense", "no command")
        terminal.command("si", "[2us]")
        terminal.command("", "[2.5us]")
        self.assertEqual(terminal.quit(), 0)

    def test_history_outlasts_the_session(self):
        terminal = Terminal()
        terminal.command("p 6 * 7", "$2A")
        terminal.type("\x04", "\n")
        self.assertEqual(terminal.status(), 0)
        terminal = Terminal()
        terminal.command("\x1b[A", "$2A")
        terminal.quit()

    def test_ctrl_c_stops_each_run_and_clears_the_line(self):
        terminal = Terminal()
        for _ in range(2):
            terminal.type("c\n", "\n")
            time.sleep(0.3)
            terminal.type("\x03", "interrupted")
            terminal.expect(PROMPT)
        terminal.type("nonsense", "nonsense")
        time.sleep(0.3)
        terminal.type("\x03", PROMPT)
        terminal.command("p cycles > 0", "= $01")
        self.assertEqual(terminal.quit(), 0)

    def test_sigterm_still_writes_the_files(self):
        terminal = Terminal("--save", "terminated.snap")
        terminal.type("c\n", "\n")
        os.kill(terminal.pid, signal.SIGTERM)
        self.assertEqual(terminal.status(), 130)
        self.assertGreater(os.path.getsize("terminated.snap"), 1000)


unittest.main()
