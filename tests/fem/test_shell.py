"""The shell element alone: invariance, and its tangent."""

import numpy as np
import pytest
from scipy import sparse
from scipy.spatial.transform import Rotation

from fepipe.fem.assembly import Assembly, Configuration
from fepipe.fem.structure import Shells, Steel, Structure
from fepipe.verify.plasticity import clamped_strip
from fepipe.verify.plate_mesh import RX, RY, UX, UY, UZ, PlateMesh

CORNERS = np.array([[0, 0, 0], [100, 5, 3], [110, 90, -2], [-5, 80, 4.0]])
STEEL = Steel(206000, 0.3, 355, 1000)
YIELD_FORCE = 355 * 10 * 100


def one_shell(nodes=(0, 1, 2, 3), large=True):
    corners = CORNERS[: max(nodes) + 1]
    free = np.zeros((len(corners), 6))
    shells = Shells(np.array([nodes]), np.array([10.0]), np.array([0]))
    structure = Structure(corners, shells, (STEEL,), free.astype(bool), large)
    return Assembly(structure), Configuration.undeformed(len(corners))


def rigid_move(rotation, nodes=4):
    moved = Rotation.from_rotvec(rotation).apply(CORNERS) - CORNERS + (7, -3, 20)
    return np.hstack([moved, np.tile(rotation, (4, 1))])[:nodes]


def dense_tangent(assembly, at):
    pattern = assembly.pattern
    upper = sparse.bsr_array((assembly.tangent(at), pattern.columns, pattern.row_starts)).toarray()
    return np.triu(upper) + np.triu(upper, 1).T


@pytest.mark.parametrize("rotation", [(0.7, -1.9, 1.1), (np.pi, 0, 0), (0, 3, 0), (0, 0.1, 9)])
def test_rigid_rotation_gives_no_force(rotation):
    assembly, at = one_shell()
    force = assembly.internal_force(at.moved(rigid_move(np.array(rotation, float))))
    assert np.abs(force).max() < 1e-10 * YIELD_FORCE


@pytest.mark.parametrize("nodes", [(0, 1, 2, 3), (0, 1, 2, 2)], ids=["quad", "triangle"])
def test_only_rigid_moves_cost_no_energy(nodes):
    eigenvalues = np.linalg.eigvalsh(dense_tangent(*one_shell(nodes)))
    assert np.count_nonzero(np.abs(eigenvalues) < 1e-12 * eigenvalues.max()) == 6


@pytest.mark.parametrize("large", [True, False], ids=["large", "small"])
@pytest.mark.parametrize("nodes", [(0, 1, 2, 3), (0, 1, 2, 2)], ids=["quad", "triangle"])
def test_tangent_matches_finite_differences_when_rotated_and_yielded(nodes, large):
    assembly, at = one_shell(nodes, large)
    count = len(at.displacement)
    scale = np.tile([1, 1, 1, 0.03, 0.03, 0.03], count)
    random = np.random.default_rng(0)
    if large:
        at = at.moved(rigid_move(np.array([0.7, -1.9, 1.1]), count))
    at = at.moved(scale * random.normal(size=6 * count))
    assembly.internal_force(at)
    assembly.commit()
    assert assembly.shell_fields().mid_plastic_strain[0] > 0.005
    at = at.moved(scale * random.normal(size=6 * count))

    def change(step):
        return assembly.internal_force(at.moved(step)) - assembly.internal_force(at.moved(-step))

    differences = scale * np.array([change(step) for step in np.diag(1e-5 * scale)]) / 2e-5
    tangent = dense_tangent(assembly, at) * np.outer(scale, scale)
    assert np.abs(tangent - (differences + differences.T) / 2).max() < 1e-6 * np.abs(tangent).max()


def test_forces_balance_and_ignore_the_order_of_the_nodes():
    move = np.random.default_rng(1).normal(size=(4, 6)) * [3, 3, 3, 0.1, 0.1, 0.1]
    forces = []
    for nodes in ((0, 1, 2, 3), (1, 2, 3, 0), (3, 2, 1, 0)):
        assembly, at = one_shell(nodes)
        forces.append(assembly.internal_force(at.moved(move)).reshape(4, 6))
    first = forces[0]
    moment = np.cross(CORNERS + move[:, :3], first[:, :3]) + first[:, 3:]
    assert np.abs(first[:, :3].sum(axis=0)).max() < 1e-10 * YIELD_FORCE
    assert np.abs(moment.sum(axis=0)).max() < 1e-8 * YIELD_FORCE
    np.testing.assert_allclose(forces[1:], [first, first], atol=1e-5 * YIELD_FORCE)


def test_a_trial_leaves_no_trace_until_it_is_committed():
    assembly, at = one_shell()
    assembly.internal_force(at.moved(np.random.default_rng(2).normal(size=24)))
    assert np.abs(assembly.internal_force(at)).max() < 1e-10 * YIELD_FORCE


def test_a_hinge_forms_at_the_weld_on_a_coarse_mesh():
    """Half an element further in, it would carry 31 % too much."""
    (row,) = clamped_strip(divisions=4)
    assert abs(row.error) < 0.01


def test_an_edge_that_may_not_turn_slides_as_a_whole():
    sheet = PlateMesh.rectangle((1000, 400), (10, 4), 5, STEEL)
    sheet.hold(sheet.node[0], UX, UY, UZ, RX, RY)
    sheet.hold(sheet.node[-1], RX, RY)
    sheet.load_edge(sheet.node[-1, :2], UZ, 1.0)
    slide = sheet.linear_displacement()[sheet.node[-1], UZ]
    assert np.ptp(slide) < 1e-3 * slide.mean()


def lead_error(steps):
    """A shear strain that turns at a constant size has the stress ahead of it by a known angle."""
    steel, size = Steel(206000, 0.3, 355), 0.01
    sheet = PlateMesh.rectangle((1, 1), (1, 1), 1, steel)
    assembly, points = Assembly(sheet.structure(large=False)), sheet.coordinates
    for angle in np.linspace(0, 2 * np.pi, steps + 1):
        a, b = size * np.cos(angle), size * np.sin(angle)
        move = np.zeros((4, 6))
        move[:, :2] = points[:, :2] @ [[a, b], [b, -a]]
        assembly.plan_step(1.0 if angle > 2 * np.pi / steps * 1.5 else 0.0)
        force = assembly.internal_force(Configuration.undeformed(4).moved(move)).reshape(4, 6)
        assembly.commit()
    sxx, sxy = force[sheet.node[-1], :2].sum(axis=0)
    at_yield = 355 / np.sqrt(3) * 1.3 / 206000
    return abs(np.arctan2(sxy, sxx) - np.arccos(at_yield / size))


def test_plastic_flow_is_integrated_to_second_order_or_better():
    assert lead_error(64) < min(lead_error(32) / 3.5, 0.005)
