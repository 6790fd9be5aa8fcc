"""crtmcu dap under debugpy's DAP client. command.c builds fw.s, and runs this beside it."""
import base64
import json
import os
import queue
import subprocess
import sys
import unittest

from debugpy.common import messaging

CRTMCU = sys.argv.pop(1)
KIT = os.path.join(os.path.dirname(__file__), "../../firmware/kit")
EXTENSION = os.path.join(os.path.dirname(__file__), "../../editors/vscode")


class Client(unittest.TestCase):
    def start(self, command=(CRTMCU, "dap"), env=None):
        self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                                        env=env, bufsize=0)
        self.events = queue.Queue()
        self.output = ""
        self.channel = messaging.JsonMessageChannel(
            messaging.JsonIOStream.from_process(self.process), self)
        self.channel.start()
        self.addCleanup(self.end)
        self.abilities = self.ask("initialize", adapterID="crtmcu")

    def end(self):
        self.ask("disconnect")
        self.assertEqual(self.process.wait(60), 0)
        self.channel.wait()

    def event(self, message):
        self.events.put(message)

    def ask(self, command, /, **arguments):
        return self.channel.request(command, arguments)

    def refused(self, cause, command, /, **arguments):
        with self.assertRaisesRegex(messaging.MessageHandlingError, cause):
            self.ask(command, **arguments)

    def wait_for(self, name):
        while True:
            message = self.events.get(timeout=60)
            if message.event == "output":
                self.output += message.body["output"]
            if message.event == name:
                return message.body

    def launch(self, **arguments):
        self.start()
        self.ask("launch", chip="nt68f62", stopOnEntry=True, **arguments)
        self.wait_for("initialized")
        self.move("configurationDone", "entry")

    def move(self, command, reason, **arguments):
        self.ask(command, threadId=1, **arguments)
        stop = self.wait_for("stopped")
        self.assertEqual(stop["reason"], reason)
        return stop

    def stack(self):
        return self.ask("stackTrace", threadId=1)["stackFrames"]

    def lines(self):
        return [frame["line"] for frame in self.stack()]

    def value(self, expression):
        return self.ask("evaluate", expression=expression, context="watch")["result"]

    def scope(self, name):
        scopes = self.ask("scopes", frameId=1)["scopes"]
        return next(each["variablesReference"] for each in scopes if each["name"] == name)

    def variables(self, reference):
        found = self.ask("variables", variablesReference=reference)["variables"]
        return {each["name"]: each for each in found}

    def break_in_source(self, *breakpoints, **source):
        source = source or {"path": os.path.abspath("fw.s")}
        return self.ask("setBreakpoints", source=source, breakpoints=breakpoints)["breakpoints"]


