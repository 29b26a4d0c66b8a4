"""The thickness of the shell (4.3.2) and of a plate stem (4.7), without the addition tc.

s is the frame spacing and h the load's height, in m. p and the yield stress sy are in MPa.
"""

from math import sqrt

from fepipe.rules.working import Working

CORROSION_ADDITION_MM = 2.0
LOAD_LENGTH_OVER_SPACING = 1.7  # with longitudinal framing (table 4-4)
BLUNT_FROM_WATERLINE_ANGLE_DEG, BLUNT_FROM_SLOPE_DEG = 30.0, 75.0
STEM_SUPPORT_SPACING_M = 0.6  # at most
_MOST_HEIGHT_OVER_SPACING = 1.8


def transverse(*, s: float, h: float, p: float, sy: float) -> Working:
    work = Working(s=s, h=h, p=p, sy=sy)
    work.let("pPL", "0.75*p", 0.75 * p, "MPa")
    return _formula_4_5(work, s, h, 0.75 * p, sy)


def stem(*, s: float, h: float, p: float, sy: float) -> Working:
    """Work out the thickness of a plate stem or a blunt bow, which takes the whole pressure."""
    work = Working(s=s, h=h, p=p, sy=sy)
    work.let("pPL", "p", p, "MPa")
    return _formula_4_5(work, s, h, p, sy)


def _formula_4_5(work: Working, s: float, h: float, p: float, sy: float) -> Working:
    f1 = work.let("f1", "min(1.3 - 4.2/(h/s + 1.8)^2, 1)", min(1.3 - 4.2 / (h / s + 1.8) ** 2, 1.0))
    work.let("t_net", "667*s*sqrt(f1*pPL/sy)", 667 * s * sqrt(f1 * p / sy), "mm")
    return work


def covered_spacing(*, s: float, h: float) -> float:
    """Return the spacing at which longitudinals are judged.

    The factor f2 ends at h/s = 1.8. Closer longitudinals need no more than those at that limit.
    """
    return max(s, h / _MOST_HEIGHT_OVER_SPACING)


def longitudinal(*, s: float, h: float, p: float, sy: float) -> Working:
    s = covered_spacing(s=s, h=h)
    work = Working(s=s, h=h, p=p, sy=sy)
    if h <= s:
        f2 = work.let("f2", "0.6 + 0.4/(h/s)", 0.6 + 0.4 * s / h)
    else:
        f2 = work.let("f2", "1.4 - 0.4*h/s", 1.4 - 0.4 * h / s)
    work.let("t_net", "667*s*sqrt(p/(f2*sy))", 667 * s * sqrt(p / (f2 * sy)), "mm")
    return work


def with_addition(*, t_net: float, tc: float) -> Working:
    work = Working(t_net=t_net, tc=tc)
    work.let("t", "t_net + tc", t_net + tc, "mm")
    return work
