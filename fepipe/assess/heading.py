"""What the results of a run and of a sweep both say of their case."""

from typing import TypedDict

from fepipe.assess.placement.plan import Plan
from fepipe.assess.verdict import left_out
from fepipe.case.bases import basis_source
from fepipe.results.run import Loads


class Heading(TypedDict):
    fepipe: str
    name: str
    case_sha256: str
    rule_edition: str
    left_out: tuple[str, ...]
    loads: Loads
    origin_x_m: float
    origin_z_m: float


def heading(plan: Plan, version: str) -> Heading:
    origin_x_m, origin_z_m = plan.side.axes.drawing_m(0, 0)
    return Heading(
        fepipe=version,
        name=plan.case.name,
        case_sha256=plan.sha256,
        rule_edition=basis_source(plan.case),
        left_out=left_out(plan.case),
        loads=plan.loads,
        origin_x_m=origin_x_m,
        origin_z_m=origin_z_m,
    )
