"""Move nodes within their steel until the elements round them are well shaped in the ship.

A node inside a block moves in its plate, and a node on a block's edge moves along that edge.
Vertices stay, and so do the outlines of holes and the free edges of brackets.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from fepipe.fem.structure import Flags, Floats, Indices
from fepipe.model.model import Y
from fepipe.model.quality import (
    ASPECT_TARGET,
    MAX_ANGLE_DEG,
    MAX_ASPECT_RATIO,
    aspect_ratios,
    largest_angles,
)
from fepipe.side_model.meshing.filler import Mesh
from fepipe.side_model.partition.blocks import Partition

_PASSES = 3  # each takes the map to the ship as linear about the nodes' locations
_STEPS = 80
_RINGS = 3  # of elements round a bad one, whose nodes may make room for it
# Elements are pushed this far inside the limits, so that the worst of them still keep those.
_ASPECT_AIM = 2.85
_ANGLE_MARGIN_DEG = 4.0
_SMALLEST_ANGLE_DEG = 12.0
_RADIANS_FOR_ASPECT = 0.8  # an angle this far past its aim weighs as an aspect ratio of e times
# Steps are shares of the mean edge at a node. They grow until the node has gone too far (Rprop).
_FIRST_STEP, _LONGEST_STEP, _LONGER, _SHORTER = 0.01, 0.06, 1.2, 0.5

Shapes = tuple[Floats, Floats]  # the nodes in the ship, without and with the imperfection


def smoothed(
    mesh: Mesh,
    layout: Partition,
    shapes: Shapes,
    final_shapes: Callable[[Mesh], Shapes],
    max_angle_deg: float,
) -> tuple[Mesh, Shapes]:
    """Move nodes to mend bad shapes. Angles aim at a flat side's limit plus their block's slant."""
    shape, elements = layout.shape, mesh.elements
    aims = np.minimum(MAX_ANGLE_DEG + layout.slants_deg, max_angle_deg)[mesh.block]
    ways = _ways(mesh, layout)
    rises = np.asarray(ways[..., Y].any(axis=1))

    def moved(nodes: Indices, moves: Floats) -> Floats:
        """Return the moved nodes. They move in true levels, since flat levels are uneven."""
        points, own = mesh.coordinates[nodes], rises[nodes]
        points[own] = shape.with_true_levels(points[own])
        points += moves
        points[own] = shape.with_flat_levels(points[own])
        return points

    for number in range(_PASSES):
        perfect, imperfect = shapes
        is_bad = aspect_ratios(imperfect[elements]) > MAX_ASPECT_RATIO
        is_bad |= largest_angles(perfect[elements]) > (max_angle_deg if number else aims)
        is_free = _round_about(elements, is_bad, len(ways)) & ways.any(axis=(1, 2))
        if not is_free.any():
            break
        free, near = np.flatnonzero(is_free), is_free[elements].any(axis=1)
        start = shape.on_hull(mesh.coordinates[free])
        slopes = [shape.on_hull(moved(free, ways[free, way])) - start for way in (0, 1)]
        descent = _Descent(imperfect, elements[near], aims[near], free, np.stack(slopes, axis=1))
        coordinates = mesh.coordinates.copy()
        coordinates[free] = moved(free, np.einsum("nw,nwk->nk", descent.moves(), ways[free]))
        mesh = replace(mesh, coordinates=coordinates)
        shapes = final_shapes(mesh)
    return mesh, shapes


def _ways(mesh: Mesh, layout: Partition) -> Floats:
    """Return two unit vectors, or zeros, along which each node may move, (nodes, 2, 3)."""
    elements, count = mesh.elements, len(mesh.coordinates)
    ways = np.zeros((count, 2, 3))
    ways[elements] = np.eye(3)[[plate.axes for plate in layout.plates]][mesh.plate, None]
    # An edge that only one element of a block has is on the outline of that block.
    ends = np.sort(np.stack([elements, np.roll(elements, -1, axis=1)]), axis=0)
    keys = (mesh.block[:, None] * count + ends[0]) * count + ends[1]
    keys, uses = np.unique(keys[ends[0] != ends[1]], return_counts=True)
    ways[np.concatenate(np.divmod(keys[uses == 1] % count**2, count))] = 0.0

    # Where a bracket's tip is cut, the last node of its leg is a corner of the steel.
    in_brackets = np.array([plate.corner is not None for plate in layout.plates])[mesh.plate]
    on_edge = mesh.node_edge >= 0
    for block in np.unique(mesh.block[in_brackets]).tolist():
        own = np.unique(elements[mesh.block == block])
        plate = layout.plates[layout.blocks[block].plate]
        reach = abs(mesh.coordinates[own][:, plate.axes] - plate.corner) * on_edge[own, None]
        on_edge[own[reach.argmax(axis=0)]] = False
    starts, stops = layout.vertices[np.array(layout.edges)[mesh.node_edge[on_edge]].T]
    ways[on_edge, 0] = (stops - starts) / np.linalg.norm(stops - starts, axis=1, keepdims=True)
    return ways


def _round_about(elements: Indices, chosen: Flags, count: int) -> Flags:
    """Return the nodes of the chosen elements, and of a few rings of elements round them."""
    nodes = np.zeros(count, bool)
    for _ in range(_RINGS):
        nodes[elements[chosen]] = True
        chosen = np.asarray(nodes[elements].any(axis=1))
    return nodes


class _Descent:
    """Lowers the sum of the cubes of the amounts by which the elements exceed their aims.

    Each node takes steps of its own, so a far part of the mesh does not change its result.
    """

    def __init__(
        self, points: Floats, elements: Indices, aims_deg: Floats, free: Indices, slopes: Floats
    ) -> None:
        """Set up the descent. `slopes` are the free nodes' moves per mm along each way."""
        self._points, self._free, self._slopes = points, free, slopes
        self._elements, self._limits = elements, np.radians(aims_deg - 1)[:, None]
        self._aims = np.radians(aims_deg - _ANGLE_MARGIN_DEG)[:, None]
        is_triangle = elements[:, [2]] == elements[:, [3]]
        # For each corner of each element, its neighbours among all those corners.
        first_corners = 4 * np.arange(len(elements))[:, None]
        self._ahead = first_corners + np.where(is_triangle, [1, 2, 0, 0], [1, 2, 3, 0])
        self._behind = first_corners + np.where(is_triangle, [2, 0, 1, 1], [3, 0, 1, 2])
        self._nodes = np.hstack([elements.take(self._ahead), elements.take(self._behind), elements])
        corners = points[elements]
        normals = np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1])
        normals /= np.linalg.norm(normals, axis=1, keepdims=True)
        first = corners[:, 2] - corners[:, 0]
        first /= np.linalg.norm(first, axis=1, keepdims=True)
        # An element's plane is taken as that of complex numbers.
        self._planes = first + 1j * np.cross(normals, first)

    def moves(self) -> Floats:
        """Return how far each free node goes along each of its two ways."""
        points, free, elements = self._points.copy(), self._free, self._elements
        lengths = np.linalg.norm(points[self._nodes[:, :4]] - points[elements], axis=2).ravel()
        mean = np.bincount(elements.ravel(), lengths)[free] / np.bincount(elements.ravel())[free]
        stretch = np.linalg.norm(self._slopes, axis=2)
        scale = np.divide(mean[:, None], stretch, out=np.zeros_like(stretch), where=stretch > 1e-6)
        moves, last, steps = np.zeros_like(scale), np.zeros_like(scale), _FIRST_STEP * scale
        for _ in range(_STEPS):
            if (pulls := self._gradient(points)) is None:
                break
            signs = np.sign(np.einsum("nk,nwk->nw", pulls[free], self._slopes).round(14))
            steps *= np.select([signs * last > 0, signs * last < 0], [_LONGER, _SHORTER], 1.0)
            steps = np.minimum(steps, _LONGEST_STEP * scale)
            last = np.where(signs * last < 0, 0.0, signs)
            moves -= last * steps
            points[free] = self._points[free] + np.einsum("nw,nwk->nk", moves, self._slopes)
        return moves

    def _gradient(self, points: Floats) -> Floats | None:
        """Return the gradient at every node, or None once all elements are within the limits."""
        here = np.einsum("eck,ek->ec", points.take(self._elements, axis=0), self._planes)
        ahead, behind = here.take(self._ahead) - here, here.take(self._behind) - here
        # A corner that has just closed has a small negative angle, and not one of nearly 360.
        angles = (np.angle(behind / ahead) + np.pi / 2) % (2 * np.pi) - np.pi / 2
        logs = np.log(abs(ahead))
        spread = np.ptp(logs.T.copy(), axis=0)
        if spread.max() < np.log(ASPECT_TARGET - 0.02) and (abs(angles) < self._limits).all():
            return None
        by_angle = np.maximum(angles - self._aims, 0.0) ** 2
        by_angle -= np.maximum(np.radians(_SMALLEST_ANGLE_DEG) - angles, 0.0) ** 2
        past_aim = np.flatnonzero((spread > np.log(_ASPECT_AIM)) | by_angle.any(axis=1))
        ahead, behind, logs, by_angle, nodes, planes = (
            each[past_aim] for each in (ahead, behind, logs, by_angle, self._nodes, self._planes)
        )
        over = np.maximum(logs[:, :, None] - logs[:, None, :] - np.log(_ASPECT_AIM), 0.0) ** 2
        by_length = over.sum(axis=2) - over.sum(axis=1)
        by_angle /= _RADIANS_FOR_ASPECT**3
        on_ahead = (by_length - 1j * by_angle) / ahead.conj()
        on_behind = 1j * by_angle / behind.conj()
        pulls = np.concatenate([on_ahead, on_behind, -on_ahead - on_behind], axis=1)
        parts = ((pulls.conj() * planes[:, [k]]).real.ravel() for k in range(3))
        return np.column_stack([np.bincount(nodes.ravel(), part, len(points)) for part in parts])
