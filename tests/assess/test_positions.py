"""The patch positions, against centres worked out by hand for a patch of 2.0 x 0.6 m."""

from dataclasses import replace
from unittest.mock import patch as patched

import pytest
from first_load import find_positions
from stand_in import case_text

from fepipe import InputError
from fepipe.case import parse_case
from fepipe.rules.polar.loads import area_load

DEEP = "T 590x14 + 200x20"  # as deep as the web frames, so it supports them


def positions(selection=(), size=(2.0, 0.6), **changes):
    def load(*where):
        return replace(area_load(*where), width_m=size[0], height_m=size[1])

    with patched("fepipe.rules.polar.loads.area_load", load):
        return find_positions(parse_case(case_text(**changes)), selection)


def centres(**changes):
    return {p.name: (round(p.x_m, 6), round(p.z_m, 6)) for p in positions(**changes).patches}


def own_patch(x_m, z_m, more=""):
    return f'[[patch]]\nname = "mine"\nmember = "web_frame"\nx_m = {x_m}\nz_m = {z_m}\n{more}'


def test_a_symmetric_side_has_the_rules_four():
    assert centres() == {
        "belt-top": (4.8, 4.9),
        "belt-bottom": (4.8, 1.1),
        "web-frame-midspan": (4.8, 3.0),
        "stringer-midspan": (3.6, 2.0),
    }
    found = positions()
    assert [patch.member for patch in found.patches] == ["web_frame"] * 3 + ["stringer"]
    assert not found.warnings and not found.not_applicable


def test_two_middle_web_frames_that_mirror_run_once():
    found = centres(web_frames=[3.2, 6.4])
    assert len(found) == 4
    assert found["belt-top"] == (3.2, 4.9)
    assert found["stringer-midspan"] == (4.8, 2.0)


@pytest.mark.parametrize(
    "asymmetry", [{"web_frames": [1.2, 3.2, 6.4]}, {"web_frames": [3.2, 6.4], "spacing": 0.7}]
)
def test_tied_web_frames_that_do_not_mirror_both_run(asymmetry):
    found = centres(**asymmetry)
    for name in ("belt-top", "belt-bottom", "web-frame-midspan"):
        assert (found[name][0], found[f"{name}-2"][0]) == (3.2, 6.4)


def test_tied_stringers_and_unequal_bays_all_run():
    found = centres(web_frames=[2.4, 4.8, 8.0], height=6.4)
    assert {name: at for name, at in found.items() if name.startswith("stringer")} == {
        "stringer-midspan": (3.6, 2.0),
        "stringer-midspan-2": (6.4, 2.0),
        "stringer-midspan-3": (3.6, 4.0),
        "stringer-midspan-4": (6.4, 4.0),
    }


def test_longitudinals_can_break_the_vertical_symmetry():
    assert "stringer-midspan-2" not in centres(framing="longitudinal", spacing=0.4)
    assert centres(framing="longitudinal", spacing=0.7)["stringer-midspan-2"] == (3.6, 4.0)


def test_only_a_stringer_as_deep_as_the_web_frame_bounds_its_span():
    assert centres(stringers=[2.0])["web-frame-midspan"] == (4.8, 3.0)
    assert centres(stringers=[2.0], stringer=DEEP)["web-frame-midspan"] == (4.8, 4.0)


def test_the_middle_bay_is_the_one_that_holds_the_middle():
    assert centres(stringers=[3.1, 3.7], stringer=DEEP)["web-frame-midspan"] == (4.8, 1.55)


def test_a_midspan_outside_the_belt_moves_to_its_edge():
    assert centres(belt=[3.6, 5.6])["web-frame-midspan"] == (4.8, 3.6)
    assert "outside the ice belt" in positions(belt=[3.6, 5.6]).warnings["web-frame-midspan"][0]


@pytest.mark.parametrize("stringers", [(), (0.5,)])
def test_without_a_stringer_in_the_belt_its_patch_is_not_applicable(stringers):
    found = positions(stringers=stringers)
    assert len(found.patches) == 3
    assert [entry.name for entry in found.not_applicable] == ["stringer-midspan"]
    with pytest.raises(InputError, match="not applicable"):
        positions(["stringer-midspan"], stringers=stringers)


def test_an_overhanging_rule_patch_moves_inside_whole():
    found = positions(web_frames=[0.8], belt=[0.0, 0.4])
    top = found.patches[0]
    assert (top.x_m, top.z_m, top.width_m, top.height_m) == (1.0, 0.3, 2.0, 0.6)
    assert ["moved" in warning for warning in found.warnings["belt-top"]] == [True, True]


def test_a_rule_patch_that_cannot_fit_is_refused_unless_left_out():
    with pytest.raises(InputError, match=r"grillage\.length_m.*belt-top.*cannot fit"):
        positions(size=(9.7, 0.6))
    small = own_patch(4.8, 3.0, "width_m = 1.0")
    assert list(centres(selection=["mine"], size=(9.7, 0.6), more=small)) == ["mine"]


def test_a_users_patch_comes_last_with_the_rules_size_by_default():
    mine = positions(more=own_patch(2.4, 0.45, "height_m = 0.9")).patches[-1]
    assert (mine.name, mine.width_m, mine.height_m) == ("mine", 2.0, 0.9)


@pytest.mark.parametrize(("x_m", "z_m", "key"), [(0.9, 3.0, "x_m"), (4.8, 5.8, "z_m")])
def test_a_users_patch_that_overhangs_is_refused_by_name(x_m, z_m, key):
    with pytest.raises(InputError, match=f'patch "mine": {key}.*overhanging the model by 0.1 m'):
        positions(more=own_patch(x_m, z_m))


def test_a_users_patch_beside_its_member_gets_a_warning():
    assert "does not touch" in positions(more=own_patch(3.5, 3.0)).warnings["mine"][0]


def test_selection_keeps_each_named_patch_once():
    assert list(centres(selection=["a", "belt-top", "a"], own=["a", "b"])) == ["belt-top", "a"]


def test_an_unknown_name_is_refused_with_the_choices():
    with pytest.raises(InputError, match=r'mean "belt-top".*stringer-midspan, a\.'):
        positions(["belttop"], own=["a"])
