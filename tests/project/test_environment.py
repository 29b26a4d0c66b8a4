"""What an engineer's computer has set or done to the program's files."""

import os
import pickle
import subprocess
import sys
from pathlib import Path

import pytest
import stand_in
from report_folders import write_folder

import fepipe
from fepipe.cli import main
from fepipe.fem import compiled
from fepipe.results.store import moving


def python(*words, **variables):
    return subprocess.run([sys.executable, *words], env=os.environ | variables, check=False)


def test_jupyters_backend_does_not_cost_the_report(tmp_path):
    write_folder(tmp_path, [stand_in.patch_result(elements=0)])
    backend = "module://matplotlib_inline.backend_inline"
    assert python("-m", "fepipe", "report", tmp_path, MPLBACKEND=backend).returncode == 0


@pytest.mark.parametrize(("kept", "stays"), [(None, True), (7, False), (0, False)])
def test_a_kernel_cache_with_a_short_file_is_emptied(tmp_path, monkeypatch, kept, stays):
    monkeypatch.setattr(compiled, "_cache_roots", lambda: [tmp_path])
    folder = compiled.cache_folder.__wrapped__()
    (folder / "fem").mkdir()
    (folder / "complete").touch()
    (file := folder / "fem" / "shell.1.nbc").write_bytes(pickle.dumps("machine code")[:kept])
    assert compiled.cache_folder.__wrapped__() == folder
    assert file.exists() == (folder / "complete").exists() == stays


def test_a_rename_waits_for_a_scanner_to_let_go(tmp_path, monkeypatch):
    refusals, replace = [PermissionError()] * 2, Path.replace

    def held(source, target):
        if refusals:
            raise refusals.pop()
        return replace(source, target)

    monkeypatch.setattr(moving, "_WAITS_S", (0, 0))
    monkeypatch.setattr(Path, "replace", held)
    (tmp_path / "a").touch()
    assert moving.move(tmp_path / "a", tmp_path / "b").exists()


def test_a_pattern_that_the_shell_has_left_is_expanded(tmp_path, executor):
    for name in "ab":
        stand_in.write_case(tmp_path).rename(tmp_path / f"{name}.toml")
    main(["run", str(tmp_path / "*.toml"), "--patch", "belt-top", "--out", str(tmp_path)])
    assert sorted(each.name for each in tmp_path.glob("*-results")) == ["a-results", "b-results"]


@pytest.mark.skipif(sys.platform == "win32", reason="its C library cannot do this")
def test_a_library_that_ends_the_process_with_status_1_does_not_say_fail():
    script = (
        "import ctypes; from fepipe.cli import program; "
        "program.main = lambda: ctypes.CDLL(None).exit(1); program.as_process()"
    )
    assert python("-c", script).returncode == 3


@pytest.mark.skipif(sys.platform != "linux", reason="uses Linux's limit on address space")
def test_too_little_address_space_is_named_before_openblas_can_hang_on_it(tmp_path):
    run = [sys.executable, "-m", "fepipe", "run", stand_in.write_case(tmp_path), "--out", tmp_path]
    limited = ["sh", "-c", 'ulimit -v 450000 && exec "$@"', "sh", *run]
    ended = subprocess.run(limited, capture_output=True, text=True, check=False)
    assert ended.returncode == 3 and "limited to 461 MB" in ended.stderr


@pytest.mark.skipif(sys.platform != "linux", reason="uses Linux's limit on a path")
def test_a_folder_too_deep_for_a_jobs_files_is_refused_before_any_is_solved(tmp_path, executor):
    out = tmp_path.joinpath(*["d" * 100] * 39)
    out /= "d" * (4096 - 70 - len(str(out)))
    with pytest.raises(fepipe.InputError, match="a shorter --out"):
        fepipe.run(stand_in.write_case(tmp_path), out=out)
