"""The shape coefficients of a sloping side (3.10.3.2.1 and 3.10.3.3.1).

Angles are in degrees. X is the distance from the forward perpendicular, over the length.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

from fepipe.rules.ice_class.formulas.classes import IceClass, is_light
from fepipe.rules.working import OutOfRange

# Table 3.10.1.2.2 and 3.10.1.2.3: the greatest angles of the stem and of the entrance, and the
# least frame angle at 0.05 L.
_CONVENTIONAL_DEG = {
    "Arc4": (60, 40, 20),
    "Arc5": (45, 40, 25),
    **dict.fromkeys(("Arc6", "Arc7"), (30, 30, 40)),
    **dict.fromkeys(("Arc8", "Arc9"), (25, 30, 45)),
    **dict.fromkeys(("Icebreaker6", "Icebreaker7"), (30, 30, 0)),
    **dict.fromkeys(("Icebreaker8", "Icebreaker9"), (25, 30, 0)),
}
_LEFT_OUT_BELOW_DEG = 3.0  # of the waterline angle, in Arc4 and Arc5


class Station(NamedTuple):
    x: float
    waterline_deg: float
    frame_deg: float


class RegionShape(NamedTuple):
    """The greatest coefficients in a region, and the normal frame angle where u is greatest."""

    vm: float
    um: float
    beta_m: float


class Shape(NamedTuple):
    """The shape coefficients of a sloping side, for pressure and for height."""

    v: float
    u: float


def normal_frame_angle(waterline_deg: float, frame_deg: float) -> float:
    alpha, beta = math.radians(waterline_deg), math.radians(frame_deg)
    return math.degrees(math.atan(math.tan(beta) * math.cos(alpha)))


def conventional_shape(x: float, waterline_deg: float, frame_deg: float) -> Shape:
    """Return v and u for a hull within table 3.10.1.2.2 (3.10.3.2.1 and 3.10.3.3.1)."""
    for_v, for_u = (0.278 + 0.18 * x, 0.635 + 0.61 * x)
    if x > 0.25:
        for_v, for_u = (0.343 - 0.08 * x, 0.862 - 0.30 * x)
    kb = 1.15 - 0.15 * frame_deg / 7 if frame_deg < 7 else 1.0
    return Shape(
        for_v * (waterline_deg**2 / frame_deg) ** 0.25,
        kb * for_u * math.sqrt(waterline_deg / frame_deg),
    )


def other_shape(x: float, waterline_deg: float, frame_deg: float) -> Shape:
    """Return v and u for any other hull, reading "beta t" as the normal frame angle."""
    normal_deg = normal_frame_angle(waterline_deg, frame_deg)
    sine, cosine = math.sin(math.radians(normal_deg)), math.cos(math.radians(normal_deg))
    s = math.sin(math.radians(waterline_deg)) * cosine
    fv, fu = s**0.54 / (cosine**0.17 * sine**0.25), s**0.58 / (cosine**0.33 * sine**0.5)
    return Shape(
        fv * (0.9 + 0.3 * x + 0.005 * waterline_deg - 0.0015 * normal_deg),
        fu * (0.72 + x + 0.001 * waterline_deg - 0.013 * x * normal_deg),
    )


def region_shape(
    ice_class: IceClass, stations: Sequence[Station], *, is_conventional: bool
) -> RegionShape:
    """Return the coefficients of a region. Raise OutOfRange if a station has no frame angle.

    Ice1 to Ice3 have fixed coefficients, so no station has the greatest u. The greatest angle is
    taken for them, since it gives the longest patch.
    """
    if is_light(ice_class):
        return RegionShape(0.72, 0.92, max(normal_frame_angle(*each[1:]) for each in stations))
    if ice_class in ("Arc4", "Arc5"):
        stations = [s for s in stations if s.waterline_deg >= _LEFT_OUT_BELOW_DEG] or stations
    formula = conventional_shape if is_conventional else other_shape
    if any(normal_frame_angle(*each[1:]) < 1e-6 for each in stations):
        raise OutOfRange("upright")
    shapes = {each: formula(*each) for each in stations}
    tallest = max(shapes, key=lambda each: shapes[each].u)
    vm = max(each.v for each in shapes.values())
    return RegionShape(vm, shapes[tallest].u, normal_frame_angle(*tallest[1:]))


def may_be_conventional(
    ice_class: IceClass, stations: Sequence[Station], stem_deg: float | None
) -> bool:
    """Say whether the bow's stations and stem keep to the limits of a conventional hull."""
    steepest_deg, entrance_deg, frame_deg = _CONVENTIONAL_DEG[ice_class]
    return (stem_deg or 0.0) <= steepest_deg and not any(
        (each.x == 0 and each.waterline_deg > entrance_deg)
        or (math.isclose(each.x, 0.05) and each.frame_deg < frame_deg)
        for each in stations
    )
