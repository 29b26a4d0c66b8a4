"""Keep a patch inside the model. It keeps its size on the shell, however that slopes."""

from fepipe.layout.rectangle import Rectangle
from fepipe.side import Side
from fepipe.units import MM_PER_M, ROUNDING_MM

_ROUNDS_ON_A_CURVE = 4  # a move along one axis changes the room along the other a little


class NoRoom(Exception):
    """The patch is larger than the model along this axis."""

    def __init__(self, axis: str) -> None:
        self.axis = axis


def outline(side: Side, x: float, z: float, width_m: float, height_m: float) -> Rectangle:
    """The stations that a patch covers, from its centre in mm."""
    half_width, half_height, surface = width_m * MM_PER_M / 2, height_m * MM_PER_M / 2, side.surface
    aft, fore = (surface.advance("horizontal", z, x, sign * half_width) for sign in (-1, 1))
    bottom, top = (surface.advance("vertical", x, z, sign * half_height) for sign in (-1, 1))
    return Rectangle(aft, fore, bottom, top)


def room(side: Side, axis: str, x: float, z: float, size_m: float) -> tuple[float, float]:
    """The least and the greatest x or z for the centre of a patch that stays in the model."""
    line = ("horizontal", z) if axis == "x" else ("vertical", x)
    far, half = side.length if axis == "x" else side.height, size_m * MM_PER_M / 2
    return side.surface.advance(*line, 0.0, half), side.surface.advance(*line, far, -half)


def moved_inside(
    side: Side, x: float, z: float, width_m: float, height_m: float
) -> tuple[float, float]:
    """The centre nearest to x and z, in mm."""
    wanted = {"x": x, "z": z}
    place = dict(wanted)
    for _ in range(1 if side.surface.is_flat else _ROUNDS_ON_A_CURVE):
        for axis, size_m in (("x", width_m), ("z", height_m)):
            low, high = room(side, axis, place["x"], place["z"], size_m)
            if low > high + ROUNDING_MM:
                raise NoRoom(axis)
            place[axis] = min(max(wanted[axis], low), high)
    return place["x"], place["z"]
