"""The case with one design in it, and what the closed-form clauses make of it."""

from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from pathlib import Path

from fepipe.inputs.profiles.profile import Profile
from fepipe.inputs.text import TextFile
from fepipe.planning.plans import plans_of
from fepipe.rules.polar.checks.clauses import every_clause
from fepipe.rules.polar.checks.context import CheckContext, identical
from fepipe.rules.polar.checks.frames import duties
from fepipe.rules.polar.checks.members import checked_members
from fepipe.rules.polar.checks.plating import required_thickness
from fepipe.rules.polar.checks.spans import Spans, lay_out
from fepipe.rules.polar.checks.stability import Setting, proportions, settings
from fepipe.rules.result import Check
from fepipe.side import Member
from fepipe.side.mass import mass_of
from fepipe.side.net import net_section
from fepipe.sizing.scantlings import Scantling, Size

Test = Callable[[Size], bool]


class Variant:
    """Raises InputError for a side that cannot be built."""

    def __init__(self, text: str, path: Path) -> None:
        self.text = text
        self.plans = plans_of(TextFile(text.encode(), text), path)
        self.case, self.side = self.plans[0].case, self.plans[0].side
        self.mass = mass_of(self.side, self.case.grillage.scantlings)

    @cached_property
    def _polar(self) -> tuple[CheckContext, Spans] | None:
        is_polar = self.plans[0].load_case.kind == "polar_class"
        return (CheckContext(self.case, self.side), lay_out(self.side)) if is_polar else None

    @cached_property
    def unmet(self) -> list[Check]:
        found = every_clause(*self._polar, remedies=False) if self._polar else ()
        return [each for each in found if isinstance(each, Check) and each.verdict != "pass"]

    def sound(self, scantling: Scantling, series: Iterable[Sequence[Size]]) -> Iterator[Size]:
        """Those that meet their own clauses while the rest of this side stays as it is."""
        stable, strong, unrated = self._tests(scantling)
        for sizes in filter(None, series):
            if isinstance(sizes[0], Profile) and not stable(sizes[0]):  # they share their web
                continue
            rest = sizes[bisect_left(sizes, True, key=strong) :]
            if rest and unrated(rest[-1]):
                rest = rest[: bisect_left(rest, True, key=unrated)]
            yield from rest if isinstance(sizes[0], Profile) else filter(stable, rest)

    def _tests(self, scantling: Scantling) -> tuple[Test, Test, Test]:
        """Whether a size is stable, is strong enough, and lies beyond what the formulas cover."""
        if self._polar is None:
            return _always, _always, _never
        context, layout = self._polar
        if scantling.group == "plating":
            needs = [
                required_thickness(panel, load, strake.steel.yield_mpa).value + strake.addition
                for panel in layout.panels
                if scantling.sizes(strake := self.side.strakes[panel.strake])
                for load in context.loads(panel.region)
            ]
            least = max(needs, default=0.0)
            return _always, lambda size: _profile(size, 0).web_thickness_mm >= least, _never
        parts = set(scantling.parts(self.side))
        groups = identical(each for each in checked_members(context, layout) if each in parts)
        placed = [(group[0], each) for group in groups for each in settings(context, group)]
        loaded = [
            (group[0], duty)
            for group in groups
            if group[0].kind == "frame"
            for duty in duties(context, layout, group)
        ]

        def net(size: Size, member: Member) -> Profile:
            given = _profile(size, member.given.web_height_mm)
            return net_section(given, member.corrosion_addition)

        def stable(size: Size) -> bool:
            return all(
                finding.verdict == "pass"
                for member, setting in placed
                for section in [net(size, member)]
                for finding in proportions(context, _as_deep(setting, member, section), section)
            )

        def strong(size: Size) -> bool:
            return all(
                finding.verdict != "fail"
                for member, duty in loaded
                for finding in duty.findings(net(size, member))
            )

        def unrated(size: Size) -> bool:
            return any(
                finding.required is None
                for member, duty in loaded
                for finding in duty.findings(net(size, member))
            )

        return stable, strong, unrated


def _always(_: Size) -> bool:
    return True


def _never(_: Size) -> bool:
    return False


def _profile(size: Size, height: float) -> Profile:
    return size if isinstance(size, Profile) else Profile("FB", height, size)


def _as_deep(setting: Setting, member: Member, section: Profile) -> Setting:
    """The panels that take up the whole web follow its height."""
    old, new = member.section.web_height_mm, section.web_height_mm
    panels = (
        each._replace(height=new) if each.height == old else each for each in setting.web_panels
    )
    return replace(setting, web_panels=tuple(panels))
