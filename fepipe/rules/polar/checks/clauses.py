"""The closed-form clauses of a Polar Class, in the rule's order."""

from collections.abc import Iterator

from fepipe.rules.polar.checks.context import CheckContext
from fepipe.rules.polar.checks.grades import grade_checks
from fepipe.rules.polar.checks.hull_girder import girder_checks
from fepipe.rules.polar.checks.members import member_checks
from fepipe.rules.polar.checks.openings import opening_checks
from fepipe.rules.polar.checks.plating import plating_checks
from fepipe.rules.polar.checks.spans import Spans
from fepipe.rules.polar.checks.stem import stem_checks
from fepipe.rules.result import Check, Statement


def every_clause(
    context: CheckContext, layout: Spans, *, remedies: bool
) -> Iterator[Check | Statement]:
    yield from plating_checks(context, layout)
    yield from member_checks(context, layout, remedies=remedies)
    yield from opening_checks(context)
    yield from grade_checks(context)
    yield from girder_checks(context.case)
    yield from stem_checks(context, layout)
