"""The stations that a patch covers. It keeps its size on the shell, however that slopes."""

from fepipe.errors import InputError
from fepipe.layout.directions import Direction, Point
from fepipe.layout.layout import Layout
from fepipe.layout.patch import Patch, Size
from fepipe.layout.rectangle import Interval, Rectangle, clamped
from fepipe.layout.surface import Surface
from fepipe.units import MM_PER_M, ROUNDING_MM

_ROUNDS_ON_A_CURVE = 4  # a change along one axis changes the room along the other a little


class NoRoom(Exception):
    """The patch is larger than the model along this axis."""

    def __init__(self, axis: str) -> None:
        self.axis = axis


def outline(surface: Surface, centre: Point, size_m: Size) -> Rectangle:
    """Return the stations that lie half the width and half the height from a centre."""
    (x, z), (half_width, half_height) = centre, (each * MM_PER_M / 2 for each in size_m)
    aft, fore = (surface.advance("horizontal", z, x, sign * half_width) for sign in (-1, 1))
    bottom, top = (surface.advance("vertical", x, z, sign * half_height) for sign in (-1, 1))
    return Rectangle(aft, fore, bottom, top)


def footprint(surface: Surface, length: float, height: float, patch: Patch) -> Rectangle:
    """Return the stations that the patch loads, on a shell of this length and height.

    The patch has its width along the waterline, and its whole area. Where frame lines cross the
    waterlines at a slant, it is therefore a little longer along them than its outline is.
    """
    aft, fore, low, high = outline(surface, patch.centre_mm, patch.size_m).edges
    overhang = max(-aft, -low, fore - length, high - height)
    if overhang > 0.01:
        raise InputError(
            f"patch {patch.name!r} overhangs the model by {overhang:.4g} mm; "
            "move it inside, or make it smaller"
        )
    wanted = patch.width_m * MM_PER_M * patch.height_m * MM_PER_M
    for _ in range(0 if surface.is_flat else _ROUNDS_ON_A_CURVE):
        tall = (high - low) * wanted / surface.area((aft, fore), (low, high))
        low = max(min((low + high - tall) / 2, height - tall), 0.0)
        high = min(low + tall, height)
    return Rectangle(aft, fore, low, high)


def lean(layout: Layout, part: Rectangle) -> float:
    """Return how far aft a patch's ends run for each mm up, in stations.

    Towards a stem they stand square to the waterline. Beside an edge of the model they follow
    that edge as far as keeps the patch inside.
    """
    if not layout.is_fanned:
        return 0.0
    x, z = (part.aft + part.fore) / 2, (part.bottom + part.top) / 2
    forward, up = (layout.surface.rate(way, x, z) for way in ("horizontal", "vertical"))
    most = max(min(part.aft, layout.length - part.fore), 0.0) / (part.top - z)
    return clamped(float(forward @ up / (forward @ forward)), (-most, most))


def room(layout: Layout, axis: str, x: float, z: float, size_m: float) -> Interval:
    """Return the least and the greatest x or z for the centre of a patch inside the model."""
    line: tuple[Direction, float] = ("horizontal", z) if axis == "x" else ("vertical", x)
    far, half = layout.length if axis == "x" else layout.height, size_m * MM_PER_M / 2
    return layout.surface.advance(*line, 0.0, half), layout.surface.advance(*line, far, -half)


def moved_inside(layout: Layout, x: float, z: float, size_m: Size) -> Point:
    """Return the centre nearest to x and z at which the whole patch lies on the model."""
    wanted = {"x": x, "z": z}
    centre = dict(wanted)
    for _ in range(1 if layout.surface.is_flat else _ROUNDS_ON_A_CURVE):
        for axis, extent_m in zip("xz", size_m, strict=True):
            low, high = room(layout, axis, centre["x"], centre["z"], extent_m)
            if low > high + ROUNDING_MM:
                raise NoRoom(axis)
            centre[axis] = clamped(wanted[axis], (low, high))
    return centre["x"], centre["z"]
