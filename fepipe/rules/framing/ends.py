"""What stands at each end of a frame's span. Lengths are in mm, measured on the shell."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

from fepipe.inputs.profiles.profile import Profile
from fepipe.layout.directions import SAME_MM
from fepipe.layout.rectangle import Interval, point
from fepipe.side import Member, Side
from fepipe.side.frame_lines import FrameLine, is_called_fixed


class Bracket(NamedTuple):
    length: float  # along the frame
    height: float
    thickness: float
    yield_mpa: float
    is_flanged: bool


class Piece(NamedTuple):
    """A part of the frame in the next span."""

    section: Profile | None  # None where it is like the frame that is checked, and changes with it
    yield_mpa: float
    distance: float  # from the support to its nearer end


class Carrier(NamedTuple):
    """A frame that runs on through a bar, and so can support that bar."""

    frame: Member
    span: Interval
    station: float


class BarSpan(NamedTuple):
    length: float
    fixed_ends: int
    frames: int  # those that end on it
    carriers: tuple[Carrier, ...]  # empty where primary members or boundaries hold both ends


class Bar(NamedTuple):
    """A distributing stringer, or a shallow primary member, on which a frame ends."""

    section: Profile
    yield_mpa: float
    spans: tuple[BarSpan, ...]  # each is a way in which it can carry the frame


class Support(NamedTuple):
    """The primary member on which a bracket stands. The bracket's moment twists it."""

    section: Profile
    yield_mpa: float
    bay: float | None  # between the members that hold its flange; None for a plate
    stiffener: tuple[Profile, float] | None  # across its web at the frame, and its yield stress


class NextSpan(NamedTuple):
    length: float
    pieces: tuple[Piece, ...]  # from the support outwards
    bracket: Bracket | None
    is_supported: bool  # at its far end
    is_fixed: bool  # likewise: by a boundary, or by a whole further span of its last piece
    bar: Bar | None  # at its far end, if that is no support


@dataclass(frozen=True)
class End:
    is_clamped: bool = False  # it takes whatever moment the frame brings
    is_supported: bool = True
    is_in_ice: bool = False
    bracket: Bracket | None = None
    support: Support | None = None  # under the bracket; None at a boundary, which is rigid
    beyond: NextSpan | None = None
    bar: Bar | None = None  # what holds it, if it is no support

    @property
    def is_simple(self) -> bool:
        """Whether the frame stops here and has no bracket."""
        return not (self.is_clamped or self.bracket or self.beyond)


