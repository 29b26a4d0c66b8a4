"""The angles that a panel's own shell shows, against which a case's word on the hull is held."""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

from fepipe.case.schema.root import Case, Ship
from fepipe.messages import message
from fepipe.rules.framing.measured_side import MeasuredSide
from fepipe.side import Side
from fepipe.units import MM_PER_M

_SAMPLES = 9  # in each direction
_AS_READ_DEG = 2.0  # by which an angle that is read off a lines plan may be wrong
_LEAST_SHARE = 1 / 3  # of the panel's length; a round stem or a knuckle contradicts nothing
_BOW_FROM_DEG = 10.0  # of the waterline angle, as in UR I2. Every rule's midbody is about parallel


class Angles(NamedTuple):
    waterline_deg: float  # positive where the hull narrows forward
    frame_deg: float  # from the vertical, positive with flare


def has_shape(case: Case, side: Side) -> bool:
    """Say whether the case gives the shell's form. Otherwise a flat panel stands for any."""
    return isinstance(side, MeasuredSide) or case.grillage.shape is not None


def waterline_reach(ship: Ship, side: Side) -> tuple[float, float] | None:
    """Return the heights in the model between which the upper ice waterline may cross the panel."""
    if not ship.upper_ice_waterline_m:
        return side.ice_belt
    z = ship.upper_ice_waterline_m * MM_PER_M - side.axes.origin_z
    return (z, z) if 0 <= z <= side.height else None


def least_slope_deg(side: Side, low: float, high: float) -> float:
    """Return the shell's least angle from the vertical between two heights of the model."""
    return max(min(each.frame_deg for row in _rows(side, low, high) for each in row), 0.0)


def contradicting(ship: Ship, side: Side, is_harsher: Callable[[Angles], bool]) -> Angles | None:
    """Return angles of the shell that are too harsh, wherever the upper ice waterline may be.

    `is_harsher` is given angles that are a little milder than the shell's own.
    """
    if side.surface.is_flat or not (reach := waterline_reach(ship, side)):
        return None
    harsh = [
        [e for e in row if is_harsher(Angles(e[0] - _AS_READ_DEG, e[1] + _AS_READ_DEG))]
        for row in _rows(side, *reach)
    ]
    fewest = min(harsh, key=len)
    return fewest[len(fewest) // 2] if len(fewest) >= _LEAST_SHARE * _SAMPLES else None


def narrowing(ship: Ship, side: Side, key: str, region: str) -> Iterator[str]:
    """Yield a sentence if a panel that is said to be amidships has the waterline of a bow."""
    if found := contradicting(ship, side, lambda each: each.waterline_deg > _BOW_FROM_DEG):
        yield message(
            "deviation.midbody_narrows", key=key, region=region, angle=found.waterline_deg
        )


def _rows(side: Side, low: float, high: float) -> list[list[Angles]]:
    shares = [each / (_SAMPLES - 1) for each in range(_SAMPLES)]
    heights = dict.fromkeys(low + up * (high - low) for up in shares)
    return [[_angles(side, along * side.length, z) for along in shares] for z in heights]


def _angles(side: Side, x: float, z: float) -> Angles:
    forward, across, up = side.surface.normal(x, z)  # it points inboard, on either side of the ship
    return Angles(*(math.degrees(math.atan2(each, abs(across))) for each in (-forward, up)))
