"""The long form resolved into plating and members, against layouts worked out by hand."""

import re
from pathlib import Path

import pytest
from first_load import build_side, check_case, find_positions, load_case, required_pressure
from hypothesis import given, settings
from hypothesis import strategies as st
from long_form import AS_BUILT, INNER, PLATE_WEBS, case_with, refusal, side_with, table

from fepipe.assess.placement.patches import rule_patch
from fepipe.case import parse_case, read_case
from fepipe.case.reader import read_whole
from fepipe.errors import InputError
from fepipe.inputs.profiles.notation import parse_profile
from fepipe.inputs.profiles.profile import Profile
from fepipe.side.summary import left_out
from fepipe.side.symmetry import is_symmetric

CASES = [
    path
    for path in sorted((Path(__file__).parents[2] / "cases").glob("*.toml"))
    if b"[grillage]" in path.read_bytes()
]
NUMBERED = (
    "[grillage.coordinates]\naft_x_m = 50\nbottom_z_m = 1\naft_frame = 60\nframe_spacing_m = 0.8\n"
)
SHIFTED = {"[2.4, 4.8]": '["#63", 54.8]', "[2.4]": "[3.4]", "[2.0, 4.4]": "[3.0, 5.4]"}


def layout(side, kind="frame"):
    return [(member.position, member.start, member.end) for member in side.of_kind(kind)]


def member(action, kind, **keys):
    return table("member", action=action, kind=kind, **keys)


@pytest.mark.parametrize("path", CASES, ids=lambda path: path.stem)
def test_each_example_but_the_undersized_meets_the_closed_form_clauses(path):
    case = read_case(path)
    assert check_case(case).verdict == ("fail" if path.stem == "undersized" else "pass")
    assert len(find_positions(case).patches) >= 3


@pytest.mark.parametrize(("designation", "area_cm2"), [("HP 260x12", 41.3), ("HP 120x8", 11.7)])
def test_a_bulbs_angle_keeps_its_height_and_about_its_rolled_area(designation, area_cm2):
    bulb = parse_profile(designation)
    angle = bulb.as_plates()
    assert angle.web_height_mm + angle.flange_thickness_mm == pytest.approx(bulb.web_height_mm)
    area = angle.web_height_mm * angle.web_thickness_mm
    area += angle.flange_width_mm * angle.flange_thickness_mm
    assert area / 100 == pytest.approx(area_cm2, rel=0.03)  # the angle is an approximation


def test_an_angles_flange_lies_on_one_side():
    angle = '"L 200x10 + 90x14"'
    assert side_with(edits={'"FB 200x16"': angle}).of_kind("frame")[0].flange_edges == (0, 90)
    aft = side_with(edits={'"FB 200x16"': f'{angle}\nflange_towards = "aft"'})
    assert aft.of_kind("frame")[0].flange_edges == (-90, 0)


def test_plate_webs_cross_a_double_side_and_displace_its_frames():
    frames = '[grillage.inner_side.frames]\nspacing_m = 1.2\nprofile = "FB 150x10"\n'
    side = side_with(INNER, frames, edits=PLATE_WEBS)
    web = side.of_kind("web_frame")[0]
    assert (web.depth, web.web_thickness, web.reaches_inner_side) == (1200, 14, True)
    assert [frame.position for frame in side.inner.members] == [1200, 3600, 6000]
    assert (side.boundaries.bottom, side.boundaries.is_stated) == ("double_bottom", False)


def test_a_deck_bounds_a_span_and_a_distributing_stringer_does_not():
    side = side_with(
        table("deck", z_m=3.6, thickness_mm=12, width_m=0.7),
        member("add", "distributing_stringer", at_m=1.2, profile="FB 200x14"),
    )
    assert side.supports(side.of_kind("web_frame")[0]) == (0, 3600, 4800)
    assert side.supports(side.of_kind("frame")[0]) == (0, 2400, 3600, 4800)


def test_intermediate_frames_halve_the_spacing_within_their_band():
    side = side_with('[grillage.intermediate_frames]\nz_m = [2.4, 4.5]\nprofile = "FB 150x12"')
    between = [frame for frame in side.of_kind("frame") if frame.is_intermediate]
    assert [frame.position for frame in between] == list(range(200, 7200, 400))
    assert between[0].end_fixity == ("simple", "simple")
    assert [side.is_free_end(between[0], z) for z in (2400, 4500)] == [False, True]
    main = side.of_kind("frame")[1]
    assert (side.spacings(main, 1000), side.spacings(main, 3000)) == ((400, 400), (200, 200))


def test_spacing_changes_at_a_frame():
    side = side_with("[[grillage.frames.spacing_change]]\nfrom_m = 5.0\nspacing_m = 0.7")
    assert [x for x, _, _ in layout(side)][-5:] == [4400, 5000, 5700, 6400, 7100]


