"""The edges where the model is cut out of the ship, and the nodes that lie on them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.spatial import KDTree

from fepipe.errors import InputError
from fepipe.fem.structure import Flags, Floats, Indices
from fepipe.yard_model.edges import Edges, components, dot, unit
from fepipe.yard_model.found.shell import EdgeName, Half
from fepipe.yard_model.found.webs import Web
from fepipe.yard_model.steelwork import ON_PLANE_MM, Steelwork

_OFF_THE_NORMAL = 0.03  # of its distance from the shell: so far may a cut lean from the normal
_BOTTOM_COSINE = 0.5  # shell whose normal has more z than this is bottom
_DEEPEST_FLOOR_MM = 2500.0  # a deeper plate on the bottom is a bulkhead


@dataclass(frozen=True, eq=False)
class Cut:
    """One edge of the shell, with all the steel that is cut off along with it."""

    name: EdgeName
    is_centre_plane: bool  # the ship's other half is left out
    outline: Indices  # the shell's nodes along it, in order
    inboard: Floats  # the shell's normal at each of those
    holds: Flags  # (nodes,)
    edges: Flags  # of the mesh; the nodes that subdivision adds to these are held too


def is_on_centre_plane(work: Steelwork, edges: Edges, half: Half, name: EdgeName) -> bool:
    """Say whether this edge of a half is a stem or a keel."""
    sizes = edges.lengths[edges.of_shell[half.uses[name] // 4]].max(axis=1)
    on_edge = work.points[edges.nodes[edges.of_use[half.uses[name]]], 1]
    is_shared = edges.count(~half.elements)[edges.of_use[half.uses[name]]] > 0
    # Where the other half is meshed too, an element may lie across the centre plane.
    is_near = (abs(on_edge) < np.where(is_shared, sizes, ON_PLANE_MM)[:, None]).all()
    # If members pass y = 0 where the shell stops, that plane is not the middle of a ship.
    y = work.points[work.shells, 1]
    is_beyond = (y * np.sign(y[half.elements].mean()) < -ON_PLANE_MM).any(axis=1)
    is_passed = not is_shared.all() and np.isin(work.shells[is_beyond], half.nodes[name]).any()
    return bool(is_near and half.faces_the_centre and not is_passed)


def find_cuts(work: Steelwork, edges: Edges, halves: list[Half], normals: Floats) -> list[Cut]:
    found, y = [], work.points[:, 1]
    for half in halves:
        outboard = np.sign(y[work.shells[half.elements]].mean())
        for name, uses in half.uses.items():
            is_centre = is_on_centre_plane(work, edges, half, name)
            if is_centre and (outboard * y).min() < -0.25 * (outboard * y).max():
                continue  # the other half is in the model
            if not is_centre:
                _refuse_if_it_carries_on(work, edges, uses, name)
            inboard = np.vstack([normals[uses[:1] // 4], normals[uses // 4]])
            inboard[:-1] += inboard[1:]
            holds, on_edges = _on_the_cut(work, edges, half, name, unit(inboard), is_centre)
            found.append(Cut(name, is_centre, half.nodes[name], unit(inboard), holds, on_edges))
    return found


def within_the_bottom(cut: Cut, edges: Edges, webs: Sequence[Web]) -> Cut:
    """Let a cut along the bottom hold no steel above the floors and girders.

    Its plane also cuts the decks and bulkheads, and nothing there holds those athwartships.
    """
    if cut.name in ("aft", "fore") or cut.inboard[:, 2].mean() < _BOTTOM_COSINE:
        return cut
    depths = [0.0]
    for web in webs:
        on_bottom = (web.foot.inboard[:, 2] > _BOTTOM_COSINE) & ~cut.holds[web.foot.nodes]
        if on_bottom.any():
            depths.append(float(web.depth_at(web.foot_girths[on_bottom]).max()))
    reach = 1.1 * max(depth for depth in depths if depth < _DEEPEST_FLOOR_MM) + ON_PLANE_MM
    nodes, outline, holds = np.flatnonzero(cut.holds), edges.points[cut.outline], cut.holds.copy()
    below = outline[KDTree(outline).query(edges.points[nodes])[1]]
    holds[nodes] = edges.points[nodes, 2] - below[:, 2] < reach
    return replace(cut, holds=holds, edges=cut.edges & holds[edges.nodes].all(axis=1))


def _refuse_if_it_carries_on(work: Steelwork, edges: Edges, uses: Indices, name: str) -> None:
    """Refuse outer plating that the case leaves out. It would be clamped, and never loaded."""
    for own, other in (edges.pairs, edges.pairs[::-1]):
        if len(beyond := other[edges.is_smooth & np.isin(own, uses)]):
            raise InputError(
                f"the plating carries on past its {name} edge, in "
                f"{work.shell_label(beyond[0] // 4)}. Add that element's set or property."
            )


def _on_the_cut(
    work: Steelwork, edges: Edges, half: Half, name: EdgeName, inboard: Floats, is_centre: bool
) -> tuple[Flags, Flags]:
    """Return the nodes and edges on a cut. It is a plane of the ship, or square to the shell."""
    points, outline = work.points, half.nodes[name]
    is_free = edges.count() == 1
    if is_centre:  # a plate in this plane is held by the symmetry too
        holds = abs(points[:, 1]) < ON_PLANE_MM
        return holds, holds[edges.nodes].all(axis=1)

    holds = np.zeros(len(points), bool)
    leaving = abs(edges.inwards[half.uses[name]]).mean(axis=0)
    leaving *= np.ptp(points[outline], axis=0) < ON_PLANE_MM
    # A straight edge of a sloping shell lies in two planes. The members end in the one that is cut.
    for axis in (axis for axis in np.argsort(-leaving).tolist() if leaving[axis] > 0.2):
        in_plane = abs(points[:, axis] - points[outline, axis].mean()) < ON_PLANE_MM
        beyond = np.sign(-edges.inwards[half.uses[name], axis].mean())
        # Steel that goes on beyond the plane, such as a cambered deck, is not cut there.
        goes_on = (beyond * (points[work.shells, axis] - points[outline[0], axis])).max(axis=1)
        in_plane[work.shells[goes_on > ON_PLANE_MM]] = False
        own, best = (each[edges.nodes[is_free]].all(axis=1).sum() for each in (in_plane, holds))
        if own > best or not holds.any():
            holds = in_plane
    holds[outline] = True
    on_edges = holds[edges.nodes].all(axis=1)

    ends = np.union1d(edges.nodes[is_free], work.bars.nodes)
    _, at = KDTree(points[outline]).query(points[ends])
    along = unit(np.gradient(points[outline], axis=0))
    offsets = points[ends] - points[outline[at]]
    off_the_cut = abs(dot(offsets, np.cross(along, inboard)[at]))
    is_square = np.zeros(len(points), bool)
    is_square[ends] = off_the_cut < ON_PLANE_MM + _OFF_THE_NORMAL * dot(offsets, inboard[at])
    # Only an edge that runs along the cut counts, and not one that merely comes near it.
    steps = np.zeros(len(points))
    steps[ends] = off_the_cut
    runs_along = abs(np.diff(steps[edges.nodes])[:, 0]) < 0.3 * edges.lengths
    is_end = is_free & is_square[edges.nodes].all(axis=1) & runs_along
    # The free edge of a flange may lie there by chance, but does not lead back to the shell.
    piece = components(len(points), *edges.nodes[is_end].T)
    on_edges |= is_end & np.isin(piece[edges.nodes[:, 0]], piece[outline])
    holds[edges.nodes[on_edges]] = True
    return holds, on_edges
