"""The models that are made from a yard's mesh: their elements, load, imperfection and supports."""

from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from yard_meshes import CASE, DEPTH, XS, ZS, small_side, write_case

import fepipe
from fepipe.assess.model_fields import model_fields
from fepipe.model.patch_load import contact_of, patch_load
from fepipe.model.quality import areas, aspect_ratios, largest_angles
from fepipe.output.picture.scene import with_outline
from fepipe.planning.plans import make_plan
from fepipe.yard_model.edges import Edges
from fepipe.yard_model.meshing.counts import settled
from fepipe.yard_model.meshing.patterns import bilinear, fitted
from fepipe.yard_model.meshing.subdivision import subdivide

ROOT = Path(__file__).parents[2]
SMALL_SIDE = ROOT / "tests" / "fixtures" / "small-side.toml"


def at_midspan(path):
    plan = make_plan(path, ["web-frame-midspan"])
    return plan, plan.source.model(plan.positions.patches[:1])


@pytest.fixture(scope="module")
def small(tmp_path_factory):
    return at_midspan(write_case(tmp_path_factory.mktemp("small"), small_side()))


@settings(max_examples=20, deadline=None)
@given(st.lists(st.integers(1, 7), min_size=13, max_size=13), st.booleans())
def test_any_counts_fill_the_mesh_with_no_crack_and_no_overlap(least, is_irregular):
    points = np.array([(x, 0, z) for x in (0, 300, 700) for z in (0, 400, 650)], float)
    shells = np.array([[0, 3, 4, 1], [1, 2, 5, 4], [3, 6, 7, 4], [4, 7, 8, 8], [5, 4, 8, 8]])
    edges, irregular = Edges(points, shells), np.full(5, is_irregular)
    counts = settled(edges, np.array(least), np.zeros(5, bool), irregular, 100)
    fine = subdivide(edges, counts, np.zeros((13, 3)), irregular)
    finer = Edges(fine.points, fine.shells)
    assert (counts >= least).all()
    assert areas(fine.points[fine.shells]).sum() == pytest.approx(700 * 650)
    assert finer.lengths[finer.count() == 1].sum() == pytest.approx(2 * (700 + 650))
    assert fine.weights @ points[shells[fine.parent]] == pytest.approx(fine.points[fine.shells])


@pytest.mark.parametrize(
    ("corners", "counts"),
    [
        ([(0, 0), (84, 0), (84, 119), (0, 119)], (2, 1, 1, 1)),
        ([(0, 0), (118, 0), (85, 45), (45, 50)], (3, 2, 1, 2)),
        ([(0, 0), (208, 0), (0, 650), (0, 650)], (2, 5, 0, 5)),
    ],
    ids=["one side halved", "tapered", "a corner of 18 degrees"],
)
def test_an_element_that_rows_would_spoil_gets_good_cells_without_higher_counts(corners, counts):
    pattern = fitted(counts, tuple(np.ravel(corners).tolist()))
    cells = (bilinear(pattern.places) @ corners)[pattern.cells]
    assert aspect_ratios(cells).max() < 3 and largest_angles(cells).max() < 150


def test_one_element_between_frames_becomes_as_fine_as_our_own_mesh(small):
    plan, model = small
    assert [item.text for item in model.audit if not item.ok] == []
    forces = np.linalg.norm(patch_load(model, plan.layout, plan.positions.patches[0]), axis=1)
    shells = model.structure.shells.nodes
    sizes = areas(model.nominal[shells]) ** 0.5
    assert sizes[model.elements_of("plating") & (forces[shells] > 0).all(axis=1)].max() < 80.1
    assert sizes[model.elements_of("web", model.members[0])].max() <= 4 * 16


def test_the_warning_on_the_upper_deck_names_no_key_of_a_grillage(small):
    warning = small[1].top_hinge.warning
    assert "upper deck" in warning and "grillage" not in warning


def test_the_measured_error_subdivides_where_the_model_works(small):
    plan, model = small
    is_web = model.elements_of("web", model.members[0])
    finer = plan.source.subdivided(model, is_web * 1.0, 1.5).model(plan.positions.patches[:1])
    assert finer.elements_of("web", finer.members[0]).sum() >= 1.5**2 * is_web.sum()


