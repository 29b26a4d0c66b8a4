"""A small system that stands for the whole structure while its steel yields in one part.

The nodes in the window keep their own unknowns. All other nodes move in a few shapes (Ritz
vectors), whose amplitudes take the place of a few more nodes. Condensing those nodes exactly would
leave a dense matrix that costs more than the whole factor.
"""

from dataclasses import dataclass

import numpy as np

from fepipe.fem.assembly import Assembly, Batches, Configuration
from fepipe.fem.linear.multifrontal import Factor, Ordering, Workspace
from fepipe.fem.linear.sparsity import Pattern, add_products
from fepipe.fem.structure import Floats, Indices
from fepipe.fem.tangent import square_to, under_load

SHAPES = 18
# Each shape has this stiffness outside the window. So its amplitude is tiny beside any rotation.
SHAPE_STIFFNESS = 1e13
_EXTRA_NODES = SHAPES // 6
_NEW = 1e-7  # a move makes a shape if the others lack this share of its energy


@dataclass(frozen=True)
class WindowState:
    """The configuration of the nodes in the window and on its border, and the amplitudes."""

    nodes: Configuration
    amplitudes: Floats
    on_border: Floats  # (SHAPES, unknowns of the border)

    def moved(self, move: Floats) -> "WindowState":
        inner, amplitudes = move[:-SHAPES], move[-SHAPES:]
        nodes = self.nodes.moved(np.concatenate([inner, amplitudes @ self.on_border]))
        return WindowState(nodes, self.amplitudes + amplitudes, self.on_border)


class WindowMemory:
    """The large arrays, which one window after another uses."""

    def __init__(self, pattern: Pattern, workspace: Workspace) -> None:
        self.workspace = workspace
        self.far_stiffness = np.empty((len(pattern.rows), 6, 6), np.float32)  # it only steers
        self.shapes = np.empty((SHAPES, 6 * pattern.nodes))


class Window:
    """Gives the forces and the factorised tangent of the small system.

    Its vectors have six numbers for each node in the window, and then the shapes' amplitudes.
    """

    def __init__(
        self, assembly: Assembly, near: Batches, at: Configuration, memory: WindowMemory
    ) -> None:
        """`near` has the batches of each kind of element that are evaluated at every iteration."""
        self._assembly, self._near, self.far = assembly, near, assembly.other_batches(near)
        is_near, is_far = assembly.nodes_of(near), assembly.nodes_of(self.far)
        self.has_node = is_near & ~is_far
        inner, border = np.flatnonzero(self.has_node), np.flatnonzero(is_near & is_far)
        self._nodes, self.unknowns = np.append(inner, border), _unknowns(inner)
        self._border = _unknowns(border)
        self._blocks = _Blocks(assembly.pattern, inner, border)
        ordering = Ordering(self._blocks.pattern, assembly.threads, last=_EXTRA_NODES)
        self._factor = Factor(ordering, memory.workspace, is_brief=True)
        self._whole = Configuration(at.displacement.copy(), at.quaternions.copy())
        self._values = assembly.zero_matrix()  # shared: each use assembles it anew
        self._far_stiffness, self._shapes = memory.far_stiffness, memory.shapes
        self._far_stiffness[:] = assembly.tangent(at, self.far, self._values)
        self._count = 0

    @property
    def shapes(self) -> Floats:
        return self._shapes[: self._count]

    def add_shape(self, move: Floats, recent: list[Floats]) -> None:
        """Let the outside move as in `move` too. Room is made by keeping the `recent` moves."""
        if self._count == SHAPES:
            parts = [self._shapes @ self._far_force_of(each) for each in recent]
            kept = np.linalg.qr(np.transpose(parts))[0].T
            self._count = len(kept)
            for piece in np.array_split(self._shapes, SHAPES, axis=1):  # so as to need no copy
                piece[: len(kept)] = kept @ piece
        force = self._far_force_of(move)
        known = self.shapes @ force / SHAPE_STIFFNESS
        # What is left can be mostly rounding, and no force would undo its move of a support.
        shape = self._assembly.structure.free_part(move - known @ self.shapes)
        shape[self.unknowns] = 0.0
        if (energy := shape @ force) > _NEW * (move @ force):
            self._shapes[self._count] = np.sqrt(SHAPE_STIFFNESS / energy) * shape
            self._count += 1

    def _far_force_of(self, move: Floats) -> Floats:
        return self._assembly.pattern.times(self._far_stiffness, move)

    def state(self, at: Configuration, far_force: Floats) -> WindowState:
        """Return the small system's state at a configuration in which the rest has these forces."""
        self._far_force = self.reduced(far_force)[-SHAPES:]
        on_border = np.zeros((SHAPES, len(self._border)))
        on_border[: self._count] = self.shapes[:, self._border]
        nodes = Configuration(at.displacement[self._nodes], at.quaternions[self._nodes])
        return WindowState(nodes, np.zeros(SHAPES), on_border)

    def configuration(self, state: WindowState, moved: Configuration) -> Configuration:
        """Put the window's own nodes into a whole configuration. Their turns do not simply add."""
        moved.displacement[self._nodes] = state.nodes.displacement
        moved.quaternions[self._nodes] = state.nodes.quaternions
        return moved

    def reduced(self, force: Floats) -> Floats:
        on_shapes = np.pad(self.shapes @ force, (0, SHAPES - self._count))
        return np.concatenate([force[self.unknowns], on_shapes])

    def expanded(self, move: Floats) -> Floats:
        whole = move[-SHAPES:][: self._count] @ self.shapes
        whole[self.unknowns] = move[:-SHAPES]
        return whole

    def force(self, state: WindowState) -> tuple[Floats, Floats]:
        """Return the near elements' whole forces, and the free forces of the small system."""
        force = self._assembly.internal_force(self.configuration(state, self._whole), self._near)
        free = self._assembly.structure.free_part(force)
        outside = self._far_force + SHAPE_STIFFNESS * state.amplitudes
        outside += state.on_border @ free[self._border]
        return force, np.concatenate([free[self.unknowns], outside])

    def assemble(self, state: WindowState) -> None:
        self._values[self._blocks.touched] = 0.0
        self._assembly.tangent(self.configuration(state, self._whole), self._near, self._values)

    def stiffen(self, share: float) -> None:
        """Add a share of the elastic stiffness to the tangent that was assembled."""
        self._assembly.add_elastic(self._values, share, self._near)

    def factorise(self, state: WindowState, load: Floats, *, single: bool) -> bool:
        """Factorise the tangent, and say whether it is stable while the load's work is held."""
        values = self._blocks.reduced(self._values, state.on_border)
        try:
            self._factor.factorise(values, single=single)
        except np.linalg.LinAlgError:
            return False
        found = under_load(self._factor, self._blocks.pattern, values if single else None, load)
        self.load_response, unstable_modes, self.negative_pivots = found
        return not unstable_modes

    def solve(self, force: Floats, normal: Floats | None) -> Floats:
        """Return the move under a force. The load adjusts to keep it square to any `normal`."""
        return square_to(normal, self._factor.solve(force), self.load_response)


