"""Each release's results folder stays readable. Never regenerate one: add another beside it."""

import dataclasses
import hashlib
import json
import re
import shutil
from pathlib import Path

import pytest
from openpyxl import load_workbook
from PIL import Image

import fepipe
from fepipe import InputError
from fepipe.cli import main
from fepipe.output.picture import scene
from fepipe.results.governing import governing_position
from fepipe.results.json import as_json
from fepipe.results.record import read_record, read_result
from fepipe.results.vtu import read_fields, stored_steps
from fepipe.sizing.result import SizingResult
from fepipe.upgrade.folders import read_folder, stored_case

FIXTURE = Path(__file__).parent / "fixtures" / "format-1"  # of release 0.1
SIZED = FIXTURE.with_name("format-1-sized")  # of release 0.2
MESH = FIXTURE.with_name("format-1-mesh")  # of release 0.3
each_release = pytest.mark.parametrize(
    "fixture", [FIXTURE, SIZED, MESH], ids=lambda path: path.name
)


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(FIXTURE, tmp_path / "results")


def stored(name="result.json", fixture=FIXTURE):
    return json.loads((fixture / name).read_bytes())


def read_back(folder, record):
    (folder / "result.json").write_text(json.dumps(record), encoding="ascii")
    return read_result(folder)


def assert_holds(found, expected):
    """Later releases may add keys, and may drop or change none."""
    if isinstance(expected, dict):
        for key, value in expected.items():
            assert_holds(found[key], value)
    elif isinstance(expected, list):
        for one, other in zip(found, expected, strict=True):
            assert_holds(one, other)
    else:
        assert found == expected


@each_release
def test_every_value_the_case_and_the_fields_are_read(fixture):
    opened = read_folder(fixture)
    expected = stored(fixture=fixture)
    expected.pop("unconfirmed", None)
    assert_holds(json.loads(as_json(read_result(fixture), with_messages=True)), expected)
    assert stored_case(opened.case_text).name == opened.result.name
    patch = governing_position(opened.result.patches)
    steps = stored_steps(fixture, patch.name)
    fields = read_fields(fixture, patch.name, list(steps.values()))
    assert len(fields.quads) == patch.elements and steps
    pressures = [patch.curve.pressure_mpa[point] for point in steps]
    assert [step.pressure_mpa for step in fields.steps] == pytest.approx(pressures)


def test_the_case_and_the_mesh_of_release_0_3_are_checked_again():
    checked = fepipe.check(MESH / "case.toml")
    assert {check.id for check in checked.checks} >= {
        c["id"] for c in stored(fixture=MESH)["checks"]
    }


def test_the_sweep_and_the_sizing_are_read():
    assert_holds(dataclasses.asdict(read_folder(FIXTURE).sweep), stored("sweep.json"))
    sizing = read_record(SIZED / "sizing.json", SizingResult)
    assert_holds(json.loads(as_json(sizing, with_messages=True)), stored("sizing.json", SIZED))


@each_release
def test_report_opens_it(fixture, tmp_path):
    folder = shutil.copytree(fixture, tmp_path / "results")
    assert main(["report", str(folder)]) == 0
    page = (folder / "report.html").read_text("utf-8")
    assert f"{stored(fixture=fixture)['patches'][0]['capacity_mpa']:.3f}" in page
    assert "data:image/png" in page and re.search(r"FB \d+x\d+", page)
    assert load_workbook(folder / "report.xlsx").sheetnames


@each_release
def test_view_opens_it(fixture, tmp_path):
    assert main(["view", str(fixture), "--screenshot", str(tmp_path / "view.png")]) == 0
    with Image.open(tmp_path / "view.png") as picture:
        assert len(picture.getcolors(2**24)) > 100


def test_compare_opens_both(tmp_path, capsys):
    assert main(["compare", str(FIXTURE), str(SIZED), "--out", str(tmp_path / "both.png")]) == 0
    printed = capsys.readouterr().out
    for fixture in (FIXTURE, SIZED):
        assert f"{stored(fixture=fixture)['patches'][0]['capacity_mpa']:.3f}" in printed
    assert (tmp_path / "both.png").stat().st_size


