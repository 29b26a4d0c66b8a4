"""The four positions of the patch in a hull area (1.2.17.4)."""

from collections.abc import Iterator, Mapping
from itertools import pairwise

from fepipe.assess.load_case import Centre, RulePosition
from fepipe.layout.layout import Area, Axis, Layout
from fepipe.layout.member import Member
from fepipe.layout.patch import position_name
from fepipe.layout.rectangle import Interval, clamped, nearest, overlap
from fepipe.messages import joined, message
from fepipe.rules.design_load import DesignLoad
from fepipe.units import MM_PER_M, ROUNDING_MM


def four_positions(
    layout: Layout, loads: Mapping[Area, DesignLoad], *, in_every_area: bool
) -> Iterator[RulePosition]:
    """Yield the rule's four positions for the ice belt, or for every area that the case names.

    Where several centres tie for a position, each is yielded unless it mirrors an earlier one.
    """
    belt = next(iter(loads)).along("vertical")
    for area, load in loads.items():
        if not area.is_named or not (in_every_area or overlap(area.along("vertical"), belt)):
            continue
        is_belt = area is layout.areas[0]
        where = message("place.belt") if is_belt else message("place.area", region=area.region)
        for stem, kind, centres in _centres(layout, area, where, load.height_m * MM_PER_M):
            name = position_name(stem, "" if is_belt else f"-{area.region}")
            for number, centre in enumerate(_without_mirror_images(layout, centres), start=1):
                numbered = name if number == 1 else joined(name, f"-{number}")
                yield RulePosition(numbered, kind, load, centre, origin=stem)
            if not centres:
                reason = message(f"placing.no_{kind}", area=where)
                yield RulePosition(name, kind, load, None, reason)


def _centres(
    layout: Layout, area: Area, where: str, height: float
) -> Iterator[tuple[str, str, list[Centre]]]:
    """Yield each position's name and kind of member, with all the centres that tie for it."""
    middle_x, middle_z = (area.aft + area.fore) / 2, (area.bottom + area.top) / 2

    def middle_web_frames(z: float) -> list[Member]:
        there = (frame for frame in layout.of_kind("web_frame") if frame.covers(z))
        inside = (frame for frame in there if area.aft <= frame.position_at(z) <= area.fore)
        return nearest(inside, lambda frame: abs(frame.position_at(z) - middle_x))

    for name, edge, sign in (("belt-top", area.top, -1), ("belt-bottom", area.bottom, 1)):
        z = edge + sign * min(height, area.top - area.bottom) / 2
        centres = [
            Centre(x, layout.surface.advance("vertical", x, edge, sign * height / 2))
            for x in (frame.position_at(z) for frame in middle_web_frames(z))
        ]
        yield name, "web_frame", centres
    centres = [
        _into_area(layout, frame, z, area, where)
        for frame in middle_web_frames(middle_z)
        for z in _middle_midspans(layout, frame, middle_z)
    ]
    yield "web-frame-midspan", "web_frame", centres

    inside = (member for member in layout.of_kind("stringer") if member.meets(area))
    at_middle_height = nearest(inside, lambda each: abs(each.position_at(middle_x) - middle_z))
    centres = [
        Centre(*stringer.point_at(clamped(x, (area.aft, area.fore))))
        for stringer in nearest(at_middle_height, lambda m: _outside((m.start, m.end), middle_x))
        for x in _middle_midspans(layout, stringer, middle_x)
    ]
    yield "stringer-midspan", "stringer", centres


def _outside(ends: Interval, station: float) -> float:
    return max(ends[0] - station, station - ends[1], 0.0)


def _middle_midspans(layout: Layout, member: Member, middle: float) -> Iterator[float]:
    """Yield the mid-span of the bay that holds the middle, or of both bays that meet there.

    Going by the nearest mid-span instead would favour a short, strong bay.
    """
    for start, end in nearest(pairwise(member.supports), lambda bay: _outside(bay, middle)):
        line = member.direction, member.position_at((start + end) / 2)
        yield layout.surface.advance(*line, start, layout.surface.arc_length(*line, start, end) / 2)


def _into_area(layout: Layout, frame: Member, z: float, area: Area, where: str) -> Centre:
    inside = clamped(z, (area.bottom, area.top))
    if abs(inside - z) <= ROUNDING_MM:
        return Centre(*frame.point_at(z))
    midspan, edge = layout.axes.z_label(round(z)), layout.axes.z_label(inside)
    warning = message("placing.midspan_outside", midspan=midspan, area=where, edge=edge)
    return Centre(*frame.point_at(inside), (warning,))


def _without_mirror_images(layout: Layout, centres: list[Centre]) -> list[Centre]:
    named = [area for area in layout.areas if area.is_named]

    def same(first: float, second: float, extent: float, axis: Axis) -> bool:
        if abs(first - second) <= ROUNDING_MM:
            return True
        return abs(first + second - extent) <= ROUNDING_MM and layout.is_symmetric(axis, named)

    kept: list[Centre] = []
    for one in centres:
        if not any(
            same(one.x, other.x, layout.length, "x") and same(one.z, other.z, layout.height, "z")
            for other in kept
        ):
            kept.append(one)
    return kept
