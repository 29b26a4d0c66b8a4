"""The design ice pressure (4.2.2), and the line load on stringers and web frames."""

from math import sqrt

from fepipe.rules.baltic.formulas.classes import BalticClass, BalticRegion, region_factor
from fepipe.rules.working import Working

LEAST_LINE_LOAD_MN_PER_M = 0.15
DIRECT_ANALYSIS_FACTOR = 1.8  # on the pressure (4.1)
_BRANCH_K = 12.0


def pressure(
    name: BalticClass, region: BalticRegion, *, displacement_t: float, power_kw: float, la: float
) -> Working:
    """Work out p in MPa, on a load that is `la` metres long."""
    k = sqrt(displacement_t * power_kw) / 1000
    small, large = ((30, 230), (6, 518)) if region == "bow" else ((8, 214), (2, 286))
    a, b = small if k <= _BRANCH_K else large
    cp = region_factor(name, region)
    work = Working(D=displacement_t, P=power_kw, a=a, b=b, cp=cp, la=la)
    work.let("k", "sqrt(D*P)/1000", k)
    cd = work.let("cd", "min((a*k + b)/1000, 1)", min((a * k + b) / 1000, 1.0))
    ca = work.let("ca", "min(max(sqrt(0.6/la), 0.35), 1)", min(max(sqrt(0.6 / la), 0.35), 1.0))
    work.let("p", "cd*cp*ca*5.6", cd * cp * ca * 5.6, "MPa")
    return work


def line_load(*, p: float, h: float) -> Working:
    work = Working(p=p, h=h)
    work.let("q", "max(p*h, 0.15)", max(p * h, LEAST_LINE_LOAD_MN_PER_M), "MN/m")
    return work


def direct_pressure(*, p: float, h: float) -> Working:
    """Work out the pressure of a direct analysis. It keeps the least line load of 4.5 and 4.6."""
    work = Working(p=p, h=h)
    value = DIRECT_ANALYSIS_FACTOR * max(p, LEAST_LINE_LOAD_MN_PER_M / h)
    work.let("pd", "1.8*max(p, 0.15/h)", value, "MPa")
    return work
