"""A command keeps its inputs, and a folder shows no verdict but the present one."""

import errno
import json
import shutil
import subprocess
import sys

import pytest
import stand_in

import fepipe
from fepipe import InputError
from fepipe.case import read_case
from fepipe.cli import main
from fepipe.results.store import lock
from fepipe.results.store.folder import add_report, open_folder

SIDE = """\
[ship]
region = "Mi"
[grillage]
length_m = 2.2
height_m = 1.0
framing = "longitudinal"
ice_belt_m = [0.2063, 0.7937]
scantlings = "net"
members_file = "members.csv"
[grillage.plating]
thickness_mm = 18
[grillage.frames]
spacing_m = 0.5
profile = "FB 160x16"
[sizing]
keep = ["frames", "web_frames"]
"""
SHIP = """\
format = 1
name = "Ship"
[document]
date = 2026-12-30
[ship]
polar_class = "PC7"
displacement_t = 1000
[material]
grade = "DH36"
[[side]]
file = "a.toml"
[[side]]
file = "b.toml"
"""
PAGE = b'<style>@page { content: "fepipe 0.2.0" }</style> PASS'


def edit(path, old, new):
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))


@pytest.fixture(autouse=True)
def solves(executor, monkeypatch, tmp_path):
    """In the current folder: a ship, its two sides, and a strong and a weak case."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("fepipe.api.reporting.plot", lambda *_: None)
    monkeypatch.setattr("fepipe.output.side_maps.write_sweep_map", lambda *_: None)
    monkeypatch.setattr("fepipe.sizing.page._plot", lambda *_: None)
    (tmp_path / "members.csv").write_text("kind;x;profile\nweb frame;1.1;FB 200x20\n")
    (tmp_path / "ship.toml").write_text(SHIP)
    for name in "ab":
        (tmp_path / f"{name}.toml").write_text(SIDE)
    whole = 'format = 1\nname = "Case"\n[material]\nyield_mpa = 355\n' + SIDE.replace(
        "[ship]", '[ship]\npolar_class = "PC7"\ndisplacement_t = 1000'
    )
    (tmp_path / "strong.toml").write_text(whole)
    (tmp_path / "weak.toml").write_text(whole.replace("thickness_mm = 18", "thickness_mm = 5"))
    done = []

    def solve(job, progress):
        done.append(job)
        return stand_in.solve(job, progress)[0], None

    executor.solve = solve
    return done


def with_report(folder):
    add_report(folder, lambda into: (into / "report.html").write_bytes(PAGE))


def verdicts(folder):
    """Of every record and report that is not set aside."""
    found = (p for p in folder.rglob("*") if not {".fepipe"} & set(p.parts))
    present = [p for p in found if p.suffix in (".json", ".html") and "earlier-" not in str(p)]
    return {
        p.relative_to(folder).as_posix(): p.suffix == ".json"
        and json.loads(p.read_text())["verdict"]
        for p in present
    }


def test_a_sized_ship_is_run_in_its_own_folder_and_keeps_its_files(tmp_path):
    fepipe.size("ship.toml")
    inputs = {path: path.read_bytes() for path in tmp_path.glob("ship-sized/**/sized.toml")}
    for _ in range(2):
        assert fepipe.run("ship-sized/sized.toml", out="ship-sized").verdict == "pass"
    assert len(inputs) == 3 and all(path.read_bytes() == old for path, old in inputs.items())


@pytest.mark.parametrize(
    ("first", "second", "kept"),
    [
        ("size strong.toml", "size out/sized.toml --out out", "out/sized.toml"),
        ("size strong.toml", "size out/case.toml --out out", "out/case.toml"),
        ("size ship.toml", "size out/sized.toml --out out", "out/sized.toml"),
        ("sweep a.toml", "sweep a.toml --positions out/sweep.csv --out out", "out/sweep.csv"),
        ("run strong.toml", "compare out out --out out/result.json", "out/result.json"),
        ("run strong.toml", "compare out weak.toml --out members.csv", "members.csv"),
        ("run strong.toml", "export strong.toml --to vtu --out members.csv", "members.csv"),
    ],
)
def test_an_output_in_the_place_of_an_input_is_refused(
    tmp_path, solves, capsys, first, second, kept
):
    main([*first.split(), "--out", "out"])
    before, count = (tmp_path / kept).read_bytes(), len(solves)
    assert main(second.split()) == 2 and "is an input of this command" in capsys.readouterr().err
    assert (tmp_path / kept).read_bytes() == before and len(solves) == count


def test_one_of_several_cases_is_not_replaced_by_anothers_results(tmp_path):
    fepipe.run("strong.toml", out="weak-results")
    before = (tmp_path / "weak-results/case.toml").read_bytes()
    assert main(["run", "weak.toml", "weak-results/case.toml"]) == 2
    assert (tmp_path / "weak-results/case.toml").read_bytes() == before


@pytest.mark.parametrize("is_copy", [False, True])
def test_a_case_run_into_a_ships_folder_sets_the_ship_aside(tmp_path, is_copy):
    fepipe.run("ship.toml", out=(out := tmp_path / "out"))
    with_report(out)
    before, events = verdicts(out), []
    for state in list(out.rglob(".fepipe")) if is_copy else ():
        shutil.rmtree(state)
    fepipe.run("weak.toml", out=out, patches=["belt-top"], progress=events.append)
    (kept,) = out.glob("earlier-*")
    assert verdicts(out) == {"result.json": "fail"} and kept.name in str(events[-1])
    assert verdicts(kept.rename(tmp_path / "kept")) == before


@pytest.mark.parametrize(
    ("first", "second", "left"),
    [
        ("size strong.toml", "run weak.toml", {"result.json"}),
        ("size strong.toml", "run out/sized.toml --patch belt-top", {"result.json"}),
        ("run strong.toml", "sweep weak.toml", {"sweep.json"}),
        ("sweep strong.toml", "run weak.toml", {"result.json"}),
        ("size strong.toml", "size ship.toml", {"ship.json"}),
        ("size ship.toml", "size strong.toml", {"result.json", "sizing.json", "sizing.html"}),
    ],
)
def test_results_of_another_kind_are_set_aside(tmp_path, first, second, left):
    assert main([*first.split(), "--out", "out"]) == 0
    before = verdicts(out := tmp_path / "out")
    assert main([*second.split(), "--out", "out"]) != 2
    assert {name for name in verdicts(out) if "/" not in name} == left
    (kept,) = out.glob("earlier-*")
    assert verdicts(kept.rename(tmp_path / "kept")) == before


def test_results_of_one_case_stand_together_and_a_rerun_just_replaces(tmp_path):
    fepipe.size("weak.toml", out="out")
    edit(tmp_path / "strong.toml", "[sizing]", "[sizing]\nleast_thickness_mm = 16")
    fepipe.size("strong.toml", out="out")
    fepipe.sweep("out/sized.toml", out="out")
    fepipe.run("out/sized.toml", out="out")
    names = {"result.json", "sweep.json", "sizing.json", "sizing.html"}
    assert verdicts(tmp_path / "out").keys() == names and not list(tmp_path.glob("out/earlier-*"))


def test_an_edited_report_does_not_outlast_its_verdict(tmp_path):
    fepipe.run("strong.toml", out=(out := tmp_path / "out"))
    with_report(out)
    (out / "report.html").write_text("PASS, with my remarks")
    fepipe.run("weak.toml", out=out)
    assert verdicts(out) == {"result.json": "fail"}
    assert next(out.glob("earlier-*/report.html")).read_text() == "PASS, with my remarks"


def test_a_ships_verdict_goes_as_soon_as_a_side_has_another(tmp_path, executor):
    fepipe.run("ship.toml", out=(out := tmp_path / "out"))
    with_report(out)
    edit(tmp_path / "a.toml", "thickness_mm = 18", "thickness_mm = 5")

    def interrupt(event):
        if "Side 2" in event.text:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        fepipe.run("ship.toml", out=out, progress=interrupt)
    assert verdicts(out) == {"a/result.json": "fail", "b/result.json": "pass"}
    with pytest.raises(InputError, match="Run the ship again"):
        fepipe.report(out)
    assert fepipe.run("ship.toml", out=out).verdict == "fail" and not list(out.glob("earlier-*"))


def test_a_side_that_breaks_off_does_not_keep_its_pass(tmp_path, executor):
    fepipe.run("ship.toml", out=(out := tmp_path / "out"))
    edit(tmp_path / "a.toml", "thickness_mm = 18", "thickness_mm = 17")
    executor.solve = lambda *_: 1 / 0
    fepipe.run("ship.toml", out=out)
    assert verdicts(out) == {"ship.json": "inconclusive", "b/result.json": "pass"}
    assert list(out.glob("earlier-*/a/result.json"))


def test_a_new_date_costs_a_sized_ship_no_solve(tmp_path, solves):
    fepipe.size("ship.toml", out="out")
    solves.clear()
    edit(tmp_path / "ship.toml", "2026-12-30", "2027-01-05")
    assert fepipe.size("ship.toml", out="out").document["date"] == "2027-01-05" and not solves
    edit(tmp_path / "out/sized.toml", "2027-01-05", "2027-02-01")
    result = fepipe.run("out/sized.toml", out="issued")
    side = read_case(tmp_path / "issued" / result.sides[0].folder / "case.toml")
    assert result.document["date"] == side.document.date == "2027-02-01"


def test_a_side_on_its_own_is_completed_by_its_ship(tmp_path):
    result = fepipe.check("a.toml")
    assert result.polar_class == "PC7" and "ship.toml" in result.warnings[0]
    assert [each.side for each in fepipe.mesh("a.toml", patches=["belt-top"])] == [None]
    shutil.copy("ship.toml", "sister.toml")
    with pytest.raises(InputError, match=r"several ships: ship\.toml, sister\.toml"):
        fepipe.check("a.toml")


def test_a_ships_models_are_meshed_shown_and_exported(tmp_path, capsys):
    edit(tmp_path / "b.toml", "thickness_mm = 18", "thickness_mm = 17.25")
    meshes = fepipe.mesh("ship.toml", patches=["belt-top"], out="meshes")
    assert [each.side for each in meshes] == ["a", "b"]
    exported = fepipe.export("ship.toml", "vtu", patch="belt-top", side="b")
    assert exported.name == "ship-b-belt-top.vtu"
    a, b = ((tmp_path / "meshes" / name / "belt-top.vtu").read_bytes() for name in "ab")
    assert a != exported.read_bytes() == b
    assert main(["view", "ship.toml", "--screenshot", "a.png"]) == 0
    assert "side a. --side takes another: b" in capsys.readouterr().err
    for case, cause in (("ship.toml", "The choices are: a, b"), ("strong.toml", "not a ship")):
        with pytest.raises(InputError, match=cause):
            fepipe.mesh(case, side="c")


def test_a_ships_folder_is_shown_at_its_weakest_side(tmp_path, executor, monkeypatch):
    shown, executor.solve = [], stand_in.solve
    monkeypatch.setattr("fepipe.api.view.State", lambda subject, *_: subject.title)
    monkeypatch.setattr("fepipe.output.viewer.launch.open_window", shown.append)
    edit(tmp_path / "b.toml", "thickness_mm = 18", "thickness_mm = 5")
    fepipe.run("ship.toml", out="out", patches=["belt-top"])
    for side in (None, "a"):
        fepipe.view("out", side=side)
    assert shown == ["b", "a"]


def test_ships_are_compared_side_for_side(tmp_path, capsys):
    fepipe.run("ship.toml", out="old", patches=["belt-top"])
    edit(tmp_path / "b.toml", "thickness_mm = 18", "thickness_mm = 20")
    shutil.copy("a.toml", "c.toml")
    edit(tmp_path / "ship.toml", "a.toml", "c.toml")
    found = fepipe.compare("old", "ship.toml")
    assert [(c.side, c.key, c.a, c.b) for c in found.changes] == [
        ("b", "grillage.plating.thickness_mm", 18, 20)
    ]
    assert found.b.mass_t - found.a.mass_t == pytest.approx(2200 * 1000 * 2 * 7.85e-9, abs=1e-5)
    sides = [(side.name, bool(side.a), bool(side.b)) for side in found.sides]
    assert sides == [("a", True, False), ("b", True, True), ("c", False, True)]
    assert [each.side for each in found.patches] == ["a", "b"]
    assert len(fepipe.compare("old", "b.toml").changes) == 1
    with pytest.raises(InputError, match="with --side: a, b"):
        fepipe.compare("old", "strong.toml")
    assert main(["compare", "old", "ship.toml"]) == 0
    assert "b: belt-top" in capsys.readouterr().out and (tmp_path / "compare.png").exists()


@pytest.fixture(params=["ENOLCK", "ENOSYS", "EOPNOTSUPP"])
def no_locks(request, monkeypatch):
    def flock(*_):
        raise OSError(getattr(errno, request.param), "no locks")

    monkeypatch.setattr(pytest.importorskip("fcntl"), "flock", flock)
    monkeypatch.setattr(lock, "LEASE_S", 0.5)


def test_a_drive_without_locks_stops_no_run_and_admits_no_second(tmp_path, no_locks):
    assert fepipe.run("strong.toml", out="out").verdict == "pass"
    with open_folder(tmp_path / "out"), pytest.raises(InputError, match="another run"):
        fepipe.run("strong.toml", out="out")


KILLED_ELSEWHERE = """
import os, socket
socket.gethostname = lambda: "another-machine"
import filelock
lease = filelock.SoftFileLease("out/.fepipe/lease", lease_duration=0.5)
lease.acquire()
os._exit(9)
"""


@pytest.mark.parametrize("no_locks", ["ENOSYS"], indirect=True)
def test_without_locks_another_machine_resumes_a_killed_run(tmp_path, no_locks, solves):
    def interrupt(event):
        if event.kind == "finished":
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        fepipe.run("strong.toml", out="out", progress=interrupt)
    subprocess.run([sys.executable, "-c", KILLED_ELSEWHERE], check=False)
    assert "another-machine" in (tmp_path / "out/.fepipe/lease").read_text()
    assert fepipe.run("strong.toml", out="out").verdict == "pass"
    assert solves.count(solves[0]) == 1
