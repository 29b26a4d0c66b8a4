"""The survey finds each fault by the file's own numbers, and finds none in a sound mesh."""

import importlib
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from fepipe.mesh_files.reader import read_mesh
from fepipe.mesh_files.survey import survey

ROOT = Path(__file__).parents[2]
PLATES = [[(x, 0, 0), (x + 400, 0, 0), (x + 400, 400, 0), (x, 400, 0)] for x in range(0, 1200, 400)]


@pytest.fixture
def faults(tmp_path):
    def of(*elements, cards=()):
        """Add elements, numbered from 104, to three plates. Equal points share a node."""
        nodes, lines = {}, ["PSHELL,1,1,12.,1", "PROD,2,1,90.", "MAT1,1,206000.,,.3", *cards]
        for number, points in enumerate([*PLATES, *elements], start=101):
            own = [nodes.setdefault(point, len(nodes) + 1) for point in points]
            name = {2: "CROD,{},2", 3: "CTRIA3,{},1", 4: "CQUAD4,{},1"}[len(own)].format(number)
            lines.append(",".join([name, *map(str, own)]))
        lines += [f"GRID,{number},,{x},{y},{z}" for (x, y, z), number in nodes.items()]
        (tmp_path / "mesh.bdf").write_text("\n".join(lines))
        items = survey(read_mesh(tmp_path / "mesh.bdf", "mm"))
        assert all(item.text.in_russian() != item.text for item in items)
        return {item.id.removeprefix("mesh."): item.text for item in items if not item.ok}

    return of


def web(start, end, height=200):
    return [start, end, (*end[:2], height), (*start[:2], height)]


@pytest.mark.parametrize(
    "elements",
    [
        [web((400, 0, 0), (400, 400, 0))],
        [web((400, 0, 0), (400, 400, 0), height=6)],  # its top edge is inside the plate's thickness
        [[(400, 0, 0), (400, 400, 0), (400, 400, 200), (400, 0, 5)]],  # a sniped end
        [[(0, 0, 0), (400, 0, 70), (400, 400, 70), (0, 400, 0)]],  # a sharp stem
    ],
)
def test_a_welded_mesh_has_no_finding(faults, elements):
    assert faults(*elements) == {}


@pytest.mark.parametrize(
    ("elements", "words"),
    [
        ([web((200, 100, 0), (200, 300, 0))], "node 9 on element 101 at x = 0.200 m"),
        ([web((200, 100, 6), (200, 300, 6))], "node 9 on element 101"),  # on the plate's surface
        ([web((400, 0, 0), (400, 200, 0)), web((400, 200, 0), (400, 400, 0))], "node 9 on"),
        ([web((0, 0, 0), (800, 0, 0))], "node 2 on element 104"),
        ([web((0, 0, 0), (400, 400, 0))], "edge from node 1 to node 3 on element 101"),
        ([web((200, 100, -90), (200, 300, -90))], "the edge from node 9 to node 12 on element 101"),
        ([[(0, 0, 0), (800, 0, 0)]], "node 2 on element 104"),
    ],
)
def test_an_unwelded_joint_is_named(faults, elements, words):
    assert words in faults(*elements)["unwelded_edges"]


def test_doubled_nodes_are_named_unless_a_rigid_link_joins_them(faults):
    seam = web((400, 0, 0), (400, 400, 0.01))
    assert "nodes 3 and 9 " in faults(seam)["doubled_nodes"]
    assert faults(seam, cards=["RBE2,900,3,123456,9"]) == {}


@pytest.mark.parametrize(
    ("elements", "key", "words"),
    [
        ([PLATES[1][::-1]], "doubled_elements", "elements 102 and 104"),
        ([PLATES[1][1:]], "doubled_elements", "elements 102 and 104"),
        ([PLATES[0][:2], PLATES[0][:2]], "doubled_elements", "elements 104 and 105"),
        ([web((0, 900, 0), (400, 900, 0))], "loose_pieces", "holds element 104"),
        ([[(0, 0, 0), (400, 0, 0), (100, 0, 100), (0, 0, 400)]], "bad_shapes", "element 104"),
        ([[(0, 0, 0), (400, 0, 0), (400, 300, 400), (0, 0, 400)]], "bad_shapes", "element 104"),
        ([[(0, 0, 0), (400, 0, 0), (200, 0, 12)]], "bad_shapes", "element 104"),
    ],
)
def test_other_faults_are_named(faults, elements, key, words):
    assert words in faults(*elements)[key]


@pytest.mark.parametrize(
    ("script", "build", "write", "name", "units"),
    [
        ("fore_peak_mesh", "fore_peak", "bulk_data", "fore-peak.bdf", "m"),
        ("bilge_mesh", "bilge", "keywords", "bilge.inp", "mm"),
    ],
)
def test_the_examples_are_sound_until_a_fault_is_planted(
    script, build, write, name, units, tmp_path, monkeypatch
):
    monkeypatch.syspath_prepend(ROOT / "scripts")
    module, plant = importlib.import_module(script), importlib.import_module("example_meshes").plant
    shipped = read_mesh(ROOT / "cases" / name, units)
    assert all(item.ok for item in survey(shipped))

    def planted(fault, seed):
        model = getattr(module, build)()
        place = plant(model, fault, seed) if fault else None
        (tmp_path / name).write_text("\n".join(getattr(module, write)(model)))
        return read_mesh(tmp_path / name, units), place

    sound, _ = planted(None, 0)
    assert np.ptp(sound.coordinates, axis=0) == approx(np.ptp(shipped.coordinates, axis=0))
    assert set(sound.shells.thickness) == set(shipped.shells.thickness)
    assert len(planted("hole", 1)[0].shells.nodes) == len(sound.shells.nodes) - 1
    assert planted("thin-web", 2)[0].shells.thickness.min() < sound.shells.thickness.min()
    mesh, (x, _, z) = planted("unwelded-edge", 3)
    unwelded = survey(mesh)[0]
    assert not unwelded.ok and f"x = {x / 1000:.3f}" in unwelded.text
    assert f"z = {z / 1000:.3f}" in unwelded.text
