"""Each member of a mesh: its kind, its name, and its supports, bays and features."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.ndimage import grey_closing

from fepipe.fem.structure import Flags, Floats
from fepipe.layout.member import PRIMARY_KINDS, Member
from fepipe.messages import message
from fepipe.readings import SUPPORT_FROM_DEPTH
from fepipe.units import MM_PER_M
from fepipe.yard_model.found.kinds import find_kinds, is_breasthook, is_upright, primaries
from fepipe.yard_model.found.lines import largest, simplified
from fepipe.yard_model.found.network import Network
from fepipe.yard_model.found.webs import Web
from fepipe.yard_model.steelwork import Steelwork

_SAME_MM = 30.0  # supports this close together are one
_IN_ONE_PLANE_MM = 10.0
_BULKHEAD_MM = 1500.0  # an upright plate that is wider than this is named a bulkhead
_SLOT_SHARE = 0.02  # of the depth: a gap that starts this near to the shell is a slot
_LONGEST_NOTCH_MM, _NOTCH_SHARE = (
    1200.0,
    0.15,
)  # of a dip in the far edge; the share is of the depth


class Correction(NamedTuple):
    """What the case says of one member. None leaves the kind or the name as it is found."""

    kind: str | None
    name: str | None
    is_rolled: bool


class Gap(NamedTuple):
    """The girths and the levels between which a web has no steel."""

    start: float
    end: float
    low: float
    high: float


class Span(NamedTuple):
    """A part of a frame between two supports."""

    start: float  # girths; the foot may stop short of a support, or start after it
    end: float
    supports: tuple[int, int]  # the members there, or BOUNDARY
    stations: tuple[tuple[float, float], tuple[float, float]]  # of the two supports


@dataclass(frozen=True, eq=False)
class MeshMember:
    web: Web
    plain: Member  # as the layout has it, but for the areas that it carries
    stations: Floats  # of its foot's nodes, strictly rising
    supports: tuple[tuple[float, float], ...]  # a girth, and how fully it is supported there
    bay_ends: Floats  # girths
    spans: tuple[Span, ...]  # of a member that is not primary
    spacing: float  # the usual width of plating that it carries
    forwards: int  # the sign that turns the web's `sideways` towards the rising position
    is_rolled: bool  # it stands for a bulb or a rolled angle

    @property
    def is_bulkhead(self) -> bool:
        return _is_bulkhead(self.web, self.plain.kind)

    @property
    def toe(self) -> int:
        """1 or -1 if the flange stands out towards the rising or the falling position, else 0."""
        _, _, low, high = self.web.flange_chords
        widths = high - low
        offset = widths @ (low + high) / 2 / widths.sum() if len(widths) else 0.0
        is_angle = abs(offset) > 0.15 * widths.sum() / len(self.web.cuts) > 0
        return self.forwards * int(np.sign(offset)) if is_angle else 0

    def station_at(self, girth: Floats) -> Floats:
        """Return the layout's station. It carries on beyond the foot's ends."""
        lengths = self.web.foot_girths
        beyond = girth - np.clip(girth, 0, lengths[-1])
        return np.asarray(np.interp(girth, lengths, self.stations) + beyond)


def find_members(
    work: Steelwork, network: Network, corrections: Mapping[int, Correction]
) -> list[MeshMember]:
    """Return a member for each web of the network, in the same order."""
    webs = network.webs
    kinds = find_kinds(network, {n: each.kind for n, each in corrections.items() if each.kind})
    is_primary, counts, found = primaries(kinds), Counter[str](), []
    names = _names(webs, kinds, corrections)
    for number, (web, kind) in enumerate(zip(webs, kinds, strict=True)):
        counts[kind] += 1
        lengths, axis = web.foot_girths, web.foot.axis
        stations = np.maximum.accumulate(web.foot.stations[:, axis] - 1e-6 * lengths)
        stations = (stations + 1e-6 * lengths).round(6)
        shares = _support_shares(network, number, kinds)
        crossing = [c.girth for c in network.crossings[number] if is_primary[c.other]]
        bay_ends = apart(crossing, web.length)

        def in_layout(
            at: list[float], known: Floats = lengths, on: Floats = stations
        ) -> tuple[float, ...]:
            return tuple(np.unique(np.interp(at, known, on).round(3)).tolist())

        full = [girth for girth, share in shares if share == 1]
        own = is_primary[number]
        sides = network.beside(number, network.samples(number), np.ones(len(webs), bool))
        plain = Member(
            id=f"{kind.replace('_', '-')}-{counts[kind]}",
            name=names[number],
            kind=kind,
            line=_line(web, stations),
            web_thickness=_web_thickness(work, web),
            supports=in_layout(full) if own else (),
            bay_ends=in_layout(bay_ends) if own else (),
            features=in_layout(list(_features(work, web))) if own else (),
        )
        spans = () if own else tuple(_spans(network, number, is_primary))
        spacing = float(np.median(sides[0].distance + sides[1].distance)) / 2
        is_rolled = number in corrections and corrections[number].is_rolled
        ends, forwards = np.array(bay_ends), network.forwards(number)
        found.append(
            MeshMember(web, plain, stations, shares, ends, spans, spacing, forwards, is_rolled)
        )
    return found


def order_of(web: Web) -> tuple[float, ...]:
    """Return the key that sorts members from aft, and from below."""
    position = web.foot.stations[:, 1 - web.foot.axis].mean()
    return -web.foot.axis, round(position), round(web.foot.stations[0, web.foot.axis])


def _is_bulkhead(web: Web, kind: str) -> bool:
    return kind == "web_frame" and web.is_plate and web.depth > _BULKHEAD_MM and not web.is_on_skin


def _word(web: Web, kind: str) -> str:
    """Return the word by which a member is known, as a key under [kind] in the messages."""
    if kind not in PRIMARY_KINDS:
        return kind
    if is_centre_web(web) or _is_bulkhead(web, kind):
        return "centre_web" if is_centre_web(web) else "bulkhead"
    if abs(web.foot.inboard[:, 2]).mean() > 0.9:
        return "floor" if is_upright(web) else "girder"
    return "breasthook" if is_breasthook(web) else kind


def is_centre_web(web: Web) -> bool:
    """Say whether a member lies in the centre plane, as the web of a stem or a keel does."""
    return bool(abs(web.line[:, 1]).max() < _IN_ONE_PLANE_MM and abs(web.foot.up[:, 1]).max() < 0.1)


def _line(web: Web, stations: Floats) -> tuple[tuple[float, float], ...]:
    points = web.foot.stations.copy()
    points[:, web.foot.axis] = stations
    points = points[simplified(points, 2.0)].round(3)
    rises = np.append(True, np.diff(points[:, web.foot.axis]) > 0)
    return tuple((x, z) for x, z in points[rises].tolist())


def _web_thickness(work: Steelwork, web: Web) -> float:
    if web.is_beam:
        a, b, c, d = work.bars.sections[work.bars.section[web.bars[0]]].rectangles[0]
        return round(min(b - a, d - c), 3)
    return float(np.quantile(work.thickness[web.elements][web.chords.element], 0.5, method="lower"))


def apart(inner: list[float], length: float) -> list[float]:
    found = [0.0]
    for girth in sorted(inner):
        if found[-1] + _SAME_MM < girth < length - _SAME_MM:
            found.append(girth)
    return [*found, length]


def _support_shares(
    network: Network, number: int, kinds: list[str]
) -> tuple[tuple[float, float], ...]:
    """Return how fully each end and each crossing primary member supports this one.

    A plate supports it fully, and so does a member that is at least as deep. A deck's own
    supports are all the primary members that it meets.
    """
    web, crossing = network.webs[number], dict[float, float]()
    for girth, other, there in network.crossings[number]:
        ratio = float(network.webs[other].depth_at(there) / web.depth_at(girth))
        if network.webs[other].is_plate or kinds[number] == "deck" or ratio > 0.995:
            ratio = 1.0
        if kinds[other] in PRIMARY_KINDS and ratio > SUPPORT_FROM_DEPTH:
            share = round((ratio - SUPPORT_FROM_DEPTH) / (1 - SUPPORT_FROM_DEPTH), 2)
            crossing[girth] = max(share, crossing.get(girth, 0.0))
    marks = apart([girth for girth, share in crossing.items() if share], web.length)
    return ((0.0, 1.0), *((girth, crossing[girth]) for girth in marks[1:-1]), (web.length, 1.0))


def _spans(network: Network, number: int, is_primary: Flags) -> Iterator[Span]:
    """Yield a frame's spans. One that has a free end goes on to the next support in its line."""
    web = network.webs[number]
    held = {each.girth: each.other for each in network.crossings[number] if is_primary[each.other]}
    marks = []
    for place, girth in enumerate(inner := apart(list(held), web.length)):
        there = [other for at, other in held.items() if abs(at - girth) <= _SAME_MM]
        x, z = network.stations_at(number, np.array(girth)).tolist()
        if not there:
            hit = network.beyond(number, int(place == len(inner) - 1), is_primary)
            girth += float(hit.distance[0]) * (1 if place else -1)
            there, (x, z) = [int(hit.member[0])], hit.stations[0].tolist()
        marks.append((girth, max(there, key=lambda n: network.webs[n].depth), (x, z)))
    for (start, first, here), (end, last, onward) in pairwise(marks):
        yield Span(start, end, (first, last), (here, onward))


