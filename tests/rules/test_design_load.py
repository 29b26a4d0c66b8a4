"""The rule applied to a case: its design load and its net scantlings."""

import tomllib

import pytest
from first_load import build_side, design_load

from fepipe.case import Case, template
from fepipe.errors import InputError
from fepipe.inputs.profiles.profile import Profile
from fepipe.rules.polar.formulas.hull import POLAR_CLASSES, REGIONS
from fepipe.rules.standing import Standing

AS_BUILT = {"scantlings": "as-built", "internal_corrosion_mm": 1.5}


def make_case(grillage=None, **ship):
    data = tomllib.loads(template("bow"))
    data["ship"] |= {"displacement_t": 20_000, "region": "Mi"} | ship
    data["grillage"] |= grillage or {}
    return Case.model_validate(data)


def test_required_pressure_of_the_worked_midbody():
    load = design_load(make_case())
    assert (load.area_factor, load.peak_pressure_factor, load.warnings) == (0.45, 1.0, ())
    assert load.required_mpa == pytest.approx(0.45 * 2.971, rel=5e-4)
    standings = {value.name: value.standing for value in load.values}
    assert standings["force F"] is Standing.TEXT
    assert standings["peak pressure factor PPFs"] is Standing.TEXT


@pytest.mark.parametrize("x_m", [[1.0, 4.2], [4.2, 7.4], [5.2, 2.1, 4.2]])
def test_least_spacing_counts_bulkheads(x_m):
    load = design_load(make_case({"web_frames": {"x_m": x_m, "profile": "FB 400x30"}}))
    assert load.required_mpa == pytest.approx(0.45 * (2 - 2 * 1.0 / 2.669) * 2.971, rel=5e-4)


@pytest.mark.parametrize("polar_class", POLAR_CLASSES)
def test_no_icebreaker_area_has_more_than_the_patch_pressure(polar_class):
    for region in REGIONS:
        load = design_load(make_case(polar_class=polar_class, region=region, icebreaker=True))
        assert 0.25 <= load.area_factor <= 1
        force = load.average_pressure_mpa * load.width_m * load.height_m
        assert force == pytest.approx(load.force_mn)


def test_area_without_strengthening_says_so():
    with pytest.raises(InputError, match="needs no ice strengthening"):
        design_load(make_case(region="Mb"))


def test_bow_intermediate_belt_takes_the_bow_patch_in_the_light_classes_only():
    def force(polar_class, region):
        return design_load(make_case(polar_class=polar_class, region=region)).force_mn

    assert force("PC6", "BIi") == force("PC6", "B") != force("PC6", "Mi")
    assert force("PC5", "BIi") == force("PC5", "Mi") != force("PC5", "B")


@pytest.mark.parametrize("region", ["Si", "Sl", "Sb"])
def test_stern_first_is_loaded_as_a_bow_without_the_bulb(region):
    load = design_load(make_case(region=region, stern_first=True, bulbous_bow=True))
    assert load.required_mpa == design_load(make_case(region="B")).required_mpa
    assert "1.2.2.6" in load.warnings[0]


def test_stern_first_leaves_the_midbody_alone():
    assert design_load(make_case(stern_first=True)) == design_load(make_case())


def fine_stations(frame_angles):
    return [
        {"x_over_l": 0.01 * n, "waterline_angle_deg": 5, "normal_frame_angle_deg": angle}
        for n, angle in enumerate(frame_angles)
    ]


def test_fine_stern_takes_the_bow_intermediate_load():
    ship = {"polar_class": "PC3", "bow_station": fine_stations([15] * 4)}
    load = design_load(make_case(region="Si", stern_first=True, **ship))
    assert (load.region, load.area_factor) == ("BIi", 0.85)


def test_stern_first_names_an_area_with_a_larger_force():
    ship = {"polar_class": "PC5", "bow_station": fine_stations([60] * 4)}
    load = design_load(make_case(region="Sl", stern_first=True, **ship))
    assert load.region == "B"
    assert "BIl" in [other.region for other in load.larger]


def test_a_doubt_about_the_bow_is_a_warning():
    mixed = make_case(region="B", bow_station=fine_stations([6, 20, 12, 12]), rules="IACS")
    assert "upright at its foremost" in design_load(mixed).warnings[0]


def test_net_scantlings_stay_as_given():
    side = build_side(make_case())
    assert (side.strakes[0].thickness, side.of_kind("frame")[0].section, side.warnings) == (
        19,
        Profile("FB", 260, 20),
        (),
    )


def test_as_built_members_lose_the_internal_addition():
    side = build_side(make_case(AS_BUILT))
    assert side.of_kind("frame")[0].section == Profile("FB", 260, 18.5)
    assert side.of_kind("web_frame")[0].section == Profile("T", 700, 20.5, 220, 22.5)
    assert side.of_kind("stringer")[0].section == Profile("T", 560, 16.5, 180, 18.5)


@pytest.mark.parametrize(
    ("ship", "addition_mm"),
    [
        ({}, 3.0),
        ({"ice_coating": True}, 2.0),
        ({"polar_class": "PC3", "region": "B"}, 7.0),
        ({"polar_class": "PC4", "region": "BIb"}, 3.0),
        ({"region": "Sl"}, 2.5),
        ({"region": "Sl", "stern_first": True}, 4.0),
    ],
)
def test_shell_wear_comes_from_the_table(ship, addition_mm):
    side = build_side(make_case(AS_BUILT, **ship))
    assert side.strakes[0].thickness == 19 - addition_mm
    assert not side.warnings


def test_shell_wear_can_be_overridden():
    plating = {"thickness_mm": 19, "wear_addition_mm": 3.5}
    side = build_side(make_case(AS_BUILT | {"plating": plating}))
    assert (side.strakes[0].thickness, side.values[0].standing) == (15.5, Standing.USER)
    assert side.warnings == ("The result rests on the case's own wear addition of 3.5 mm.",)


def test_wear_that_leaves_no_steel_is_refused():
    with pytest.raises(InputError, match=r"plating\.thickness_mm"):
        build_side(make_case(AS_BUILT | {"plating": {"thickness_mm": 3}}))
