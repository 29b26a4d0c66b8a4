"""Members that cannot be built where the case puts them."""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations

from fepipe.errors import OWN_MESH
from fepipe.side.context import SideContext
from fepipe.side.framing.placed import Placed
from fepipe.side.members import Member
from fepipe.side.structure import LEAST_GAP_MM, Side

_PRIMARY_GAP_MM = 100.0  # closer than this, two are one member entered twice
_SHORTEST_MM = 100.0
_SKIN_CLEARANCE_MM = 30.0
_FLATTEST_WEB_DEG = 20.0


def check_members(context: SideContext, side: Side, placed: Sequence[Placed]) -> None:
    if not any(member.is_primary for member in side.members):
        context.report(
            ("grillage",),
            "has no web frame, stringer, deck or bulkhead. Frames alone are not supported.",
        )
    if not side.of_kind("frame") and not side.omitted_frames and context.case.grillage.member:
        context.report(("grillage", "member"), "leaves no frame in the panel. Keep at least one.")
    for each in placed:
        for fault, message in _faults_of(side, each.member):
            context.report(each.key, message, fault)
    for first, second in _near_pairs(placed):
        # The blame goes to a single member before a regular row.
        is_single = first.key[1] == "member" or first.member.is_plated_structure
        blamed = first if is_single and second.key[1] != "member" else second
        if found := _clash(side, first.member, second.member):
            context.report(blamed.key, found[1], found[0])
    is_joined = any(member.reaches_inner_side or member.carries_on for member in side.members)
    if side.inner and not is_joined and not context.problems:  # a refused member may be the join
        context.report(
            ("grillage", "inner_side"),
            "is joined to the shell by nothing, since no member reaches it. Give a web frame or "
            "a stringer as a plate, with thickness_mm, or add a deck or a bulkhead with no "
            "width_m. Otherwise remove the inner side.",
        )


def _near_pairs(placed: Sequence[Placed]) -> Iterator[tuple[Placed, Placed]]:
    """Yield the few pairs of members that are near enough to touch."""
    outlines = [
        (each, member.direction, member.on_inner_side, member.position, _reach(member))
        for each in placed
        for member in [each.member]
    ]
    for (first, way, skin, at, reach), other in combinations(outlines, 2):
        second, other_way, other_skin, other_at, other_reach = other
        if abs(at - other_at) <= reach + other_reach if way == other_way else skin != other_skin:
            yield first, second


def _reach(member: Member) -> float:
    """Return how far sideways from its foot a member can be in another member's way."""
    return member.depth * abs(_lean(member)) + member.flange_width + _PRIMARY_GAP_MM


def _faults_of(side: Side, member: Member) -> list[tuple[str, str]]:
    faults = []
    to_edge = min(member.position, member.across(side.length, side.height) - member.position)
    least = LEAST_GAP_MM if member.kind == "frame" else _PRIMARY_GAP_MM
    if to_edge < least - 1e-6:
        text = f"is {to_edge:g} mm from the panel's edge. Keep {least:g} mm, or remove it."
        faults.append(("edge", text))
    if member.end - member.start < _SHORTEST_MM:
        faults.append(("short", f"is only {member.end - member.start:g} mm long. Check extent_m."))
    if not member.on_inner_side:
        faults += _faults_of_ends(side, member)
    if side.inner and not member.reaches_inner_side:
        outside = member.on_inner_side and side.inner.frames_inboard
        if not outside and member.depth + _SKIN_CLEARANCE_MM > _room(side, member):
            text = (
                f"is {member.depth:g} mm deep, and hits the other skin. Make it shallower, or "
                "give a web frame or stringer as a plate, with thickness_mm."
            )
            if not side.inner.line.is_parallel:
                text = (
                    f"is {member.depth:g} mm deep. One that neither reaches the inner side nor "
                    "stays clear of its least distance from the shell is not supported. "
                    f"{OWN_MESH}"
                )
            faults.append(("skin", text))
    if member.is_plated_structure:
        faults += [
            ("narrow", f"is narrower than the {other.name} is deep. Increase width_m. {OWN_MESH}")
            for other in side.crossing(member)
            if not other.is_plated_structure
            and side.depth_at(other, member.position) > side.depth_at(member, other.position)
        ]
    if not side.surface.is_flat:
        faults += _faults_on_a_curve(side, member)
    return [(fault, f"the {member.name} {text}") for fault, text in faults]


def _faults_of_ends(side: Side, member: Member) -> list[tuple[str, str]]:
    faults = []
    lines = [0.0, side.length_of(member)]
    if member.start in lines and member.end in lines:
        return []
    lines += [
        other.position
        for other in side.members
        if other.direction != member.direction and other.covers(member.position)
    ]
    for end in (member.start, member.end):
        where = side.axes.station_label(member.direction, end)
        miss = min(abs(line - end) for line in lines)
        if 0 < miss < LEAST_GAP_MM:
            text = f"ends at {where}, {miss:g} mm from a member or an edge. End it exactly there."
            faults.append(("miss", text))
        elif (
            member.is_primary
            and side.is_free_end(member, end)
            and not _carries_on(side, member, end)
        ):
            text = (
                f"ends at {where}, where nothing supports it. End it on "
                f"a deck, a bulkhead, a web frame, a stringer or the panel's edge. {OWN_MESH}"
            )
            faults.append(("free", text))
    return faults


