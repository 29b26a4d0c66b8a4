"""One of the Register's ice classes as a load case."""

from fepipe.case.schema.loads import IceClassLoad
from fepipe.rules.design_load import UniformPatch
from fepipe.rules.ice_class.checks import ice_class_checks
from fepipe.rules.ice_class.loads import ice_class_patch
from fepipe.rules.load_case import BeltLoad
from fepipe.rules.result import ChapterResult


class IceClassCase(BeltLoad[IceClassLoad]):
    kind = "ice_class"

    def patch(self) -> UniformPatch:
        return ice_class_patch(self.case.ship, self.side, self.table)

    def checks(self) -> ChapterResult:
        return ice_class_checks(self.case, self.table)
