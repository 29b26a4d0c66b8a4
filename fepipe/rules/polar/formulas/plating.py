"""The shell's net thickness (1.2.4.2), and the rule for oblique framing.

s is the frame spacing, l the distance between the frames' supports and b the patch's height, in
m. p is AF PPFp Pavg and sy the yield stress, in MPa.
"""

from math import sqrt

from fepipe.rules.working import OutOfRange, Working

LONGITUDINAL_UP_TO_DEG = 20.0
TRANSVERSE_FROM_DEG = 70.0


def transverse(*, s: float, span: float, b: float, p: float, sy: float) -> Working:
    """Work out the net thickness for transverse framing, and for every bottom area."""
    if span <= s / 4:
        raise OutOfRange("span_too_short")
    work = Working(s=s, l=span, b=b, p=p, sy=sy)
    height = work.let("be", "min(b, l - s/4)", min(b, span - s / 4), "m")
    thickness = 500 * s * sqrt(p / sy) / (1 + s / (2 * height))
    work.let("t_net", "500*s*sqrt(p/sy)/(1 + s/(2*be))", thickness, "mm")
    return work


def longitudinal(*, s: float, span: float, b: float, p: float, sy: float) -> Working:
    work = Working(s=s, l=span, b=b, p=p, sy=sy)
    fully_loaded = 500 * s * sqrt(p / sy) / (1 + s / (2 * span))
    if b >= s:
        work.let("t_net", "500*s*sqrt(p/sy)/(1 + s/(2*l))", fully_loaded, "mm")
    else:
        formula = "500*s*sqrt(p/sy)*sqrt(2*b/s - (b/s)^2)/(1 + s/(2*l))"
        work.let("t_net", formula, fully_loaded * sqrt(2 * b / s - (b / s) ** 2), "mm")
    return work


def oblique(symbol: str, unit: str, angle_deg: float, along: float, across: float) -> Working:
    """Interpolate between the longitudinal and transverse requirements (1.2.4.2, 1.2.5.9)."""
    work = Working(Omega=angle_deg, X20=along, X70=across)
    share = (angle_deg - LONGITUDINAL_UP_TO_DEG) / (TRANSVERSE_FROM_DEG - LONGITUDINAL_UP_TO_DEG)
    work.let(symbol, "X20 + (X70 - X20)*(Omega - 20)/50", along + (across - along) * share, unit)
    return work