def holes(web: Web) -> list[Gap]:
    """Return each hole in a web. One that reaches a flange or another skin counts too."""
    cut, element, low, high = web.chords
    # Where two members share a plate, the other one's element may lie between two of this one's.
    is_gap = (cut[1:] == cut[:-1]) & (low[1:] > high[:-1] + 5.0) & web.is_rim[element[:-1]]
    is_gap &= high[:-1] > _SLOT_SHARE * web.depth
    gaps = np.column_stack([web.cuts[cut[1:]], high[:-1], low[1:]])[is_gap]
    step, found = web.length / len(web.cuts), list[Gap]()
    if web.is_flanged or web.is_on_skin:
        whole = grey_closing(web.depths, round(_LONGEST_NOTCH_MM / step) | 1, mode="nearest")
        is_notch = web.depths < whole - max(_NOTCH_SHARE * web.depth, _SAME_MM)
        is_last = high >= largest(cut, high, len(web.cuts))[cut]
        is_notch &= largest(cut, (is_last & web.is_loose[element]).astype(float), len(web.cuts)) > 0
        gaps = np.vstack([gaps, np.column_stack([web.cuts, web.depths, whole])[is_notch]])
    for at, bottom, top in gaps[np.argsort(gaps[:, 0], kind="stable")].tolist():
        for row, hole in enumerate(found):
            if at - hole.end < 1.01 * step and bottom < hole.high and top > hole.low:
                found[row] = Gap(
                    hole.start, at + step / 2, min(hole.low, bottom), max(hole.high, top)
                )
                break
        else:
            found.append(Gap(at - step / 2, at + step / 2, bottom, top))
    return found


