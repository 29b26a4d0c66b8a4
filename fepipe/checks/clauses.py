"""The closed-form clauses of a Polar Class, in the rule's order."""

from collections.abc import Iterator

from fepipe.checks.basis import Basis
from fepipe.checks.girder import girder_checks
from fepipe.checks.grades import grade_checks
from fepipe.checks.layout import Layout
from fepipe.checks.members import member_checks
from fepipe.checks.plating import plating_checks
from fepipe.checks.result import Check, Statement
from fepipe.checks.stem import stem_checks


def every_clause(basis: Basis, layout: Layout, *, remedies: bool) -> Iterator[Check | Statement]:
    yield from plating_checks(basis, layout)
    yield from member_checks(basis, layout, remedies=remedies)
    yield from grade_checks(basis, layout)
    yield from girder_checks(basis.case)
    yield from stem_checks(basis, layout)
