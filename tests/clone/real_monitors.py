"""Clones real monitors, and reads each back from the firmware over the wires."""

import glob
import os
import re
import subprocess
import tempfile
import unittest
from xml.etree import ElementTree

COMMAND = os.environ["CRTMCU"]
ROOT = os.path.join(os.path.dirname(os.path.abspath(__file__)), "../..")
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


def elements_of(path, name):
    """Gives their attributes. Not every entry is well-formed, so each element is parsed alone."""
    with open(path, encoding="latin-1") as file:
        text = re.sub(r"<!--.*?-->", "", file.read(), flags=re.S)
    tags = re.findall(rf"<{name}\s[^>]*?(?=/?>)", text)
    return [ElementTree.fromstring(tag + "/>").attrib for tag in tags]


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
        folder = os.path.join(ROOT, os.environ.get("CRTMCU_TEST_DATA", "../shared"))
        path = os.path.join(folder, "monitors/capabilities.txt")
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
            strings = [caps["add"] for caps in elements_of(path, "caps") if caps.get("add")]
            codes = ", ".join(control["address"] for control in elements_of(path, "control"))
            if strings:
                longest = max(strings, key=len)
                cases.append(CASE.format(name=path, path=path, capabilities=longest, codes=codes))
        self.assertGreater(len(cases), 100)
        self.read_back(cases, "nt68f62")


if __name__ == "__main__":
    unittest.main()
