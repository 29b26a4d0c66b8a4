"""One result from those of a case's load bases. Each keeps its own verdict."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from fepipe.case import Case
from fepipe.case.bases import basis_kind, basis_name
from fepipe.results.governing import worst_verdict
from fepipe.results.run import BasisResult, RunResult

_JOINED = ("deviations", "not_checked", "warnings", "checks", "not_applicable", "patches")


def combine(cases: Sequence[Case], results: Sequence[RunResult]) -> RunResult:
    """The lists of all, the worst verdict, and whatever else the first basis has."""
    bases = tuple(map(_basis, cases, results))
    if len(bases) == 1:
        return replace(results[0], bases=bases)
    joined: dict[str, Any] = {}
    for key in _JOINED:
        items = [item for result in results for item in getattr(result, key)]
        joined[key] = tuple(item for n, item in enumerate(items) if item not in items[:n])
    verdict = worst_verdict([basis.verdict for basis in bases])
    names = ", ".join(basis.name for basis in bases if basis.verdict == verdict)
    reason = {
        "pass": f"Passes under each load: {names}.",
        "fail": f"Fails under the load {names}.",
        "inconclusive": f"No verdict was reached under the load {names}.",
    }[verdict]
    return replace(results[0], verdict=verdict, reason=reason, bases=bases, **joined)


def _basis(case: Case, result: RunResult) -> BasisResult:
    return BasisResult(
        name=basis_name(case),
        kind=basis_kind(case),
        rule_edition=result.rule_edition,
        verdict=result.verdict,
        reason=result.reason,
        loads=result.loads,
        patches=tuple(patch.name for patch in result.patches),
        checks=tuple(dict.fromkeys(check.id for check in result.checks)),
        not_checked=result.not_checked,
        screening=result.screening,
        convergence=result.convergence,
    )
