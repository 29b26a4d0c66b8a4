"""The sparse factorisation, against NumPy's dense solutions and eigenvalues."""

import numpy as np
import pytest
from scipy import sparse
from scipy.spatial import Delaunay

from fepipe.fem.linear.dissection import dissect
from fepipe.fem.linear.multifrontal import Factor, Ordering, Workspace
from fepipe.fem.linear.sparsity import Pattern


def grid(side):
    node = np.arange(side * side).reshape(side, side)
    quads = np.stack([node[:-1, :-1], node[1:, :-1], node[1:, 1:], node[:-1, 1:]], -1)
    return Pattern(
        np.stack([node // side, 0 * node, node % side], -1).reshape(-1, 3), [quads.reshape(-1, 4)]
    )


def cloud(nodes, pieces=1, *, is_placed=True):
    points = np.random.default_rng(nodes).random((nodes, 3))
    triangles = Delaunay(points[:, :2]).simplices.astype(np.int64)
    everywhere = np.vstack([points + 2 * piece for piece in range(pieces)]) * is_placed
    return Pattern(everywhere, [triangles + nodes * piece for piece in range(pieces)])


def clique(nodes):
    """Two elements that share most of their nodes, so that a front needs several blocks."""
    points = np.arange(2 * nodes)[:, None] * np.ones(3)
    return Pattern(points, [np.arange(3 * nodes // 2) + np.array([[0], [nodes // 2]])])


PATTERNS = {
    "one element": grid(2),
    "a grid": grid(11),
    "no order": cloud(120),
    "one wide front": clique(90),
    "three pieces": cloud(40, 3),
    "all nodes in one place": cloud(60, is_placed=False),
}


def matrix_of(pattern, negative_share):
    """Blocks and the dense matrix. Its diagonal dominates, so that it needs no pivoting."""
    rng = np.random.default_rng(1)
    blocks, diagonal = rng.normal(size=(len(pattern.rows), 6, 6)), pattern.row_starts[:-1]
    signs = np.where(rng.random((pattern.nodes, 6, 1)) < negative_share, -1, 1)
    blocks[diagonal] += blocks[diagonal].swapaxes(1, 2) + (40 + pattern.nodes) * signs * np.eye(6)
    upper = np.triu(sparse.bsr_array((blocks, pattern.columns, pattern.row_starts)).toarray())
    return blocks, upper + np.triu(upper, 1).T


@pytest.mark.parametrize("negative_share", [0, 0.02, 0.5])
@pytest.mark.parametrize("name", PATTERNS)
def test_inertia_and_solution_in_both_precisions(name, negative_share):
    blocks, dense = matrix_of(PATTERNS[name], negative_share)
    solver, right = Factor(Ordering(PATTERNS[name], 1)), np.cos(np.arange(len(dense)))
    negative, expected = (np.linalg.eigvalsh(dense) < 0).sum(), np.linalg.solve(dense, right)
    for single, error in ((True, 1e-6), (False, 1e-14)):
        assert solver.factorise(blocks, single=single) == negative
        np.testing.assert_allclose(solver.solve(right), expected, rtol=0, atol=error)
        many = solver.solve(np.outer([1, -2, 0], right))
        np.testing.assert_allclose(many, np.outer([1, -2, 0], expected), rtol=0, atol=2 * error)


@pytest.mark.parametrize("threads", [2, 3, 64])
@pytest.mark.parametrize("name", PATTERNS)
def test_threads_change_no_digit(name, threads):
    blocks, dense = matrix_of(PATTERNS[name], 0.02)
    alone, together = Factor(Ordering(PATTERNS[name], 1)), Factor(Ordering(PATTERNS[name], threads))
    assert alone.factorise(blocks) == together.factorise(blocks)
    np.testing.assert_array_equal(alone.solve(dense[0]), together.solve(dense[0]))


@pytest.mark.parametrize("value", [0.0, np.nan])
def test_a_pivot_that_is_zero_or_no_number_is_refused(value):
    pattern = PATTERNS["a grid"]
    blocks, _ = matrix_of(pattern, 0)
    blocks[(pattern.rows == 60) | (pattern.columns == 60)] = value
    with pytest.raises(np.linalg.LinAlgError, match="singular"):
        Factor(Ordering(pattern, 2)).factorise(blocks)


@pytest.mark.parametrize("name", PATTERNS)
def test_a_failure_leaves_nothing_for_the_next_factor(name):
    pattern = PATTERNS[name]
    blocks, dense = matrix_of(pattern, 0)
    solver = Factor(Ordering(pattern, 1))
    for node in range(0, pattern.nodes, 7):
        spoilt = np.where((pattern.columns == node)[:, None, None], np.nan, blocks)
        with pytest.raises(np.linalg.LinAlgError):
            solver.factorise(spoilt)
        solver.factorise(blocks)
        assert solver.solve(dense[0])[0] == pytest.approx(1)


def test_a_grid_fills_in_no_more_than_george_counted():
    """31/4 n^2 log2 n entries for nested dissection of an n x n grid (George 1973)."""
    fronts = dissect(grid(64))
    entries = fronts.own * (np.diff(fronts.row_starts) - (fronts.own - 1) / 2)
    assert entries.sum() < 31 / 4 * 64**2 * 6


def test_brief_factors_in_its_workspace_leave_a_lasting_factor_whole():
    workspace, pattern = Workspace(), PATTERNS["no order"]
    lasting, (blocks, dense) = Factor(Ordering(pattern, 1), workspace), matrix_of(pattern, 0)
    lasting.factorise(blocks)
    for other in PATTERNS.values():
        brief = Factor(Ordering(other, 1), workspace, is_brief=True)
        brief.factorise(matrix_of(other, 0)[0], single=True)
        for factor, matrix in ((brief, matrix_of(other, 0)[1]), (lasting, dense)):
            right = np.cos(np.arange(len(matrix)))
            np.testing.assert_allclose(matrix @ factor.solve(right), right, atol=1e-5)


@pytest.mark.parametrize("precision", [np.float32, np.float64])
def test_a_product_with_the_blocks_is_that_with_the_dense_matrix(precision):
    blocks, dense = matrix_of(pattern := PATTERNS["no order"], 0.5)
    vector = np.cos(np.arange(len(dense)))
    found = pattern.times(blocks.astype(precision), vector)
    np.testing.assert_allclose(found, dense @ vector, atol=1e3 * np.finfo(precision).eps)
