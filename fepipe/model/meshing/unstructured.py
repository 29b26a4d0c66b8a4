"""Fill blocks with holes, and brackets, with gmsh's unstructured quadrilaterals."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from fepipe.fem.structure import Floats, Indices
from fepipe.model.geometry.plates import Hole
from fepipe.model.meshing.gmsh_grids import unstructured_quads
from fepipe.model.meshing.quality import badness, corner_angles
from fepipe.model.meshing.transfinite import Filling

# A sharper tip than this cannot be filled within the aspect ratio.
_SHARPEST_TIP_DEG = 21.0
_FEW_TRIANGLES = 0.06
# gmsh's algorithms, and the size inside over that of the longest edge round the block.
_ATTEMPTS = ((8, 1.0), (6, 1.0), (6, 0.75), (8, 0.75), (6, 0.55))


def hole_outline(hole: Hole, size: float) -> Floats:
    """A polygon drawn round the hole, with exactly its length and width. Flat (n, 2)."""
    sides = max(2, math.ceil(math.pi / 2 * hole.radius / size - 0.3))
    corners, edge = hole.corners(sides), 2 * hole.radius * math.tan(math.pi / 4 / sides)
    return hole.places(_subdivided(np.vstack([corners, corners[:1]]), edge)[:-1])


def fill_round_holes(gmsh: Any, ring: Floats, holes: Sequence[Floats]) -> Filling:
    return _best_filling(gmsh, [ring, *holes], np.arange(len(ring)), len(ring))


def fill_bracket(gmsh: Any, ring: Floats, first_leg: int) -> Filling:
    """`ring` runs from the right angle out along one leg, and back along the other.

    A tip that is too sharp is cut back by one element.
    """
    legs = [list(range(first_leg + 1)), [0, *range(len(ring) - 1, first_leg, -1)]]
    toes = ring[[legs[0][-1], legs[1][-1]]]
    tips = corner_angles(np.array([[ring[0], toes[0], toes[1], toes[1]]]))[0, 1:3]
    free = list(toes)
    for index, leg in enumerate(legs):
        if tips[index] < _SHARPEST_TIP_DEG and len(leg) > 4:
            back = 1 - np.linalg.norm(ring[leg[-3]]) / np.linalg.norm(toes[index])
            leg.pop()
            kink = [ring[leg[-1]], toes[index] + back * (toes[1 - index] - toes[index])]
            free = [*kink, free[-1]] if index == 0 else [free[0], *kink[::-1]]

    size = float(np.linalg.norm(toes, axis=1).sum()) / (len(ring) - 1)
    fillings = []
    for share in (1.3, 1.0, 0.8):
        edge = _subdivided(np.array(free), share * size)[1:-1]
        loop = np.vstack([ring[legs[0]], edge, ring[legs[1][:0:-1]]])
        numbers = np.array([*legs[0], *[-1] * len(edge), *legs[1][:0:-1]])
        fillings.append(_best_filling(gmsh, [loop], numbers, len(ring)))
    return min(fillings, key=lambda f: (not f.acceptable, _triangles(f.quads), len(f.inner)))


def _subdivided(path: Floats, size: float) -> Floats:
    pieces = [
        np.linspace(a, b, max(1, round(float(np.linalg.norm(b - a)) / size)) + 1)[:-1]
        for a, b in pairwise(path)
    ]
    return np.vstack([*pieces, path[-1:]])


def _best_filling(gmsh: Any, loops: Sequence[Floats], numbers: Indices, shared: int) -> Filling:
    """`numbers` says which of the block's `shared` nodes the first points are; -1 for none."""
    longest = float(np.linalg.norm(np.diff(loops[0], axis=0), axis=1).max())
    trials = []
    for algorithm, share in _ATTEMPTS:
        points, quads = unstructured_quads(gmsh, loops, algorithm, share * longest)
        quads = _split_bad(points, quads)
        worst, triangles = badness(points[quads]).max(), _triangles(quads)
        trials.append((max(worst, 1.0), triangles, points, quads))
        if worst <= 1 and triangles <= _FEW_TRIANGLES * len(quads):
            break
    worst, _, points, quads = min(trials, key=lambda trial: trial[:2])
    renumbered = np.full(len(points), -1)
    renumbered[: len(numbers)] = numbers
    own = renumbered < 0
    renumbered[own] = shared + np.arange(own.sum())
    return Filling(points[own], renumbered[quads], bool(worst <= 1))


def _split_bad(points: Floats, quads: Indices) -> Indices:
    """A badly shaped quadrilateral becomes two triangles, cut from its largest angle."""
    bad = (badness(points[quads]) > 1) & (quads[:, 2] != quads[:, 3])
    first = corner_angles(points[quads[bad]]).argmax(axis=1)
    turned = np.take_along_axis(quads[bad], (first[:, None] + np.arange(4)) % 4, axis=1)
    return np.vstack([quads[~bad], turned[:, [0, 1, 2, 2]], turned[:, [0, 2, 3, 3]]])


def _triangles(quads: Indices) -> int:
    return int((quads[:, 2] == quads[:, 3]).sum())
