"""Keys that would make the belt, the zones or the load less than the rule's cannot give a pass."""

from functools import partial

import pytest
from pytest import approx
from register_side import BOW, INTERMEDIATE, load_case, stations

IA = {
    "ice_class__name": "IA",
    "ice_class__region": "midbody",
    "ice_class__compartment": None,
    "ship__power_kw": 5000,
}
WATERLINES = {
    "ship__lower_ice_waterline_m": 3.5,
    "ship__upper_ice_waterline_m": 4.0,
    "ship__breadth_m": 18,
    "grillage__ice_belt_m": None,
}
IN_THE_BOW = {"ice_class__region": "A", "ice_class__conventional_hull": True}


def said(**changes):
    return " ".join(load_case(**changes).load_deviations())


@pytest.mark.parametrize(("family", "least"), [(IA, 1.25), ({}, 1.7625)])
@pytest.mark.parametrize("key", ["ice_class__belt_m", "grillage__ice_belt_m"])
@pytest.mark.parametrize("bottom", [0.0, 2.0])
def test_a_belt_that_no_waterlines_could_give_bars_a_pass(family, least, key, bottom):
    assert f"at least {least:g} m" in said(**family, **{key: [bottom, bottom + least - 0.05]})
    assert not said(**family, **{key: [bottom, bottom + least]})


@pytest.mark.parametrize(
    ("z_m", "verdict"),
    [([0, 2.0], "pass"), ([0, 2.1], "fail"), ([4.9, 6], "fail"), ([5, 6], "pass")],
)
def test_either_edge_of_a_short_polar_belt_may_be_the_wrong_one(check, z_m, verdict):
    """The belt lacks 0.5 m. The strake is enough for the lower area, and not for the belt."""
    found = check(ice_belt_m=[2.5, 4.5], strake=[{"z_m": z_m, "thickness_mm": 9}])
    assert found.verdict == verdict
    assert "from z = 2 to 5 m is taken to lie in area Mi" in " ".join(found.warnings)


@pytest.mark.parametrize(("top", "highest"), [(5.2, "PC5"), (5.7, "PC4")])
def test_the_highest_class_needs_its_own_higher_belt(check, top, highest):
    """PC1 to PC4 reach 0.5 m higher. Below the thin strake, the side is strong enough for PC4."""
    found = check(
        ship={"displacement_t": 5000},
        plating={"thickness_mm": 20},
        frames={"profile": "FB 280x20"},
        strake=[{"z_m": [top, 6.0], "thickness_mm": 6}],
    )
    assert found.highest_class == highest


def test_a_steep_bow_needs_its_stem_angle(check):
    def bow_with(frame_angle_deg):
        angles = {"waterline_angle_deg": 20, "normal_frame_angle_deg": frame_angle_deg}
        rows = [{"x_over_l": x, **angles} for x in (0.025, 0.075, 0.125, 0.175)]
        return {"region": "B", "displacement_t": 1000, "polar_class": "PC7", "bow_station": rows}

    check = partial(check, plating={"thickness_mm": 30}, frames={"profile": "FB 300x30"})
    # The buttock's tangent is sin 20 / tan 50 = tan 16, and sin 20 / tan 10.5 = tan 61.5.
    assert check(ship=bow_with(50)).verdict == "pass"
    unsaid = check(ship=(bow := bow_with(10.5)))
    assert unsaid.verdict == "inconclusive" and "ship.stem_angle_deg" in unsaid.warnings[-1]
    assert check(ship=bow | {"stem_angle_deg": 30}).verdict == "pass"


@pytest.mark.parametrize(("bilge", "zone"), [([1.0, 1.1], "BIV"), ([0.0, 2.0], "BIII")])
def test_an_upright_side_is_neither_bilge_nor_bottom(bilge, zone):
    assert f"in zone {zone}," in said(**WATERLINES, ice_class__bilge_m=bilge)


def test_a_bilge_below_the_panel_is_no_contradiction():
    lifted = {"coordinates__bottom_z_m": 1.0, "ice_class__bilge_m": [0.2, 1.0]}
    assert not said(**WATERLINES, **lifted)


@pytest.mark.parametrize("rows", [[(0.25, 3, 45)], BOW[1:], BOW[:-1], BOW[::2]])
def test_stations_that_leave_out_a_part_of_the_bow_bar_a_pass(rows):
    assert "do not cover" in said(**IN_THE_BOW, ice_class__station=stations(rows))
    assert not said(**IN_THE_BOW, ice_class__station=stations(BOW))


@pytest.mark.parametrize(
    ("bow", "own", "is_covered"),
    [
        (BOW, INTERMEDIATE, True),
        ([], INTERMEDIATE, True),
        ([], INTERMEDIATE[-1:], False),
        (BOW, INTERMEDIATE[1:], False),
        (BOW[-1:], INTERMEDIATE, False),
    ],
)
def test_region_a1_needs_its_stations_and_those_that_cap_its_load(bow, own, is_covered):
    given = stations(bow, region="A") + stations(own)
    found = said(**IN_THE_BOW | {"ice_class__region": "A1"}, ice_class__station=given)
    assert ("do not cover" not in found) is is_covered


def test_the_belt_is_higher_by_h2_in_the_bow():
    bow = load_case(**WATERLINES, **IN_THE_BOW, ice_class__station=stations(BOW))
    assert bow.side.ice_belt[1] == approx(4000 + 750 + 800)
    assert load_case(**WATERLINES).side.ice_belt[1] == approx(4000 + 750)


@pytest.mark.parametrize(("name", "floor"), [("IA Super", 2800), ("IA", 1000), ("IC", 1000)])
def test_the_baltic_load_takes_no_less_than_the_least_output(name, floor):
    low, least, more = (
        load_case(**IA | {"ice_class__name": name, "ship__power_kw": kw}).design_load
        for kw in (100, floor, floor + 100)
    )
    assert low.values == least.values != more.values
    assert f"{floor} kW" in low.warnings[0] and not least.warnings
