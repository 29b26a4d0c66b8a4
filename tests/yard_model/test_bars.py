"""Beams, rigid links and offsets in a yard's mesh: what is modelled, and what is refused."""

from itertools import pairwise

import numpy as np
import pytest
from yard_meshes import CASE, XS, beams, small_side, write_case

import fepipe
from fepipe.planning.plans import make_plan

FRAME = [((aft, 0, 800), (fore, 0, 800)) for aft, fore in pairwise(XS)]


def model_of(path):
    plan = make_plan(path, ["belt-top"])
    return plan.source.model(plan.positions.patches)


def misses(model):
    return [item.id for item in model.audit if not item.ok]


def test_a_beam_on_nodes_of_its_own_becomes_an_eccentric_beam_on_the_plating(tmp_path):
    nodes = [f"{8000 + n}, {x}, 100, 800" for n, x in enumerate(XS)]
    bars = [f"{9000 + n}, {8000 + n}, {8001 + n}" for n in range(len(XS) - 1)]
    ties = [f"BEAM, {8000 + n}, {{{x},0,800}}" for n, x in enumerate(XS)]
    section = "*BEAM SECTION, ELSET=B, MATERIAL=STEEL, SECTION=RECT\n20, 200\n0, 0, 1"
    more = "\n".join(
        ["*NODE", *nodes, "*ELEMENT, TYPE=B31, ELSET=B", *bars, section, "*MPC", *ties]
    )
    model = model_of(write_case(tmp_path, small_side(frames=(400, 1200)), more=more))
    found = model.structure.beams
    (((left, right, low, high),),) = (each.rectangles for each in found.sections)
    reach = sorted(found.up[0, 1] * np.array([low, high]))
    assert (reach, right - left) == ([0, 200], 20) and not model.nominal[found.nodes, 1].any()
    assert misses(model) == ["model.element_kinds"]


def test_a_beam_that_skips_the_nodes_of_the_shell_is_still_a_frame_of_beams(tmp_path):
    more = beams([((0, 0, 800), (1200, 0, 800))])
    model = model_of(write_case(tmp_path, small_side(frames=(400, 1200)), more=more))
    assert "model.element_kinds" in misses(model)


def test_a_rigid_link_inside_the_model_is_stiff_and_bars_a_pass(tmp_path):
    more = "*MPC\nBEAM, {400,200,400}, {400,200,800}"
    model = model_of(write_case(tmp_path, small_side(), more=more))
    assert misses(model) == ["model.rigid_links"]
    (steel,) = model.structure.beams.steel
    assert model.structure.steels[steel].yield_stress == np.inf


def test_a_beam_loses_the_corrosion_addition_from_its_thickness(tmp_path):
    case = CASE.replace('"net"', '"as-built"') + "internal_corrosion_mm = 2\n"
    model = model_of(write_case(tmp_path, small_side(frames=(400, 1200)), case, more=beams(FRAME)))
    ((rectangle,),) = (each.rectangles for each in model.structure.beams.sections)
    assert sorted(np.diff(np.reshape(rectangle, (2, 2))).ravel()) == [18, 200]


@pytest.mark.parametrize(("offset", "missed"), [("SNEG", []), ("SPOS", ["model.offsets"])])
def test_an_offset_may_not_make_the_members_deeper_than_they_are(tmp_path, offset, missed):
    """The shell's normal points outboard, so SNEG puts its nodes on the inner face."""
    path = write_case(tmp_path, small_side(), CASE.replace('"inner-face"', '"mid-surface"'))
    mesh = tmp_path / "side.inp"
    mesh.write_text(
        mesh.read_text().replace("SHELL, MATERIAL", f"SHELL, OFFSET={offset}, MATERIAL")
    )
    assert misses(model_of(path)) == missed
    assert make_plan(path).side.of_kind("frame")[0].section.web_height_mm == (
        182 if missed else 200
    )


def test_what_a_structure_cannot_hold_is_refused_by_its_number(tmp_path):
    general = beams(FRAME, "GENERAL", "4000, 1e7, 0, 1e5, 1e5").replace(
        "BEAM SECTION", "BEAM GENERAL SECTION"
    )
    general = general.replace("MATERIAL=STEEL, ", "") + "206000, 79000\n"
    with pytest.raises(
        fepipe.InputError, match="beam element 9001 has an area and inertias, but no"
    ):
        make_plan(write_case(tmp_path, small_side(frames=(400, 1200)), more=general))
    path, mesh = write_case(tmp_path, small_side()), tmp_path / "side.inp"
    mesh.write_text(mesh.read_text().replace("SHELL, MATERIAL", "SHELL, OFFSET=2, MATERIAL"))
    with pytest.raises(fepipe.InputError, match="shell element 1 is offset by 36 mm"):
        make_plan(path)
