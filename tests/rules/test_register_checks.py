"""The scantlings of the Register's ice classes (RS Rules 2026, Part II, 3.10.4).

No worked example is published. The figures for the Arc5 midbody were worked out by a separate
script, from the Rules and from the Korean Register's copy of them (GC-14-E, chapter 3). The others
are worked by hand from the clause that each test names.
"""

import math
import random
from itertools import pairwise
from statistics import median

import pytest
from pytest import approx
from register_side import BOW, checks, governing, load_case, stations, stiffeners

from fepipe.inputs.profiles.profile import Profile
from fepipe.output.language.wording import Wording
from fepipe.rules.ice_class.formulas import frames, primaries, section, stem

LONGITUDINAL = {
    "grillage__framing": "longitudinal",
    "grillage__length_m": 6.0,
    "web_frames__x_m": [2.0, 4.0],
    "grillage__stringers": None,
}
HULL = {"ice_class__station": stations(BOW), "ice_class__conventional_hull": True}
STUB = {"action": "add", "kind": "frame", "at_m": 1.0, "extent_m": [0, 1.9], "profile": "FB 80x10"}
TIE = {"action": "add", "kind": "distributing_stringer", "at_m": 1.0, "profile": "FB 60x6"}
WEAK_FRAMES = {"frames__profile": "T 120x8 + 50x8"}


def steps(check):
    return {step.symbol: step.value for step in check.working}


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        (
            {},
            {
                "plating.net_thickness": {"s0": 11.40},
                "frame.plastic_modulus": {"W": 528.5},
                "frame.shear_area": {"k3": 0.9081, "A": 19.19, "A_req": 1.1 * 19.19},
                "frame.web_thickness": {"s": 6.025},
                "stringer.plastic_modulus": {"Q": 0.4215, "kc": 0.6293, "W": 714.8},
                "stringer.shear_area": {"A": 30.34},
                "web_frame.plastic_modulus": {"kr": 0.6, "G": 2.107, "W": 4995},
                "web_frame.shear_area": {"A": 66.66},
            },
        ),
        (
            LONGITUDINAL,
            {
                "plating.net_thickness": {"s0": 12.16},
                "frame.plastic_modulus": {"b1": 0.3584, "W": 523.2},
                "frame.shear_area": {"k1": 0.8786, "A": 27.40},
                "web_frame.plastic_modulus": {"Q": 0.6727, "kg": 2.781, "W": 1317},
                "web_frame.shear_area": {"A": 46.69},
            },
        ),
    ],
)
def test_the_arc5_midbody(changes, expected):
    found = checks(**changes)
    for name, values in expected.items():
        assert {key: steps(found[name])[key] for key in values} == approx(values, rel=1e-3), name


def test_single_formulas():
    assert frames.crushing_thickness(p=1590, a=0.4, reh=355, ds=1.3).value == approx(
        3.808, rel=1e-3
    )
    for m, printed in ((1, 0.320), (2, 0.358)):  # C6 of 3.10.4.4.1
        found = primaries.full_stringer_share(m=m, b=0, span=1, psi=0.7, gamma=0.9)
        assert found == approx(printed, rel=1e-3)
    assert stem.displacement_function(4999.999) == approx(
        stem.displacement_function(5000), rel=2e-3
    )
    # A load that is shorter than the web frames' spacing: 0.6 ln/a1 and 0.3 ln/a1 govern.
    assert primaries.stringer_length_factor(a1=4, ln=3).value == approx(0.45)
    assert primaries.web_frame_length_factor(a1=4, ln=3).value == approx(0.225)


def test_the_fitted_section():
    tee = section.Section(hw=220, tw=12, bf=90, tf=14, bp=400, tp=17)
    assert section.plastic_modulus(tee).value == approx(23.55 * (39 - 13.2))
    assert section.web_area(tee, 50).value == approx((251 - 50) * 0.12)
    # A symmetric I outweighs its plating, and has bf tf (hw + tf) + tw hw^2/4 by beam theory.
    beam = section.Section(hw=400, tw=10, bf=200, tf=20, bp=200, tp=20, is_rolled=True)
    assert section.plastic_modulus(beam).value == approx(1680 + 400)


def test_the_sound_side_passes():
    assert load_case(grillage__web_stiffener=stiffeners()).checks().verdict == "pass"


