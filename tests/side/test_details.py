"""Holes, brackets and stiffeners: where they land, and what is refused."""

import pytest
from long_form import AS_BUILT, INNER, PLATE_WEBS, refusal, side_with, table

STRINGER = {"member": "stringer"}
AFT_WEB = {"member": "web_frame", "member_at_m": 2.4}
BAR = {"profile": "FB 100x10"}
LEGS = {"length_mm": 200, "thickness_mm": 12}
TEES = {'"FB 200x16"': '"T 195x10 + 80x10"'}


@pytest.mark.parametrize(
    ("place", "stations"),
    [
        ({"in_each": "bay"}, [1200, 3600, 6000]),
        ({"in_each": "frame_space", "every": 4}, [1400, 3800, 6200]),
        ({"in_each": "frame_space", "between_m": [2.4, 3.2]}, [2600, 3000]),
        ({"at_m": [0.5, 7.0]}, [500, 7000]),
    ],
)
def test_openings_repeat(place, stations):
    side = side_with(table("opening", **STRINGER, **place, diameter_mm=150, from_shell_mm=350))
    assert [hole.station for hole in side.openings] == stations


def test_an_oval_is_as_near_to_a_frame_as_its_round_end():
    # The frame's tip is at (400, 200). A round end of radius 100 clears it by 41 mm.
    oval = {"length_mm": 300, "width_mm": 200, "from_shell_mm": 300}
    assert side_with(table("opening", **STRINGER, at_m=0.55, **oval)).openings[0].radius == 100
    assert "cuts the frame at x = 0.4 m" in refusal(table("opening", **STRINGER, at_m=0.52, **oval))


def test_a_slot_opens_to_the_flanges_side_and_a_tees_to_both():
    angles = {'"FB 200x16"': '"L 195x10 + 80x10"\nflange_towards = "aft"'}
    slots = side_with(table("slot", **STRINGER), edits=angles).slots
    assert (len(slots), slots[0].stations, slots[0].depth) == (15, (280, 400), 240)
    slot = side_with(table("slot", **STRINGER, collar="lug"), edits=TEES).slots[0]
    assert (slot.stations, slot.collar.stations) == ((320, 480), (400, 480))
    assert (slot.collar.levels, slot.collar.thickness) == ((30, 170), 12)
    assert "touches neither edge" in refusal(table("slot", **STRINGER), edits=TEES)


def test_end_brackets_go_on_each_side_of_each_support_with_net_thickness():
    side = side_with(table("end_bracket", member="frame", member_at_m=0.4, **LEGS), edits=AS_BUILT)
    found = [(b.station, b.towards, b.support and b.support.kind) for b in side.end_brackets]
    assert found == [(0, 1, None), (2400, -1, "stringer"), (2400, 1, "stringer"), (4800, -1, None)]
    assert side.end_brackets[0].thickness == 10.5


def test_stiffeners_stand_on_frames_and_give_way_to_tripping_brackets():
    first_bay = {**STRINGER, "between_m": [0, 2.4]}
    side = side_with(
        table("web_stiffener", **first_bay, every=1, **BAR),
        table("tripping_bracket", **first_bay, every=3, **LEGS),
    )
    assert [(b.station, b.base_level) for b in side.tripping_brackets] == [(1200, 200)]
    assert [bar.stations[0] for bar in side.web_stiffeners] == [400, 800, 1600, 2000]
    assert side.web_stiffeners[0].levels == (200, 500)


def test_a_stiffener_across_a_plate_web_ends_on_the_inner_frame():
    inner = "[grillage.inner_side.frames]\nspacing_m = 0.8\n"
    inner += 'framing = "longitudinal"\nprofile = "FB 150x10"\n'
    bars = table("web_stiffener", **AFT_WEB, spacing_m=0.9, **BAR)
    side = side_with(INNER, inner, bars, edits=PLATE_WEBS)
    assert [bar.stations[0] for bar in side.web_stiffeners] == [800, 1600, 3200, 4000]
    assert side.web_stiffeners[0].levels == (0, 1050)


@pytest.mark.parametrize(
    ("addition", "message"),
    [
        (table("opening", **AFT_WEB, at_m=1.0, diameter_mm=700), "the web is 700 mm deep"),
        (table("opening", **AFT_WEB, at_m=0.1, diameter_mm=200), "runs off the member's end"),
        (table("opening", **AFT_WEB, at_m=2.3, diameter_mm=200), "cuts the stringer at z = 2.4 m"),
        (
            table("opening", **AFT_WEB, at_m=[1.0, 1.2], diameter_mm=200),
            "cuts the opening at z = 1 m",
        ),
        (table("opening", **AFT_WEB, diameter_mm=200), "has no place"),
        (table("opening", **AFT_WEB, at_m=1.0, length_mm=200), "both length_mm and width_mm"),
        (table("opening", member="deck", at_m=1.0, diameter_mm=200), "the side has no deck"),
        (
            table("web_stiffener", **AFT_WEB, at_m=1.0, **BAR)
            + table("opening", **AFT_WEB, at_m=1.0, diameter_mm=200),
            "cuts the stiffener at z = 1 m",
        ),
        (table("slot", **AFT_WEB), "finds no place"),
        (table("slot", **STRINGER, at_m=0.5), "has no frame at x = 0.5 m"),
        (table("slot", **STRINGER, depth_mm=150), "too small for the FB 200x16"),
        (table("slot", **STRINGER, depth_mm=490), "cuts through a web"),
        (table("slot", **STRINGER, width_mm=390), "cuts the frame"),
        (table("slot", **STRINGER, collar_thickness_mm=12), "needs collar"),
        (table("end_bracket", member="frame", **LEGS, height_mm=400), "past the stringer"),
        (table("end_bracket", member="frame", **LEGS, at_m=1.0), "has no support at z = 1 m"),
        (table("end_bracket", **AFT_WEB, length_mm=2500, thickness_mm=20), "a bay of 4800 mm"),
        (table("end_bracket", **AFT_WEB, **LEGS) * 2, "given twice"),
        (table("end_bracket", **AFT_WEB, **LEGS, towards="aft"), 'Write "down" or "up"'),
        (
            table("tripping_bracket", **AFT_WEB, at_m=1.0, length_mm=500, thickness_mm=12),
            "space of 400",
        ),
        (table("tripping_bracket", **STRINGER, at_m=0.405, **LEGS), "5 mm from the frame"),
        (table("web_stiffener", **AFT_WEB, at_m=1.0, **BAR) * 2, "in the place of the stiffener"),
        (table("web_stiffener", **AFT_WEB, from_shell_mm=[800], **BAR), "off the web"),
        (table("web_stiffener", **AFT_WEB, at_m=1.0, every=2, **BAR), "Keep one of the two"),
    ],
)
def test_details_that_cannot_be_built_are_refused_by_name(addition, message):
    assert message in refusal(addition)
