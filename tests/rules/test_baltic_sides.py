"""Sides under the Finnish-Swedish rules of 2021.

Ships A and B are those of test_baltic_formulas.py, whose values a separate script worked out from
chapter 4 of the rules.
"""

import copy
import math
import random

import pytest
from pytest import approx

from fepipe import InputError
from fepipe.case.reader import parse_case
from fepipe.inputs.profiles.profile import Profile
from fepipe.rules.load_cases import all_load_cases, class_case

A = {"displacement_t": 32_000, "power_kw": 14_000}
A |= {"lower_ice_waterline_m": 6.0, "upper_ice_waterline_m": 9.5}
B = {"displacement_t": 5200, "power_kw": 1900}
B |= {"lower_ice_waterline_m": 3.2, "upper_ice_waterline_m": 5.4}
BRACKETS = {"length_mm": 200, "height_mm": 200, "thickness_mm": 14}
ENDS = {"aft": "bulkhead", "fore": "bulkhead", "bottom": "double_bottom", "top": "deck"}

A_BOW = {
    "ship": A,
    "ice_class": {"name": "IA Super", "region": "bow", "blunt_bow": False},
    "length_m": 6.3,
    "height_m": 11.2,
    "coordinates": {"bottom_z_m": 2.4},
    "framing": "transverse",
    "plating": {"thickness_mm": 20},
    "frames": {"spacing_m": 0.35, "profile": "T 300x10 + 100x14", "steel": "mid"},
    "web_frames": {"x_m": [2.1, 4.2], "profile": "T 900x14 + 250x20"},
    "stringers": {"z_m": [5.2, 10.8], "profile": "T 500x14 + 150x16"},
    "deck": [{"z_m": 8.0, "thickness_mm": 12, "width_m": 2}],
    "end_bracket": [{"member": "stringer", **BRACKETS}],
}
A_MIDBODY = {
    "ship": A,
    "ice_class": {"name": "IA Super", "region": "midbody"},
    "length_m": 9.6,
    "height_m": 12.0,
    "framing": "longitudinal",
    "plating": {"thickness_mm": 17},
    "frames": {"spacing_m": 0.3, "profile": "T 300x13 + 100x14"},
    "web_frames": {"x_m": [3.2, 6.4], "profile": "T 1000x13 + 200x16", "steel": "mid"},
    "deck": [{"z_m": 6.0, "thickness_mm": 12, "width_m": 2}],
    "end_bracket": [{"member": "frame", **BRACKETS}],
}
B_MIDBODY = {
    "ship": B,
    "ice_class": {"name": "IC", "region": "midbody"},
    "material": {"yield_mpa": 235},
    "length_m": 8.4,
    "height_m": 6.0,
    "coordinates": {"bottom_z_m": 1.1},
    "framing": "transverse",
    "plating": {"thickness_mm": 15},
    "frames": {"spacing_m": 0.7, "profile": "FB 230x14"},
    "web_frames": {"x_m": [2.8, 5.6], "profile": "T 700x12 + 220x18"},
    "stringers": {"z_m": [2.1, 4.1], "profile": "T 350x10 + 120x12"},
}


def toml(value):
    if isinstance(value, dict):
        return "{" + ", ".join(f"{k} = {toml(v)}" for k, v in value.items() if v is not None) + "}"
    if isinstance(value, list):
        return f"[{', '.join(map(toml, value))}]"
    return str(value).lower() if isinstance(value, bool) else repr(value)


def case_of(side, **changes):
    side = {"material": {"yield_mpa": 355}, "scantlings": "as-built"} | side
    for key, change in changes.items():
        side[key] = side.get(key, {}) | change if isinstance(change, dict) else change
    if side["scantlings"] == "as-built":
        side.setdefault("internal_corrosion_mm", 1)
    tables = {key: side.pop(key) for key in ("ship", "ice_class", "material")}
    tables |= {"steel": [{"name": "mid", "yield_mpa": 315}], "grillage": side}
    return parse_case("\n".join(["format = 1", *(f"{k} = {toml(v)}" for k, v in tables.items())]))


def result(side, **changes):
    return class_case(case_of(side, **changes)).checks()


