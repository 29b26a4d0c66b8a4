"""RS ice classes and given loads. The figures are worked by hand from circular 314-47-1249c."""

import json
import re
from pathlib import Path

import pytest
import stand_in
from pytest import approx

import fepipe
from fepipe.case import read_case
from fepipe.cli import main
from fepipe.errors import InputError
from fepipe.output.language.wording import Wording
from fepipe.planning.plans import make_plan, make_plans
from fepipe.rules.ice_class.formulas import shape, vertical_side
from fepipe.rules.working import OutOfRange

STATIONS = ((0, 40), (0.025, 35), (0.05, 30), (0.075, 26), (0.1, 22))
STEM = "[ice_class.stem]\narea_cm2 = 150\nsection_modulus_cm3 = {}\n"
STEM += "kk = 0.5\nf_cm2 = 230\neta = 0.78\n"
SLOPING = "conventional_hull = true\npressure_mpa = 1.5\nheight_m = 0.6\nlength_m = 3\n"


def ice_class(name="Ice2", side="vertical", stations=STATIONS, frame=0, more=""):
    rows = ", ".join(
        f"{{x_over_l = {x}, waterline_angle_deg = {a}, frame_angle_deg = {frame}}}"
        for x, a in stations
    )
    return f'[ice_class]\nname = "{name}"\nside = "{side}"\nstation = [{rows}]\n{more}'


def given(name="trial", pressure=3.0, more=""):
    return (
        f'[[load]]\nname = "{name}"\npressure_mpa = {pressure}\nheight_m = 0.5\n'
        f"length_m = 1.5\n{more}"
    )