def test_the_imperfection_and_the_supports_are_those_of_the_parametric_side(small):
    moves = []
    for _, model in (small, at_midspan(SMALL_SIDE)):
        shells, (x, y, z) = model.structure.shells.nodes, model.nominal.T
        move = (model.structure.coordinates - model.nominal)[:, 0]
        flange = np.unique(shells[model.elements_of("flange")])
        web = np.unique(shells[model.elements_of("web", model.members[0])])
        moves.append((move[flange].max(), move[web].max(), move[web].min()))
        at_ends, at_decks = np.isin(x, (0, 2400)), np.isin(z, (0, 1600))
        wanted = np.column_stack([at_ends, at_ends | at_decks, at_decks])
        assert (model.structure.fixed[:, :3] == wanted).all() and not move[y == 0].any()
    assert moves[0] == pytest.approx(moves[1], abs=0.15)
    assert moves[0][0] == pytest.approx(1600 / 1000, rel=0.02) and moves[0][1] > DEPTH / 200


def test_the_moment_at_the_top_is_read_as_on_the_parametric_side(small, tmp_path):
    port = at_midspan(write_case(tmp_path, small_side(), move=lambda p: (p[0], -p[1], p[2])))
    for _, model in (at_midspan(SMALL_SIDE), small, port):
        levers = model.top_hinge.weights[:, 2]  # of an upright reaction, about the hinge
        assert (levers.min(), levers.max()) == pytest.approx((-DEPTH, 0), abs=0.01)


def test_new_nodes_lie_on_a_curved_shell_and_its_frames_keep_their_depth(tmp_path):
    radius = 3000

    def bent(point):
        x, y, z = point
        return (radius - y) * np.sin(x / radius), radius - (radius - y) * np.cos(x / radius), z

    _, model = at_midspan(write_case(tmp_path, small_side(), move=bent))
    x, y, _ = model.nominal.T
    levels = radius - np.hypot(x, radius - y)
    # The chords miss the circle by 6.7 mm. The last ones stay straight, for want of a neighbour.
    is_inner = abs(np.arcsin(x / (radius - levels)) * radius - 1200) < 800
    shells = model.structure.shells.nodes
    plating = np.unique(shells[model.elements_of("plating")])
    assert abs(levels[plating[is_inner[plating]]]).max() < 0.1
    frames = np.unique(shells[[model.parts[p].group == "frames" for p in model.element_part]])
    toes = frames[is_inner[frames] & (levels[frames] > 180)]
    assert levels[toes] == pytest.approx(200, abs=1)


@pytest.mark.parametrize("name", ["belt-top", "stringer-midspan"])
def test_a_patch_on_a_bow_keeps_its_force_and_its_size(name):
    plan = make_plan(ROOT / "cases" / "fore-peak.toml", [name])
    patch = plan.positions.patches[0]
    model = plan.source.model([patch])
    assert [item.text for item in model.audit if not item.ok] == []
    forces = patch_load(model, plan.layout, patch)[:, :3]
    sizes, area = np.linalg.norm(forces, axis=1), patch.width_m * patch.height_m * 1e6
    assert sizes.sum() == pytest.approx(area, rel=0.02)  # less only at the stem's own nodes
    assert ((forces * model.normals).sum(axis=1) >= 0).all()
    # An even pressure of 1 MPa gives each node that it surrounds a quarter of its elements' area.
    plating = model.structure.shells.nodes[model.elements_of("plating")]
    own = np.bincount(plating.ravel(), np.repeat(areas(model.nominal[plating]) / 4, 4), len(sizes))
    assert np.median(sizes[sizes > 0] / own[sizes > 0]) == pytest.approx(1, rel=0.01)