def test_missing_keys_take_defaults_and_unknown_ones_are_passed_over(folder):
    record = stored() | {"added_later": 1}
    del record["bases"], record["patches"][0]["solver"]
    record["patches"][0]["added_later"] = 1
    result = read_back(folder, record)
    assert (result.bases, result.patches[0].solver) == ((), None)
    assert main(["report", str(folder)]) == 0


@pytest.mark.parametrize("name", ["result.json", "sweep.json"])
def test_a_later_format_is_refused_by_name(folder, name):
    (folder / name).write_text('{"format": 2}', encoding="ascii")
    with pytest.raises(InputError, match=rf"{name}: has format 2, from a later fepipe"):
        read_folder(folder)


def test_the_report_of_release_0_2_states_its_own_method_and_asks_for_a_new_run(tmp_path):
    folder = shutil.copytree(SIZED, tmp_path / "results")
    assert main(["report", str(folder)]) == 0
    page = (folder / "report.html").read_text("utf-8")
    assert "Run the case again" in page and "at twice its width" in page
    assert "weighted by its area" not in page and "own axes" not in page
    assert "built again from the stored input file" in page
    assert "the error is 3.75 times the change" in page


def test_release_0_1_gets_what_it_did_not_store():
    opened = read_folder(FIXTURE)
    result, (patch,) = opened.result, opened.result.patches
    assert (patch.allowable_mpa, patch.origin) == (patch.capacity_mpa, "belt-top")
    assert result.bases[0].layout.member(patch.member_id).name == patch.governing_member
    # Plating 2.4 x 1.6 m x 18 mm, at 7.85 t/m3.
    assert result.mass_by_group_t["plating"] == pytest.approx(2.4 * 1.6 * 0.018 * 7.85)
    for each in stored()["unconfirmed"]:
        assert any(each["name"] in text and each["key"] in text for text in result.warnings)
    fields = opened.read_fields(patch.name, [])
    groups = dict(zip(fields.part_names, fields.part_groups, strict=True))
    (web,) = (fields.part_names[number] for number in patch.governing_web_parts)
    assert (web, groups[web]) == ("web of the web frame at x = 1.2 m", "web-frames")


@pytest.mark.parametrize("case", [None, b"format = 1\nretired_key = 1\n"], ids=["lost", "refused"])
def test_a_folder_opens_without_a_case_that_can_be_read(folder, case):
    for name in ("case.toml", "sweep.json"):
        (folder / name).unlink()
    if case:
        (folder / "case.toml").write_bytes(case)
        read_back(folder, stored() | {"case_sha256": hashlib.sha256(case).hexdigest()})
    with_case, without = (
        read_folder(each).read_fields("belt-top", []) for each in (FIXTURE, folder)
    )
    outlines = [scene.patch_outline(each, each.coordinates_mm) for each in (with_case, without)]
    for end in ("min", "max"):
        assert getattr(outlines[1], end)(axis=0) == pytest.approx(
            getattr(outlines[0], end)(axis=0), abs=1
        )
    compared = fepipe.compare(folder, SIZED)
    assert compared.changes is None and compared.patches[0].a.capacity_mpa
    if case:
        page = fepipe.report(folder, lang="ru").read_text("utf-8")
        assert "нет описания конструкции" in page and "retired_key" in page
        assert "data:image/png" in page


def test_a_ship_and_a_sweep_of_release_0_2_open(tmp_path):
    ship, sweep = (
        shutil.copytree(FIXTURE.with_name(f"format-1-{name}"), tmp_path / name)
        for name in ("ship", "sweep")
    )
    method = fepipe.report(ship).with_name("method.html").read_text("utf-8")
    assert "Run the case again" in method and "at twice its width" in method
    page = fepipe.report(sweep, lang="ru").read_text("utf-8")
    assert "рамный шпангоут 1" in page and "web-frame-1" not in page
    assert read_folder(sweep).result.bases[0].borrows_method
    side = stored("result.json", ship / "mid")
    assert fepipe.compare(ship, sweep).a.mass_t == side["mass_t"]
