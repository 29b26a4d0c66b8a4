"""Under the ice classes, a support or a detail counts only if it is real."""

from pathlib import Path

import pytest
from pytest import approx

from fepipe.case import parse_case
from fepipe.rules.load_cases import load_cases

SIDES = Path(__file__).parents[1] / "fixtures" / "classes"
BAR = '[[grillage.web_stiffener]]\nmember = "{}"\nprofile = "FB 100x10"\n{}\n'
BARS = BAR.format("stringer", "every = 1") + BAR.format("web_frame", "spacing_m = 0.6")
ENDS = "intermediate-frames-on-stringers"


def missed(name, changes=(), more=""):
    text = (SIDES / f"{name}.toml").read_text() + more
    for old, new in dict(changes).items():
        assert old in text
        text = text.replace(old, new)
    found = load_cases(parse_case(text))[0].scantlings().checks(remedies=False)
    return {check.id: check for check in found if check.verdict != "pass"}


def verdicts(*side, **more):
    return {id_: check.verdict for id_, check in missed(*side, **more).items()}


def test_a_deck_strip_is_judged_as_a_stringer():
    found = missed("token-deck-strips")
    assert found["deck.shear_area"].verdict == "fail"
    assert found["deck.section_modulus"].utilisation == approx(194.6, rel=1e-3)
    wide = {"thickness_mm = 3\nwidth_m = 0.2": "thickness_mm = 20\nwidth_m = 2.5"}
    assert not missed("token-deck-strips", wide)


def test_a_deck_has_to_carry_the_web_frame_that_rests_on_it():
    assert verdicts("token-deck-in-ia") == {"deck.bearing_thickness": "inconclusive"}
    assert not missed("token-deck-in-ia", {"thickness_mm = 3\n": "thickness_mm = 7\n"})


def test_so_has_a_deck_above_the_registers_belt():
    name = "token-deck-in-arc5"
    assert missed(name, more=BARS).keys() == {"deck.bearing_thickness", "deck.beam_thickness"}
    real = {"thickness_mm = 3\nwidth_m = 0.32": "thickness_mm = 10\nwidth_m = 2"}
    assert not missed(name, real, BARS)


@pytest.mark.parametrize(
    ("collar", "frame", "verdict"),
    [
        ('"none"', "HP 200x10", "fail"),
        ('"lug"', "HP 200x10", None),
        ('"lug"\ncollar_thickness_mm = 3', "HP 200x10", "inconclusive"),
        ('"lug"', "T 190x10 + 60x10", "fail"),
        ('"full"', "T 190x10 + 60x10", None),
    ],
)
def test_both_sides_of_a_frame_are_connected_in_a_slot(collar, frame, verdict):
    found = verdicts("open-slots", {"HP 200x10": frame}, f"collar = {collar}\n")
    assert found.get("frame.connection") == verdict


@pytest.mark.parametrize(
    ("name", "ends", "verdict"),
    [
        ("Arc5", "[2.35,4.4]", "fail"),
        ("Arc5", "[1.6,4.4]", "fail"),
        ("Arc5", "[2.35,5.2]", "fail"),
        ("Arc5", "[1.6,5.2]", None),
        ("Ice3", "[2.35,4.4]", "inconclusive"),
    ],
)
def test_an_intermediate_frame_runs_on_past_the_stringers(name, ends, verdict):
    found = verdicts(ENDS, {"[2.35,4.4]": ends, "Arc5": name})
    assert found.get("frame.attachment") == verdict


def test_webs_have_stiffeners_from_arc4_up():
    name = "unstiffened-webs"
    assert {id_: (c.verdict, c.required) for id_, c in missed(name).items()} == {
        "stringer.stiffener_spacing": ("fail", 0.4),
        "web_frame.stiffener_spacing": ("fail", 0.6),
    }
    assert [c.required for c in missed(name, {"Arc5": "Arc4"}).values()] == [0.8, 0.8]
    assert not missed(name, more=BARS) and not missed(name, {"Arc5": "Ice3"})


def test_a_thin_bar_does_not_hold_a_frame_against_tripping():
    assert verdicts("token-tripping-support") == {"frame.tripping_spacing": "fail"}
    assert not missed("token-tripping-support", {"100x2.4": "100x9"})


@pytest.mark.parametrize("profile", ["T 900x2.4 + 20x2.4", "FB 600x7"])
def test_a_web_that_buckles_has_no_verdict(profile):
    found = verdicts("slender-stringer", {"T 900x2.4 + 20x2.4": profile})
    assert found == {"stringer.buckling_stress": "inconclusive"}


def test_a_bracket_as_small_as_a_weld_attaches_nothing():
    assert verdicts("token-brackets") == {"frame.bracket_thickness": "inconclusive"}
    assert not missed("token-brackets", {"length_mm = 20": "length_mm = 150"})


def test_a_token_stiffener_holds_no_web():
    token = BARS.replace("100x10", "20x3")
    assert verdicts("unstiffened-webs", more=token) == {
        "stringer.stiffener_inertia": "fail",
        "web_frame.stiffener_inertia": "fail",
    }
    web, bars = {"900x2.4 + 20x2.4": "900x4 + 60x8"}, BAR.format("stringer", "every = 1")
    assert not missed("slender-stringer", web, bars)
    found = verdicts("slender-stringer", web, bars.replace("100x10", "20x3"))
    assert found == {"stringer.buckling_stress": "inconclusive"}
