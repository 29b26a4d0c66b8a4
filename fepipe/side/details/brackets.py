"""The end brackets and tripping brackets that one table puts on one member."""

from collections.abc import Iterator

from fepipe.case.schema import details as tables
from fepipe.layout.directions import Direction, other_way
from fepipe.side.context import Refused
from fepipe.side.details.kinds import EndBracket, TrippingBracket
from fepipe.side.details.site import Site

_WAYS = {"vertical": {-1: "below", 1: "above"}, "horizontal": {-1: "aft", 1: "forward"}}


def end_brackets(site: Site, table: tables.EndBracket) -> Iterator[EndBracket]:
    side, key, member = site.side, site.key, site.member
    held = [each for each in side.supports(member) if not side.is_free_end(member, each)]
    signs = site.context.signs(
        other_way(member.direction), table.towards or "both", (*key, "towards")
    )
    for station in site.stations(table, held, only="support"):
        there = (m for m in side.crossing_primaries(member) if m.position == station)
        support = min(there, key=lambda other: other.depth, default=None)
        for sign in signs:
            if station != (member.end if sign > 0 else member.start):
                yield EndBracket(
                    site.name(f"bracket {_WAYS[member.direction][sign]}", station),
                    member,
                    support,
                    station,
                    sign,
                    table.length_mm,
                    table.height_mm or table.length_mm,
                    site.thickness(table),
                    table.thickness_mm,
                    site.steel(table),
                    _flange(site, table, member.direction),
                    is_gauged=table.gauged_mm is not None,
                )


def tripping_brackets(site: Site, table: tables.TrippingBracket) -> Iterator[TrippingBracket]:
    key, member = site.key, site.member
    if not table.at_m and not table.every:
        raise Refused(key, "has no place. Add at_m, or every = 2 for every second frame.")
    for station in site.stations(table, list(site.frames)):
        for sign in site.faces(table.towards):
            frame = site.frame_beside(station, sign)
            way = _WAYS[other_way(member.direction)][sign]
            yield TrippingBracket(
                site.name(f"bracket against tripping {way}", station),
                member,
                frame,
                station,
                sign,
                frame.depth if frame else 0.0,
                table.length_mm,
                site.thickness(table),
                table.thickness_mm,
                site.steel(table),
                _flange(site, table, other_way(member.direction)),
                is_gauged=table.gauged_mm is not None,
            )


def _flange(site: Site, table: tables.Bracket, plane: Direction) -> float:
    """Return the signed width of the flange of a bracket that lies like a web of `plane`."""
    key = (*site.key, "flange_towards")
    if table.flange_towards and not table.flange_mm:
        raise Refused(key, "needs flange_mm. Add that, or remove this key.")
    return site.context.signs(plane, table.flange_towards, key)[0] * (table.flange_mm or 0.0)
