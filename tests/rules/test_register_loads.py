"""The loads, zones and wear of the Register's ice classes (RS Rules 2026, Part II, 3.10).

No worked example is published. The loads were worked out from the formulas of 3.10.3 by a separate
script, and the other figures by hand from the clause or table that each test names.
"""

import re

import pytest
from pytest import approx
from register_side import BOW, INTERMEDIATE, checks, load_case, stations, stiffeners

from fepipe.assess.coverage.places import places_along_members
from fepipe.assess.placement.patches import required_pressure
from fepipe.errors import InputError
from fepipe.rules.ice_class.formulas import belt, ice_load, shape
from fepipe.rules.ice_class.formulas.classes import ICE_CLASSES

HULL = {
    "ice_class__station": stations(BOW, region="A") + stations(INTERMEDIATE, region="A1"),
    "ice_class__conventional_hull": True,
}
WATERLINES = {
    "grillage__ice_belt_m": None,
    "ship__lower_ice_waterline_m": 3.5,
    "ship__upper_ice_waterline_m": 4.5,
}


def patch(name, region, displacement=24000, **changes):
    given = {"ice_class__name": name, "ice_class__region": region} | HULL | changes
    load = load_case(ship__displacement_t=displacement, **given).design_load
    return 1000 * load.required_mpa, load.height_m, load.width_m


def test_the_shape_of_each_region():
    for rows, expected in ((BOW, (0.5847, 0.5683, 28.48)), (INTERMEDIATE, (0.5598, 0.7351, 6.465))):
        found = shape.region_shape("Arc5", [shape.Station(*r) for r in rows], is_conventional=True)
        assert found == approx(expected, rel=1e-3)


@pytest.mark.parametrize(
    ("name", "displacement", "angle", "region", "expected"),
    [
        ("Arc4", 8000, 0, "A", (1633, 0.5569, 5.823)),
        ("Arc4", 8000, 0, "A1", (1583, 0.7180, 4.243)),
        ("Arc4", 8000, 0, "B", (848.5, 0.6800, 4.243)),
        ("Arc4", 8000, 0, "C", (636.4, 0.5440, 4.243)),
        ("Arc5", 24000, 0, "A", (2855, 0.9835, 7.739)),
        ("Arc5", 24000, 0, "A1", (2781, 1.262, 5.095)),
        ("Arc5", 24000, 0, "B", (1590, 1.154, 6.923)),
        ("Arc5", 24000, 0, "C", (1383, 0.9230, 5.538)),
        ("Arc7", 60000, 8, "A", (8532, 1.273, 8.804)),
        ("Arc7", 60000, 8, "A1", (8473, 1.602, 5.612)),
        ("Arc7", 60000, 8, "B", (4369, 1.417, 8.505)),
        ("Arc7", 60000, 8, "C", (6399, 1.273, 7.638)),
        ("Ice3", 12000, 0, "B", (599.2, 0.6868, 4.539)),
    ],
)
def test_the_load_in_each_region(name, displacement, angle, region, expected):
    found = patch(name, region, displacement, ice_class__side_angle_deg=angle)
    assert found == approx(expected, rel=1e-3)


def test_the_bow_of_a_light_class_takes_its_length_from_the_greatest_angle():
    upright = stations([(0, 30, 0)])
    found = patch("Ice3", "A", 12000, ice_class__station=upright)
    assert found == approx((1661, 0.9268, 5.296), rel=1e-3)
    # The first station has atan(tan 46 cos 30) = 41.89 degrees.
    assert patch("Ice3", "A", 12000)[2] == approx(11.3 * (0.9268 * 0.6677) ** 0.5, rel=1e-3)


def test_without_the_bows_stations_the_intermediate_height_has_no_cap():
    found = patch("Arc5", "A1", ice_class__station=stations(INTERMEDIATE))
    assert found[:2] == approx((2781, 0.7 * 24 ** (1 / 3) * 0.7351), rel=1e-3)


