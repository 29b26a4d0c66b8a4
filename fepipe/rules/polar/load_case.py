"""A Polar Class as a load case."""

from functools import cached_property

from fepipe.case import Case
from fepipe.errors import InputError
from fepipe.layout.layout import Area
from fepipe.messages import message
from fepipe.rules.admissible import Admissible
from fepipe.rules.design_load import DesignLoad
from fepipe.rules.load_case import CaseLoad
from fepipe.rules.polar import loads
from fepipe.rules.polar.checks.areas import contradictions
from fepipe.rules.polar.checks.chapter import polar_checks
from fepipe.rules.polar.checks.clauses import PolarAdmissible
from fepipe.rules.polar.checks.context import CheckContext
from fepipe.rules.polar.checks.eased import eased_wear
from fepipe.rules.polar.checks.supports import doubtful_supports
from fepipe.rules.polar.citations import EDITIONS
from fepipe.rules.polar.formulas import hull
from fepipe.rules.result import ChapterResult, Check, Eased
from fepipe.side import Side


class PolarClassCase(CaseLoad):
    kind = "polar_class"

    def __init__(self, case: Case, *, default_areas: bool = True) -> None:
        super().__init__(case, case.ship.polar, EDITIONS[case.ship.rules], "")
        self._default_areas = default_areas

    @cached_property
    def side(self) -> Side:
        return loads.strengthened_side(self.case, default_areas=self._default_areas)

    def area_load(self, region: str) -> DesignLoad | None:
        return loads.area_load(self.case.ship, self.side, hull.area(region))

    @cached_property
    def loaded_areas(self) -> dict[Area, DesignLoad]:
        areas: tuple[Area, ...] = self.side.zones  # `fepipe check` needs no whole layout
        if not (found := {area: load for area in areas if (load := self.area_load(area.region))}):
            raise InputError(
                f"ship.region: area {self.case.ship.region} of a {self.name} ship needs no ice "
                "strengthening (1.2.3.5), so it has no ice load and there is nothing to assess. "
                "If the panel reaches into another area, name that one."
            )
        return found

    def areas_of_ship(self) -> list[str]:
        return [area for area in hull.REGIONS if loads.is_strengthened(self.case.ship, area)]

    def checks(self) -> ChapterResult:
        return polar_checks(self.case, self.side)

    def doubtful_supports(self) -> tuple[Check, ...]:
        return doubtful_supports(CheckContext(self.case, self.side))

    def admissible(self) -> Admissible:
        return PolarAdmissible(self.case, self.side)

    def eased_in_model(self) -> tuple[Eased, ...]:
        return eased_wear(self.case, self.side)

    def load_deviations(self) -> tuple[str, ...]:
        not_agreed = loads.not_given(self.case.ship, self.side)
        return (*not_agreed, *contradictions(self.case, self.side))

    def criteria_deviations(self) -> tuple[str, ...]:
        keys = self.case.limits.missing_for_iacs if self.case.ship.rules == "IACS" else ()
        return (message("deviation.no_limits", keys=keys),) if keys else ()

    def further_loads(self) -> tuple[CaseLoad, ...]:
        regions = (other.region for load in self.loaded_areas.values() for other in load.larger)
        return tuple(LargerForceCase(self, region) for region in dict.fromkeys(regions))


class LargerForceCase(PolarClassCase):
    """A load with a lower pressure but a larger force, on a stern that goes first."""

    def __init__(self, main: PolarClassCase, region: str) -> None:
        super().__init__(main.case, default_areas=main._default_areas)
        self.name, self._region = f"{main.name}-{region}", region
        self.prefix = f"{self.name}-"

    def area_load(self, region: str) -> DesignLoad | None:
        larger = main.larger if (main := super().area_load(region)) else ()
        return next((each for each in larger if each.region == self._region), None)

    def checks(self) -> ChapterResult:
        """Return no checks, since those of the class itself have taken this load too."""
        return ChapterResult(covers_scantlings=True)

    def further_loads(self) -> tuple[CaseLoad, ...]:
        return ()