class EndSurvey:
    def __init__(self, side: Side, lines: list[FrameLine]) -> None:
        self._side, self._lines = side, lines
        self._brackets = {
            (each.member.position, each.station, each.towards): Bracket(
                each.length, each.height, each.thickness, each.steel.yield_mpa, bool(each.flange)
            )
            for each in side.end_brackets
            if each.member.kind == "frame"
        }

    def end(self, line: FrameLine, frame: Member, span: Interval, end: int) -> End:
        """Describe the start (0) or the end (1) of a span, for one of the pieces in it."""
        station, outwards = span[end], 2 * end - 1
        bracket = self._brackets.get((frame.position, station, -outwards))
        found = End(is_in_ice=self._is_in_ice(frame, station), bracket=bracket)
        if bracket:
            found = replace(found, support=self._support(frame, station))
        if station != line.ends[end]:
            beyond = self._next_span(
                line, frame, line.spans[line.spans.index(span) + outwards], end
            )
            is_alike = beyond.is_supported and not any(piece.section for piece in beyond.pieces)
            if not (is_alike and frame.span is None):
                return replace(found, beyond=beyond)
            return replace(found, is_clamped=True)
        if station not in line.supports:
            return replace(found, is_supported=False, bar=self._bar(line, station))
        last = line.pieces[-end]
        is_continuous = station in self._side.continuous_ends(last)
        is_boundary = is_continuous and station in (0.0, self._side.length_of(frame))
        # A loose end that the case calls fixed is listed as eased, which bars a pass.
        is_overridden = not (bracket or is_continuous)
        return replace(
            found, is_clamped=is_called_fixed(last, end) and (is_boundary or is_overridden)
        )

    def _support(self, frame: Member, station: float) -> Support | None:
        side, position = self._side, frame.position
        there = self._crossing_at(frame, station)
        if not there:
            return None
        member = min(there, key=lambda other: other.section.area_mm2)
        bays = (bay for bay in pairwise(side.bay_ends(member)) if bay[0] <= position <= bay[1])
        stiffeners = (
            (bar.section, bar.steel.yield_mpa)
            for bar in side.web_stiffeners
            if bar.member == member and bar.stations == (position, position) and not bar.is_sniped
        )
        return Support(
            member.section,
            member.steel.yield_mpa,
            None if member.is_plate else max(self._length(member, *bay) for bay in bays),
            max(stiffeners, key=lambda each: each[0].area_mm2, default=None),
        )

    def _crossing_at(self, frame: Member, station: float) -> list[Member]:
        others = (other for other in self._side.members if other.direction != frame.direction)
        return [
            other for other in others if other.position == station and other.covers(frame.position)
        ]

    def _is_in_ice(self, frame: Member, station: float) -> bool:
        """Say whether the strengthened shell goes on past this station of the frame."""
        zones = [
            zone.along("vertical")
            for zone in self._side.zones_over(point(*frame.point_at(station)))
            if zone.is_strengthened
        ]
        return frame.direction == "horizontal" or (
            any(bottom < station - SAME_MM for bottom, _ in zones)
            and any(top > station + SAME_MM for _, top in zones)
        )

    def _next_span(self, line: FrameLine, frame: Member, span: Interval, end: int) -> NextSpan:
        near, far = span[1 - end], span[end]
        pieces = tuple(
            Piece(
                None
                if (each.section, each.steel) == (frame.section, frame.steel)
                else each.section,
                each.steel.yield_mpa,
                self._length(frame, near, max(each.start, near) if end else min(each.end, near)),
            )
            for each in line.pieces_in(span)[:: 2 * end - 1]
        )
        is_supported = far in line.supports
        last = line.pieces_in(span)[-end]
        further = (each for each in line.spans if each[1 - end] == far)
        is_fixed = any(
            line.pieces_in(s) == [last] and s[end] in line.supports for s in further
        ) or (far in (0.0, self._side.length_of(frame)) and is_called_fixed(last, end))
        return NextSpan(
            self._length(frame, near, far),
            pieces,
            self._brackets.get((frame.position, near, 2 * end - 1)),
            is_supported,
            is_fixed,
            None if is_supported else self._bar(line, far),
        )

    def _bar(self, line: FrameLine, station: float) -> Bar | None:
        frame = line.pieces[0]
        bars = self._crossing_at(frame, station)
        if not bars:
            return None
        bar = min(bars, key=lambda other: other.section.area_mm2)
        return Bar(bar.section, bar.steel.yield_mpa, tuple(self._bar_spans(bar, frame.position)))

    def _bar_spans(self, bar: Member, position: float) -> Iterator[BarSpan]:
        """Yield the bar's spans: between rigid supports, and between frames that run through."""
        side, station = self._side, bar.position
        edges = {0.0, side.length_of(bar)}
        held = {m.position for m in side.crossing_primaries(bar)} | ({bar.start, bar.end} & edges)
        lines = [line for line in self._lines if bar.covers(line.pieces[0].position)]
        ending = [line.pieces[0].position for line in lines if station in line.ends]
        carriers = {
            piece.position: Carrier(piece, span, station)
            for line in lines
            for span in line.spans
            if span[0] < station < span[1] and line.supports.issuperset(span)
            for piece in line.pieces_in(span)
            if piece.covers(station)
        }
        for supports in dict.fromkeys((frozenset(held), frozenset(held | carriers.keys()))):
            start = max((each for each in supports if each < position), default=None)
            end = min((each for each in supports if each > position), default=None)
            if start is not None and end is not None:
                yield BarSpan(
                    self._length(bar, start, end),
                    sum(at in edges or bar.start < at < bar.end for at in (start, end)),
                    sum(start < each < end for each in ending),
                    tuple(carriers[at] for at in (start, end) if at not in held),
                )

    def _length(self, member: Member, first: float, second: float) -> float:
        return round(self._side.true_length(member, min(first, second), max(first, second)), 3)
