"""
The library calls only the functions listed here, and has no writable globals. So it does no I/O,
never exits, reads no clock, and its machines share nothing.

CTest sets STATIC_LIBRARY, CC and NM.
"""
import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path
from typing import NamedTuple

# A function belongs here if it works only on the memory that it is given, or allocates memory.
ALLOWED = set("""
    malloc calloc realloc free
    memchr memcmp memcpy memmove memset
    strcat strchr strcmp strcpy strcspn strlen strncat strncmp strncpy strpbrk strrchr strspn strstr
    snprintf vsnprintf strtol strtoll strtoul strtoull
    abs labs llabs bsearch qsort
""".split())

# One file gets executable memory for translated code, and no other may ask the system for anything.
SYSTEM_CALLS = {"mmap", "mprotect", "munmap"}
SYSTEM_FILE = "src/cpu/native/pages.c"

# Compilers put bcmp in place of memcmp, and stpcpy in place of strcpy. The last is errno, by which
# strtol reports an overflow. Each thread has its own.
SUBSTITUTES = {"bcmp", "stpcpy", "__errno_location"}

# What the toolchain adds by itself: the linker's table, the stack protector, libgcc's integer
# and long double arithmetic, and the instrumentation of sanitizers and of coverage.
TOOLCHAIN = re.compile(r"""
    _GLOBAL_OFFSET_TABLE_ | __stack_chk_(fail|fail_local|guard)
    | __(u?(div|mod|divmod)|mul|popcount|clz|ctz)[sdt]i[234] | __[a-z]+tf([a-z]{2})?[23]?
    | _{2,3}(asan|ubsan|sanitizer|sancov|odr_asan|gcov|llvm_gcov)[_.0-9].*
    | __(start|stop)_(asan_globals|__sancov_\w+) | __unnamed_\d+
""", re.VERBOSE)

# Constants that hold pointers lie in .data.rel.ro, which only the loader writes.
WRITABLE_SECTION = re.compile(r"(?!\.data\.rel\.ro)\.[lst]?(data|bss)(\..*)?|\*COM\*")


class Symbol(NamedTuple):
    name: str
    kind: str
    section: str


def symbols_of(path: str) -> list[Symbol]:
    table = subprocess.check_output([os.environ["NM"], "--format=sysv", path], text=True)
    rows = [[cell.strip() for cell in line.split("|")] for line in table.splitlines()]
    return [Symbol(row[0], row[3], row[6]) for row in rows
            if len(row) == 7 and not TOOLCHAIN.fullmatch(row[0])]


def source_name(name: str) -> str:
    """glibc's headers turn memcpy into __memcpy_chk when fortified, and strtol into a C23 form."""
    return re.sub(r"^__(?:(\w+)_chk|isoc\d\d_(\w+))$", r"\1\2", name)


def calls(path: str) -> set[str]:
    return {source_name(symbol.name) for symbol in symbols_of(path) if symbol.section == "*UND*"}


def forbidden_calls(path: str) -> list[str]:
    return sorted(calls(path) - ALLOWED - SUBSTITUTES - SYSTEM_CALLS)


def writable_globals(path: str) -> list[str]:
    return sorted(symbol.name for symbol in symbols_of(path)
                  if symbol.kind in ("OBJECT", "TLS", "COMMON")
                  and WRITABLE_SECTION.fullmatch(symbol.section))


OFFENDER = """
#include <stdio.h>
#include <string.h>
int zeroed, initialised = 1;
_Thread_local int per_thread;
const char *const constant[] = {"a", "b"};
const char *table_without_const[] = {"a", "b"};
int offend(const char *text, size_t size)
{
    static int in_function;
    char copy[8];
    memcpy(copy, text, size);
    return printf("%s %d", copy, ++in_function);
}
"""


class Symbols(unittest.TestCase):
    def test_the_library_calls_only_what_is_allowed(self) -> None:
        library = os.environ["STATIC_LIBRARY"]
        self.assertIn("calloc", calls(library))
        self.assertEqual(forbidden_calls(library), [], "see ALLOWED in tests/structure/symbols.py")

    def test_only_one_file_maps_memory(self) -> None:
        root = Path(__file__).resolve().parents[2]
        naming = re.compile(rf"\b({'|'.join(SYSTEM_CALLS)})\b")
        users = [str(path.relative_to(root)) for path in (root / "src").rglob("*")
                 if path.is_file() and naming.search(path.read_text())]
        self.assertEqual(users, [SYSTEM_FILE])

    def test_the_library_has_no_writable_globals(self) -> None:
        self.assertEqual(writable_globals(os.environ["STATIC_LIBRARY"]), [],
                         "make these const, or move them into the machine")

    def test_printing_and_each_kind_of_global_are_found_in_every_kind_of_build(self) -> None:
        for flags in ("-O0 -fcommon", "-O2 -D_FORTIFY_SOURCE=2 -fstack-protector-all",
                      "-O1 -fsanitize=address,undefined -fdata-sections"):
            with self.subTest(flags), tempfile.TemporaryDirectory() as folder:
                path = str(Path(folder, "offender.o"))
                subprocess.run([os.environ["CC"], *flags.split(), "-fPIC", "-xc", "-c", "-", "-o",
                                path], input=OFFENDER, text=True, check=True)
                self.assertEqual(forbidden_calls(path), ["printf"])
                # Each compiler has its own way to name a function's static variable.
                names = {re.sub(r"^offend\.|\.\d+$", "", name) for name in writable_globals(path)}
                self.assertEqual(names, {"zeroed", "initialised", "per_thread", "in_function",
                                         "table_without_const"})


if __name__ == "__main__":
    unittest.main()
