"""The classes, their hull regions, and how far each is strengthened (4.2.1, 4.3.1 and 4.4.1)."""

import math
from typing import Literal, NamedTuple, get_args

BalticClass = Literal["IC", "IB", "IA", "IA Super"]
BalticRegion = Literal["bow", "midbody", "stern"]
BALTIC_CLASSES: tuple[BalticClass, ...] = get_args(BalticClass)  # the weakest comes first
BALTIC_REGIONS: tuple[BalticRegion, ...] = get_args(BalticRegion)

UPPER_BOW_BELT_M = 2.0  # its height, above the ice belt
WITH_UPPER_BOW_BELT = ("IA", "IA Super")
FRAMING_MAY_STOP_SHORT_M = 0.25  # at a deck or a tank's boundary
LEAST_SHARE_OF_SPAN = 0.15  # a frame with less of its span in the zone may be an ordinary one
_STEM_ABOVE_WATERLINE_M = 0.75

ByRegion = tuple[float, float, float]  # bow, midbody and stern


class _Row(NamedTuple):
    load_height_m: float  # table 4-1
    region_factors: ByRegion  # table 4-3
    belt_above_m: float  # table 4-5
    belt_below_m: ByRegion
    framing_above_m: float  # table 4-6
    framing_below_m: ByRegion


_ROWS: dict[BalticClass, _Row] = {
    "IA Super": _Row(0.35, (1.0, 1.0, 0.75), 0.6, (1.2, 1.2, 1.0), 1.2, (math.inf, 2.0, 1.6)),
    "IA": _Row(0.30, (1.0, 0.85, 0.65), 0.5, (0.9, 0.75, 0.75), 1.0, (1.6, 1.3, 1.0)),
    "IB": _Row(0.25, (1.0, 0.70, 0.45), 0.4, (0.7, 0.6, 0.6), 1.0, (1.6, 1.3, 1.0)),
    "IC": _Row(0.22, (1.0, 0.50, 0.25), 0.4, (0.7, 0.6, 0.6), 1.0, (1.6, 1.3, 1.0)),
}


def load_height_m(name: BalticClass) -> float:
    return _ROWS[name].load_height_m


def least_power_kw(name: BalticClass) -> float:
    """Return the engine output below which no ship has the class (3.2)."""
    return 2800.0 if name == "IA Super" else 1000.0


def region_factor(name: BalticClass, region: BalticRegion) -> float:
    return _ROWS[name].region_factors[BALTIC_REGIONS.index(region)]


def belt_m(
    name: BalticClass, region: BalticRegion, lower_m: float, upper_m: float
) -> tuple[float, float]:
    """Return the ice belt of the plating, from the two ice waterlines. It stops at the baseline."""
    row = _ROWS[name]
    return _band(
        lower_m - row.belt_below_m[BALTIC_REGIONS.index(region)], upper_m + row.belt_above_m
    )


def framing_m(
    name: BalticClass, region: BalticRegion, belt: tuple[float, float]
) -> tuple[float, float]:
    """Return the zone of strengthened framing that goes with an ice belt.

    In the bow of IA Super it goes down to the tank top, so it has no lower limit here.
    """
    row, index = _ROWS[name], BALTIC_REGIONS.index(region)
    below = row.framing_below_m[index] - row.belt_below_m[index]
    return _band(belt[0] - below, belt[1] + row.framing_above_m - row.belt_above_m)


def stem_top_m(name: BalticClass, belt: tuple[float, float]) -> float:
    """Return the top of the reinforcement of the stem and of a blunt bow (4.7)."""
    return round(belt[1] - _ROWS[name].belt_above_m + _STEM_ABOVE_WATERLINE_M, 6)


def _band(bottom: float, top: float) -> tuple[float, float]:
    return round(max(bottom, 0.0), 6), round(top, 6)
