"""The stem (1.2.14)."""

from collections.abc import Iterable
from math import sqrt

from fepipe.rules.polar.formulas.hull import POLAR_CLASSES, PolarClass, Region, is_stern
from fepipe.rules.working import Working

GREATEST_BRACKET_SPACING_M = 0.6  # 1.2.14.4
LEAST_BRACKET_DEPTH_M = 0.6

_AREA_FACTOR = (1.55, 1.40, 1.25, 1.02, 0.66, 0.54, 0.54)  # table 1.2.14.7, from PC1 to PC7
_WEB_DEPTH_M = {"PC3": 1.5, "PC4": 1.3, "PC5": 1.0, "PC6": 0.6, "PC7": 0.6}  # table 1.2.14.3


def bears_on(regions: Iterable[Region], *, stern_first: bool) -> bool:
    """Say whether any of these hull areas lies at an end of the ship that goes first into ice."""
    return any(region == "B" or (stern_first and is_stern(region)) for region in regions)


def may_be_of_plates(polar_class: PolarClass, *, icebreaker: bool) -> bool:
    """Say whether the stem may be of plates: PC3 to PC7, or PC5 on for icebreakers (1.2.14.2)."""
    return POLAR_CLASSES.index(polar_class) >= POLAR_CLASSES.index("PC5" if icebreaker else "PC3")


def centreline_web_depth_m(polar_class: PolarClass, *, icebreaker: bool) -> float | None:
    """Return the centreline web's least depth, or None if a bulkhead is required (1.2.14.3)."""
    return None if icebreaker else _WEB_DEPTH_M.get(polar_class)


def area(polar_class: PolarClass, *, displacement_t: float, icebreaker: bool) -> Working:
    """Work out the stem's least area in cm2, by formula 1.2.14.7-1."""
    d, ct = displacement_t / 1000, 1.4 if icebreaker else 1.0
    ck = _AREA_FACTOR[POLAR_CLASSES.index(polar_class)]
    work = Working(D=d, ct=ct, ck=ck)
    if d < 5:
        f = work.let("f", "31*D + 137", 31 * d + 137)
    else:
        f = work.let("f", "100*D^(2/3)", 100 * d ** (2 / 3))
    work.let("Ast", "ct*ck*f", ct * ck * f, "cm2")
    return work


def section_modulus(*, bow_line_load_mn_per_m: float) -> Working:
    """Work out the stem's least modulus in cm3, by formula 1.2.14.7-2, which is for kN/m."""
    work = Working(Qbow=1000 * bow_line_load_mn_per_m)
    work.let("Zst", "1.2*Qbow", 1200 * bow_line_load_mn_per_m, "cm3")
    return work


def plate_thickness(
    *, shell_mm: float, bracket_spacing_m: float, s: float, shell_sy: float, stem_sy: float
) -> Working:
    """Work out the stem's plates by formula 1.2.14.7-3. `shell_mm` is what the bow needs, net."""
    work = Working(t_net=shell_mm, ab=bracket_spacing_m, s=s, sy=shell_sy, sy1=stem_sy)
    thickness = 1.2 * shell_mm * bracket_spacing_m / s * sqrt(shell_sy / stem_sy)
    work.let("t_stem", "1.2*t_net*ab/s*sqrt(sy/sy1)", thickness, "mm")
    return work


def bracket_thickness(*, stem_plate_mm: float) -> Working:
    """Work out the least thickness of the stem's brackets (1.2.14.4)."""
    work = Working(t_stem=stem_plate_mm)
    work.let("t_bracket", "0.5*t_stem", 0.5 * stem_plate_mm, "mm")
    return work
