"""Frames whose pieces, supports or brackets are not what the rule's formulas assume."""

from pathlib import Path

import pytest
from pytest import approx

import fepipe
from fepipe.rules.framing.ends import Bracket
from fepipe.rules.framing.restraint import bracket_moment

FAULTS = Path(__file__).parents[1] / "fixtures" / "faults"
STRINGER = '[grillage.stringers]\nz_m = [1.5]\nprofile = "T 400x14 + 150x16"'
# In the midbody case, a frame's line load is 1871.7 x 0.4 kN/m, over b = 0.7413 m.
LINE_LOAD, HEIGHT = 748.68, 0.7413


def worst(result, check_id="frame.plastic_modulus"):
    return next(check for check in result.checks if check.id == check_id)


def step(check, symbol):
    return next(each.value for each in check.working if each.symbol == symbol)


def of_ice_frame(result):
    """The check of FB 240x18, whose modulus with the plating is 557.28 cm3."""
    return next(c for c in result.checks if c.unit == "cm3" and c.provided == approx(557.28))


def change(extent, profile, **more):
    return {"action": "change", "kind": "frame", "extent_m": extent, "profile": profile, **more}


def remove(extent):
    return {"action": "remove", "kind": "frame", "extent_m": extent}


def bar(at, profile, kind="distributing_stringer"):
    return {"action": "add", "kind": kind, "at_m": at, "profile": profile}


def brackets(length, thickness, **more):
    return [{"member": "frame", "length_mm": length, "thickness_mm": thickness, **more}]


@pytest.mark.parametrize(
    ("name", "check_id", "mending"),
    [
        ("light-frame-outside-belt", "frame.shear_area", {"FB 80x8": "FB 210x15"}),
        (
            "fixity-from-light-frame",
            "frame.plastic_modulus",
            {"FB 80x8": "FB 190x14", "FB 175x13": "FB 190x14"},
        ),
        (
            "fixity-from-light-frame",
            "frame.plastic_modulus",
            {
                "FB 80x8": "FB 120x10",
                "FB 175x13": "FB 250x18",
                "[1.4, 2.0]": "[0.45, 2.95]",  # a belt that leaves the light frames outside it
                "[0.7, 2.7]": "[0.45, 2.95]",
            },
        ),
        (
            "frame-ends-on-bare-plate",
            "frame.support",
            {
                "FB 170x13": "FB 230x16",
                "[0.7, 1.3]": "[0.0, 2.5]",
                "[1.32, 3.0]": f"[2.5, 3.0]\n{STRINGER.replace('1.5', '2.5')}",
            },
        ),
        (
            "token-brackets-cut-span",
            "frame.plastic_modulus",
            {"thickness_mm = 3": "thickness_mm = 16", "FB 150x12": "FB 170x13"},
        ),
    ],
)
def test_a_frame_outside_the_formulas_assumptions_fails_until_it_is_mended(
    tmp_path, name, check_id, mending
):
    result = fepipe.check(FAULTS / f"{name}.toml")
    assert (result.verdict, worst(result, check_id).verdict) == ("fail", "fail")
    text = (FAULTS / f"{name}.toml").read_text("utf-8")
    for old, new in mending.items():
        text = text.replace(old, new)
    (tmp_path / "mended.toml").write_text(text, "utf-8")
    mended = fepipe.check(tmp_path / "mended.toml")
    assert {check.verdict for check in mended.checks} == {"pass"}
    assert mended.verdict == "pass"


def test_equal_pieces_give_the_rules_own_value(check):
    whole = worst(check()).required
    assert worst(check(member=[change([1.0, 4.0], "FB 240x18")])).required == whole
    assert worst(check(member=[change([4.0, 6.0], "FB 260x20")])).utilisation == approx(
        worst(check()).utilisation
    )


def test_the_ends_that_a_case_states_are_not_those_of_each_piece(check):
    frames = {"ends": ["fixed", "simple"]}
    cut = check(frames=frames, member=[change([1.0, 3.0], "FB 240x18")])
    assert (cut.verdict, worst(cut).required) == ("pass", worst(check(frames=frames)).required)


def test_an_end_takes_the_plastic_moment_of_the_frame_beyond_it(check):
    # FB 120x12 has 14.4 x 18/20 + 120^2 x 12/2000 = 99.36 cm3.
    belt = {"ice_belt_m": [0.8, 3.9]}
    light = of_ice_frame(check(**belt, member=[change([4.0, 6.0], "FB 120x12")]))
    assert step(light, "j") == approx(1 + 99.36 / 557.28)
    # The moment is linear in the next span, so a joint half way sees the mean of both ends'.
    longer = of_ice_frame(check(**belt, member=[change([5.0, 6.0], "FB 120x12")]))
    assert step(longer, "j") == approx(1 + 3 * 99.36 / 557.28)
    # Only 282 x 4/sqrt(355) = 60 mm of a slender web count.
    slender = of_ice_frame(check(**belt, member=[change([4.0, 6.0], "FB 240x4")]))
    assert step(slender, "j") == approx(1 + (2.155 + 7.168) / 557.28, rel=1e-4)


def test_a_stub_past_the_support_fixes_nothing(check):
    assert step(worst(check(ice_belt_m=[0.8, 3.9], member=[remove([4.2, 6.0])])), "j") == 1


