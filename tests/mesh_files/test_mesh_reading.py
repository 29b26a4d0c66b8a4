"""What both formats share: the mesh, its files, its units and its limits."""

import hashlib
import pickle

import numpy as np
import pytest
from mesh_samples import MESHES, boxes, changed, held, numbers, point, read_changed
from pytest import approx

from fepipe.errors import InputError
from fepipe.fem.structure import Beams, BeamSection, Shells, Steel, Structure
from fepipe.inputs.opened import guarding_inputs, is_input
from fepipe.mesh_files.reader import read_mesh
from fepipe.mesh_files.survey import survey
from fepipe.output.export.input_deck import InputDeck
from fepipe.output.export.keywords import abaqus_deck, calculix_deck
from fepipe.output.export.nastran import nastran_deck

each_sample = pytest.mark.parametrize("name", ["panel.bdf", "panel.inp"])
TURNED = np.array([[0, 1, 0], [-1, 0, 0], [0, 0, 1]])
# A line of each sample, and the way to include a file in its place.
INCLUDES = {
    "panel.bdf": ("CTRIA3,3,1,2,6,5", "INCLUDE '{}'"),
    "panel.inp": ("3, 2, 6, 5", "*Include, input={}"),
}


@each_sample
def test_both_samples_are_the_same_panel(name):
    mesh = pickle.loads(pickle.dumps(read_mesh(MESHES / name, "mm")))
    shells = mesh.shells
    assert numbers(mesh, shells.nodes) == [[1, 2, 5, 4], [2, 3, 6, 6], [2, 6, 5, 5], [2, 5, 8, 7]]
    assert (shells.thickness.tolist(), shells.offset.tolist()) == ([12, 12, 12, 10], [6, 0, 0, 0])
    assert point(mesh, 6) == approx([1000, 400, 0]) and point(mesh, 5) == approx([500, 400, 0])
    assert boxes(mesh) == [[-40, 0, 140, 40, 0, 150], [-4, 0, 0, 4, 0, 140]]
    assert [(x.area, x.rod) for x in mesh.beams.sections] == [(1920, False), (600, True)]
    assert held(mesh) == {1: "123", 2: "123", 3: "123", 6: "15"}
    assert mesh.supports.axes[5] == approx(TURNED)
    assert [x.youngs_modulus for x in mesh.materials] == [206_000]
    assert mesh.select("outer SHELL").shells.tolist() == [0, 1, 2] and mesh.select(99) is None
    assert "FORCE (1)" in mesh.notes[0] or "*STEP (1)" in mesh.notes[0]
    assert all(note.in_russian() != note for note in mesh.notes)
    assert mesh.sha256 == hashlib.sha256((MESHES / name).read_bytes()).hexdigest()


@each_sample
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1251"])
def test_a_file_from_windows_is_read(name, encoding, tmp_path):
    text = (MESHES / name).read_text().replace("Outer shell", "Обшивка").replace("\n", "\r\n")
    (tmp_path / "mesh.txt").write_bytes(text.encode(encoding))
    assert read_mesh(tmp_path / "mesh.txt", "mm").select("обшивка").shells.tolist() == [0, 1, 2]


@each_sample
def test_nested_includes_start_at_the_main_file_and_are_all_guarded(name, tmp_path):
    line, include = INCLUDES[name]
    (tmp_path / "sub").mkdir()
    (tmp_path / "sub/a").write_text(include.format("sub\\b"))
    (tmp_path / "sub/b").write_text(line)
    with guarding_inputs():
        mesh = read_changed(name, tmp_path, (line, include.format("sub/a")))
        assert [x.path.name for x in mesh.files if is_input(x.path)] == [name, "a", "b"]
    assert len(mesh.shells.nodes) == 4
    (tmp_path / "sub/b").write_text(line + "\n")
    assert read_mesh(tmp_path / name, "mm").sha256 != mesh.sha256
    (tmp_path / "sub/b").write_text("\n" + line.replace("6", "x"))
    with pytest.raises(InputError, match=r"sub.b, line 2"):
        read_mesh(tmp_path / name, "mm")


@each_sample
def test_an_include_that_is_missing_or_loops_is_refused_by_name(name, tmp_path):
    line, include = INCLUDES[name]
    path = changed(name, tmp_path, (line, include.format("frames.inc")))
    with pytest.raises(InputError, match=r"line \d\d: the included file 'frames.inc' is missing"):
        read_mesh(path, "mm")
    (tmp_path / "frames.inc").write_text(include.format(name))
    with pytest.raises(
        InputError, match=f"loop: {name} includes frames.inc, which includes {name}"
    ):
        read_mesh(path, "mm")


def test_the_end_of_an_include_does_not_drop_the_rest(tmp_path):
    (tmp_path / "a").write_text("ENDDATA\n")
    with pytest.raises(InputError, match="line 1: ENDDATA"):
        read_changed("panel.bdf", tmp_path, ("PARAM,POST,-1", "INCLUDE a"))