def slots(web: Web) -> list[Gap]:
    """Return each gap in a web's foot."""
    lengths, found = web.foot_girths, []
    floors = -largest(web.chords.cut, -web.chords.low, len(web.cuts), -web.depth)
    for start, end in np.column_stack([lengths[:-1], lengths[1:]])[web.foot.edges < 0].tolist():
        heights = floors[(web.cuts > start) & (web.cuts < end)]
        found.append(Gap(start, end, 0.0, float(heights.max() if len(heights) else end - start)))
    return found


def _features(work: Steelwork, web: Web) -> Iterator[float]:
    """Yield the girths of holes, of brackets' toes, and of plates of another thickness."""
    for start, end, low, high in holes(web):
        yield (start + end) / 2
        if (straight := (end - start) - (high - low)) > 100:  # its ligaments bend most at its ends
            yield from ((start + end - straight) / 2, (start + end + straight) / 2)
    gaps = np.reshape(slots(web), (-1, 4))[:, :2]
    widths = gaps[:, 1] - gaps[:, 0]
    if len(gaps):  # a row of like slots weakens the web evenly
        yield from gaps[(widths > 1.2 * np.median(widths)) | (len(gaps) < 3)].mean(axis=1).tolist()
    count, step = len(web.cuts), web.length / len(web.cuts)
    for elements, found in ((web.elements, web.chords), (web.flange, web.flange_chords)):
        least = -largest(found.cut, -work.thickness[elements][found.element], count)
        changes = web.cuts[1:][np.diff(least) != 0] - step / 2
        for start, end in pairwise([0.0, *changes.tolist(), web.length]) if len(changes) else ():
            yield from (start, (start + end) / 2, end)


def _names(webs: Sequence[Web], kinds: list[str], given: Mapping[int, Correction]) -> list[str]:
    """Name each member by its place in the ship, and say more where two would be alike."""

    def metres(axis: int, value: float) -> str:
        return message(f"place.{'xyz'[axis]}", metres=round(value / MM_PER_M, 3) + 0.0)

    def short(number: int) -> str:
        web, own = webs[number], given.get(number)
        if own and own.name:
            return own.name
        middle = web.point_at(np.array(web.length / 2))
        axis = int(abs(web.sideways_at(web.cuts)).mean(axis=0).argmax())
        if np.ptp(web.line[:, axis]) > _IN_ONE_PLANE_MM:
            axis = 0 if is_upright(web) else 1 + int(abs(web.foot.inboard[:, 2]).mean() < 0.7)
        kind = message(f"kind.{_word(web, kinds[number])}")
        return message("name.at", kind=kind, place=metres(axis, middle[axis]))

    names = [short(number) for number in range(len(webs))]
    for detail in (_with_side, _with_reach):
        counts = Counter(names)
        names = [detail(n, w) if counts[n] > 1 else n for n, w in zip(names, webs, strict=True)]
    return names


def _with_side(name: str, web: Web) -> str:
    y, facing = web.line[:, 1].mean(), web.foot.inboard[:, 1].mean()
    if y * facing >= 0 or np.ptp(np.sign(web.line[:, 1].round())) > 1:
        return name
    return message(
        "name.labelled", name=name, label=message(f"yard.{'port' if y > 0 else 'starboard'}")
    )


def _with_reach(name: str, web: Web) -> str:
    axis = int(np.ptp(web.line, axis=0).argmax())
    first, last = sorted(round(at / MM_PER_M, 3) + 0.0 for at in web.line[[0, -1], axis].tolist())
    start, end = message(f"place.{'xyz'[axis]}", metres=first), message("place.bare", metres=last)
    return message("name.partial", name=name, reach=message("place.reach", first=start, last=end))
