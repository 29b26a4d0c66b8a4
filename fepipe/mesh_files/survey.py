"""A surveyor's checks of a mesh, as far as they need no knowledge of its members."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.sparse.csgraph import connected_components

from fepipe.audit_item import AuditItem
from fepipe.fem.structure import Floats, Indices
from fepipe.mesh_files.mesh import FileMesh
from fepipe.mesh_files.systems import unit
from fepipe.mesh_files.welds import Joints
from fepipe.messages import message
from fepipe.model.audit import CLAUSE
from fepipe.model.quality import MAX_SLANTED_ANGLE_DEG

# Subdivision cannot mend a shell beyond these. The rule's own limits apply to the subdivided mesh.
MAX_WARP_DEG = 30.0
MAX_SLENDERNESS = 100.0  # the longest edge over the mean width
_MOST_NAMED = 5


def survey(mesh: FileMesh) -> tuple[AuditItem, ...]:
    """Each item counts its findings, and names the first few by the file's own numbers."""
    joints, names = Joints(mesh), _Names(mesh)
    nodes, edges = joints.touching_nodes(), joints.touching_edges()
    edges = edges[~np.isin(edges[:, :2], nodes[:, 0]).any(axis=1)]
    unwelded = np.vstack([nodes[:, [0, 0, 1]], edges])
    return (
        _item("unwelded_edges", unwelded, names.unwelded),
        _item("doubled_nodes", joints.doubled_nodes(), names.two_nodes),
        _item("doubled_elements", doubled_elements(mesh), names.two_elements),
        _item("loose_pieces", loose_pieces(mesh, joints), names.piece),
        _item("bad_shapes", bad_shapes(mesh)[:, None], names.element),
    )


def doubled_elements(mesh: FileMesh) -> Indices:
    """Return pairs of shells that share three corners, and of beams that are alike in all."""
    shells, beams, count = mesh.shells.nodes, mesh.beams, len(mesh.coordinates)
    triples = np.sort(shells[:, [[0, 1, 2], [0, 1, 3], [0, 2, 3], [1, 2, 3]]], axis=2)
    is_triangle = shells[:, 2] == shells[:, 3]
    owners, which = np.nonzero(~is_triangle[:, None] | (np.arange(4) == 0))
    first, second, third = triples[owners, which].T
    of_shells = owners[_equal_rows(np.column_stack([first * count + second, third]))]
    keys = [np.sort(beams.nodes), beams.section, beams.up.round(3), beams.offsets.sum(1).round(1)]
    of_beams = len(shells) + _equal_rows(np.column_stack(keys))
    return np.unique(np.sort(np.vstack([of_shells, of_beams])), axis=0)


def loose_pieces(mesh: FileMesh, joints: Joints) -> Indices:
    """Return one element of each piece but the largest, with the piece's count of elements."""
    piece_of = connected_components(joints.graph, directed=False)[1]
    pieces = piece_of[np.append(mesh.shells.nodes[:, 0], mesh.beams.nodes[:, 0])]
    _, first, sizes = np.unique(pieces, return_index=True, return_counts=True)
    return np.column_stack([first, sizes])[np.argsort(-sizes, kind="stable")[1:]]


def bad_shapes(mesh: FileMesh) -> Indices:
    """Return the shells that are folded, warped or nearly without area."""
    corners = mesh.coordinates[mesh.shells.nodes]
    is_triangle = mesh.shells.nodes[:, 2] == mesh.shells.nodes[:, 3]
    ahead = np.roll(corners, -1, axis=1) - corners
    lengths = np.linalg.norm(ahead, axis=2)
    behind = -np.roll(ahead, 1, axis=1)
    ahead[is_triangle, 2], behind[is_triangle, 3] = ahead[is_triangle, 3], behind[is_triangle, 2]
    ahead, behind = unit(ahead), unit(behind)
    is_flat = (ahead * behind).sum(axis=2) < np.cos(np.radians(MAX_SLANTED_ANGLE_DEG + 0.5))
    # The normals at opposite corners differ by the warp. At a corner that is folded in, one flips.
    normals = unit(np.cross(ahead, behind))
    is_warped = (normals[:, :2] * normals[:, 2:]).sum(axis=2) < np.cos(np.radians(MAX_WARP_DEG))
    diagonals = corners[:, 2:] - corners[:, :2]
    areas = np.linalg.norm(np.cross(diagonals[:, 0], diagonals[:, 1]), axis=1) / 2
    is_slender = lengths.max(axis=1) ** 2 >= MAX_SLENDERNESS * areas
    return np.flatnonzero(is_flat.any(axis=1) | is_warped.any(axis=1) | is_slender)


def _equal_rows(keys: Floats | Indices) -> Indices:
    order = np.lexsort(keys.T)
    is_equal = (keys[order[1:]] == keys[order[:-1]]).all(axis=1)
    return np.column_stack([order[:-1], order[1:]])[is_equal]


def _item(key: str, findings: Indices, name: Callable[..., str]) -> AuditItem:
    count, named = len(findings), [name(*row) for row in findings[:_MOST_NAMED].tolist()]
    if count > len(named):
        named.append(message("survey.more", count=count - len(named)))
    text = message(f"survey.no_{key}")
    if count:
        text = message(f"survey.{key}", count=count, findings=tuple(named))
    return AuditItem(f"mesh.{key}", CLAUSE, 0, count, count == 0, text)


class _Names:
    """Puts findings into words. Elements count as the shells, and then the beams."""

    def __init__(self, mesh: FileMesh) -> None:
        self._mesh, self._node = mesh, mesh.node_numbers.label

    def unwelded(self, first: int, second: int, element: int) -> str:
        words = {"node": self._node(first), "element": self._label(element)}
        if first == second:
            return message("survey.node_on_element", **words, at=self._at([first]))
        at = self._at([first, second])
        return message("survey.edge_on_element", **words, other=self._node(second), at=at)

    def two_nodes(self, first: int, second: int) -> str:
        labels = {"first": self._node(first), "second": self._node(second)}
        return message("survey.two_nodes", **labels, at=self._at([first]))

    def two_elements(self, first: int, second: int) -> str:
        labels = {"first": self._label(first), "second": self._label(second)}
        return message("survey.two_elements", **labels, at=self._centre(first))

    def element(self, element: int) -> str:
        return message("survey.element", element=self._label(element), at=self._centre(element))

    def piece(self, element: int, count: int) -> str:
        return message("survey.piece", element=self.element(element), count=count)

    def _group(self, element: int) -> tuple[Any, int]:
        shells = len(self._mesh.shells.nodes)
        return (
            (self._mesh.shells, element)
            if element < shells
            else (self._mesh.beams, element - shells)
        )

    def _label(self, element: int) -> str:
        group, row = self._group(element)
        return str(group.numbers.label(row))

    def _centre(self, element: int) -> str:
        group, row = self._group(element)
        return self._at(np.unique(group.nodes[row]).tolist())

    def _at(self, nodes: list[int]) -> str:
        x, y, z = (self._mesh.coordinates[nodes].mean(axis=0) / 1000).tolist()
        return message("survey.at", x=x, y=y, z=z)
