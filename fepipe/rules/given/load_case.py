"""A given load as a load case."""

from fepipe.case.schema.loads import GivenLoad, IceClassLoad
from fepipe.messages import message
from fepipe.rules.design_load import UniformPatch
from fepipe.rules.load_case import BeltLoad
from fepipe.rules.result import ChapterResult
from fepipe.rules.standing import RuleValue, Standing
from fepipe.rules.statements import statement

PRESSURE, HEIGHT, LENGTH = message("value.p"), message("value.b"), message("value.l")
BORROWED = message("load.borrowed_method")


class GivenLoadCase(BeltLoad[GivenLoad]):
    kind = "given"

    def patch(self) -> UniformPatch:
        return given_patch(self.table)

    def checks(self) -> ChapterResult:
        return ChapterResult(not_checked=(statement("given_load", self.name),))


def given_patch(
    table: IceClassLoad | GivenLoad,
    values: tuple[RuleValue, ...] = (),
    warnings: tuple[str, ...] = (),
) -> UniformPatch:
    pressure, height, length = table.pressure_mpa, table.height_m, table.length_m
    assert pressure and height and length
    sizes = ((PRESSURE, pressure, "MPa"), (HEIGHT, height, "m"), (LENGTH, length, "m"))
    given = (RuleValue(*size, "", Standing.USER) for size in sizes)
    return UniformPatch(pressure, height, length, (*values, *given), (*warnings, BORROWED))
