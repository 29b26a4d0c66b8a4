"""The manual's pages, and the code blocks on them."""

import re
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).parents[2]
TUTORIAL = ROOT / "docs" / "guide" / "tutorial.md"
PAGES = [ROOT / "README.md", ROOT / "CHANGELOG.md", *sorted((ROOT / "docs").rglob("*.md"))]


class Block(NamedTuple):
    language: str
    file_name: str  # from `title="..."` after the language: the reader is told to save or edit it
    text: str


def name_of(page):
    return page.relative_to(ROOT).as_posix()


def text_of(page):
    return page.read_text(encoding="utf-8")


def blocks(page):
    pattern = r'^```(\w*)(?: title="(.*?)")?\n(.*?)^```$'
    return [Block(*found) for found in re.findall(pattern, text_of(page), re.DOTALL | re.MULTILINE)]


def commands(block):
    return block.text.replace("\\\n", "").splitlines() if block.language == "sh" else []
