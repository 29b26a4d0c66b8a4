"""Keywords mean what the manuals of Abaqus and CalculiX say."""

import numpy as np
import pytest
from mesh_samples import boxes, held, numbers, point, read_changed
from pytest import approx

from fepipe.errors import InputError

TEE = (
    "*Beam Section, elset=Tee, material=Steel, temperature=GRADIENTS, section=I\n"
    "0., 150., 0., 80., 0., 10., 8.\n-1., 0., 0.\n"
)
SECOND = (
    "*Instance, name=Panel-2, part=Panel\n10., 0., 0.\n0., 0., 0., 0., 0., 1., 90.\n*End Instance"
)


@pytest.fixture
def read(tmp_path):
    return lambda *changes: read_changed("panel.inp", tmp_path, *changes)


def in_part(text):
    return "*End Part", f"{text}\n*End Part"


def in_assembly(text):
    return "*End Assembly", f"{text}\n*End Assembly"


def test_an_instance_is_moved_and_then_turned_with_its_beams(read):
    mesh = read(in_assembly(SECOND))
    assert mesh.node_numbers.label(13) == "PANEL-2.6"
    assert mesh.coordinates[13] == approx([-400, 1010, 0])
    assert boxes(mesh, 2)[0] == [0, -30, 140, 0, 50, 150]
    assert mesh.select("10 mm web").shells.tolist() == [3, 7] == mesh.select(3).shells.tolist()
    assert mesh.select("Panel-2.10 mm web").shells.tolist() == [7]


def test_a_mesh_may_stand_inside_its_instance_or_have_no_assembly(read, tmp_path):
    expected = read().coordinates
    opening = "*Instance, name=Panel-1, part=Panel\n"
    inside = read(
        (opening + "*End Instance\n", ""),
        ("*End Part", "*End Instance"),
        ("*Part, name=Panel\n", f"*Part, name=Panel\n*End Part\n{opening}"),
    )
    alone = read((opening + "*End Instance\n", ""), ("Panel-1", "Panel"))
    assert inside.coordinates == approx(expected) and alone.coordinates == approx(expected)


@pytest.mark.parametrize(
    ("nodes", "expected"),
    [
        ("*Node, system=C\n8, 100., 90., 7.", (0, 100, 7)),
        ("*Node, system=S\n8, 100., 90., 30.", (0, 50 * 3**0.5, 50)),
        ("*System\n1., 2., 3.\n*Node\n8, 10., 20., 30.", (11, 22, 33)),
        ("*System\n1., 0., 0., 1., 1., 0.\n1., 0., 1.\n*Node\n8, 10., 20., 30.", (31, 10, 20)),
    ],
)
def test_nodes_come_into_the_basic_system(read, nodes, expected):
    assert point(read(("8, 500., 400., 200.", nodes)), 8) == approx(expected, abs=1e-9)


def test_a_third_node_orients_a_beam_in_place_of_its_section(read):
    assert read(("\n5, 1, 4\n", "\n5, 1, 4, 2\n")).beams.up[0] == approx([0, 0, -1])


def test_calculix_offsets_a_beam_against_its_axes(read):
    """CalculiX 2.20 expands such a beam to -10..0 along its 1-axis, and 0..40 along its 2-axis."""
    bar = "*Beam Section, elset=Tee, material=Steel, section=RECT, offset1=.5, offset2=-.5\n"
    assert boxes(read((TEE, bar + "10., 40.\n-1., 0., 0.\n"))) == [[0, 0, 0, 10, 0, 40]]


def test_a_general_section_has_its_own_material(read):
    general = "*Beam General Section, elset=Tee\n900., 8e6, 3e4, 2e5, 5e3\n-1.\n208000., 80000.\n"
    mesh = read((TEE, general + "*Centroid\n0., 60.\n*Shear Center\n0., 90.\n"))
    assert mesh.beams.sections[0].area == 900
    assert mesh.materials[mesh.beams.material[0]].youngs_modulus == 208_000


