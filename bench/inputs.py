"""Processor time and memory for each kind of input, at 1, 10 and 100 times its usual size."""

import os
import resource
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Callable

ROOT = Path(__file__).resolve().parent.parent
BUILD = Path(sys.argv[1]).resolve() if len(sys.argv) > 1 else ROOT / "build"
ROM = BUILD / "firmware" / "nt6862.bin"
RUN = ["run", "--chip", "nt68f62", "--for", "1us"]


def raw(times: int) -> bytes:
    """Copies of the 16K ROM, up to the largest EPROM."""
    return ROM.read_bytes() * min(times, 64)


def intel_hex(times: int) -> bytes:
    """Beyond the largest EPROM, the records repeat."""
    Path("rom").write_bytes(raw(min(times, 10)))
    subprocess.run(["objcopy", "-I", "binary", "-O", "ihex", "rom", "hex"], check=True)
    *records, end = Path("hex").read_bytes().splitlines(keepends=True)
    return (b":020000020000FC\r\n" + b"".join(records)) * max(times // 10, 1) + end


def edid_report(times: int) -> bytes:
    rows = "\t\t00ffffffffffff00" + "01" * 8 + "\n" + ("\t\t" + "00" * 16 + "\n") * 7
    modes = "  1024x768 (0x54) 65.000MHz -HSync -VSync\n" * 400
    return f"VGA-1 connected\n\tEDID:\n{rows}{modes}".encode() * times


def labels(times: int) -> bytes:
    return b"".join(b"al %06X .name%d\n" % (i % 0x10000, i) for i in range(2000 * times))


def scenario(times: int) -> bytes:
    return b"".join(b"test('%d', function() assert(%d > -1) end)\n" % (i, i)
                    for i in range(20 * times))


def lua_table(times: int) -> bytes:
    rows = b"".join(b"{ %d, 'row %d' },\n" % (i, i) for i in range(1000 * times))
    return b"local rows = {\n" + rows + b"}\ntest('rows', function() assert(#rows > 0) end)\n"


def capture(times: int) -> bytes:
    script = ROOT / "tests" / "replay" / "long_capture.py"
    return subprocess.check_output([sys.executable, script, str(500000 * times)])


INPUTS: list[tuple[str, Callable[[int], bytes], list[str]]] = [
    ("Raw image", raw, RUN),
    ("Intel HEX", intel_hex, RUN),
    ("EDID in a report", edid_report, RUN + ["--edid"]),
    ("Labels", labels, RUN + [str(ROM), "--symbols"]),
    ("Lua", lua_table, ["test", "--chip", "nt68f62"]),
    ("Lua: 20 tests in a file", scenario, ["test", "--chip", "nt68f62"]),
    ("VCD", capture, ["replay", "--device", "24c02"]),
]


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def measure(arguments: list[str]) -> tuple[float, int]:
    """Seconds, and peak kilobytes. A child of Python's own would count Python's memory."""
    before = children_seconds()
    subprocess.run(["/usr/bin/time", "-f", "%M", "-o", "peak", BUILD / "crtmcu", *arguments, "in"],
                   stdout=subprocess.DEVNULL, check=True)
    return children_seconds() - before, int(Path("peak").read_text())


def main() -> None:
    print("| Input | Usual | 10 times | 100 times |\n| --- | --- | --- | --- |")
    for name, make, arguments in INPUTS:
        cells = [name]
        for times in (1, 10, 100):
            size = Path("in").write_bytes(make(times))
            seconds, peak = min(measure(arguments) for _ in range(3))
            cells.append(f"{size / 1e3:,.0f} kB: {seconds * 1e3:,.0f} ms, {peak / 1e3:.1f} MB")
        print("|", " | ".join(cells), "|", flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        main()
