"""What each ice class puts into the formulas for power."""

from typing import Literal, NamedTuple, get_args

RegisterClass = Literal["Ice2", "Ice3", "Arc4", "Arc5", "Arc6", "Arc7", "Arc8", "Arc9"]
BalticClass = Literal["IA Super", "IA", "IB", "IC"]
IceClass = Literal[RegisterClass, BalticClass]
BALTIC_CLASSES: tuple[IceClass, ...] = get_args(BalticClass)

_LARGE_FROM_T = 30_000.0
_CAP_T = 80_000.0


class Terms(NamedTuple):
    floor_kw: float
    brash_m: float | None = None  # HM; None if the class does not take the channel's formula
    small: tuple[float, float] = (0.0, 0.0)  # f4 in kW/t and P0 in kW, below 30,000 t
    large: tuple[float, float] = (0.0, 0.0)  # the same, from 30,000 t
    most_displacement_t: float = float("inf")

    def f4_and_p0(self, displacement: float) -> tuple[float, float]:
        return self.large if displacement >= _LARGE_FROM_T else self.small


TERMS: dict[IceClass, Terms] = {
    # Clause 2.1.1.3 of Part VII of July 2026 with its table, and clause 2.1.1.4
    "Ice2": Terms(1000.0, 0.6, (0.18, 0.0), (0.11, 2100.0), _CAP_T),
    "Ice3": Terms(1000.0, 0.8, (0.22, 370.0), (0.13, 3070.0), _CAP_T),
    "Arc4": Terms(1000.0, 1.0, (0.26, 740.0), (0.15, 4040.0)),
    "Arc5": Terms(2600.0, None, (0.30, 2200.0), (0.20, 5200.0)),
    "Arc6": Terms(3500.0, None, (0.36, 3100.0), (0.22, 7300.0)),
    "Arc7": Terms(5000.0, None, (0.42, 4000.0), (0.24, 9400.0)),
    "Arc8": Terms(7200.0, None, (0.47, 5300.0), (0.25, 11600.0)),
    "Arc9": Terms(10000.0, None, (0.50, 7500.0), (0.26, 14700.0)),
    # Sections 3.2 and 3.2.2 of the Finnish-Swedish rules of 2021, and their Annex II
    "IA Super": Terms(2800.0, 1.0),
    "IA": Terms(1000.0, 1.0),
    "IB": Terms(1000.0, 0.8, (0.22, 370.0), (0.13, 3070.0), _CAP_T),
    "IC": Terms(1000.0, 0.6, (0.18, 0.0), (0.11, 2100.0), _CAP_T),
}
ANNEX_II_FLOOR_KW = 740.0


def takes_annex_ii(ice_class: IceClass | None, is_old: bool) -> bool:
    """Tell whether a Baltic ship's power follows from its displacement (3.2.3)."""
    return is_old and ice_class in ("IB", "IC")


def may_omit_form(ice_class: IceClass | None, is_old: bool) -> bool:
    """Tell whether the draughts are all that a ship has to give of its waterlines (3.2.4)."""
    return is_old and ice_class in ("IA Super", "IA")