class _Blocks:
    """Where the blocks of the whole matrix go in the matrix of the small system."""

    def __init__(self, whole: Pattern, inner: Indices, border: Indices) -> None:
        number = np.full(whole.nodes, -1)
        number[np.append(inner, border)] = np.arange(len(inner) + len(border))
        rows, columns = number[whole.rows], number[whole.columns]
        self.touched = np.flatnonzero((rows >= 0) & (columns >= 0))
        rows, columns, count = rows[self.touched], columns[self.touched], len(inner)
        is_inner = (rows < count) & (columns < count)

        # The blocks on the border's columns, from both triangles
        upper, lower = np.flatnonzero(columns >= count), np.flatnonzero(rows >= count)
        lower = lower[rows[lower] != columns[lower]]
        row, column = np.append(rows[upper], columns[lower]), np.append(columns[upper], rows[lower])
        listed, row = np.unique(row, return_inverse=True)
        blocks, is_lower = self.touched[np.append(upper, lower)], np.arange(len(row)) >= len(upper)
        self._links = np.column_stack([blocks, row, column - count, is_lower])
        self._rim = listed[listed < count]  # the window's nodes that lie beside the border

        extra = count + np.arange(_EXTRA_NODES)
        pairs = [np.column_stack([rows[is_inner], columns[is_inner]])]
        pairs += [_each_with_each(nodes, extra) for nodes in (self._rim, extra)]
        points = np.vstack([whole.points[inner], np.zeros((_EXTRA_NODES, 3))])
        self.pattern = Pattern(points, pairs)
        self._targets = [blocks[:, 0, 1] for blocks in self.pattern.blocks]
        self._is_upper = pairs[2][:, 0] <= pairs[2][:, 1]
        self._sources = np.zeros(len(self.pattern.rows), np.int64)
        self._sources[self._targets[0]] = self.touched[is_inner]

    def reduced(self, values: Floats, on_border: Floats) -> Floats:
        forces = np.zeros((SHAPES, len(self._rim) + on_border.shape[1] // 6, 6))
        add_products(self._links, values, on_border.reshape(SHAPES, -1, 6), forces)
        on_rim, on_shapes = np.split(forces.reshape(SHAPES, -1).T, [6 * len(self._rim)])
        among = on_border @ on_shapes + SHAPE_STIFFNESS * np.eye(SHAPES)
        small = values.take(self._sources, axis=0)
        small[self._targets[1]] = _in_blocks(on_rim)
        small[self._targets[2][self._is_upper]] = _in_blocks(among)[self._is_upper]
        return small


def _unknowns(nodes: Indices) -> Indices:
    return (6 * nodes[:, None] + np.arange(6)).ravel()


def _each_with_each(first: Indices, second: Indices) -> Indices:
    return np.stack(np.broadcast_arrays(first[:, None], second), axis=-1).reshape(-1, 2)


def _in_blocks(matrix: Floats) -> Floats:
    return matrix.reshape(-1, 6, _EXTRA_NODES, 6).swapaxes(1, 2).reshape(-1, 6, 6)
