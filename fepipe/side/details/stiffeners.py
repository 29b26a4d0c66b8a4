"""The stiffeners that one table puts on one web."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from fepipe.case.schema import details as tables
from fepipe.layout.axes import to_mm
from fepipe.layout.directions import other_way
from fepipe.layout.rectangle import Interval
from fepipe.side.context import USUAL_SIGN, Refused
from fepipe.side.details.fit import LIGAMENT_MM
from fepipe.side.details.kinds import (
    SNIPE_MM,
    Detail,
    EndBracket,
    Opening,
    Slot,
    TrippingBracket,
    WebStiffener,
)
from fepipe.side.details.site import Site
from fepipe.side.net import member_section

_SHORTEST_STIFFENER_MM = 50.0
_SHORT_OF_AN_OPENING_MM = 50.0
_PLACING_KEYS = ("at_m", "every", "spacing_m", "at_each", "from_shell_mm")

_Line = tuple[Interval, Interval]  # stations, and levels


def web_stiffeners(
    site: Site, table: tables.WebStiffener, on_web: Sequence[Detail]
) -> Iterator[WebStiffener]:
    """Yield the stiffeners of one table, clear of the holes and brackets in `on_web`."""
    key, member, given = site.key, site.member, table.profile
    if sum(bool(getattr(table, name)) for name in _PLACING_KEYS) != 1:
        raise Refused(
            key,
            "takes one of at_m, every, spacing_m and at_each for stiffeners across the web, or "
            "from_shell_mm for stiffeners along it.",
        )
    if table.from_shell_mm and table.up_to_mm:
        raise Refused((*key, "up_to_mm"), "is for stiffeners across the web. Remove it.")
    (sign,) = site.faces(table.towards)
    section = member_section(given, site.addition(table), table.gauged_mm, None, key)
    is_sniped = table.ends == "sniped"
    shortest = _SHORTEST_STIFFENER_MM + (2 * SNIPE_MM if is_sniped else 0.0)
    openings = [each for each in on_web if isinstance(each, Opening)]
    is_across = not table.from_shell_mm
    for line in (_across if is_across else _along)(site, table, on_web, sign):
        parts = [line] if table.at_m else _clear_of(site, line, openings, given.flange_width_mm)
        for stations, levels in parts:
            start, end = levels if is_across else stations
            # A stiffener that the case positions itself is refused later, if it has no room.
            is_stated = table.at_m or (not is_across and parts == [line] and not is_sniped)
            if end - start < shortest and not is_stated:
                continue
            name, way = site.name("stiffener", stations[0]), USUAL_SIGN[other_way(member.direction)]
            if not is_across:
                name, way = f"stiffener {levels[0]:g} mm from the shell on the {member.name}", 1
            location = name, member, stations, levels, sign
            made_of = section, given, site.steel(table), table.element
            flange_side, is_gauged = way if given.is_one_sided else 0, table.gauged_mm is not None
            yield WebStiffener(*location, *made_of, flange_side, is_sniped, is_gauged)


def on_its_beam(bracket: EndBracket, stiffeners: Sequence[WebStiffener]) -> EndBracket:
    """Return the bracket, moved onto the deck beam that runs to its member, if there is one."""
    location = (
        bracket.support,
        (bracket.member.position,) * 2,
        bracket.towards,
        bracket.member.depth,
    )
    for bar in stiffeners:
        if (bar.member, bar.stations, bar.towards, bar.levels[0]) == location:
            return replace(bracket, standoff=bar.height)
    return bracket


def _along(
    site: Site, table: tables.WebStiffener, on_web: Sequence[Detail], sign: int
) -> Iterator[_Line]:
    """Yield the lines of stiffeners along the web, which stop a snipe short of any bracket."""
    start, end = site.reach(table)
    is_sniped = table.ends == "sniped"
    for level in table.from_shell_mm or ():
        gaps = dict.fromkeys(site.side.bay_ends(site.member) if is_sniped else (), 0.0)
        gaps |= dict.fromkeys(
            _brackets_at(site, on_web, sign, level), 0.0 if is_sniped else SNIPE_MM
        )
        stops = [(at, gaps[at]) for at in sorted(gaps) if start < at < end]
        for (first, after), (last, before) in pairwise([(start, 0.0), *stops, (end, 0.0)]):
            if last - first - after - before > (_SHORTEST_STIFFENER_MM if stops else 0.0):
                yield (first + after, last - before), (level, level)


def _brackets_at(site: Site, on_web: Sequence[Detail], sign: int, level: float) -> Iterator[float]:
    for each in on_web:
        if isinstance(each, TrippingBracket):
            if each.towards == sign and each.base_level < level:
                yield each.station
        elif isinstance(each, EndBracket):
            foot = each.member.depth
            if each.towards == sign and foot < level < foot + each.height:
                yield each.member.position


def _across(
    site: Site, table: tables.WebStiffener, on_web: Sequence[Detail], sign: int
) -> Iterator[_Line]:
    side, member, pattern = site.side, site.member, list(site.frames)
    if table.at_each:
        crossing = side.crossing_primaries(member)
        pattern = sorted({other.position for other in crossing if other.kind == table.at_each})
    elif table.spacing_m:
        pattern = []
        for start, end in pairwise(side.bay_ends(member)):
            parts = math.ceil((end - start) / to_mm(table.spacing_m) - 1e-6)
            pattern += [round(start + (end - start) * i / parts, 3) for i in range(1, parts)]
    is_beam = table.profile.as_plates().has_flange
    passes_knees = is_beam and (table.ends, table.element) == ("welded", "shell")
    obstacles = [each for each in on_web if not (passes_knees and isinstance(each, EndBracket))]
    for station in site.stations(table, pattern):
        low, high = _free_levels(site, obstacles, station, sign)
        if table.up_to_mm and table.up_to_mm < high - LIGAMENT_MM:
            high = table.up_to_mm
        yield (station, station), (low, high)


def _free_levels(site: Site, on_web: Sequence[Detail], station: float, sign: int) -> Interval:
    """Return the levels that members and brackets leave free on one face of a web."""
    member, depth = site.member, site.side.depth_at(site.member, station)
    there = (m for m in site.side.crossing(member) if m.position == station)
    against = (m for m in there if m.covers(member.position + sign))
    low, high = max((m.depth for m in against), default=0.0), depth
    if inner := site.inner_frames.get(station):
        high = round(depth - inner.depth, 3)
    for other in on_web:
        if isinstance(other, Slot):
            if other.stations[0] < station < other.stations[1] and not other.is_closed:
                if other.frame.on_inner_side:
                    high = min(high, other.levels[0])
                else:
                    low = max(low, other.levels[1])
        elif isinstance(other, EndBracket):
            if (other.member.position, other.towards) == (station, sign):
                low = max(low, other.member.depth + other.height)
        elif isinstance(other, TrippingBracket) and other.station == station:
            low = depth if other.towards == sign else low
    return low, high


def _clear_of(site: Site, line: _Line, openings: Sequence[Opening], flange: float) -> list[_Line]:
    """Return the parts of a stiffener's line that are clear of the openings."""
    runs = 1 if line[0][0] == line[0][1] else 0
    parts = [line[runs]]
    for hole in openings:
        scales = site.side.stretch(site.member, hole.station), 1.0
        centre, sizes = (hole.station, hole.level), (hole.length, hole.width)
        aside = abs(line[1 - runs][0] - centre[1 - runs]) * scales[1 - runs] - sizes[1 - runs] / 2
        if aside >= LIGAMENT_MM + (flange if hole.ring else 0.0):
            continue
        near, clear = (
            (sizes[runs] / 2 + gap) / scales[runs] for gap in (LIGAMENT_MM, _SHORT_OF_AN_OPENING_MM)
        )
        at, left = centre[runs], []
        for start, end in parts:
            if start < at + near and at - near < end:
                left += [(start, round(at - clear, 3)), (round(at + clear, 3), end)]
            else:
                left.append((start, end))
        parts = [part for part in left if part[0] < part[1]]
    return [(line[0], part) if runs else (part, line[1]) for part in parts]
