"""A given load as a load case."""

from functools import cached_property

from fepipe.case import Case
from fepipe.case.schema.loads import GivenLoad
from fepipe.messages import message
from fepipe.rules.design_load import DesignLoad, UniformPatch
from fepipe.rules.load_case import CaseLoad
from fepipe.rules.result import ChapterResult
from fepipe.rules.standing import RuleValue, Standing
from fepipe.rules.statements import statement
from fepipe.side import Side
from fepipe.side.build import build_side
from fepipe.side.strengthening import HullArea, Strengthening, belt_key

PRESSURE, HEIGHT, LENGTH = message("value.p"), message("value.b"), message("value.l")
BORROWED, NO_SOURCE = message("load.borrowed_method"), message("source.given")


class GivenLoadCase(CaseLoad):
    """One patch on one belt."""

    kind = "given"
    borrows_method = True

    def __init__(self, case: Case, table: GivenLoad) -> None:
        super().__init__(case, table.name, table.source or NO_SOURCE, f"{table.name}-")
        self.table = table

    @cached_property
    def side(self) -> Side:
        own, label = self.table.belt_m, self.case.ship.region or self.name
        band = own or self.case.ice_belt_m
        belt = HullArea(("belt_m",) if own else belt_key(self.case), label, band)
        return build_side(self.case, Strengthening((belt,), self.table.wear_addition_mm))

    def area_load(self, region: str) -> DesignLoad:
        table = self.table
        return given_patch(table.pressure_mpa, table.height_m, table.length_m).in_area(
            region, self.side.web_frame_spacing_m
        )

    def checks(self) -> ChapterResult:
        return ChapterResult(not_checked=(statement("given_load", self.name),))


def given_patch(
    pressure: float,
    height: float,
    length: float,
    values: tuple[RuleValue, ...] = (),
    warnings: tuple[str, ...] = (),
) -> UniformPatch:
    sizes = ((PRESSURE, pressure, "MPa"), (HEIGHT, height, "m"), (LENGTH, length, "m"))
    given = (RuleValue(*size, "", Standing.USER) for size in sizes)
    return UniformPatch(pressure, height, length, (*values, *given), (*warnings, BORROWED))
