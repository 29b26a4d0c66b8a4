"""Holes, slots, collars, brackets and stiffeners, in the flat model's coordinates."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from fepipe.errors import OWN_MESH, InputError
from fepipe.layout.directions import Direction, other_way
from fepipe.layout.rectangle import Interval
from fepipe.layout.surface import unit
from fepipe.messages import message
from fepipe.model.model import Y
from fepipe.side import EndBracket, Member, Opening, Slot, TrippingBracket, WebInsert, WebStiffener
from fepipe.side_model.geometry.mapping import ACROSS, ALONG, HullMapping
from fepipe.side_model.geometry.plates import (
    Box,
    FaceBar,
    Hole,
    Inlay,
    Plate,
    Point,
    SidePart,
    point_on,
)
from fepipe.side_model.geometry.sections import MeshedSection

# A bracket's toe this close to other steel moves onto it.
_SAME_TOE_MM = 20.0
# A stiffener this close in height to the flange that it meets tapers to that flange's edge.
_TAPER_MM = 30.0
_MOST_SQUEEZE = 5.0  # of the space beside a web, where two members close in on each other
_LIGAMENT_MM = 10.0
_CLEAR_OF_HOLE_MM = 30.0
_WELDED_GAP_MM = 6.0  # a lug this close to the plating leaves no room for a weld of its own


@dataclass(frozen=True)
class Rod:
    stiffener: WebStiffener
    start: Point
    end: Point


class Details:
    """Makes the plates and rods of the details, and adds each departure to `notes`."""

    def __init__(
        self, shape: HullMapping, sections: Sequence[MeshedSection], notes: list[str]
    ) -> None:
        self._shape, self._side, self._notes = shape, shape.side, notes
        self._sections = {section.member: section for section in sections}
        self._standing: dict[tuple[str, float], list[Member]] = defaultdict(list)
        for member in self._side.all_members:
            self._standing[member.direction, member.position].append(member)
        self._apexes = {
            b: shape.level_beyond(*b.member.point_at(b.station), shape.top(b.member), b.height)
            for b in self._side.end_brackets
        }
        # By the web, station and face that each stands against, and the level of its tip there.
        self._brackets: dict[tuple[Member | None, float, int, float], EndBracket] = {
            (b.support, b.member.position, b.towards, b.member.depth + b.height): b
            for b in self._side.end_brackets
        }
        self._beams: dict[tuple[Member | None, float, int], WebStiffener] = {
            (bar.member, bar.stations[0], bar.towards): bar
            for bar in reversed(self._side.web_stiffeners)
            if bar.runs_across
        }
        self._stiffened_along = {s.member for s in self._side.web_stiffeners if not s.runs_across}
        self._holes: dict[Member | None, list[Hole]] = defaultdict(list)
        for opening in self._side.openings:
            self._holes[opening.member].append(self._hole(opening))

    def fitted(self, web: Plate) -> Plate:
        """Return the web with its holes, slots and inserts."""
        side, member = self._side, web.part.member
        holes = tuple(self._holes[member])
        voids = tuple(self._void(each) for each in side.slots if each.member == member)
        inserts = (self._inlay(each) for each in side.web_inserts if each.member == member)
        return replace(web, holes=holes, voids=voids, inlays=(*web.inlays, *inserts))

    def plates(self) -> Iterator[Plate]:
        side = self._side
        yield from filter(None, map(self._collar, side.slots))
        yield from (self._stiffener(s) for s in side.web_stiffeners if s.element == "shell")
        yield from map(self._end_bracket, side.end_brackets)
        yield from map(self._tripping_bracket, side.tripping_brackets)

    def rods(self) -> Iterator[Rod]:
        for stiffener in self._side.web_stiffeners:
            if stiffener.element == "rod":
                locations = zip(*self._line(stiffener), strict=True)
                yield Rod(
                    stiffener, *(point_on(stiffener.member, *location) for location in locations)
                )

    def _level(
        self, member: Member, level: float, station: float, *, crossed: bool = True
    ) -> float:
        """Convert a web's level to the flat model, in step with the members that cross there."""
        shape, top, depth = self._shape, self._shape.top(member), member.depth
        if member.reaches_inner_side:
            depth = top
        if fan := shape.fan(member):
            level = round(float(fan.narrowed(np.array([[station, level]]))[0, 1]), 3)
        knots = {0.0: 0.0, depth: top}
        for other in self._standing[other_way(member.direction), station] if crossed else ():
            if not other.crosses(member) or other.depth >= depth:
                continue
            if not other.on_inner_side:
                knots[other.depth] = min(shape.top(other), top)
            elif member.reaches_inner_side and shape.way(other) < 0:
                knots[round(depth - other.depth, 3)] = shape.top(other)
        given = sorted(knots)
        return round(float(np.interp(level, given, [knots[each] for each in given])), 3)

    def _levels_along(self, member: Member, level: float, stations: Interval) -> list[float]:
        """Return a line's flat level at both of its ends, since the web may widen between."""
        levels = sorted(self._level(member, level, at, crossed=False) for at in stations)
        if levels[0] != levels[1]:
            self._note(message("adjusted.fanned", member=member.name))
        return levels

    def _inlay(self, insert: WebInsert) -> Inlay:
        member, stations = insert.member, insert.stations
        lows, highs = (self._levels_along(member, level, stations) for level in insert.levels)
        is_thicker = insert.thickness > member.web_thickness
        levels = (lows[1], highs[0]) if is_thicker else (lows[0], highs[1])
        return Inlay((stations, levels), insert.thickness, insert.steel.yield_mpa)

    def _line(self, stiffener: WebStiffener) -> Box:
        """Return the stations and levels between which the stiffener is welded to the web."""
        member, (start, end), snipe = stiffener.member, stiffener.stations, stiffener.snipe
        if not stiffener.runs_across:
            level = self._levels_along(member, stiffener.levels[0], (start, end))[1]
            return (start + snipe, end - snipe), (level, level)
        levels = stiffener.levels[0] + snipe, stiffener.levels[1] - snipe
        low, high = (self._level(member, each, start) for each in levels)
        if bracket := self._brackets.get((member, start, stiffener.towards, stiffener.levels[0])):
            low = max(low, round(self._tip(bracket) + snipe, 3))
        # A hole in a fan is laid out askew, so the rectangle round it reaches further.
        for stations, (under, over) in (hole.box for hole in self._holes[member] if hole.fan):
            if stations[0] - _LIGAMENT_MM < start < stations[1] + _LIGAMENT_MM:
                under, over = round(under - _CLEAR_OF_HOLE_MM), round(over + _CLEAR_OF_HOLE_MM)
                if low < under < high < over or under < low < over < high:
                    low, high = (low, under) if low < under else (over, high)
                    self._note(message("adjusted.short_of_hole", member=member.name))
        self._need_room(stiffener.name, high - low)
        return (start, end), (low, high)

    def _need_room(self, name: str, room: float) -> None:
        if room < _LIGAMENT_MM:
            raise InputError(
                f"the {name} does not fit: on this shell the frame there reaches as far inboard "
                f"as the web does; deepen the web, or leave this detail out. {OWN_MESH}"
            )

    def _hole(self, opening: Opening) -> Hole:
        member, radius = opening.member, opening.radius
        fan, level = self._shape.fan(member), opening.level
        if fan is None:
            level = self._level(member, level, opening.station, crossed=False)
        centre, to_flat = np.array([opening.station, level]), np.eye(2)
        # Levels are not evenly spaced on a curved shell, so take the mean over the hole itself.
        for _ in range(0 if self._shape.is_flat else 2):
            steps = np.diag([opening.length, opening.width * to_flat[1, 1]])
            ends = np.vstack([centre + steps / 2, centre - steps / 2])
            points = [point_on(member, *end) for end in (fan.narrowed(ends) if fan else ends)]
            ahead, behind = self._shape.on_hull(np.array(points)).reshape(2, 2, 3)
            along, up = (ahead - behind) / steps.diagonal()[:, None]
            lean = float(up @ unit(along))
            to_true = np.array([[np.linalg.norm(along), lean], [0.0, np.sqrt(up @ up - lean**2)]])
            to_flat = np.linalg.inv(to_true.round(6))
        half_sides = opening.length / 2 - radius, opening.width / 2 - radius
        ring = None
        if bar := opening.ring:
            part = SidePart(message("part.ring", member=member.name), "stiffener", member)
            half = bar.web_height_mm / 2
            ring = FaceBar(part, (-half, half), bar.web_thickness_mm)
        return Hole(opening.name, (opening.station, level), half_sides, radius, to_flat, ring, fan)

    def _void(self, slot: Slot) -> Box:
        low, high = (self._level(slot.member, each, slot.frame.position) for each in slot.levels)
        self._need_room(slot.name, self._shape.top(slot.member) - (high - low))
        return slot.stations, (low, high)

    def _collar(self, slot: Slot) -> Plate | None:
        member, collar = slot.member, slot.collar
        if collar is None:
            return None
        low, high = (self._level(member, level, slot.frame.position) for level in collar.levels)
        skin = self._shape.foot(slot.frame)
        if 0 < min(abs(low - skin), abs(high - skin)) <= _WELDED_GAP_MM:
            low, high = (low, skin) if skin else (skin, high)
            self._note(message("adjusted.lugs", member=member.name, mm=_WELDED_GAP_MM))
        return Plate(
            SidePart(message("part.collar", member=member.name), "collar", member),
            f"collar of the {slot.name}",
            collar.thickness,
            member.steel.yield_mpa,
            (ALONG[member.direction], Y),
            member.position,
            (collar.stations, (low, high)),
        )

    def _stiffener(self, stiffener: WebStiffener) -> Plate:
        member, (stations, levels) = stiffener.member, self._line(stiffener)
        web, across = member.position, ACROSS[member.direction]
        if stiffener.runs_across:
            axis, offset, run = Y, stiffener.stations[0], levels
        else:
            axis, offset, run = ALONG[member.direction], levels[0], stations
        middle = np.array([point_on(member, sum(stiffener.stations) / 2, sum(levels) / 2)])
        lengthwise, out = (self._shape.slopes(middle, each)[0] for each in (axis, across))
        height = stiffener.height / float(np.linalg.norm(np.cross(unit(lengthwise), out)))
        if height > _MOST_SQUEEZE * stiffener.height:
            raise InputError(
                f"the {stiffener.name} has no room: the member beside it leans into it; check "
                f"webs, web_angle_deg and the shape. {OWN_MESH}"
            )
        edge, taper = round(web + stiffener.towards * height, 3), None

        section = self._sections[member]
        flange_edge = section.edges[stiffener.towards > 0]
        meets_flange = stiffener.runs_across and levels[1] == section.top and flange_edge != web
        near = 0 < abs(edge - flange_edge) < min(_TAPER_MM, 0.4 * height)
        if (
            meets_flange
            and near
            and member not in self._stiffened_along
            and not stiffener.section.has_flange
        ):
            edge, taper = flange_edge, (flange_edge, edge)
            self._note(message("adjusted.stiffeners", member=member.name))
        part = SidePart(message("part.stiffener", member=member.name), "stiffener", member)
        half, side = stiffener.section.flange_width_mm / 2, stiffener.flange_side
        edges = (side - 1) * half, (side + 1) * half
        return Plate(
            part,
            stiffener.name,
            stiffener.thickness,
            stiffener.steel.yield_mpa,
            (axis, across),
            offset,
            (run, _ordered(web, edge)),
            narrow=True,
            taper=taper,
            flange=FaceBar(part, edges, stiffener.section.flange_thickness_mm) if half else None,
        )

    def _end_bracket(self, bracket: EndBracket) -> Plate:
        member, station, shape = bracket.member, bracket.station, self._shape
        base, apex = shape.top(member), self._tip(bracket)
        toe = self._toe(bracket, member.direction, member.position, station, base)
        if bracket.standoff:
            beam = self._stiffener(self._beams[bracket.support, member.position, bracket.towards])
            station = beam.box[1][bracket.towards > 0]
            apex = round(base + (apex - base) * (1 - bracket.standoff / bracket.length), 3)
        axes = ALONG[member.direction], Y
        return _bracket(bracket, axes, member.position, (station, base), (toe, apex))

    def _tip(self, bracket: EndBracket) -> float:
        """Return the level at which the bracket ends on its support."""
        apex = self._apex(bracket)
        if bracket.support is None:
            return apex
        limit = self._shape.top(bracket.support)
        self._need_room(bracket.name, limit - self._shape.top(bracket.member))
        return self._onto(bracket, apex, [limit], math.inf if apex > limit else _SAME_TOE_MM)

    def _apex(self, bracket: EndBracket) -> float:
        """Return one level for the tips of like brackets, which a curved shell would spread."""
        own, base = self._apexes[bracket], self._shape.top(bracket.member)
        least = min(
            level
            for other, level in self._apexes.items()
            if other.station == bracket.station
            and other.height == bracket.height
            and self._shape.top(other.member) == base
        )
        wedge = self._shape.wedge  # in which one level lies at very unlike distances
        if bracket.support is None or (wedge and base + bracket.height > wedge[0]):
            return own
        if own - least > 0.01:
            self._note(message("adjusted.brackets_level", support=bracket.support.name))
        return least

    def _tripping_bracket(self, bracket: TrippingBracket) -> Plate:
        member, frame, shape = bracket.member, bracket.frame, self._shape
        base, apex = shape.top(frame) if frame else 0.0, shape.top(member)
        self._need_room(bracket.name, apex - base)
        toe = self._toe(
            bracket, other_way(member.direction), bracket.station, member.position, base
        )
        axes = ACROSS[member.direction], Y
        return _bracket(bracket, axes, bracket.station, (member.position, base), (toe, apex))

    def _toe(
        self,
        bracket: EndBracket | TrippingBracket,
        direction: Direction,
        position: float,
        start: float,
        level: float,
    ) -> float:
        side = self._side
        toe = side.surface.advance(direction, position, start, bracket.towards * bracket.length)
        lines = [
            other.position
            for other in side.members
            if other.direction != direction
            and other.covers(position)
            and self._shape.top(other) >= level
        ]
        details = [(each.member, each.stations[0]) for each in side.web_stiffeners]
        details += [(each.member, each.station) for each in side.tripping_brackets]
        lines += [at for on, at in details if (on.direction, on.position) == (direction, position)]
        return self._onto(bracket, round(toe, 3), [line for line in lines if line != start])

    def _onto(
        self,
        bracket: EndBracket | TrippingBracket,
        location: float,
        lines: Iterable[float],
        within: float = _SAME_TOE_MM,
    ) -> float:
        line = min(lines, key=lambda line: abs(line - location), default=location)
        if line == location or abs(line - location) >= within:
            return location
        self._note(message("adjusted.bracket_toes", member=bracket.member.name))
        return line

    def _note(self, text: str) -> None:
        if text not in self._notes:
            self._notes.append(text)


def _bracket(
    bracket: EndBracket | TrippingBracket,
    axes: tuple[int, int],
    offset: float,
    corner: tuple[float, float],
    far: tuple[float, float],
) -> Plate:
    part = SidePart(message("part.bracket", member=bracket.member.name), "bracket", bracket.member)
    flange = FaceBar(part, _ordered(0.0, bracket.flange), bracket.thickness)
    return Plate(
        part,
        bracket.name,
        bracket.thickness,
        bracket.steel.yield_mpa,
        axes,
        offset,
        (_ordered(corner[0], far[0]), _ordered(corner[1], far[1])),
        corner=corner,
        flange=flange if bracket.flange else None,
    )


def _ordered(first: float, second: float) -> Interval:
    return min(first, second), max(first, second)
