"""The steel of a side against sums by hand, at 7.85 t/m³."""

import math

import pytest
from first_load import build_side
from long_form import AS_BUILT, INNER, PLATE_WEBS, case_with, table

from fepipe.side.mass import mass_of

PLAIN = {
    "plating": 7200 * 4800 * 16,
    "frames": 15 * 4800 * 200 * 16,
    "web_frames": 2 * 4800 * (690 * 14 + 200 * 20),
    "stringers": 7200 * (490 * 12 + 150 * 20),
}
ON_WEB = {"member": "web_frame", "member_at_m": 2.4}


def volumes(*tables, edits=None):
    case = case_with(*tables, edits=edits)
    mass = mass_of(build_side(case), case.grillage.scantlings)
    assert mass["mass_t"] == pytest.approx(sum(mass["mass_by_group_t"].values()))
    return {group: tonnes / 7.85e-9 for group, tonnes in mass["mass_by_group_t"].items()}


@pytest.mark.parametrize("edits", [None, AS_BUILT])
def test_the_thicknesses_are_those_given(edits):
    assert volumes(edits=edits) == pytest.approx(PLAIN)


@pytest.mark.parametrize(
    ("more", "gains"),
    [
        (table("strake", z_m=[1, 3], x_m=[2, 5], thickness_mm=20), {"plating": 6e6 * 4}),
        (table("deck", z_m=1.2, thickness_mm=9, width_m=1.5), {"decks": 7200 * 1500 * 9}),
        (
            table(
                "web_insert", **ON_WEB, between_m=[1, 2], from_shell_mm=[0, 400], thickness_mm=20
            ),
            {"web_frames": 1000 * 400 * 6},
        ),
        (
            table("opening", **ON_WEB, at_m=1.0, diameter_mm=300, ring="FB 100x12"),
            {"web_frames": -math.pi * 150**2 * 14, "stiffeners": math.pi * 300 * 1200},
        ),
        (
            table(
                "tripping_bracket", **ON_WEB, at_m=1.0, length_mm=240, thickness_mm=10, flange_mm=60
            ),
            {"brackets": (700 * 240 / 2 + 740 * 60) * 10},
        ),
        (
            table("web_stiffener", **ON_WEB, at_m=1.0, profile="L 90x8 + 50x10", ends="sniped"),
            {"stiffeners": (700 - 80) * (720 + 500)},
        ),
    ],
)
def test_each_detail_adds_its_own_steel(more, gains):
    expected = {group: PLAIN.get(group, 0) + gains.get(group, 0) for group in PLAIN | gains}
    assert volumes(more) == pytest.approx(expected, rel=1e-4)


def test_a_hopper():
    hopper = INNER.replace("distance_m = 1.2", "z_m = [0, 1.2]\ndistance_m = [2.1, 1.2]")
    found = volumes(hopper, edits=PLATE_WEBS)
    assert found["inner_side"] == pytest.approx(7200 * (1500 + 3600) * 11)
    assert found["web_frames"] == pytest.approx(2 * (4800 * 1200 + 1200 * 900 / 2) * 14)


def test_a_flared_shell_is_longer():
    found = volumes("[grillage.shape]\nflare_angle_deg = 60")
    for group in ("plating", "frames", "web_frames"):
        assert found[group] == pytest.approx(2 * PLAIN[group])
