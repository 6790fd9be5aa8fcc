"""
The present headers keep every declaration, constant and struct member of release 0.1's.

CTest sets CC, NM, and PROGRAMS, which lists the built programs of this folder with colons between.
"""
import hashlib
import os
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

HERE = Path(__file__).resolve().parent
RELEASED = HERE.parent / "fixtures/release-0.1"
PRESENT = HERE.parents[1] / "include"
HEADERS = sorted(RELEASED.glob("crtmcu/*.h"))
TEXT = "".join(path.read_text(encoding="utf-8") for path in HEADERS)
CODE = re.sub(r"/\*.*?\*/", "", TEXT, flags=re.DOTALL)

PROTOTYPES = re.findall(r"^(?!typedef)\w[\w *]*\bcrtmcu_\w+\([^;]*;", CODE, re.MULTILINE)
FUNCTIONS = {re.findall(r"(\w+)\(", prototype)[0] for prototype in PROTOTYPES}


def layout_expressions() -> list[str]:
    """A struct may grow at its end, so only that of errors, which has no `size`, is measured."""
    found = ["sizeof(crtmcu_error)", *re.findall(r"#define (CRTMCU_\w+) ", CODE)]
    for body in re.findall(r"enum[ \w]*\{(.*?)\}", CODE, re.DOTALL):
        found += re.findall(r"CRTMCU_\w+", body)
    for struct, body in re.findall(r"struct (\w+) \{(.*?)\}", CODE, re.DOTALL):
        for declaration in body.split(";")[:-1]:
            member = re.findall(r"(\w+)(?:\)\(|\[|$)", declaration)[0]
            found += [f"offsetof({struct}, {member})", f"sizeof((({struct} *)0)->{member})"]
    return found


def layout(headers: Path) -> set[str]:
    """The released prototypes are repeated, so a function whose type differs does not compile."""
    lines = ["#include <stdio.h>", *(f"#include <crtmcu/{path.name}>" for path in HEADERS),
             "int main(void) {", *(f"(void)sizeof &{name};" for name in FUNCTIONS),
             *(f'printf("{each} = %lld\\n", (long long){each});' for each in layout_expressions()),
             "}", *PROTOTYPES]
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder, "layout")
        subprocess.run([os.environ["CC"], "-std=c11", "-I", headers, "-xc", "-", "-o", program],
                       input="\n".join(lines), text=True, check=True)
        return set(subprocess.check_output([program], text=True).splitlines())


class Headers(unittest.TestCase):
    def test_the_copy_of_the_released_headers_is_unchanged(self) -> None:
        self.assertEqual(hashlib.sha256(TEXT.encode()).hexdigest(),
                         "8090aa1f107f1d095d8575ceb49dec0397046059337eb8aa4456d714deaf8988")

    def test_the_programs_import_all_83_released_functions(self) -> None:
        programs = os.environ["PROGRAMS"].split(":")
        imported = subprocess.check_output([os.environ["NM"], "-D", "-u", *programs], text=True)
        self.assertEqual(len(FUNCTIONS), 83)
        self.assertEqual(set(re.findall(r"U (crtmcu_\w+)", imported)), FUNCTIONS)

    def test_constants_and_members_keep_their_values_and_places(self) -> None:
        self.assertEqual(layout(PRESENT), layout(RELEASED))

    def test_an_inserted_constant_or_member_is_found(self) -> None:
        with tempfile.TemporaryDirectory() as folder:
            header = shutil.copytree(RELEASED, Path(folder, "changed")) / "crtmcu/crtmcu.h"
            header.write_text(header.read_text()
                              .replace("CRTMCU_STOP_NO_MEMORY", "NEW, CRTMCU_STOP_NO_MEMORY")
                              .replace("bool no_findings;", "bool new, no_findings;"))
            changed = layout(header.parents[1]) - layout(RELEASED)
        self.assertEqual({line.split(" = ")[0] for line in changed},
                         {"CRTMCU_STOP_NO_MEMORY", "offsetof(crtmcu_options, no_findings)"})


if __name__ == "__main__":
    unittest.main()
