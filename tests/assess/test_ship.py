"""A ship file: what its sides share, what is refused, and what is solved again."""

import json
import shutil
from pathlib import Path

import openpyxl
import pytest
import stand_in

import fepipe
from fepipe.case import read_case
from fepipe.cli import main

EXAMPLE = Path(__file__).parents[2] / "cases" / "ship"


def edit(path, old, new):
    text = path.read_text()
    assert old in text
    path.write_text(text.replace(old, new))


@pytest.fixture
def ship(tmp_path):
    """The example's two after sides."""
    path = shutil.copytree(EXAMPLE, tmp_path / "ship") / "ship.toml"
    for name in ("bow", "bow-intermediate"):
        edit(path, f'[[side]]\nfile = "{name}.toml"\n', "")
    return path


@pytest.fixture
def solves(executor, monkeypatch):
    monkeypatch.setattr("fepipe.api.reporting.plot", lambda *_: None)
    done = []

    def solve(job, progress):
        done.append(job.source.side.zones[0].region)
        return stand_in.solve(job, progress)[0], None

    executor.solve = solve
    return done


def run(ship):
    return fepipe.run(ship, out=ship.parent / "out")


@pytest.mark.parametrize("rules", ["RS", "IACS"])
def test_the_example_is_checked_under_either_rules(tmp_path, rules):
    edit(path := shutil.copytree(EXAMPLE, tmp_path / "a") / "ship.toml", '= "RS"', f'= "{rules}"')
    result = fepipe.check(path)
    assert (result.verdict, result.rules) == ("pass", rules)
    assert [side.areas for side in result.sides] == [("B",), ("BIi",), ("Mi",), ("Si",)]
    assert result.uncovered_areas == ("BIl", "BIb", "Ml", "Sl")  # I2 table 2 has no Mb, Sb in PC7
    assert result.sides[2].ice_belt_m == (2.6 - 1.5, 3.0 + 1.0)
    assert result.mass_t == pytest.approx(sum(each.mass_t for each in result.results))


def test_a_sides_own_tables_keep_their_order_and_comments(ship, solves):
    strake = "\n# {0}\n[[grillage.strake]]\nz_m = [{1}]\nthickness_mm = 17\n"
    own = strake.format("low", "1.0, 1.4") + "\n[mesh]\n" + strake.format("high", "3.8, 4.2")
    side = ship.parent / "midbody.toml"
    side.write_text(side.read_text() + own)
    run(ship)
    assert (ship.parent / "out" / "midbody" / "case.toml").read_text().endswith(own)


def test_each_side_gets_a_folder_whose_case_stands_alone(ship, solves):
    out = ship.parent / "out"
    assert main(["run", str(ship), "--out", str(out)]) == 0
    stored = json.loads((out / "ship.json").read_bytes())
    sides = [(each["name"], each["verdict"], each["folder"]) for each in stored["sides"]]
    assert sides == [("Midbody side", "pass", "midbody"), ("Stern side", "pass", "stern")]
    case = read_case(out / "stern" / "case.toml")
    assert (case.ship.polar_class, case.material.yield_mpa) == ("PC7", 355)
    page = fepipe.report(out).read_text("utf-8")
    assert page.count("Interpretations where") == 1 and page.count("Table 1. ") == 1
    assert "3.3. The structure" in page and "No side covers these hull areas: B, BIi" in page
    assert page.count("<pre>") == 2 and "Stern side" in page.rpartition("<pre>")[2]
    _, *locations = openpyxl.load_workbook(out / "report.xlsx")["Locations of the patch"].values
    counts = [len(json.loads((out / s[2] / "result.json").read_bytes())["coverage"]) for s in sides]
    assert [row[0] for row in locations] == counts[0] * [sides[0][0]] + counts[1] * [sides[1][0]]


def test_only_a_side_whose_steel_has_changed_is_solved_again(ship, solves):
    first = run(ship)
    solves.clear()
    assert run(ship) == first and not solves
    edit(ship, 'revision = "A"', 'revision = "B"')
    assert run(ship).document["revision"] == "B" and not solves
    edit(ship.parent / "stern.toml", "thickness_mm = 15", "thickness_mm = 6")
    assert [side.verdict for side in run(ship).sides] == ["pass", "fail"]
    assert set(solves) == {"Si"}


