"""Shells of other shapes than a side: half a bow, a closed bow, a whole section, and a chine."""

import numpy as np
import pytest
from yard_meshes import CASE, small_side, write_case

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


def test_half_a_bow_is_symmetric_about_its_stem(tmp_path):
    sets = moved(small_side(frames=(400, 1200), xs=range(0, 2401, 400)), wedge)
    sets["FRAMES"] = [e for e in sets["FRAMES"] if max(x for x, _, _ in e) <= 2000]
    plan, model = with_every_place_loaded(write_case(tmp_path, sets, GIVEN))
    _, y, z = model.nominal.T
    on_stem = (abs(y) < 1e-6) & (z > 1) & (z < 1700)
    assert (model.structure.fixed[on_stem] == [False, True, False, True, False, True]).all()
    assert on_stem.sum() >= 3 and len(plan.layout.of_kind("web_frame")) == 1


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
