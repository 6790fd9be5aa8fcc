"""Finds the commands that a page shows, and compares the output that it shows."""
import re
from collections.abc import Iterator
from dataclasses import dataclass

from pages import Block, Page

SHELLS = ("sh", "bash", "shell")
PROMPT = "(crtmcu) "
OURS = r"(?:(?:build[\w-]*/)?crtmcu|make) "


@dataclass
class Command:
    line: int
    text: str
    output: list[str] | None = None
    typed: str = ""


def joined_lines(block: Block) -> Iterator[tuple[int, str]]:
    lines = iter(block.lines)
    for number, text in lines:
        while text.endswith(" \\"):
            text = text[:-1] + next(lines, (0, ""))[1].lstrip()
        yield number, text


def commands_of_block(block: Block) -> list[Command]:
    """A block with no language counts too if it begins like a command."""
    lines = list(joined_lines(block))
    first = lines[0][1] if lines and not block.language else ""
    if block.language in SHELLS or re.match(OURS, first):
        return [Command(number, re.sub(r" {2,}# .*", "", text))
                for number, text in lines if text.strip() and not text.startswith("#")]
    found: list[Command] = []
    if block.language == "console" or first.startswith("$ "):
        output: list[str] = []
        for number, text in lines:
            if text.startswith("$ "):
                output = []
                found.append(Command(number, text[2:], output))
            elif text.startswith(PROMPT) and found:
                found[-1].typed += text.removeprefix(PROMPT) + "\n"
            else:
                output.append(text)
    return found


def commands_of(page: Page) -> list[Command]:
    found = [command for block in page.blocks for command in commands_of_block(block)]
    for number, line in page.prose:
        for cell in re.findall(rf"(?<=\| )`({OURS}[^`]*)`(?= \|)", line):
            found.append(Command(number, cell.replace("\\|", "|")))
    return sorted(found, key=lambda command: command.line)


def output_matches(shown: list[str], actual: str) -> bool:
    """`...` stands for any lines if it is alone, and else for any part of its line."""
    pattern = ""
    for line in "\n".join(shown).rstrip().splitlines():
        if line.strip() == "...":
            pattern += r"(?:.*\n)*?"
        else:
            pattern += ".*".join(map(re.escape, line.rstrip().split("..."))) + r"\n"
    text = "".join(line.rstrip() + "\n" for line in actual.rstrip().splitlines())
    return re.fullmatch(pattern, text) is not None
