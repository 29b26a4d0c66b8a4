"""What a result says of its case, and one result from those of all its load cases."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, TypedDict

from fepipe.assess.verdict import left_out
from fepipe.messages import message
from fepipe.planning.plans import Plan
from fepipe.results.run import LoadCaseResult, Loads, RunResult
from fepipe.rules.load_cases import LoadCase
from fepipe.rules.polar.citations import Rules
from fepipe.verdicts import worst_verdict

_JOINED = ("deviations", "not_checked", "warnings", "checks", "not_applicable", "patches")


class Heading(TypedDict):
    fepipe: str
    name: str
    case_sha256: str
    rules: Rules
    rule_edition: str
    left_out: tuple[str, ...]
    reserve_factor: float
    loads: Loads
    origin_x_m: float
    origin_z_m: float


def heading(plan: Plan, version: str) -> Heading:
    origin_x_m, origin_z_m = plan.side.axes.drawing_m(0, 0)
    return Heading(
        fepipe=version,
        name=plan.case.name,
        case_sha256=plan.sha256,
        rules=plan.case.ship.rules,
        rule_edition=plan.load_case.source,
        left_out=left_out(plan.side),
        reserve_factor=plan.case.limits.reserve_factor,
        loads=plan.loads,
        origin_x_m=origin_x_m,
        origin_z_m=origin_z_m,
    )


def combine(load_cases: Sequence[LoadCase], results: Sequence[RunResult]) -> RunResult:
    """The lists of all, the worst verdict, and whatever else the first has."""
    bases = tuple(map(_summary, load_cases, results))
    if len(bases) == 1:
        return replace(results[0], bases=bases)
    joined: dict[str, Any] = {}
    for key in _JOINED:
        items = [item for result in results for item in getattr(result, key)]
        joined[key] = tuple(item for n, item in enumerate(items) if item not in items[:n])
    joined["coverage"] = tuple(place for each in bases for place in each.coverage)
    verdict = worst_verdict([each.verdict for each in bases])
    names = tuple(each.name for each in bases if each.verdict == verdict)
    reason = message(f"loads.{verdict}", names=names)
    return replace(results[0], verdict=verdict, reason=reason, bases=bases, **joined)


def _summary(load_case: LoadCase, result: RunResult) -> LoadCaseResult:
    return LoadCaseResult(
        name=load_case.name,
        kind=load_case.kind,
        rule_edition=result.rule_edition,
        verdict=result.verdict,
        reason=result.reason,
        loads=result.loads,
        patches=tuple(patch.name for patch in result.patches),
        checks=tuple(dict.fromkeys(check.id for check in result.checks)),
        not_checked=result.not_checked,
        coverage=result.coverage,
        screening=result.screening,
        convergence=result.convergence,
    )
