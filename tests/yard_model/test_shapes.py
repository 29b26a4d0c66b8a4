"""Shells of other shapes than a side: half a bow, a closed bow, a whole section, and a chine."""

from itertools import pairwise

import numpy as np
import pytest
from yard_meshes import CASE, XS, beams, small_side, write_case

import fepipe
from fepipe.assess.coverage.places import places_along_members, survey_grid
from fepipe.model.patch_load import patch_load
from fepipe.planning.plans import make_plan

GIVEN = CASE.replace('polar_class = "PC7"\n', "").replace("[0.4, 1.2]", "[0.0, 1.0]")
GIVEN += '[[load]]\nname = "ice"\npressure_mpa = 1\nheight_m = 0.3\nlength_m = 0.8\n'


def chined(point):
    """Fold the side's lower 800 mm into a flat bottom that reaches the centre plane."""
    x, level, z = point
    if z == 800:
        return x, level - 800, level
    return (x, -z, level) if z < 800 else (x, level - 800, z - 800)


def wedge(point):
    """Turn the side towards a stem at its fore end, with flare and a sheer."""
    x, level, z = point
    breadth = (2400 - x) * (0.6 + z / 8000)
    return (
        x - level * 0.5 * (0 < x < 2400),
        -breadth + level * min(breadth / 400, 1),
        z * (1 + x / 2e4),
    )


def vee(point):
    """Lay the side at 45 degrees from a keel to a deck, and let its top narrow towards a stem."""
    x, level, z = point
    breadth = z * (2400 - x) / 2400
    return x, -breadth + level * min(breadth / 500, 1), z


def moved(sets, move, *, both=False):
    """Return the elements that keep their area, of one side or of both."""
    found = {}
    for name, elements in sets.items():
        own = [[tuple(round(c, 3) + 0.0 for c in move(p)) for p in e] for e in elements]
        own = [e for e in own if len(set(e)) == 4]
        found[name] = own + [[(x, 0.0 - y, z) for x, y, z in e] for e in own] * both
    return found


def with_every_place_loaded(path):
    plan = make_plan(path)
    model = plan.source.model([])
    for patch in (*places_along_members(plan.load_case), *survey_grid(plan.load_case)[::7]):
        forces = np.linalg.norm(patch_load(model, plan.layout, patch), axis=1)
        # On a stem, the forces of the two sides partly cancel at the nodes that they share.
        assert 120_000 < forces.sum() < 240_001
    return plan, model


def bow(folder, case=GIVEN, *, both):
    sets = moved(small_side(frames=(400, 1200)), wedge, both=both)
    sets["FRAMES"] = [e for e in sets["FRAMES"] if max(x for x, _, _ in e) <= 2000]
    return write_case(folder, sets, case)


def test_half_a_bow_gets_its_other_half_and_nothing_holds_its_stem(tmp_path):
    case = GIVEN + '[[patch]]\nname = "own"\nx_m = 1.2\nz_m = 0.5\n'
    plan, half = with_every_place_loaded(bow(tmp_path / "half", case, both=False))
    whole = make_plan(bow(tmp_path / "whole", both=True)).source.model([]).structure
    assert half.structure.coordinates == pytest.approx(whole.coordinates)
    assert (half.structure.shells.nodes == whole.shells.nodes).all()
    _, y, z = half.nominal.T
    on_stem = (y == 0) & (z > 1) & (z < 1700)
    assert on_stem.sum() >= 3 and not half.structure.fixed[on_stem].any()
    assert plan.layout.is_symmetric("x") and "mirror image" in " ".join(plan.warnings)


def test_both_sides_of_a_bow_get_the_same_imperfection(tmp_path):
    plan = make_plan(bow(tmp_path, both=True))
    model = plan.source.model(places_along_members(plan.load_case)[:1])
    moves = (model.structure.coordinates - model.nominal)[:, 0]
    port, starboard = (moves[sign * model.nominal[:, 1] > 0] for sign in (1, -1))
    assert port.max() == pytest.approx(starboard.max(), rel=0.1) and port.max() > 1


def test_a_flared_side_whose_edge_happens_to_lie_at_y_0_has_no_keel(tmp_path):
    path = write_case(tmp_path, small_side(), move=lambda p: (p[0], p[1] - p[2] / 4, p[2]))
    model = make_plan(path).source.model([])
    assert model.structure.fixed[model.nominal[:, 2] == 0, 1:].all()


def test_a_whole_bow_cannot_be_loaded_on_one_side_alone(tmp_path):
    with pytest.raises(fepipe.InputError, match="the patch may lie across it"):
        make_plan(bow(tmp_path, GIVEN.replace("[model]", '[model]\nside = "port"'), both=True))


