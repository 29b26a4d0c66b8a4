"""The formulas of circular 314-18-1672c. Forces are in kN, and lengths in m."""

import math

EDITION = "RS Rules, Part II, 2.11.4 and 2.11.5, as amended by circular 314-18-1672c"
BULWARK_COUNTS_FROM_M = 1.5
FOUNDATION_CORROSION_MM = 2.0  # Part III, 4.3.5
GREATEST_ASPECT_RATIO = 3.0
LEAST_ELEMENTS_OVER_WEB = 3


def equipment_number(
    *, displacement_t: float, breadth_m: float, height_m: float, funnel_m2: float, side_m2: float
) -> float:
    """Part III, 3.2.1. `funnel_m2` is the front area that no house shields."""
    return math.cbrt(displacement_t) ** 2 + 2 * (height_m * breadth_m + funnel_m2) + side_m2 / 10


def mooring_load(breaking_load_kn: float) -> float:
    """Part III, 4.3.4.1."""
    return 1.15 * breaking_load_kn


def resultant(line_load_kn: float, turn_deg: float) -> float:
    """Of a line that changes its direction; at most twice the load (Part III, 4.3.4.4)."""
    return 2 * line_load_kn * math.sin(math.radians(turn_deg) / 2)


def bollard_load_height(height_m: float) -> float:
    """Above the base of a bollard without fins (Part III, 4.3.4.4)."""
    return 0.8 * height_m


def chain_load(breaking_load_kn: float, *, behind_a_stopper: bool) -> float:
    """2.11.5.1.1. Only a windlass with a separate stopper takes the smaller share."""
    return (0.45 if behind_a_stopper else 0.80) * breaking_load_kn


def permissible_stresses(yield_mpa: float) -> tuple[float, float]:
    """Normal and shear (2.11.4.2.3). The first holds for von Mises stress too (2.11.4.2.4)."""
    return yield_mpa, 0.6 * yield_mpa
