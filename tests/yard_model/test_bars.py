"""Beams, rigid links and offsets in a yard's mesh: what is modelled, and what is refused."""

import shutil
from itertools import islice, pairwise
from pathlib import Path

import numpy as np
import pytest
from yard_meshes import CASE, DEPTH, XS, beams, small_side, write_case

import fepipe
from fepipe.fem.prepared import PreparedStructure
from fepipe.fem.structure import Beams, BeamSection, Shells, Steel, Structure
from fepipe.model.quality import areas
from fepipe.output.export.input_deck import InputDeck
from fepipe.output.export.strips import with_beams_as_shells
from fepipe.planning.plans import make_plan
from fepipe.yard_model.bars import Bars
from fepipe.yard_model.struts import bowed_struts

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


@pytest.mark.parametrize("x", [400, 0], ids=["inside", "on a cut edge"])
def test_a_rigid_link_is_stiff_and_bars_a_pass(tmp_path, x):
    more = f"*MPC\nBEAM, {{{x},200,400}}, {{{x},200,800}}"
    model = model_of(write_case(tmp_path, small_side(), more=more))
    assert misses(model) == ["model.rigid_links"]
    (steel,) = model.structure.beams.steel
    assert model.structure.steels[steel].yield_stress == np.inf


def test_a_beam_loses_the_corrosion_addition_from_its_thickness(tmp_path):
    case = CASE.replace('"net"', '"as-built"') + "internal_corrosion_mm = 2\n"
    model = model_of(write_case(tmp_path, small_side(frames=(400, 1200)), case, more=beams(FRAME)))
    ((rectangle,),) = (each.rectangles for each in model.structure.beams.sections)
    assert sorted(np.diff(np.reshape(rectangle, (2, 2))).ravel()) == [18, 200]


def with_offset(path, name, offset):
    mesh = path.with_suffix(".inp")
    old = f"ELSET={name}, MATERIAL"
    mesh.write_text(mesh.read_text().replace(old, f"OFFSET={offset}, {old}"))
    return path


@pytest.mark.parametrize(("offset", "middle"), [("SNEG", -9), ("SPOS", 9)])
@pytest.mark.parametrize("case", [CASE, CASE.replace("inner-face", "mid-surface")], ids=range(2))
def test_an_offset_of_the_plating_moves_it_and_no_member(tmp_path, case, offset, middle):
    """The shell's normal points outboard, so SNEG puts its nodes on the inner face."""
    path = write_case(tmp_path, small_side(frames=(400, 1200)), case, more=beams(FRAME))
    plan = make_plan(with_offset(path, "SHELL", offset))
    model = plan.source.model([])
    structure = model.structure
    y = structure.coordinates[:, 1][structure.shells.nodes]
    assert y[model.elements_of("plating")] == pytest.approx(middle)
    assert y[model.elements_of("flange")] == pytest.approx(DEPTH)
    assert plan.side.of_kind("frame")[0].section.web_height_mm == 200 - 9 - middle
    (((_, _, low, high),),) = (each.rectangles for each in structure.beams.sections)
    assert sorted(middle + structure.beams.up[0, 1] * np.array([low, high])) == [-100, 100]


@pytest.mark.parametrize("middle", [-10, 10])
def test_an_offset_of_a_flange_changes_the_depth_in_the_model_and_the_formulas(tmp_path, middle):
    sets = small_side()
    # The normals of the whole flange then point inboard.
    sets["FLANGE"] = [each[::-1] if each[1][0] > 1200 else each for each in sets["FLANGE"]]
    plan = make_plan(with_offset(write_case(tmp_path, sets), "FLANGE", -middle / 20))
    model = plan.source.model([])
    flange = model.structure.shells.nodes[model.elements_of("flange")]
    assert model.structure.coordinates[flange, 1] == pytest.approx(DEPTH + middle)
    assert plan.side.of_kind("web_frame")[0].section.web_height_mm == DEPTH + middle - 10