def test_a_change_over_part_of_a_frame_splits_it():
    side = side_with(member("change", "frame", at_m=0.4, extent_m=[2.4, 4.8], profile="HP 240x12"))
    assert layout(side)[:2] == [(400, 0, 2400), (400, 2400, 4800)]
    lower, upper = side.of_kind("frame")[:2]
    assert (lower.section.kind, upper.section.kind, upper.end_fixity) == ("FB", "L", None)


def test_a_frame_takes_the_place_of_a_web_frame_that_is_cut_short():
    side = side_with(member("remove", "web_frame", at_m=2.4, extent_m=[0, 2.4]))
    assert layout(side, "web_frame")[0] == (2400, 2400, 4800)
    assert (2400, 0, 2400) in layout(side)


def test_strakes_lose_the_wear_of_their_own_areas():
    side = side_with(
        table("zone", region="Ml", z_m=[0, 2.0]),
        table("strake", z_m=[1.8, 4.4], thickness_mm=20, steel="e 40"),
        '[[steel]]\nname = "E40"\nyield_mpa = 390',
        edits=AS_BUILT,
    )
    found = [(s.bottom, s.top, s.thickness, s.steel.yield_mpa) for s in side.strakes]
    assert found == [(0, 1800, 13.5, 355), (1800, 4400, 17, 390), (4400, 4800, 13, 355)]


def test_own_additions_and_gauged_thicknesses():
    side = side_with(
        member("change", "web_frame", at_m=2.4, corrosion_mm=2.5),
        member("change", "web_frame", between_m=[2, 5], gauged_web_mm=11.0),
        edits=AS_BUILT,
    )
    assert [web.section for web in side.of_kind("web_frame")] == [
        Profile("T", 690, 10.5, 200, 17.5),
        Profile("T", 690, 10.5, 200, 18.5),
    ]
    assert any("as gauged" in warning for warning in side.warnings)


def test_the_drawings_coordinates_give_the_same_side_under_their_own_names():
    patch = '[[patch]]\nname = "a"\nmember = "web_frame"\nx_m = "Fr. 62+800 mm"\nz_m = 4.0'
    case = case_with(NUMBERED, patch, edits=SHIFTED)
    side, plain = build_side(case), side_with()
    for kind in ("web_frame", "stringer", "frame"):
        assert layout(side, kind) == layout(plain, kind)
    assert side.members[0].name == "web frame at x = 52.4 m (#63)"
    assert side.members[2].name == "stringer at z = 3.4 m"
    own = find_positions(case).patches[-1]
    assert (own.x_m, own.z_m) == (2.4, 3.0)


def test_frame_numbers_follow_a_change_of_spacing():
    change = "[[grillage.coordinates.numbering]]\nfrom_frame = 64\nframe_spacing_m = 0.4"
    axes = side_with(NUMBERED, change, edits=SHIFTED).axes
    assert (axes.x_of_frame(68), axes.frame_at(4800)) == (4800, 68)


def test_each_area_has_its_own_patches_and_pressure():
    case = case_with(table("zone", region="Ml", z_m=[0, 2.0]))
    found = find_positions(case, ["belt-bottom", "belt-top-Ml"])
    patches = {patch.name: patch for patch in found.patches}
    assert [entry.name for entry in found.not_applicable] == ["stringer-midspan-Ml"]
    # PC6, 20,000 t: Pavg = 2.971 MPa, with AF = 0.45 in the belt and 0.25 below it.
    for patch, factor in (
        (patches["belt-bottom"], 0.45),
        (patches["belt-top-Ml"], 0.25),
        (rule_patch(load_case(case), "over both", "web_frame", 2.4, 1.9), 0.45),
    ):
        assert required_pressure(case, patch) == pytest.approx(factor * 2.971, rel=2e-4)


@pytest.mark.parametrize(
    ("addition", "symmetric"),
    [
        ("", True),
        (
            table("opening", member="stringer", in_each="bay", diameter_mm=100, from_shell_mm=350),
            True,
        ),
        (table("opening", member="stringer", at_m=1.0, diameter_mm=100), False),
        (table("web_stiffener", member="web_frame", at_m=1.0, profile="FB 100x10"), False),
        (member("change", "web_frame", at_m=2.4, profile="T 690x13 + 200x20"), False),
        (member("change", "frame", between_m=[0, 7.2], profile="HP 200x10"), False),
        ("[grillage.shape]\nwaterline_angle_deg = 5", False),
    ],
)
def test_anything_one_sided_breaks_the_symmetry(addition, symmetric):
    assert is_symmetric(side_with(addition), "x") == symmetric


def test_what_is_left_out_follows_the_side():
    assert left_out(side_with())[0] == "webs are solid and fully welded; no brackets"
    hole = table("opening", member="web_frame", at_m=1.0, diameter_mm=100)
    assert left_out(side_with(INNER, hole, edits=PLATE_WEBS)) == (
        "webs are fully welded; no brackets",
        "the shell is flat",
    )


BAR = {"profile": "FB 200x16"}