def test_the_outline_that_is_drawn_on_a_bow_has_square_ends():
    plan = make_plan(ROOT / "cases" / "fore-peak.toml", ["stringer-midspan"])
    (patch,), model = plan.positions.patches, plan.source.model([])
    fields = model_fields(model, contact_of(model, plan.layout, patch))
    line = with_outline(fields, plan.layout, patch).outline_mm
    a, b, c, d = line[: -1 : len(line) // 4]
    along, upwards = (each / np.linalg.norm(each) for each in (b + c - a - d, c + d - a - b))
    assert abs(along @ upwards) < 0.03


def test_a_bilge_is_held_in_the_axes_of_its_shell():
    structure = at_midspan(ROOT / "cases" / "bilge.toml")[1].structure
    x, y, z = structure.coordinates.T
    on_bilge = (abs(np.hypot(y - 3600, z - 1000) - 1000) < 5) & (y > 3700) & (z < 900)
    nodes = np.flatnonzero(on_bilge & (x == 30_000))
    free = structure.support_axes[nodes, 2]
    radial = np.column_stack([0 * nodes, y[nodes] - 3600, z[nodes] - 1000]) / 1000
    assert len(nodes) > 5 and (structure.fixed[nodes, :3] == [True, True, False]).all()
    assert abs((free * radial).sum(axis=1)).max() < 0.11 and abs(free[:, 0]).max() < 0.01


@pytest.mark.parametrize(("last", "is_met"), [(2, True), (3, False)])
def test_the_files_own_supports_may_not_hold_more_than_the_rules(tmp_path, last, is_met):
    rows = [f"{{{x},0,{z}}}, 1, {last}" for x in (XS[0], XS[-1]) for z in ZS]
    case, more = CASE + 'supports = "file"\n', "\n".join(["*BOUNDARY", *rows])
    _, model = at_midspan(write_case(tmp_path, small_side(), case, more=more))
    x, y, _ = model.nominal.T
    assert (model.structure.fixed[:, 0] == (np.isin(x, (0, 2400)) & (y == 0))).all()
    assert next(item.ok for item in model.audit if item.id == "model.supports") == is_met


def test_a_patch_is_placed_by_the_ships_coordinates(tmp_path):
    case = (ROOT / "cases" / "fore-peak.toml").read_text()
    case = case.replace('file = "', f'file = "{(ROOT / "cases").as_posix()}/')
    case += '[[patch]]\nname = "own"\nx_m = 54.25\nz_m = 3.5\n'
    (path := tmp_path / "bow.toml").write_text(case)
    with pytest.raises(fepipe.InputError, match="Add y_m"):
        make_plan(path)
    path.write_text(case + "y_m = 1.3\n")
    plan = make_plan(path, ["own"])
    (patch,) = plan.positions.patches
    assert plan.layout.member(patch.member_id).name == "stringer at z = 3.5 m (port)"
    point = plan.layout.surface.point(*patch.centre_mm)
    assert point == pytest.approx([54_250, 1393, 3500], abs=10)


@pytest.mark.long
def test_one_element_between_frames_gives_the_capacity_of_the_parametric_side(small):
    plans = small[0], make_plan(SMALL_SIDE, ["web-frame-midspan"])
    jobs = (plan.job_at(plan.positions.patches[0], None) for plan in plans)
    meshed, own = (job.perform(1, None)[0].capacity_mpa for job in jobs)
    assert meshed == pytest.approx(own, rel=0.03)


@pytest.mark.long
def test_the_fore_peak_follows_calculix_to_10_mm_and_is_no_stronger_beyond():
    """docs/theory/own-mesh.md has the command that made the stored curve."""
    stored = ROOT / "tests" / "fixtures" / "fore-peak-calculix.csv"
    wanted, deflections = np.loadtxt(stored, delimiter=",", skiprows=3).T
    plan = make_plan(ROOT / "cases" / "fore-peak.toml", ["stringer-midspan"])
    curve = plan.job_at(plan.positions.patches[0], None).perform(1, None)[0].curve
    found = np.interp(deflections, curve.deflection_mm, curve.pressure_mpa)
    assert found[deflections < 10] == pytest.approx(wanted[deflections < 10], rel=0.04)
    assert (found < wanted)[deflections > 10].all()
