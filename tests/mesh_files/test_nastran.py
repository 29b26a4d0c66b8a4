"""Nastran's cards mean what its reference guide says."""

import numpy as np
import pytest
from mesh_samples import boxes, held, numbers, point, read_changed
from pytest import approx

from fepipe.errors import InputError

TEE = "PBEAML  3       1               T\n        80.     150.    10.     8.\n"
BEAM = (
    "CBEAM   5       3       1       4       0.      0.      1.\n"
    "                        0.      0.      145.    0.      0.      145.\n"
)
PLAIN_BEAM = BEAM, "CBEAM,5,3,1,4,0.,0.,1.\n"
NODE_9 = "GRID    9               500.    200.    900."


@pytest.fixture
def read(tmp_path):
    return lambda *changes: read_changed("panel.bdf", tmp_path, *changes)


def added(*cards):
    return "ENDDATA", "\n".join([*cards, "ENDDATA"])


@pytest.mark.parametrize(
    ("cards", "expected"),
    [
        ("GRID,9,8,100.,90.,7.\nCORD2C,8,,0.,0.,0.,0.,0.,1.\n,1.,0.,0.", (0, 100, 7)),
        ("GRID,9,8,100.,90.,180.\nCORD2S,8,,0.,0.,5.,0.,0.,6.,1.,0.,5.", (-100, 0, 5)),
        ("GRID,9,8,1.,2.,3.\nCORD2R,8,5,10.,0.,0.,10.,0.,1.,+\n+,11.,0.,0.", (998, 11, 3)),
        ("GRID,9,8,1.,2.,3.\nCORD1R,18,1,4,2,8,2,7,5", (498, 1, 3)),
        ("GRID*,9,,1.,2.,+A\n*A,3.", (1, 2, 3)),
        ("grid\t9\t\t1.\t-2.5-1\t3.e2 $ with tabs", (1, -0.25, 300)),
        ("GRID    9               -1.23456-2.345673.456789", (-1.23456, -2.34567, 3.456789)),
    ],
)
def test_nodes_come_into_the_basic_system(read, cards, expected):
    assert point(read((NODE_9, cards)), 9) == approx(expected, abs=1e-9)


def test_grdset_gives_defaults_and_a_cylinder_gives_axes_that_turn(read):
    mesh = read(added("GRDSET,,,,,,8,4", "CORD2C,8,,0.,0.,0.,0.,0.,1.,1.,0.,0."))
    assert held(mesh)[4] == "4"
    assert mesh.supports.axes[3] == approx(np.array([[0, 1, 0], [-1, 0, 0], [0, 0, 1]]))


def test_without_a_case_control_all_supports_count(read):
    assert held(read(("SPC = 9\n", "")))[4] == "123456"
    assert held(read(("SPC = 9", "SPC = 9\nSUBCASE 1\nSPC = 3\nSUBCASE 2\nSPC = 1"))) == {
        4: "123456"
    }


@pytest.mark.parametrize(
    "cards",
    [
        "CBEAM,5,3,1,4,0.,0.,1.,GOO\n,,,0.,145.,0.,0.,145.,0.",
        "CBEAM,5,3,1,4,19\n,,,0.,0.,145.,0.,0.,145.\nGRID,19,,0.,50.,70.",
        "CBEAM,5,,1,4\n,,,0.,0.,145.,0.,0.,145.\nBEAMOR,,3,,,0.,0.,1.",
    ],
)
def test_every_way_to_orient_and_offset_a_beam_gives_the_same_beam(read, cards):
    assert boxes(read((BEAM, cards + "\n"))) == boxes(read())


def test_a_beam_is_oriented_in_the_axes_of_its_nodes(read):
    beam = "CBEAM,5,3,6,3,0.,1.,0.,{}\n,,,0.,10.,0.,0.,10.,0.\n"
    own, basic = (read((BEAM, beam.format(code))).beams for code in ("", "GGG"))
    assert own.offsets[0] == approx(np.array([[-10, 0, 0], [0, 10, 0]]))
    assert own.up[0] == approx(basic.up[0]) and own.up[0, 0] == approx(-1, abs=1e-3)
    assert read((BEAM, "CBEAM,5,3,6,3,1.,0.,0.,BGG\n")).beams.up[0] == approx([1, 0, 0])