class Sessions(Client):
    def test_source_breakpoints_and_steps_go_both_ways(self):
        self.launch(program="fw.bin")
        self.assertTrue(self.abilities["supportsStepBack"])
        self.assertEqual(self.stack()[0]["source"]["path"], os.path.realpath("fw.s"))
        found = self.break_in_source({"line": 10, "condition": "count >= 3"}, {"line": 99},
                                     {"line": 10, "condition": "count +"})
        self.assertEqual([each["verified"] for each in found], [True, False, False])
        self.assertEqual(self.move("continue", "breakpoint")["hitBreakpointIds"], [found[0]["id"]])
        self.move("continue", "breakpoint")
        self.assertEqual((self.value("count"), self.lines()), ("$04 (4)", [10, 7]))
        self.move("reverseContinue", "breakpoint")
        self.assertEqual(self.value("count"), "$03 (3)")
        self.break_in_source()
        for command, lines in [("next", [11, 7]), ("stepOut", [8]), ("stepBack", [7]),
                               ("stepIn", [9, 7]), ("stepBack", [7]), ("next", [8])]:
            self.move(command, "step")
            self.assertEqual(self.lines(), lines)
        self.move("stepBack", "step", granularity="instruction")
        self.assertEqual(self.lines(), [12, 7])
        self.move("reverseContinue", "entry")
        self.assertEqual(self.value("cycles"), "$00 (0)")

    def test_a_log_point_prints_and_goes_on(self):
        self.launch(program="fw.bin")
        self.break_in_source({"line": 10, "logMessage": "count is {count}, {PT2_P21} {"},
                             {"line": 11, "condition": "count == 3"})
        self.move("continue", "breakpoint")
        self.assertIn("count is $01 (1), $02 (2) {\ncount is $02 (2)", self.output)

    def test_a_step_goes_on_past_a_log_point_and_a_breakpoint_beside_one_stops(self):
        self.launch(program="fw.bin")
        self.break_in_source({"line": 9, "logMessage": "entered"})
        for _ in range(3):
            self.move("next", "step")
        self.assertEqual((self.lines(), self.output), ([8], "entered\n"))
        self.ask("setFunctionBreakpoints", breakpoints=[{"name": "bump"}])
        self.ask("evaluate", expression="c", context="repl")
        self.assertEqual(self.wait_for("stopped")["reason"], "function breakpoint")
        self.assertEqual(self.output, "entered\nentered\nbump\n")

    def test_the_extension_says_when_crtmcu_is_not_found(self):
        result = subprocess.run([f"{EXTENSION}/adapter.sh"], input=b"Content-Length: 2\r\n\r\n{}",
                                env={**os.environ, "CRTMCU": "absent"}, stdout=subprocess.PIPE,
                                check=True)
        header, body = result.stdout.split(b"\r\n\r\n")
        self.assertEqual(header, b"Content-Length: %d" % len(body))
        self.assertIn("crtmcu was not found", json.loads(body)["message"])

    def test_each_frame_has_its_c_variables(self):
        with open("c.c", "w") as file:
            file.write("int sink;\nvoid inner(signed char x)\n{\n    sink = x;\n}\n"
                       "void main(void)\n{\n    int list[2];\n    list[1] = 300;\n"
                       "    inner(-2);\n}\n")
        subprocess.run(["ca65", "-g", "-o", "kit.o", f"{KIT}/startup.s"], check=True)
        subprocess.run(["cl65", "-t", "none", "-g", "-O", "-C", f"{KIT}/nt6862.cfg", "-Wl",
                        "--dbgfile,c.dbg", "-o", "c.bin", "c.c", "kit.o"], check=True)
        self.launch(program="c.bin")
        self.break_in_source({"line": 4, "condition": "x < 0"}, path=os.path.abspath("c.c"))
        self.move("continue", "breakpoint")
        self.assertEqual(self.variables(self.scope("Locals"))["x"]["value"], "-2")
        outer = self.ask("scopes", frameId=2)["scopes"][0]["variablesReference"]
        elements = self.variables(outer)["list"]["variablesReference"]
        self.assertEqual(self.variables(elements)["[1]"]["value"], "$012C (300)")
        self.ask("setVariable", variablesReference=elements, name="[1]", value="$0005 (300)")
        found = self.ask("evaluate", expression="list[1]", frameId=2, context="hover")
        self.assertEqual(found["result"], "$0005 (5)")
        self.refused("list", "evaluate", expression="list[1]", frameId=1, context="hover")

    def test_s_and_bt_are_commands_and_a_decimal_address_gets_a_warning(self):
        self.launch(program="fw.bin")
        self.ask("evaluate", expression="x 8152", context="repl")
        self.ask("evaluate", expression="bt", context="repl")
        self.ask("evaluate", expression="s", context="repl")
        self.wait_for("stopped")
        self.refused(r"write \$8152", "evaluate", expression="break 8152", context="repl")
        self.assertRegex(self.output, r"(?s)8152 is decimal for \$1FD8.* write \$8152.*#0 ")

    def test_a_dump_has_its_disassembly_as_source(self):
        # FF00: jmp FF04; a byte that would swallow the next two; FF04: inx; iny; jmp FF04
        code = b"\x4C\x04\xFF\xAD\xE8\xC8\x4C\x04\xFF"
        with open("bare.bin", "wb") as file:
            file.write(code.ljust(250, b"\xEA") + b"\x00\xFF" * 3)
        self.launch(program="bare.bin")
        self.ask("evaluate", expression="until $FF04", context="repl")
        self.wait_for("stopped")
        frame = self.stack()[0]
        text = self.ask("source", sourceReference=frame["source"]["sourceReference"])["content"]
        self.assertRegex(text.splitlines()[frame["line"] - 1], r"inx +; \$FF04")
        self.break_in_source({"line": frame["line"] + 2}, **frame["source"])
        self.move("continue", "breakpoint")
        self.assertEqual(self.value("pc"), "$FF06 (65286)")
        self.assertRegex(text, r"\.byte \$AD")
        self.assertEqual(self.value("LFF04"), "$FF04 (65284)")
        # nvim-dap names a source only by its buffer.
        buffer = f"dap-src://1/{frame['source']['sourceReference']}/rom.s"
        self.break_in_source({"line": frame["line"] - 1}, path=buffer)
        self.move("continue", "breakpoint")
        self.assertEqual(self.stack()[0]["line"], frame["line"])
        self.ask("evaluate", expression="assemble $FF04 dex", context="repl")
        frame = self.stack()[0]
        text = self.ask("source", sourceReference=frame["source"]["sourceReference"])["content"]
        self.assertRegex(text.splitlines()[frame["line"] - 1], r"dex +; \$FF04")

    def test_function_instruction_and_data_breakpoints(self):
        self.launch(program="fw.bin")
        self.ask("setFunctionBreakpoints", breakpoints=[{"name": "bump"}])
        self.move("continue", "function breakpoint")
        here = self.stack()[0]["instructionPointerReference"]
        self.ask("setFunctionBreakpoints", breakpoints=[])
        self.ask("setInstructionBreakpoints",
                 breakpoints=[{"instructionReference": here, "offset": 4}])
        self.move("continue", "instruction breakpoint")
        self.assertEqual(self.lines(), [11, 7])
        self.ask("setInstructionBreakpoints", breakpoints=[])
        info = self.ask("dataBreakpointInfo", variablesReference=self.scope("Variables"),
                        name="count")
        self.ask("setDataBreakpoints", breakpoints=[
            {"dataId": info["dataId"], "accessType": "write", "condition": "value == 7"}])
        self.assertIn("from $06 to $07", self.move("continue", "data breakpoint")["text"])

    def test_filters_stop_on_findings_interrupts_and_addresses(self):
        self.launch(args=["--at", "50ms:i2c=r1@0x50"])
        self.ask("setExceptionBreakpoints", filters=["irq"])
        self.move("continue", "exception")
        names = [frame["name"] for frame in self.stack()]
        self.assertEqual(names[0], "irq_handler")
        self.assertIn("(interrupted)", names[1])
        self.ask("setExceptionBreakpoints", filters=["finding"],
                 filterOptions=[{"filterId": "i2c", "condition": "value == 0xA1 && SCL"}])
        self.assertIn("0x50", self.move("continue", "exception")["text"])
        self.ask("setExceptionBreakpoints", filters=["finding"])
        self.ask("setExpression", expression="chip_clear_watchdog[0]", value="$60")
        self.move("continue", "exception")
        self.assertIn("watchdog-reset", self.ask("exceptionInfo", threadId=1)["description"])

    def test_a_run_can_be_looked_at_paused_and_given_breakpoints(self):
        self.launch()
        self.ask("continue", threadId=1)
        self.assertEqual(self.ask("threads")["threads"][0]["name"], "NT68F62")
        while self.value("cycles > 1000000") != "$01 (1)":
            pass
        self.move("pause", "pause")
        self.assertEqual(self.value("cycles"), self.value("cycles"))
        self.ask("continue", threadId=1)
        self.ask("setFunctionBreakpoints", breakpoints=[{"name": "mode_update"}])
        self.assertEqual(self.wait_for("stopped")["reason"], "function breakpoint")

    def test_the_reference_firmware_s_sources_come_by_reference(self):
        self.launch()
        sources = self.ask("loadedSources")["sources"]
        main = next(each for each in sources if each["path"].endswith("full/main.c"))
        text = self.ask("source", sourceReference=main["sourceReference"])["content"]
        line = text.splitlines().index("    picture_init();") + 1
        self.break_in_source({"line": line}, **main)
        self.move("continue", "breakpoint")
        top = self.stack()[0]
        self.assertEqual((top["name"], top["line"]), ("main", line))
        self.assertEqual(dict(top["source"]), dict(main))
        self.break_in_source({"line": line + 1}, path="dap-src://1/" + main["path"])
        self.move("continue", "breakpoint")
        self.assertEqual(self.lines()[0], line + 1)

    def test_each_variable_has_a_name_that_gives_its_value(self):
        self.launch()
        self.ask("evaluate", expression="run 100ms", context="repl")
        todo = [self.scope(name) for name in ("CPU", "Variables", "Registers", "Pins")]
        count = 0
        while todo:
            for name, each in self.variables(todo.pop()).items():
                if each["variablesReference"]:
                    todo.append(each["variablesReference"])
                elif name not in ("time", "cycles"):
                    self.assertEqual(self.value(each["evaluateName"]), each["value"], name)
                    count += 1
        self.assertGreater(count, 500)

    def test_registers_bits_variables_and_pins_can_be_set(self):
        self.launch(program="fw.bin")
        port = self.variables(self.scope("Registers"))["PT1"]["variablesReference"]
        for parent, name, value in [(self.scope("CPU"), "X", "$2A (0)"), (port, "P15", "0"),
                                    (self.scope("Variables"), "total", "x * 256"),
                                    (self.scope("Pins"), "P14", "0")]:
            self.ask("setVariable", variablesReference=parent, name=name, value=value)
        self.assertEqual(self.value("total"), "$2A00 (10752)")
        bits = self.variables(port)
        self.assertEqual([bits[name]["value"] for name in ("P16", "P15", "P14")], ["1", "0", "0"])
        self.refused("does not fit", "setVariable", variablesReference=self.scope("CPU"), name="A",
                     value="256")

    def test_memory_is_read_written_and_disassembled(self):
        self.launch(program="fw.bin")
        for data in (b"\xff\x01\x80\x7e", b"ab\xfb\xef\xbe", b"xyz"):
            self.ask("writeMemory", memoryReference="0x90", offset=1,
                     data=base64.b64encode(data).decode())
            found = self.ask("readMemory", memoryReference="0x91", count=len(data))
            self.assertEqual(found["data"], base64.b64encode(data).decode())
        found = self.ask("readMemory", memoryReference="0xFFFE", count=5)
        self.assertEqual((base64.b64decode(found["data"]), found["unreadableBytes"]),
                         (b"\x00\xf0", 3))
        found = self.ask("disassemble", memoryReference="0xF00A", instructionOffset=-2,
                         instructionCount=3)["instructions"]
        self.assertEqual([(each["address"], each["instruction"], each["line"]) for each in found],
                         [("0xF004", "jsr bump", 7), ("0xF007", "jmp loop", 8),
                          ("0xF00A", "inc count", 9)])
        for reference in ("0x0002", "0xF000", "0xFFFF"):
            found = self.ask("disassemble", memoryReference=reference, instructionOffset=-200,
                             instructionCount=400)["instructions"]
            addresses = [int(each["address"], 0) for each in found]
            self.assertEqual((len(found), addresses[200]), (400, int(reference, 0)))
            self.assertEqual(addresses, sorted(set(addresses)))

    def test_the_console_takes_the_debugger_s_commands(self):
        self.launch(program="fw.bin", args=["--save", "dap.snap"])
        for line in ("until fw.s:11", "who count"):
            self.ask("evaluate", expression=line, context="repl")
        self.assertEqual(self.wait_for("stopped")["reason"], "goto")
        self.assertIn("by `inc count`", self.wait_for("output")["output"])
        self.refused("no register or pin", "evaluate", expression="step", context="hover")
        self.refused("no breakpoint 9", "evaluate", expression="delete 9", context="repl")
        targets = self.ask("completions", text="who cou", column=8)["targets"]
        self.assertEqual([each["label"] for each in targets], ["count"])
        self.ask("terminate")
        self.assertEqual(self.wait_for("exited")["exitCode"], 0)
        self.assertTrue(os.path.exists("dap.snap"))

    def test_bad_requests_are_refused_and_the_session_goes_on(self):
        self.start()
        self.refused("launch first", "next")
        self.refused("does not take", "attach")
        self.refused("--chip is required", "launch")
        self.refused("absent.bin", "launch", chip="nt68f62", program="absent.bin")
        self.refused("list of strings", "launch", chip="nt68f62", args=[1])
        self.refused("no option --fast", "launch", chip="nt68f62", args=["--fast"])
        self.ask("launch", chip="nt68f62", program="fw.bin")
        self.refused("already", "launch", chip="nt68f62")
        self.refused("base64", "writeMemory", memoryReference="0x80", data="!")
        self.refused("no such source", "source", sourceReference=2**40)
        self.refused("variablesReference", "variables", variablesReference=-5)
        self.refused("listing", "disassemble", memoryReference="0", instructionCount=2**62)
        self.assertFalse(self.break_in_source({"line": 1}, path="/other.c")[0]["verified"])

    def test_the_vs_code_extension_starts_the_adapter_with_its_own_configuration(self):
        with open(os.path.join(EXTENSION, "package.json")) as file:
            declared = json.load(file)["contributes"]["debuggers"][0]
        self.start([declared["runtime"], os.path.join(EXTENSION, declared["program"])],
                   dict(os.environ, PATH=os.path.dirname(CRTMCU)))
        configuration = json.dumps(declared["initialConfigurations"][1])
        self.ask("launch", **json.loads(configuration.replace("${workspaceFolder}", os.getcwd())))
        self.move("configurationDone", "entry")