@pytest.mark.parametrize(
    ("addition", "message"),
    [
        (
            member("add", "frame", at_m=2.401, **BAR),
            "web frame at x = 2.4 m and the frame at x = 2.401 m are 1 mm apart",
        ),
        (member("add", "frame", at_m=0.8, **BAR), "are 0 mm apart"),
        (member("add", "stringer", at_m=5.0, **BAR), "member[1].at_m: 5 m is outside the panel"),
        (member("add", "stringer", at_m=4.75, **BAR), "50 mm from the panel's edge"),
        (member("add", "stringer", at_m=1.0, extent_m=[0, 2.0], **BAR), "nothing supports it"),
        (member("add", "frame", at_m=1.0, extent_m=[0, 2.395], **BAR), "5 mm from a member"),
        (member("add", "frame", at_m=1.0), "profile: is missing"),
        (member("add", "frame", at_m="#3", **BAR), "needs aft_frame"),
        (member("add", "stringer", at_m="#3", **BAR), "a height belongs here"),
        (member("add", "stringer", at_m=1.0, thickness_mm=12), "add [grillage.inner_side]"),
        (member("add", "inner_frame", at_m=1.0, **BAR), "the side is single"),
        (member("add", "frame", at_m=0.45, web_angle_deg=135, **BAR), "lean into each other"),
        (member("change", "frame", at_m=0.9, **BAR), "The nearest is the frame at x = 0.8 m"),
        (member("change", "web_frame", extent_m=[0, 2.4], profile="FB 600x30"), "inside a span"),
        (member("change", "frame", at_m=0.8), "changes nothing"),
        (member("change", "frame", at_m=0.8, flange_towards="aft"), "angles and bulbs only"),
        (member("change", "frame", at_m=0.8, steel="x"), 'no [[steel]] table has the name "x"'),
        (member("change", "frame", at_m=0.8, gauged_web_mm=9), "no effect on net"),
        (member("change", "stringer", at_m=2.4, span_m=1), "frames only"),
        (member("remove", "frame", at_m=0.8, **BAR), "profile: has no effect"),
        (table("deck", z_m=1.0, thickness_mm=12), "width_m: is missing"),
        (table("deck", z_m=1.0, thickness_mm=12, width_m=0.6), "narrower than the web frame"),
        (table("zone", region="Ml", z_m=[0, 2.1]), "overlaps grillage.ice_belt_m"),
        (table("zone", region="B", z_m=[0, 2.0]), "bow_station: is missing"),
        (table("strake", z_m=[0.01, 2], thickness_mm=12), "a strip 10 mm wide"),
        (table("strake", z_m=[0, 2], thickness_mm=12) * 2, "overlaps grillage.strake[1]"),
        (INNER.replace("1.2", "0.7"), "hits the other skin"),
        (INNER, "grillage.inner_side: is joined to the shell by nothing"),
        (INNER + table("deck", z_m=1.0, thickness_mm=12, width_m=0.9, ends_on="girder"), "nothing"),
        (
            INNER + '[grillage.inner_side.frames]\nspacing_m = 0.6\nprofile = "FB 500x30"',
            "meet between",
        ),
    ],
)
def test_members_that_cannot_be_built_are_refused_by_name(addition, message):
    assert message in refusal(addition)


def test_a_row_of_frames_that_just_misses_a_web_frame_is_refused_until_that_frame_is_removed():
    moved = {"[2.4, 4.8]": "[2.401, 4.8004]"}
    assert "x = 2.401 m and the frame at x = 2.4 m are 1 mm apart" in refusal(edits=moved)
    assert len(layout(side_with(member("remove", "frame", at_m=2.4), edits=moved))) == 15


def test_faults_of_different_tables_come_at_once():
    lines = refusal(
        member("add", "frame", at_m=2.401, **BAR),
        member("add", "stringer", at_m=9.0, **BAR),
        table("opening", member="web_frame", at_m=1.0, diameter_mm=800),
    ).splitlines()
    assert lines[0] == "the side has 3 problems:"
    assert lines[3].endswith("The same goes for 1 more.")


TEXTS = [read_whole(path).text.splitlines() for path in CASES]
ODD = [
    "0",
    "1",
    "3",
    "45",
    "0.15",
    "2.4",
    "600",
    "[1, 2]",
    "[5, 6]",
    "'#1'",
    "'aft'",
    "'HP 400x16'",
]


@settings(derandomize=True, deadline=None, database=None, max_examples=150)
@given(st.sampled_from(TEXTS), st.randoms(use_true_random=False))
def test_any_mangled_example_gives_positions_or_a_refusal(lines, random):
    lines = list(lines)
    start = lines.index("[grillage]")
    keyed = [i for i in range(start, len(lines)) if re.match(r"\w+ = .*[^\[]$", lines[i])]
    for index in random.sample(keyed, random.randint(1, 2)):
        value = random.choice([*ODD, None, None, None])
        lines[index] = f"{lines[index].split()[0]} = {value}" if value else ""
    try:
        assert find_positions(parse_case("\n".join(lines))).patches
    except InputError as error:
        assert re.search(r"grillage|hull_girder|stem|limits|row \d+ of", str(error))