@pytest.mark.parametrize(
    ("section", "sizes", "area", "inertia"),
    [
        ("RECT", "20, 200", 4000, 20 * 200**3 / 12),
        ("I", "0, 200, 0, 80, 0, 10, 8", 2320, 8 * 190**3 / 3 + 80 * (200**3 - 190**3) / 3),
        ("I", "100, 200, 80, 80, 10, 10, 6", 2680, (80 * 200**3 - 74 * 180**3) / 12),
    ],
)
def test_calculix_gets_a_beam_as_strips_of_the_same_section(
    tmp_path, section, sizes, area, inertia
):
    more = beams(FRAME, section, sizes).replace("\n0, 0, 1", "\n0, 0, -1")
    path = write_case(tmp_path, small_side(frames=(400, 1200)), more=more)
    structure = make_plan(path).source.model([]).structure
    deck = InputDeck(structure, np.zeros(structure.fixed.shape), 1.0, np.zeros(1, int), ())
    strips, own = with_beams_as_shells(deck).structure, slice(len(structure.shells.nodes), None)
    corners = strips.coordinates[strips.shells.nodes[own]]
    steel = areas(corners) * strips.shells.thickness[own] / 2400
    squares = corners[..., 1].mean(axis=1) ** 2 + np.ptp(corners[..., 1], axis=1) ** 2 / 12
    assert (steel.sum(), steel @ squares) == pytest.approx((area, inertia), rel=0.04)
    places = np.unique(corners.reshape(-1, 3), axis=0)
    assert strips.beams is None and len(np.unique(strips.shells.nodes[own])) == len(places)
    assert strips.fixed[strips.coordinates[:, 0] == 0, :2].all()


def test_calculix_gets_no_box(tmp_path):
    path = write_case(tmp_path, small_side(), more=beams(FRAME[:1], "BOX", "80, 200, 9, 6, 9, 6"))
    with pytest.raises(fepipe.InputError, match="cannot be written as shells"):
        fepipe.export(path, "calculix", out=tmp_path / "job.inp")


def test_a_box_keeps_all_four_of_its_walls(tmp_path):
    more = beams(FRAME[:1], "BOX", "80, 200, 10, 6, 10, 6")
    found = make_plan(write_case(tmp_path, small_side(), more=more)).source.found.work.bars
    assert found.areas.sum() == 80 * 200 - 60 * 188


GENERAL = beams(FRAME, "GENERAL", "4000, 1e7, 0, 1e5, 1e5")
ALUMINIUM = "*MATERIAL, NAME=LIGHT\n*ELASTIC\n70000, 0.3\n" + beams(FRAME).replace("STEEL", "LIGHT")
ON_A_LINK = "*NODE\n8000, {}\n*MPC\nBEAM, 8000, {{0,0,800}}\n" + beams(FRAME[:1]).replace(
    "{0,0,800}", "8000"
).replace("{400,0,800}", "{{400,0,800}}")


@pytest.mark.parametrize(
    ("more", "line", "words"),
    [
        (GENERAL, "9001,", "element 9001: its section has an area and inertias, but no shape"),
        (beams(FRAME, "PIPE", "50, 5"), "9001,", "element 9001: its section PIPE is round"),
        (ALUMINIUM, "*MATERIAL, NAME=LIGHT", "*MATERIAL LIGHT: its Young's modulus is 70000 MPa"),
        (ON_A_LINK.format("0, 50, 800"), "9001,", "element 9001: its two ends have different"),
        (ON_A_LINK.format("50, 0, 800"), "9001,", "element 9001: its two ends have different"),
        ("*KINEMATIC COUPLING, REF NODE=1\n2, 1, 3", "2, 1, 3", "COUPLING 1: it ties only some"),
        ("*NODE\n8000, 0, 0, 0\n*MPC\nPIN, 8000, 1", "PIN", "*MPC 1: it ties only some"),
        ("*NODE\n8000, 0, 0, 0\n*MPC\nTIE, 1, 8000", "TIE", "*MPC 8000: it joins two nodes"),
        (None, "1, 1, 2", "element 1: it is offset by 36 mm"),
    ],
    ids=range(9),
)
def test_what_cannot_be_modelled_is_refused_by_its_card_and_line(tmp_path, more, line, words):
    path = write_case(tmp_path, small_side(frames=(400, 1200)), more=more or "")
    lines = path.with_suffix(".inp").read_text().splitlines()
    number = max(n for n, text in enumerate(lines, 1) if text.startswith(line))
    with pytest.raises(fepipe.InputError, match=f"side.inp, line {number}: ") as refusal:
        make_plan(path if more else with_offset(path, "SHELL", 2))
    assert words in str(refusal.value)


