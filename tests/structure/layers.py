"""Every #include in src/, app/ and include/ follows the order of the layers."""
import os
import re
import tempfile
import unittest
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]

# From the bottom up. A folder may include itself, those before it, and the public headers.
LAYERS = {
    "include": ["crtmcu"],
    "src": ["sim", "format", "cpu", "periph", "chip", "board", "check", "machine", "monitor",
            "host", "debugger", "disasm", "explore", "api"],
    "app": ["common", "script", "setup", "report", "live", "debug", "web", "exec", "dap", "lua",
            "cmd", "wasm"],
}
SUFFIXES = {".c", ".h", ".def", ".inc"}
INCLUDE = re.compile(r'\s*#\s*include\s*(["<])([^">]+)[">]')


def find_header(root: Path, source: Path, name: str, quoted: bool) -> Path | None:
    """Searches as the compiler does, and then the other trees. Paths are from `root`."""
    folders = [source.parent] if quoted else []
    folders += [Path(tree) for tree in (source.parts[0], *LAYERS)]
    for folder in folders:
        if (root / folder / name).is_file():
            return Path(os.path.relpath(root / folder / name, root))
    return None


def include_fault(source: Path, header: Path) -> str | None:
    tree, layer = source.parts[:2]
    if header.parts[0] == "include":
        return None
    if header.parts[0] != tree:
        return f"{tree}/ may include only its own headers and those in include/crtmcu/"
    if header.parts[1] not in LAYERS[tree][:LAYERS[tree].index(layer) + 1]:
        return f"{tree}/{header.parts[1]} is not below {tree}/{layer}"
    return None


def file_faults(root: Path, source: Path) -> Iterator[str]:
    if source.parts[1] not in LAYERS[source.parts[0]]:
        yield f"{source}: is in no layer; move it, or add its folder to tests/structure/layers.py"
        return
    for number, line in enumerate((root / source).read_text(encoding="utf-8").splitlines(), 1):
        if not (include := INCLUDE.match(line)):
            continue
        quoted, name = include[1] == '"', include[2]
        if header := find_header(root, source, name, quoted):
            fault = include_fault(source, header)
        else:
            fault = "the project has no such header" if quoted else None
        if fault:
            yield f"{source}:{number}: includes {name}, but {fault}"


def sources(root: Path) -> list[Path]:
    return sorted(path.relative_to(root) for tree in LAYERS for path in (root / tree).rglob("*")
                  if path.suffix in SUFFIXES)


def faults(root: Path) -> list[str]:
    return [fault for source in sources(root) for fault in file_faults(root, source)]


def faults_with(source: str, text: str) -> list[str]:
    """The faults of a small, sound project to which one file is added."""
    files = dict.fromkeys(["include/crtmcu/crtmcu.h", "src/sim/net.h", "src/cpu/isa/modes.h",
                           "app/common/files.h", "app/exec/client.h"], "")
    with tempfile.TemporaryDirectory() as root:
        for name, content in (files | {source: text}).items():
            Path(root, name).parent.mkdir(parents=True, exist_ok=True)
            Path(root, name).write_text(content, encoding="utf-8")
        return faults(Path(root))


class Layers(unittest.TestCase):
    def test_no_include_runs_against_the_layers(self) -> None:
        self.assertEqual({source.parts[0] for source in sources(ROOT)}, set(LAYERS))
        if found := faults(ROOT):
            self.fail("\n" + "\n".join(found))

    def test_an_include_of_a_lower_layer_or_a_public_header_passes(self) -> None:
        for source, name in (("src/cpu/a.c", '"sim/net.h"'), ("src/cpu/isa/a.c", '"modes.h"'),
                             ("src/sim/a.c", "<crtmcu/crtmcu.h>"), ("src/sim/a.c", "<string.h>"),
                             ("app/cmd/a.c", '"exec/client.h"')):
            self.assertEqual(faults_with(source, f"#include {name}"), [])

    def test_an_include_against_the_layers_is_found_however_it_is_written(self) -> None:
        for source, name, cause in (
                ("src/sim/a.c", '"cpu/isa/modes.h"', "src/cpu is not below src/sim"),
                ("src/sim/a.h", "<cpu/isa/modes.h>", "src/cpu is not below src/sim"),
                ("src/sim/a.def", '"../cpu/isa/modes.h"', "src/cpu is not below src/sim"),
                ("src/sim/a.c", '"modes.h"', "no such header"),
                ("src/api/a.c", '"common/files.h"', "only its own headers"),
                ("app/web/a.c", '"exec/client.h"', "app/exec is not below app/web"),
                ("app/cmd/a.c", '"sim/net.h"', "only its own headers"),
                ("app/cmd/a.c", '"../../src/sim/net.h"', "only its own headers"),
                ("include/crtmcu/a.h", '"sim/net.h"', "only its own headers")):
            self.assertRegex("".join(faults_with(source, f"\n#  include {name}")),
                             f"^{source}:2: .*{cause}")

    def test_a_file_in_an_unknown_folder_or_in_none_is_found(self) -> None:
        for source in ("src/misc/a.c", "src/a.c", "app/misc/a.h", "app/a.c"):
            self.assertIn("is in no layer", "".join(faults_with(source, "")))


if __name__ == "__main__":
    unittest.main()