def _carries_on(side: Side, member: Member, end: float) -> bool:
    in_line = (m for m in side.of_kind(member.kind) if m.position == member.position)
    return any(end in (other.start, other.end) for other in in_line if other is not member)


def _faults_on_a_curve(side: Side, member: Member) -> list[tuple[str, str]]:
    import numpy as np  # see layout/surface.py

    stations = np.linspace(member.start, member.end, 13)
    vertical = member.direction == "vertical"
    x, z = (member.position, stations) if vertical else (stations, member.position)
    webs, feet = side.web_direction(member, stations), side.surface.point(x, z)
    sines = (webs * side.surface.normal(x, z)).sum(axis=-1)
    if sines.min() < math.sin(math.radians(_FLATTEST_WEB_DEG)):
        text = 'lies almost flat on the shell. Write webs = "normal" in its shape.'
        return [("flat", f"{text} {OWN_MESH}")]
    steps, edge_steps = np.diff(feet, axis=0), np.diff(feet + member.depth * webs, axis=0)
    if ((steps * edge_steps).sum(axis=-1) < 0.3 * (steps * steps).sum(axis=-1)).any():
        text = "is too deep for the bend of the shell under it. Check the shape."
        return [("bend", f"{text} {OWN_MESH}")]
    return []


def _room(side: Side, member: Member) -> float:
    """Return the depth at which the member's web would reach the other skin."""
    assert side.inner is not None
    if side.surface.is_flat and member.web_angle_deg is None:
        return side.inner.distance
    rooms = []
    for station in (member.start, (member.start + member.end) / 2, member.end):
        normal = side.surface.normal(*member.point_at(station))
        gap = side.inner.distance * float(side.inboard(*member.point_at(station)) @ normal)
        rooms.append(gap / float(side.web_direction(member, station) @ normal))
    return min(rooms)


def _clash(side: Side, first: Member, second: Member) -> tuple[str, str] | None:
    both = f"the {first.name} and the {second.name}"
    parallel = first.direction == second.direction
    if parallel and (first.end <= second.start or second.end <= first.start):
        return None
    gap = abs(first.position - second.position)
    if first.on_inner_side != second.on_inner_side:
        outer, inner = (second, first) if first.on_inner_side else (first, second)
        assert side.inner is not None
        if outer.reaches_inner_side:
            if parallel and gap < LEAST_GAP_MM and not side.inner.frames_inboard:
                return "near", f"{both} are {gap:g} mm apart. Remove one, or move it."
            return None
        meet = _overlap(outer, inner, LEAST_GAP_MM) if parallel else outer.crosses(inner)
        reach = outer.depth + inner.depth * _room(side, outer) / _room(side, inner)
        too_deep = reach + _SKIN_CLEARANCE_MM > _room(side, outer)
        if meet and too_deep and not side.inner.frames_inboard:
            return "meet", f"{both} meet between the skins. Make one shallower."
        return None
    if not parallel:
        return None
    with_frame = "frame" in (first.kind, second.kind)
    least = LEAST_GAP_MM if with_frame else _PRIMARY_GAP_MM
    if gap < least - 1e-6:
        return "near", (
            f"{both} are {gap:g} mm apart. Keep {least:g} mm between them, or keep one only; "
            "[[grillage.member]] can remove a frame from its row."
        )
    low, high = sorted((first, second), key=lambda member: member.position)
    depth = min(first.depth, second.depth)
    if depth * (_lean(low) - _lean(high)) > gap - LEAST_GAP_MM + 1e-6:
        return "lean", f"{both} lean into each other. Check web_angle_deg."
    # A frame of a regular row may fall under a primary member's flange, or beside its web.
    alike = (first.kind == "frame") == (second.kind == "frame")
    level = abs(first.depth - second.depth) < LEAST_GAP_MM
    if alike and level and _overlap(first, second, 0.0):
        return "flanges", f"the flanges of {both} touch. Move them apart, or narrow them."
    return None


def _lean(member: Member) -> float:
    """Return how far the web leans towards rising x or z, for each mm of its depth."""
    return math.cos(math.radians(member.web_angle_deg)) if member.web_angle_deg else 0.0


def _overlap(first: Member, second: Member, margin: float) -> bool:
    """Say whether the flanges of two parallel members overlap, seen from inboard."""
    (low, high), (other_low, other_high) = (
        [member.position + member.depth * _lean(member) + edge for edge in member.flange_edges]
        for member in (first, second)
    )
    return low - margin <= other_high and other_low - margin <= high