@pytest.mark.parametrize(
    ("cards", "words"),
    [
        ("RBE2,9000,1,123,2", "RBE2 9000: it ties only some"),
        ("RBAR,9000,1,2,123456,,,456", "RBAR 9000: it ties only some"),
        ("MAT1,9,7.+10,,.3\nCONROD,9000,1,2,9,.001", "MAT1 9: its Young's modulus is 70000 MPa"),
        ("CBEAM,9000,99,1,2,.1,.2,.9\nPBEAM,99,1,.001,1.-6,1.-6", "element 9000: its section has"),
    ],
)
def test_the_same_holds_of_nastran(tmp_path, cards, words):
    cases = Path(__file__).parents[2] / "cases"
    text = (cases / "fore-peak.bdf").read_text()
    (tmp_path / "fore-peak.bdf").write_text(text.replace("ENDDATA", f"{cards}\nENDDATA"))
    shutil.copy(cases / "fore-peak.toml", tmp_path)
    with pytest.raises(fepipe.InputError, match=f"line {len(text.splitlines())}: {words}"):
        make_plan(tmp_path / "fore-peak.toml")


@pytest.mark.parametrize("elements", [1, 2])
def test_a_strut_buckles_however_few_elements_the_file_gives_it(elements):
    """A bar of 150 x 12 mm and 2 m, pinned about its weak axis. Euler's load is 11.0 kN."""
    points = np.outer(np.linspace(0, 2000, elements + 1), [1, 0, 0])
    points = np.vstack([points, points[0] + [[0, 50, 0], [0, 0, 50]]])
    nodes = np.arange(elements)[:, None] + [0, 1]
    zeros, section = np.zeros(elements, int), BeamSection(((-6, 6, -75, 75),))
    given = Bars(nodes, np.tile([0.0, 0, 1], (elements, 1)), zeros, (section,), zeros, ("1", "2"))
    plate = np.array([[0, elements + 1, elements + 2, elements + 2]])
    points, _, bars = bowed_struts(points, plate, given, np.zeros(len(points), bool))

    fixed, load = np.zeros((len(points), 6), bool), np.zeros((len(points), 6))
    fixed[0, :4] = fixed[elements, 1:3] = fixed[plate[0, 1:]] = True
    load[elements, 0] = -1000
    steel = Steel(206_000, 0.3, 355, 206)
    structure = Structure(
        coordinates=points,
        shells=Shells(plate, np.array([0.01]), np.array([0])),
        steels=(steel,),
        fixed=fixed,
        large_displacement=True,
        beams=Beams(bars.nodes, bars.up, bars.section, 0 * bars.section, bars.sections),
    )
    with PreparedStructure(structure) as prepared:
        peak = max(point.load_factor for point in islice(prepared.path(load).follow(3.0), 40))
    euler = np.pi**2 * 206_000 * 150 * 12**3 / 12 / 2000**2 / 1000
    assert 0.85 * euler < peak < 1.02 * euler


def test_a_rod_that_stands_clear_of_the_plates_becomes_a_bowed_bar(tmp_path):
    rod = "*ELEMENT, TYPE=T3D2, ELSET=R\n9001, {1100,310,0}, {1100,310,1600}\n"
    rod += "*SOLID SECTION, ELSET=R, MATERIAL=STEEL\n1000"
    model = model_of(write_case(tmp_path, small_side(), more=rod))
    found = model.structure.beams
    assert len(found.nodes) == 8 and not any(found.sections[n].rod for n in found.section)
    assert np.ptp(model.nominal[found.nodes, 1]) == pytest.approx(1600 / 300)