def checks(side, **changes):
    """The governing check of each id."""
    found = class_case(case_of(side, **changes)).scantlings().checks(remedies=False)
    ranked = sorted(found, key=lambda check: (check.verdict != "pass", check.utilisation or 1e9))
    return {check.id: check for check in ranked}


def step(check, symbol):
    return [each.value for each in check.working if each.symbol == symbol][-1]


@pytest.mark.parametrize(
    ("side", "expected"),
    [
        (
            A_BOW,
            {
                "plating.thickness": 19.828,
                "frame.section_modulus": 628.40,
                "frame.shear_area": 14.598,
                "frame.web_thickness": 9.4632,
                "stringer.section_modulus": 1022.5,
                "stringer.shear_area": 67.297,
                "web_frame.section_modulus": 5984.7,
                "web_frame.shear_area": 112.55,
            },
        ),
        (
            A_MIDBODY,
            {
                "plating.thickness": 16.906,
                "frame.section_modulus": 463.34,
                "frame.shear_area": 36.023,
                "frame.web_thickness": 9,
                "deck.web_thickness": 9,
                "web_frame.section_modulus": 4972.8,
                "web_frame.shear_area": 95.250,
            },
        ),
    ],
)
def test_a_whole_side_asks_the_worked_values_and_passes(side, expected):
    found = checks(side)
    assert {key: found[key].required for key in expected} == approx(expected, rel=1e-3)
    assert result(side).verdict == "pass"


def test_a_stringer_outside_the_belt_and_the_web_frame_that_carries_it():
    brackets = [{"member": "stringer", **BRACKETS, "height_mm": 120}]
    found = checks(
        B_MIDBODY,
        stringers={"z_m": [2.1]},
        deck=[{"z_m": 4.1, "thickness_mm": 10, "width_m": 2}],
        web_frames={"profile": "T 500x10 + 150x12"},
        end_bracket=brackets,
    )
    modulus, area = found["stringer.section_modulus"], found["stringer.shear_area"]
    assert (modulus.required, area.required) == approx((406.36, 20.059), rel=1e-3)
    assert modulus.clause == "4.5.2"
    # The upper span has no stringer, and takes the whole force.
    assert found["web_frame.shear_area"].required == approx(71.957, rel=1e-3)


def test_a_web_frame_takes_less_from_stringers_that_are_outside_the_belt():
    found = checks(B_MIDBODY, stringers={"z_m": [2.1, 6.3]})
    assert step(found["web_frame.shear_area"], "F") == approx(0.756 * (1 - 0.5 / 4.2))


@pytest.mark.parametrize(
    ("changes", "m0"),
    [
        ({}, 5),
        ({"boundaries": ENDS}, 6),
        ({"boundaries": ENDS, "ice_class": {"top_wing_tank": True}}, 7),
        ({"boundaries": ENDS | {"top": "upper_deck"}, "ice_class": {"top_wing_tank": True}}, 6),
    ],
)
def test_a_frame_with_one_span_is_not_continuous(changes, m0):
    found = checks(B_MIDBODY, stringers=None, **changes)
    assert step(found["frame.section_modulus"], "m0") == m0


def test_m_follows_the_ends_and_the_case_can_only_lower_it():
    def m(**changes):
        return step(checks(B_MIDBODY, **changes)["stringer.section_modulus"], "m")

    assert (m(), m(ice_class={"boundary_factor": 13.3})) == (12, 12)
    assert m(ice_class={"boundary_factor": 11}) == 11


def test_net_and_as_built_shells_get_the_same_verdict():
    built = checks(B_MIDBODY)["plating.thickness"]
    net = checks(B_MIDBODY, scantlings="net", plating={"thickness_mm": 13})["plating.thickness"]
    assert (built.required, built.provided) == approx((14.469, 15), rel=1e-3)
    assert (net.required, net.provided) == (built.required, built.provided)


def test_members_count_as_built():
    assert checks(B_MIDBODY)["frame.shear_area"].provided == approx(23 * 1.4)


def test_a_smaller_corrosion_addition_bars_a_pass():
    assert result(B_MIDBODY).verdict == "pass"
    found = result(B_MIDBODY, ice_class={"wear_addition_mm": 1})
    assert found.verdict == "inconclusive"
    assert found.checks[0].required == approx(13.469, rel=1e-3)


