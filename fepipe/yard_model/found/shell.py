"""The outer shell of a mesh: its wetted side, its halves, and the four edges of each half."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from fepipe.errors import InputError
from fepipe.fem.structure import Flags, Floats, Indices
from fepipe.model.quality import areas
from fepipe.yard_model.edges import Edges, components, dot, unit
from fepipe.yard_model.steelwork import ON_PLANE_MM, Steelwork

EdgeName = Literal["bottom", "fore", "top", "aft"]

_CLEAR_MAJORITY = 0.75  # of the members' length, on one side: a bilge keel may stand on the other
_ECCENTRIC = 0.25  # of a section's reach from its nodes
_LEAST_HALF = 0.1  # of the shell's area: it has two halves if so much faces each way
_LEVEL_COSINE = np.cos(np.radians(15))  # a top or bottom edge runs this near to a waterline


@dataclass(frozen=True, eq=False)
class Half:
    """The shell on one side of the ship."""

    elements: Flags
    # The uses of the edges round it, and their nodes, which are one more. Both run from aft to
    # fore along the bottom and the top, and upwards along the two ends.
    uses: dict[EdgeName, Indices]
    nodes: dict[EdgeName, Indices]
    faces_the_centre: bool  # its members point towards y = 0, as they do in the ship's axes


def inboard_normals(work: Steelwork, edges: Edges, is_shell: Flags) -> Floats:
    """Return each element's normal. Those of the shell point to the side that has the members."""
    if (is_crowded := edges.count(is_shell) > 2).any():
        uses = edges.uses_of(is_shell)
        element = uses[is_crowded[edges.of_use[uses]]][-1] // 4
        raise InputError(
            f"three of its elements meet on one edge, at {work.shell_label(element)}, so it holds "
            "a member too. Name only the outer plating."
        )
    count, (first, second) = len(is_shell), edges.pairs
    both = is_shell[first // 4] & is_shell[second // 4]
    first, second = first[both], second[both]
    # Each element has two faces, and faces that carry on from each other get the same label.
    flipped = count * (edges.is_reversed[first] == edges.is_reversed[second])
    face = components(
        2 * count,
        np.append(first // 4, first // 4 + count),
        np.append(second // 4 + flipped, second // 4 + count - flipped),
    ).reshape(2, count)
    elements, rises = _welded(work, edges, is_shell)
    lengths = np.bincount(face[1 * (rises < 0), elements], abs(rises), face.max() + 1)[face]
    is_unclear = is_shell & (lengths.max(axis=0) <= _CLEAR_MAJORITY * lengths.sum(axis=0))
    if is_unclear.any():
        element = int(is_unclear.argmax())
        fault = "members on both sides" if lengths[:, element].any() else "no members welded to it"
        raise InputError(
            f"the plating round {work.shell_label(element)} has {fault}, so the side from which "
            "the ice comes is unknown. Name only the outer plating, and check its welds."
        )
    return np.asarray(edges.normals * np.where(lengths[1] > lengths[0], -1, 1)[:, None])


def _welded(work: Steelwork, edges: Edges, is_shell: Flags) -> tuple[Indices, Floats]:
    """Return the shell's element at each weld, and the weld's length, signed by its normal."""
    under = np.full(len(edges) + 1, -1)  # the last is for a bar that lies on no edge
    uses = edges.uses_of(is_shell)
    under[edges.of_use[uses]] = uses // 4
    uses, bars = edges.uses_of(~is_shell), work.bars
    edge = np.append(edges.of_use[uses], edges.find(*bars.nodes.T))
    towards = np.vstack([edges.inwards[uses], unit(bar_centres(work)) * ~bars.is_link[:, None]])
    edge, towards = edge[under[edge] >= 0], towards[under[edge] >= 0]
    return under[edge], edges.lengths[edge] * dot(towards, edges.normals[under[edge]])


def bar_centres(work: Steelwork) -> Floats:
    """Return the vector from each bar's nodes to the middle of its section.

    It is zero for a bar that lies about its nodes, and so stands on neither side of a plate.
    """
    bars = work.bars
    middles = [np.reshape(s.rectangles, (-1, 2, 2)).mean(axis=(0, 2)) for s in bars.sections]
    reaches = np.reshape([np.abs(s.rectangles).max() for s in bars.sections], (-1, 1))
    centres = np.reshape(middles, (-1, 2))
    side, rise = np.where(abs(centres) > _ECCENTRIC * reaches, centres, 0.0)[bars.section].T
    along = unit(np.diff(work.points[bars.nodes], axis=1)[:, 0])
    return np.asarray(side[:, None] * np.cross(bars.up, along) + rise[:, None] * bars.up)


def halves(work: Steelwork, edges: Edges, is_shell: Flags, normals: Floats) -> list[Half]:
    """Return the one half of the shell, or else its starboard half (y < 0) and its port half."""
    corners = work.points[work.shells]
    sizes, y = areas(corners) * is_shell, corners[..., 1].mean(axis=1)
    facing = (sizes[(sign * normals[:, 1] > 0.1) & (sign * y < 0)].sum() for sign in (1, -1))
    parts = [is_shell]
    if min(facing) > _LEAST_HALF * sizes.sum():
        parts = [is_shell & (y < ON_PLANE_MM), is_shell & (y >= ON_PLANE_MM)]
    return [_half(work, edges, part, normals) for part in parts]


def girthwise(normals: Floats, outboard: float) -> Floats:
    """Return the direction up the girth: upwards on a side, and outboard on a flat bottom."""
    way = np.array([0.0, 0.05 * outboard, 1.0])
    return unit(way - normals * dot(normals, way)[..., None])


def outboard_of(normals: Floats, corners: Floats) -> float:
    """Return the sign of y that points outboard, for the elements of one half."""
    facing = float(np.average(normals[:, 1], weights=areas(corners)))
    return float(np.sign(-facing if abs(facing) > 1e-3 else corners[..., 1].mean()) or -1)


def _half(work: Steelwork, edges: Edges, elements: Flags, normals: Floats) -> Half:
    uses, nodes = _outline(work, edges, elements, normals)
    outboard = outboard_of(normals[elements], work.points[work.shells[elements]])
    rising = -dot(edges.inwards[uses], girthwise(normals[uses // 4], outboard))
    lengths = edges.lengths[edges.of_use[uses]]
    z = work.points[edges.nodes[edges.of_use[uses]], 2].mean(axis=1)
    top = _longest_run(rising > _LEVEL_COSINE, lengths)
    bottom = _longest_run(rising < -_LEVEL_COSINE, lengths)
    if not len(bottom):  # the stem runs down to the aft end, so its foot serves as the bottom
        bottom = _longest_run((rising < -0.3) & (z < z.min() + 0.15 * np.ptp(z)), lengths)
    count = len(uses)
    arcs: list[Indices] = []
    if len(top) and len(bottom) and not np.intersect1d(top, bottom).size:
        for run, following in ((bottom, top), (top, bottom)):
            arcs += [run, (run[-1] + 1 + np.arange((following[0] - run[-1] - 1) % count)) % count]
    if not arcs or not all(map(len, arcs)):
        raise InputError(
            "the outline of the shell has no four edges: an aft end, a fore end or stem, a bottom "
            "or keel, and a top. Cut the model at bulkheads and at decks."
        )
    if work.points[nodes[arcs[1]], 0].mean() < work.points[nodes[arcs[3]], 0].mean():
        arcs, steps = [arcs[0], arcs[3], arcs[2], arcs[1]], (-1, -1, 1, 1)
    else:
        steps = (1, 1, -1, -1)
    names: tuple[EdgeName, ...] = ("bottom", "fore", "top", "aft")
    named = list(zip(names, arcs, steps, strict=True))
    y = work.points[work.shells[elements], 1].mean()
    return Half(
        elements,
        {name: uses[arc][::step] for name, arc, step in named},
        {name: nodes[np.append(arc, (arc[-1] + 1) % count)][::step] for name, arc, step in named},
        bool(normals[elements, 1].mean() * np.sign(y) < 1e-3 and abs(y) > 10 * ON_PLANE_MM),
    )


def _outline(
    work: Steelwork, edges: Edges, elements: Flags, normals: Floats
) -> tuple[Indices, Indices]:
    """Return the uses round the elements in order, and the node at which each starts."""
    uses = edges.uses_of(elements)
    uses = uses[edges.count(elements)[edges.of_use[uses]] == 1]
    if not len(uses):
        raise InputError("the shell is closed, and has no edge. Leave out the deck and bulkheads.")
    backwards = edges.is_reversed[uses] ^ (dot(normals, edges.normals)[uses // 4] < 0)
    pairs = edges.nodes[edges.of_use[uses]]
    starts, ends = np.where(backwards[:, None], pairs[:, ::-1], pairs).T
    leaving = dict(zip(starts.tolist(), range(len(uses)), strict=True))
    order = [int(starts.argmin())]
    while len(order) <= len(uses) and (following := leaving.get(ends[order[-1]], -1)) != order[0]:
        order.append(following)
    if len(leaving) < len(uses) or len(order) != len(uses):
        is_pinched = np.bincount(starts)[starts] > 1
        stray = is_pinched.argmax() if is_pinched.any() else np.delete(range(len(uses)), order)[0]
        raise InputError(
            f"the plating has a hole, a gap or an unwelded seam beside "
            f"{work.shell_label(uses[stray] // 4)}. Add the set or property that fills it, or "
            "mend the mesh."
        )
    return uses[order], starts[order]


def _longest_run(is_wanted: Flags, lengths: Floats) -> Indices:
    """Return the edges of the run round an outline that has most wanted length over unwanted."""
    count = len(lengths)
    gains = np.tile(np.where(is_wanted, lengths, -lengths), 2).tolist()
    best, total, start = (0.0, 0, 0), 0.0, 0
    for end, gain in enumerate(gains):
        if total <= 0 or end - start >= count:
            total, start = 0.0, end
        total += gain
        if total > best[0] + 1e-6:
            best = (total, start, end + 1)
    return np.arange(best[1], best[2]) % count
