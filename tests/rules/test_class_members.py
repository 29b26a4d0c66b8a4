"""Gaugings, leaning webs, double sides and meshes, under the classes whose formulas decide."""

import shutil
from pathlib import Path

import pytest
from pytest import approx
from register_side import checks, load_case, stiffeners
from yard_meshes import ARC4, small_side, write_case

import fepipe
from fepipe.cli import main

IA = {"ice_class__name": "IA", "ice_class__region": "midbody", "ice_class__compartment": None}
IA |= {"ship__power_kw": 5000}


def test_a_gauged_flange_leaves_the_web_its_wear():
    """A ballast tank takes 0.21 (25 - 12) = 2.73 mm off a web that is not gauged (1.1.5.1)."""

    def web(**gauging):
        found = checks(ice_class__compartment="ballast_tank", **gauging)["frame.web_thickness"]
        return found.required, found.provided

    assert web(frames__gauged_flange_mm=14) == approx(web())
    assert web(frames__gauged_web_mm=11) == approx((web()[0] - 2.73, 10.5))
    assert checks(**IA, frames__gauged_flange_mm=14)["frame.web_thickness"].provided == 12


@pytest.mark.parametrize("family", [{}, IA])
@pytest.mark.parametrize(
    ("member", "insert", "expected"),
    [({}, {"gauged_mm": 8}, 7.5), ({"web_frames__gauged_web_mm": 18}, {}, 10)],
)
def test_an_insert_has_its_own_gauging(family, member, insert, expected):
    table = {"member": "web_frame", "thickness_mm": 10, **insert}
    found = load_case(**family, **member, grillage__web_insert=[table]).scantlings()
    webs = (c for c in found.checks(remedies=False) if c.id == "web_frame.web_thickness")
    assert min(check.provided for check in webs) == approx(expected)


def test_a_frame_is_named_by_the_zone_whose_pressure_it_takes():
    found = checks(grillage__ice_belt_m=[2.5, 6.0])["frame.plastic_modulus"]
    assert (found.region, found.required) == ("BI", approx(528.5, rel=1e-3))


def test_gauged_details_count_as_measured():
    bracket = {"member": "frame", "length_mm": 200, "thickness_mm": 12, "gauged_mm": 6}
    found = checks(**IA, grillage__end_bracket=[bracket])["frame.bracket_thickness"]
    assert (found.provided, found.verdict) == (5.5, "fail")
    built, worn = (
        checks(grillage__web_stiffener=[each | more for each in stiffeners()])
        for more in ({}, {"gauged_mm": 4})
    )
    name = "stringer.stiffener_inertia"
    assert worn[name].provided < built[name].provided / 2


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"frames__web_angle_deg": 50}, {}),
        ({"frames__web_angle_deg": 135}, {"frame.web_angle": 45}),
        ({"grillage__shape": {"flare_angle_deg": 45}}, {"stringer.web_angle": 45}),
        ({"grillage__shape": {"flare_angle_deg": 45, "webs": "normal"}}, {}),
    ],
)
def test_a_web_at_less_than_50_degrees_cannot_pass(changes, expected):
    found = {id_: c for id_, c in checks(**changes).items() if id_.endswith(".web_angle")}
    assert {id_: check.provided for id_, check in found.items()} == approx(expected)
    assert all(check.verdict == "inconclusive" for check in found.values())


@pytest.mark.parametrize(("skin", "verdict"), [(4, "inconclusive"), (14, "pass")])
def test_an_inner_skin_that_is_thinner_than_its_webs_is_a_doubtful_flange(skin, verdict):
    found = checks(
        grillage__inner_side={"distance_m": 1.0, "thickness_mm": skin},
        grillage__web_frames={"x_m": [2.4, 4.8], "thickness_mm": 14},
        grillage__stringers={"z_m": [2.0, 4.0], "thickness_mm": 12},
    )["inner_side.flange_thickness"]
    assert (found.required, found.verdict) == (approx(14), verdict)


def test_details_that_are_not_read_from_a_mesh_do_not_fail_it(tmp_path):
    def verdict(case, check_id, **plates):
        sizes = {"SHELL": 18, "FRAMES": 20, "WEB": 16, "FLANGE": 20} | plates
        found = fepipe.check(write_case(tmp_path, small_side(), case, plates=sizes)).checks
        return next(check.verdict for check in found if check.id == check_id)

    # The flange is 200 mm wide, and needs five thicknesses with stiffeners and ten without.
    found = [verdict(ARC4, "web_frame.flange_width", FLANGE=t) for t in (25, 45)]
    assert found == ["inconclusive", "fail"]
    baltic = ARC4.replace('"Arc4"', '"IA"').replace('"B"', '"midbody"')
    assert verdict(baltic, "frame.bracket_thickness") == "inconclusive"


def test_a_mesh_that_the_formulas_cannot_read_gets_a_verdict_in_text(tmp_path, capsys):
    mesh = shutil.copy(Path(__file__).parents[2] / "cases" / "fore-peak.bdf", tmp_path)
    case = ARC4.replace("side.inp", Path(mesh).name).replace('"mm"', '"m"')
    case = case.replace('"SHELL"', '"SIDE_SHELL", "STEM_SHELL"').replace("0.4, 1.2", "2.5, 4.5")
    (path := tmp_path / "peak.toml").write_text(case)
    assert main(["check", "--working", str(path)]) == 3
    shown = capsys.readouterr()
    assert "INCONCLUSIVE" in shown.out and "internal error" not in shown.err
