"""The results folder loses nothing, and never mixes two runs."""

import errno
import hashlib
import json
import shutil
from pathlib import Path

import pytest
from stand_in import write_case

import fepipe
from fepipe import InputError
from fepipe.results.record import read_result
from fepipe.results.store.files import is_among
from fepipe.results.store.folder import add_report, open_folder


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out"


@pytest.fixture
def run(tmp_path, out, monkeypatch, executor):

    def run_one(name, **options):
        case = write_case(tmp_path, own=[name])
        return fepipe.run(case, **{"out": out, "patches": [name]} | options)

    return run_one


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file() and ".fepipe" not in path.parts)
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def test_a_run_writes_every_file_and_key(run, out, tmp_path):
    result = run("Борт 1.5")
    files = contents(out)
    endings = ("csv", "png", "pvd", "vtu", "parts.txt", "parts.json")
    expected = {"result.json", "case.toml", "run.log", *(f"Борт 1.5.{end}" for end in endings)}
    assert {name for name in files if not name.startswith("steps/")} == expected
    assert files["case.toml"] == (tmp_path / "side.toml").read_bytes()
    assert read_result(out) == result
    stored = json.loads(files["result.json"])
    assert stored["case_sha256"] == hashlib.sha256(files["case.toml"]).hexdigest()
    assert stored["format"] == 1 and stored["not_checked"]
    assert "plating.net_thickness" in {check["id"] for check in stored["checks"]}
    header, *rows = files["Борт 1.5.csv"].decode().splitlines()
    assert header == "pressure_mpa,deflection_mm"
    pressures = [float(row.split(",")[0]) for row in rows]
    assert pressures == stored["patches"][0]["curve"]["pressure_mpa"]


def test_a_rerun_drops_stale_files_and_keeps_the_users(run, out):
    run("first")
    (out / "steps" / "notes.txt").write_text("mine")
    (out / "first.csv").write_text("edited")
    run("second")
    kept = {name: data for name, data in contents(out).items() if "first" in name or "note" in name}
    assert kept == {"steps/notes.txt": b"mine", "first.csv": b"edited"}


@pytest.mark.parametrize("name", ["result.json", "case.toml", "a.png", "steps/a.002.vtu"])
def test_a_users_file_in_the_way_is_refused_before_solving(run, out, name):
    (out / "steps").mkdir(parents=True)
    (out / name).write_text("mine")
    with pytest.raises(InputError, match=f"would overwrite {name}"):
        run("a", progress=pytest.fail)
    assert contents(out) == {name: b"mine"}


def test_the_case_itself_may_stand_in_the_folder_and_stays_the_users(run, out):
    out.mkdir()
    case = write_case(out).rename(out / "case.toml")
    before = case.read_bytes()
    fepipe.run(case, out=out, patches=["belt-top"])
    with pytest.raises(InputError, match=r"case\.toml"):
        run("other")
    assert case.read_bytes() == before


def test_a_file_that_appears_during_the_run_costs_neither_it_nor_the_results(run, out):
    with pytest.raises(InputError, match="This run's results are in"):
        run("a", progress=lambda event: (out / "a.csv").write_text("mine"))
    assert (out / "a.csv").read_text() == "mine"
    assert read_result(next(out.glob("run-*"))).patches[0].name == "a"


def test_an_unwritable_folder_is_refused_before_solving(run, tmp_path):
    (tmp_path / "file").write_text("")
    with pytest.raises(InputError, match="cannot be written"):
        run("a", out=tmp_path / "file" / "out", progress=pytest.fail)


def test_two_runs_cannot_share_a_folder(run, out):
    with open_folder(out), pytest.raises(InputError, match="another run"):
        run("a")


def test_earlier_results_survive_an_interrupt(run, out):
    def interrupt(event):
        if event.kind == "finished":
            raise KeyboardInterrupt

    run("a")
    before = contents(out)
    with pytest.raises(KeyboardInterrupt):
        run("b", progress=interrupt)
    assert contents(out) == before


def test_earlier_results_survive_a_rerun_in_which_every_position_breaks(run, out):
    run("a")
    before = contents(out)
    with pytest.raises(RuntimeError, match="earlier results are kept"):
        run("raises")
    (log,) = out.glob("failed-*.log")
    assert "ZeroDivisionError" in log.read_text("utf-8")
    log.unlink()
    assert contents(out) == before


