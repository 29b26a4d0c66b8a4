"""Decks hold the model that fepipe solves. Those marked `peer` go through the other program."""

import json
import os
import subprocess
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import meshio
import numpy as np
import pytest
import stand_in
from first_load import build_model, contact_on
from pytest import approx
from stand_in import write_case

import fepipe
from fepipe.cli import main
from fepipe.fem.structure import Beams, BeamSection, Shells, Steel, Structure
from fepipe.output.export.input_deck import InputDeck
from fepipe.output.export.keywords import abaqus_deck, calculix_deck
from fepipe.output.export.nastran import nastran_deck
from fepipe.output.export.quadratic import Midsides
from fepipe.planning.plans import make_plan
from fepipe.results.vtu import write_vtu

ROOT = Path(__file__).parents[2]
YOUNG, LENGTH, WIDTH, PLATE, FORCE = 206_000.0, 2000.0, 100.0, 10.0, 1000.0
TEE = BeamSection(((-4, 4, 5, 85), (-20, 20, 85, 95)))
ROD = BeamSection(((-5, 5, 0, 40),), rod=True)
TALL = {"length": 3.2, "height": 7.0, "belt": [0.4, 1.6], "web_frames": [1.6], "stringers": (2.0,)}
SMALL = {
    "length": 3.2,
    "height": 1.6,
    "belt": [0.2, 1.4],
    "web_frames": [1.6],
    "stringers": (),
    "spacing": 0.8,
}

INCLINED = '[grillage.shape]\nwaterline_angle_deg = 35\nflare_angle_deg = 30\nwebs = "normal"\n'
COARSE = "[mesh]\nsize_mm = 200\ncoarse_size_mm = 200\nbeams_outside_belt = false\n"


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def strip(section=TEE, axis=1, triangles=False, columns=20):
    """A cantilever plate along x with a beam on its middle line, and a force at the tip."""
    grid = np.arange(3 * (columns + 1)).reshape(-1, 3)
    points = [(x, 0, z) for x in np.linspace(0, LENGTH, columns + 1) for z in (0, WIDTH / 2, WIDTH)]
    quads = np.stack([grid[:-1, :-1], grid[1:, :-1], grid[1:, 1:], grid[:-1, 1:]], -1).reshape(
        -1, 4
    )
    if triangles:
        quads = np.vstack([quads[1:], quads[0, [0, 1, 2, 2]], quads[0, [0, 2, 3, 3]]])
    fixed, load = np.zeros((len(points), 6), bool), np.zeros((len(points), 6))
    fixed[grid[0]] = True
    load[grid[-1], axis] = FORCE * np.array([0.25, 0.5, 0.25])
    zeros, up = np.zeros(columns, int), np.tile([0.0, 1.0, 0.0], (columns, 1))
    structure = Structure(
        np.array(points, float),
        Shells(quads, np.full(len(quads), PLATE), np.zeros(len(quads), int)),
        (Steel(YOUNG, 0.0, 355.0, 1000.0),),
        fixed,
        large_displacement=False,
        beams=Beams(np.column_stack([grid[:-1, 1], grid[1:, 1]]), up, zeros, zeros, (section,)),
    )
    return InputDeck(structure, load, 1.0, grid[-1, 1:2], ("strip",))


def keywords(lines):
    """Each keyword line with its data rows."""
    blocks = []
    for line in lines:
        if not line.startswith("*"):
            blocks[-1][1].append(line.rstrip(",").split(","))
        elif not line.startswith("**"):
            blocks.append((line, []))
    return blocks


def rows_of(blocks, start):
    return [row for keyword, rows in blocks if keyword.startswith(start) for row in rows]


def run_calculix(lines):
    """The load factor and the printed displacements of each increment."""
    Path("job.inp").write_text("\n".join(lines) + "\n")
    one_thread = os.environ | {"OMP_NUM_THREADS": "1"}
    done = subprocess.run(["ccx", "job"], capture_output=True, text=True, env=one_thread)
    assert "Job finished" in done.stdout and "*ERROR" not in done.stdout, done.stdout[-2000:]
    steps = []
    for block in Path("job.dat").read_text().split("displacements")[1:]:
        heading, *rows = filter(str.strip, block.splitlines())
        steps.append((float(heading.split()[-1]), np.loadtxt(rows, ndmin=2)[:, 1:]))
    return steps