@pytest.mark.parametrize(
    ("changes", "name", "verdict", "code"),
    [
        ({"plating__thickness_mm": 15.5}, "plating.net_thickness", "fail", None),
        (WEAK_FRAMES, "frame.plastic_modulus", "fail", None),
        (
            {"frames__profile": "T 200x12 + 80x14"},
            "frame.plastic_modulus",
            "inconclusive",
            "simplified_route",
        ),
        (
            {"frames__profile": "FB 240x22"},
            "frame.plastic_modulus",
            "inconclusive",
            "flat_bar_frame",
        ),
        ({"frames__profile": "FB 240x22"}, "frame.flat_bar_span", "fail", None),
        ({"grillage__member": [STUB]}, "frame.support", "fail", "no_support"),
        (
            {"frames__profile": "T 220x8.6 + 130x14", "ice_class__compartment": None},
            "frame.shear_area",
            "inconclusive",
            "needs_compartment",
        ),
        ({"stringers__profile": "FB 500x20"}, "stringer.flange_width", "fail", "needs_flange"),
        ({"stringers__profile": "T 400x14 + 140x14"}, "stringer.web_height", "fail", None),
        ({"stringers__z_m": [3.0]}, "stringer.spacing", "fail", None),
        ({"web_frames__profile": "T 520x6 + 60x6"}, "web_frame.plastic_modulus", "fail", None),
        (
            {"stringers__z_m": [1.5, 3.0, 4.5]},
            "web_frame.plastic_modulus",
            "inconclusive",
            "many_stringers",
        ),
        (
            {
                "grillage__boundaries": {"aft": "bulkhead", "fore": "bulkhead"}
                | {"bottom": "deck", "top": "stringer"}
            },
            "web_frame.plastic_modulus",
            "inconclusive",
            "span_beyond_panel",
        ),
        (LONGITUDINAL, "web_frame.plastic_modulus", "inconclusive", "under_longitudinals"),
        (
            LONGITUDINAL | {"web_frames__x_m": [3.0]},
            "frame.span",
            "inconclusive",
            "additional_frames",
        ),
        (
            LONGITUDINAL | {"ice_class__height_m": 0.1},
            "frame.plastic_modulus",
            "inconclusive",
            "patch_too_low",
        ),
        ({"grillage__framing_angle_deg": 60}, "frame.shear_area", "inconclusive", "oblique_frames"),
        (
            {"grillage__member": [TIE]},
            "distributing_stringer.web_height",
            "fail",
            None,
        ),
    ],
)
def test_each_shortfall_has_its_verdict_reason_and_remedy(changes, name, verdict, code):
    result = load_case(**changes).checks()
    check = governing(result.checks)[name]
    assert (check.verdict, check.statement and check.statement.code) == (verdict, code)
    assert check.remedy or verdict != "fail" or code == "no_support"
    words = Wording("ru")
    for text in (*result.warnings, *(str(c.statement) for c in result.checks if c.statement)):
        words.phrase(text)
    assert not words.untranslated


@pytest.mark.parametrize(
    ("table", "weak"),
    [
        ("frames", "T 120x8 + 50x8"),
        ("frames", "HP 120x8"),
        ("stringers", "FB 300x8"),
        ("web_frames", "T 520x8 + 80x8"),
    ],
)
def test_a_remedy_passes(table, weak):
    prefix, key = table[:-1] + ".", f"{table}__profile"
    more = {"grillage__web_stiffener": stiffeners()}
    found = load_case(**more, **{key: weak}).checks().checks
    [remedy] = {c.remedy.value for c in found if c.id.startswith(prefix) and c.verdict != "pass"}
    mended = checks(**more, **{key: remedy}).values()
    assert {check.verdict for check in mended if check.id.startswith(prefix)} == {"pass"}


def test_the_wear_of_members_is_at_least_the_rules():
    def added(**changes):
        return steps(checks(**changes)["frame.shear_area"])["A"] - 19.19 + 2.2 * 1.3

    assert added(grillage__internal_corrosion_mm=1.0) == approx(2.2 * 1.3, rel=5e-3)
    assert added(ice_class__compartment="ballast_tank") == approx(2.2 * 0.21 * 13, rel=5e-3)


@pytest.mark.parametrize(("bottom", "share"), [(4.0, 1.0), (5.0, 0.5)])
def test_one_pressure_holds_from_deck_to_deck(bottom, share):
    """By 3.10.4.3.1 it is zone I's if the deck is over 1.2 b = 1.385 m above that zone's bottom."""
    found = load_case(grillage__ice_belt_m=[bottom, 6.0]).checks().checks
    [frame] = (check for check in found if check.id == "frame.plastic_modulus")
    assert frame.required == approx(528.5 * share, rel=1e-3)


def test_a_span_that_the_belt_barely_covers_needs_less():
    light = {"ice_class__name": "Ice2"}
    whole = checks(**light)["frame.plastic_modulus"].required
    part = checks(**light, grillage__ice_belt_m=[2.2, 2.7])["frame.plastic_modulus"].required
    assert part / whole == approx(4 * 0.5 * 1.5 / 2**2)


def test_the_stem():
    given = {"area_cm2": 400, "section_modulus_cm3": 2300, "steel_yield_mpa": 355}
    given |= {"plate_thickness_mm": 40, "bracket_spacing_m": 0.6}
    result = load_case(**HULL, ice_class__region="A", ice_class__stem=given).checks()
    found = [check for check in result.checks if "stem" in check.id]
    shell = 15.8 * 0.4 / (1 + 0.2 / 0.9835) * math.sqrt(2855 / 355)
    assert [check.required for check in found] == approx(
        [0.66 * 0.72 * 24000 ** (2 / 3), 1.16 * 0.72 * 2855 * 0.9835, 1.2 * (1.5 * shell + 6.5625)],
        rel=1e-3,
    )
    assert [check.verdict for check in found] == ["pass", "fail", "inconclusive"]
    assert (found[0].standing, found[1].remedy.value) == ("unconfirmed", 2346)
    eased = load_case(**HULL, ice_class__stem=given | {"kk": 0.5}).checks().eased
    assert [each.key for each in eased] == ["ice_class.stem.kk"]


