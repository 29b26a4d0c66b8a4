"""A whole ship's summary, as plain frozen data. Attribute names are the keys of ship.json."""

from dataclasses import dataclass, field

from fepipe.results.highest_class import HighestClass
from fepipe.results.run import Heading
from fepipe.verdicts import Verdict

SHIP_FILE = "ship.json"


@dataclass(frozen=True, kw_only=True)
class SideSummary:
    name: str
    verdict: Verdict
    reason: str
    folder: str | None = None  # within the ship's; None where nothing was solved
    case_sha256: str
    governing_margin_percent: float | None = None  # the least of the positions with a full curve
    margin_percent: float | None = None  # to which every place is proved
    mass_t: float
    mass_before_t: float | None = None  # of a side that was sized
    mass_scantlings: str
    areas: tuple[str, ...]  # the strengthened hull areas in it
    x_m: tuple[float, float]  # on the drawings
    z_m: tuple[float, float]
    ice_belt_m: tuple[float, float]
    highest_classes: tuple[HighestClass, ...] = ()


@dataclass(frozen=True, kw_only=True)
class ShipResult(Heading):
    """A ship, whose verdict speaks of the listed sides alone."""

    polar_class: str | None
    ice_classes: tuple[str, ...] = ()  # its other classes, under which the formulas decide
    readings: tuple[str, ...] = ()  # of their rules, for the method statement
    displacement_t: float
    upper_ice_waterline_m: float | None
    lower_ice_waterline_m: float | None
    document: dict[str, str]
    reason: str
    mass_t: float
    sides: tuple[SideSummary, ...]
    uncovered_areas: tuple[str, ...]  # those that need strengthening, and that no side covers
    highest_classes: tuple[HighestClass, ...] = ()  # the least over the sides
    constants: dict[str, float] = field(default_factory=dict)  # of the method
    versions: dict[str, str] = field(default_factory=dict)  # of Python and numerical libraries
