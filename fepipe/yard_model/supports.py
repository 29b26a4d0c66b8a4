"""The supports of a yard's mesh: the rule's on the edges where it is cut, or the file's own."""

from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from fepipe.fem.structure import Flags, Floats, Indices
from fepipe.model.supports import FORE_AND_AFT, TOP_AND_BOTTOM
from fepipe.yard_model.edges import dot, unit
from fepipe.yard_model.found.cuts import Cut
from fepipe.yard_model.found.structure import FoundStructure
from fepipe.yard_model.meshing.subdivision import FineMesh

SYMMETRY = np.array([False, True, False, True, False, True])  # in the ship's axes
_SHIP_AXES = 0.9995  # the cosine within which a support's axes count as the ship's


class Supports(NamedTuple):
    fixed: Flags  # (nodes, 6)
    axes: Floats  # (nodes, 3, 3)

    def projections(self) -> Floats:
        """Return the matrices that keep the fixed part of a move and a turn, (nodes, 2, 3, 3)."""
        held = self.axes[:, None] * self.fixed.reshape(-1, 2, 3, 1)
        return np.asarray(held.swapaxes(2, 3) @ held)


def freedoms(cut: Cut) -> Flags:
    if cut.is_centre_plane:
        return SYMMETRY
    return TOP_AND_BOTTOM if cut.name in ("bottom", "top") else FORE_AND_AFT


def rule_supports(found: FoundStructure, fine: FineMesh) -> Supports:
    """Hold each cut as table 1.2.17.2-2 asks, in the shell's own axes. A corner takes both rows."""
    count = len(fine.points)
    fixed, axes = np.zeros((count, 6), bool), np.tile(np.eye(3), (count, 1, 1))
    web_normals = np.zeros((count, 3))
    for web in (member.web for member in found.members if not member.web.is_beam):
        for elements, girths in ((web.flange, web.flange_girths), (web.elements, web.girths)):
            parts, along = fine.at_corners(elements, girths)
            web_normals[fine.shells[parts]] = web.sideways_at(along)
    for cut in found.cuts:
        nodes = nodes_on(cut, fine)
        own = np.tile(np.eye(3), (len(nodes), 1, 1))
        if not cut.is_centre_plane:
            own = _axes(cut, found.work.points[cut.outline], fine.points[nodes], web_normals[nodes])
        # Two halves share a cut, and there the nearer one gives the axes.
        is_new = np.asarray(~fixed[nodes].any(axis=1))
        is_corner = np.asarray(~is_new & (fixed[nodes] != freedoms(cut)).any(axis=1))
        is_own = is_new | (fine.points[nodes, 1] * found.work.points[cut.outline, 1].mean() > 0)
        axes[nodes[is_own]] = own[is_own]
        fixed[nodes] = freedoms(cut) | is_corner[:, None]
    is_plain = (abs(axes.diagonal(axis1=1, axis2=2)) > _SHIP_AXES).all(axis=1) | fixed.all(axis=1)
    axes[is_plain] = np.eye(3)
    return Supports(fixed, axes)


def file_supports(found: FoundStructure, fine: FineMesh) -> Supports:
    """A new node is held as far as all the nodes between which it lies are."""
    work, count = found.work, len(fine.points)
    fixed, axes = np.zeros((count, 6), bool), np.tile(np.eye(3), (count, 1, 1))
    parts = np.flatnonzero(work.fixed[work.shells[fine.parent]].any(axis=(1, 2)))
    corners, weights = work.shells[fine.parent[parts]], fine.weights[parts]
    fixed[fine.shells[parts]] = weights @ ~work.fixed[corners] < 1e-9
    fixed[: len(work.points)] = work.fixed
    if work.support_axes is not None:
        nearest = np.take_along_axis(corners, weights.argmax(axis=2), axis=1)
        axes[fine.shells[parts]] = work.support_axes[nearest]
        axes[: len(work.points)] = work.support_axes
    return Supports(fixed, axes)


def nodes_on(cut: Cut, fine: FineMesh) -> Indices:
    edges = fine.edges
    in_plane = np.append(cut.edges, True)[edges.of_shell].all(axis=1)
    on_edges = fine.along(*edges.nodes[cut.edges].T)[2]
    found = (
        np.flatnonzero(cut.holds),
        on_edges.ravel(),
        fine.shells[in_plane[fine.parent]].ravel(),
    )
    return np.unique(np.concatenate(found))


def _axes(cut: Cut, outline: Floats, points: Floats, web_normals: Floats) -> Floats:
    """The plating slides along the cut, and the end of a web square to its own plane."""
    _, at = KDTree(outline).query(points)
    free = unit(np.gradient(outline, axis=0))[at]
    ends_here = abs(dot(web_normals, free)) > 0.3
    free[ends_here] = web_normals[ends_here]
    inboard = unit(cut.inboard[at] - free * dot(cut.inboard[at], free)[:, None])
    if cut.name in ("bottom", "top"):
        return np.stack([free, inboard, np.cross(free, inboard)], axis=1)
    return np.stack([np.cross(inboard, free), inboard, free], axis=1)