@pytest.fixture
def write(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def write(more, *, polar=False, displacement=3000, as_built=False, **changes):
        changes = {"frame": "HP 240x12", "stringer": "T 450x14 + 200x16"} | changes
        text = stand_in.case_text(more=more, **changes).replace("20000", str(displacement))
        if not polar:
            text = text.replace('polar_class = "PC6"\n', "").replace('"Mi"', '"B"')
        if as_built:
            text = text.replace('"net"', '"as-built"\ninternal_corrosion_mm = 1')
        Path("side.toml").write_text(text, encoding="utf-8")
        return Path("side.toml")

    return write


@pytest.mark.parametrize(
    ("place", "normal", "conventional", "other"),
    [
        ((0.05, 30, 45), 40.89, (0.6069, 0.5434), (0.6919, 0.5963)),
        ((0.15, 18, 25), 23.92, (0.5787, 0.6165), (0.6424, 0.6539)),
        ((0.30, 8, 6), 5.942, (0.5765, 0.9105), (0.6194, 0.9937)),
    ],
)
def test_shape_coefficients(place, normal, conventional, other):
    assert shape.normal_frame_angle(*place[1:]) == approx(normal, rel=1e-3)
    assert shape.conventional_shape(*place) == approx(conventional, rel=1e-3)
    assert shape.other_shape(*place) == approx(other, rel=1e-3)


@pytest.mark.parametrize(
    ("name", "displacement", "expected"),
    [
        ("Ice2", 3000, (1.867, 2.283, 0.7191, 2668, 1.826, 3.261)),
        ("Ice3", 50000, (2.008, 2.146, 0.7061, 3620, 2.146, 7.836)),
        ("Arc5", 45000, (1.274, 0, 1.322, 7514, 2.000, 6.087)),
    ],
)
def test_vertical_side(name, displacement, expected):
    load = vertical_side.vertical_side_load(name, displacement, STATIONS)
    found = (
        load.v,
        load.ub or 0,
        load.ul,
        load.pressure.value,
        load.height.value,
        load.length.value,
    )
    assert found == approx(expected, rel=1e-3)


def test_the_step_at_5000_t_is_kept():
    for displacement, expected in ((5000, (3248, 3.464)), (5000.01, (3577, 3.656))):
        load = vertical_side.vertical_side_load("Ice3", displacement, STATIONS)
        assert (load.pressure.value, load.length.value) == approx(expected, rel=1e-3)


def test_a_negative_coefficient_is_refused():
    with pytest.raises(OutOfRange, match=r"ul = -0\.331"):
        vertical_side.vertical_side_load("Ice2", 50000, [(0, 90)])


def test_the_widest_stringer_bay_limits_the_height(write):
    def height(stringers):
        return make_plan(write(ice_class(), stringers=stringers)).load_case.design_load.height_m

    assert height(()) == height((2.0, 4.0)) == approx(1.826, rel=1e-3)
    assert height((1.0, 2.0, 3.5, 4.5, 5.5)) == approx(1.5)


def test_a_sloping_side_may_give_its_own_load_but_cannot_pass_on_less_than_the_rules(write):
    bar = '[[grillage.web_stiffener]]\nmember = "{}"\nprofile = "FB 100x10"\nspacing_m = 0.6\n'
    more = SLOPING + bar.format("stringer") + bar.format("web_frame")
    result = fepipe.check(write(ice_class("Arc4", "sloping", [(0.05, 30)], 45, more)))
    assert (result.loads.required_mpa, result.loads.height_m, result.loads.width_m) == (1.5, 0.6, 3)
    # The rule has 1.439 MPa on 0.384 m, and its length is 11.3 sqrt(0.384 sin 40.89) = 5.67 m.
    assert [(each.key, each.built_in) for each in result.eased] == [
        ("ice_class.length_m", approx(5.666, rel=1e-3))
    ]
    assert result.verdict == "inconclusive"


@pytest.mark.parametrize(("modulus", "verdict"), [(4500, "pass"), (4300, "fail")])
def test_a_stem_takes_the_factors_that_the_case_gives(write, modulus, verdict):
    result = fepipe.check(write(ice_class(more=STEM.format(modulus))))
    area, bending = (check for check in result.checks if "stem" in check.id)
    required = [0.5 * 0.78 * 230, 1.16 * 0.78 * 2668 * 1.826]
    assert [area.required, bending.required] == approx(required, rel=1e-3)
    assert (area.verdict, bending.verdict, result.eased) == ("pass", verdict, ())


@pytest.mark.parametrize(
    ("table", "displacement", "doubt"),
    [
        (ice_class(stations=[(0, 46)]), 3000, "state no range"),
        (ice_class(stations=[(0.26, 10)]), 3000, "state no range"),
        (ice_class(frame=5), 3000, "5 degrees counts as vertical"),
        (ice_class("Arc4"), 3000, "one digit"),
        (ice_class("Ice3"), 3000, "may be misprinted"),
        (ice_class(), 5200, "not smoothed"),
        (ice_class(), 3000, "has withdrawn the fits of 2019"),
        (ice_class(side="sloping", frame=30), 3000, "greatest normal frame angle"),
        (ice_class("Arc7", "sloping", frame=30, more=SLOPING), 3000, "outside the limits"),
        (
            ice_class("Arc4", "sloping", frame=30, more=SLOPING.replace("true", "false")),
            3000,
            "beta t",
        ),
    ],
)
def test_each_doubt_is_stated_in_both_languages(write, table, displacement, doubt):
    result = fepipe.check(write(table, displacement=displacement))
    assert any(doubt in warning for warning in result.warnings)
    words = Wording("ru")
    for text in (*result.warnings, result.rule_edition, *map(str, result.not_checked)):
        words.phrase(text)
    assert not words.untranslated


@pytest.mark.parametrize(
    ("more", "options", "message"),
    [
        ("", {}, "ship.polar_class: is missing"),
        (ice_class(), {"displacement": 900}, "from 1000 to 200000 t"),
        (ice_class(stations=[(0, 90)]), {"displacement": 50000}, "ul = -0.331"),
        (ice_class("Arc8"), {}, "no load for a vertical side or a bulb in Arc8"),
        (ice_class(frame=20), {}, "vertical up to 5"),
        (ice_class(more="pressure_mpa = 1\n"), {}, "would not be used"),
        (
            ice_class(more="[ice_class.stem]\narea_cm2 = 99\n"),
            {},
            "section_modulus_cm3: is missing",
        ),
        (given(pressure=3000), {}, "If it is in kPa, write 3"),
        (given() + given("Trial"), {}, "is taken"),
        (given("../x"), {}, "cannot start the names"),
        (given(), {"own": ["trial-1"]}, "starts as the patches of load[1]"),
        (given(), {"as_built": True}, "load[1].wear_addition_mm: is missing"),
        (given(more="belt_m = [1, 9]\n"), {}, "for trial: belt_m"),
        (given() + "[rule]\nx = 1\n", {}, "rule: only a Polar Class uses it"),
    ],
)
def test_bad_input(write, more, options, message):
    with pytest.raises(InputError, match=re.escape(message)):
        fepipe.check(write(more, **options))


def test_a_load_named_place_is_refused_beside_a_polar_class_but_its_case_still_opens(write):
    path = write(given("Place"), polar=True, own=["1"])
    with pytest.raises(InputError, match=r'load\[1\]\.name: "Place" is taken'):
        make_plans(path)
    assert read_case(path).load[0].name == "Place"
    assert make_plan(write(given("Place"), own=["1"])).load_case.name == "Place"


def test_another_basis_changes_nothing_in_the_polar_class(write):
    alone = make_plan(write("", polar=True, as_built=True))
    more = given(more="wear_addition_mm = 5\nbelt_m = [2, 4]\n")
    polar, other = make_plans(write(more, polar=True, as_built=True))
    assert (polar.side, polar.positions) == (alone.side, alone.positions)
    assert other.side.strakes[0].thickness == 13 != polar.side.strakes[0].thickness
    top = other.positions.patches[0]
    assert (top.name, top.z_m, other.required_mpa(top)) == ("trial-belt-top", 3.75, 3.0)


def test_each_basis_has_its_own_verdict_and_the_worst_is_the_exit_status(
    write, monkeypatch, executor, capsys
):
    def solve(job, progress):
        patch, required_mpa = job.patch, job.required_mpa
        result = stand_in.patch_result(capacity=4.0, required=required_mpa, **vars(patch))
        return stand_in.as_proof(job, result) or (
            result,
            stand_in.fields(result.curve.pressure_mpa[1:]),
        )

    executor.solve = solve
    case = write(
        ice_class() + given(pressure=5),
        polar=True,
        frame="T 220x20 + 140x24",
        stringer="T 500x16 + 200x16",
    )
    case.write_text(case.read_text().replace("T 590x14 + 200x20", "T 900x20 + 300x22"))
    assert main(["run", str(case), "--jobs", "1", "--no-report"]) == 1
    result = json.loads(Path("side-results/result.json").read_text())
    verdicts = {basis["name"]: basis["verdict"] for basis in result["bases"]}
    assert verdicts == {"PC6": "pass", "Ice2": "pass", "trial": "fail"}
    required = {patch["name"]: patch["required_mpa"] for patch in result["patches"]}
    assert len(required) == sum(len(basis["patches"]) for basis in result["bases"])
    assert required["belt-top"] == result["loads"]["required_mpa"]
    assert (required["Ice2-belt-top"], required["trial-belt-top"]) == approx((2.668, 5), rel=1e-3)
    assert [basis["covers_scantlings"] for basis in result["bases"]] == [True, True, False]
    printed = capsys.readouterr().out
    assert "Under Ice2: PASS" in printed and "Under trial: FAIL" in printed

    selected = fepipe.run(case, patches=["Ice2-belt-top"], jobs=1, report=False)
    assert [patch.name for patch in selected.patches] == ["Ice2-belt-top"]
    assert {basis.verdict for basis in selected.bases} == {"inconclusive"}
    assert "Verdict under each load" in fepipe.report("side-results").read_text("utf-8")

    swept = fepipe.sweep(case, load="trial", step_m=2, jobs=1, report=False)
    assert (swept.basis, swept.verdict) == ("trial", "fail")
    with pytest.raises(InputError, match="PC6, Ice2, trial"):
        fepipe.sweep(case, load="Arc7")