def test_an_angle_points_along_z_and_lies_on_its_shear_centre(read):
    """The beam runs along y and its own y is up, so its own z is the basic x."""
    mesh = read(PLAIN_BEAM, (TEE, "PBEAML,3,1,,L\n,80.,150.,10.,8.\n"))
    assert boxes(mesh) == [[-4, 0, -5, 76, 0, 5], [-4, 0, 5, 4, 0, 145]]


def test_a_bar_lies_on_its_centroid(read):
    mesh = read((BEAM, "CBAR,5,3,1,4,0.,0.,1.\n"), ("PBEAML", "PBARL "))
    centroid = (1120 * 70 + 800 * 145) / 1920
    assert boxes(mesh)[1] == approx([-4, 0, -centroid, 4, 0, 140 - centroid])


@pytest.mark.parametrize(
    ("shape", "sizes", "area", "inertia"),
    [
        ("BAR", "10.,120.", 1200, 10 * 120**3 / 12),
        ("I", "200.,80.,80.,6.,10.,10.", 2680, (80 * 200**3 - 74 * 180**3) / 12),
        ("I1", "74.,6.,180.,200.", 2680, (80 * 200**3 - 74 * 180**3) / 12),
        ("CHAN", "80.,200.,6.,10.", 2680, (80 * 200**3 - 74 * 180**3) / 12),
        ("CHAN1", "74.,6.,180.,200.", 2680, (80 * 200**3 - 74 * 180**3) / 12),
        ("BOX", "80.,200.,10.,3.", 2680, (80 * 200**3 - 74 * 180**3) / 12),
        ("T1", "100.,60.,10.,6.", 1360, (10 * 100**3 + 60 * 6**3) / 12),
        ("T2", "10.,120.,20.,10.", 1200, 10 * 120**3 / 12),
    ],
)
def test_shapes_have_the_area_and_inertia_of_the_handbooks(read, shape, sizes, area, inertia):
    section = read((TEE, f"PBEAML,3,1,,{shape}\n,{sizes}\n")).beams.sections[0]
    left, right, foot, top = np.transpose(section.rectangles)
    first, second = ((right - left) @ (top**n - foot**n) / n for n in (2, 3))
    assert (section.area, second - first**2 / area) == approx((area, inertia))


def test_a_shell_with_its_own_thicknesses_gets_the_least(read):
    plain = read(("CTRIA3,3,1,2,6,5", "CTRIA3,3,1,2,6,5\n,,,9.,,10."))
    factors = read(("CTRIA3,3,1,2,6,5", "CTRIA3,3,1,2,6,5\n,,1,.5,.5,.5"))
    assert (plain.shells.thickness[2], factors.shells.thickness[2]) == (9, 6)
    assert any("least of those" in note for note in plain.notes)


def test_a_collapsed_quadrilateral_is_a_triangle(read):
    mesh = read(("CTRIA3,3,1,2,6,5", "CQUAD4,3,1,2,2,6,5"))
    assert numbers(mesh, mesh.shells.nodes[2]) == [6, 5, 2, 2]


def test_a_deck_that_may_be_cut_short_gets_a_note(read):
    assert "no ENDDATA" in " ".join(read(("ENDDATA", "")).notes)
    assert "no ENDDATA" not in " ".join(read().notes)


def test_rigid_elements_give_links(read):
    mesh = read(added("RBAR,8,1,4,,123456,123", "GRID,30", "RBE3,9,,30,123,1.,123,1,2"))
    assert numbers(mesh, mesh.links.leader) == [9, 9, 4]
    assert numbers(mesh, mesh.links.follower) == [7, 8, 1]
    assert mesh.links.tied.sum(axis=1).tolist() == [6, 6, 3] and "RBE3 (1)" in mesh.notes[0]


