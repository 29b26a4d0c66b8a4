"""How far the ice belt reaches beyond the ice waterlines (tables 3.10.1.3.2 and 3.10.1.3.3)."""

from typing import NamedTuple

from fepipe.rules.ice_class.formulas.classes import IceClass
from fepipe.rules.working import Working

NARROW_UP_TO_M = 20.0  # of the ship's breadth


class _Row(NamedTuple):
    narrow_m: float  # h1 of a narrow ship; in a wider one it grows by 0.5 m for each `divisor`
    divisor: float | None
    factor: float  # h3 = constant + factor h1
    constant_m: float = 0.0
    least_m: float = 0.0


# The divisor of Ice3 is lost from our copy of the table. With 36, h1 has no step at 20 m.
_ROWS: dict[IceClass, _Row] = {
    "Ice1": _Row(0.5, None, 1.0),
    "Ice2": _Row(0.5, None, 1.0),
    "Ice3": _Row(0.5, 36, 1.1),
    "Arc4": _Row(0.6, 30, 1.2),
    "Arc5": _Row(0.75, 24, 1.35),
    "Arc6": _Row(0.75, 24, 1.35),
    "Arc7": _Row(0.75, 24, 1.6),
    "Arc8": _Row(0.75, 24, 1.6),
    "Arc9": _Row(0.75, 24, 1.6),
    "Icebreaker6": _Row(0.75, 24, 1.6, 0.4, 1.6),
    "Icebreaker7": _Row(0.75, 24, 1.6, 1.6, 2.8),
    "Icebreaker8": _Row(0.8, 22, 1.6, 1.72, 3.0),
    "Icebreaker9": _Row(1.0, 22, 1.6, 1.9, 3.5),
}

# h2. The cells of Ice1 and Ice2 are empty in our copy, and may be merged with that of Ice3.
_AT_THE_BOW_M: dict[IceClass, float] = {
    "Ice1": 0.2,
    "Ice2": 0.2,
    "Ice3": 0.2,
    "Arc4": 0.6,
    "Arc5": 0.8,
    "Arc6": 0.8,
    "Arc7": 1.4,
    "Arc8": 1.4,
    "Arc9": 1.4,
    "Icebreaker6": 1.1,
    "Icebreaker7": 1.4,
    "Icebreaker8": 1.7,
    "Icebreaker9": 2.0,
}


def rise_at_the_bow(ice_class: IceClass) -> Working:
    """Return h2. The figure that places it is lost, so it is added to h1 in all of region A."""
    work = Working()
    work.let("h2", f"{_AT_THE_BOW_M[ice_class]:g}", _AT_THE_BOW_M[ice_class], "m")
    return work


def depends_on_breadth(ice_class: IceClass) -> bool:
    return _ROWS[ice_class].divisor is not None


def above_load_waterline(ice_class: IceClass, breadth_m: float) -> Working:
    row, work = _ROWS[ice_class], Working(B=breadth_m)
    if row.divisor is None or breadth_m <= NARROW_UP_TO_M:
        work.let("h1", f"{row.narrow_m:g}", row.narrow_m, "m")
    else:
        term = row.narrow_m * row.divisor - NARROW_UP_TO_M / 2
        formula = f"(0.5*B + {term:g})/{row.divisor:g}"
        work.let("h1", formula, (0.5 * breadth_m + term) / row.divisor, "m")
    return work


def below_ballast_waterline(ice_class: IceClass, h1: float) -> Working:
    row, work = _ROWS[ice_class], Working(h1=h1)
    formula = f"{row.factor:g}*h1"
    if row.least_m:
        formula = f"max({row.constant_m:g} + {formula}, {row.least_m:g})"
    work.let("h3", formula, max(row.constant_m + row.factor * h1, row.least_m), "m")
    return work
