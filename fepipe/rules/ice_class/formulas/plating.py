"""The thickness of the shell (3.10.4.1), and of the decks and bulkheads behind it (3.10.4.9)."""

import math

from fepipe.rules.ice_class.formulas.classes import IceClass
from fepipe.rules.working import Working

_PLATE_FACTORS = {"6": 1.2, "7": 1.1, "8": 1.0, "9": 1.0}  # table 3.10.4.9.2, by the class's number


def reduced_spacing(a: float, c: float) -> float:
    """Return a0, for frames that are `a` apart and a load that covers `c` along them."""
    return a / (1 + 0.5 * a / c)


def net_thickness(*, a: float, c: float, p: float, reh: float) -> Working:
    work = Working(a=a, c=c, p=p, ReH=reh)
    a0 = work.let("a0", "a/(1 + 0.5*a/c)", reduced_spacing(a, c), "m")
    work.let("s0", "15.8*a0*sqrt(p/ReH)", 15.8 * a0 * math.sqrt(p / reh), "mm")
    return work


def plate_structure_thickness(
    ice_class: IceClass, *, p: float, b: float, reh: float, ds: float
) -> Working:
    """Work out the thickness of an unstiffened plate, by the Korean Register's copy of the rule."""
    k1 = _PLATE_FACTORS.get(ice_class[-1], 1.3)
    work = Working(k1=k1, p=p, b=b, ReH=reh, ds=ds)
    work.let("s", "0.95*k1*p*b/ReH + ds", 0.95 * k1 * p * b / reh + ds, "mm")
    return work


def bulkhead_thickness(
    ice_class: IceClass, *, p: float, a: float, reh: float, ds: float
) -> Working:
    """Work out a bulkhead's thickness by the same copy, without the term and k2 that lower it."""
    k1 = _PLATE_FACTORS.get(ice_class[-1], 1.3)
    work = Working(k1=k1, p=p, a=a, ReH=reh, ds=ds)
    work.let("s", "1.8*k1*p*a/ReH + ds", 1.8 * k1 * p * a / reh + ds, "mm")
    return work
