"""What a load case decides about the side: where it is strengthened, and how much wears away."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from fepipe.case import Case
from fepipe.inputs.coordinates import Band, Reach
from fepipe.inputs.problems import Key
from fepipe.layout.rectangle import Interval
from fepipe.rules.standing import RuleValue
from fepipe.side.context import SideContext
from fepipe.side.structure import TYPED_MM, Zone
from fepipe.units import MM_PER_M


class HullArea(NamedTuple):
    key: Key  # where the case file gives its band
    region: str
    band: Band  # in the drawing's coordinates
    is_strengthened: bool = True
    reach: Reach | None = None  # the whole length, less the ends that other areas take


class Areas(NamedTuple):
    """The hull areas of a side, once its rule has placed the shell that the case leaves unsaid."""

    zones: tuple[Zone, ...]
    waterline_belt: Interval | None = None  # in the model's z; it may reach beyond the panel
    names_belt: bool = True  # False if every area that the case names lies below the ice belt


@dataclass(frozen=True)
class Strengthening:
    areas: tuple[HullArea, ...]  # those that the case names, with the ice belt first
    wear_addition_mm: float | None = None  # in place of those that the strakes give
    tabulated_wear: Callable[[str], RuleValue] | None = None  # where none is given
    # Adds the rule's other areas to the named ones. Without it, only those are strengthened.
    completed: Callable[[SideContext, Sequence[Zone]], Areas] | None = None
    takes_wear_of_plates: bool = True  # False where the plates' own additions are another class's


def missing_height_m(case: Case, belt: Band, least_m: float) -> float:
    """Return how much lower a belt is than any waterlines make it, or 0 if it fills the panel."""
    (low, high), bottom = belt, case.grillage.coordinates.bottom_z_m
    missing = round(least_m - (high - low), 6)
    uncovered = max(low - bottom, bottom + case.grillage.height_m - high)
    return missing if min(missing, uncovered) > TYPED_MM / MM_PER_M else 0.0


def belt_key(case: Case) -> Key:
    """Return the key from which the case's ice belt follows."""
    is_given = case.grillage.ice_belt_m
    return (case.structure_key, "ice_belt_m") if is_given else ("ship", "upper_ice_waterline_m")
