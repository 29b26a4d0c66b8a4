"""The bow's form, openings in primary webs, the steel that is graded, and the mass of a hole."""

import math
from pathlib import Path

import pytest
from pytest import approx

import fepipe

FAULTS = Path(__file__).parents[1] / "fixtures" / "faults"
DEEP = {"profile": "T 900x22 + 200x24"}
HOLE = {"member": "web_frame", "at_m": 3.0, "diameter_mm": 200}
RING = {"ring": "FB 100x12"}
PC3 = {"ship": {"polar_class": "PC3"}, "material": {"grade": "EH36"}}


@pytest.fixture
def changed(tmp_path):
    def changed(name, edits=None, more=""):
        text = (FAULTS / f"{name}.toml").read_text("utf-8")
        for old, new in (edits or {}).items():
            assert old in text
            text = text.replace(old, new)
        (tmp_path / "side.toml").write_text(text + more, "utf-8")
        return fepipe.check(tmp_path / "side.toml")

    return changed


def first(result, check_id):
    return next((check for check in result.checks if check.id == check_id), None)


@pytest.mark.parametrize("rules", ["IACS", "RS"])
def test_an_upright_shoulder_leaves_the_bow_sloping(changed, rules):
    result = changed("bow-upright-shoulder", {"IACS": rules})
    loads, shear = result.loads, first(result, "frame.shear_area")
    found = loads.force_mn, loads.line_load_mn_per_m, loads.height_m, shear.required
    assert (found, shear.verdict) == (approx((19.21, 6.476, 1.758, 88.5), rel=5e-4), "fail")
    loads = changed("bow-upright-shoulder-pc4", {"IACS": rules}).loads
    found = loads.force_mn, loads.line_load_mn_per_m, loads.average_pressure_mpa
    assert found == approx((17.19, 6.713, 6.010), rel=5e-4)


@pytest.mark.parametrize(
    ("hole", "distance", "verdict"),
    [
        ({"from_shell_mm": 600}, 500, "pass"),
        ({"from_shell_mm": 599}, 499, "fail"),
        ({"from_shell_mm": 500, "for_pipe": True}, 400, "fail"),
        ({"from_shell_mm": 500, "for_pipe": False} | RING, 400, "fail"),
        ({"from_shell_mm": 500} | RING, 400, "inconclusive"),
        ({"from_shell_mm": 500, "for_pipe": True} | RING, 400, "pass"),
    ],
)
def test_an_opening_keeps_half_a_metre_from_the_shell(check, hole, distance, verdict):
    result = check(web_frames=DEEP, opening=[HOLE | hole])
    found = first(result, "web_frame.opening_to_shell")
    assert (found.provided, found.verdict, result.verdict) == (distance, verdict, verdict)


@pytest.mark.parametrize(
    "changes",
    [{"opening": [HOLE], "ship": {"rules": "IACS"}}, {"opening": [HOLE | {"at_m": 5.6}]}],
    ids=["UR I2", "above the belt"],
)
def test_an_opening_outside_the_clause_is_not_checked(check, changes):
    assert first(check(**changes), "web_frame.opening_to_shell") is None


@pytest.mark.parametrize(
    ("slot", "distance"),
    [
        ([], math.hypot(191, 360) - 100),
        ([{"width_mm": 150, "depth_mm": 400}], math.hypot(50, 200) - 100),
    ],
    ids=["the frame's outline", "a slot"],
)
def test_an_opening_keeps_a_frames_height_from_its_cut_out(check, slot, distance):
    """The hole is midway between two frames FB 240x18, and 600 mm from the shell."""
    result = check(
        stringers=DEEP,
        opening=[HOLE | {"member": "stringer", "from_shell_mm": 600}],
        slot=[each | {"member": "stringer"} for each in slot],
    )
    found = first(result, "stringer.opening_to_slot")
    assert (found.required, found.provided) == (240, approx(distance))
    assert found.verdict == ("pass" if distance > 240 else "fail")


def test_an_opening_across_a_flared_double_side_is_measured_square_to_the_shell(check):
    result = check(
        shape={"flare_angle_deg": 30},
        web_frames={"profile": None, "thickness_mm": 20},
        stringers=None,
        inner_side={"distance_m": 1.5, "thickness_mm": 12},
        opening=[HOLE | {"from_shell_mm": 650}],
    )
    found = first(result, "web_frame.opening_to_shell")
    assert (found.provided, found.verdict) == (approx(550 * math.cos(math.radians(30))), "fail")