@pytest.mark.parametrize(("power_kw", "kp"), [(15000, 1), (40000, 2**0.4)])
def test_an_icebreaker_takes_the_bow_of_the_arc_class_with_its_number(power_kw, kp):
    for region, share in (("A", 1), ("A1", 0.75), ("B", 0.65), ("C", 0.75)):
        found = patch("Icebreaker7", region, 60000, ship__power_kw=power_kw)
        assert found == approx((8532 * share * kp, 1.273, 8.804), rel=1e-3)


def test_the_side_factor_is_interpolated_and_keeps_its_ends():
    angles = (0, 6, 7, 12, 18, 40)
    assert [ice_load.side_factor(a) for a in angles] == approx([1, 1, 0.905, 0.54, 0.44, 0.44])


@pytest.mark.parametrize(
    ("name", "breadth", "expected"),
    [
        ("Ice2", 40, (0.5, 0.5)),
        ("Arc4", 26, (0.7, 0.84)),
        ("Arc5", 18, (0.75, 1.0125)),
        ("Arc7", 32, (1.0, 1.6)),
        ("Icebreaker8", 28.8, (1.0, 3.32)),
        ("Icebreaker9", 31, (1.25, 3.9)),
    ],
)
def test_the_belt_beyond_the_waterlines(name, breadth, expected):
    above = belt.above_load_waterline(name, breadth).value
    assert (above, belt.below_ballast_waterline(name, above).value) == approx(expected)


def test_the_shell_below_the_belt_is_in_zone_two_unless_the_case_gives_the_bilge():
    def zones(**changes):
        found = load_case(**WATERLINES, ship__breadth_m=18, **changes)
        loads = {area.region: load.required_mpa for area, load in found.loaded_areas.items()}
        return [(z.region, z.bottom, z.top, loads.get(z.region)) for z in found.side.zones]

    in_belt, below = ("BI", 2487.5, 5250, approx(1.590, rel=1e-3)), approx(0.795, rel=1e-3)
    assert zones() == [in_belt, ("BII", 0, 2487.5, below)]
    assert zones(ice_class__bilge_m=[0.5, 1.5]) == [
        in_belt,
        ("BII", 1500, 2487.5, below),
        ("BIII", 500, 1500, approx(0.636, rel=1e-3)),
        ("BIV", 0, 500, None),
    ]


def test_a_patch_across_the_belts_lower_edge_takes_both_pressures_by_area():
    found = load_case(**WATERLINES, ship__breadth_m=18)
    seam, height, in_belt = 2.4875, 1.154, 1.590
    places = [each for each in places_along_members(found) if each.across_seam]
    assert {each.member for each in places} == {"web_frame", "stringer"}
    for patch in places:
        above = (patch.z_m + height / 2 - seam) / height
        expected = in_belt * (above + 0.5 * (1 - above))
        assert required_pressure(found, patch) == approx(expected, rel=1e-3)


def test_the_zones_that_each_class_strengthens_are_those_of_table_3_10_1_3_4():
    counts = [len(load_case(ice_class__name=name).areas_of_ship()) for name in ICE_CLASSES]
    assert counts == [1, 3, 4, 11, 13, 15, 15, 16, 16, 15, 16, 16, 16]


def test_a_given_belt_cannot_pass_against_the_waterlines_without_the_breadth():
    given = WATERLINES | {"grillage__ice_belt_m": [2.0, 5.5]}
    assert "ship.breadth_m" in load_case(**given).load_deviations()[0]
    assert not load_case(**given, ship__breadth_m=18).load_deviations()


