import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fepipe.inputs.profiles import Profile, parse_profile


def test_flat_bar_has_no_flange():
    assert parse_profile("FB 240x18") == Profile("FB", 240, 18, 0, 0)


@settings(derandomize=True, deadline=None, database=None)
@given(
    sizes=st.tuples(*[st.integers(100, 2000), st.integers(8, 99).map(lambda n: n / 2)] * 2),
    letter=st.sampled_from(["T", "t", "\u0422"]),
    times=st.sampled_from(["x", "X", "×", "*", "\u0445", "\u0425"]),
    space=st.sampled_from(["", " ", "\u00a0"]),
    point=st.sampled_from(".,"),
)
def test_every_spelling_of_a_tee(sizes, letter, times, space, point):
    hw, tw, bf, tf = (f"{size:g}".replace(".", point) for size in sizes)
    profile = parse_profile(space.join([letter, hw, times, tw, "+", bf, times, tf]))
    assert profile == Profile("T", *sizes)
    assert parse_profile(str(profile)) == profile


@pytest.mark.parametrize(
    ("designation", "cause"),
    [
        ("240x18", "not a profile"),
        ("T 590x14", "not a profile"),
        ("FB 240x18 + 100x10", "not a profile"),
        ("FB 240x-18", "not a profile"),
        (240, "not a profile"),
        ("FB 0.24x0.018", "in mm"),
        ("FB 18x240", "height x thickness"),
        ("FB 25x100", "height x thickness"),
        ("T 590x14 + 0x0", "flange width of 0"),
        ("T 590x40 + 30x10", "no wider"),
        ("T 1,200x14 + 200x20", "thousands separator"),
    ],
)
def test_refusals(designation, cause):
    with pytest.raises(ValueError, match=cause):
        parse_profile(designation)
