"""Clones real monitors, and reads each back from the firmware over the wires."""

import glob
import os
import subprocess
import tempfile
import unittest
from xml.etree import ElementTree

COMMAND = os.environ["CRTMCU"]
ENTRIES = "/usr/share/ddccontrol-db/monitor"

CASE = """
test([==[{name}]==], function()
  local m = machine {{ clone = [==[{path}]==] }}
  m:run("300ms")
  expect.equal(m:capabilities(), [==[{capabilities}]==])
  for _, code in ipairs {{ {codes} }} do
    expect.equal(math.type((m:get_vcp(code))), "integer")
  end
end)
"""


class RealMonitors(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = folder.name

    def write(self, name, text):
        path = os.path.join(self.folder, name)
        with open(path, "w", encoding="utf-8") as file:
            file.write(text)
        return path

    def read_back(self, cases, chip):
        scenario = self.write("clones.lua", "".join(cases))
        done = subprocess.run(
            [COMMAND, "test", scenario, "--chip", chip, "--strict"], capture_output=True, text=True
        )
        self.assertEqual(done.returncode, 0, done.stdout[-3000:] + done.stderr)
        self.assertIn(f"{len(cases)} passed", done.stdout)

    def test_each_collected_string_comes_back_from_each_family(self):
        path = os.path.join(os.environ["CRTMCU_TEST_DATA"], "monitors/capabilities.txt")
        if not os.path.exists(path) and os.environ.get("CI") != "true":
            print("skipped: CRTMCU_TEST_DATA does not name the folder of public test data")
            self.skipTest("there is no test data")
        with open(path, encoding="utf-8") as file:
            strings = file.read().splitlines()
        self.assertGreaterEqual(len(strings), 8)
        cases = [
            CASE.format(name=i, path=self.write(f"{i}.txt", s + "\n"), capabilities=s, codes="0x10")
            for i, s in enumerate(strings)
        ]
        for chip in ("nt68f62", "nt68p61a", "wt6016"):
            self.read_back(cases, chip)

    def test_each_entry_of_ddccontrol_db_with_capabilities_comes_back(self):
        cases = []
        for path in sorted(glob.glob(ENTRIES + "/*.xml")):
            entry = ElementTree.parse(path)
            strings = [caps.get("add") for caps in entry.iter("caps") if caps.get("add")]
            codes = ", ".join(control.get("address") for control in entry.iter("control"))
            if strings:
                longest = max(strings, key=len)
                cases.append(CASE.format(name=path, path=path, capabilities=longest, codes=codes))
        self.assertGreater(len(cases), 100)
        self.read_back(cases, "nt68f62")


if __name__ == "__main__":
    unittest.main()
