"""One of the Register's ice classes as a load case."""

from fepipe.errors import InputError
from fepipe.inputs.coordinates import Band
from fepipe.messages import message
from fepipe.rules.admissible import Admissible
from fepipe.rules.class_case import ClassCase, Clauses
from fepipe.rules.design_load import UniformPatch
from fepipe.rules.framing.scantlings import Scantlings
from fepipe.rules.ice_class.checks import ice_class_checks
from fepipe.rules.ice_class.formulas import EDITION
from fepipe.rules.ice_class.keys import Keys
from fepipe.rules.ice_class.loads import ice_class_patch
from fepipe.rules.result import ChapterResult
from fepipe.rules.standing import RuleValue, Standing


class IceClassCase(ClassCase[Keys]):
    edition = EDITION
    clauses = Clauses(belt="3.10.1.3", span="3.10.4.3", ends="3.10.4.3")

    @property
    def belt_label(self) -> str:
        return self.table.region or "A"

    def belt_by(self, lower_m: float, upper_m: float) -> Band | None:
        return None

    def wear(self, label: str) -> RuleValue:
        if (own := self.table.wear_addition_mm) is None:
            raise InputError(
                "ice_class.wear_addition_mm: is missing, and as-built scantlings need it."
            )
        return RuleValue(message("value.shell_wear"), own, "mm", "3.10.4.1", Standing.USER)

    def patch(self, label: str) -> UniformPatch:
        return ice_class_patch(self.case.ship, self.side, self.table)

    def scantlings(self) -> Scantlings:
        raise NotImplementedError

    def admissible(self) -> Admissible:
        return Admissible()

    def eased_in_model(self) -> tuple[()]:
        return ()

    def checks(self) -> ChapterResult:
        return ice_class_checks(self.case, self.table)


LOAD_CASE = IceClassCase
