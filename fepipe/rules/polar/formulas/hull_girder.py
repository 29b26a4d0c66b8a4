"""The hull girder of a ship that rams (1.2.13). x is measured from the aft perpendicular."""

from itertools import pairwise
from math import radians, sin, sqrt, tan

from fepipe.rules.polar.formulas.hull import PolarClass
from fepipe.rules.polar.formulas.ice_load import CLASS_FACTORS
from fepipe.rules.working import Working

_LEAST_DISPLACEMENT_KT = 10.0
# CFL of table 1.2.3.2-1
_CLASS_FACTOR: dict[PolarClass, float] = {
    "PC1": 7.46,
    "PC2": 5.46,
    "PC3": 4.17,
    "PC4": 3.15,
    "PC5": 2.50,
    "PC6": 2.37,
    "PC7": 1.81,
}

# Corners over x/L. The scan omits the positive ramp, and prints the first slope as -0.25.
_POSITIVE_SHEAR = ((0.0, 0.0), (0.6, 0.0), (0.9, 1.0), (1.0, 1.0))
_NEGATIVE_SHEAR = ((0.0, 0.0), (0.2, -0.5), (0.6, -0.5), (0.8, 0.0), (1.0, 0.0))
_MOMENT = ((0.0, 0.0), (0.5, 1.0), (0.7, 1.0), (0.95, 0.3), (1.0, 0.0))


def wedge_bow_coefficient(*, waterline_angle_deg: float, stem_angle_deg: float) -> Working:
    """Work out Kf for a wedge bow (1.2.13.2.1)."""
    work = Working(alpha=waterline_angle_deg, gamma=stem_angle_deg)
    shape = tan(radians(waterline_angle_deg)) / tan(radians(stem_angle_deg)) ** 2
    work.let("Kf", "(tan(alpha)/tan(gamma)^2)^0.9", shape**0.9)
    return work


def blunt_bow_coefficient(
    *, breadth_m: float, bow_length_m: float, exponent: float, stem_angle_deg: float
) -> Working:
    """Work out Kf for a blunt bow whose waterline is y = (B/2) (x/LB)^eb (1.2.13.2.1)."""
    work = Working(B=breadth_m, LB=bow_length_m, eb=exponent, gamma=stem_angle_deg)
    c = work.let("C", "1/(2*(LB/B)^eb)", 1 / (2 * (bow_length_m / breadth_m) ** exponent))
    plan = (2 * c * breadth_m ** (1 - exponent) / (1 + exponent)) ** 0.9
    slope = tan(radians(stem_angle_deg)) ** (-0.9 * (1 + exponent))
    work.let("Kf", "(2*C*B^(1 - eb)/(1 + eb))^0.9*tan(gamma)^(-0.9*(1 + eb))", plan * slope)
    return work


def bow_force(
    polar_class: PolarClass,
    *,
    displacement_t: float,
    waterplane_area_m2: float,
    stem_angle_deg: float,
    kf: float,
) -> Working:
    """Work out FIB, the vertical ice force on the bow, in MN (1.2.13.2.1)."""
    cfl, cff = _CLASS_FACTOR[polar_class], CLASS_FACTORS[polar_class].flexural
    d = max(displacement_t / 1000, _LEAST_DISPLACEMENT_KT)
    work = Working(D=d, Awp=waterplane_area_m2, gamma=stem_angle_deg, Kf=kf, CFL=cfl, CFF=cff)
    kh = work.let("Kh", "0.01*Awp", 0.01 * waterplane_area_m2, "MN/m")
    ki = work.let("KI", "Kf/Kh", kf / kh)
    crushing = 0.534 * ki**0.15 * sin(radians(stem_angle_deg)) ** 0.2 * sqrt(d * kh) * cfl
    formula = "min(0.534*KI^0.15*sin(gamma)^0.2*sqrt(D*Kh)*CFL, 1.2*CFF)"
    work.let("FIB", formula, min(crushing, 1.2 * cff), "MN")
    return work


def shear_force(*, x_over_l: float, force_mn: float, positive: bool) -> Working:
    """Work out FI, the vertical ice shear force, in MN (1.2.13.3.1)."""
    cf = _along(_POSITIVE_SHEAR if positive else _NEGATIVE_SHEAR, x_over_l)
    work = Working(Cf=cf, FIB=force_mn)
    work.let("FI", "Cf*FIB", cf * force_mn, "MN")
    return work


def bending_moment(
    *, x_over_l: float, length_m: float, stem_angle_deg: float, force_mn: float
) -> Working:
    """Work out MI, the vertical ice bending moment, in MN m (1.2.13.4.1)."""
    cm = _along(_MOMENT, x_over_l)
    work = Working(Cm=cm, L=length_m, gamma=stem_angle_deg, FIB=force_mn)
    moment = 0.1 * cm * length_m * force_mn / sin(radians(stem_angle_deg)) ** 0.2
    work.let("MI", "0.1*Cm*L*FIB/sin(gamma)^0.2", moment, "MN m")
    return work


def permissible_stress(*, sy: float, su: float, icebreaker: bool, shear: bool = False) -> Working:
    """Work out the permissible stress of table 1.2.13.5.1, in MPa."""
    eta = 0.6 if icebreaker else 0.8
    work = Working(eta=eta, sy=sy, su=su)
    if sy / su <= 0.7:
        stress = work.let("sigma_p", "eta*sy", eta * sy, "MPa")
    else:
        stress = work.let("sigma_p", "0.41*eta*(su + sy)", 0.41 * eta * (su + sy), "MPa")
    if shear:
        work.let("tau_p", "sigma_p/sqrt(3)", stress / sqrt(3), "MPa")
    return work


def _along(corners: tuple[tuple[float, float], ...], x: float) -> float:
    (x0, y0), (x1, y1) = next(pair for pair in pairwise(corners) if x <= pair[1][0])
    return y0 + (y1 - y0) * (x - x0) / (x1 - x0)