def plate(folder, length, thickness, modulus):
    nodes = [
        f"GRID,{n},,{x * length},{y * length}" for n, x, y in [(1, 0, 0), (2, 1, 0), (3, 0, 1)]
    ]
    cards = [*nodes, "CTRIA3,1,1,1,2,3", f"PSHELL,1,1,{thickness},1", f"MAT1,1,{modulus},,.3"]
    (folder / "plate.bdf").write_text("\n".join(cards))
    return folder / "plate.bdf"


def test_metres_become_millimetres():
    mesh = read_mesh(MESHES.parents[2] / "cases" / "fore-peak.bdf", "m")
    assert mesh.coordinates[:, 2].max() == approx(5000)
    assert mesh.shells.thickness[mesh.select("stem_shell").shells] == approx(26)
    assert mesh.materials[0].youngs_modulus == approx(206_000)
    assert mesh.beams.sections[0].area == approx(10 * 120)
    assert np.linalg.norm(mesh.beams.offsets, axis=2) == approx(60)


@pytest.mark.parametrize(
    ("values", "units", "words"),
    [
        ((0.5, 0.012, 2.06e11), "mm", 'modulus .* write units = "m"'),
        ((500, 12, 206_000), "m", 'modulus .* write units = "mm"'),
        ((20, 0.5, 3e7), "mm", "modulus .* inches"),
        ((0.5, 12, 2.06e11), "m", "12000 mm thick"),
        ((0.5, 0.012, 206_000), "mm", "0.012 mm thick"),
        ((5000, 0.012, 2.06e11), "m", "5000 m long"),
        ((0.5, 12, 206_000), "mm", "0.5 mm long and 12 mm thick"),
    ],
)
def test_wrong_units_are_refused(values, units, words, tmp_path):
    with pytest.raises(InputError, match=f"the units are wrong.*{words}"):
        read_mesh(plate(tmp_path, *values), units)


@each_sample
@pytest.mark.parametrize(
    ("limit", "value"), [("numbering.MOST_MESH_ELEMENTS", 3), ("sources.LARGEST_MESH_BYTES", 900)]
)
def test_a_mesh_beyond_a_limit_is_refused(name, limit, value, monkeypatch):
    monkeypatch.setattr(f"fepipe.mesh_files.{limit}", value)
    with pytest.raises(InputError, match=r"may have 3 elements|too large"):
        read_mesh(MESHES / name, "mm")


def test_a_file_with_zero_bytes_is_refused_as_damaged(tmp_path):
    (tmp_path / "mesh").write_bytes(b"GRID,1\n\0GRID,2\nGRID,3\nGRID,44\n")
    with pytest.raises(InputError, match="not a text file"):
        read_mesh(tmp_path / "mesh", "mm")


@pytest.mark.parametrize("text", ["", "$ nothing\n", "*Heading\n"])
def test_a_file_without_shells_is_refused(text, tmp_path):
    (tmp_path / "mesh").write_text(text)
    with pytest.raises(InputError, match="no shell elements"):
        read_mesh(tmp_path / "mesh", "mm")


@pytest.mark.parametrize("write", [nastran_deck, abaqus_deck, calculix_deck, "quadratic"])
def test_our_own_exports_are_read_back(write, tmp_path):
    points = np.array([(x, y, 0.0) for x in (0, 500, 1000) for y in (0, 400)])
    shells = Shells(
        np.array([[0, 2, 3, 1], [2, 4, 5, 5], [2, 5, 3, 3]]), np.full(3, 12.0), np.zeros(3, int)
    )
    tee = BeamSection(((-4, 4, 0, 140), (-40, 40, 140, 150)))
    beams = Beams(np.array([[2, 3]]), np.eye(3)[2:], np.zeros(1, int), np.zeros(1, int), (tee,))
    has_beams = write in (nastran_deck, abaqus_deck)
    fixed, load, axes = np.zeros((6, 6), bool), np.zeros((6, 6)), np.tile(np.eye(3), (6, 1, 1))
    fixed[0, :2], load[:, 2], axes[0] = True, 1.0, TURNED
    steels = (Steel(206_000, 0.3, 355, 500),)
    structure = Structure(
        points, shells, steels, fixed, True, beams if has_beams else None, support_axes=axes
    )
    deck = InputDeck(structure, load, 1.0, np.array([2, 3]), ("A note.",))
    lines = calculix_deck(deck, quadratic=True) if write == "quadratic" else write(deck)
    (tmp_path / "job").write_text("\n".join(lines))

    mesh = read_mesh(tmp_path / "job", "mm")
    assert mesh.coordinates[:6] == approx(points)
    assert mesh.shells.thickness.tolist() == [12] * (12 if write == "quadratic" else 3)
    assert held(mesh) == {1: "12"} and mesh.supports.axes[0] == approx(TURNED)
    assert all(item.ok for item in survey(mesh))
    if has_beams:
        found = sorted(boxes(mesh, 0) + boxes(mesh, 1))
        assert found == [[460, 0, 140, 540, 0, 150], [496, 0, 0, 504, 0, 140]]
        assert numbers(mesh, mesh.links.leader) == [3, 4, 3, 4] and mesh.links.tied.all()
