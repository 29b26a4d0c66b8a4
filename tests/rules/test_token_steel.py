"""Steel that is too light to do anything, and ends that the ship does not have, buy nothing."""

import shutil
from pathlib import Path

import pytest
from pytest import approx

import fepipe

FAULTS = Path(__file__).parents[1] / "fixtures" / "faults"


@pytest.fixture
def checked(tmp_path):
    def check(name, *changes):
        text = (FAULTS / f"{name}.toml").read_text()
        for old, new in changes:
            assert old in text
            text = text.replace(old, new)
        (path := tmp_path / "side.toml").write_text(text)
        return fepipe.check(path)

    return check


def value(result, check_id, symbol):
    worst = max((c for c in result.checks if c.id == check_id), key=lambda c: c.utilisation)
    return next(each.value for each in worst.values if symbol in each.name)


def utilisation(result, check_id):
    return max(check.utilisation for check in result.checks if check.id == check_id)


def test_a_distributing_stringer_lowers_ppft_by_what_it_can_hand_over(checked):
    """FB 20x6 has Mp = 355 x 6 x 20^2 / 2 N mm. The relief is 0.2 x 1.024 x 400 x 587.5 N."""
    name, in_the_middle = "token-bar-lowers-ppft", ("at_m = 0.12", "at_m = 1.14")
    assert checked(name).verdict == "fail"
    share = 4 * 355 * 6 * 20**2 / 2 / 400 / (0.2 * 1.024 * 400 * 587.5)
    token = checked(name, in_the_middle)
    assert value(token, "frame.plastic_modulus", "PPFt") == approx(1.4 - 0.2 * share, abs=1e-4)
    real = checked(name, in_the_middle, ("FB 20x6", "FB 150x12"))
    assert value(real, "frame.plastic_modulus", "PPFt") == approx(1.2) and real.verdict == "pass"


def test_a_distributing_stringer_shortens_the_platings_span_only_if_it_can_carry_it(checked):
    """The thickness is in proportion to 1 / (1 + s / 2b), and b is at most l - s/4."""
    low = [
        ("height_m = 2.4", "height_m = 0.9"),
        ("[0.2, 2.2]", "[0.1, 0.8]"),
        ('[grillage.stringers]\nz_m=[2.28]\nprofile="T 200x10 + 100x10"\n', ""),
        ("at_m = 0.12", "at_m = 0.45"),
    ]
    token, real = (
        utilisation(
            checked("token-bar-lowers-ppft", *low, ("FB 20x6", bar)), "plating.net_thickness"
        )
        for bar in ("FB 20x6", "FB 150x12")
    )
    assert token / real == approx((1 + 0.4 / (2 * 0.35)) / (1 + 0.4 / (2 * 0.5875)), rel=1e-3)


def test_bars_beside_longitudinals_do_not_shorten_their_spacing(checked):
    name = "token-bars-halve-plating"
    text = (FAULTS / f"{name}.toml").read_text()
    without = checked(name, (text[text.index("[[grillage.member]]") :], ""))
    assert checked(name).verdict == without.verdict == "fail"
    for check_id in ("plating.net_thickness", "frame.plastic_modulus"):
        assert utilisation(checked(name), check_id) == approx(utilisation(without, check_id))


def test_a_frame_stops_at_the_upper_deck(checked):
    name, profile = "frames-fixed-at-upper-deck", 'profile = "FB 190x14"'
    below = ('top="upper_deck"', 'top="deck"')
    simple = checked(name, below, (profile, f'{profile}\nends = ["fixed", "simple"]'))
    assert (checked(name, below).verdict, checked(name).verdict) == ("pass", "fail")
    assert utilisation(checked(name), "frame.plastic_modulus") == approx(
        utilisation(simple, "frame.plastic_modulus")
    )
    called_fixed = checked(name, (profile, f'{profile}\nends = ["fixed", "fixed"]'))
    assert called_fixed.verdict == "inconclusive" and called_fixed.eased
    bracket = '[[grillage.end_bracket]]\nmember = "frame"\nlength_mm = 250\nthickness_mm = 14\n'
    assert (
        checked(name, ("[grillage.boundaries]", f"{bracket}[grillage.boundaries]")).verdict
        == "pass"
    )


def test_a_row_of_a_table_never_drops_a_gauging_of_the_case(checked, tmp_path):
    shutil.copy(FAULTS / "asbuilt.csv", tmp_path)
    with pytest.raises(fepipe.InputError, match=r"asbuilt.csv: row 2: .*member\[1\].gauged_web_mm"):
        checked("gauging-dropped-by-table")


@pytest.mark.parametrize(
    ("at", "profile", "factor"),
    [
        (1.48, "FB 70x6", 1.433),
        (1.48, "FB 150x12", 1.433),
        (1, "FB 70x6", 1.433),
        (1, "FB 150x12", 1),
    ],
)
def test_only_a_real_stringer_makes_a_grillage_under_iacs(checked, at, profile, factor):
    """PPFs = 2 - 2 x 0.6 / 2.115."""
    result = checked("token-stringer-drops-ppfs", ("1.48", str(at)), ("FB 70x6", profile))
    assert result.loads.peak_pressure_factor == approx(factor, abs=1e-3)
