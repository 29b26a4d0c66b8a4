"""The closed-form clauses of a Polar Class, in the rule's order."""

from collections.abc import Iterator

from fepipe.case import Case
from fepipe.rules.framing.openings import opening_checks
from fepipe.rules.framing.spans import Spans
from fepipe.rules.polar.checks.context import CheckContext
from fepipe.rules.polar.checks.grades import grade_checks
from fepipe.rules.polar.checks.hull_girder import girder_checks
from fepipe.rules.polar.checks.scantlings import PolarScantlings
from fepipe.rules.polar.checks.stem import stem_checks
from fepipe.rules.result import Check, Statement
from fepipe.side import Side


def every_clause(
    context: CheckContext, layout: Spans, *, remedies: bool
) -> Iterator[Check | Statement]:
    yield from PolarScantlings(context, layout).checks(remedies=remedies)
    if context.case.ship.rules == "RS":  # UR I2 has no such limits
        yield from opening_checks(context, "1.2.8.2", in_decks=False)
    yield from grade_checks(context)
    yield from girder_checks(context.case)
    yield from stem_checks(context, layout)


class PolarAdmissible(PolarScantlings):
    """Sizing has to meet every clause, and not only those of the plating and the members."""

    def __init__(self, case: Case, side: Side) -> None:
        super().__init__(CheckContext(case, side))

    def unmet(self) -> list[Check]:
        found = every_clause(self.context, self.spans, remedies=False)
        return [each for each in found if isinstance(each, Check) and each.verdict != "pass"]