def test_a_longitudinal_between_light_ones_needs_more(check):
    light = [change([0, 2.4], "FB 100x10"), change([7.2, 9.6], "FB 100x10")]
    result = check(framing="longitudinal", member=light)
    found, j = of_ice_frame(result), 1 + (9 + 50) / 557.28
    root = (1 - 0.6045**2) ** 0.5
    assert found.required == approx(904.1 / (1 + j / 2 * root), rel=1e-3)


def test_a_frame_that_stops_on_bare_plating_is_a_cantilever(check):
    # The patch lies from 4.459 to 5.2 m, and the root is the stringer at 4 m.
    found = worst(check(member=[remove([5.6, 6.0])]), "frame.support")
    force, web = LINE_LOAD * HEIGHT, 4320 * 0.577 * 0.355
    moment = 557.28 * 0.355 * (1 - (force / web) ** 2) ** 0.5
    assert (found.required, found.provided) == approx((force, moment / (1.2 - HEIGHT / 2)), 1e-3)
    assert (found.verdict, found.statement.code) == ("fail", "no_support")


def test_a_frame_with_no_support_at_all_fails(check):
    floating = check(intermediate_frames={"z_m": [2.5, 3.5], "profile": "FB 240x18"})
    assert (floating.verdict, worst(floating, "frame.support").provided) == ("fail", None)


@pytest.mark.parametrize("kind", ["distributing_stringer", "stringer"])
def test_a_weak_bar_is_no_support(check, kind):
    result = check(member=[remove([5.3, 6.0]), bar(5.3, "FB 80x8", kind)])
    assert worst(result, "frame.support").verdict == "fail"


def test_a_bar_supports_a_frame_as_far_as_it_can_carry_it(check):
    # Five frames load the bar over 1.6 of its 2.4 m. It has 16.8 x 18/20 + 117.6 = 132.72 cm3.
    reaction = 8 * 132.72 * 0.355 / (2.4 * (1 - 1.6 / 4.8)) / 5
    stout = worst(check(member=[remove([5.3, 6.0]), bar(5.3, "FB 140x12")]), "frame.support")
    arm = 1.2 - HEIGHT / 2
    assert stout.provided == approx((step(stout, "M") + reaction * 1.3) / arm, rel=1e-3)
    assert check(member=[remove([5.3, 6.0]), bar(5.3, "T 450x18 + 200x24")]).verdict == "pass"


def test_main_frames_hold_the_bar_of_intermediate_frames_with_what_they_have_to_spare(check):
    def verdict(main):
        result = check(
            frames={"spacing_m": 0.8, "profile": main},
            intermediate_frames={"z_m": [0, 5.4], "profile": "FB 240x18"},
            member=[bar(5.4, "FB 160x16")],
        )
        return worst(result, "frame.support").verdict

    assert (verdict("FB 200x16"), verdict("FB 320x22")) == ("fail", "pass")


def test_a_brackets_strength_is_that_of_its_strongest_stable_triangle():
    stout = Bracket(300, 300, 20, 355, False)
    assert bracket_moment(stout, 200) == approx(355 * 20 * 300 / 2 * (200 + 150))
    assert bracket_moment(stout._replace(height=600), 200) == bracket_moment(stout, 200)
    thin = stout._replace(thickness=4)
    assert bracket_moment(thin, 200) < bracket_moment(thin._replace(is_flanged=True), 200) / 2


def test_a_bracket_shortens_the_span_by_its_strength_and_only_if_it_is_backed(check):
    def span(**more):
        result = check(frames={"span_m": 1.4}, **more)
        assert result.eased == ()
        return HEIGHT / 2 / (1 - step(worst(result), "Y"))

    spans = [
        span(end_bracket=brackets(300, thickness, height_mm=190)) for thickness in (3, 6, 12, 24)
    ]
    assert spans == sorted(spans, reverse=True)
    assert spans[0] > 1.85 and spans[-1] == approx(1.4, abs=0.03)
    # With nothing behind it, the hinge forms in the next span, and the stringer's web bends.
    assert span(end_bracket=brackets(600, 24, height_mm=190, towards="up")) > 1.85


def test_a_bracket_fixes_an_end_only_as_far_as_its_support_resists_twisting(check):
    stops = {"ice_belt_m": [0.8, 3.9], "member": [remove([4.0, 6.0])]}
    knee = brackets(300, 18, height_mm=80, at_m=4.0)
    # The stringer's web bends along two lines, of 355 x 14^2/4 x 400 N mm each.
    bare = step(worst(check(**stops, end_bracket=knee)), "j")
    assert bare == approx(1 + 2 * 14**2 / 4 * 400 / 557_280)
    stiffeners = [{"member": "stringer", "spacing_m": 0.4, "profile": "FB 100x12"}]
    assert step(worst(check(**stops, end_bracket=knee, web_stiffener=stiffeners)), "j") > bare


@pytest.mark.parametrize(("limit", "frame"), [(70, "T 350x19 + 120x19"), (20, "T 800x40 + 200x40")])
def test_oblique_framing_is_continuous_at_its_limits(tmp_path, limit, frame):
    def uses(angle):
        text = (FAULTS / "oblique-cliff.toml").read_text("utf-8").replace("69.9", str(angle))
        (tmp_path / "case.toml").write_text(text.replace("T 350x19 + 120x19", frame), "utf-8")
        result = fepipe.check(tmp_path / "case.toml")
        return [
            worst(result, f"frame.{each}").utilisation for each in ("shear_area", "plastic_modulus")
        ]

    assert uses(limit - 0.01) == approx(uses(limit + 0.01), rel=5e-3)
    assert fepipe.check(FAULTS / "oblique-cliff.toml").verdict == "pass"
