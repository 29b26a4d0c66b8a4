"""A deck that carries on is modelled wide, and a plate is followed through its buckling."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from first_load import build_model, load_case, position_job

from fepipe.assess.capacity.curve import Response
from fepipe.assess.capacity.history import History
from fepipe.assess.placement.patches import rule_patch
from fepipe.case import parse_case
from fepipe.layout.patch import Patch
from fepipe.side.mass import mass_of, volume_per_size
from fepipe.side.symmetry import is_symmetric
from fepipe.side_model import imperfection

FAULTS = Path(__file__).parents[1] / "fixtures" / "faults"
BARE, TWO = ((FAULTS / f"{name}.toml").read_text() for name in ("bare-deck", "two-decks"))
BEAMS = '[[grillage.web_stiffener]]\nmember = "deck"\nevery = 1\nprofile = "T 100x6 + 40x8"\n'
PATCH = Patch("p", "deck", 1.2, 1.5, 1.0, 0.4)


def bare(width_m, more=""):
    return BARE.replace("width_m = 0.2", f"width_m = {width_m}") + more


def side_of(text):
    return load_case(parse_case(text)).side


def solved(text, x_m=1.2, z_m=1.5, as_drawn=False):
    load = load_case(parse_case(text))
    job = position_job(load.case, rule_patch(load, "p", "deck", x_m, z_m), 1.024)
    if as_drawn:
        job = replace(job, source=replace(job.source, side=load.side.as_drawn))
    return job.perform(1, None)[0]


@pytest.mark.parametrize(
    ("text", "width"),
    [
        (bare(0.2), 2400),
        (bare(3.0), 3000),
        (bare(0.2, 'ends_on = "girder"'), 200),
        (bare(0.2, "[grillage.inner_side]\ndistance_m = 3.5\nthickness_mm = 9"), 3500),
    ],
)
def test_the_modelled_width(text, width):
    (deck,) = side_of(text).of_kind("deck")
    assert (deck.depth, deck.reaches_inner_side) == (width, "inner_side" in text)


def test_mass_follows_the_given_width():
    side = side_of(bare(0.6, BEAMS))
    masses = mass_of(side, "net")["mass_by_group_t"]
    assert masses["decks"] == pytest.approx(2400 * 600 * 7 * 7.85e-9, rel=1e-4)
    assert masses["stiffeners"] == pytest.approx(5 * (600 - 160) * 920 * 7.85e-9, rel=1e-4)
    assert volume_per_size(side, side.of_kind("deck")[0]) == pytest.approx(2400 * 600)


def test_beams_carry_on_with_their_moment_of_inertia():
    near, far = side_of(bare(0.6, BEAMS)).web_stiffeners[:2]
    assert (near.levels[0], near.levels[1], far.levels[1]) == (160, far.levels[0], 2400)
    inertia = 6 * 104**3 / 3 + 40 * 8 * 104**2
    assert far.thickness * far.height**3 / 3 == pytest.approx(inertia, rel=1e-3)


def test_holes_inserts_and_short_stiffeners_stay_as_they_are_given():
    side = side_of(
        bare(0.8, f"{BEAMS}up_to_mm = 800\n")
        + '[[grillage.opening]]\nmember = "deck"\nat_m = 1.0\ndiameter_mm = 200\n'
        + '[[grillage.web_insert]]\nmember = "deck"\nfrom_shell_mm = [0, 800]\nthickness_mm = 12'
    )
    assert (side.openings[0].level, side.web_inserts[0].levels) == (400, (0, 800))
    assert {bar.levels for bar in side.web_stiffeners} == {(160, 800)}


def test_a_deck_that_ends_is_no_mirror_image_of_one_that_carries_on():
    """A given load has no lower hull area, which would break the symmetry by itself."""
    load = '[[load]]\nname = "ice"\npressure_mpa = 1\nheight_m = 0.4\nlength_m = 1.2'
    text = TWO.replace('polar_class = "PC7"', "") + load
    assert is_symmetric(side_of(text.replace('ends_on = "bulkhead"', "")), "z")
    assert not is_symmetric(side_of(text), "z")
    assert not is_symmetric(side_of(text.replace("width_m = 0.4", "width_m = 3")), "z")


def test_the_far_part_of_a_deck_costs_few_elements():
    narrow, wide = (build_model(parse_case(bare(width)), PATCH) for width in (0.2, 10))
    assert len(wide.element_part) < 1.2 * len(narrow.element_part)
    assert "modelled 2400 mm wide" in narrow.audit[-1].text


def test_a_wide_deck_fits_behind_a_curved_shell_with_normal_webs():
    """The waterline's normals meet about 4 m inboard."""
    shape = '[grillage.shape]\nwaterline_angle_deg = [0, 35]\nflare_angle_deg = 20\nwebs = "normal"'
    text = bare(0.6, BEAMS + shape).replace("length_m = 2.4", "length_m = 3.2")
    model = build_model(parse_case(f"{text}\n[mesh]\nsize_mm = 150"), PATCH)
    assert [item.text for item in model.audit if not item.ok] == []
    far = (model.parametric[:, 2] == 1500) & (model.parametric[:, 1] > 1500)
    aft = model.nominal[far & (model.parametric[:, 0] == 3200)]
    assert np.ptp(aft, axis=0)[[0, 2]] == pytest.approx([0, 0], abs=0.01)


@pytest.mark.parametrize(
    ("strains", "has_collapsed"),
    [([0, 0.001, 0.01], False), ([0, 0.003, 0.004], True), ([0, 0, 0.2], True)],
)
def test_a_fall_is_a_collapse_unless_the_peak_was_elastic(strains, has_collapsed):
    curve = Response("deck", 1000, 1.0, [0, 0.5, 1.0, 0.9], [0, 0.5, 1.1, 1.2])
    assert History([curve], mean_strains=strains).has_collapsed == has_collapsed


def test_a_thin_deck_that_carries_on_fails_though_it_is_given_narrow():
    result = solved(TWO, 1.06, 2.0)
    assert result.verdict == "fail" and result.governing_member == "deck at z = 2 m"


@pytest.mark.long
def test_more_width_lowers_the_capacity_by_under_two_percent():
    taken, wider = (solved(bare(width)) for width in (0.2, 8))
    assert wider.capacity_mpa == pytest.approx(taken.capacity_mpa, rel=0.02)
    assert taken.allowable_mpa < wider.capacity_mpa


@pytest.mark.long
def test_a_deck_that_snaps_while_elastic_is_as_strong_as_one_that_does_not(monkeypatch):
    """A web's bow has two half-waves at this width, and the deck buckles in one."""
    smooth = solved(bare(1.6), as_drawn=True)
    monkeypatch.setattr(imperfection, "deck_bow", imperfection.bow)
    snapping = solved(bare(1.6), as_drawn=True)
    assert snapping.lost_stability and not smooth.lost_stability
    assert snapping.capacity_mpa == pytest.approx(smooth.capacity_mpa, rel=0.02)


def test_the_bow_of_a_deck_changes_continuously_with_its_width():
    phase, widths = np.linspace(0, np.pi, 50), np.arange(200.0, 6000)[:, None]
    near_shell = imperfection.deck_bow(widths, np.array(2400.0), phase, 150 / widths)
    assert abs(np.diff(near_shell, axis=0)).max() < 0.1
    assert near_shell[:, [0, -1]] == pytest.approx(0, abs=1e-9)
