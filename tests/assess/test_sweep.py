"""Sweeps, with a stand-in whose weakest place is known, and several cases at once."""

import csv
import json
import math
from pathlib import Path

import pytest
import stand_in
from pytest import approx
from stand_in import case_text, patch_result, write_case

import fepipe
from fepipe.cli import main

UNEVEN = {"web_frames": [2.4, 4.8, 6.8], "belt": [0.8, 4.8]}


def utilisation(patch):
    """A hill on the aft web frame, away from where the estimate below puts it."""
    return 0.5 + 0.4 * math.exp(-((patch.x_m - 2.4) ** 2) - (patch.z_m - 3.4) ** 2 / 2)


@pytest.fixture(autouse=True)
def solved(tmp_path, monkeypatch, executor):
    monkeypatch.chdir(tmp_path)
    patches = []

    def solve(job, progress):
        patch, required_mpa = job.patch, job.required_mpa
        patches.append(patch)
        capacity = (
            required_mpa / utilisation(patch) * (job.source.side.members[0].steel.yield_mpa / 355)
        )
        result = patch_result(capacity=capacity, required=required_mpa, **vars(patch))
        return stand_in.as_proof(job, result) or (result, None)

    def estimate(task):
        places = task.patches
        return [1 + 0.5 * math.exp(-((p.x_m - 2.4) ** 2) - (p.z_m - 2.7) ** 2 / 4) for p in places]

    executor.solve = solve
    executor.stress_indices = estimate
    return patches


def sweep(case, **options):
    return fepipe.sweep(case, jobs=1, **options)


@pytest.mark.parametrize("yield_mpa", [355, 500])
def test_the_search_finds_the_grids_worst_however_strong_the_side_is(yield_mpa):
    case = write_case(".", **UNEVEN)
    case.write_text(case.read_text().replace("yield_mpa = 355", f"yield_mpa = {yield_mpa}"))
    grid, found = sweep(case, grid=True, out="grid"), sweep(case)
    assert len(grid.patches) == grid.candidates == found.candidates
    assert found.weakest == grid.weakest and len(found.patches) <= len(grid.patches) / 3
    assert [row.name for row in found.positions] == [row.name for row in grid.positions]


def test_the_grid_spans_the_belt_and_skips_mirror_images(solved):
    result = sweep(write_case(".", belt=[0, 6]), grid=True, step_m=1.0)
    heights = sorted({p.z_m for p in result.positions if p.member == "web_frame"})
    half = solved[0].height_m / 2
    assert (heights[0], heights[3], heights[-1]) == approx((half, 3.0, 6 - half))
    assert (len(result.positions), len(solved)) == (3 * 7 + 2 * 9, 2 * 4 + 5)
    by_name = {position.name: position for position in result.positions}
    for image in (position for position in result.positions if position.mirror_of):
        first = by_name[image.mirror_of]
        assert abs(image.x_m - 4.8) == approx(abs(first.x_m - 4.8), abs=1e-5)
        assert abs(image.z_m - 3) == approx(abs(first.z_m - 3), abs=1e-5)


def test_a_later_sweep_builds_on_the_stored_runs(solved):
    case = write_case(".", **UNEVEN)
    first = sweep(case, step_m=1.0)
    assert sweep(case, step_m=1.0) == first and len(solved) == len(set(solved))


def test_the_command_writes_a_table_and_a_map_and_names_the_weakest(capsys):
    write_case(".", name="$x^$ [red]", **UNEVEN)
    Path("places.csv").write_text("name,x_m,z_m\n=1+1,2.4,3.4\nother,3.6,2\n")
    assert main(["sweep", "side.toml", "--positions", "places.csv", "--jobs", "1"]) == 0
    out, err = capsys.readouterr()
    assert "Weakest position: =1+1, at x = 2.400 m, z = 3.400 m" in out and "warning" not in err
    with Path("side-results/sweep.csv").open(encoding="utf-8-sig") as file:
        first, second = csv.DictReader(file)
    assert (first["name"], second["member"]) == ("'=1+1", "stringer")
    assert float(first["utilisation"]) == approx(0.9)
    assert json.loads(Path("side-results/sweep.json").read_text())["weakest"] == "=1+1"
    assert Path("side-results/sweep.png").read_bytes().startswith(b"\x89PNG")


def test_a_position_that_broke_is_not_called_the_weakest(capsys, executor):
    executor.solve = stand_in.solve
    write_case(".")
    words = ["sweep", "side.toml", "--positions", "places.csv", "--jobs", "1"]
    Path("places.csv").write_text("name,x_m,z_m\nraises,2.4,3.4\n")
    assert main(words) == 3 and "the weakest is not known" in capsys.readouterr().out
    Path("places.csv").write_text("name,x_m,z_m\nraises,2.4,3.4\nsound,3.6,2\n")
    assert main(words) == 3
    out = capsys.readouterr().out
    assert "Weakest of the other positions: sound" in out and "no pivot" in out
    assert json.loads(Path("side-results/sweep.json").read_text())["weakest"] == "sound"
    (kept,) = Path("side-results").glob("earlier-*")
    assert kept.name in out and (kept / "sweep.json").exists()


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["sweep", "side.toml", "--step-m", "0"], "--step-m"),
        (["sweep", "side.toml", "--step-m", "nan"], "--step-m"),
        (["sweep", "side.toml", "--grid", "--positions", "p.csv"], "leave out --grid"),
        (["sweep", "side.toml", "--positions", "p.csv"], "p.csv: there is no such file"),
        (["sweep", "side.toml", "--jobs", "2", "--scheduler", "tcp://127.0.0.1:1"], "--jobs"),
        (["sweep", "side.toml", "absent.toml"], "absent.toml"),
        (["run", "side.toml", "elsewhere/Side.toml"], "would share"),
    ],
)
def test_bad_input_is_refused_before_any_run(words, message, capsys, solved):
    write_case(".")
    assert main(words) == 2
    assert message in capsys.readouterr().err and not solved


@pytest.mark.parametrize("command", [["run", "--patch", "belt-top"], ["sweep", "--step-m", "9"]])
def test_several_cases_get_a_folder_each_and_the_worst_status(command, capsys):
    Path("weak.toml").write_text(case_text().replace("yield_mpa = 355", "yield_mpa = 160"))
    Path("sound.toml").write_text(case_text())
    options = ["--out", "all", "--jobs", "1", "--no-report"]
    assert main([*command, "weak.toml", "sound.toml", *options]) == 1
    assert {path.name for path in Path("all").iterdir()} == {"weak-results", "sound-results"}
    assert capsys.readouterr().out.splitlines()[-2] == "weak.toml: fail"