@pytest.mark.parametrize(
    "lines",
    [
        '$HMNAME PROP                   1"Strake A" 4',
        '$HMNAME COMP                  12"Strake A"        1 "plating" 4',
        "$ANSA_NAME_COMMENT;1;PSHELL;Strake A;;NO;NO;",
        "$* Property: 1 name: Strake A",
        '$HMSET        4        2 "Strake A"\nSET1,4,1,THRU,3',
        "$*  Group (elements): Strake A\nSET3,4,PROP,1",
    ],
)
def test_the_names_that_preprocessors_write_are_sets(read, lines):
    assert read(added(lines)).select("strake a").shells.tolist() == [0, 1, 2]


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (added("CHEXA,50,1,1,2,3,4,5,6\n,7,8"), "line 43: CHEXA 50: this may carry load"),
        (added("CBUSH,50,1,1,2"), "line 43: CBUSH 50: this may carry load"),
        (added("MPC,1,1,1,1.,2,1,-1."), "MPC 1: this may carry load"),
        (added("RBE3,9,,5,123,1.,123,1,2"), "RBE3 9: its reference node"),
        (added("GRID 20 0 1. 2. 3."), "8 or 16 columns"),
        (added("BEGIN SUPER=2"), "superelements"),
        (added("GRID,1,,0.,0.,1."), "line 43: GRID 1: this number is already used at .*line 12"),
        (added("CROD,1,4,7,8"), "element 1: this number is already used"),
        (added("PROD,4,1,5."), "PROD 4: this number is already used"),
        (added("CQUAD4,50,1,1,2,5,77"), "line 43: element 50: its GRID 77 is not defined"),
        (added("CQUAD4,50,1,1,2,5"), "element 50: one of its corners has no node"),
        (added("CQUAD4,50,1,1,2,1,5"), "element 50: it names a node twice"),
        (added("CQUAD8,50,1,1,2,5,4,9"), "mid-side node on every edge"),
        (added("CQUAD4,50,66,1,2,5,4"), "element 50: property 66 is not defined"),
        (added("CBAR,50,3,1,2,0.,0.,1."), "PBEAML 3: it is used where only PBAR or PBARL"),
        (added("CBEAM,50,3,1,2,1.,0.,0."), "element 50: its orientation"),
        (added("CBEAM,50,3,1,2,0.,0.,1.\n,456"), "CBEAM 50: pin flags"),
        (added("GRID,20,,1.,nan,0."), "GRID 20: 'NAN' stands where a number"),
        (added("GRID,20,8", "CORD1R,8,1,2,20"), "CORD1R 8: it is defined in terms of itself"),
        (added("PROD,8,1,5.,,,,,,+A", "PROD,9,1,5.", "+A,1."), "directly below its card"),
        (("PSHELL,2,1,10.,1", "PCOMP,2\n,1,10."), "line 25: PCOMP 2: .* only PSHELL"),
        (("PSHELL,2,1,10.,1", "PSHELL,2,1,10.,1,40."), r"PSHELL 2: 12I/T\*\*3 is 40"),
        (("PSHELL,2,1,10.,1", "PSHELL,2,1,,1"), "element 4: neither it nor its PSHELL"),
        (("MAT1    1", "MAT8    1"), "MAT8 1: .* only MAT1"),
        ((TEE, "PBEAML,3,1,,HAT\n,1.,2.,3.,4.\n"), "the shape HAT cannot be read"),
        ((TEE, "PBEAML,3,1,,BAR\n,10.,90.,,YES,1.,10.,50.\n"), "changes along the beam"),
        ((TEE, "PBEAML,3,1,,T\n,80.,9.,10.,8.\n"), "do not make a section"),
        (("PSHELL,2,1,10.,1", "PSHELL,2,1,10000.,1"), "element 4 has a thickness of 10000 mm"),
        (("600.", "6.+8"), "element 6 has a section of 6e.08 mm2"),
        (("BEGIN BULK", "CROD,50,4,1,2\nBEGIN BULK"), "line 8: CROD: it stands above BEGIN BULK"),
        (("BEGIN BULK\n", ""), "BEGIN BULK is missing"),
    ],
)
def test_what_is_not_understood_is_refused_by_card_file_and_line(read, change, words):
    with pytest.raises(InputError, match=f"panel.bdf.*{words}"):
        read(change)
