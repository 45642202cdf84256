"""Holds the tutorials and the troubleshooting page to the product."""

import re
import runpy
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[3]
RUNNER = runpy.run_path(str(ROOT / "docs/run_tutorials.py"))


@pytest.mark.parametrize("page", RUNNER["PAGES"], ids=lambda page: page.stem)
def test_a_page_shows_what_its_commands_give(page):
    assert "```text" in page.read_text("utf-8")
    figures = RUNNER["follow"](page)
    assert [path for path in figures if not path.is_file()] == []


def test_output_that_a_page_shows_out_of_order_or_wrongly_is_caught(tmp_path):
    page = tmp_path / "page.md"
    commands = "```yaml\n# Save as a\nx: 1\n```\n```yaml\n# Add to a\ny: 2\n```\n```sh\ncat a\n```\n"
    page.write_text(commands + "```text\nx:   1\n...\ny: 2\n```\n")
    assert RUNNER["follow"](page) == {}
    for shown in ("y: 2\nx: 1", "x: 10", ""):
        page.write_text(f"{commands}```text\n{shown}\n```\n")
        with pytest.raises(RUNNER["PageError"]):
            RUNNER["follow"](page)


def test_each_message_in_troubleshooting_is_in_the_source():
    patterns = ("epiloop", "*/src/main/**/*.java", "core/*/src/main/**/*.java", "clients/python/src/**/*.py")
    source = "".join(file.read_text("utf-8") for pattern in patterns for file in ROOT.glob(pattern))
    joined_strings = re.sub(r'"\s*\+\s*"', "", source)
    page = (ROOT / "docs/troubleshooting.md").read_text("utf-8")
    messages = re.findall(r"^\| `([^`]+)` \|", page, re.MULTILINE)
    assert len(messages) > 30
    assert [part for message in messages for part in message.split("…") if part not in joined_strings] == []
