"""The hull area factor AF of clause 1.2.3.5."""

from typing import NamedTuple

from fepipe.messages import message
from fepipe.rules import standing
from fepipe.rules.polar.formulas.hull import POLAR_CLASSES, PolarClass, Region
from fepipe.rules.standing import RuleValue, Standing


class _Table(NamedTuple):
    """A table of AF from PC1 to PC7. None means that no strengthening is needed."""

    number: str
    rows: dict[Region, tuple[float | None, ...]]


_ALL_SHIPS = _Table(
    "1.2.3.5-1",
    {
        "B": (1.00, 1.00, 1.00, 1.00, 1.00, 1.00, 1.00),
        "BIi": (0.90, 0.85, 0.85, 0.80, 0.80, 1.00, 1.00),
        "BIl": (0.70, 0.65, 0.65, 0.60, 0.55, 0.55, 0.50),
        "BIb": (0.55, 0.50, 0.45, 0.40, 0.35, 0.30, 0.25),
        "Mi": (0.70, 0.65, 0.55, 0.55, 0.50, 0.45, 0.45),
        "Ml": (0.50, 0.45, 0.40, 0.35, 0.30, 0.25, 0.25),
        "Mb": (0.30, 0.30, 0.25, None, None, None, None),
        "Si": (0.75, 0.70, 0.65, 0.60, 0.50, 0.40, 0.35),
        "Sl": (0.45, 0.40, 0.35, 0.30, 0.25, 0.25, 0.25),
        "Sb": (0.35, 0.30, 0.30, 0.25, 0.15, None, None),
    },
)
_AZIMUTH_THRUSTERS = _Table(
    "1.2.3.5-2",
    {
        "Si": (0.90, 0.85, 0.80, 0.75, 0.65, 0.55, 0.50),
        "Sl": (0.60, 0.55, 0.50, 0.45, 0.40, 0.40, 0.40),
        "Sb": (0.35, 0.30, 0.30, 0.25, 0.15, None, None),
    },
)
_ICEBREAKERS = _Table(
    "1.2.3.5-3",
    {
        "B": (1.00, 1.00, 1.00, 1.00, 1.00, 1.00, 1.00),
        "BIi": (0.90, 0.85, 0.85, 0.85, 0.85, 1.00, 1.00),
        "BIl": (0.70, 0.65, 0.65, 0.65, 0.65, 0.65, 0.65),
        "BIb": (0.55, 0.50, 0.45, 0.45, 0.45, 0.45, 0.45),
        "Mi": (0.70, 0.65, 0.55, 0.55, 0.55, 0.55, 0.55),
        "Ml": (0.50, 0.45, 0.40, 0.40, 0.40, 0.40, 0.40),
        "Mb": (0.30, 0.30, 0.25, 0.25, 0.25, 0.25, 0.25),
        "Si": (0.95, 0.90, 0.80, 0.80, 0.80, 0.80, 0.80),
        "Sl": (0.55, 0.50, 0.45, 0.45, 0.45, 0.45, 0.45),
        "Sb": (0.35, 0.30, 0.30, 0.30, 0.30, 0.30, 0.30),
    },
)


def area_factor(
    polar_class: PolarClass,
    region: Region,
    *,
    icebreaker: bool = False,
    azimuth_thrusters: bool = False,
) -> RuleValue | None:
    """Return AF, or None where the area needs no strengthening.

    The rule does not rank its tables, so a ship that comes under several takes the largest factor.
    """
    column = POLAR_CLASSES.index(polar_class)
    tables = (
        (_ICEBREAKERS, icebreaker),
        (_AZIMUTH_THRUSTERS, azimuth_thrusters),
        (_ALL_SHIPS, True),
    )
    factors = [
        RuleValue(message("value.AF"), factor, "", standing.table(table.number), Standing.TEXT)
        for table, applies in tables
        if applies and region in table.rows and (factor := table.rows[region][column]) is not None
    ]
    return max(factors, key=lambda factor: factor.value, default=None)
