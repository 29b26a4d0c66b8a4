"""The manual's links, examples of input, and commands in running text."""

import json
import re
import runpy
import shlex
import tomllib

import jsonschema
import pytest
from manual_pages import PAGES, ROOT, TUTORIAL, blocks, commands, name_of, text_of

from fepipe.cli.arguments import parser
from fepipe.system_libraries import LIBRARIES

each_page = pytest.mark.parametrize("page", PAGES, ids=name_of)


def anchors(page):
    headings = re.findall(r"^#+ (.*)$", text_of(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


def merged(case, addition):
    both = {key for key in addition if isinstance(case.get(key), dict)}
    return case | addition | {key: merged(case[key], addition[key]) for key in both}


@each_page
def test_links_and_named_files_exist(page):
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text_of(page)):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), f"{path}#{anchor}"
    for path in re.findall(r"\b(?:cases|fepipe|scripts|tests)/[\w/-]+\.\w+", text_of(page)):
        assert (ROOT / path).exists(), path


def test_the_readme_leads_to_every_page():
    readme, *others = PAGES
    assert [name for name in map(name_of, others) if f"({name}" not in text_of(readme)] == []


def test_every_page_lies_in_one_of_the_four_parts():
    parts = {ROOT / "docs" / name for name in ("guide", "reference", "theory", "contributing")}
    assert {page.parent for page in PAGES[2:]} == parts


@each_page
def test_every_block_says_its_language_so_that_no_command_goes_unrun(page):
    assert 2 * len(blocks(page)) == text_of(page).count("```")
    for block in blocks(page):
        assert block.language in {"sh", "python", "toml", "csv", "diff", "text"}, block.text
        assert block.language == "sh" or not re.search(r"^(\$ )?fepipe ", block.text, re.MULTILINE)


def test_toml_examples_hold_known_keys_and_values():
    side, model = (
        json.loads(text_of(ROOT / f"schemas/{k}.schema.json")) for k in ("side", "model")
    )
    meshed = tomllib.loads(text_of(ROOT / "cases" / "bilge.toml"))
    case = tomllib.loads(blocks(TUTORIAL)[0].text)
    for block in (block for page in PAGES for block in blocks(page) if block.language == "toml"):
        addition = tomllib.loads(block.text)
        whole, schema = (meshed, model) if "model" in addition else (case, side)
        jsonschema.validate(merged(whole, addition), schema)


@each_page
def test_options_in_running_text_exist(page, capsys):
    for command, rest in re.findall(r"`fepipe ([a-z]+)\b([^`]*)`", text_of(page)):
        with pytest.raises(SystemExit, match="0"):
            parser().parse_args([command, "--help"])
        known = re.findall(r"--[a-z-]+", capsys.readouterr().out)
        assert set(re.findall(r"--[a-z-]+", rest)) <= set(known), command + rest


@pytest.mark.parametrize("script", sorted(ROOT.glob("scripts/*.py")), ids=lambda path: path.name)
def test_the_studies_too_long_to_run_still_load(script, monkeypatch):
    monkeypatch.syspath_prepend(script.parent)
    assert runpy.run_path(str(script))["__doc__"]


def test_the_system_libraries_are_those_that_the_set_up_installs():
    page = ROOT / "docs" / "guide" / "install.md"
    (command,) = (line for block in blocks(page) for line in commands(block))
    assert shlex.split(command) == ["sudo", "apt-get", "install", *(x.debian for x in LIBRARIES)]
