"""The commands as a user types them, with a stand-in for the solver."""

import dataclasses
import io
import os
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import meshio
import pytest
import stand_in
from stand_in import write_case

import fepipe
from fepipe.case import TEMPLATES, read_case
from fepipe.cli import main, progress

SMALL = {"length": 3.2, "height": 2.0, "belt": [0.4, 1.6], "web_frames": [1.6], "stringers": ()}


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch, executor):
    monkeypatch.chdir(tmp_path)


def python(*arguments, **variables):
    home = str(Path(fepipe.__file__).parents[1])
    environment = os.environ | {"PYTHONPATH": home} | variables
    return subprocess.run([sys.executable, *arguments], capture_output=True, env=environment)


def test_help_loads_no_heavy_library():
    done = python("-X", "importtime", "-m", "fepipe", "--help")
    assert done.returncode == 0 and b"mesh" in done.stdout
    loaded = {line.split("|")[-1].strip() for line in done.stderr.decode().splitlines()}
    assert "argparse" in loaded
    assert not loaded & {"numpy", "pydantic", "numba", "gmsh", "matplotlib", "rich"}


def test_the_public_api():
    commands = [
        "check",
        "compare",
        "deck_supports",
        "export",
        "ice_passport",
        "init",
        "mesh",
        "report",
        "run",
        "shaft_power",
        "size",
        "sweep",
        "verify_solver",
        "view",
    ]
    assert sorted(fepipe.__all__) == ["InputError", *commands]
    assert all(callable(getattr(fepipe, name)) for name in fepipe.__all__)


@pytest.mark.parametrize("template", [[], *([name] for name in TEMPLATES)])
def test_init_writes_a_valid_case(template):
    assert main(["init", *template]) == 0
    assert read_case("case.toml").format == 1


def test_init_never_overwrites(capsys):
    Path("mine.toml").write_text("mine")
    assert main(["init", "--out", "mine.toml"]) == 2
    assert "already exists" in capsys.readouterr().err
    assert Path("mine.toml").read_text() == "mine"


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ([], "COMMAND"),
        (["init", "nonsense"], "transverse"),
        (["init", "--out", "no/such/folder.toml"], "cannot be written"),
        (["run", "absent.toml"], "absent.toml"),
        (["run", "side.toml", "--jobs", "0"], "--jobs"),
        (["run", "side.toml", "--lang", "xx"], "--lang"),
        (["run", "side.toml", "--patch", "nope"], "belt-bottom"),
    ],
)
def test_bad_input_exits_2_and_writes_nothing(words, message, capsys, tmp_path):
    case = write_case(".")
    assert main(words) == 2
    assert message in capsys.readouterr().err
    assert [path.name for path in tmp_path.iterdir()] == [case.name]


def test_a_patch_name_cannot_lead_out_of_the_folder(capsys):
    assert main(["run", str(write_case(".", own=["../outside"]))]) == 2
    assert "../outside" in capsys.readouterr().err


def test_a_pass_exits_0_and_shows_what_qualifies_it(capsys):
    write_case(".", name="[bold]=1+1[/red]", own=["marginal"], stringers=(), frame="FB 320x24")
    assert main(["run", "side.toml", "--jobs", "1", "--no-report", "--details"]) == 0
    out, err = capsys.readouterr()
    for text in ("[bold]=1+1[/red]", "pass, MARGINAL", "no brackets", "1.2.4", "not applicable"):
        assert text in out
    assert out.splitlines()[-1].startswith("Verdict: PASS")
    assert "MPa, 5.00 mm" in err and "\x1b" not in out + err
    assert Path("side-results/result.json").exists()


