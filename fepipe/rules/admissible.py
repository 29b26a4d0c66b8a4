"""What sizing asks of a rule's closed-form clauses."""

from collections.abc import Callable, Collection, Sequence
from typing import NamedTuple

from fepipe.inputs.profiles.profile import Profile
from fepipe.rules.result import Check
from fepipe.side import Member, Strake

Test = Callable[[Profile | float], bool]  # of a profile or a thickness, as the case file has it


class Tests(NamedTuple):
    """Tests of whether a size meets its own clauses, while the rest of the side is unchanged."""

    is_stable: Test = lambda _: True
    is_strong: Test = lambda _: True
    is_beyond_the_formulas: Test = lambda _: False


def all_of(tests: Sequence[Tests]) -> Tests:
    """Return the tests of a size that has to meet several rules at once."""
    return Tests(
        lambda size: all(each.is_stable(size) for each in tests),
        lambda size: all(each.is_strong(size) for each in tests),
        lambda size: any(each.is_beyond_the_formulas(size) for each in tests),
    )


class Admissible:
    """This class admits every size. A rule that has formulas for the scantlings overrides it."""

    @property
    def members(self) -> Sequence[Member]:
        """The members that the clauses check."""
        return ()

    def unmet(self) -> list[Check]:
        """Return the checks that the side does not pass as it is."""
        return []

    def fails(self) -> bool:
        """Say whether any check fails. This stops at the first one, so it is quicker."""
        return False

    def of_plating(self, strakes: Collection[Strake]) -> Tests:
        return Tests()

    def of_members(self, members: Collection[Member]) -> Tests:
        return Tests()
