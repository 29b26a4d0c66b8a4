"""Fill each element of the yard's mesh with smaller ones, whose nodes lie on the curved shell."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fepipe.fem.structure import Flags, Floats, Indices
from fepipe.yard_model.edges import Edges, face_normals, groups, ranges, unit
from fepipe.yard_model.meshing.counts import facing_sides
from fepipe.yard_model.meshing.patterns import bilinear, fits_rows, fitted, in_rows


@dataclass(frozen=True, eq=False)
class FineMesh:
    """The yard's nodes come first, then those on its edges, and then those inside its elements."""

    edges: Edges  # of the yard's mesh
    counts: Indices  # for each of those
    points: Floats
    shells: Indices
    parent: Indices  # the yard's element that each shell is a part of, rising
    weights: Floats  # (shells, 4, 4): of the parent's corners, at each corner

    def at_corners(self, elements: Indices, values: Floats) -> tuple[Indices, Floats]:
        """Return the parts of these elements, and values of their corners at those of the parts."""
        first, last = (np.searchsorted(self.parent, elements, side) for side in ("left", "right"))
        order = np.argsort(elements)
        row, step = ranges((last - first)[order])
        parts, own = first[order[row]] + step, values[order[row]]
        return parts, np.einsum("ecp,ep...->ec...", self.weights[parts], own)

    @cached_property
    def _before(self) -> Indices:
        return _nodes_before(self.edges, self.counts)

    def at_nodes(self, vectors: Floats) -> Floats:
        """Return vectors of the yard's nodes at all the nodes."""
        found = np.zeros_like(self.points)
        if vectors.any():
            found[self.shells] = self.weights @ vectors[self.edges.shells[self.parent]]
        return found

    def along(self, first: Indices, second: Indices) -> tuple[Indices, Floats, Indices]:
        """Return the pieces between pairs of the yard's nodes.

        For each piece it gives the pair's row, how far along it starts, and its two nodes. A pair
        that is no edge stays one piece.
        """
        edge = self.edges.find(first, second)
        counts = np.where(edge < 0, 1, self.counts[edge])
        row, step = ranges(counts)
        ends = [
            edge_node(self.edges, self.counts, self._before, edge[row], first[row], each)
            for each in (step, step + 1)
        ]
        ends[0] = np.where(step == 0, first[row], ends[0])
        ends[1] = np.where(step + 1 == counts[row], second[row], ends[1])
        return row, step / counts[row], np.column_stack(ends)


def _nodes_before(edges: Edges, counts: Indices) -> Indices:
    """Return the number of the first node that is added on each edge."""
    return len(edges.points) + np.cumsum(counts - 1) - (counts - 1)


def edge_node(
    edges: Edges, counts: Indices, before: Indices, edge: Indices, start: Indices, step: Indices
) -> Indices:
    """Return the node that lies so many steps along each edge from its node `start`."""
    first, last = np.moveaxis(edges.nodes[edge], -1, 0)
    step = np.where(start == first, step, counts[edge] - step)
    inner = before[edge] + step - 1
    return np.asarray(np.where(step == 0, first, np.where(step == counts[edge], last, inner)))


def subdivide(edges: Edges, counts: Indices, bulges: Floats, is_irregular: Flags) -> FineMesh:
    """Fill each element with rows, unless it `is_irregular` or its counts allow none."""
    edge, step = ranges(counts - 1)
    share = ((step + 1) / counts[edge])[:, None]
    first, last = edges.points[edges.nodes[edge].T]
    points = [edges.points, first + share * (last - first) + 4 * share * (1 - share) * bulges[edge]]

    corners, sides = _turned(edges, counts)
    all_nodes = np.take_along_axis(edges.shells, corners, axis=1)
    keys = np.where(sides < 0, 0, counts[sides])
    is_fitted = is_irregular | ~fits_rows(keys)
    outlines = np.zeros((len(keys), 8))
    outlines[is_fitted] = _in_their_planes(edges.points[all_nodes[is_fitted]])
    before, shells, parents, weights = _nodes_before(edges, counts), [], [], []
    for elements in _alike(keys, outlines, is_fitted):
        one, nodes = elements[0], all_nodes[elements]
        key, outline = tuple(keys[one].tolist()), tuple(outlines[one].tolist())
        places, on_side, steps, cells = (
            fitted(key, outline) if is_fitted[one] else in_rows(*key[:3])
        )
        is_inner = on_side < 0
        own = edge_node(
            edges, counts, before, sides[elements][:, on_side], nodes[:, on_side], steps
        )
        added = np.arange(len(elements) * is_inner.sum()).reshape(len(elements), -1)
        own[:, is_inner] = sum(map(len, points)) + added
        u, v = places.T
        linear = bilinear(places)
        across, upwards = 4 * u * (1 - u), 4 * v * (1 - v)
        bulging = np.column_stack([across * (1 - v), upwards * u, across * v, upwards * (1 - u)])
        if not key[2]:  # a triangle's rows narrow, and so bulge less
            bulging[:, 0] *= 1 - v
            bulging[:, 2] = 0
        inner = linear[is_inner] @ edges.points[nodes] + bulging[is_inner] @ bulges[sides[elements]]
        points.append(inner.reshape(-1, 3))
        shells.append(own[:, cells].reshape(-1, 4))
        parents.append(np.repeat(elements, len(cells)))
        weights.append((linear[cells] @ np.eye(4)[corners[elements]][:, None]).reshape(-1, 4, 4))
    parent = np.concatenate(parents)
    order = np.argsort(parent, kind="stable")
    return FineMesh(
        edges,
        counts,
        np.vstack(points),
        np.vstack(shells)[order],
        parent[order],
        np.vstack(weights)[order],
    )


def _turned(edges: Edges, counts: Indices) -> tuple[Indices, Indices]:
    """Return each element's corners and sides, from the side on which its longest row lies."""
    own = counts[edges.of_shell]
    turn = (own - np.roll(own, 2, axis=1)).argmax(axis=1)
    corners = (turn[:, None] + np.arange(4)) % 4
    sides = np.take_along_axis(edges.of_shell, corners, axis=1)
    triangles = np.flatnonzero(edges.of_shell[:, 2] < 0)
    sides[triangles] = facing_sides(edges)[triangles]
    base = (edges.of_shell[triangles][:, [0, 1, 3]] == sides[triangles, :1]).argmax(axis=1)
    corners[triangles] = (base[:, None] + np.array([0, 1, 2, 2])) % 3
    sides[triangles, 2] = -1
    return corners, sides


def _in_their_planes(corners: Floats) -> Floats:
    """Return each element's corners in axes of its own, in which it runs anticlockwise."""
    first = unit(corners[:, 1] - corners[:, 0])
    axes = np.stack([first, np.cross(face_normals(corners), first)], axis=2)
    return np.asarray(((corners - corners[:, :1]) @ axes).reshape(-1, 8).round(1) + 0.0)


def _alike(counts: Indices, outlines: Floats, is_fitted: Flags) -> Iterable[Indices]:
    """Return the groups of elements that take the same pattern."""
    kinds = np.ravel_multi_index(tuple(counts.T), counts.max(axis=0) + 1)
    shapes = np.unique(outlines[is_fitted], axis=0, return_inverse=True)[1].ravel()
    kinds[is_fitted] += (shapes + 1) * (kinds.max() + 1)
    return groups(kinds).values()
