"""Holes, brackets and stiffeners that are in each other's way.

Everything on a web is a box in true distance along the member and level. An opening is the box
between the centres of its two half circles, grown by their radius.
"""

import math
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from fepipe.errors import OWN_MESH
from fepipe.inputs.problems import Key
from fepipe.side.context import SideContext
from fepipe.side.details.fit import LIGAMENT_MM, Fault, faults_of
from fepipe.side.details.kinds import (
    Detail,
    EndBracket,
    Opening,
    Slot,
    TrippingBracket,
    WebStiffener,
    web_of,
)
from fepipe.side.members import Member
from fepipe.side.structure import LEAST_GAP_MM, Side


@dataclass(frozen=True)
class _Box:
    name: str
    along: tuple[float, float]
    levels: tuple[float, float]
    radius: float = 0.0
    key: Key = ()  # empty for a member
    thing: Detail | Member | None = None
    face: int = 0  # 0 for what goes through the web

    def gap(self, other: "_Box") -> float:
        along = max(self.along[0] - other.along[1], other.along[0] - self.along[1], 0)
        level = max(self.levels[0] - other.levels[1], other.levels[0] - self.levels[1], 0)
        return math.hypot(along, level) - self.radius - other.radius


def check_details(context: SideContext, side: Side, fitted: Sequence[tuple[Key, Detail]]) -> None:
    on_web: dict[Member, list[_Box]] = defaultdict(list)
    for key, detail in fitted:
        for fault, message in faults_of(side, detail):
            context.report(key, f"the {detail.name} {message}", fault)
        if (web := web_of(detail)) is not None:
            on_web[web].append(_box(side, web, key, detail))
    for web, boxes in on_web.items():
        for first, second in _near_pairs([*_crossing_boxes(side, web), *boxes]):
            if second.key and first.gap(second) < LIGAMENT_MM and (found := _clash(first, second)):
                context.report(second.key, found[1], f"{found[0]} {first.key}")
    brackets = [(key, detail) for key, detail in fitted if isinstance(detail, EndBracket)]
    _check_bays(context, side, brackets, [d for _, d in fitted if isinstance(d, TrippingBracket)])


def _near_pairs(boxes: Sequence[_Box]) -> Iterator[tuple[_Box, _Box]]:
    """Return the pairs of boxes that come near each other along the web, in the list's order."""
    by_start = sorted((box.along[0] - box.radius, index) for index, box in enumerate(boxes))
    pairs = []
    for rank, (_, index) in enumerate(by_start):
        end = boxes[index].along[1] + boxes[index].radius + LIGAMENT_MM
        last = bisect_right(by_start, (end, len(boxes)))
        pairs += [(min(index, other), max(index, other)) for _, other in by_start[rank + 1 : last]]
    return ((boxes[first], boxes[second]) for first, second in sorted(pairs))


def _check_bays(
    context: SideContext,
    side: Side,
    brackets: Sequence[tuple[Key, EndBracket]],
    tripping: Sequence[TrippingBracket],
) -> None:
    """Report each end bracket that does not fit in its bay beside the bracket facing it."""
    legs = {(b.member, b.station, b.towards): b.length for _, b in brackets}
    seen = set()
    for key, bracket in brackets:
        member, station, sign = location = bracket.member, bracket.station, bracket.towards
        if location in seen:
            context.report(key, f"the {bracket.name} is given twice. Remove one.", "twice")
        seen.add(location)
        ahead = (end for end in side.supports(member) if sign * (end - station) > 0)
        far = min(ahead, key=lambda end: abs(end - station))
        bay = abs(side.true_length(member, station, far))
        facing = (t for t in tripping if t.frame == member and t.member.position == far)
        opposite = max((t.length for t in facing if t.towards == -sign), default=0.0)
        opposite = legs.get((member, far, -sign), opposite)
        if bracket.length + opposite > bay - LEAST_GAP_MM:
            shared = f" that it shares with another of {opposite:g} mm" if opposite else ""
            context.report(
                key,
                f"the {bracket.name} is {bracket.length:g} mm long, too long for a bay of "
                f"{bay:.0f} mm{shared}. Shorten it.",
                "bay",
            )