@pytest.mark.parametrize("broken", ["raises", "refuses"])
def test_earlier_results_survive_a_rerun_in_which_one_position_breaks(run, out, tmp_path, broken):
    run("a")
    add_report(out, lambda into: (into / "report.html").write_bytes(b"of the earlier run"))
    before, events = contents(out), []
    case = write_case(tmp_path, own=["weak", broken])
    result = fepipe.run(case, out=out, patches=["weak", broken], jobs=1, progress=events.append)
    (kept,) = out.glob("earlier-*")
    assert contents(kept) == before and read_result(out) == result and result.verdict == "fail"
    assert kept.name in result.warnings[-1] and kept.name in str(events[-1])
    assert not (out / "report.html").exists() and not (out / "a.csv").exists()

    run("b")
    assert list(out.glob("earlier-*")) == [kept] and contents(kept) == before
    add_report(kept, lambda into: (into / "report.html").write_bytes(b"written again"))


def test_a_name_that_the_file_system_cannot_hold_is_refused_before_solving(out):
    with open_folder(out) as folder, pytest.raises(InputError, match="cannot be a file's name"):
        folder.reserve(["x" * 300 + ".csv"], {})


def test_a_users_file_in_the_place_of_a_subfolder_is_refused_before_solving(run, out):
    out.mkdir()
    (out / "steps").write_text("mine")
    with pytest.raises(InputError, match="would overwrite steps"):
        run("a", progress=pytest.fail)


def test_another_letter_case_is_the_same_name_only_for_the_same_file(tmp_path):
    for name in ("a.csv", "b.csv", "B.csv"):
        (tmp_path / name).write_text("")
    if (tmp_path / "A.csv").exists():
        assert is_among(tmp_path, "A.csv", ["a.csv"])
        return
    (tmp_path / "A.csv").hardlink_to(tmp_path / "a.csv")  # as Windows and macOS would find it
    assert is_among(tmp_path, "A.csv", ["a.csv"]) and not is_among(tmp_path, "B.csv", ["b.csv"])


def test_earlier_results_come_back_when_a_file_cannot_be_replaced(run, out, monkeypatch):
    run("a")
    before, replace = contents(out), Path.replace

    def busy(source, target):
        if target == out / "b.png":
            assert not (out / "result.json").exists()
            raise PermissionError("in use")
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", busy)
    with pytest.raises(InputError, match="in use"):
        run("b")
    assert {k: v for k, v in contents(out).items() if not k.startswith("run-")} == before


@pytest.mark.parametrize("killed_at", ["a.csv", "b.png", "result.json"])
def test_earlier_results_come_back_after_a_kill_among_the_moves(run, out, tmp_path, killed_at):
    run("a")
    before, replace, snapshot = contents(out), Path.replace, tmp_path / "as the kill left it"

    def copy_on_the_way(source, target):
        if target.name == killed_at and (out / ".fepipe" / "replaced" / "moves.json").exists():
            shutil.rmtree(snapshot, ignore_errors=True)
            shutil.copytree(out, snapshot)
        return replace(source, target)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Path, "replace", copy_on_the_way)
        run("b")
    assert not (snapshot / "result.json").exists()
    with open_folder(snapshot):
        assert contents(snapshot) == before


def test_another_kind_of_result_leaves_a_runs_report(run, out):
    run("a")
    add_report(out, lambda into: (into / "report.html").write_bytes(b"of the run"))
    with open_folder(out, "passport.json") as folder:
        folder.reserve((), {"passport.json": b"{}"})
        folder.publish()
    assert contents(out)["report.html"] == b"of the run"


def test_no_run_starts_while_a_report_reads_the_folder(run, out):
    run("a")
    with pytest.raises(InputError, match="another run"):
        add_report(out, lambda _: run("b"))


def test_a_plot_cut_short_by_a_full_disk_is_not_published(run, out, monkeypatch):
    def cut_short(figure, path, **options):
        path.write_bytes(b"\x89PNG")
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr("matplotlib.figure.Figure.savefig", cut_short)
    run("a")
    assert not [name for name in contents(out) if name.endswith(".png")]


def test_curves_are_plotted_without_a_report_too(run, out):
    run("a", report=False)
    assert contents(out)["a.png"].startswith(b"\x89PNG")


def test_a_plot_that_fails_does_not_cost_the_results(run, out, monkeypatch):
    monkeypatch.setattr("fepipe.output.curve_plot.curve_figure", lambda result: 1 / 0)
    events = []
    assert run("a", progress=events.append) == read_result(out)
    assert any(event.kind == "warning" and "plot" in event.text for event in events)
