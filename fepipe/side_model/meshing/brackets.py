"""Fill a bracket: a triangle whose two legs have their nodes already, and whose edge is free."""

import math
from itertools import pairwise
from typing import Any

import numpy as np

from fepipe.fem.structure import Floats
from fepipe.model.quality import aspect_ratios, corner_angles
from fepipe.side_model.meshing.transfinite import Filling, judged
from fepipe.side_model.meshing.unstructured import count_triangles, fill_loops, subdivided

# Unstructured quadrilaterals do not fill a sharper tip than this within the aspect ratio.
_SHARPEST_TIP_DEG = 21.0
_LONGEST_OVER_SHORTEST = 2.6  # the rest is left for the bow of its support, which squeezes it
_NOTICED_LOSS = 0.02  # of a bracket's area


def fill_bracket(gmsh: Any, ring: Floats, first_leg: int) -> Filling:
    """Mesh a bracket whose `ring` runs from the corner along one leg and back along the other.

    gmsh makes the fewest triangles, and columns suit a slender or a slanted bracket.
    """
    legs = [list(range(first_leg + 1)), [0, *range(len(ring) - 1, first_leg, -1)]]
    toes = ring[[legs[0][-1], legs[1][-1]]]
    tips = corner_angles(np.array([[ring[0], toes[0], toes[1], toes[1]]]))[0, 1:3]
    if tips.min() >= _SHARPEST_TIP_DEG and (found := _unstructured(gmsh, ring, legs)).acceptable:
        return found
    if np.linalg.norm(toes[0]) >= np.linalg.norm(toes[1]):
        return _in_columns(ring, legs[0], legs[1], is_anticlockwise=True)
    return _in_columns(ring, legs[1], legs[0], is_anticlockwise=False)


def _unstructured(gmsh: Any, ring: Floats, legs: list[list[int]]) -> Filling:
    toes = ring[[legs[0][-1], legs[1][-1]]]
    size = float(np.linalg.norm(toes, axis=1).sum()) / (len(ring) - 1)
    fillings = []
    for share in (1.3, 1.0, 0.8):
        edge = subdivided(toes, share * size)[1:-1]
        loop = np.vstack([ring[legs[0]], edge, ring[legs[1][:0:-1]]])
        numbers = np.array([*legs[0], *[-1] * len(edge), *legs[1][:0:-1]])
        fillings.append(fill_loops(gmsh, [loop], numbers, len(ring)))
        if fillings[-1].acceptable and not count_triangles(fillings[-1].quads):
            break
    return min(fillings, key=lambda f: (not f.acceptable, count_triangles(f.quads), len(f.inner)))


def _in_columns(
    ring: Floats, long_leg: list[int], short_leg: list[int], *, is_anticlockwise: bool
) -> Filling:
    """Mesh a bracket in columns, one from each node of the long leg to the free edge.

    The bracket ends where it is too low for an element of the length that its leg has there.
    """
    feet, apex = ring[long_leg], ring[short_leg[-1]]
    steps = np.linalg.norm(np.diff(feet, axis=0), axis=1)
    shares = np.cumsum(steps) / steps.sum()
    steps *= max(float(np.linalg.norm(feet[-1] - apex) / steps.sum()), 1.0)  # on the free edge
    points, columns = list(ring), [short_leg]
    reached = 0.0
    for index, share in enumerate(shares[:-1].tolist(), start=1):
        foot, top = feet[index], apex + share * (feet[-1] - apex)
        lowest = max(steps[index - 1 : index + 1]) / _LONGEST_OVER_SHORTEST
        wanted = max(round((len(short_leg) - 1) * (1 - share)), 1)
        if not (rows := min(wanted, math.floor(np.linalg.norm(top - foot) / lowest))):
            break
        columns.append([long_leg[index], *range(len(points), len(points) + rows)])
        points += list(np.linspace(foot, top, rows + 1)[1:])
        reached = share
    last, tip = columns[-1], long_leg[len(columns)]
    lost = (1 - reached) ** 2
    nose = np.array([[points[node] for node in (last[0], tip, last[1], last[1])]])
    if len(columns) == 1 or aspect_ratios(nose)[0] <= _LONGEST_OVER_SHORTEST:
        lost = (1 - reached) * (1 - float(shares[len(columns) - 1]))
        columns.append([tip])
    quads = np.array([each for pair in pairwise(columns) for each in _between(*pair)])
    if not is_anticlockwise:
        quads = np.where(quads[:, [2]] == quads[:, [3]], quads[:, [1, 0, 2, 3]], quads[:, ::-1])
    return judged(np.array(points), quads, len(ring), is_blunted=lost > _NOTICED_LOSS)


def _between(left: list[int], right: list[int]) -> list[tuple[int, int, int, int]]:
    """Return the elements between two columns: quadrilaterals, and a triangle per extra row."""
    rows = min(len(left), len(right)) - 1
    lefts, rights = (
        [step * (len(column) - 1) // max(rows, 1) for step in range(max(rows, 1) + 1)]
        for column in (left, right)
    )
    elements = []
    for (i, last_i), (j, last_j) in zip(pairwise(lefts), pairwise(rights), strict=True):
        if rows:
            elements.append((left[i], right[j], right[j + 1], left[i + 1]))
            i, j = i + 1, j + 1
        elements += [(left[k], right[j], left[k + 1], left[k + 1]) for k in range(i, last_i)]
        elements += [(left[i], right[k], right[k + 1], right[k + 1]) for k in range(j, last_j)]
    return elements
