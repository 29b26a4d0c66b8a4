"""From a point in the ship's coordinates to its stations on the shell of a mesh."""

import numpy as np

from fepipe.errors import InputError
from fepipe.fem.structure import Flags, Floats
from fepipe.layout.directions import Point
from fepipe.layout.layout import Layout
from fepipe.units import MM_PER_M

_LINES = 150  # of the grid on which the search starts
_ON_THE_SHELL_MM = 25.0
_NEAR_THE_SHELL_MM = 250.0  # a given y need only choose between the places
_ONE_PLACE_MM = 500.0


def stations_at(layout: Layout, x_m: float, y_m: float | None, z_m: float) -> Point:
    """Return the stations of the shell's point with this x and z. `y_m` settles any choice."""
    from scipy.optimize import least_squares  # every run imports this module

    far, wanted = (layout.length, layout.height), np.array([x_m, y_m or 0.0, z_m]) * MM_PER_M
    grid = np.stack(np.meshgrid(*(np.linspace(0, end, _LINES) for end in far)), -1).reshape(-1, 2)
    weights = np.array([1.0, 0.0 if y_m is None else 0.02, 1.0])
    points = layout.surface.point(*grid.T)

    def misses(stations: Floats) -> Floats:
        return np.asarray((layout.surface.point(*stations) - wanted) * weights)

    def nearest(among: Flags) -> Floats:
        start = grid[among][np.linalg.norm((points[among] - wanted) * weights, axis=1).argmin()]
        return np.asarray(least_squares(misses, start, bounds=(0, far), gtol=1e-12).x)

    # Either half of a mirrored bow serves, so there is no choice to make.
    is_allowed = (grid[:, 0] <= far[0] / 2) | (y_m is not None) | (not layout.symmetry)
    best = nearest(is_allowed)
    point = layout.surface.point(*best)
    off = abs(point - wanted)
    if max(off[0], off[2]) > _ON_THE_SHELL_MM or (y_m is not None and off[1] > _NEAR_THE_SHELL_MM):
        x, y, z = point / MM_PER_M
        raise InputError(
            f"is not on the loaded shell, whose nearest point is at x = {x:z.3f} m, "
            f"y = {y:z.3f} m, z = {z:z.3f} m. Give the ship's coordinates of a point on it."
        )
    elsewhere = is_allowed & (abs(points[:, 1] - point[1]) > _ONE_PLACE_MM)
    if y_m is None and elsewhere.any():
        other = layout.surface.point(*nearest(elsewhere))
        if (
            abs(other[1] - point[1]) > _ONE_PLACE_MM / 2
            and abs(other - wanted)[::2].max() < _ON_THE_SHELL_MM
        ):
            first, second = sorted((point[1] / MM_PER_M, other[1] / MM_PER_M))
            raise InputError(
                f"the shell has this x and z at y = {first:z.2f} m and at y = {second:z.2f} m. "
                "Add y_m to choose."
            )
    x, z = best.round(1).tolist()
    return x, z
