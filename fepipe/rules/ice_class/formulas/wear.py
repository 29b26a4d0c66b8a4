"""The wear of the shell (3.10.4.1) and of the members behind it (1.1.5). Rates are in mm a year."""

from typing import Literal, NamedTuple

from fepipe.rules.ice_class.formulas.classes import IceClass, Region
from fepipe.rules.working import Working

Compartment = Literal[
    "general_cargo", "bulk_cargo", "combined_cargo", "fuel_tank", "cargo_tank", "ballast_tank"
]
Coating = Literal["I", "II"]

SERVICE_LIFE_YEARS = 25.0
# The formula of the shell's addition is lost from our copy of the Rules, so this is recalled.
SHELL_FACTOR = 0.75


class Rates(NamedTuple):
    members: float  # item 7.1 of table 1.1.5.2
    shell: float  # item 2, at the waterline; the largest that such a ship can have


RATES: dict[Compartment, Rates] = {
    "general_cargo": Rates(0.10, 0.17),
    "bulk_cargo": Rates(0.13, 0.19),
    "combined_cargo": Rates(0.15, 0.19),
    "fuel_tank": Rates(0.18, 0.19),
    "cargo_tank": Rates(0.20, 0.21),
    "ballast_tank": Rates(0.21, 0.21),
}
MILDEST: Compartment = "general_cargo"
HARSHEST: Compartment = "ballast_tank"
_LEFT_BY_COATING = {None: 1.0, "II": 0.75, "I": 0.5}

# Table 3.10.4.1, in regions A and A1, and then in B and C. None refers to table 1.1.5.2.
_ICE_RATES: dict[IceClass, tuple[float, float | None]] = {
    "Ice1": (0.17, None),
    "Ice2": (0.22, None),
    "Ice3": (0.25, None),
    "Arc4": (0.30, 0.20),
    "Arc5": (0.35, 0.24),
    "Arc6": (0.35, 0.24),
    "Arc7": (0.40, 0.28),
    "Arc8": (0.40, 0.28),
    "Arc9": (0.40, 0.28),
    "Icebreaker6": (0.40, 0.30),
    "Icebreaker7": (0.50, 0.35),
    "Icebreaker8": (0.60, 0.40),
    "Icebreaker9": (0.70, 0.40),
}


def shell_rate(ice_class: IceClass, region: Region, compartment: Compartment) -> float:
    return _ICE_RATES[ice_class][region in ("B", "C")] or RATES[compartment].shell


def is_rate_inferred(ice_class: IceClass, region: Region) -> bool:
    """Say whether this cell of table 3.10.4.1 is lost from our copy, and has been inferred."""
    return region in ("B", "C") and ice_class in ("Arc5", "Arc6", "Icebreaker7")


def shell_addition(
    *, rate: float, years: float, factor: float, coating: Coating | None, compartment: Compartment
) -> Working:
    """Work out the shell's addition. A coating cannot take it below that of 1.1.5."""
    left, plain = _LEFT_BY_COATING[coating], RATES[compartment].shell
    work = Working(k=factor, T=years, u=rate, u0=plain)
    if coating:
        addition = max(factor * years * left * rate, plain * (years - 12))
        work.let("ds0", f"max(k*T*{left:g}*u, u0*(T - 12))", addition, "mm")
    else:
        work.let("ds0", "k*T*u", factor * years * rate, "mm")
    return work


def member_addition(compartment: Compartment, years: float) -> float:
    """Return the addition of 1.1.5.1, in mm."""
    return round(RATES[compartment].members * max(years - 12, 0.0), 6)