@pytest.mark.parametrize("height", ["3.6", "4.4"], ids=["in the belt", "above it"])
def test_a_deck_is_graded(changed, height):
    result = changed("grade-of-deck", {"z_m = 3.6": f"z_m = {height}"})
    deck = first(result, "deck.steel_grade")
    assert (deck.required_grade, deck.provided_grade, result.verdict) == ("D", "A", "fail")


BRACKET = {"length_mm": 200, "thickness_mm": 20, "steel": "A"}
BAR = {"member": "web_frame", "profile": "FB 100x20", "steel": "A"}
INNER = {"thickness_mm": 20, "steel": "A"}
PLATES = {"web_frames": {"profile": None, "thickness_mm": 20}, "stringers": None}


@pytest.mark.parametrize(
    ("kind", "more", "is_graded"),
    [
        ("bracket", {"end_bracket": [BRACKET | {"member": "frame"}]}, True),
        ("bracket", {"tripping_bracket": [BRACKET | {"member": "stringer", "every": 3}]}, True),
        ("stiffener", {"web_stiffener": [BAR | {"from_shell_mm": [600]}]}, True),
        ("stiffener", {"web_stiffener": [BAR | {"from_shell_mm": [610]}]}, False),
        ("inner_side", PLATES | {"inner_side": INNER | {"distance_m": 0.6}}, True),
        ("inner_side", PLATES | {"inner_side": INNER | {"distance_m": 0.7}}, False),
    ],
)
def test_all_steel_within_600_mm_of_the_shell_is_graded(check, kind, more, is_graded):
    """Class I asks for grade D above 15 mm in PC3."""
    found = first(check(**PC3, **{"web_frames": DEEP} | more), f"{kind}.steel_grade")
    assert (found and (found.required_grade, found.verdict)) == (
        ("D", "fail") if is_graded else None
    )


def test_the_shell_above_the_belt_is_graded(check):
    result = check(**PC3, strake=[{"z_m": [5.4, 6.0], "thickness_mm": 16, "steel": "A"}])
    found = first(result, "plating.steel_grade")
    assert (found.required_grade, found.verdict) == ("D", "fail")


INSERT = "\n[[grillage.strake]]\nx_m = [0, 6.4]\nz_m = [1.6, 2.0]\nthickness_mm = 26\n"


@pytest.mark.parametrize(
    ("top", "more", "grade"),
    [(2.6, "", "EH"), (2.6, INSERT, "EH"), (2.08, "", "EH"), (2.07, "", "DH")],
)
def test_a_single_strake_is_measured_along_the_shell(changed, top, more, grade):
    """At 45 degrees, a strake 1.8 m wide is 1.273 m high."""
    result = changed("single-strake-on-flare", {"[0.8, 2.6]": f"[0.8, {top}]"}, more)
    assert {c.required_grade for c in result.checks if c.provided_grade == "DH36"} == {grade}


@pytest.mark.parametrize(
    ("insert_to", "share"), [(650, 0.5), (750, 2 / 3 + math.sqrt(3) / 4 / math.pi), (900, 1)]
)
def test_a_hole_takes_away_each_plate_that_it_crosses(changed, insert_to, share):
    """The web is 10 mm thick and the insert 20 mm. `share` of the hole lies in the insert."""
    result = changed("hole-across-insert", {"[0, 650]": f"[0, {insert_to}]"})
    web, insert, hole = 1.1 * 1.2 + 0.8 * 0.8, 0.8 * insert_to / 1000, math.pi * 0.2**2
    tonnes = 7.85 * 0.010 * (web + insert - hole * (1 + share))
    assert result.mass_by_group_t["web_frames"] == approx(tonnes, rel=1e-5)


@pytest.mark.parametrize(
    ("edits", "words"),
    [
        ({}, r"bottom_z_m: .* 3\.5 to 6\.7 m.* from 4 to 8\.5 m.* ship\.lower_ice"),
        (
            {"bottom_z_m = 4.0": "bottom_z_m = 2.0"},
            r"height_m: .* 3\.5 to 6\.7 m.* from 2 to 6\.5 m.* ship\.upper_ice",
        ),
    ],
)
def test_a_belt_outside_the_panel_is_refused_with_its_waterline(changed, edits, words):
    with pytest.raises(fepipe.InputError, match=words):
        changed("belt-message", edits)
