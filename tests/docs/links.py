"""Checks that each relative link in the manual leads to a file, and to any heading it names."""
import re
import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import unquote

from pages import ROOT, page_names, read_page


def anchors(path: Path) -> Iterator[str]:
    """As GitHub makes them."""
    seen: Counter[str] = Counter()
    for _, line in read_page(path).prose:
        if heading := re.fullmatch(r"#+ +(.*)", line):
            name = re.sub(r"[^\w\- ]", "", heading[1].lower()).replace(" ", "-")
            yield f"{name}-{seen[name]}" if seen[name] else name
            seen[name] += 1


def links(path: Path) -> Iterator[tuple[int, str]]:
    for number, line in read_page(path).prose:
        line = re.sub(r"`[^`]*`", "", line)
        for found in re.finditer(r'(?:\]\(|^\[[^]]+\]: +|\b(?:src|href)=")([^\s)"]+)', line):
            if not re.match(r"[a-z]+:", found[1]):
                yield number, found[1]


def fault_of(page: Path, link: str) -> str | None:
    name, _, anchor = unquote(link).partition("#")
    target = page.parent / name if name else page
    if not target.exists():
        return "there is no such file"
    if anchor and target.suffix == ".md" and anchor not in anchors(target):
        return "there is no such heading"
    return None


def main() -> int:
    count = broken = 0
    for name in page_names():
        for number, link in links(ROOT / name):
            count += 1
            if fault := fault_of(ROOT / name, link):
                broken += 1
                print(f"{name}:{number}: {link}: {fault}")
    print(f"docs: {count} links, {broken} broken")
    return 1 if broken or not count else 0


if __name__ == "__main__":
    sys.exit(main())
