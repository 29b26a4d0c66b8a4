"""Fill a block of any outline with gmsh's unstructured quadrilaterals."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from fepipe.fem.structure import Floats, Indices
from fepipe.model.quality import badness, corner_angles
from fepipe.side_model.geometry.plates import Hole
from fepipe.side_model.meshing.gmsh_grids import unstructured_quads
from fepipe.side_model.meshing.transfinite import Filling, judged

_FEW_TRIANGLES = 0.06
# gmsh's algorithms, and the size inside over that of the longest edge round the block.
_ATTEMPTS = ((8, 1.0), (6, 1.0), (6, 0.75), (8, 0.75), (6, 0.55))


def hole_outline(hole: Hole, size: float) -> Floats:
    """Return a flat polygon (n, 2) round the hole, with exactly the hole's length and width."""
    sides = max(2, math.ceil(math.pi / 2 * hole.radius / size - 0.3))
    corners, edge = hole.corners(sides), 2 * hole.radius * math.tan(math.pi / 4 / sides)
    return hole.locations(subdivided(np.vstack([corners, corners[:1]]), edge)[:-1])


def subdivided(path: Floats, size: float) -> Floats:
    pieces = [
        np.linspace(a, b, max(1, round(float(np.linalg.norm(b - a)) / size)) + 1)[:-1]
        for a, b in pairwise(path)
    ]
    return np.vstack([*pieces, path[-1:]])


def fill_loops(gmsh: Any, loops: Sequence[Floats], numbers: Indices, shared: int) -> Filling:
    """Mesh inside the loops. `numbers` maps the first points to the `shared` nodes, or to -1."""
    longest = float(np.linalg.norm(np.diff(loops[0], axis=0), axis=1).max())
    trials = []
    for algorithm, share in _ATTEMPTS:
        points, quads = unstructured_quads(gmsh, loops, algorithm, share * longest)
        quads = _split_bad(points, quads)
        worst, triangles = badness(points[quads]).max(), count_triangles(quads)
        trials.append((max(worst, 1.0), triangles, points, quads))
        if worst <= 1 and triangles <= _FEW_TRIANGLES * len(quads):
            break
    _, _, points, quads = min(trials, key=lambda trial: trial[:2])
    renumbered = np.full(len(points), -1)
    renumbered[: len(numbers)] = numbers
    own = renumbered < 0
    renumbered[own] = shared + np.arange(own.sum())
    ordered = np.zeros((shared + own.sum(), 2))
    ordered[renumbered] = points
    return judged(ordered, renumbered[quads], shared)


def _split_bad(points: Floats, quads: Indices) -> Indices:
    """Cut each badly shaped quadrilateral into two triangles, from its largest angle."""
    bad = (badness(points[quads]) > 1) & (quads[:, 2] != quads[:, 3])
    first = corner_angles(points[quads[bad]]).argmax(axis=1)
    turned = np.take_along_axis(quads[bad], (first[:, None] + np.arange(4)) % 4, axis=1)
    return np.vstack([quads[~bad], turned[:, [0, 1, 2, 2]], turned[:, [0, 2, 3, 3]]])


def count_triangles(quads: Indices) -> int:
    return int((quads[:, 2] == quads[:, 3]).sum())