def test_sizing_is_told_what_a_size_can_cure():
    side = LONGITUDINAL | {"grillage__web_stiffener": stiffeners(None, "every")}
    found = load_case(**side, frames__profile="T 260x12 + 90x14").admissible()
    assert found.unmet() == []
    tests = found.of_members(found.side.of_kind("frame"))
    assert tests.is_strong(Profile("T", 260, 12, 90, 14))
    assert not tests.is_strong(Profile("T", 120, 8, 50, 8))
    assert not tests.is_stable(Profile("T", 400, 6, 90, 14))
    plating = found.of_plating(found.side.strakes)
    assert plating.is_strong(17.0) and not plating.is_strong(16.5)  # 12.16 + 4.5 mm


def tee(sizes):
    return "T {:.6f}x{:.6f} + {:.6f}x{:.6f}".format(*sizes)


def random_side(rng):
    """The changes that make another ship, and the sizes of its plating and members."""
    changes = HULL | {
        "ice_class__name": rng.choice(["Ice2", "Ice3", "Arc4", "Arc5", "Arc6", "Icebreaker6"]),
        "ice_class__region": rng.choice("ABC"),
        "ice_class__compartment": rng.choice([None, "fuel_tank"]),
        "ship__displacement_t": rng.uniform(1500, 60000),
        "ship__power_kw": 12000,
        "grillage__ice_belt_m": [round(rng.uniform(0, 3), 2), round(rng.uniform(3.5, 6), 2)],
        "grillage__length_m": 4.8,
        "web_frames__x_m": [2.4],
        "frames__spacing_m": rng.choice([0.4, 0.6, 0.8]),
    }
    if rng.random() < 0.3:
        changes |= {"grillage__framing": "longitudinal", "frames__spacing_m": 0.8}
    sizes = {"plating": [18], "frames": [200, 12, 90, 14]}
    sizes |= {"stringers": [450, 12, 140, 14], "web_frames": [800, 14, 200, 18]}
    return changes, {k: [v * rng.uniform(0.75, 1.25) for v in row] for k, row in sizes.items()}


def checks_with(changes, sizes):
    profiles = {f"{key}__profile": tee(row) for key, row in sizes.items() if key != "plating"}
    return checks(**changes, **profiles, plating__thickness_mm=sizes["plating"][0])


@pytest.mark.parametrize("seed", range(12))
def test_taking_steel_away_never_helps_a_check_of_strength(seed):
    """Limits on proportions are left out, since a lower web or a thinner flange does meet them."""
    rng = random.Random(seed)
    changes, sizes = random_side(rng)
    before = checks_with(changes, sizes)
    for _ in range(6):
        row = sizes[rng.choice(list(sizes))]
        row[rng.randrange(len(row))] *= rng.uniform(0.8, 0.98)
        after = checks_with(changes, sizes)
        for name, check in before.items():
            if name.endswith(("net_thickness", "plastic_modulus", "shear_area")):
                assert check.verdict == "pass" or after[name].verdict != "pass", name
                assert check.verdict != "fail" or after[name].verdict == "fail", name
        before = after


@pytest.mark.parametrize("seed", range(6))
def test_no_utilisation_jumps(seed):
    """The least even part of a sweep is halved, until it is too short for a slope to matter."""
    rng = random.Random(seed)
    changes, sizes = random_side(rng)
    changes["ice_class__compartment"] = "fuel_tank"  # or else the wear steps where it decides
    changes["grillage__ice_belt_m"] = [0.0, 6.0]  # or else the pressure steps, by 3.10.4.3.1

    def levels(share):
        ship = {"ship__displacement_t": 1500 * 40**share, "ice_class__side_angle_deg": 20 * share}
        scaled = {key: [size * (0.8 + 0.4 * share) for size in row] for key, row in sizes.items()}
        scaled["plating"] = [30 - 20 * share]
        found = checks_with(changes | ship, scaled).values()
        return {check.id: math.log(check.utilisation) for check in found if check.utilisation}

    points = [levels(share / 12) for share in range(13)]
    names = sorted(set.intersection(*map(set, points)))
    rises = {name: [b[name] - a[name] for a, b in pairwise(points)] for name in names}
    name, index = max(
        ((name, index) for name in names for index in range(12)),
        key=lambda each: abs(rises[each[0]][each[1]] - median(rises[each[0]])),
    )
    ends = [(at / 12, points[at][name]) for at in (index, index + 1)]
    for _ in range(10):
        middle = (ends[0][0] + ends[1][0]) / 2
        halves = pairwise([ends[0], (middle, levels(middle)[name]), ends[1]])
        ends = max(halves, key=lambda half: abs(half[1][1] - half[0][1]))
    assert ends[1][1] == approx(ends[0][1], abs=0.01), name