@pytest.mark.parametrize("shift", [0, -1000], ids=["at the keel", "at a girder"])
@pytest.mark.parametrize("has_bulkhead", [False, True])
def test_a_cut_along_the_bottom_holds_no_deck(tmp_path, shift, has_bulkhead):
    """The deck at z = 400 mm ends in the plane where the bottom is cut."""
    sets = moved(small_side(frames=(400,)), chined)
    del sets["FLANGE"]
    for aft, fore in pairwise(XS):
        for a, b in pairwise((-800, -600, -490, -200, 0)):
            sets["FRAMES"].append([(aft, a, 400), (fore, a, 400), (fore, b, 400), (aft, b, 400)])
        for a, b in pairwise((0, 200, 310, 400) * has_bulkhead):
            sets["WEB"].append([(aft, 0, a), (fore, 0, a), (fore, 0, b), (aft, 0, b)])
    case = GIVEN.replace("[0.0, 1.0]", "[0.0, 0.6]")
    path = write_case(tmp_path, sets, case, move=lambda p: (p[0], p[1] + shift, p[2]))
    model = make_plan(path).source.model([])
    x, y, z = model.nominal.T
    in_plane, is_held = (y == shift) & (x > 0) & (x < 2400), model.structure.fixed.any(axis=1)
    assert is_held[in_plane & (z <= 310)].all() and (in_plane & (z == 400)).any()
    assert not is_held[in_plane & (z == 400)].any()


def test_a_bow_that_is_closed_at_the_keel_is_loaded_on_both_sides(tmp_path):
    sets = small_side(frames=(800, 1200))
    sets = moved({name: sets[name] for name in ("SHELL", "FRAMES", "WEB")}, vee, both=True)
    sets["SHELL"] = [e for e in sets["SHELL"] if any(y for _, y, _ in e)]
    sets["FRAMES"] = [e for e in sets["FRAMES"] if max(x for x, _, _ in e) <= 1200]
    sets["WEB"] = [e for e in sets["WEB"] if min(z for _, _, z in e) >= 1200]
    case = GIVEN + '[[model.member]]\nsets = "WEB"\nkind = "web_frame"\n'
    plan, model = with_every_place_loaded(write_case(tmp_path, sets, case))
    ends = plan.layout.surface.point(np.array([0, plan.layout.length]), plan.layout.height)
    assert ends == pytest.approx(np.array([[0, -1600, 1600], [0, 1600, 1600]]), abs=1)
    x, y, z = model.nominal.T
    assert not model.structure.fixed[(y == 0) & (x > 0) & (z < 1600)].any()


def test_a_whole_section_is_loaded_on_the_side_that_the_case_names(tmp_path):
    sets = moved(small_side(frames=(400, 1200)), chined, both=True)
    del sets["FLANGE"]
    case = GIVEN.replace("[0.0, 1.0]", "[0.0, 0.6]")
    with pytest.raises(fepipe.InputError, match=r"model\.side: is missing"):
        make_plan(write_case(tmp_path, sets, case))
    case = case.replace("[model]", '[model]\nside = "port"')
    plan, model = with_every_place_loaded(write_case(tmp_path, sets, case))
    x, y, z = model.nominal.T
    assert y[model.structure.shells.nodes[model.elements_of("plating")]].min() == 0
    assert (model.structure.fixed.any(axis=1) == (np.isin(x, (0, 2400)) | (z == 800))).all()
    # The belt runs from the keel round the chine, and so has 800 + 600 mm of girth.
    belt = plan.layout.areas[0]
    girth = plan.layout.surface.arc_length("vertical", 1200, belt.bottom, belt.top)
    assert girth == pytest.approx(1400, rel=0.02)


def test_a_strut_in_the_centre_plane_of_half_a_bow_is_there_once(tmp_path):
    sets = moved(small_side(frames=(400, 1200)), wedge)
    sets["FRAMES"] = [e for e in sets["FRAMES"] if max(x for x, _, _ in e) <= 2000]
    stem = sorted(p for element in sets["SHELL"] for p in element if p[1] == 0)
    more = beams([(stem[0], stem[-1])]).replace("0, 0, 1", "1, 0, 0")
    work = make_plan(write_case(tmp_path, sets, GIVEN, more=more)).source.found.work
    assert work.points[:, 1].max() == pytest.approx(-work.points[:, 1].min())
    assert len(work.bars.nodes) == 8 and work.points[work.bars.nodes, 1].any()
