"""The side as the formulas see it: panels of plating and spans of frames. Lengths are in m."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from fepipe.layout.directions import SAME_MM
from fepipe.layout.rectangle import Interval, Rectangle, strip
from fepipe.rules.framing.ends import End, EndSurvey
from fepipe.rules.framing.measured_side import MeasuredSide
from fepipe.rules.framing.spreading import Tie
from fepipe.side import Member, Side
from fepipe.side.frame_lines import FrameLine, frame_lines
from fepipe.units import MM_PER_M

_DIGITS = 6  # so that equal panels compare equal, and are checked once


@dataclass(frozen=True)
class Panel:
    """Plating of one strake in one hull area, between two frames."""

    strake: int  # into Side.strakes
    region: str
    spacing: float
    span: float
    angle_deg: float  # between the frames and the waterline
    ties: tuple[tuple[Tie, float], ...] = ()  # each with the span to which it would cut the panel


@dataclass(frozen=True)
class Span:
    """A frame between two supports, with the spacing that it has in one hull area."""

    region: str
    spacing: float
    length: float
    strakes: tuple[int, ...]
    angle_deg: float
    web_angle_deg: float
    web_frame_spacing: float
    has_stringer: bool  # whether a load-carrying one bounds or crosses it
    ties: tuple[Tie, ...]
    ends: tuple[End, End]
    given_length: float | None  # the case's own, after a reduction for brackets
    # From each end to the area's far edge, if an end is no support and the load's place matters.
    reach: tuple[float, float] | None

    @property
    def bracketed(self) -> float:
        """The length of the span that its end brackets cover."""
        return sum(end.bracket.length for end in self.ends if end.bracket) / MM_PER_M


@dataclass(frozen=True)
class Spans:
    """The panels and spans of a side. They apply to every class that has the same zones."""

    panels: tuple[Panel, ...]
    spans: dict[Member, tuple[Span, ...]]
    by_stations: dict[tuple[Member, Interval], tuple[Span, ...]]  # the same, by each span's ends


def lay_out(side: Side) -> Spans:
    """Find the panels and spans. Each piece of a frame has the whole span between supports."""
    if isinstance(side, MeasuredSide):
        return side.spans()
    lines = frame_lines(side)
    survey = _Survey(side, EndSurvey(side, lines))
    by_stations = {
        (frame, stations): tuple(dict.fromkeys(survey.spans(line, frame, stations)))
        for line in lines
        for stations in line.spans
        for frame in line.pieces_in(stations)
    }
    spans = dict.fromkeys(side.of_kind("frame"), tuple[Span, ...]())
    for (frame, _), found in by_stations.items():
        spans[frame] = tuple(dict.fromkeys(spans[frame] + found))
    return Spans(tuple(dict.fromkeys(survey.panels())), spans, by_stations)


class _Survey:
    """Cuts the side across its frames into strips, inside each of which nothing changes."""

    def __init__(self, side: Side, ends: EndSurvey) -> None:
        self._side, self._ends, self._angle_deg = side, ends, side.framing_angle_deg
        self._direction = side.frame_direction
        self._vertical = self._direction == "vertical"
        # Nothing checks the strength of a distributing stringer that runs beside the frames.
        self._parallel = [
            m
            for m in side.members
            if m.direction == self._direction and m.kind != "distributing_stringer"
        ]
        self._crossing = [m for m in side.members if m.direction != self._direction]
        size = (side.height, side.length)
        self._along, self._across = size if self._vertical else size[::-1]
        cuts = {0.0, self._along, *(member.position for member in self._crossing)}
        cuts.update(end for member in self._parallel for end in (member.start, member.end))
        parts: tuple[Rectangle, ...] = (*side.zones, *side.strakes)
        cuts.update(edge for part in parts for edge in part.along(self._direction))
        self._strips = [(a, b) for a, b in pairwise(sorted(cuts)) if b - a > 2 * SAME_MM]
        self._lines = {cut: self._lines_at(sum(cut) / 2) for cut in self._strips}
        self._gaps: dict[tuple[float, float, float], float] = {}

    def panels(self) -> Iterator[Panel]:
        side = self._side
        for cut, lines in self._lines.items():
            station = sum(cut) / 2
            for low, high in pairwise(lines):
                panel = strip(self._direction, cut, (low, high))
                for zone in side.zones_over(panel):
                    middle, depth = (low + high) / 2, max(lines[low], lines[high])
                    span, ties = self._panel_span(middle, station, depth)
                    sizes = self._gap(low, high, station), span, self._angle(middle, station), ties
                    for strake in side.strakes_over(panel.within(zone)):
                        yield Panel(strake, zone.region, *sizes)

    def spans(self, line: FrameLine, frame: Member, stations: Interval) -> Iterator[Span]:
        (start, end), side, middle = stations, self._side, sum(stations) / 2
        length = self._length(frame.position, start, end)
        square = side.surface.is_flat and frame.web_angle_deg is None
        web_angle = 90.0 if square else side.web_angle_deg(frame, middle)
        crossing = [
            other
            for other in self._crossing
            if start <= other.position <= end and other.covers(frame.position)
        ]
        # One that stops at this frame has no frame on that side to hand the load to.
        ties = tuple(
            _tie(other, stations)
            for other in crossing
            if other.kind == "distributing_stringer" and other.start < frame.position < other.end
        )
        ends = self._ends.end(line, frame, stations, 0), self._ends.end(line, frame, stations, 1)
        is_supported = all(each.is_supported for each in ends)
        web_frame_spacing = length
        if self._vertical:
            web_frame_spacing = round(side.least_web_frame_spacing(start, end) / MM_PER_M, _DIGITS)
        for cut, lines in self._lines.items():
            station = sum(cut) / 2
            if not start < station < end:
                continue
            here = frame.position
            low = max((each for each in lines if each < here), default=here)
            high = min((each for each in lines if each > here), default=here)
            spacing = (self._gap(low, here, station) + self._gap(here, high, station)) / 2
            width = (low + here) / 2, (here + high) / 2
            # An insert plate's edge may run close beside a frame.
            flange = strip(self._direction, (start, end), width if self._vertical else (here, here))
            for zone in side.zones_over(strip(self._direction, cut, width)):
                yield Span(
                    zone.region,
                    round(spacing, _DIGITS),
                    length,
                    side.strakes_over(flange),
                    self._angle(here, middle),
                    round(min(web_angle, 180 - web_angle), _DIGITS),
                    web_frame_spacing,
                    any(other.kind == "stringer" for other in crossing),
                    ties,
                    ends,
                    frame.span / MM_PER_M if frame.span else None,
                    None if is_supported else self._reach(frame.position, stations, zone),
                )

    def _reach(self, position: float, stations: Interval, zone: Rectangle) -> Interval:
        (start, end), (low, high) = stations, zone.along(self._direction)
        return (
            self._length(position, start, min(high, end)),
            self._length(position, max(low, start), end),
        )

    def _lines_at(self, station: float) -> dict[float, float]:
        """Return the lines that bound the plating at a station, with the depth of each frame."""
        lines = {0.0: 0.0, self._across: 0.0}
        for member in self._parallel:
            if member.covers(station):
                lines[member.position] = member.depth if member.kind == "frame" else 0.0
        return dict(sorted(lines.items()))

    def _panel_span(
        self, position: float, station: float, frame_depth: float
    ) -> tuple[float, tuple[tuple[Tie, float], ...]]:
        """Return the panel's span. An intercostal member cuts it to the longer of the two parts."""
        here = [member for member in self._crossing if member.covers(position)]
        supports = [
            member.position
            for member in here
            if member.is_plated_structure or (member.is_primary and member.depth >= frame_depth)
        ]
        start = max((each for each in supports if each < station), default=0.0)
        end = min((each for each in supports if each > station), default=self._along)
        cuts = {
            member: max(self._length(position, at, member.position) for at in (start, end))
            for member in here
            if start < member.position < end
        }
        by_primaries = (cut for member, cut in cuts.items() if member.is_primary)
        ties = ((_tie(m, (start, end)), cut) for m, cut in cuts.items() if not m.is_primary)
        return min(by_primaries, default=self._length(position, start, end)), tuple(ties)

    def _length(self, position: float, start: float, end: float) -> float:
        girth = self._side.surface.arc_length(self._direction, position, *sorted((start, end)))
        return round(girth / MM_PER_M, _DIGITS)

    def _gap(self, low: float, high: float, station: float) -> float:
        side, key = self._side, (low, high, station)
        if key not in self._gaps:
            gap = side.surface.gap(self._direction, *key)
            self._gaps[key] = round(gap / MM_PER_M, _DIGITS)
        return self._gaps[key]

    def _angle(self, position: float, station: float) -> float:
        """Return Omega, the angle to the waterline. A flared bow makes upright frames oblique."""
        surface = self._side.surface
        if self._angle_deg is not None:
            return self._angle_deg
        if not self._vertical:
            return 0.0
        if surface.is_flat:
            return 90.0
        frame, waterline = (
            surface.tangent(direction, position, station)
            for direction in ("vertical", "horizontal")
        )
        return round(math.degrees(math.acos(abs(float(frame @ waterline)))), _DIGITS)


def _tie(member: Member, span: Interval) -> Tie:
    location = (member.position - span[0]) / (span[1] - span[0])
    return Tie(member.section, member.steel.yield_mpa, round(location, _DIGITS))
