"""What a result says of its case, and one result from those of all its load cases."""

from collections.abc import Sequence
from dataclasses import asdict, replace
from typing import Any

from fepipe.assess.load_case import LoadCase
from fepipe.assess.plan import Plan
from fepipe.layout.layout import Area
from fepipe.messages import message
from fepipe.readings import method_constants
from fepipe.results.run import Assessment, LoadCaseResult, RunResult, stored_loads
from fepipe.rules.result import ChapterResult
from fepipe.verdicts import worst_verdict
from fepipe.workers.identity import versions

_JOINED = ("eased", "deviations", "not_checked", "warnings", "checks", "not_applicable", "patches")


def known_from(plan: Plan, version: str) -> dict[str, Any]:
    """Return the fields of an `Assessment` that are known before anything is solved."""
    origin_x_m, origin_z_m = plan.layout.axes.drawing_m(0, 0)
    return dict(  # noqa: C408
        fepipe=version,
        name=plan.name,
        case_sha256=plan.sha256,
        mesh_sha256=plan.mesh_sha256,
        rules=plan.rules,
        rule_edition=plan.load_case.edition,
        left_out=plan.source.left_out(),
        reserve_factor=plan.load_case.reserve_factor,
        loads=stored_loads(plan.load_case.design_load),
        origin_x_m=origin_x_m,
        origin_z_m=origin_z_m,
        description=plan.source.description(),
        particulars=plan.particulars,
        constants=method_constants(),
        versions=versions(),
    )


def combine(
    plans: Sequence[Plan], chapters: Sequence[ChapterResult], results: Sequence[RunResult]
) -> RunResult:
    """Return the first load case's result, with the lists of all and the worst verdict."""
    bases = tuple(map(_summary, (plan.load_case for plan in plans), chapters, results))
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


def load_case_result(load_case: LoadCase, result: Assessment) -> LoadCaseResult:
    """Return the entry of `bases` for a result that has this one load case."""
    # A source's areas may be of its own subclass, which a stored result does not keep.
    areas = tuple(Area(**asdict(area)) for area in load_case.layout.areas)
    return LoadCaseResult(
        name=load_case.name,
        kind=load_case.kind,
        covers_scantlings=False,
        borrows_method=load_case.borrows_method,
        formulas_decide=load_case.formulas_decide,
        readings=load_case.readings,
        rule_edition=result.rule_edition,
        verdict=result.verdict,
        reason=result.reason,
        loads=result.loads,
        patches=tuple(patch.name for patch in result.patches),
        layout=replace(load_case.layout, areas=areas),
    )


def _summary(load_case: LoadCase, chapter: ChapterResult, result: RunResult) -> LoadCaseResult:
    return replace(
        load_case_result(load_case, result),
        covers_scantlings=chapter.covers_scantlings,
        checks=tuple(dict.fromkeys(check.id for check in result.checks)),
        not_checked=result.not_checked,
        coverage=result.coverage,
        screening=result.screening,
        convergence=result.convergence,
    )
