"""What a case says of the hull has to agree with its shape, its other class and its other sides."""

import pytest
from jumps import as_toml
from register_side import BOW, load_case, stations, text
from yard_meshes import ARC4, small_side, write_case

import fepipe
from fepipe.case import parse_case
from fepipe.case.ship import read_ship
from fepipe.planning.ship import agreeing_sides
from fepipe.rules.load_cases import load_cases

AT_THE_BOW = {
    "ice_class__region": "A",
    "ice_class__station": stations(BOW),
    "ice_class__conventional_hull": True,
}
UPRIGHT = {
    "ice_class__side": "vertical",
    "ice_class__station": stations((x, 20, 0) for x, *_ in BOW),
}
POLAR_STATIONS = [
    {"x_over_l": x, "waterline_angle_deg": alpha, "normal_frame_angle_deg": beta}
    for x, alpha, beta in ((0.025, 30, 48), (0.075, 25, 40), (0.125, 19, 32), (0.175, 13, 25))
]
POLAR = {"ship__polar_class": "PC6", "ship__region": "B", "ship__bow_station": POLAR_STATIONS}
ALONE = {"ice_class__name": "IA", "ice_class__compartment": None, "ship__power_kw": 5000}


def shaped(alpha, beta):
    return {"grillage__shape": {"waterline_angle_deg": alpha, "flare_angle_deg": beta}}


def barring(index=-1, **changes):
    """The ids of what bars a pass in the last class, without "deviation."."""
    found = load_cases(parse_case(text(**changes)))[index].load_deviations()
    return {each.id.partition(".")[2] for each in found}


@pytest.mark.parametrize(
    ("changes", "alpha", "beta", "is_barred"),
    [
        ({}, 26, 41, False),  # one of the stations
        ({}, 12, 50, False),  # milder than all of them
        ({}, 25, 0, True),
        ({}, 25, -10, True),
        ({}, 30, 25, True),  # each angle is near the stations' range, but the pair is harsher
        ({}, 25, [0, 60], False),  # the waterline may be anywhere in the belt
        ({"ship__upper_ice_waterline_m": 0.5}, 25, [0, 60], True),
        (UPRIGHT, 20, 0, False),
        (UPRIGHT, 35, 0, True),
        (UPRIGHT, 20, 40, True),
    ],
)
def test_the_registers_stations_against_the_shape(changes, alpha, beta, is_barred):
    found = barring(**AT_THE_BOW | changes | shaped(alpha, beta))
    assert ("stations_against_shape" in found) == is_barred


@pytest.mark.parametrize(
    ("alpha", "beta", "is_barred"),
    [(25, 43, False), (32, 55, False), (25, 0, True), (45, 30, True)],
)
def test_a_polar_bows_stations_against_the_shape(alpha, beta, is_barred):
    found = barring(0, **POLAR, **shaped(alpha, beta))
    assert ("stations_against_shape" in found) == is_barred


@pytest.mark.parametrize(
    "changes", [{}, ALONE | {"ice_class__region": "midbody"}, POLAR | {"ship__region": "Mi"}]
)
def test_a_midbody_does_not_narrow_like_a_bow(changes):
    found = [barring(0, **changes, **shaped(alpha, 10)) for alpha in (8, -25, 25)]
    assert ["midbody_narrows" in each for each in found] == [False, False, True]


@pytest.mark.parametrize(
    ("area", "changes", "is_barred"),
    [
        ("B", {}, True),
        ("BIi", {}, False),
        ("BIi", {"ice_class__region": "C"}, True),
        ("Mi", AT_THE_BOW, True),
        ("Mi", AT_THE_BOW | {"ice_class__name": "Ice3"}, False),  # its bow reaches the midbody
        ("B", ALONE | {"ice_class__region": "stern"}, True),
        ("Mi", ALONE | {"ice_class__region": "stern"}, False),
        ("Si", AT_THE_BOW, True),
        ("Si", AT_THE_BOW | {"ship__stern_first": True}, False),
    ],
)
def test_two_classes_put_a_panel_in_parts_that_can_meet(area, changes, is_barred):
    assert ("regions_differ" in barring(**POLAR | {"ship__region": area} | changes)) == is_barred


