"""A benchmark's load path, as a list of points."""

from collections.abc import Callable, Sequence

import numpy as np

from fepipe.fem.path import Point
from fepipe.fem.prepared import PreparedStructure
from fepipe.fem.structure import Floats, Structure

TENTHS = [tenth / 10 for tenth in range(1, 11)]


def trace(
    structure: Structure,
    load: Floats,
    first_load: float,
    finished: Callable[[Point], bool],
    stops: Sequence[float] = (),
) -> list[Point]:
    """Return the path up to the first point that is `finished`."""
    points = []
    with PreparedStructure(structure) as prepared:
        path = prepared.path(load)
        for point in path.follow(first_load, stops):
            points.append(point)
            if finished(point):
                return points
    raise RuntimeError(f"the loading ended early: {path.ending}")


def displacements_at_tenths(structure: Structure, load: Floats, node: int) -> Floats:
    """Return a node's displacement at each tenth of the load."""
    points = trace(structure, load, 0.1, lambda point: point.load_factor >= 1, TENTHS)
    return np.array([point.displacement[node] for point in points if point.load_factor in TENTHS])
