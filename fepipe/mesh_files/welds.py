"""Places where steel meets steel without sharing its nodes."""

from collections.abc import Iterator
from itertools import chain

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from fepipe.fem.structure import Flags, Floats, Indices
from fepipe.mesh_files.mesh import FileMesh
from fepipe.mesh_files.systems import unit

# A node touches a plate when it is inside the plate's thickness, or this far outside it.
GAP_MM = 2.0
# Small elements bring nodes that close to a plate which they are welded to. A node counts as such
# if it is a few edges from the plate's own nodes, and its gap is not much less than its own edges.
_EDGES_TO_WELD, _SHARE_OF_EDGE = 3, 0.1
_BATCH = 20_000


def node_graph(count: int, *pairs: Indices) -> sparse.csr_array:
    first, second = np.vstack(pairs).T
    graph = sparse.csr_array((np.ones(len(first), bool), (first, second)), (count, count))
    return graph + graph.T


class Joints:
    """How the nodes are joined. Elements count as the shells, and then the beams."""

    def __init__(self, mesh: FileMesh) -> None:
        self._points, count = mesh.coordinates, len(mesh.coordinates)
        shells, beams = mesh.shells.nodes, mesh.beams.nodes
        self._nodes = np.vstack([shells, beams[:, [0, 1, 1, 1]]])
        self._gaps = np.append(mesh.shells.thickness / 2, np.zeros(len(beams))) + GAP_MM
        self._shell_count = len(shells)

        ahead = np.roll(shells, -1, axis=1)
        keys = (np.minimum(shells, ahead) * count + np.maximum(shells, ahead))[shells != ahead]
        keys, self._shells_on_edge = np.unique(keys, return_counts=True)
        self._edges = np.column_stack(np.divmod(keys, count))
        links = np.column_stack([mesh.links.leader, mesh.links.follower])
        self.graph = node_graph(count, self._edges, beams, links)
        self._body = connected_components(node_graph(count, links), directed=False)[1]

        # A node that hangs on a rigid link and is in no shell stands for an offset. It may lie
        # anywhere, as may the beams between such nodes.
        self._is_steel = np.ones(count, bool)
        self._is_steel[links] = False
        self._is_steel[shells] = True
        self._is_real = self._is_steel[self._nodes].any(axis=1)
        self._shortest = np.full(count, np.inf)
        ends = np.vstack([self._edges, beams])
        np.minimum.at(self._shortest, ends, _lengths(np.diff(self._points[ends], axis=1)))

        corners = self._points[self._nodes]
        self._centres = (corners.min(axis=1) + corners.max(axis=1)) / 2
        self._radii = _lengths(corners - self._centres[:, None]).max(axis=1) + self._gaps

    def doubled_nodes(self) -> Indices:
        """Return the nodes that lie on another node, each with that one, (pairs, 2)."""
        rows = np.flatnonzero(self._is_steel)
        distances, nearest = KDTree(self._points[rows]).query(
            self._points[rows], k=2, distance_upper_bound=GAP_MM
        )
        is_near = distances[:, 1] <= np.minimum(_SHARE_OF_EDGE * self._shortest[rows], GAP_MM)
        pairs = np.unique(np.sort(rows[nearest[is_near]], axis=1), axis=0)
        return pairs[self._body[pairs[:, 0]] != self._body[pairs[:, 1]]]

    def touching_nodes(self) -> Indices:
        """Return the nodes that lie on an element which they are no part of, each with it."""
        rows = np.flatnonzero(self._is_steel)
        found = [np.zeros((0, 2), np.int64)]
        for index, element in self._near(self._points[rows], np.zeros(len(rows))):
            node = rows[index]
            is_apart = ~self._belongs(node, element)
            node, element = node[is_apart], element[is_apart]
            gap = self._distances(self._points[node], element)
            is_near = gap <= self._gaps[element]
            unsure = np.flatnonzero(is_near & (gap > _SHARE_OF_EDGE * self._shortest[node]))
            is_near[unsure] = ~self._is_few_edges_away(node[unsure], element[unsure])
            found.append(np.column_stack([node, element])[is_near])
        return _first_of_each(np.vstack(found), columns=1)

    def touching_edges(self) -> Indices:
        """Return the edges that pass through a shell or lie across it: two nodes, and the shell.

        Where two plates cross, a free edge or a joint of one of them passes through the other.
        """
        is_chosen = self._shells_on_edge != 2
        edges, is_free = self._edges[is_chosen], self._shells_on_edge[is_chosen] == 1
        ends = self._points[edges]
        middles, halves = ends.mean(axis=1), _lengths(ends[:, 1] - ends[:, 0]) / 2
        found = [np.zeros((0, 3), np.int64)]
        for edge, element in self._near(middles, halves):
            nodes = self._nodes[element]
            first, second = (self._body[nodes] == self._body[edges[edge, i, None]] for i in (0, 1))
            is_shell, shares = element < self._shell_count, first | second
            is_own = (first & (np.roll(second, 1, 1) | np.roll(second, -1, 1))).any(axis=1)
            is_hit = np.zeros(len(edge), bool)
            apart = np.flatnonzero(is_shell & ~shares.any(axis=1))
            is_hit[apart] = self._pierces(ends[edge[apart]], element[apart])
            free = np.flatnonzero(is_shell & is_free[edge] & ~is_own)
            gaps = np.minimum(self._gaps[element[free]], _SHARE_OF_EDGE**2 * halves[edge[free]])
            is_hit[free] |= self._distances(middles[edge[free]], element[free]) <= gaps
            found.append(np.column_stack([edges[edge], element])[is_hit])
        return _first_of_each(np.vstack(found), columns=2)

    def _near(self, centres: Floats, radii: Floats) -> Iterator[tuple[Indices, Indices]]:
        """Yield spheres and the elements that may reach them, as pairs in batches."""
        elements = np.flatnonzero(self._is_real)
        sizes = np.ceil(np.log2(radii + 1))
        for size in np.unique(sizes):
            rows = np.flatnonzero(sizes == size)
            tree, reach = KDTree(centres[rows]), radii[rows].max()
            for start in range(0, len(elements), _BATCH):
                batch = elements[start : start + _BATCH]
                lists = tree.query_ball_point(
                    self._centres[batch], self._radii[batch] + reach, return_sorted=False
                )
                near = np.fromiter(chain.from_iterable(lists), np.int64)
                yield rows[near], np.repeat(batch, [len(each) for each in lists])

    def _belongs(self, node: Indices, element: Indices) -> Flags:
        return np.asarray((self._body[self._nodes[element]] == self._body[node, None]).any(axis=1))

    def _is_few_edges_away(self, node: Indices, element: Indices) -> Flags:
        if not len(node):
            return np.zeros(0, bool)
        reached = self.graph[node]
        for _ in range(_EDGES_TO_WELD - 1):
            reached = reached + reached @ self.graph
        rows = np.repeat(np.arange(len(node)), 4)
        return np.asarray(reached[rows, self._nodes[element].ravel()].reshape(-1, 4).any(axis=1))

    def _distances(self, points: Floats, element: Indices) -> Floats:
        """Return the distance from each point to its element, or infinity if it is plainly far."""
        corners = self._points[self._nodes[element]] - points[:, None]
        gaps = self._gaps[element, None]
        is_close = ((corners.min(axis=1) <= gaps) & (corners.max(axis=1) >= -gaps)).all(axis=1)
        distances = np.full(len(points), np.inf)
        distances[is_close] = np.min([_to_origin(x) for x in _fan(corners[is_close])], axis=0)
        return distances

    def _pierces(self, ends: Floats, element: Indices) -> Flags:
        corners = self._points[self._nodes[element]]
        normals = unit(np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1]))
        first, second = np.einsum("eij,ej->ie", ends - corners.mean(axis=1)[:, None], normals)
        # An end that is close to the shell is a matter for `touching_nodes`.
        crosses = (first * second < 0) & (np.minimum(abs(first), abs(second)) > GAP_MM)
        share = (first[crosses] / (first - second)[crosses])[:, None]
        points = ends[crosses, 0] * (1 - share) + ends[crosses, 1] * share
        crosses[crosses] = self._distances(points, element[crosses]) <= GAP_MM
        return np.asarray(crosses)


