"""The formulas of a Polar Class for plating (1.2.4), frames and proportions (1.2.5 to 1.2.9)."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from fepipe.inputs.profiles.profile import Profile
from fepipe.rules.finding import Finding
from fepipe.rules.framing.duty import Duty
from fepipe.rules.framing.remedies import Demand
from fepipe.rules.framing.scantlings import Scantlings
from fepipe.rules.framing.spans import Panel, Span, Spans
from fepipe.rules.polar.checks.context import CheckContext
from fepipe.rules.polar.checks.frames import PolarDuty
from fepipe.rules.polar.checks.plating import plating_finding
from fepipe.rules.polar.checks.stability import Setting, proportions, settings
from fepipe.side import Member, Strake


class PolarScantlings(Scantlings):
    def __init__(self, context: CheckContext, spans: Spans | None = None) -> None:
        super().__init__(context, spans)
        self.context = context

    def plating(self, strake: Strake, panel: Panel) -> Iterator[Finding]:
        for load in self.context.loads(panel.region):
            yield plating_finding(self.context, strake, panel, load)

    def frame_duties(self, frame: Member, span: Span) -> Iterator[Duty]:
        for load in self.context.loads(span.region):
            yield PolarDuty(self.context, span, load, frame.steel.yield_mpa)

    def proportions(self, group: Sequence[Member]) -> Iterator[Demand]:
        for setting, names in settings(self.context, group).items():
            yield partial(self._proportions, setting, group[0], names)

    def _proportions(
        self, setting: Setting, member: Member, names: tuple[str, ...], section: Profile
    ) -> Iterator[Finding]:
        """Judge a section. The panels that take up the whole web follow its height."""
        old, new = member.section.web_height_mm, section.web_height_mm
        if setting.web_panels and new != old:
            panels = (p._replace(height=new) if p.height == old else p for p in setting.web_panels)
            setting = replace(setting, web_panels=tuple(panels))
        return proportions(self.context, setting, section, names)