def _box(side: Side, web: Member, key: Key, detail: Detail) -> _Box:
    def girths(first: float, second: float) -> tuple[float, float]:
        return side.true_length(web, 0, first), side.true_length(web, 0, second)

    match detail:
        case Opening():
            centre, radius = side.true_length(web, 0, detail.station), detail.radius
            along, across = detail.length / 2 - radius, detail.width / 2 - radius
            levels = detail.level - across, detail.level + across
            return _Box(detail.name, (centre - along, centre + along), levels, radius, key, detail)
        case Slot():
            return _Box(detail.name, girths(*detail.stations), detail.levels, 0, key, detail)
        case EndBracket():
            stations = detail.member.position, detail.member.position
            levels = detail.member.depth, detail.member.depth + detail.height
        case TrippingBracket():
            stations = detail.station, detail.station
            levels = detail.base_level, side.depth_at(web, detail.station)
        case WebStiffener():
            stations, levels = detail.stations, detail.levels
    return _Box(detail.name, girths(*stations), levels, 0, key, detail, detail.towards)


def _crossing_boxes(side: Side, web: Member) -> Iterator[_Box]:
    crossing = [(other, (0.0, other.depth)) for other in side.crossing(web)]
    for other in side.inner_crossing(web):
        depth = side.depth_at(web, other.position)
        crossing.append((other, (round(depth - other.depth, 3), depth)))
    for other, levels in crossing:
        girth = side.true_length(web, 0, other.position)
        yield _Box(other.name, (girth, girth), levels, thing=other)
        if other.is_flanged:
            level = levels[0] if other.on_inner_side else levels[1]
            low, high = other.flange_edges
            yield _Box(other.name, (girth + low, girth + high), (level, level), thing=other)


def _clash(first: _Box, second: _Box) -> Fault | None:
    """Return the fault of two close parts, if any. `second` is a detail, and the later of two."""
    one, other = first.thing, second.thing
    cut = (
        f"the {second.name} cuts the {first.name}, or comes within {LIGAMENT_MM:g} mm of it. "
        "Move it, or make it smaller."
    )
    if isinstance(other, Opening):
        return "cut", cut
    if isinstance(other, Slot):
        own = isinstance(one, Member) and one.position == other.frame.position
        return None if own else ("cut", cut)
    if isinstance(one, Slot):
        inside = first.along[0] < second.along[1] and second.along[0] < first.along[1]
        runs_along = isinstance(other, WebStiffener) and not other.runs_across
        return ("cut", cut) if runs_along and inside else None
    along = second.along[0] != second.along[1]
    if along != (first.along[0] != first.along[1]) or (along and isinstance(one, Member)):
        return None  # they cross, and are welded together
    axis, run = (1, 0) if along else (0, 1)
    spans = [(box.along, box.levels) for box in (first, second)]
    apart = abs(spans[0][axis][0] - spans[1][axis][0])
    shared = min(span[run][1] for span in spans) - max(span[run][0] for span in spans)
    if 1e-3 < apart < LEAST_GAP_MM:
        return "near", (
            f"the {second.name} is {apart:.3g} mm from the {first.name}. Put them in line, or "
            f"keep {LEAST_GAP_MM:g} mm between them. {OWN_MESH}"
        )
    # A frame that ends on the web leaves its other face free.
    is_frame = isinstance(one, Member) and one.kind == "frame" and not one.on_inner_side
    is_free = is_frame or (isinstance(one, EndBracket) and one.standoff > 0)
    if apart < LEAST_GAP_MM and shared > 1e-3 and first.face in (0, second.face) and not is_free:
        return "same", f"the {second.name} is in the place of the {first.name}. Remove one."
    return None