@pytest.mark.parametrize("to", ["calculix", "abaqus"])
def test_a_keyword_deck_holds_the_model(to):
    case = write_case(".", name="Борт *STEP", more="[mesh]\nbeams_outside_belt = false", **SMALL)
    plan = make_plan(case, ["belt-top"])
    (patch,) = plan.positions.patches
    model = build_model(plan.case, patch)
    structure, load = model.structure, contact_on(model, patch).forces
    assert main(["export", str(case), "--to", to, "--patch", "belt-top", "--up-to-mpa", "2"]) == 0
    blocks = keywords(Path("side-belt-top.inp").read_text("ascii").splitlines())

    nodes = np.array(rows_of(blocks, "*NODE,"), float)[: len(structure.coordinates), 1:]
    assert nodes == approx(structure.coordinates, abs=1e-7)
    assert max(len(cell) for _, rows in blocks for row in rows for cell in row) <= 20
    for (keyword, rows), (_, section) in pairwise(blocks):
        if keyword.startswith("*ELEMENT,TYPE=S"):
            for number, *corners in np.array(rows, int) - 1:
                assert set(corners) == set(structure.shells.nodes[number])
                assert float(section[0][0]) == structure.shells.thickness[number]
    assert len(rows_of(blocks, "*ELEMENT,TYPE=S")) == len(structure.shells.nodes)
    force = sum(float(value) for _, axis, value in rows_of(blocks, "*CLOAD") if axis == "2")
    assert force == approx(2 * patch.width_m * patch.height_m * 1e6)
    held = {(int(node) - 1, int(axis) - 1) for node, axis, _ in rows_of(blocks, "*BOUNDARY")}
    dropped = set(map(tuple, np.argwhere(structure.fixed))) - held
    assert all(axis >= 3 for _, axis in dropped) and bool(dropped) == (to == "calculix")
    if to == "abaqus":
        *_, node, axis, last_mm = map(float, rows_of(blocks, "*STATIC")[0])
        assert load[int(node) - 1, 1] > 0
        assert (axis, last_mm) == (2, approx(1600 / 20))
    # H = E Et / (E - Et), with Et = E / 1000
    assert float(rows_of(blocks, "*PLASTIC")[1][0]) == approx(355 + 206_000 / 999)


def inclined_model(more="", **size):
    case = write_case(".", more=INCLINED + more, **size)
    plan = make_plan(case, ["belt-top"])
    return case, build_model(plan.case, plan.positions.patches[0])


@pytest.mark.parametrize("to", ["calculix", "abaqus"])
def test_a_keyword_deck_gives_supports_and_their_loads_in_their_own_axes(to):
    case, model = inclined_model(COARSE, **SMALL | {"belt": [0.2, 1.6]})
    (patch,) = make_plan(case, ["belt-top"]).positions.patches
    structure, load = model.structure, contact_on(model, patch).forces
    deck = fepipe.export(case, to, patch="belt-top", up_to_mpa=1.0)
    blocks = keywords(deck.read_text().splitlines())
    axes = np.tile(np.eye(3), (len(structure.fixed), 1, 1))
    for (_, nodes), (keyword, rows) in pairwise(blocks):
        if keyword.startswith("*TRANSFORM"):
            x, y = np.array(rows[0], float).reshape(2, 3)
            axes[np.array(nodes, int) - 1] = x, y, np.cross(x, y)
    assert axes == approx(structure.support_axes, abs=1e-9)
    forces = np.zeros((len(axes), 3))
    for node, axis, value in rows_of(blocks, "*CLOAD"):
        forces[int(node) - 1] += float(value) * axes[int(node) - 1, int(axis) - 1]
    assert load[structure.inclined_nodes].any()
    assert forces == approx(load[:, :3], abs=1e-4)


def test_vtu_holds_the_axes_of_inclined_supports():
    case, model = inclined_model(COARSE, **SMALL)
    found = meshio.read(fepipe.export(case, "vtu", patch="belt-top")).point_data["support_axes"]
    assert found.reshape(-1, 3, 3) == approx(model.structure.support_axes, abs=1e-6)


def test_frames_that_are_beams_go_to_calculix_as_shells(capsys):
    write_case(".", **TALL)
    for to in ("abaqus", "calculix"):
        assert main(["export", "side.toml", "--to", to, "--out", f"{to}.inp"]) == 0
        assert ("TYPE=B31" in Path(f"{to}.inp").read_text()) == (to == "abaqus")
        assert ("every frame as shells" in capsys.readouterr().err) == (to == "calculix")


def test_vtu_holds_the_load():
    path = fepipe.export(write_case(".", **SMALL), "vtu", out="model.vtu")
    force = meshio.read(path).point_data["load_n_per_mpa"][:, 1].sum()
    assert force == approx(2669 * 741.3, rel=1e-3)
    assert {each.name for each in Path().iterdir()} == {"side.toml", "model.vtu"}


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--to", "ansys"], "calculix"),
        (["--to", "nastran", "--quadratic"], "--quadratic"),
        (["--to", "abaqus", "--up-to-mpa", "nan"], "--up-to-mpa"),
        (["--to", "abaqus", "--patch", "belt-top", "--patch", "belt-bottom"], "once"),
        (["--to", "abaqus", "--out", "side.toml"], "case file"),
        (["--to", "abaqus", "--out", "no/such.inp"], "cannot be written"),
        (["--to", "abaqus"], "already exists"),
        (["--to", "abaqus", "--out", "."], "not an ordinary file"),
    ],
)
def test_bad_input_loses_nothing(words, message, capsys):
    write_case(".", **SMALL)
    Path("side-belt-top.inp").write_text("edited")
    before = {path: path.read_bytes() for path in Path().iterdir()}
    assert main(["export", "side.toml", *words]) == 2
    assert message in capsys.readouterr().err
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


