"""Every command and Python example of the manual, as a reader types it: `pytest -m manual`.

Each page starts in a copy of the folder that the tutorial leaves. A command must exit with 0,
unless its comment says "exits with N".
"""

import contextlib
import json
import os
import re
import shlex
import shutil
import socket
import subprocess
import sys
from pathlib import Path

import pytest
from desktop import chromium_flags, output_of, screen, started, until
from manual_pages import PAGES, ROOT, TUTORIAL, blocks, commands, name_of, text_of

pytestmark = pytest.mark.manual

LONGEST_S = 900
SCHEDULER_PORT = "8786"
# A whole run of this side takes minutes. The tutorial makes one of a smaller side.
SHORTER = {"fepipe run side.toml ": "fepipe run side.toml --patch belt-top # exits with 3"}


def is_set_up(command):
    """These change the machine. `.ci/run` makes its own environment with them."""
    if command.startswith("python3 scripts/bootstrap.py"):
        assert command.partition("#")[0].strip() in text_of(ROOT / ".ci/run")
        return True
    return command.startswith("sudo apt-get install")


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def edit(file, diff):
    """Replace each line that the diff removes by the line that it adds."""
    text = text_of(file)
    for old, new in re.findall(r"^-(.*\n)\+(.*\n)", diff, re.MULTILINE):
        assert text.count(old) == 1, old
        text = text.replace(old, new)
    file.write_text(text, encoding="utf-8")


class Reader:
    """Follows one page in one folder. What it starts in the background ends with `stack`."""

    def __init__(self, folder, stack):
        self.folder, self.stack, self.port = folder, stack, free_port()
        self.servers = []
        path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
        self.environment = os.environ | {"PATH": path}

    def follow(self, page):
        if "dask scheduler" in text_of(page):
            homes = ROOT / "tests" / "support" / "loopback_only", ROOT
            self.environment["PYTHONPATH"] = os.pathsep.join(map(str, homes))
        for block in blocks(page):
            if block.language == "diff":
                edit(self.folder / block.file_name, block.text)
            elif block.file_name:
                (self.folder / block.file_name).write_text(block.text, encoding="utf-8")
            if block.language == "python":
                (self.folder / "example.py").write_text(block.text, encoding="utf-8")
                self.type("python example.py")
            for command in commands(block):
                if not is_set_up(command):
                    self.type(command.replace(SCHEDULER_PORT, str(self.port)))

    def type(self, command):
        for typed, shorter in SHORTER.items():
            command = command.replace(typed, shorter)
        print("$", command, flush=True)
        words = shlex.split(command, comments=True)
        if words[0] == "chromium":
            command += " " + shlex.join(chromium_flags(self.folder / "profile"))
        if words[-1] == "&":
            self.servers.append(self.start(command.removesuffix("&")))
            return
        if words[:2] == ["fepipe", "view"] and not {"--screenshot", "--html"} & set(words):
            status = self.open_and_close_window(command)
        else:
            status = self.wait(self.start(command))
        stated = re.search(r"#.*exits with (\d)", command)
        assert status == (int(stated[1]) if stated else 0), command
        # `ccx` and `chromium` exit with 0 whatever happens.
        if words[0] == "ccx":
            last_increment = text_of(self.folder / f"{words[1]}.sta").splitlines()[-1]
            assert float(last_increment.split()[4]) == 1
        for name in re.findall(
            r"(?:--out |--screenshot |--html |--print-to-pdf=|> )(\S+)", command
        ):
            assert (self.folder / name).stat().st_size, name

    def start(self, command):
        options = {"cwd": self.folder, "env": self.environment, "stdin": subprocess.DEVNULL}
        return self.stack.enter_context(started("sh", "-c", command, **options))

    def wait(self, process):
        def has_ended():
            assert all(server.poll() is None for server in self.servers), "a server has stopped"
            return process.poll() is not None

        until(has_ended, LONGEST_S)
        return process.returncode

    def open_and_close_window(self, command):
        if self.environment.get("DISPLAY") == os.environ.get("DISPLAY"):
            self.environment["DISPLAY"] = self.stack.enter_context(screen())
        viewer = self.start(command)

        def is_open():
            # A search also fails if a window goes while it looks, so it is repeated.
            search = "xdotool", "search", "--name", "^fepipe:"
            return not subprocess.run(search, env=self.environment, capture_output=True).returncode

        def closes():
            output_of("xdotool", "mousemove", "640", "400", "key", "q", env=self.environment)
            return viewer.poll() is not None

        until(is_open)
        until(closes)
        return viewer.returncode


def follow(page, folder):
    with contextlib.ExitStack() as stack:
        Reader(folder, stack).follow(page)


@pytest.fixture(scope="module")
def after_tutorial(tmp_path_factory):
    folder = tmp_path_factory.mktemp("tutorial")
    for name in ("cases", "scripts"):
        shutil.copytree(ROOT / name, folder / name)
    follow(TUTORIAL, folder)
    return folder


def test_the_tutorial_ends_in_a_report(after_tutorial):
    for name in ("report.html", "method.html"):
        assert "Hold 3, port side" in text_of(after_tutorial / "hold-results" / name)


def test_the_worked_example_has_the_numbers_of_the_tutorials_run(after_tutorial):
    result = json.loads(text_of(after_tutorial / "hold-results" / "result.json"))
    weakest = min(result["patches"], key=lambda patch: patch["allowable_mpa"])
    page = text_of(TUTORIAL.with_name("worked-example.md"))
    stated = [float(number) for number in re.findall(r"\*\*([\d.]+) (?:MPa|%)\*\*", page)]
    keys = "required_mpa", "capacity_mpa", "capacity_error_mpa", "allowable_mpa"
    margins = result["governing_margin_percent"], result["margin_percent"]
    assert stated == pytest.approx([*map(weakest.get, keys), *margins], rel=0.02, abs=0.02)


def has_examples(page):
    return page != TUTORIAL and any(block.language in {"sh", "python"} for block in blocks(page))


@pytest.mark.parametrize("page", list(filter(has_examples, PAGES)), ids=name_of)
def test_the_page_works_as_typed(page, after_tutorial, tmp_path):
    follow(page, shutil.copytree(after_tutorial, tmp_path / "reader"))
