"""Beam sections from their dimensions. Pairs are (sideways, upwards)."""

import math
from dataclasses import replace

import numpy as np

from fepipe.fem.structure import Rectangle
from fepipe.mesh_files.mesh import FileSection


def of_rectangles(shape: str, *rectangles: Rectangle) -> FileSection:
    left, right, foot, top = np.array(rectangles).T
    width, height = right - left, top - foot
    areas = width * height
    if not ((width > 0) & (areas > 0)).all():
        raise ValueError(f"these dimensions do not make a section of the shape {shape}.")
    return FileSection(shape, rectangles, float(areas.sum()))


def bar(shape: str, width: float, height: float) -> FileSection:
    return of_rectangles(shape, (-width / 2, width / 2, -height / 2, height / 2))


def flanged(
    shape: str, height: float, web: float, lower: tuple[float, float], upper: tuple[float, float]
) -> FileSection:
    """Return an I or a T that stands on the origin. A flange is a width and a thickness."""
    foot, top = (thickness if width else 0.0 for width, thickness in (lower, upper))
    flanges = [(lower[0], 0.0, foot), (upper[0], height - top, height)]
    return of_rectangles(
        shape,
        (-web / 2, web / 2, foot, height - top),
        *((-width / 2, width / 2, low, high) for width, low, high in flanges if low != high),
    )


def angle(shape: str, width: float, height: float, lying: float, standing: float) -> FileSection:
    """Return an L with the given thicknesses. The origin is where its legs' middle lines meet."""
    legs = (0.0, standing, lying, height), (0.0, width, 0.0, lying)
    return moved(of_rectangles(shape, *legs), -standing / 2, -lying / 2)


def box(shape: str, width: float, height: float, *walls: float) -> FileSection:
    """The walls' thicknesses run from the sideways one over the top. The origin is the middle."""
    right, top, left, foot = walls
    section = of_rectangles(
        shape,
        (0.0, left, foot, height - top),
        (width - right, width, foot, height - top),
        (0.0, width, 0.0, foot),
        (0.0, width, height - top, height),
    )
    if left + right > width:
        raise ValueError("the walls of this box overlap.")
    return moved(section, -width / 2, -height / 2)


def tube(shape: str, outer: float, inner: float = 0.0) -> FileSection:
    if not 0 <= inner < outer:
        raise ValueError(f"these radii do not make a section of the shape {shape}.")
    return FileSection(shape, (), math.pi * (outer**2 - inner**2))


def shapeless(area: float, *, is_rod: bool = False) -> FileSection:
    if area <= 0:
        raise ValueError("the area must be above zero.")
    return FileSection("", (), area, rod=is_rod)


def moved(section: FileSection, side: float, up: float) -> FileSection:
    return replace(
        section,
        rectangles=tuple((a + side, b + side, c + up, d + up) for a, b, c, d in section.rectangles),
    )


def on_centroid(section: FileSection) -> FileSection:
    if not section.rectangles:
        return section
    boxes = np.reshape(section.rectangles, (-1, 2, 2))
    side, up = np.average(boxes.mean(axis=2), 0, np.diff(boxes).prod(axis=(1, 2))).tolist()
    return moved(section, -side, -up)


def mirrored(section: FileSection) -> FileSection:
    """Return the section with its sideways direction reversed."""
    return replace(
        section,
        rectangles=tuple((-b, -a, c, d) for a, b, c, d in section.rectangles),
    )


def scaled(section: FileSection, factor: float) -> FileSection:
    return replace(
        section,
        rectangles=tuple(
            (a * factor, b * factor, c * factor, d * factor) for a, b, c, d in section.rectangles
        ),
        area=section.area * factor**2,
    )