@pytest.mark.parametrize(
    ("band", "key", "area"),
    [([10.1, 13.6], "upper_bow_belt", "upper-belt"), ([2.4, 4.8], "forefoot", "forefoot")],
)
def test_shell_beside_the_belt_of_a_bow_is_strengthened_unless_the_case_says_not(band, key, area):
    strake = [{"z_m": band, "thickness_mm": 12}]
    thin = checks(A_BOW, strake=strake)["plating.thickness"]
    assert (thin.verdict, thin.region) == ("fail", area)
    assert (
        checks(A_BOW, strake=strake, ice_class={key: False})["plating.thickness"].verdict == "pass"
    )


def test_frames_are_strengthened_beyond_the_belt_of_the_plating():
    def verdict(top):
        weak = {"action": "change", "kind": "frame", "extent_m": [1.1, top], "profile": "FB 80x8"}
        return checks(B_MIDBODY, stringers={"z_m": [top, 4.1]}, member=[weak])[
            "frame.web_thickness"
        ]

    assert verdict(2.4).verdict == "fail"  # the belt starts at 2.6 m, and the framing at 1.9 m
    assert verdict(2.0).verdict == "pass"  # a ninth of the span is in the zone


@pytest.mark.parametrize(
    ("changes", "verdict"),
    [
        ({"ice_class": {"blunt_bow": None}}, "inconclusive"),
        ({"ice_class": {"blunt_bow": True}}, "fail"),
        ({"shape": {"waterline_angle_deg": 32, "flare_angle_deg": 5}}, "fail"),
        ({"shape": {"waterline_angle_deg": 25, "flare_angle_deg": 5}}, None),
        ({"shape": {"waterline_angle_deg": 32, "flare_angle_deg": 25}}, None),
    ],
)
def test_a_blunt_bow_takes_the_whole_pressure(changes, verdict):
    found = checks(A_BOW, end_bracket=None, **changes).get("plating.blunt_bow_thickness")
    assert (found and found.verdict) == verdict
    if verdict and "shape" not in changes:
        assert found.required == approx(17.828 / math.sqrt(0.75) + 2, rel=1e-3)


def test_a_plate_stem():
    stem = {"thickness_mm": 26, "support_spacing_m": 0.5, "bracket_thickness_mm": 12}
    found = checks(A_BOW, ice_class={"plate_stem": stem | {"vertical_support_spacing_m": 0.7}})
    plate = found["stem.plate_thickness"]
    assert (plate.required, plate.remedy.value) == approx((27.651, 28), rel=1e-3)
    assert found["stem.bracket_thickness"].remedy.value == 13
    assert found["stem.bracket_spacing"].verdict == "pass"


def test_a_longitudinal_needs_brackets_as_thick_as_its_web():
    for brackets in (None, [{"member": "frame", **BRACKETS, "thickness_mm": 10}]):
        found = checks(A_MIDBODY, end_bracket=brackets)["frame.bracket_thickness"]
        assert (found.verdict, found.remedy.value) == ("fail", 13)


def test_a_bulb_needs_tripping_supports_where_the_class_asks_for_them():
    def gap(region="bow", **changes):
        keys = {"region": region} | changes.pop("keys", {})
        found = checks(B_MIDBODY, frames={"profile": "HP 220x11"}, ice_class=keys, **changes)
        return getattr(found.get("frame.tripping_spacing"), "provided", None)

    def bars(profile):
        bar = {"action": "add", "kind": "distributing_stringer", "profile": profile}
        return [bar | {"at_m": [3.1, 5.1, 6.1]}]

    assert (gap(), gap("midbody")) == (3000, None)
    assert (gap(member=bars("FB 150x10")), gap(member=bars("FB 60x10"))) == (1000, 3000)
    assert gap(keys={"tripping_support_spacing_m": 1.2}) == 1200


