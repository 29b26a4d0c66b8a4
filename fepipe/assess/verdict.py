"""The whole case's verdict, and all that qualifies it."""

from collections.abc import Iterator, Sequence

from fepipe.assess.plan import Plan
from fepipe.messages import message, sentences, setting
from fepipe.results.position import PatchResult
from fepipe.results.run import Convergence, CoveredPlace
from fepipe.rules.result import Check
from fepipe.rules.statements import title
from fepipe.verdicts import Verdict, with_deviations, worst_verdict

# The audit of the extent is that of 1.2.17. A rule whose formulas decide has its own demands on it.
_EXTENT = "model.extent"


def case_verdict(
    patches: Sequence[PatchResult],
    deviations: Sequence[str],
    checks: Sequence[Check] = (),
    convergence: Convergence | None = None,
    coverage: Sequence[CoveredPlace] = (),
) -> tuple[Verdict, str]:
    """Return the verdict and its reason. A fail outranks all else, and a deviation bars a pass."""
    verdict = worst_verdict([*(each.verdict for each in patches), *(c.verdict for c in checks)])
    if verdict != "pass":
        return verdict, sentences(*_naming(patches, checks, verdict))
    if not patches:
        return "inconclusive", message("verdict.nothing_solved")
    if count := sum(place.status == "open" for place in coverage):
        return "inconclusive", message("verdict.open_places", count=count, total=len(coverage))
    if convergence is not None and not convergence.verdict_survives:
        return "inconclusive", convergence.reason
    if (verdict := with_deviations(verdict, deviations)) != "pass":
        return verdict, message("verdict.barred")
    reason = message("verdict.carried")
    if marginal := [patch.name for patch in patches if patch.marginal]:
        reason = message("verdict.marginal", names=tuple(marginal))
    return "pass", sentences(
        reason, message("verdict.checks_pass") if checks else message("verdict.no_checks")
    )


def _naming(
    patches: Sequence[PatchResult], checks: Sequence[Check], verdict: Verdict
) -> Iterator[str]:
    """Yield a sentence for the patches with this verdict, and one for the checks."""
    if names := tuple(patch.name for patch in patches if patch.verdict == verdict):
        yield message(f"verdict.{verdict}_at", names=names)
    if titles := tuple(dict.fromkeys(title(c.id) for c in checks if c.verdict == verdict)):
        yield message(f"verdict.{verdict}_checks", checks=titles)


def deviations(plan: Plan, patches: Sequence[PatchResult]) -> tuple[str, ...]:
    """Return all that is unconservative, or is not the rule's calculation."""
    found = [*plan.deviations, *plan.load_case.criteria_deviations()]
    stop_at, selection = plan.stop_at_mpa, plan.selection
    if stop_at and any(
        not p.capacity_mpa and max(p.curve.pressure_mpa) >= stop_at for p in patches
    ):
        found.append(
            message("deviation.cut_short", setting=setting("analysis.stop_at_mpa", stop_at))
        )
    if selection:
        found.append(message("deviation.selection", names=tuple(dict.fromkeys(selection))))
    found += [
        message("deviation.audit", patch=patch.name, clause=item.clause, text=item.text)
        for patch in patches
        for item in patch.audit
        if not (item.ok or (item.id == _EXTENT and plan.load_case.formulas_decide))
    ]
    return tuple(found)
