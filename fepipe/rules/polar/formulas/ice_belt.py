"""The height of the hull areas at the waterline, by figure 1 of UR I2. Heights are in m."""

from fepipe.rules.polar.formulas.hull import PolarClass, Region

AT_THE_WATERLINE: tuple[Region, ...] = ("B", "BIi", "Mi", "Si")

_BELOW_M = 1.5
_ABOVE_AT_THE_STEM_M = 2.0
# For each region of the ship's length: the ice belt, the lower area and the bottom.
_FROM_THE_TOP: tuple[tuple[Region, Region, Region], ...] = (
    ("B", "B", "B"),
    ("BIi", "BIl", "BIb"),
    ("Mi", "Ml", "Mb"),
    ("Si", "Sl", "Sb"),
)


def ice_belt_m(
    polar_class: PolarClass, region: Region, lower_m: float, upper_m: float, *, stern_first: bool
) -> tuple[float, float]:
    """Return the ice belt that the waterlines give in this area's part of the ship's length.

    In the bow the belt's top rises towards the stem, and is taken at its highest.
    """
    above = 1.0 if polar_class in ("PC5", "PC6", "PC7") else 1.5
    if region == "B" or (belt_area(region) == "Si" and stern_first):
        above = _ABOVE_AT_THE_STEM_M
    return max(round(lower_m - _BELOW_M, 6), 0.0), round(upper_m + above, 6)


def least_belt_m(polar_class: PolarClass, region: Region, *, stern_first: bool) -> float:
    """Return the height of the belt where both waterlines coincide."""
    bottom, top = ice_belt_m(polar_class, region, _BELOW_M, _BELOW_M, stern_first=stern_first)
    return top - bottom


def belt_area(region: Region) -> Region:
    """Return the area at the waterline, in the same part of the ship's length."""
    return _stack(region)[0]


def part_of_ship(region: Region) -> int:
    """Return the place of an area along the ship, from 0 in the bow to 3 in the stern."""
    return AT_THE_WATERLINE.index(belt_area(region))


def lower_area(region: Region) -> Region:
    """Return the area just under the ice belt, in the same part of the ship's length."""
    return _stack(region)[1]


def _stack(region: Region) -> tuple[Region, Region, Region]:
    return next(stack for stack in _FROM_THE_TOP if region in stack)