def test_a_pass_fits_a_screen_and_gives_each_warning_once(executor, capsys, monkeypatch):
    def solve(job, progress):
        result, fields = stand_in.solve(job, progress)
        return replace(result, warnings=("Mind the gap.",)), fields

    executor.solve = solve
    monkeypatch.setattr("fepipe.cli.console._WIDTH_OF_A_FILE", 80)
    assert main(["run", str(write_case(".", own=["a", "b", "c"]))]) == 0
    out, err = capsys.readouterr()
    assert sum(1 + (len(line.rstrip()) - 1) // 80 or 1 for line in out.splitlines()) <= 24
    assert "Every position: Mind the gap." in out
    assert out.count("Mind the gap") == err.count("Mind the gap") == 1


def test_a_failing_position_says_what_its_mode_calls_for(executor, capsys):
    def solve(job, progress):
        result, fields = stand_in.solve(job, progress)
        return replace(result, governing_mode="tripping"), fields

    executor.solve = solve
    assert main(["run", str(write_case(".", own=["weak"])), "--patch", "weak"]) == 1
    out = capsys.readouterr().out
    assert "a wider flange, or tripping brackets" in out and "`fepipe size`" in out


@pytest.mark.parametrize(("name", "status"), [("weak", 1), ("strong", 3), ("raises", 3)])
def test_exit_status_with_one_patch(name, status, capsys):
    write_case(".", own=[name])
    assert main(["run", "side.toml", "--patch", name]) == status
    out, err = capsys.readouterr()
    assert "DEVIATIONS" in out and "Traceback" not in out + err


def test_an_internal_error_exits_3_with_its_traceback_in_the_log_only(executor, capsys):
    executor.run = lambda *_: 1 / 0
    assert main(["run", str(write_case("."))]) == 3
    err = capsys.readouterr().err
    (log,) = Path("side-results").glob("failed-*.log")
    assert "internal error" in err and log.name in err and "Traceback" not in err
    assert "Traceback" in log.read_text("utf-8")


def test_an_internal_error_outside_a_run_is_logged_too(monkeypatch, capsys, tmp_path):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    monkeypatch.setattr("fepipe.case.template", lambda: 1 / 0)
    assert main(["init"]) == 3
    (log,) = tmp_path.glob("fepipe-*.log")
    assert log.name in capsys.readouterr().err and "Traceback" in log.read_text("utf-8")


def test_a_console_that_is_not_utf_8():
    done = python("-m", "fepipe", "init", "--out", "борт.toml", PYTHONIOENCODING="ascii")
    assert done.returncode == 0 and Path("борт.toml").exists()


def test_a_run_needs_no_console(monkeypatch):
    monkeypatch.setattr(sys, "stdout", None)
    monkeypatch.setattr(sys, "stderr", None)
    assert main(["run", str(write_case(".", own=["weak"])), "--patch", "weak"]) == 1
    sys.stdout.close()
    sys.stderr.close()


def test_a_name_outside_the_systems_encoding_is_refused_before_solving():
    write_case(".", own=["Люк"])
    c_locale = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    if python("-c", "import os; os.fsencode('\\u041b')", **c_locale).returncode == 0:
        pytest.skip("this system's file names are always Unicode")
    done = python("-m", "fepipe", "run", "side.toml", **c_locale)
    assert done.returncode == 2 and b"PYTHONUTF8=1" in done.stderr


def test_a_terminal_gets_the_live_display(monkeypatch):
    from fepipe.workers.events import Event

    terminal = io.StringIO()
    terminal.isatty = lambda: True
    monkeypatch.setattr(sys, "stderr", terminal)
    monkeypatch.setenv("TERM", "xterm")
    with progress.display() as listener:
        listener(Event("queued", patch="b"))
        listener(Event("step", patch="a", pressure_mpa=1.25, deflection_mm=7.5))
    for text in ("waiting", "1.250 MPa", "7.50 mm", "\x1b["):
        assert text in terminal.getvalue()


def test_mesh_prints_each_position_and_writes_it(capsys):
    write_case(".", **SMALL)
    assert main(["mesh", "side.toml", "--out", "meshes"]) == 0
    out = capsys.readouterr().out
    for name in ("belt-top", "belt-bottom", "web-frame-midspan"):
        elements = sum(len(block) for block in meshio.read(f"meshes/{name}.vtu").cells)
        (line,) = (line for line in out.splitlines() if line.startswith(name))
        assert f" {elements} elements" in line


def test_mesh_exits_3_on_a_miss(monkeypatch, capsys):
    from fepipe.assess import meshes

    summary = meshes._summary

    def with_a_miss(patch, model):
        sound = summary(patch, model)
        return dataclasses.replace(sound, audit=(dataclasses.replace(sound.audit[0], ok=False),))

    monkeypatch.setattr(meshes, "_summary", with_a_miss)
    assert main(["mesh", str(write_case(".", **SMALL)), "--patch", "belt-top"]) == 3
    assert "NOT MET" in capsys.readouterr().out


def test_mesh_does_not_replace_a_runs_results(capsys):
    write_case(".", **SMALL)
    main(["run", "side.toml", "--patch", "belt-top"])
    assert main(["mesh", "side.toml", "--out", "side-results"]) == 2
    assert "holds a run's results" in capsys.readouterr().err
