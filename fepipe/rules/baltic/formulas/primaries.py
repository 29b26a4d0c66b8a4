"""Ice stringers (4.5) and web frames (4.6).

Lengths are in m, the line load q in MN/m, areas in cm2 and the yield stress sy in MPa.
"""

from math import sqrt
from typing import NamedTuple

from fepipe.rules.working import OutOfRange, Working, interpolated

# Table 4-8
_FLANGE_OVER_WEB = (0.0, 0.2, 0.4, 0.6, 0.8, 1.0, 1.2, 1.4, 1.6, 1.8, 2.0)
_ALPHA = (1.5, 1.23, 1.16, 1.11, 1.09, 1.07, 1.06, 1.05, 1.05, 1.04, 1.04)
_GAMMA = (0.0, 0.44, 0.62, 0.71, 0.76, 0.80, 0.83, 0.85, 0.87, 0.88, 0.89)


class Outside(NamedTuple):
    """Where a stringer lies outside the ice belt."""

    hs: float  # the distance to the belt
    ls: float  # the distance to the frames' next support, towards the belt

    @property
    def share(self) -> float:
        return max(1 - self.hs / self.ls, 0.0)


def stringer_load(q: float, outside: Outside | None = None) -> Working:
    """Work out the line load on a stringer, with the factors that both of its formulas have."""
    if outside is None:
        work = Working(q=q)
        work.let("qs", "0.9*1.8*q", 0.9 * 1.8 * q, "MN/m")
    else:
        work = Working(q=q, hs=outside.hs, ls=outside.ls)
        work.let("qs", "0.8*1.8*q*(1 - hs/ls)", 0.8 * 1.8 * q * outside.share, "MN/m")
    return work


def stringer_modulus(*, qs: float, span: float, m: float, sy: float) -> Working:
    work = Working(qs=qs, l=span, m=m, sy=sy)
    work.let("Z_req", "10^6*qs*l^2/(m*sy)", 1e6 * qs * span**2 / (m * sy), "cm3")
    return work


def stringer_shear_area(*, qs: float, span: float, sy: float) -> Working:
    work = Working(qs=qs, l=span, sy=sy)
    area = 1e4 * sqrt(3) * 1.2 * qs * span / (2 * sy)
    work.let("A_req", "10^4*sqrt(3)*1.2*qs*l/(2*sy)", area, "cm2")
    return work


def web_frame_force(*, q: float, spacing: float, outside: Outside | None = None) -> Working:
    if outside is None:
        work = Working(q=q, S=spacing)
        work.let("F", "1.8*q*S", 1.8 * q * spacing, "MN")
    else:
        work = Working(q=q, S=spacing, hs=outside.hs, ls=outside.ls)
        work.let("F", "1.8*q*S*(1 - hs/ls)", 1.8 * q * spacing * outside.share, "MN")
    return work


def web_frame_shear_area(*, force: float, flange: float, web: float, sy: float) -> Working:
    """Work out A. The rule has no formula for the shear force Q, which is at most the force."""
    work = Working(F=force, Af=flange, Aw=web, sy=sy)
    work.let("Q", "F", force, "MN")
    alpha = work.let("alpha", "alpha(Af/Aw)", interpolated(flange / web, _FLANGE_OVER_WEB, _ALPHA))
    work.let(
        "A_req", "10^4*sqrt(3)*alpha*1.1*Q/sy", 1e4 * sqrt(3) * alpha * 1.1 * force / sy, "cm2"
    )
    return work


def web_frame_modulus(
    *, force: float, span: float, required_area: float, flange: float, web: float, sy: float
) -> Working:
    work = Working(F=force, l=span, A_req=required_area, Af=flange, Aw=web, sy=sy)
    moment = work.let("M", "0.193*F*l", 0.193 * force * span, "MN m")
    gamma = work.let("gamma", "gamma(Af/Aw)", interpolated(flange / web, _FLANGE_OVER_WEB, _GAMMA))
    used = gamma * required_area / work.let("Aa", "Af + Aw", flange + web, "cm2")
    if used >= 1:
        raise OutOfRange("web_overloaded")
    modulus = 1e6 * moment / sy / sqrt(1 - used**2)
    work.let("Z_req", "10^6*M/sy/sqrt(1 - (gamma*A_req/Aa)^2)", modulus, "cm3")
    return work
