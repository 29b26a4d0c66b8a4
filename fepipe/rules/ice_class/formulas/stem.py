"""The stem (3.10.4.10.1)."""

import math

from fepipe.rules.ice_class.formulas.classes import IceClass
from fepipe.rules.working import Working

# Table 3.10.4.10.1. The factors of Ice1 and Ice2 are lost from our copy, and Ice3's bounds them.
CLASS_FACTORS: dict[IceClass, float] = {
    "Ice3": 0.4,
    "Arc4": 0.54,
    "Arc5": 0.66,
    "Arc6": 1.02,
    "Arc7": 1.25,
    "Arc8": 1.4,
    "Arc9": 1.55,
    "Icebreaker6": 1.43,
    "Icebreaker7": 1.75,
    "Icebreaker8": 1.96,
    "Icebreaker9": 2.17,
}
FROM_ONE_SOURCE = ("Arc4", "Arc5", "Arc6", "Arc7")  # the Korean Register's copy has these alone
ORDINARY_STEEL_MPA = 235.0
_MATERIAL_FACTORS = ((390, 0.68), (355, 0.72), (315, 0.78))  # 1.1.4.3


def material_factor(reh: float) -> float:
    """Return eta. A steel between two of the table's takes the weaker one's."""
    weakest = max(1.0, ORDINARY_STEEL_MPA / reh)
    return next((eta for least, eta in _MATERIAL_FACTORS if reh >= least), weakest)


def displacement_function(displacement_t: float) -> float:
    return 0.031 * displacement_t + 137 if displacement_t < 5000 else math.cbrt(displacement_t) ** 2


def area(*, kk: float, eta: float, f_cm2: float) -> Working:
    work = Working(kk=kk, eta=eta, f=f_cm2)
    work.let("S", "kk*eta*f", kk * eta * f_cm2, "cm2")
    return work


def modulus(*, eta: float, p: float, b: float) -> Working:
    work = Working(eta=eta, p=p, b=b)
    work.let("W", "1.16*eta*p*b", 1.16 * eta * p * b, "cm3")
    return work


def plate_thickness(
    *, s0: float, ds0: float, brackets: float, a: float, shell_reh: float, reh: float
) -> Working:
    """Work out the plates' thickness, from the shell's in zone AI and the brackets' spacing."""
    work = Working(s0=s0, ds0=ds0, ab=brackets, a=a, ReH_shell=shell_reh, ReH=reh)
    thickness = 1.2 * (s0 * brackets / a * math.sqrt(shell_reh / reh) + ds0)
    work.let("s", "1.2*(s0*ab/a*sqrt(ReH_shell/ReH) + ds0)", thickness, "mm")
    return work
