"""What the load cases of a case file have in common.

Each is assessed on its own side, with its own belt and wear, and speaks for no other. All of them
take the positions and the model of 1.2.17, since no other rule here has a nonlinear method.
"""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from fepipe.assess.load_case import LoadCase, RulePosition
from fepipe.case import Case
from fepipe.inputs.problems import Key
from fepipe.layout.layout import Layout
from fepipe.rules.admissible import Admissible
from fepipe.rules.framing.measured_side import MeasuredSide
from fepipe.rules.polar.positions import four_positions
from fepipe.rules.result import Check
from fepipe.side import Side
from fepipe.side.layout import layout_of

if TYPE_CHECKING:
    from fepipe.assess.capacity.criteria import Criterion, TwoTangents


class WorstOfShip(NamedTuple):
    """A value that a side takes from its own panel, and the rule from the whole ship."""

    key: Key  # which gives it for every side
    value: float
    factor: float  # on the load


class CaseLoad(LoadCase):
    """A load case of a case file. Its side and its loads raise InputError on their first use."""

    def __init__(self, case: Case, name: str, edition: str, prefix: str) -> None:
        self.case, self.name, self.edition, self.prefix = case, name, edition, prefix
        self.reserve_factor = case.limits.reserve_factor

    @property
    @abstractmethod
    def side(self) -> Side:
        """The side, with the strengthened areas and the wear of this load case."""

    @cached_property
    def layout(self) -> Layout:
        return self.side.layout if isinstance(self.side, MeasuredSide) else layout_of(self.side)

    def positions(self, *, in_every_area: bool) -> Iterator[RulePosition]:
        return four_positions(self.layout, self.loaded_areas, in_every_area=in_every_area)

    def criteria(self, required_mpa: float, reading: TwoTangents) -> list[Criterion]:
        from fepipe.assess.capacity.limits import Limit, Overload

        limits, found = self.case.limits, self.demands(required_mpa, reading)
        found += [Limit(key, most, required_mpa) for key, most in limits.stated.items()]  # type: ignore[arg-type]
        if limits.overload_factor:
            found.append(Overload(limits.overload_factor, required_mpa, reading))
        return found

    def demands(self, required_mpa: float, reading: TwoTangents) -> list[Criterion]:
        """Return the criteria that hold whatever limits the case sets."""
        from fepipe.assess.capacity.criteria import RequiredPressure
        from fepipe.assess.capacity.frames import FramesHold

        return [
            RequiredPressure(required_mpa, reading, self.reserve_factor),
            FramesHold(required_mpa),
        ]

    def areas_of_ship(self) -> Sequence[str]:
        """Return the labels of all areas of the whole ship that its class strengthens."""
        return ()

    def worst_of_ship(self) -> Iterator[WorstOfShip]:
        """Yield the values in which the sides of a ship have to agree, once they are built."""
        yield from ()

    def admissible(self) -> Admissible:
        """Return what tells sizing which scantlings the closed-form clauses admit."""
        return Admissible()

    def doubtful_supports(self) -> tuple[Check, ...]:
        """Return the supports that the formulas count on, and that only a run could prove."""
        return ()

    def further_loads(self) -> tuple[CaseLoad, ...]:
        """Return the loads that the same side has to bear too, and that its checks cover."""
        return ()

    def error_prefix(self, path: object) -> str:
        return f"{path}: for {self.name}" if self.prefix else str(path)
