"""What the closed-form clauses find over the whole side, and what qualifies that."""

from collections.abc import Iterator

from fepipe.case import Case
from fepipe.rules.finding import worst_first
from fepipe.rules.framing.spans import lay_out
from fepipe.rules.polar.checks.areas import contradictions, widened_belts
from fepipe.rules.polar.checks.clauses import every_clause
from fepipe.rules.polar.checks.context import CheckContext
from fepipe.rules.polar.checks.eased import eased_values
from fepipe.rules.polar.checks.highest_class import highest_class
from fepipe.rules.polar.checks.overrides import override_warnings
from fepipe.rules.polar.checks.renewal import renewal
from fepipe.rules.polar.checks.scantlings import PolarScantlings
from fepipe.rules.polar.loads import not_given
from fepipe.rules.result import ChapterResult, Check, Statement
from fepipe.rules.statements import statement
from fepipe.side import Side


def polar_checks(case: Case, side: Side) -> ChapterResult:
    context = CheckContext(case, side)
    layout = lay_out(context.side)
    outcomes = list(every_clause(context, layout, remedies=True))
    checks = worst_first(each for each in outcomes if isinstance(each, Check))
    stated = [each for each in outcomes if isinstance(each, Statement)]
    return ChapterResult(
        checks,
        (*_unstrengthened(context), *stated, *_not_covered(checks)),
        (*override_warnings(case.rule), *widened_belts(case)),
        highest_class(context, layout, checks),
        tuple(renewal(context, layout, checks)),
        (
            *eased_values(case, side),
            *PolarScantlings(context, layout).eased_frames("1.2.5.5", "1.2.5.3"),
        ),
        tuple(not_given(case.ship, side)),
        contradictions(case, side),
        covers_scantlings=True,
    )


def _unstrengthened(context: CheckContext) -> Iterator[Statement]:
    regions = dict.fromkeys(z.region for z in context.side.zones if not context.loads(z.region))
    if regions:
        yield statement("no_strengthening", "1.2.3.5", tuple(regions))


def _not_covered(checks: tuple[Check, ...]) -> Iterator[Statement]:
    if any(check.id.endswith(".stiffened_web") for check in checks):
        yield statement("web_stiffeners", "1.2.9.2")
    yield statement("plated_structures", "1.2.10")
    yield statement("details", "1.2.14 - 1.2.16, 1.2.18")
