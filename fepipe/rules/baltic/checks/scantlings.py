"""The formulas of a Baltic class, applied to every loaded panel and member."""

import math
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cached_property, partial

from fepipe.inputs.profiles.profile import Profile
from fepipe.rules.admissible import Tests
from fepipe.rules.baltic.checks import plating
from fepipe.rules.baltic.checks.details import detail_checks
from fepipe.rules.baltic.checks.frames import BalticDuty, WebThickness
from fepipe.rules.baltic.checks.primaries import (
    Stringer,
    WebFrame,
    stringer_sources,
    support_checks,
)
from fepipe.rules.baltic.checks.proposals import no_more_slender
from fepipe.rules.baltic.checks.survey import Survey
from fepipe.rules.finding import Finding
from fepipe.rules.framing.duty import Duty
from fepipe.rules.framing.loaded_side import identical
from fepipe.rules.framing.primaries import PrimarySpan
from fepipe.rules.framing.remedies import Demand, remedy_for
from fepipe.rules.framing.scantlings import Scantlings, net_of
from fepipe.rules.framing.spans import Panel, Span
from fepipe.rules.result import Check, Remedy
from fepipe.side import Member, Strake
from fepipe.side.members import foot


class BalticScantlings(Scantlings):
    def __init__(self, survey: Survey) -> None:
        super().__init__(survey.loaded, survey.spans)
        self._survey = survey
        whole = (0.0, self.side.height)
        self._whole_height = {span for _, at, span in survey.frame_spans() if at == whole}

    def plating(self, strake: Strake, panel: Panel) -> Iterable[Finding]:
        return plating.plating_findings(self._survey, strake, panel)

    def frame_duties(self, frame: Member, span: Span) -> Iterator[Duty]:
        yield BalticDuty(self._survey, frame, span, is_whole_height=span in self._whole_height)

    def primary_demands(
        self, member: Member, span: PrimarySpan, names: tuple[str, ...]
    ) -> Iterator[Demand]:
        if member.is_plated_structure and member.ends_on != "girder":
            return  # only a strip is judged as a stringer or a web frame
        if member.direction == "horizontal":
            if any(stringer_sources(self._survey, span)):
                yield Stringer(self._survey, member, span, names)
        else:
            demand = WebFrame(self._survey, member, span, names)
            if demand.force:
                yield demand

    def proportions(self, group: Sequence[Member]) -> Iterator[Demand]:
        names: dict[tuple[float, float, float | None], dict[str, None]] = {}
        for member in group:
            for setting in self._settings(member):
                names.setdefault(setting, {})[member.name] = None
        for (spacing, angle_deg, height), members in names.items():
            yield WebThickness(self._survey, group[0], spacing, angle_deg, tuple(members), height)

    def checks(self, *, remedies: bool) -> Iterator[Check]:
        yield from super().checks(remedies=remedies)
        yield from detail_checks(self._survey)
        yield from support_checks(self._survey)
        yield from plating.blunt_bow_support_checks(self._survey)
        yield from plating.stem_checks(self._survey)

    def remedy(
        self, group: Sequence[Member], strength: Sequence[Demand], proportions: Sequence[Demand]
    ) -> Remedy | None:
        """Return a section of the members' own kind, or else a tee."""
        limits: list[Demand] = [partial(no_more_slender, group[0]), *proportions]
        own = super().remedy(group, strength, limits)
        return own or remedy_for(self.side, group, strength, limits, "T")

    def of_members(self, members: Collection[Member]) -> Tests:
        """Sizing keeps the brackets, so it may not give a frame a thicker web than they have."""
        tests, frames = super().of_members(members), self.spans.spans
        brackets = (b for b in self.side.end_brackets if frames.get(b.member))
        most = min((b.given_thickness for b in brackets if b.member in members), default=math.inf)
        kinds = [group[0] for group in identical(members)]

        def is_stable(size: Profile | float) -> bool:
            web = size.web_thickness_mm if isinstance(size, Profile) else size
            found = (f for each in kinds for f in no_more_slender(each, net_of(size, each)))
            return web <= most and not any(f.falls_short for f in found) and tests.is_stable(size)

        return tests._replace(is_stable=is_stable)

    @cached_property
    def members(self) -> list[Member]:
        """The members that are checked, with the plates that may stand in for a frame."""
        plates = (piece for piece in self.loaded.pieces if piece.is_plated_structure)
        return [*self.loaded.checked_members(self.spans), *plates]

    def _settings(self, member: Member) -> Iterator[tuple[float, float, float | None]]:
        """Yield the spacings and angles that decide a web, and the height if it is not its own.

        A primary member that runs beside the frames stands in for one, and takes theirs.
        """
        side = self.side
        if member.kind == "frame":
            yield from ((span.spacing, span.angle_deg, None) for span in self.spans.spans[member])
        elif member.is_primary and member.direction == side.frame_direction:
            if not self._survey.framing.meets(foot(member)):
                return
            for frame, spans in self.spans.spans.items():
                start, end = max(frame.start, member.start), min(frame.end, member.end)
                if start < end and frame.position in side.neighbours(member, (start + end) / 2):
                    height = frame.given.web_height_mm
                    yield from ((span.spacing, span.angle_deg, height) for span in spans)