def test_killed_midway_it_resumes(ship, solves, executor):
    solve = executor.solve

    def killed(job, progress):
        if solves.count("Si") == 2:
            raise KeyboardInterrupt
        return solve(job, progress)

    executor.solve = killed
    with pytest.raises(KeyboardInterrupt):
        run(ship)
    assert not (ship.parent / "out" / "ship.json").exists()
    executor.solve = solve
    resumed, count = run(ship), len(solves)
    assert resumed == fepipe.run(ship, out=ship.parent / "afresh") and len(solves) == 2 * count


def test_a_side_that_breaks_bars_the_pass_and_stops_no_other(ship, solves, executor):
    def refuse_midbody(job, progress, solve=executor.solve):
        if job.source.side.zones[0].region == "Mi":
            raise fepipe.InputError("cannot be meshed")
        return solve(job, progress)

    executor.solve = refuse_midbody
    result = run(ship)
    assert result.verdict == "inconclusive"
    assert [(s.verdict, s.folder) for s in result.sides] == [
        ("inconclusive", None),
        ("pass", "stern"),
    ]


def test_sizing_a_ship_gives_a_ship_file_of_its_sized_sides(ship, solves):
    for name in ("midbody", "stern"):
        with (ship.parent / f"{name}.toml").open("a") as file:
            file.write("[sizing]\nkeep = ['frames', 'web_frames', 'stringers']\n")
    result = fepipe.size(ship, out=(out := ship.parent / "out"))
    assert all(side.mass_t < side.mass_before_t for side in result.sides)
    assert fepipe.check(out / "sized.toml").mass_t == pytest.approx(result.mass_t)
    events = []
    assert fepipe.size(ship, out=out, progress=events.append) == result
    assert not any(event.kind == "queued" for event in events)


@pytest.mark.parametrize(
    ("file", "old", "new", "cause"),
    [
        ("stern", "[ship]", "[ship]\npolar_class = 'PC6'", 'polar_class: "PC6" contradicts "PC7"'),
        ("stern", "[ship]", "[material]\ngrade = 'AH32'\n[ship]", "material.grade: .* contradicts"),
        (
            "stern",
            "[ship]",
            "[ship]\nicebreaker = true",
            "icebreaker: is true here and false in mid",
        ),
        ("stern", '["#13"]', '["#140"]', r"stern\.toml: .*web_frames"),
        ("ship", "stern.toml", "aft.toml", r"side\[2\]\.file: there is no file"),
        ("ship", "stern.toml", "midbody.toml", "also called midbody"),
        ("ship", "stern.toml", "ship.toml", "is a ship file"),
        ("ship", "displacement_t", "displacement", r"ship\.toml: ship\.displacement: .*Did you"),
    ],
)
def test_a_fault_in_any_file_is_named_before_anything_is_solved(
    ship, solves, file, old, new, cause
):
    edit(ship.parent / f"{file}.toml", old, new)
    with pytest.raises(fepipe.InputError, match=cause):
        run(ship)
    assert not solves


def test_a_complete_case_that_agrees_in_other_letters_is_a_side(ship):
    edit(ship.parent / "stern.toml", "[ship]", "format = 1\n[ship]\npolar_class = 'pc 7'")
    assert fepipe.check(ship).verdict == "pass"


def test_other_commands_say_what_a_ship_file_is_for(ship):
    with pytest.raises(fepipe.InputError, match="is a ship file, for `fepipe check`"):
        fepipe.sweep(ship)


def test_a_ship_among_several_cases_is_read_before_any_is_solved(ship, solves, capsys):
    edit(ship.parent / "stern.toml", '["#13"]', '["#140"]')
    assert main(["run", str(stand_in.write_case(ship.parent)), str(ship)]) == 2
    assert "stern.toml" in capsys.readouterr().err and not solves
