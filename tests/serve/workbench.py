"""What the tests of `crtmcu serve` share. CRTMCU names the command."""
import http.client
import json
import os
import shutil
import signal
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

CRTMCU = os.environ["CRTMCU"]
FIRMWARE = Path(CRTMCU).parent / "firmware"
PATIENCE = 120


def until(condition, what):
    """Gives the condition's first true value."""
    deadline = time.monotonic() + PATIENCE
    while not (value := condition()):
        if time.monotonic() > deadline:
            raise AssertionError(f"waited in vain for {what}")
        time.sleep(0.03)
    return value


def image(code):
    """For the top 256 bytes of any chip, with every vector at its start."""
    return bytes(code).ljust(250, b"\xFF") + b"\x00\xFF" * 3


class Server:
    def __init__(self, folder, arguments):
        self.errors = folder / "errors"
        with self.errors.open("w") as errors:
            self.process = subprocess.Popen(
                [CRTMCU, "serve", "--port", "0", *arguments], cwd=folder, text=True,
                stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=errors)
        self.address = self.process.stdout.readline().strip()
        assert self.address.startswith("http://127.0.0.1:"), self.errors.read_text()
        self.port = int(self.address.rpartition(":")[2])

    def ask(self, path, body=None, headers=None):
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE)
        try:
            connection.request("GET" if body is None else "POST", path, body, headers or {})
            response = connection.getresponse()
            response.content = response.read()
            return response
        finally:
            connection.close()

    def act(self, path, body=""):
        response = self.ask(path, body)
        assert response.status == 200, response.content

    def state(self, panel=""):
        return json.loads(self.ask(f"/private/state?panel={panel}").content)

    def run_for(self, seconds):
        end = self.state()["seconds"] + seconds
        until(lambda: self.state()["seconds"] > end, "time to pass")

    def type(self, line):
        """For a COMMAND that is a shell."""
        self.process.stdin.write(line + "\n")
        self.process.stdin.flush()

    def stop(self):
        self.process.send_signal(signal.SIGTERM)
        self.process.wait(PATIENCE)
        self.process.stdin.close()
        self.process.stdout.close()
        return self.process.returncode


class Case(unittest.TestCase):
    def setUp(self):
        self.folder = Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, self.folder)

    def serve(self, *arguments, status=0):
        """The status at its end also shows what a sanitizer has found."""
        self.server = server = Server(self.folder, arguments)
        self.addCleanup(lambda: self.assertEqual(
            server.stop() if server.process.returncode is None else server.process.returncode,
            status, server.errors.read_text()))
        return server

    def file(self, name, content):
        (self.folder / name).write_bytes(content)
        return str(self.folder / name)


def start_browser(width=1366, height=650):
    """That is what a browser leaves of a 1366 by 768 screen."""
    from selenium import webdriver
    from selenium.webdriver.chrome.service import Service

    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    for flag in ["headless", "disable-gpu", "disable-quic", "no-first-run", "disable-sync",
                 "disable-background-networking", "disable-component-update",
                 "disable-dev-shm-usage", "no-proxy-server"]:
        options.add_argument(f"--{flag}")
    if os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    options.set_capability("goog:loggingPrefs", {"browser": "SEVERE"})
    browser = webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options)
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", {
        "width": width, "height": height, "deviceScaleFactor": 1, "mobile": False})
    return browser