def _lengths(vectors: Floats) -> Floats:
    return np.asarray(np.sqrt(np.einsum("...i,...i", vectors, vectors)))


def _fan(corners: Floats) -> Iterator[Floats]:
    """Yield four triangles about each element's centre, which follow a warped one closely."""
    centres = corners.mean(axis=1)
    for corner in range(4):
        yield np.stack([corners[:, corner - 1], corners[:, corner], centres], axis=1)


def _to_origin(triangles: Floats) -> Floats:
    """Return the distance from the origin to each triangle, (triangles, 3, 3)."""
    sides = np.roll(triangles, -1, axis=1) - triangles
    along = -(triangles * sides).sum(axis=2) / np.maximum((sides**2).sum(axis=2), 1e-30)
    to_sides = _lengths(triangles + along.clip(0, 1)[..., None] * sides).min(axis=1)
    normals = np.cross(sides[:, 0], sides[:, 1])
    is_above = (np.einsum("tij,tj->ti", np.cross(triangles, sides), normals) > 0).all(axis=1)
    is_above &= _lengths(normals) > 1e-9 * (sides**2).sum(axis=(1, 2))
    return np.where(is_above, np.abs((triangles[:, 0] * unit(normals)).sum(axis=1)), to_sides)


def _first_of_each(rows: Indices, columns: int) -> Indices:
    rows = np.unique(rows, axis=0)
    return rows[np.unique(rows[:, :columns], axis=0, return_index=True)[1]]
