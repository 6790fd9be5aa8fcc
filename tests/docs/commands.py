"""Runs the commands that the manual shows: `commands.py [PAGE...]`. plan.toml has the rules."""
import contextlib
import os
import signal
import subprocess
import sys
import tempfile
import tomllib
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from pages import ROOT, Page, page_names, read_page
from shown import Command, commands_of, output_matches

TIMEOUT_SECONDS = 300
Plan = dict[str, Any]


class Failure(Exception):
    pass


class Shell:
    """Runs commands in a scratch folder. `cd` and `export` last from one to the next."""

    def __init__(self, scratch: Path, page: Page):
        for folder in ("bin", "blocks", "home", "work/build"):
            (scratch / folder).mkdir(parents=True)
        (scratch / "bin/crtmcu").symlink_to(ROOT / "build/crtmcu")
        (scratch / "work/build/crtmcu").symlink_to(ROOT / "build/crtmcu")
        (scratch / "state").touch()
        counts: Counter[str] = Counter()
        for block in page.blocks:
            counts[block.language] += 1
            path = scratch / "blocks" / f"{block.language}-{counts[block.language]}"
            path.write_text("".join(text + "\n" for _, text in block.lines), encoding="utf-8")
        self.scratch = scratch
        self.environment = {
            "PATH": f"{scratch}/bin:{os.environ['PATH']}", "HOME": f"{scratch}/home",
            "LC_ALL": "C.UTF-8", "ROOT": str(ROOT), "BLOCKS": f"{scratch}/blocks",
            "STATE": f"{scratch}/state",
        }

    def run(self, text: str, status: int = 0, typed: str = "") -> str:
        keep = """trap '{ export -p; printf "cd %q\\n" "$PWD"; } >"$STATE"' EXIT"""
        script = f'. "$STATE"\n{keep}\n{text}'
        log = self.scratch / "output"
        with log.open("wb") as out:
            process = subprocess.Popen(
                ["bash", "-e", "-o", "pipefail", "-c", script], cwd=self.scratch / "work",
                env=self.environment, stdin=subprocess.PIPE, stdout=out, stderr=out,
                start_new_session=True)
        try:
            process.communicate(typed.encode(), TIMEOUT_SECONDS)
        except subprocess.TimeoutExpired:
            raise Failure(f"{text}\nstill runs after {TIMEOUT_SECONDS} s") from None
        finally:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
            process.wait()
        output = log.read_text(encoding="utf-8", errors="replace")
        if process.returncode != status:
            raise Failure(f"{text}\nexits with {process.returncode}, not {status}:\n{output}")
        return output


def check_command(shell: Shell, command: Command, rule: Plan) -> str:
    if "skip" in rule:
        return "skipped"
    if "before" in rule:
        shell.run(rule["before"])
    output = shell.run(rule.get("instead", command.text), rule.get("status", 0), command.typed)
    if command.output is not None and not output_matches(command.output, output):
        raise Failure(f"{command.text}\ndoes not print what the page shows, but:\n{output}")
    return "run in another form" if "instead" in rule else "run"


def faults_of_rules(rules: dict[str, Plan], commands: list[Command]) -> list[str]:
    faults = []
    for text, rule in rules.items():
        if all(command.text != text for command in commands):
            faults.append(f"the page does not show `{text}`")
        if rule.keys() - {"before", "instead", "why", "skip", "status"}:
            faults.append(f"`{text}` has an unknown key")
        if not rule.get("skip", True) or ("instead" in rule and not rule.get("why")):
            faults.append(f"`{text}` needs a reason")
    return faults


def check_page(name: str, page: Page, plan: Plan) -> Counter[str]:
    commands = commands_of(page)
    rules = {text: rule for text, rule in plan.items() if text != "prepare"}
    results: Counter[str] = Counter()

    def fail(place: str, message: object) -> None:
        print(f"{place}: {message}", flush=True)
        results["failed"] += 1

    for fault in faults_of_rules(rules, commands):
        fail(f"tests/docs/plan.toml: {name}", fault)
    with tempfile.TemporaryDirectory(prefix="crtmcu-docs-") as scratch:
        shell = Shell(Path(scratch), page)
        try:
            shell.run(plan.get("prepare", ""))
        except Failure as failure:
            fail(f"tests/docs/plan.toml: {name}", failure)
            return results
        for command in commands:
            try:
                results[check_command(shell, command, rules.get(command.text, {}))] += 1
            except Failure as failure:
                fail(f"{name}:{command.line}", failure)
    return results


def main(names: list[str]) -> int:
    plans = tomllib.loads((ROOT / "tests/docs/plan.toml").read_text(encoding="utf-8"))
    names = names or list(dict.fromkeys(page_names() + list(plans)))
    for name in names:
        if not (ROOT / name).is_file():
            print(f"There is no page {name}")
            return 2
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        pages = [pool.submit(check_page, name, read_page(ROOT / name), plans.get(name, {}))
                 for name in names]
    results: Counter[str] = sum((page.result() for page in pages), Counter())
    print("docs: commands:", ", ".join(f"{count} {what}" for what, count in results.most_common()))
    if results["failed"]:
        print("Mend the page, or prepare or list its command in tests/docs/plan.toml.")
    return 1 if results["failed"] or not results else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
