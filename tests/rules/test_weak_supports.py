"""Under a Polar Class, `check` does not pass frames on a member that cannot carry them."""

import pytest
from pytest import approx

import fepipe

ON_A_DECK = {"stringers": None, "frames": {"profile": "FB 260x18"}}


def deck(thickness_mm):
    return ON_A_DECK | {"deck": [{"z_m": 3.0, "thickness_mm": thickness_mm, "width_m": 2.0}]}


def unmet(result):
    return {check.id: check for check in result.checks if check.verdict != "pass"}


def test_a_thin_deck_is_no_support_until_it_is_thicker(check):
    thin = check(**deck(3))
    assert (thin.verdict, list(unmet(thin))) == ("inconclusive", ["deck.bearing_thickness"])
    assert check(**deck(unmet(thin)["deck.bearing_thickness"].remedy.value)).verdict == "pass"


def test_a_run_judges_the_deck_itself(write, tmp_path, executor):
    """The stand-in for the solver finds every member strong."""
    assert fepipe.run(write(**deck(3)), out=tmp_path / "out", report=False).verdict == "pass"


@pytest.mark.parametrize(
    ("changes", "kind", "weak", "strong"),
    [
        (
            {"stringers": None, "framing": "longitudinal", "frames": {"profile": "FB 240x18"}},
            "web_frame",
            "T 240x8 + 60x8",
            "T 700x18 + 250x24",
        ),
        ({"frames": {"profile": "FB 200x16"}}, "stringer", "T 200x8 + 50x8", "T 432x14 + 200x16"),
    ],
)
def test_a_weak_primary_member_is_no_support(check, changes, kind, weak, strong):
    found = check(**changes, **{f"{kind}s": {"profile": weak}})
    assert (found.verdict, list(unmet(found))) == ("inconclusive", [f"{kind}.reaction"])
    assert check(**changes, **{f"{kind}s": {"profile": strong}}).verdict == "pass"


def test_the_collapse_load_is_that_of_plastic_theory(check):
    """A clamped beam carries 16 M / l evenly, and 8 M / l at its middle. Three frames help."""
    found = check(
        length_m=1.6,
        web_frames=None,
        frames={"profile": "FB 100x10"},
        stringers={"z_m": [3.0], "profile": "FB 100x10"},
    )
    moment = 355 * 10 * 100**2 / 2 / 1e6  # in kN m, about the shell
    beam, frame = 16 * moment / 1.6, 8 * moment / 6.0
    assert beam < 2 * 0.577 * 355
    assert unmet(found)["stringer.reaction"].provided == approx(beam + 2 * (0.5 + 1 + 0.5) * frame)