@pytest.mark.parametrize(
    ("changes", "addition", "eased"),
    [
        ({}, 0.75 * 25 * 0.24, []),
        ({"ice_class__name": "Arc7", "ice_class__region": "A"} | HULL, 7.5, []),
        ({"ice_class__name": "Ice2", "ice_class__compartment": None}, 0.75 * 25 * 0.21, []),
        ({"ice_class__coating_class": "II"}, 0.75 * 0.75 * 25 * 0.24, []),
        ({"ice_class__coating_class": "I", "ice_class__compartment": None}, 0.21 * 13, []),
        ({"ice_class__service_life_years": 40}, 7.2, []),
        ({"ice_class__wear_factor": 1.0}, 6.0, []),
        ({"ice_class__wear_factor": 0.5}, 3.0, ["ice_class.wear_factor"]),
        ({"ice_class__wear_rate_mm_per_year": 0.2}, 3.75, ["ice_class.wear_rate_mm_per_year"]),
        ({"ice_class__wear_addition_mm": 3}, 3.0, ["ice_class.wear_addition_mm"]),
    ],
)
def test_the_shells_wear(changes, addition, eased):
    found = load_case(**changes)
    assert found.side.strakes[0].addition == approx(addition)
    assert [each.key for each in found.eased_in_model()] == eased


def test_the_recalled_wear_factor_is_shown_as_such_until_the_case_gives_it():
    assert checks()["plating.net_thickness"].standing == "unconfirmed"
    assert any("recalled" in each for each in load_case().checks().warnings)
    given = load_case(
        ice_class__wear_factor=0.75,
        ice_class__wear_rate_mm_per_year=0.24,
        grillage__web_stiffener=stiffeners(),
    ).checks()
    assert given.checks[0].standing == "user" and given.verdict == "pass"
    assert not any("recalled" in each or "inferred" in each for each in given.warnings)


def test_a_given_load_runs_where_the_rule_has_none_but_cannot_pass():
    square = {"station": stations([(0, 90, 40)]), "region": "A", "conventional_hull": False}
    square |= {"pressure_mpa": 1.0, "height_m": 0.5, "length_m": 3}
    found = load_case(
        **{f"ice_class__{key}": value for key, value in square.items()},
        grillage__web_stiffener=stiffeners(),
    )
    assert (found.design_load.required_mpa, found.checks().verdict) == (1.0, "inconclusive")


def test_a_withdrawn_fit_never_passes_what_the_present_load_fails():
    bow = {
        "ice_class__name": "Ice3",
        "ice_class__station": stations([(0.15, 4, 0)]),
        "ship__displacement_t": 50000,
    }
    present = bow | {"ice_class__region": "A"}
    fitted = bow | {"ice_class__region": None, "ice_class__side": "vertical"}
    load = load_case(**present).design_load
    assert load_case(**fitted).design_load.required_mpa < load.required_mpa
    assert [each.design_load.required_mpa for each in load_case(**fitted).further_loads()] == [
        load.required_mpa
    ]
    by_fit = checks(**fitted)
    assert all(by_fit[id_].utilisation >= c.utilisation for id_, c in checks(**present).items())


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"region": None}, "ice_class.region: is missing"),
        ({"region": "A"}, "ice_class.station: is missing for region A"),
        ({"name": "Arc7", "region": "C"}, "ice_class.station: is missing for region A"),
        ({"name": "Ice3", "region": "A1"}, "Ice3 has no region A1"),
        ({"name": "Ice1"}, "strengthens no part of this panel"),
        ({"name": "Icebreaker6"}, "ship.power_kw: is missing"),
        ({"side": "bulb"}, "is for the bow, region A"),
        ({"region": "A", "station": stations(BOW)}, "needs conventional_hull"),
        (
            {"region": "A", "station": stations([(0, 30, 4)]), "conventional_hull": False},
            'or write side = "vertical"',
        ),
        (
            {"region": "A1", "station": stations([(0.2, 5, 0)]), "conventional_hull": False},
            "is upright or square to the centreline",
        ),
        ({"bilge_m": [2, 1]}, "ice_class.bilge_m"),
        (
            {"stem": {"area_cm2": 500, "section_modulus_cm3": 4000, "plate_thickness_mm": 30}},
            "bracket_spacing_m: is missing",
        ),
    ],
)
def test_bad_input(changes, words):
    with pytest.raises(InputError, match=re.escape(words)):
        _ = load_case(**{f"ice_class__{key}": value for key, value in changes.items()}).design_load
