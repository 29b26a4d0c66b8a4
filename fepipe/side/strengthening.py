"""What a load case decides about the side: where it is strengthened, and how much wears away."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from fepipe.case import Case
from fepipe.inputs.coordinates import Band, Reach
from fepipe.inputs.problems import Key
from fepipe.rules.polar.formulas.hull import Region
from fepipe.rules.standing import RuleValue


class HullArea(NamedTuple):
    key: Key  # where the case file gives its band
    region: Region
    band: Band  # in the drawing's coordinates
    is_strengthened: bool = True
    reach: Reach | None = None  # the whole length, less the ends that other areas take


class AreaRules(NamedTuple):
    """The rules that assign a hull area to shell for which the case names none."""

    factor: Callable[[Region], float]  # 0 where an area needs no strengthening
    belt_m: Callable[[Region], tuple[float, float] | None]  # by the ice waterlines
    is_whole_belt: bool  # False unless both waterlines are known


@dataclass(frozen=True)
class Strengthening:
    areas: tuple[HullArea, ...]  # the ice belt first
    wear_addition_mm: float | None = None  # in place of those that the strakes give
    tabulated_wear: Callable[[Region], RuleValue] | None = None  # where none is given
    area_rules: AreaRules | None = None  # without them, only `areas` are strengthened


def belt_key(case: Case) -> Key:
    """Return the key from which the case's ice belt follows."""
    is_given = case.grillage.ice_belt_m
    return ("grillage", "ice_belt_m") if is_given else ("ship", "upper_ice_waterline_m")
