"""The shell's surface, from its angles or its offsets, and the inner side's line."""

import math
from itertools import pairwise

from fepipe.case.schema.grillage import Shape
from fepipe.errors import OWN_MESH
from fepipe.layout.axes import to_mm
from fepipe.layout.surface import Surface
from fepipe.side.context import Refused, SideContext
from fepipe.side.inner_line import InnerLine
from fepipe.side.structure import TYPED_MM

_KEY = ("grillage", "shape")
# Past this the shell is more bottom or transom than side, and the rule's supports do not fit it.
_STEEPEST_DEG = 70.0
_STEEPEST_INNER_SIDE_DEG = 60.0
_SHORTEST_SLOPE_MM = 100.0


def surface(context: SideContext) -> Surface:
    shape = context.case.grillage.shape
    if shape is None:
        return Surface()
    by_angles = bool(shape.waterline_angle_deg or shape.flare_angle_deg)
    if by_angles == bool(shape.x_m or shape.z_m or shape.half_breadth_m):
        raise Refused(
            _KEY,
            "takes either angles (waterline_angle_deg, flare_angle_deg) or offsets "
            "(offsets_file, or x_m, z_m and half_breadth_m). Give one of the two.",
        )
    build = _from_angles if by_angles else _from_offsets
    return _not_too_steep(context, build(context, shape))


def _not_too_steep(context: SideContext, found: Surface) -> Surface:
    import numpy as np  # see layout/surface.py

    x, z = np.meshgrid(np.linspace(0, context.length, 41), np.linspace(0, context.height, 41))
    slope = np.linalg.norm(found.area_vector(x, z)[..., ::2], axis=-1)
    if (steepest := math.degrees(math.atan(slope.max()))) > _STEEPEST_DEG + 1e-6:
        at = slope.argmax()
        raise Refused(
            _KEY,
            f"the shell turns {steepest:.0f} degrees from the centreplane at "
            f"{context.axes.x_label(x.flat[at])}, {context.axes.z_label(z.flat[at])}. A side "
            f"may turn {_STEEPEST_DEG:g}. Check the shape, or end the panel before that place. "
            f"{OWN_MESH}",
        )
    return found if np.abs(found.point(x, z)[..., 1]).max() > 1e-6 else Surface()


def _from_angles(context: SideContext, shape: Shape) -> Surface:
    """Return the surface whose slopes change linearly. Three points give each parabola."""

    def rises(angles_deg: tuple[float, float] | None, extent: float) -> tuple[float, ...]:
        first, last = (math.tan(math.radians(angle)) for angle in angles_deg or (0, 0))
        return 0.0, extent * (3 * first + last) / 8, extent * (first + last) / 2

    narrowing = rises(shape.waterline_angle_deg, context.length)
    widening = rises(shape.flare_angle_deg, context.height)
    return Surface.of_offsets(
        (0.0, context.length / 2, context.length),
        (0.0, context.height / 2, context.height),
        tuple(tuple(inward - outward for outward in widening) for inward in narrowing),
    )


def _from_offsets(context: SideContext, shape: Shape) -> Surface:
    x, z, breadths = offset_grid(context, shape)
    inboard = [[-breadth for breadth in row] for row in breadths]
    corner = float(Surface.of_offsets(x, z, inboard).point(0, 0)[1])
    return Surface.of_offsets(x, z, [[y - corner for y in row] for row in inboard])


def offset_grid(
    context: SideContext, shape: Shape
) -> tuple[tuple[float, ...], tuple[float, ...], list[list[float]]]:
    """Return the stations and heights in model axes, and the half-breadths of each station."""
    if not (shape.x_m and shape.z_m and shape.half_breadth_m):
        raise Refused(_KEY, "x_m, z_m and half_breadth_m go together. Give all three.")
    if [len(row) for row in shape.half_breadth_m] != [len(shape.z_m)] * len(shape.x_m):
        raise Refused(
            (*_KEY, "half_breadth_m"),
            f"takes {len(shape.x_m)} rows, one for each of x_m, of {len(shape.z_m)} values each.",
        )
    x = tuple(context.position("vertical", coordinate, (*_KEY, "x_m")) for coordinate in shape.x_m)
    z = tuple(
        context.position("horizontal", coordinate, (*_KEY, "z_m")) for coordinate in shape.z_m
    )
    for name, grid, far, label in (
        ("x_m", x, context.length, context.axes.x_label),
        ("z_m", z, context.height, context.axes.z_label),
    ):
        if any(second - first < TYPED_MM for first, second in pairwise(grid)):
            raise Refused((*_KEY, name), "does not rise from entry to entry. List each once.")
        if grid[0] > TYPED_MM or grid[-1] < far - TYPED_MM:
            raise Refused(
                (*_KEY, name),
                f"the offsets run from {label(grid[0])} to {label(grid[-1])}, but the panel from "
                f"{label(0)} to {label(far)}. Cover it all, with a row for each station.",
            )
    return x, z, [[to_mm(breadth) for breadth in row] for row in shape.half_breadth_m]


def inner_line(context: SideContext) -> InnerLine | None:
    given, key = context.case.grillage.inner_side, ("grillage", "inner_side")
    if given is None:
        return None
    distances = tuple(map(to_mm, given.distance_m))
    if len(distances) != (len(given.z_m) or 1):
        raise Refused((*key, "distance_m"), "takes one distance, or one for each height of z_m.")
    if not given.z_m:
        return InnerLine((0.0, context.height), distances * 2)
    heights = tuple(context.position("horizontal", z, (*key, "z_m")) for z in given.z_m)
    for (low, first), (high, second) in pairwise(zip(heights, distances, strict=True)):
        if high - low < _SHORTEST_SLOPE_MM:
            raise Refused(
                (*key, "z_m"),
                f"must rise by {_SHORTEST_SLOPE_MM:g} mm or more each time. {OWN_MESH}",
            )
        if abs(second - first) > math.tan(math.radians(_STEEPEST_INNER_SIDE_DEG)) * (high - low):
            raise Refused(
                (*key, "distance_m"),
                f"above {context.axes.z_label(low)} the inner side turns more than "
                f"{_STEEPEST_INNER_SIDE_DEG:g} degrees from the shell, which is not supported. "
                f"{OWN_MESH}",
            )
    return InnerLine(*zip(*InnerLine(heights, distances).between(0.0, context.height), strict=True))