@pytest.mark.skipif(os.name == "nt", reason="a link needs a privilege there")
def test_out_replaces_an_earlier_export_through_a_link_and_keeps_a_result():
    case, job = write_case(".", **SMALL), Path("job")
    job.touch()
    Path("link").symlink_to(job)
    for to, opening in (("vtu", "<?xml"), ("nastran", "$ fepipe"), ("abaqus", "** fepipe")):
        fepipe.export(case, to, out="link")
        assert job.read_text().startswith(opening)
    fields = stand_in.fields([1.0])
    write_vtu(fields, fields.steps[0], Path("result.vtu"))
    result, events = Path("result.vtu").read_bytes(), []
    fepipe.export(case, "vtu", out="result.vtu", progress=events.append)
    assert b"displacement_mm" not in Path("result.vtu").read_bytes()
    assert [kept.read_bytes() for kept in Path().glob("*.bak")] == [result]
    assert "result.vtu.1.bak" in events[-1].text


def test_abaqus_beams_stand_at_their_centroids():
    angle = BeamSection(((-4, 4, 5, 85), (-4, 36, 85, 95)))
    blocks = keywords(abaqus_deck(strip(angle)))
    points = np.array(rows_of(blocks, "*NODE,"), float)[:, 1:]
    links = np.array([row[1:] for row in rows_of(blocks, "*MPC")], int) - 1
    offsets = np.unique(points[links[:, 0]] - points[links[:, 1]], axis=0)
    assert offsets.tolist() == [[0, 45, 0], [0, 90, -16]]  # sideways is y x x, which is -z
    assert {int(row[1]) - 1 for row in rows_of(blocks, "*ELEMENT,TYPE=B31")} <= set(links[:, 0])


def test_quadratic_forces_of_an_even_pressure_are_the_textbook_ones():
    points = np.array([[0, 0, 0], [2, 0, 0], [2, 0, 3], [0, 0, 3], [4, 0, 0]], float)
    for nodes, corner, edge in (([0, 1, 2, 3], -1 / 12, 1 / 3), ([1, 4, 2], 0, 1 / 3)):
        block, forces = np.array([nodes]), np.zeros((5, 3))
        forces[nodes, 1] = 1 / len(nodes)
        midsides = Midsides(points, [block])
        spread = midsides.forces(forces, [block])[midsides.nodes(block)[0], 1]
        assert spread == approx(np.repeat([corner, edge], len(nodes)), abs=1e-12)


@pytest.mark.peer
@pytest.mark.parametrize("quadratic", [False, True])
def test_calculix_stretches_a_plate_and_its_rod(quadratic, monkeypatch):
    monkeypatch.setattr("fepipe.output.export.keywords.INCREMENTS", 1)
    deck, area = strip(ROD, axis=0, triangles=True), WIDTH * PLATE + 400
    if quadratic:
        with pytest.raises(fepipe.InputError, match="no rod"):
            list(calculix_deck(deck, quadratic=True))
        deck, area = replace(deck, structure=replace(deck.structure, beams=None)), WIDTH * PLATE
    _, tip = run_calculix(calculix_deck(deck, quadratic=quadratic))[-1]
    # The rod takes its share over about one width of the plate.
    assert tip[0, 0] == approx(FORCE * LENGTH / (YOUNG * area), rel=0.02)


@pytest.mark.peer
@pytest.mark.parametrize("quadratic", [False, True])
@pytest.mark.parametrize(("shape", "pressure"), [("", 4.8), (INCLINED, 4.3)], ids=["flat", "bow"])
def test_calculix_repeats_a_run(shape, pressure, quadratic, monkeypatch):
    """At nine tenths of the peak. Supports in ship axes would double the bow's deflection.

    On this coarse mesh the quadratic shells are softer than either program's linear ones, even
    while elastic. So for them the upper limit only guards the deck's supports and load.
    """
    monkeypatch.setattr("fepipe.output.export.keywords.INCREMENTS", 5)
    case = write_case(".", more=shape + COARSE, **SMALL)
    plan = make_plan(case, ["belt-top"])
    curve = plan.job(plan.positions.patches[0]).perform(1, None)[0].curve
    options = {"patch": "belt-top", "quadratic": quadratic, "up_to_mpa": pressure}
    deck = fepipe.export(case, "calculix", **options)
    *earlier, (factor, moves) = run_calculix(deck.read_text().splitlines())
    assert len(earlier) >= 4 and factor == 1
    deflections = moves @ plan.load_case.side.surface.normal(0.0, 0.0)
    assert deflections[[0, -1]] == approx(0, abs=1e-5)
    found = np.interp(deflections.max(), curve.deflection_mm, curve.pressure_mpa, right=np.nan)
    if quadratic:
        assert 0.97 * pressure < found < 1.1 * pressure
    else:
        assert found == approx(pressure, rel=0.03)