@pytest.mark.parametrize(
    ("bottom", "bar", "is_attached"),
    [(2.2, "FB 230x14", True), (2.2, "FB 120x10", False), (2.8, "FB 230x14", False)],
)
def test_an_intermediate_frame_may_end_on_a_header_only_outside_the_belt(bottom, bar, is_attached):
    found = checks(
        B_MIDBODY,
        stringers={"z_m": [bottom + 0.35, 4.1]},
        intermediate_frames={"z_m": [bottom, 7.1], "profile": "FB 230x14"},
        member=[{"action": "add", "kind": "distributing_stringer", "at_m": bottom, "profile": bar}],
    )
    assert ("frame.attachment" not in found) == is_attached


def test_an_opening_takes_its_width_from_the_shear_area():
    hole = {"member": "web_frame", "at_m": 3.1, "diameter_mm": 200}
    assert checks(B_MIDBODY, opening=[hole])["web_frame.shear_area"].provided == approx(50 * 1.2)


def test_a_thin_insert_governs_its_web_frame():
    insert = {"member": "web_frame", "between_m": [2.1, 4.1], "thickness_mm": 8}
    assert checks(B_MIDBODY, web_insert=[insert])["web_frame.shear_area"].provided == approx(56)


def test_the_inner_side_is_the_flange_of_a_plate_web():
    plate = {"profile": None, "thickness_mm": 10}
    inner = {"distance_m": 1.0, "thickness_mm": 10}
    found = checks(B_MIDBODY, inner_side=inner, web_frames=plate, stringers=plate)
    assert found["web_frame.shear_area"].provided == approx(100)
    assert step(found["web_frame.shear_area"], "alpha") < 1.2


def test_a_web_frame_that_ends_on_a_shallow_stringer_cannot_pass():
    cut = {"action": "remove", "kind": "web_frame", "at_m": 2.8, "extent_m": [4.1, 7.1]}
    found = checks(B_MIDBODY, member=[cut], web_frames={"profile": "T 900x18 + 250x20"})
    assert found["web_frame.shear_area"].statement.code == "free_end"


@pytest.mark.parametrize(
    ("table", "profile", "part"),
    [
        ("frames", "FB 120x8", "frame"),
        ("stringers", "T 250x8 + 80x10", "stringer"),
        ("web_frames", "T 400x6 + 100x10", "web_frame"),
    ],
)
def test_a_remedy_passes_and_sizing_admits_it(table, profile, part):
    weak = class_case(case_of(B_MIDBODY, **{table: {"profile": profile}}))
    failing = [check for check in weak.checks().checks if check.verdict == "fail"]
    assert failing and all(check.remedy for check in failing)
    mended = class_case(case_of(B_MIDBODY, **{table: {"profile": failing[0].remedy.value}}))
    assert mended.checks().verdict == "pass"
    tests = weak.admissible().of_members(weak.side.of_kind(part))
    new, old = (each.side.of_kind(part)[0].given for each in (mended, weak))
    assert tests.is_stable(new) and tests.is_strong(new) and not tests.is_strong(old)


def test_where_no_bulb_is_enough_the_remedy_is_a_tee():
    found = result(A_BOW, frames={"profile": "HP 260x11"}, stringers=None, end_bracket=None)
    modulus = next(check for check in found.checks if check.id == "frame.section_modulus")
    found = result(
        A_BOW, frames={"profile": "HP 260x11"}, stringers=None, end_bracket=None, deck=None
    )
    longer = next(check for check in found.checks if check.id == "frame.section_modulus")
    assert [check.remedy.value.split()[0] for check in (modulus, longer)] == ["HP", "T"]


def test_sizing_is_offered_no_slender_web_frame():
    load = class_case(case_of(B_MIDBODY))
    tests = load.admissible().of_members(load.side.of_kind("web_frame"))
    assert not tests.is_stable(Profile("T", 1400, 7, 100, 10))