class Framing(unittest.TestCase):
    THREADS = b'{"type": "request", "seq": 1, "command": "threads"}'

    def feed(self, data):
        return subprocess.run([CRTMCU, "dap"], input=data, capture_output=True, timeout=60)

    def frame(self, body):
        return b"X-Other: 1\r\ncontent-length:%d\r\n\r\n%s" % (len(body), body)

    def test_what_is_no_request_is_skipped(self):
        bodies = [b"", b"{", b"[]", b'{"type": "request"}', b"[" * 100000, self.THREADS]
        result = self.feed(b"".join(map(self.frame, bodies)))
        self.assertEqual(result.returncode, 0)
        self.assertEqual(result.stdout.count(b'"event":"output"'), 5)
        self.assertIn(b'"success":true', result.stdout)

    def test_the_largest_message_is_answered(self):
        result = self.feed(self.frame(self.THREADS.ljust(1 << 20)) * 2)
        self.assertEqual(result.stdout.count(b'"success":true'), 2)

    def test_a_broken_stream_ends_with_its_cause(self):
        for data, cause in [(b"Content-Length: 1048577\r\n\r\n", b"1 MB"),
                            (b"Content-Length: 18446744073709551617\r\n\r\n{", b"1 MB"),
                            (b"Content-Length: -1\r\n\r\n", b"Content-Length"),
                            (b"x" * 2000, b"1 KB"),
                            (self.frame(self.THREADS)[:-1], b"ends within")]:
            result = self.feed(data)
            self.assertEqual(result.returncode, 2)
            self.assertIn(cause, result.stderr)


unittest.main()
