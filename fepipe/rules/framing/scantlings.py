"""A rule's formulas, applied to every loaded panel and member: for checks, and for sizing."""

import math
from abc import abstractmethod
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property, partial
from typing import TypeVar

from fepipe.inputs.profiles.profile import Profile
from fepipe.messages import message
from fepipe.rules.admissible import Admissible, Tests
from fepipe.rules.finding import PLATE_STEP_MM, ROUNDING, Finding, fold, round_up, with_remedy
from fepipe.rules.framing.duty import Duty
from fepipe.rules.framing.ends import Carrier
from fepipe.rules.framing.loaded_side import LoadedSide, identical
from fepipe.rules.framing.measured_side import MeasuredSide
from fepipe.rules.framing.primaries import PrimarySpan, primary_spans
from fepipe.rules.framing.remedies import Demand, remedy_for
from fepipe.rules.framing.spans import Panel, Span, Spans, lay_out
from fepipe.rules.result import Check, Eased, Remedy
from fepipe.side import Member, Strake
from fepipe.side.net import net_section
from fepipe.side.structure import TYPED_MM
from fepipe.units import MM_PER_M

AnySpan = TypeVar("AnySpan", Span, PrimarySpan)


class Scantlings(Admissible):
    """A rule gives its formulas in the first four methods. The rest is the same for every rule."""

    def __init__(self, loaded: LoadedSide, spans: Spans | None = None) -> None:
        self.loaded, self.side = loaded, loaded.side
        self.spans = spans or lay_out(loaded.side)

    @abstractmethod
    def plating(self, strake: Strake, panel: Panel) -> Iterable[Finding]:
        """Return the findings for one panel of shell, which may be in an area with no load.

        What they require and provide is net, or else both include the wear addition.
        """

    @abstractmethod
    def frame_duties(self, frame: Member, span: Span) -> Iterable[Duty]:
        """Return a duty for each load on a span, which may be in an area with no load."""

    def primary_demands(
        self, member: Member, span: PrimarySpan, names: tuple[str, ...]
    ) -> Iterable[Demand]:
        """Return the demands on the strength of a piece of a loaded stringer or web frame."""
        return ()

    def proportions(self, group: Sequence[Member]) -> Iterable[Demand]:
        """Return the demands on identical members that hold whatever their spans are."""
        return ()

    def checks(self, *, remedies: bool) -> Iterator[Check]:
        """Yield every check. A rule with further clauses adds them here."""
        yield from self.plating_checks()
        yield from self.member_checks(remedies=remedies)
        if isinstance(self.side, MeasuredSide):
            yield from self.side.unread(self.loaded.regions)

    def plating_checks(self) -> Iterator[Check]:
        """Yield one check for each strake. Equal strakes in the same hull areas share a check."""
        groups: dict[object, tuple[Strake, list[Finding]]] = {}
        for index, strake in enumerate(self.side.strakes):
            panels = [panel for panel in self.spans.panels if panel.strake == index]
            regions = frozenset(panel.region for panel in panels)
            key = (strake.thickness, strake.addition, strake.steel, regions)
            findings = (each for panel in panels for each in self.plating(strake, panel))
            groups.setdefault(key, (strake, []))[1].extend(findings)
        for strake, found in groups.values():
            least = max((_least_thickness(strake, each) for each in found), default=0.0)
            remedy = Remedy("thickness", round_up(least, PLATE_STEP_MM), "mm")
            yield from with_remedy(fold(found), remedy if least else None)

    def member_checks(self, *, remedies: bool) -> Iterator[Check]:
        for group in identical(self.members):
            strength, proportions = list(self._strength(group)), list(self.proportions(group))
            section = group[0].section
            findings = [each for demand in (*strength, *proportions) for each in demand(section)]
            remedy = None
            if remedies and any(finding.falls_short for finding in findings):
                remedy = self.remedy(group, strength, proportions)
            yield from with_remedy(fold(findings), remedy)

    def remedy(
        self, group: Sequence[Member], strength: Sequence[Demand], proportions: Sequence[Demand]
    ) -> Remedy | None:
        return remedy_for(self.side, group, strength, proportions, group[0].given.kind)

    @cached_property
    def members(self) -> list[Member]:
        """The members that are checked."""
        return self.loaded.checked_members(self.spans)

    def eased_frames(self, span_clause: str, ends_clause: str) -> Iterator[Eased]:
        """Yield the spans that the case shortens, and the ends that it fixes, without brackets."""
        side, typed_m = self.side, TYPED_MM / MM_PER_M
        least: dict[tuple[str, float], float] = {}
        loose: dict[str, None] = {}
        for frame, spans in self.spans.spans.items():
            lengths = [s.length - s.bracketed for s in spans if s.region in self.loaded.regions]
            if lengths and frame.span and (given := frame.span / MM_PER_M) < max(lengths) - typed_m:
                least[frame.key, given] = max(*lengths, least.get((frame.key, given), 0))
            held = side.continuous_ends(frame) | {
                b.station for b in side.end_brackets if b.member == frame
            }
            ends = zip((frame.start, frame.end), frame.end_fixity or (), strict=False)
            if lengths and any(fixity == "fixed" and at not in held for at, fixity in ends):
                loose[frame.key] = None
        for (key, given), length in least.items():
            name = message("value.span")
            yield Eased(f"{key}.span_m", span_clause, name, round(length, 6), given, "m")
        for key in loose:
            yield Eased(f"{key}.ends", ends_clause, message("value.ends"), "simple", "fixed")

    def unmet(self) -> list[Check]:
        """A doubt that stands although the formula is met is left out, as no size settles it."""
        return [
            each
            for each in self.checks(remedies=False)
            if each.verdict == "fail"
            or (each.verdict != "pass" and (each.utilisation or math.inf) > 1 + ROUNDING)
        ]

    def fails(self) -> bool:
        return any(each.verdict == "fail" for each in self.checks(remedies=False))

    def of_plating(self, strakes: Collection[Strake]) -> Tests:
        needs = [
            _least_thickness(strake, finding)
            for panel in self.spans.panels
            if (strake := self.side.strakes[panel.strake]) in strakes
            for finding in self.plating(strake, panel)
        ]
        least = max(needs, default=0.0)
        return Tests(is_strong=lambda size: _profile(size, 0).web_thickness_mm >= least)

    def of_members(self, members: Collection[Member]) -> Tests:
        groups = identical(each for each in self.members if each in members)
        placed = [(group[0], each) for group in groups for each in self.proportions(group)]
        loaded = [(group[0], each) for group in groups for each in self._strength(group)]

        def found(demands: list[tuple[Member, Demand]], size: Profile | float) -> Iterator[Finding]:
            return (each for member, demand in demands for each in demand(net_of(size, member)))

        return Tests(
            lambda size: not any(finding.falls_short for finding in found(placed, size)),
            lambda size: not any(finding.falls_short for finding in found(loaded, size)),
            lambda size: any(finding.required is None for finding in found(loaded, size)),
        )

    def _strength(self, group: Sequence[Member]) -> Iterator[Demand]:
        """Yield the demands on the strength of identical members. Equal spans are taken once."""
        first = group[0]
        if first.is_primary:
            for primary_span, names in _named(group, self._primary_spans).items():
                for demand in self.primary_demands(first, primary_span, names):
                    yield demand if primary_span.is_supported else partial(_with_free_end, demand)
        elif first.kind == "frame":
            for span, names in _named(group, self.spans.spans.__getitem__).items():
                for duty in self.frame_duties(first, span):
                    duty.members, duty.duties_of = names, self._duties_of
                    yield duty.findings

    def _primary_spans(self, piece: Member) -> Iterator[PrimarySpan]:
        return primary_spans(self.loaded, piece)

    def _duties_of(self, carrier: Carrier) -> tuple[Sequence[Span], Sequence[Duty]]:
        spans = self.spans.by_stations[carrier.frame, carrier.span]
        return spans, [duty for span in spans for duty in self.frame_duties(carrier.frame, span)]


