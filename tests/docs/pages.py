"""The manual's pages, split into code blocks and prose."""
import re
from dataclasses import dataclass, field
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


@dataclass
class Block:
    language: str
    lines: list[tuple[int, str]] = field(default_factory=list)


@dataclass
class Page:
    blocks: list[Block]
    prose: list[tuple[int, str]]


def page_names() -> list[str]:
    return ["README.md"] + sorted(f"docs/{path.name}" for path in ROOT.glob("docs/*.md"))


def parse_page(text: str) -> Page:
    page = Page([], [])
    block, indent = None, ""
    for number, line in enumerate(text.splitlines(), 1):
        fence = re.fullmatch(r"( *)```(\S*) *", line)
        if fence and block:
            block = None
        elif fence:
            block, indent = Block(fence[2]), fence[1]
            page.blocks.append(block)
        elif block:
            block.lines.append((number, line.removeprefix(indent)))
        else:
            page.prose.append((number, line))
    return page


def read_page(path: Path) -> Page:
    return parse_page(path.read_text(encoding="utf-8"))