@pytest.mark.parametrize(
    ("text", "freedoms"),
    [
        ("*MPC\nBEAM, Edge, 1", 6),
        ("*Rigid Body, ref node=1, tie nset=Edge", 6),
        ("*Rigid Body, ref node=1, pin nset=Edge", 3),
        ("*Kinematic Coupling, ref node=1\nEdge, 1, 2", 2),
        (
            "*Surface, type=NODE, name=S\nEdge, 1.\n"
            "*Coupling, constraint name=C, ref node=1, surface=S\n*Kinematic",
            6,
        ),
    ],
)
def test_rigid_constraints_give_links(read, text, freedoms):
    mesh = read(in_assembly(f"*Node\n1, 500., -300., 0.\n{text}"))
    assert [mesh.node_numbers.label(row) for row in mesh.links.leader] == ["1"] * 3
    assert numbers(mesh, mesh.links.follower) == [1, 2, 3]
    assert mesh.links.tied.sum(axis=1).tolist() == [freedoms] * 3


def test_only_the_first_step_gives_supports(read):
    mesh = read(("*End Step", "*End Step\n*Step\n*Boundary\nPanel-1.4, ENCASTRE\n*End Step"))
    assert 4 not in held(mesh) and any("other load cases" in note for note in mesh.notes)
    assert held(read(("*Boundary\nCorner", "*Boundary, op=NEW\nCorner"))) == {6: "15"}


def test_quadratic_elements_are_split_on_their_curved_shape(read):
    nodes = "11, 250, 0, 20\n12, 500, 200, 0\n13, 250, 400, 20\n14, 0, 200, 0\n"
    mesh = read(
        ("*Element, type=S4R", f"{nodes}*Element, type=S8R"),
        ("\n5, 4\n", "\n5, 4, 11, 12, 13, 14\n"),
        ("B31, elset=Tee\n5, 1, 4", "B32, elset=Tee\n5, 1, 14, 4"),
    )
    pieces = mesh.select("offset").shells
    assert mesh.shells.numbers.values[pieces].tolist() == [1] * 4
    assert point(mesh, 15) == approx([250, 200, 20])
    corners = mesh.coordinates[mesh.shells.nodes[pieces]]
    normals = np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1])
    assert normals[:, 2] / 2 == approx(250 * 200)
    assert numbers(mesh, mesh.beams.nodes[mesh.select("tee").beams]) == [[1, 14], [14, 4]]


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (in_part("*Element, type=C3D8R\n9, 1, 2"), r"line 38: \*ELEMENT: TYPE=C3D8R: this may"),
        (in_assembly("*Tie, name=Weld\nA, B"), r"line 50: \*TIE: this may carry load"),
        (in_part("*Release\n5, S1, ALLM"), r"line 38: \*RELEASE: this may carry load"),
        (in_assembly("*Equation\n2"), r"\*EQUATION: this may carry load"),
        (in_assembly("*MPC\nLINEAR, 1, 2, 3"), r"line 51: \*MPC: only BEAM"),
        (in_assembly("*MPC\nTIE, Panel-1.1, Panel-1.2"), "only between nodes at one point"),
        (in_assembly("*Rigid Body, ref node=Corner, elset=X"), "its parameter ELSET"),
        (in_assembly("*Coupling, ref node=Corner, surface=S\n*Distributing"), "reference node"),
        (in_assembly("*Instance, name=B, part=Other"), "the part OTHER is not defined"),
        (("*Static", "*Static\n*Model Change, remove\nPlain"), "MODEL CHANGE: this may"),
        (in_part("*Element, type=S3\n9, 1, 2, 7"), "line 39: element 9: it has no section"),
        (in_part("*Element, type=S3\n9, 1, 2, 70"), "element 9: its node 70 is not defined"),
        (in_part("*Element, type=S3\n9, 1, 2"), "fewer than 3 nodes"),
        (in_part("*Node\n1, 0., 0., 5."), "node 1: this number is already used at .*line 5"),
        (in_part("*Node\n20, 0., x"), r"line 39: \*NODE: 'x' stands where a number"),
        (("offset=SNEG", "nodal thickness"), "its parameter NODALTHICKNESS"),
        (("elset=Rod, material", "elset=Plain, material"), "element 2, which needs another"),
        (("elset=Rod, material", "elset=Rods, material"), "the set 'RODS' is not defined"),
        (("8, 500., 400.,", "8, 500., 1e-300,"), "element 6: its two ends are at one point"),
        (("section=I", "section=HEX"), "the shape HEX cannot be read"),
        (("*Elastic", "*Elastic, type=LAMINA"), "only an isotropic"),
        (("-1., 0., 0.\n*Solid", "0., 1., 0.\n*Solid"), "element 5: its orientation"),
    ],
)
def test_what_is_not_understood_is_refused_by_keyword_file_and_line(read, change, words):
    with pytest.raises(InputError, match=f"panel.inp.*{words}"):
        read(change)
