"""Inputs that would give a wrong pass, or a wrong fail, if they were taken at their word."""

import math
import shutil
import tomllib
from pathlib import Path

import pytest
import stand_in
from first_load import build_side

import fepipe
from fepipe.case import Case, parse_case, read_case
from fepipe.inputs.table import Table

FAULTS = Path(__file__).parents[1] / "fixtures" / "faults"
EFFECTS = tomllib.loads((FAULTS.parent / "effects-of-keys.toml").read_text())


def checked(tmp_path, text):
    (path := tmp_path / "side.toml").write_text(text, encoding="utf-8")
    return fepipe.check(path)


def tables_in(annotation):
    if isinstance(annotation, type) and issubclass(annotation, Table):
        yield annotation
    for inner in getattr(annotation, "__args__", ()):
        yield from tables_in(inner)


def keys_with_a_known_effect(table):
    module = EFFECTS.get(table.__module__.removesuffix(".keys").rpartition(".")[2], {})
    return [key for keys in module.get(table.__name__, {}).values() for key in keys]


def test_every_key_of_a_side_is_listed_with_whether_it_can_be_unconservative():
    tables = [Case]
    for table in tables:
        listed = {key for each in table.__mro__ for key in keys_with_a_known_effect(each)}
        inner = {key: [*tables_in(field.annotation)] for key, field in table.model_fields.items()}
        assert listed == {key for key in inner if not inner[key]}, table
        tables += [each for found in inner.values() for each in found if each not in tables]
    assert len(tables) > 30


def test_a_yield_stress_above_the_grades_is_refused_but_its_case_still_opens():
    with pytest.raises(fepipe.InputError, match=r"material\.yield_mpa: 355 MPa .* 315 MPa"):
        fepipe.check(FAULTS / "grade-against-yield.toml")
    assert read_case(FAULTS / "grade-against-yield.toml").material.yield_mpa == 355


@pytest.mark.parametrize(
    ("grade", "mpa"), [("D", 235), ("dh32", 315), ("E36", 355), ("EH40", 390), ("F500", 500)]
)
def test_the_yield_stress_follows_from_the_grade(grade, mpa):
    text = stand_in.case_text(more=f'[[steel]]\nname = "a"\ngrade = "{grade}"')
    case = parse_case(text.replace("yield_mpa = 355", f'grade = "{grade}"'))
    assert case.material.yield_mpa == case.steel[0].yield_mpa == mpa


@pytest.mark.parametrize("line", ["", 'grade = "DH"'])
def test_a_steel_with_no_known_strength_is_refused(line):
    with pytest.raises(fepipe.InputError, match=r"material\.yield_mpa: is missing"):
        parse_case(stand_in.case_text().replace("yield_mpa = 355", line))


def test_a_frame_that_stops_with_no_bracket_cannot_be_called_fixed(tmp_path):
    more = '[grillage.intermediate_frames]\nz_m = [0.4, 5.6]\nprofile = "FB 240x18"\n'
    assert checked(tmp_path, stand_in.case_text(more=more)).eased == ()
    fixed = checked(tmp_path, stand_in.case_text(more=f'{more}ends = ["fixed", "fixed"]'))
    assert [each.key for each in fixed.eased] == ["grillage.intermediate_frames.ends"]


def test_a_support_beside_the_belt_gets_its_stability_checks(tmp_path):
    text = (FAULTS / "stringer-above-belt.toml").read_text().replace("T 160x8", "T 400x5")
    failed = {check.id for check in checked(tmp_path, text).checks if check.verdict == "fail"}
    assert "stringer.stiffened_web" in failed


@pytest.mark.parametrize("height_mm", [300, 900])
def test_brackets_do_not_stop_a_webs_stiffeners_from_counting(tmp_path, height_mm):
    text = (FAULTS / "brackets-fail-web.toml").read_text()

    def use(text):
        checks = checked(tmp_path, text).checks
        return max(each.utilisation for each in checks if each.id == "web_frame.stiffened_web")

    assert use(f"{text}\nheight_mm = {height_mm}") <= use(
        text.partition("[[grillage.end_bracket]]")[0]
    )


def test_every_check_passes_at_the_shells_renewal_thickness_and_not_below(tmp_path):
    text = (FAULTS / "renewal.toml").read_text()
    (shell,) = (row for row in checked(tmp_path, text).renewal if row.part == "plating")
    at, below = (
        text.replace("thickness_mm = 20", f"thickness_mm = {shell.net_mm - less:.2f}")
        for less in (0, 0.02)
    )
    assert (checked(tmp_path, at).verdict, checked(tmp_path, below).verdict) == ("pass", "fail")
    assert shell.renewal_mm == shell.net_mm + 0.5


@pytest.fixture
def headed(tmp_path):
    def side(corner):
        table = (FAULTS / "offsets-frame-numbers.csv").read_text().replace("Frame \\ z m", corner)
        (tmp_path / "offsets-frame-numbers.csv").write_text(table, encoding="utf-8")
        return build_side(read_case(shutil.copy(FAULTS / "offsets-frame-numbers.toml", tmp_path)))

    return side


@pytest.mark.parametrize(
    "corner", ["Frame \\ z m", "Fr. no", "шп. \\ z, м", "№ шпангоута", "FRAMES"]
)
def test_stations_that_are_headed_as_frames_are_frames(headed, corner):
    """Between frames 180 and 190 the half-breadth falls by 2.5 m in 6 m, and less at first."""
    slope = headed(corner).surface.rate("horizontal", 1200.0, 800.0)[1]
    assert math.degrees(math.atan(slope)) == pytest.approx(21.6, abs=0.05)


@pytest.mark.parametrize("corner", ["x \\ z cm", "x m \\ z mm", "x, ft", "z \\ frame"])
def test_a_heading_that_cannot_be_obeyed_is_refused(headed, corner):
    with pytest.raises(fepipe.InputError, match="line 1"):
        headed(corner)
