"""The centres of the rule's four patches in a hull area (1.2.17.3)."""

from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise
from typing import Literal, NamedTuple, TypeVar

from fepipe.layout.patch import PatchMember
from fepipe.messages import message
from fepipe.side import Member, Side, Zone
from fepipe.side.members import foot
from fepipe.side.symmetry import is_symmetric
from fepipe.units import ROUNDING_MM

Item = TypeVar("Item")


class Centre(NamedTuple):
    x: float
    z: float
    warnings: tuple[str, ...] = ()


def rule_centres(
    side: Side, zone: Zone, area: str, height: float
) -> Iterator[tuple[str, PatchMember, list[Centre]]]:
    """Each of the rule's patches, with all the centres that tie for it."""
    middle_x, middle_z = (zone.aft + zone.fore) / 2, (zone.bottom + zone.top) / 2

    def middle_web_frames(z: float) -> list[Member]:
        inside = (m for m in side.of_kind("web_frame") if zone.aft <= m.position <= zone.fore)
        there = (frame for frame in inside if frame.covers(z))
        return nearest(there, lambda frame: abs(frame.position - middle_x))

    for name, edge, sign in (("belt-top", zone.top, -1), ("belt-bottom", zone.bottom, 1)):
        frames = middle_web_frames(edge + sign * min(height, zone.top - zone.bottom) / 2)
        centres = [
            Centre(x, side.surface.advance("vertical", x, edge, sign * height / 2))
            for x in (frame.position for frame in frames)
        ]
        yield name, "web_frame", centres
    centres = [
        _into_zone(side, frame.position, z, zone, area)
        for frame in middle_web_frames(middle_z)
        for z in _middle_midspans(side, frame, middle_z)
    ]
    yield "web-frame-midspan", "web_frame", centres

    inside = (member for member in side.of_kind("stringer") if zone.meets(foot(member)))
    at_middle_height = nearest(inside, lambda member: abs(member.position - middle_z))
    centres = [
        Centre(min(max(x, zone.aft), zone.fore), stringer.position)
        for stringer in nearest(at_middle_height, lambda m: _outside((m.start, m.end), middle_x))
        for x in _middle_midspans(side, stringer, middle_x)
    ]
    yield "stringer-midspan", "stringer", centres


def nearest(items: Iterable[Item], distance: Callable[[Item], float]) -> list[Item]:
    measured = [(distance(item), item) for item in items]
    least = min((each for each, _ in measured), default=0.0)
    return [item for each, item in measured if each <= least + ROUNDING_MM]


def _outside(ends: tuple[float, float], station: float) -> float:
    return max(ends[0] - station, station - ends[1], 0.0)


def _middle_midspans(side: Side, member: Member, middle: float) -> list[float]:
    """Mid-span of the bay that holds the middle, or of both that meet there.

    Going by the nearest mid-span instead would favour a short, strong bay.
    """
    bays = nearest(pairwise(side.supports(member)), lambda bay: _outside(bay, middle))
    return [
        side.surface.advance(
            member.direction, member.position, start, side.true_length(member, start, end) / 2
        )
        for start, end in bays
    ]


def _into_zone(side: Side, x: float, z: float, zone: Zone, area: str) -> Centre:
    inside = min(max(z, zone.bottom), zone.top)
    if abs(inside - z) <= ROUNDING_MM:
        return Centre(x, z)
    warning = message(
        "placing.midspan_outside",
        midspan=side.axes.z_label(round(z)),
        area=area,
        edge=side.axes.z_label(inside),
    )
    return Centre(x, inside, (warning,))


def without_mirror_images(side: Side, centres: list[Centre]) -> list[Centre]:
    def same(first: float, second: float, extent: float, axis: Literal["x", "z"]) -> bool:
        if abs(first - second) <= ROUNDING_MM:
            return True
        return abs(first + second - extent) <= ROUNDING_MM and is_symmetric(side, axis)

    kept: list[Centre] = []
    for centre in centres:
        if not any(
            same(centre.x, other.x, side.length, "x") and same(centre.z, other.z, side.height, "z")
            for other in kept
        ):
            kept.append(centre)
    return kept