def _named(
    group: Iterable[Member], spans_of: Callable[[Member], Iterable[AnySpan]]
) -> dict[AnySpan, tuple[str, ...]]:
    """Return each distinct span of a group, with the names of the members that have it."""
    names: dict[AnySpan, dict[str, None]] = {}
    for member in group:
        for span in spans_of(member):
            names.setdefault(span, {})[member.name] = None
    return {span: tuple(members) for span, members in names.items()}


def _with_free_end(demand: Demand, section: Profile) -> Iterator[Finding]:
    """Bar a pass on a span that is not supported at both ends, as every formula assumes."""
    return (replace(each, doubt=each.doubt or "free_end") for each in demand(section))


def _least_thickness(strake: Strake, finding: Finding) -> float:
    """Return the thickness, in the case file's own terms, that meets a finding."""
    if finding.required is None or finding.provided is None:
        return 0.0
    return finding.required - (finding.provided - strake.thickness) + strake.addition


def net_of(size: Profile | float, member: Member) -> Profile:
    """Return the net section of a member that is given this profile or thickness."""
    return net_section(_profile(size, member.given.web_height_mm), member.corrosion_addition)


def _profile(size: Profile | float, height: float) -> Profile:
    return size if isinstance(size, Profile) else Profile("FB", height, size)
