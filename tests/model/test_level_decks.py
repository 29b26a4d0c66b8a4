"""A deck stays level on a flared shell whose other webs are normal to it."""

from pathlib import Path

import numpy as np
import pytest
from first_load import build_model, load_case

from fepipe.case import parse_case
from fepipe.errors import InputError
from fepipe.layout.patch import Patch
from fepipe.side.mass import mass_of
from fepipe.side_model.geometry.mapping import HullMapping

SIDES = Path(__file__).parents[1] / "fixtures" / "sides"

CASE = (Path(__file__).parents[1] / "fixtures" / "faults" / "deck-on-flare.toml").read_text()
TALLER = CASE.replace("height_m = 1.8", "height_m = 3.0")
STRINGER = '[grillage.stringers]\nz_m = [2.0]\nprofile = "T 400x12 + 120x16"\n'


def model_of(text):
    model = build_model(parse_case(text), Patch("p", "deck", 1.2, 0.9, 1.0, 0.4))
    assert [item.text for item in model.audit if not item.ok] == []
    return model


def web(model, kind):
    member = next(each for each in model.members if each.name.startswith(kind))
    return model.nominal[np.unique(model.structure.shells.nodes[model.elements_of("web", member)])]


def test_webs_make_no_difference_to_a_side_of_frames_and_a_deck():
    normal, level = (model_of(CASE.replace("normal", webs)) for webs in ("normal", "ship-axes"))
    assert web(normal, "deck")[:, 2] == pytest.approx(900)
    assert np.ptp(web(normal, "deck")[:, 1]) == pytest.approx(1000, abs=0.01)
    assert np.ptp(normal.nominal, axis=0) == pytest.approx(np.ptp(level.nominal, axis=0), abs=0.01)


def test_a_stringer_beside_the_deck_stays_normal():
    model = model_of(TALLER + STRINGER)
    assert web(model, "deck")[:, 2] == pytest.approx(900)
    assert np.ptp(web(model, "stringer"), axis=0)[1:] == pytest.approx([408 / 2**0.5] * 2, abs=0.01)


@pytest.mark.parametrize(
    "text",
    [
        TALLER.replace("= 45", "= [15, 30]\nwaterline_angle_deg = [10, 20]") + STRINGER,
        CASE.replace("= 45", "= 20").replace("transverse", "longitudinal").replace("0.4\n", "0.3\n")
        + '[grillage.web_frames]\nx_m = [1.2]\nprofile = "T 500x12 + 120x16"',
        CASE.replace("= 45", "= 20").replace('width_m = 1.0\nends_on = "bulkhead"', "")
        + "[grillage.inner_side]\ndistance_m = 0.8\nthickness_mm = 10",
    ],
    ids=["curved", "longitudinal", "double"],
)
def test_a_deck_is_level_on_any_side(text):
    assert web(model_of(text), "deck")[:, 2] == pytest.approx(900)


def test_a_level_deck_across_a_double_side_weighs_by_its_true_width():
    text = CASE.replace('width_m = 1.0\nends_on = "bulkhead"', "")
    case = parse_case(f"{text}[grillage.inner_side]\ndistance_m = 0.8\nthickness_mm = 10")
    decks = mass_of(load_case(case).side, "net")["mass_by_group_t"]["decks"]
    assert decks == pytest.approx(2400 * 800 * 2**0.5 * 10 * 7.85e-9, rel=1e-4)


def test_a_normal_web_that_runs_into_the_deck_is_refused():
    with pytest.raises(InputError, match=r"stringer at z = 0\.65 m .* runs into the deck"):
        model_of(CASE + STRINGER.replace("2.0", "0.65"))


def test_a_normal_web_that_stops_just_short_of_the_deck_is_refused_before_meshing():
    side = load_case(parse_case((SIDES / "longitudinal-under-deck.toml").read_text())).side
    with pytest.raises(InputError, match=r"frame at z = 3\.3 m .* runs into the deck"):
        HullMapping(side)