def test_the_patches_have_the_lengths_of_a_web_frame_and_of_a_stringer():
    loads = {each.name: each.design_load for each in all_load_cases(case_of(A_BOW))}
    assert {name: (load.required_mpa, *load.size_m) for name, load in loads.items()} == {
        "IA Super": approx((2.4574, 4.2, 0.35), rel=1e-3),
        "IA Super-bay": approx((3.4752, 2.1, 0.35), rel=1e-3),
    }


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"ship": {"power_kw": None}}, "ship.power_kw: is missing"),
        ({"ice_class": {"region": None}}, "ice_class.region: is missing"),
        ({"ice_class": {"region": "B"}}, "not a region of IC"),
        ({"ice_class": {"forefoot": True}}, "does not apply in the midbody"),
        ({"ice_class": {"boundary_factor": 16}}, "ice_class.boundary_factor"),
        ({"ship": {"lower_ice_waterline_m": 20, "upper_ice_waterline_m": 22}}, "in the panel"),
    ],
)
def test_what_is_missing_or_out_of_range_is_named(changes, words):
    with pytest.raises(InputError, match=words):
        result(B_MIDBODY, **changes)


def draw(seed):
    """Return a random side as a function of its sizes, and those sizes."""
    rng = random.Random(seed)
    name, region = (
        rng.choice(["IC", "IB", "IA", "IA Super"]),
        rng.choice(["bow", "midbody", "stern"]),
    )
    framing, is_tee = rng.choice(["transverse", "longitudinal"]), rng.random() < 0.5
    levels, cut = rng.choice([[2.1, 4.1], [2.1, 6.1], [3.1]]), rng.choice([1.6, 2.1, 3.6])
    sizes = {"shell": rng.uniform(12, 24), "power": rng.uniform(1500, 40_000), "yield": 315}
    for part, height in (("frame", 180), ("piece", 160), ("stringer", 400), ("web", 700)):
        sizes |= {f"{part} hw": height, f"{part} tw": rng.uniform(9, 16)}
        sizes |= {f"{part} bf": rng.uniform(80, 160), f"{part} tf": rng.uniform(10, 18)}

    def side(sizes):
        def profile(part, is_flanged=True):
            hw, tw, bf, tf = (f"{sizes[f'{part} {size}']:.4f}" for size in ("hw", "tw", "bf", "tf"))
            return f"T {hw}x{tw} + {bf}x{tf}" if is_flanged else f"FB {hw}x{tw}"

        extent = [1.1, cut] if framing == "transverse" else [0, cut - 1]
        piece = {"action": "change", "kind": "frame", "extent_m": extent}
        return copy.deepcopy(B_MIDBODY) | {
            "ship": B | {"power_kw": sizes["power"]},
            "ice_class": {"name": name, "region": region},
            "material": {"yield_mpa": sizes["yield"]},
            "length_m": 3.0,
            "framing": framing,
            "plating": {"thickness_mm": sizes["shell"]},
            "frames": {"spacing_m": 0.5, "profile": profile("frame", is_tee)},
            "web_frames": {"x_m": [1.5], "profile": profile("web")},
            "stringers": {"z_m": levels, "profile": profile("stringer")},
            "member": [piece | {"profile": profile("piece", is_tee)}],
        }

    return side, sizes


def utilisations(side):
    """The strength of each kind of part. A lower web is less slender, so that check is left out."""
    found = {}
    for check in checks(side).values():
        if check.id.endswith(("plating.thickness", "section_modulus", "shear_area")):
            found[check.id] = check.utilisation or math.inf
    return found


@pytest.mark.parametrize("seed", range(8))
def test_less_steel_never_turns_a_failing_check_into_a_pass(seed):
    side, sizes = draw(seed)
    before = utilisations(side(sizes))
    for key in sizes.keys() - {"power"}:
        after = utilisations(side(sizes | {key: 0.85 * sizes[key]}))
        assert [id_ for id_, use in before.items() if use > 1 >= after[id_]] == [], key


@pytest.mark.parametrize("seed", range(10, 14))
def test_no_utilisation_jumps_along_a_line_through_all_sizes(seed):
    """No size changes by more than 1 % in a step, so no utilisation may change by 8 %."""
    side, sizes = draw(seed)
    rng, last = random.Random(seed), None
    rates = {key: rng.uniform(0.99, 1.01) for key in sizes}
    for number in range(15):
        found = utilisations(side({key: sizes[key] * rates[key] ** number for key in sizes}))
        found = {id_: min(use, 2.0) for id_, use in found.items()}
        assert last is None or found == approx(last, rel=0.08)
        last = found