def test_a_bulb_and_a_steep_stem_change_the_bows_load():
    bulbous = AT_THE_BOW | {"ship__bulbous_bow": True}
    assert barring(**bulbous) == {"bulb_ignored"}
    assert not barring(**bulbous, ice_class__side="bulb")
    assert barring(**bulbous, ice_class__name="Arc8") == {"bulb_forbidden"}
    other = load_case(**AT_THE_BOW | {"ice_class__conventional_hull": False}).design_load
    loads = (load_case(**AT_THE_BOW, ship__stem_angle_deg=a).design_load for a in (45, 46))
    assert [each.required_mpa == other.required_mpa for each in loads] == [False, True]


@pytest.mark.parametrize(("angles", "expected"), [((90, 85), {"fit_falls"}), ((50, 35), set())])
def test_a_fit_cannot_pass_a_bulb_for_being_blunt(angles, expected):
    """At x = 0, v of Arc4 is 0.19 at 90 degrees and 1.07 at 45. Arc5's still rises at 50."""
    rows = stations(zip((0, 0.025), angles, (0, 0), strict=True))
    changes = {"ice_class__station": rows, "ice_class__name": "Arc4" if expected else "Arc5"}
    assert barring(**AT_THE_BOW | changes, ice_class__side="bulb") == expected


def test_a_side_angle_is_held_against_a_shape_that_is_upright():
    def eased(**changes):
        return [e.key for e in load_case(ice_class__side_angle_deg=18, **changes).eased_in_model()]

    assert eased(**shaped(0, 0)) == ["ice_class.side_angle_deg"]
    assert not eased() and not eased(**shaped(0, 18))


@pytest.mark.parametrize("way", [1, -1])
def test_a_mesh_shows_its_side_angle_on_either_side_of_the_ship(tmp_path, way):
    path = write_case(
        tmp_path, small_side(), ARC4, move=lambda p: (p[0], way * (p[1] - 0.05 * p[2]), p[2])
    )
    # C4 is 1 up to 6 degrees, so b = C3 for 1000 t.
    assert fepipe.check(path).loads.height_m == pytest.approx(0.34)


def ship_of(folder, *sides, **shared):
    for number, changes in enumerate(sides):
        (folder / f"side{number}.toml").write_text(text(**changes), encoding="utf-8")
    tables = {"format": 1, "side": [{"file": f"side{n}.toml"} for n in range(len(sides))]} | shared
    (path := folder / "ship.toml").write_text(
        "\n".join(f"{k} = {as_toml(v)}" for k, v in tables.items())
    )
    return agreeing_sides(read_ship(path), lambda file: file.folder)


FINER = stations((x, 14, 50) for x, *_ in BOW)
OTHER_POLAR = [each | {"waterline_angle_deg": 12} for each in POLAR_STATIONS]


@pytest.mark.parametrize(
    ("first", "second", "key"),
    [
        ({}, shaped(0, 18), "ice_class.side_angle_deg"),
        (shaped(0, 18), {}, "ice_class.side_angle_deg"),
        ({}, {"ice_class__region": "C", "ice_class__side_angle_deg": 18}, "side_angle_deg"),
        (AT_THE_BOW, AT_THE_BOW | {"ice_class__station": FINER}, "ice_class.station"),
        (AT_THE_BOW, AT_THE_BOW | {"ice_class__conventional_hull": False}, "conventional_hull"),
        (AT_THE_BOW, AT_THE_BOW | {"ice_class__side": "bulb"}, "ship.bulbous_bow"),
        ({}, {"ice_class__service_life_years": 15}, "ice_class.service_life_years"),
        (POLAR, POLAR | {"ship__bow_station": OTHER_POLAR}, "ship.bow_station"),
        (POLAR, POLAR | {"ship__bulbous_bow": True}, "ship.bulbous_bow"),
    ],
)
def test_sides_of_one_ship_describe_one_hull(tmp_path, first, second, key):
    with pytest.raises(fepipe.InputError, match=rf"side1\.toml: \S*{key}: .* side0\.toml"):
        ship_of(tmp_path, first, second)


def test_sides_may_differ_in_what_is_their_own(tmp_path):
    upright = {"ice_class": {"name": "Arc5", "side_angle_deg": 0}}
    assert (
        len(ship_of(tmp_path, {}, shaped(0, 18), AT_THE_BOW, AT_THE_BOW | UPRIGHT, **upright)) == 4
    )
    assert len(ship_of(tmp_path, shaped(0, 18), {"ice_class__region": "C"})) == 2
