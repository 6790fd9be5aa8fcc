"""The checks of the manual fail when a page is wrong."""
import contextlib
import io
import tempfile
import unittest
from pathlib import Path

from commands import check_page
from links import fault_of, links
from pages import parse_page


def check(text, plan=None):
    with contextlib.redirect_stdout(io.StringIO()):
        return dict(check_page("page.md", parse_page(text), plan or {}))


class Commands(unittest.TestCase):
    def test_a_failing_command_is_found_wherever_it_is_shown(self):
        for text in ("```sh\nfalse | cat\n```", "- Item\n  ```sh\n  false\n  ```",
                     "```\n$ false\n```", "```\ncrtmcu nonsense\n```",
                     "| To | `build/crtmcu nonsense` |"):
            self.assertEqual(check(text), {"failed": 1}, text)

    def test_commands_share_their_folder_and_variables(self):
        text = "```sh\nmkdir a && cd a\nexport B=c\ntest $B/${PWD##*/} \\\n  = c/a\n```"
        self.assertEqual(check(text), {"run": 3})

    def test_output_must_match_but_for_an_ellipsis(self):
        for shown, result in (("9\n10\n11", "run"), ("9\n...", "run"), ("9\n1...\n11", "run"),
                              ("9\n10", "failed"), ("...\n10", "failed"), ("9...", "failed"),
                              ("", "failed")):
            self.assertEqual(check(f"```console\n$ seq 9 11\n{shown}\n```"), {result: 1}, shown)

    def test_a_line_after_the_prompt_is_typed_in(self):
        self.assertEqual(check("```console\n$ tr a b\n(crtmcu) a\nb\n```"), {"run": 1})

    def test_a_rule_needs_its_command_and_a_reason(self):
        text = "```sh\nfalse\n```"
        self.assertEqual(check(text, {"false": {"skip": "It fails."}}), {"skipped": 1})
        self.assertEqual(check(text, {"false": {"status": 1}}), {"run": 1})
        self.assertIn("failed", check(text, {"false": {"instead": "true"}}))
        self.assertIn("failed", check("", {"false": {"skip": "It fails."}}))


class Links(unittest.TestCase):
    def test_a_missing_file_or_heading_is_found(self):
        with tempfile.TemporaryDirectory() as folder:
            page = Path(folder, "a.md")
            page.write_text("## `Run` it...\n[a](a.md#run-it) [b](b.md) [c](#walk) `[d](d)`\n")
            broken = [link for _, link in links(page) if fault_of(page, link)]
        self.assertEqual(broken, ["b.md", "#walk"])


if __name__ == "__main__":
    unittest.main()
