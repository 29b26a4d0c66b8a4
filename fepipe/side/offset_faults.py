"""Offsets that one smooth spline cannot follow. No new work may rest on them.

The case of an earlier result still opens with them, so `build_side` does not test this.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise, product

from fepipe.case import Case
from fepipe.errors import OWN_MESH
from fepipe.inputs.problems import Problem, refusal
from fepipe.layout.directions import Direction, other_way
from fepipe.layout.surface import Surface
from fepipe.side.context import Refused, SideContext
from fepipe.side.shape import offset_grid
from fepipe.side.structure import TYPED_MM

_KEY = ("grillage", "shape")
_MOST_MISS_MM = 5.0
# A knuckle bends this many times as sharply as the line does on both sides of it. Next to the end
# of the table only one side is known, and a fair line may well bend much more there.
_SHARPER, _SHARPER_AT_AN_END = 4.0, 10.0
_SAMPLES = 400


def refuse_misleading_offsets(case: Case) -> None:
    """Raise InputError if the panel runs past the stem, or if the spline would miss a knuckle."""
    shape = case.grillage.shape
    if shape is None or not shape.half_breadth_m:
        return
    context = SideContext(case)
    try:
        x, z, breadths = offset_grid(context, shape)
    except Refused:
        return  # `build_side` reports this, together with the other faults of the case
    if problem := _no_ship(context, x, z, breadths) or _missed_knuckle(context, x, z, breadths):
        raise refusal([problem])


def _round_panel(grid: Sequence[float], extent: float) -> range:
    """Return the table's lines in the panel, and the next ones if none lies on its edges."""
    first = max(index for index, at in enumerate(grid) if at <= TYPED_MM)
    last = min(index for index, at in enumerate(grid) if at >= extent - TYPED_MM)
    return range(first, last + 1)


def _no_ship(
    context: SideContext,
    x: Sequence[float],
    z: Sequence[float],
    breadths: Sequence[Sequence[float]],
) -> Problem | None:
    for i, j in product(_round_panel(x, context.length), _round_panel(z, context.height)):
        if breadths[i][j] <= 0:
            return Problem(
                _KEY,
                f"the half-breadth at {context.axes.x_label(x[i])}, {context.axes.z_label(z[j])} "
                "is 0, so the panel reaches the stem, the stern or the keel, and would have "
                "plating where there is no ship. End the panel where every offset round it is "
                f"above 0. {OWN_MESH}",
            )
    return None


def _missed_knuckle(
    context: SideContext,
    x: Sequence[float],
    z: Sequence[float],
    breadths: Sequence[Sequence[float]],
) -> Problem | None:
    """Return the knuckle that the spline misses by most on any line round the panel, if any."""
    lines: list[tuple[Direction, float, Sequence[float], Sequence[float]]] = []
    lines += [("vertical", x[i], z, breadths[i]) for i in _round_panel(x, context.length)]
    lines += [
        ("horizontal", z[j], x, [row[j] for row in breadths])
        for j in _round_panel(z, context.height)
    ]
    found = [
        (abs(turn) * _miss(grid, at, context.extent(other_way(way))), way, line, at, angle)
        for way, line, grid, values in lines
        for at, turn, angle in _knuckles(grid, values)
    ]
    if not found or max(found)[0] <= _MOST_MISS_MM:
        return None
    miss, way, line, at, angle = max(found)
    axes = context.axes
    return Problem(
        _KEY,
        f"the offsets at {axes.position_label(way, line)} have a knuckle of {angle:.0f} degrees "
        f"near {axes.station_label(way, round(at))}. The shell is one smooth spline, which would "
        f"lie {miss:.0f} mm off the plates in the panel. End the panel at the knuckle or before "
        "it, and leave out the offsets beyond it. If the shell is fair there, give more offsets. "
        f"{OWN_MESH}",
    )


def _knuckles(grid: Sequence[float], values: Sequence[float]) -> Iterator[tuple[float, ...]]:
    """Yield each knuckle's location, its change of slope, and its angle in degrees.

    A knuckle between two offsets shows as a bend at both.
    """
    slopes = [
        (b - a) / (v - u) for (u, v), (a, b) in zip(pairwise(grid), pairwise(values), strict=True)
    ]
    locations = grid[1:-1]
    turns = [after - before for before, after in pairwise(slopes)]
    bends = [abs(turn) / (grid[i + 2] - grid[i]) for i, turn in enumerate(turns)]
    for first, count in product(range(len(turns)), (1, 2)):
        own = range(first, first + count)
        if own.stop > len(turns) or turns[first] * turns[own[-1]] <= 0:
            continue
        before, after = bends[:first][::-1], bends[own.stop :]
        if before and after:
            fair = _SHARPER * max(before[0], after[0])
        elif count == 1 and (before or after):
            fair = _SHARPER_AT_AN_END * max((before or after)[:2])
        else:
            continue
        if max(bends[i] for i in own) > fair:
            turn = sum(turns[i] for i in own)
            angle = math.degrees(abs(math.atan(slopes[own.stop]) - math.atan(slopes[first])))
            yield sum(turns[i] * locations[i] for i in own) / turn, turn, angle


def _miss(grid: Sequence[float], knuckle: float, extent: float) -> float:
    """Return how far, in the panel, a spline lies from a line whose slope changes by 1."""
    import numpy as np  # see layout/surface.py

    ramp = tuple(max(at - knuckle, 0.0) for at in grid)
    locations = np.append(np.linspace(0, extent, _SAMPLES), np.clip(knuckle, 0, extent))
    splined = Surface.of_offsets((0.0, 1.0), grid, (ramp, ramp)).point(0.0, locations)[:, 1]
    return float(abs(splined - np.maximum(locations - knuckle, 0.0)).max())
