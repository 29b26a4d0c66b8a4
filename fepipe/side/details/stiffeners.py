"""The stiffeners that one table puts on one web."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

from fepipe.case.schema import details as tables
from fepipe.side.axes import to_mm
from fepipe.side.context import Refused
from fepipe.side.details.kinds import Detail, EndBracket, Slot, TrippingBracket, WebStiffener
from fepipe.side.details.site import Site

_SHORTEST_STIFFENER_MM = 50.0


def web_stiffeners(
    site: Site, table: tables.WebStiffener, on_web: Sequence[Detail]
) -> Iterator[WebStiffener]:
    """`on_web` holds the slots and brackets that they have to keep clear of."""
    key, member = site.key, site.member
    if table.profile.kind != "FB":
        raise Refused((*key, "profile"), 'web stiffeners are flat bars, such as "FB 120x12".')
    (sign,) = site.faces(table.towards)
    for stations, levels in _lines(site, table, on_web, sign):
        name = site.name("stiffener", stations[0])
        if stations[0] != stations[1]:
            name = f"stiffener {levels[0]:g} mm from the shell on the {member.name}"
        yield WebStiffener(
            name,
            member,
            stations,
            levels,
            sign,
            table.profile.web_height_mm,
            site.thickness(table, table.profile.web_thickness_mm),
            site.steel(table),
            table.element,
        )


def _lines(
    site: Site, table: tables.WebStiffener, on_web: Sequence[Detail], sign: int
) -> Iterator[tuple[tuple[float, float], tuple[float, float]]]:
    ways = [n for n in ("at_m", "every", "spacing_m", "from_shell_mm") if getattr(table, n)]
    if len(ways) != 1:
        raise Refused(
            site.key,
            "takes one of at_m, every and spacing_m for stiffeners across the web, or "
            "from_shell_mm for stiffeners along it.",
        )
    if table.from_shell_mm:
        start, end = site.reach(table)
        if end > start:
            yield from (((start, end), (level, level)) for level in table.from_shell_mm)
        return
    pattern = list(site.frames)
    if table.spacing_m:
        pattern = []
        for start, end in pairwise(site.side.bay_ends(site.member)):
            parts = math.ceil((end - start) / to_mm(table.spacing_m) - 1e-6)
            pattern += [round(start + (end - start) * i / parts, 3) for i in range(1, parts)]
    for station in site.stations(table, pattern):
        low, high = _free_levels(site, on_web, station, sign)
        if table.at_m or high - low >= _SHORTEST_STIFFENER_MM:
            yield (station, station), (low, high)


def _free_levels(
    site: Site, on_web: Sequence[Detail], station: float, sign: int
) -> tuple[float, float]:
    """What frames and brackets leave of one face of a web, at a station."""
    member, frame = site.member, site.frame_beside(station, sign)
    low, high = frame.depth if frame else 0.0, member.depth
    for other in on_web:
        if isinstance(other, Slot):
            tight = other.collar is not None and other.collar.levels[1] == other.depth
            if other.stations[0] < station < other.stations[1] and not tight:
                low = max(low, other.depth)
        elif isinstance(other, EndBracket):
            if (other.member.position, other.towards) == (station, sign):
                low = max(low, other.member.depth + other.height)
        elif isinstance(other, TrippingBracket) and other.station == station:
            low = high if other.towards == sign else low
    inner = site.side.inner
    if inner and member.reaches_inner_side and not inner.frames_inboard:
        for each in inner.members:
            if each.position == station and each.crosses(member):
                high = min(high, round(member.depth - each.depth, 3))
    return low, high
