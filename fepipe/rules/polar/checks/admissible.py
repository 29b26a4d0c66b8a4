"""Which scantlings the closed-form clauses of a Polar Class admit."""

from collections.abc import Collection, Iterator
from dataclasses import replace

from fepipe.case import Case
from fepipe.inputs.profiles.profile import Profile
from fepipe.rules.admissible import Admissible, Tests
from fepipe.rules.finding import Finding
from fepipe.rules.polar.checks.clauses import every_clause
from fepipe.rules.polar.checks.context import CheckContext, identical
from fepipe.rules.polar.checks.frames import duties
from fepipe.rules.polar.checks.members import checked_members
from fepipe.rules.polar.checks.plating import required_thickness
from fepipe.rules.polar.checks.spans import lay_out
from fepipe.rules.polar.checks.stability import Setting, proportions, settings
from fepipe.rules.result import Check
from fepipe.side import Member, Side, Strake
from fepipe.side.net import net_section


class PolarAdmissible(Admissible):
    def __init__(self, case: Case, side: Side) -> None:
        self._context, self._spans = CheckContext(case, side), lay_out(side)

    def unmet(self) -> list[Check]:
        found = every_clause(self._context, self._spans, remedies=False)
        return [each for each in found if isinstance(each, Check) and each.verdict != "pass"]

    def of_plating(self, strakes: Collection[Strake]) -> Tests:
        needs = [
            required_thickness(panel, load, strake.steel.yield_mpa).value + strake.addition
            for panel in self._spans.panels
            if (strake := self._context.side.strakes[panel.strake]) in strakes
            for load in self._context.loads(panel.region)
        ]
        least = max(needs, default=0.0)
        return Tests(is_strong=lambda size: _profile(size, 0).web_thickness_mm >= least)

    def of_members(self, members: Collection[Member]) -> Tests:
        context, spans = self._context, self._spans
        groups = identical(each for each in checked_members(context, spans) if each in members)
        placed = [(group[0], each) for group in groups for each in settings(context, group)]
        frames = (group for group in groups if group[0].kind == "frame")
        loaded = [(group[0], duty) for group in frames for duty in duties(context, spans, group)]

        def is_stable(size: Profile | float) -> bool:
            return all(
                finding.verdict == "pass"
                for member, setting in placed
                for section in [_net(size, member)]
                for finding in proportions(context, _as_deep(setting, member, section), section)
            )

        def strength(size: Profile | float) -> Iterator[Finding]:
            return (each for member, duty in loaded for each in duty.findings(_net(size, member)))

        return Tests(
            is_stable,
            lambda size: all(finding.verdict != "fail" for finding in strength(size)),
            lambda size: any(finding.required is None for finding in strength(size)),
        )


def _net(size: Profile | float, member: Member) -> Profile:
    return net_section(_profile(size, member.given.web_height_mm), member.corrosion_addition)


def _profile(size: Profile | float, height: float) -> Profile:
    return size if isinstance(size, Profile) else Profile("FB", height, size)


def _as_deep(setting: Setting, member: Member, section: Profile) -> Setting:
    """Return the setting in which the panels that take up the whole web follow its height."""
    old, new = member.section.web_height_mm, section.web_height_mm
    panels = (
        each._replace(height=new) if each.height == old else each for each in setting.web_panels
    )
    return replace(setting, web_panels=tuple(panels))
