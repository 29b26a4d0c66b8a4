"""Transverse frames and longitudinals (4.4).

The spacing s, the span and the load's height h are in m. p and the yield stress sy are in MPa.
"""

from math import sqrt

from fepipe.rules.baltic.formulas.classes import BalticClass, BalticRegion
from fepipe.rules.baltic.formulas.plating import covered_spacing
from fepipe.rules.working import Working

TRIPPING_SUPPORT_SPACING_MM = 1300.0  # at most
_LONG_SPAN_M = 4.0
_TRIPPING_REGIONS = {"IA Super": ("bow", "midbody", "stern"), "IA": ("bow", "midbody")}


def transverse_modulus(
    *, p: float, s: float, h: float, span: float, m0: float, sy: float
) -> Working:
    """Work out Z. The load has to fit in the span, so a shorter span is taken as h."""
    span = max(span, h)
    work = Working(p=p, s=s, h=h, l=span, m0=m0, sy=sy)
    mt = work.let("mt", "7*m0/(7 - 5*h/l)", 7 * m0 / (7 - 5 * h / span))
    work.let("Z_req", "10^6*p*s*h*l/(mt*sy)", 1e6 * p * s * h * span / (mt * sy), "cm3")
    return work


def transverse_shear_area(*, p: float, s: float, h: float, sy: float) -> Working:
    work = Working(p=p, s=s, h=h, sy=sy)
    area = 1e4 * sqrt(3) * 1.2 * p * h * s / (2 * sy)
    work.let("A_req", "10^4*sqrt(3)*1.2*p*h*s/(2*sy)", area, "cm2")
    return work


def longitudinal_modulus(
    *, p: float, s: float, h: float, span: float, m: float, sy: float
) -> Working:
    work, f4 = _with_f4(s, h, p=p, l=span, m=m, sy=sy)
    work.let("Z_req", "10^6*f4*p*h*l^2/(m*sy)", 1e6 * f4 * p * h * span**2 / (m * sy), "cm3")
    return work


def longitudinal_shear_area(*, p: float, s: float, h: float, span: float, sy: float) -> Working:
    work, f4 = _with_f4(s, h, p=p, l=span, sy=sy)
    area = 1e4 * sqrt(3) * f4 * 2.16 * p * h * span / (2 * sy)
    work.let("A_req", "10^4*sqrt(3)*f4*2.16*p*h*l/(2*sy)", area, "cm2")
    return work


def _with_f4(s: float, h: float, **known: float) -> tuple[Working, float]:
    s = covered_spacing(s=s, h=h)
    work = Working(s=s, h=h, **known)
    return work, work.let("f4", "1 - 0.2*h/s", 1 - 0.2 * h / s)


def boundary_factor(*, fixity: float, bracket: float, span: float) -> Working:
    """Work out m for a longitudinal or a stringer, from its weaker end and its shorter bracket.

    The rule gives 13.3 for a continuous beam with brackets, and no other value. Under a uniform
    load, beam theory gives 12 for fixed ends and 8 if either end is free to turn. A bracket moves
    the critical section to its toe, where the moment is smaller.
    """
    work = Working(j=fixity, lb=bracket, l=span)
    share = min(bracket / span, 0.1)
    work.let("r", "min(lb/l, 0.1)", share)
    fixed = min(12 / (1 - 6 * share * (1 - share)), 13.3)
    work.let("mf", "min(12/(1 - 6*r*(1 - r)), 13.3)", fixed)
    work.let("m", "8 + (mf - 8)*j", 8 + (fixed - 8) * fixity)
    return work


def continuous_m0(fixity: float) -> Working:
    """Work out m0 between that of a frame on two decks and that of a continuous one (table 4-7)."""
    work = Working(j=fixity)
    work.let("m0", "5 + 0.7*j", 5 + 0.7 * fixity)
    return work


def single_span_m0(tank_top: float, wing_tank: float) -> Working:
    """Work out m0 from how far a tank top fixes the frame, and a top wing tank too (table 4-7)."""
    work = Working(j1=tank_top, j2=wing_tank)
    work.let("m0", "5 + j1*(1 + j2)", 5 + tank_top * (1 + wing_tank))
    return work


def web_thickness(*, hw: float, sy: float, is_flat_bar: bool, shell_net: float) -> Working:
    """Work out the least web thickness. `shell_net` is required of a shell of the frame's steel."""
    c = 282 if is_flat_bar else 805
    work = Working(hw=hw, sy=sy, C=c, t_net=shell_net)
    slender = work.let("t1", "hw*sqrt(sy)/C", hw * sqrt(sy) / c, "mm")
    half = work.let("t2", "t_net/2", shell_net / 2, "mm")
    work.let("tw_req", "max(t1, t2, 9)", max(slender, half, 9.0), "mm")
    return work


def needs_tripping_supports(name: BalticClass, region: BalticRegion, span: float) -> bool:
    """Say whether a frame that is unsymmetrical, or not square to the shell, needs them."""
    return span > _LONG_SPAN_M or region in _TRIPPING_REGIONS.get(name, ("bow",))