READ_BACK = """
import json, sys
from pyNastran.bdf.bdf import read_bdf
deck = read_bdf(sys.argv[1], debug=None)
def each(kind):
    return [e for _, e in sorted(deck.elements.items()) if e.type in kind]
steel = deck.MATS1[1]
print(json.dumps({
    "rejected": len(deck.reject_cards) + len(deck.reject_lines),
    "points": [node.xyz.tolist() for _, node in sorted(deck.nodes.items())],
    "shells": [[e.node_ids, e.Thickness()] for e in each(("CQUAD4", "CTRIA3"))],
    "beams": [[e.Area(), e.Centroid()[1]] for e in each(("CBEAM",))],
    "rods": [e.Area() for e in each(("CROD",))],
    "links": len(deck.rigid_elements),
    "held": [[spc.node_ids[0], spc.components] for spc in deck.spcs[1]],
    "axes": [node.cd_ref.beta().tolist() for _, node in sorted(deck.nodes.items())],
    "force": sum(load.mag * load.xyz for load in deck.loads[1]).tolist(),
    "steel": [deck.materials[1].e, steel.limit1, steel.h],
    "beam H": [deck.MATS1[e.Mid()].h for e in each(("CBEAM",)) if e.Mid() in deck.MATS1],
    "shear steels": [p.mid3 for p in deck.properties.values() if p.type == "PSHELL"],
    "maxdiv": deck.nlparms[1].max_div,
    "printed": deck.subcases[1]["SET 1"][0],
}))
"""


def read_back(path):
    """pyNastran needs NumPy 1, so it lives in an environment of its own."""
    python = os.environ.get("FEPIPE_NASTRAN_PYTHON", ROOT / ".venv-nastran" / "bin" / "python")
    done = subprocess.run([python, "-c", READ_BACK, path], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout.splitlines()[-1])


@pytest.mark.peer
def test_pynastran_reads_the_model_back():
    case = write_case(".", **TALL)
    plan = make_plan(case, ["belt-top"])
    model = build_model(plan.case, patch := plan.positions.patches[0])
    structure, load = model.structure, contact_on(model, patch).forces
    found = read_back(fepipe.export(case, "nastran", patch="belt-top", up_to_mpa=3.0))
    assert found["rejected"] == 0 and len(found["printed"]) > 2
    assert len(found["beams"]) >= len(structure.beams.nodes) > 0
    points = np.array(found["points"])[: len(structure.coordinates)]
    assert points == approx(structure.coordinates, abs=1e-5)
    shells = zip(structure.shells.nodes + 1, structure.shells.thickness, strict=True)
    assert [(set(n), t) for n, t in found["shells"]] == [(set(n), t) for n, t in shells]
    held = {(node - 1, int(axis) - 1) for node, axes in found["held"] for axis in axes}
    assert held == set(map(tuple, np.argwhere(structure.fixed)))
    assert found["force"] == approx(3 * load[:, :3].sum(axis=0))
    assert found["steel"] == approx([206_000, 355, 206_000 / 999])
    assert set(found["beam H"]) == {0} and set(found["shear steels"]) == {None}
    assert found["maxdiv"] < 0


@pytest.mark.peer
def test_pynastran_reads_inclined_supports_back():
    case, model = inclined_model(**TALL)
    axes = read_back(fepipe.export(case, "nastran", patch="belt-top"))["axes"]
    expected = model.structure.support_axes
    assert np.array(axes)[: len(expected)] == approx(expected, abs=1e-8)


@pytest.mark.peer
def test_pynastran_reads_beams_and_rods_back():
    deck = strip(triangles=True)
    beams = replace(deck.structure.beams, section=np.arange(20) // 19, sections=(TEE, ROD))
    deck = replace(deck, structure=replace(deck.structure, beams=beams))
    Path("strip.bdf").write_text("\n".join(nastran_deck(deck)) + "\n")
    found = read_back("strip.bdf")
    assert found["beams"] == [[640, 45]] * 19 + [[400, 90]] * 19
    assert found["rods"] == [400] and found["links"] == 40 and len(found["shells"]) == 41
