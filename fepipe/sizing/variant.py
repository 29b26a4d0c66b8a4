"""The case with one design in it, and what the closed-form clauses make of it."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from pathlib import Path

from fepipe.inputs.profiles.profile import Profile
from fepipe.inputs.text import TextFile
from fepipe.planning.plans import plans_of
from fepipe.rules.admissible import Admissible
from fepipe.rules.result import Check
from fepipe.side import Member
from fepipe.sizing.scantlings import Scantling, Size


class Variant:
    """One design of the side. It raises InputError if the side cannot be built."""

    def __init__(self, text: str, path: Path) -> None:
        self.text = text
        self.plans = plans_of(TextFile(text.encode(), text), path)
        self.case, self.side = self.plans[0].case, self.plans[0].side
        self.mass = self.plans[0].source.mass()

    @cached_property
    def _admissible(self) -> Admissible:
        return self.plans[0].load_case.admissible()

    @cached_property
    def unmet(self) -> list[Check]:
        return self._admissible.unmet()

    def sound(self, scantling: Scantling, series: Iterable[Sequence[Size]]) -> Iterator[Size]:
        """Yield the sizes that meet their own clauses while the rest of the side stays as it is."""
        if scantling.group == "plating":
            tests = self._admissible.of_plating(set(filter(scantling.sizes, self.side.strakes)))
        else:
            parts = scantling.parts(self.side)
            tests = self._admissible.of_members({p for p in parts if isinstance(p, Member)})
        stable, strong, unrated = tests
        for sizes in filter(None, series):
            if isinstance(sizes[0], Profile) and not stable(sizes[0]):  # they share their web
                continue
            rest = sizes[bisect_left(sizes, True, key=strong) :]
            if rest and unrated(rest[-1]):
                rest = rest[: bisect_left(rest, True, key=unrated)]
            yield from rest if isinstance(sizes[0], Profile) else filter(stable, rest)
