"""How far the true shell bulges from the middle of each straight edge of the mesh."""

from collections.abc import Sequence

import numpy as np

from fepipe.fem.structure import Flags, Floats
from fepipe.yard_model.edges import Edges, components, dot, unit
from fepipe.yard_model.found.lines import project
from fepipe.yard_model.found.webs import Web


def bulges(edges: Edges, is_shell: Flags, normals: Floats, webs: Sequence[Web]) -> Floats:
    """Return the vector from each edge's middle to the curve that it stands for, (edges, 3)."""
    found = _of_the_shell(edges, is_shell, normals)
    for web in webs:
        if not web.is_beam:
            _follow(edges, found, web)
    return found


def _of_the_shell(edges: Edges, is_shell: Flags, normals: Floats) -> Floats:
    """An edge takes the lesser of the curvatures at its two ends, and none if they are opposed.

    A flat strake therefore stays flat beside a bilge or a knuckle.
    """
    first, second = edges.pairs
    is_smooth = edges.is_smooth & is_shell[first // 4] & is_shell[second // 4]
    first, second, nodes = first[is_smooth], second[is_smooth], edges.shells.ravel()
    # The corners round a node share a normal, unless a knuckle lies between them.
    ends = [np.stack([use, use - use % 4 + (use + 1) % 4]) for use in (first, second)]
    ends[1] = np.where(nodes[first] == nodes[second], ends[1], ends[1][::-1])
    repeated = np.flatnonzero(edges.of_use < 0)
    fan = components(len(nodes), np.append(ends[0], repeated), np.append(ends[1], repeated + 1))
    at_corner = np.zeros((fan.max() + 1, 3))
    uses = edges.uses_of(is_shell)
    np.add.at(at_corner, fan[uses], normals[uses // 4])
    at_corner = unit(at_corner)[fan]

    following = uses - uses % 4 + (uses + 1) % 4
    steps = edges.points[nodes[following]] - edges.points[nodes[uses]]
    leaving, arriving = -dot(steps, at_corner[uses]), dot(steps, at_corner[following])
    lesser = np.where(abs(leaving) < abs(arriving), leaving, arriving) * (leaving * arriving > 0)
    found = np.zeros((len(edges), 3))
    towards = unit(at_corner[uses] + at_corner[following])
    np.add.at(found, edges.of_use[uses], lesser[:, None] / 4 * towards)
    return np.asarray(found / np.maximum(edges.count(is_shell), 1)[:, None])


def _follow(edges: Edges, found: Floats, web: Web) -> None:
    """Keep a web flat as its foot bulges, and let its far edge and its flange bulge alike."""
    foot, lengths = web.foot, web.foot_girths
    up, inboard = (unit(each[1:] + each[:-1]) for each in (foot.up, foot.inboard))
    rises = dot(found[foot.edges], inboard) / np.maximum(dot(up, inboard), 0.3) * (foot.edges >= 0)
    if abs(rises).max() < 0.01:
        return
    if not web.is_plate:
        own = np.setdiff1d(edges.of_shell[np.append(web.elements, web.flange)], -1)
        ends, _ = project(web.line, edges.points[edges.nodes[own]])
        marks = np.column_stack([ends, ends.mean(axis=1)]).clip(0, lengths[-1])
        piece = np.clip(np.searchsorted(lengths, marks) - 1, 0, len(rises) - 1)
        share = (marks - lengths[piece]) / np.diff(lengths)[piece]
        moves = (4 * share * (1 - share) * rises[piece])[..., None] * up[piece]
        is_along = abs(np.diff(ends)[:, 0]) > 0.3 * edges.lengths[own]
        found[own[is_along]] = (moves[:, 2] - moves[:, :2].mean(axis=1))[is_along]
    found[foot.edges[foot.edges >= 0]] = (rises[:, None] * up)[foot.edges >= 0]
