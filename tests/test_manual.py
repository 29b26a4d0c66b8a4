"""The manual's links lead somewhere, its commands parse, and its tutorial works."""

import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from fepipe.cli.arguments import parser

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def text_of(page):
    return page.read_text(encoding="utf-8")


def blocks(page, language=r"\w*"):
    return re.findall(rf"^```{language}\n(.*?)^```$", text_of(page), re.DOTALL | re.MULTILINE)


def commands(page):
    """Those in code blocks that are meant to be typed as they stand."""
    lines = (line for block in blocks(page) for line in block.splitlines())
    typed = (line for line in lines if line.startswith("fepipe ") and "[" not in line)
    return [shlex.split(line, comments=True)[1:] for line in typed]


def anchors(page):
    headings = re.findall(r"^#+ (.*)$", text_of(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_and_commands(page):
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text_of(page)):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), f"{path}#{anchor}"
    for words in commands(page):
        parser().parse_args(words)
        assert all((ROOT / word).exists() for word in words if word.startswith("cases/"))


def test_the_tutorial_ends_in_a_pass_and_a_report(tmp_path):
    page = ROOT / "docs" / "tutorial.md"
    (tmp_path / "hold.toml").write_text(blocks(page, "toml")[0], encoding="utf-8")
    for words in commands(page):
        command = [sys.executable, "-m", "fepipe", *words]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, check=False)
        assert done.returncode == 0, (words, done.stdout, done.stderr)
    for name in ("model.png", "result.png", "hold-results/report.html", "hold-results/method.html"):
        assert (tmp_path / name).stat().st_size > 1000
