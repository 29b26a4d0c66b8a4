"""A Baltic class as a load case."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from fepipe.inputs.coordinates import Band
from fepipe.messages import message
from fepipe.rules.baltic.checks import remarks
from fepipe.rules.baltic.checks.scantlings import BalticScantlings
from fepipe.rules.baltic.checks.survey import FRAMING, Survey
from fepipe.rules.baltic.formulas import classes
from fepipe.rules.baltic.keys import Keys
from fepipe.rules.baltic.loads import CORROSION_ADDITION, Ice
from fepipe.rules.class_case import ClassArea, ClassCase, Clauses
from fepipe.rules.design_load import UniformPatch
from fepipe.rules.framing.primaries import primary_spans
from fepipe.rules.framing.scantlings import Scantlings
from fepipe.rules.load_case import CaseLoad
from fepipe.rules.result import ChapterResult, Statement
from fepipe.rules.standing import RuleValue
from fepipe.units import MM_PER_M


class BalticCase(ClassCase[Keys]):
    """The patch has the length that table 4-4 gives a web frame."""

    edition = message("source.baltic")
    readings = (message("source.baltic_patch"),)
    clauses = Clauses(belt="4.3.1", span="4.1", ends="4.4.4.1")

    @cached_property
    def ice(self) -> Ice:
        return Ice(self.case.ship, self.table)

    @cached_property
    def survey(self) -> Survey:
        return Survey(self.case, self.side, self.ice, self._belt[1])

    @property
    def belt_label(self) -> str:
        return self.ice.region

    def belt_by(self, lower_m: float, upper_m: float) -> Band:
        return classes.belt_m(self.table.name, self.ice.region, lower_m, upper_m)

    def areas_beside(self, belt: Band) -> Sequence[ClassArea]:
        """Return the other areas. They have no patch, which 4.1 keeps between the waterlines."""
        further = [(area.label, area.band) for area in self.ice.plating_areas(belt)[1:]]
        bands = (*further, (FRAMING, self.ice.framing_m(belt)))
        return [ClassArea(label, band, is_strengthened=False) for label, band in bands]

    def areas_of_ship(self) -> Sequence[str]:
        return [message(f"baltic.{region}") for region in classes.BALTIC_REGIONS]

    def wear(self, label: str) -> RuleValue:
        return CORROSION_ADDITION

    def patch(self, label: str) -> UniformPatch:
        return self.ice.patch(self.load_length_m)

    @cached_property
    def load_length_m(self) -> float:
        """Twice the widest spacing of the web frames, as far as the panel has room for it."""
        side, loaded = self.side, self.survey.loaded
        gaps = (
            max(span.gaps)
            for piece in loaded.pieces
            if piece.kind in ("web_frame", "bulkhead")
            for span in primary_spans(loaded, piece)
        )
        room = min(side.surface.arc_length("horizontal", z, 0, side.length) for z in side.ice_belt)
        return round(min(2 * max(gaps, default=room), room / MM_PER_M), 6)

    def scantlings(self) -> Scantlings:
        return BalticScantlings(self.survey)

    def not_checked(self) -> Sequence[Statement]:
        return tuple(remarks.not_checked(self.survey))

    def checks(self) -> ChapterResult:
        found = super().checks()
        readings = remarks.readings(self.survey, found.checks)
        return replace(found, warnings=(*found.warnings, *readings))

    def further_loads(self) -> tuple[CaseLoad, ...]:
        """Return a stringer's load too, which is as long as its span and has another pressure."""
        longest = max((span.length for span in self.survey.stringer_spans), default=0.0)
        is_other = longest and not math.isclose(longest, self.load_length_m, rel_tol=0.01)
        return (StringerLoadCase(self, longest),) if is_other else ()


class StringerLoadCase(BalticCase):
    """The patch has the length that table 4-4 gives a stringer."""

    def __init__(self, main: BalticCase, length_m: float) -> None:
        super().__init__(main.case, main.table, default_areas=main._default_areas)
        self.name, self.prefix = f"{main.name}-bay", f"{main.prefix}bay-"
        self.load_length_m = length_m

    def checks(self) -> ChapterResult:
        """Return no checks, since those of the class itself cover the stringers."""
        return ChapterResult(covers_scantlings=True)

    def further_loads(self) -> tuple[CaseLoad, ...]:
        return ()


LOAD_CASE = BalticCase
