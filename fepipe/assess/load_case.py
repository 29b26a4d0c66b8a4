"""What the assessment asks of an ice class or a given load."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from fepipe.layout.layout import Area, Layout
from fepipe.readings import RESERVE_FACTOR
from fepipe.rules.design_load import DesignLoad
from fepipe.rules.result import ChapterResult, Eased

if TYPE_CHECKING:  # `fepipe check` has no use for the criteria, or for the NumPy that they import
    from fepipe.assess.capacity.criteria import Criterion, TwoTangents


class Centre(NamedTuple):
    x: float
    z: float
    warnings: tuple[str, ...] = ()


class RulePosition(NamedTuple):
    """A position at which the rule asks for a full curve."""

    name: str
    kind: str  # of the member that gives the curve
    load: DesignLoad
    centre: Centre | None  # None if the structure has no member for it
    reason: str = ""  # why it has none
    origin: str = ""  # which of the rule's positions it is, whatever its area and number


class LoadCase(ABC):
    """One load case, with its own areas, loads, positions, criteria and checks."""

    name: str
    kind: str  # a label for results, on which nothing may depend
    edition: str  # of the rule; for a given load, what the case says that it comes from
    prefix = ""  # of its patches' names
    reserve_factor = RESERVE_FACTOR
    borrows_method = False  # True if its own rule has no nonlinear calculation
    formulas_decide = False  # True if the nonlinear calculation only looks for a collapse
    readings: tuple[str, ...] = ()  # of its own rule's text, for the method statement

    @property
    @abstractmethod
    def layout(self) -> Layout:
        """The structure, with the hull areas of this load case."""

    @abstractmethod
    def area_load(self, region: str) -> DesignLoad | None:
        """Return the design patch of a hull area, or None if the area needs no strengthening."""

    @abstractmethod
    def positions(self, *, in_every_area: bool) -> Iterator[RulePosition]:
        """Yield the rule's positions in the ice belt, or in every area that the case names."""

    @abstractmethod
    def criteria(self, required_mpa: float, reading: TwoTangents) -> list[Criterion]:
        """Return what a load path has to meet, once `reading` has found its capacity."""

    @abstractmethod
    def checks(self) -> ChapterResult:
        """Apply the closed-form clauses. A load case with none has to say so in `not_checked`."""

    def eased_in_model(self) -> tuple[Eased, ...]:
        """Return the overridden rule values that change the model itself."""
        return ()

    def load_deviations(self) -> tuple[str, ...]:
        """Return what makes the loads doubtful. `checks` reports the same."""
        return ()

    def criteria_deviations(self) -> tuple[str, ...]:
        """Return what the case leaves out that the criteria need."""
        return ()

    @cached_property
    def loaded_areas(self) -> dict[Area, DesignLoad]:
        return {area: load for area in self.layout.areas if (load := self.area_load(area.region))}

    @property
    def design_load(self) -> DesignLoad:
        """The load on the ice belt, or else on the first other area that has one."""
        return next(iter(self.loaded_areas.values()))
