"""The case with one design in it, and what the closed-form clauses make of it."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from pathlib import Path

from fepipe.inputs.profiles.profile import Profile
from fepipe.inputs.text import TextFile
from fepipe.planning.plans import plans_of
from fepipe.rules.admissible import Admissible, Tests, all_of
from fepipe.rules.result import Check
from fepipe.side import Member, Side
from fepipe.sizing.scantlings import Scantling, Size


class Variant:
    """One design of the side. It raises InputError if the side cannot be built."""

    def __init__(self, text: str, path: Path) -> None:
        self.text = text
        self.plans = plans_of(TextFile(text.encode(), text), path)
        self.case, self.side = self.plans[0].case, self.plans[0].side
        self.mass = self.plans[0].source.mass()

    @cached_property
    def _admissible(self) -> list[tuple[Side, Admissible]]:
        """The clauses of each class, with the side that has that class's areas and wear."""
        ship, other = self.case.ship, self.case.ice_class
        classes = {ship.polar_class, other and other.name}  # which cover their further loads
        plans = (plan for plan in self.plans if plan.load_case.name in classes)
        return [(plan.side, plan.load_case.admissible()) for plan in plans]

    @cached_property
    def unmet(self) -> list[Check]:
        return [check for _, clauses in self._admissible for check in clauses.unmet()]

    def sound(self, scantling: Scantling, series: Iterable[Sequence[Size]]) -> Iterator[Size]:
        """Yield the sizes that meet their own clauses while the rest of the side stays as it is."""
        stable, strong, unrated = all_of([_tests(scantling, *each) for each in self._admissible])
        for sizes in filter(None, series):
            are_profiles = isinstance(sizes[0], Profile)
            if are_profiles and not stable(sizes[0]):
                # They share their web, so only a larger flange can help.
                sizes = list(filter(stable, sizes)) if stable(sizes[-1]) else []
            rest = sizes[bisect_left(sizes, True, key=strong) :]
            if rest and unrated(rest[-1]):
                rest = rest[: bisect_left(rest, True, key=unrated)]
            yield from rest if are_profiles else filter(stable, rest)


def _tests(scantling: Scantling, side: Side, clauses: Admissible) -> Tests:
    if scantling.group == "plating":
        return clauses.of_plating(set(filter(scantling.sizes, side.strakes)))
    return clauses.of_members({part for part in scantling.parts(side) if isinstance(part, Member)})
