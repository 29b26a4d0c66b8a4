"""The web and the flange that stand on each foot, and their sizes along it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.ndimage import median_filter
from scipy.spatial import KDTree

from fepipe.fem.structure import Flags, Floats, Indices
from fepipe.model.quality import areas
from fepipe.yard_model.edges import Edges, dot, groups, ranges, unit
from fepipe.yard_model.found.feet import BEAM, Foot, split_at
from fepipe.yard_model.found.lines import Chords, at, chords, girths, largest, project, reached
from fepipe.yard_model.steelwork import Steelwork

_CUT_STEP_MM = 40.0
_WIDEST_HOLE_MM = 1000.0  # a web carries on past a gap of this width
_MOST_HOLES = 0.7  # of a web's length
_WIDEST_OUTSTAND_MM = 400.0  # a plate that goes on further from a web is a skin, and no flange
_DEEPEST_BAR_MM = 600.0  # a deeper web with no flange is a plate, such as a deck
_NARROWEST_DECK_MM = 1500.0  # the formulas take a narrower plate with a free edge for a flat bar
_SOLID_SHARE = 0.45  # of the box round a wide plate; crossing flanges fill less of theirs
_AT_CENTRE_MM = 20.0
_BRACKETS_MM = 3000.0  # the depth is smoothed over this length, so that brackets do not count
_STEP_RATIO, _SHORTEST_PIECE_MM = 1.8, 1000.0  # a step in depth by so much starts a new member


@dataclass(frozen=True, eq=False)
class Web:
    """A member's steel. Sizes are measured on cuts across it, at the girths `cuts` of its foot."""

    foot: Foot
    line: Floats  # (foot nodes, 3)
    cuts: Floats
    depths: Floats  # (cuts,), without brackets
    elements: Indices  # of the web
    girths: Floats  # (elements, 4): where along the foot each corner lies
    levels: Floats  # (elements, 4): how far from the foot
    chords: Chords  # through `elements`
    brackets: Indices  # the other elements in the web's plane
    flange: Indices
    flange_girths: Floats  # (flange, 4)
    flange_chords: Chords  # through `flange`, measured from the web towards `sideways`
    bars: Indices  # the beams that stand for the whole member, or else for its flange
    is_rim: Flags  # (elements,): whether the plate ends at one of its sides
    is_loose: Flags  # (elements,): whether nothing at all is welded to such a side
    is_on_skin: bool = False  # its far edge is welded to another wide plate
    longest_free_edge: float = 0.0  # the longest stretch of its far edge that nothing holds
    is_bridging: bool = False  # it runs on to the ship's other side, as a breasthook does

    @cached_property
    def foot_girths(self) -> Floats:
        return girths(self.line)

    @property
    def length(self) -> float:
        return float(self.foot_girths[-1])

    @cached_property
    def depth(self) -> float:
        return float(np.median(self.depths))

    @cached_property
    def steel(self) -> frozenset[int]:
        """All its shells."""
        return frozenset(np.concatenate([self.elements, self.brackets, self.flange]).tolist())

    @property
    def is_beam(self) -> bool:
        return self.foot.plate == BEAM

    @property
    def is_flanged(self) -> bool:
        return bool(len(self.flange) or len(self.bars)) and not self.is_beam

    @property
    def is_plate(self) -> bool:
        is_deep = self.depth > _DEEPEST_BAR_MM and not self.is_flanged
        return self.is_on_skin or self.is_bridging or (is_deep and not self.is_beam)

    @property
    def is_flat_bar(self) -> bool:
        """Whether it has a free edge near the shell. It may be a cut-off deck, or only a bar."""
        is_free = not (self.is_flanged or self.is_on_skin or self.is_bridging)
        return is_free and self.depth < min(self.longest_free_edge, _NARROWEST_DECK_MM)

    @cached_property
    def rises(self) -> Floats:
        """How far up the web each corner lies, from 0 at the foot to 1 at the far edge."""
        return self.rise_at(self.girths, self.levels)

    def rise_at(self, girth: Floats, level: Floats) -> Floats:
        return np.minimum(level / np.maximum(self.depth_at(girth), self.depth / 2), 1.0)

    def depth_at(self, girth: Floats | float) -> Floats:
        return np.asarray(np.interp(girth, self.cuts, self.depths))

    def point_at(self, girth: Floats) -> Floats:
        return at(girth, self.foot_girths, self.line)

    def along_at(self, girth: Floats) -> Floats:
        lengths = self.foot_girths
        return unit(at(girth, lengths, np.gradient(self.line, lengths, axis=0)))

    def up_at(self, girth: Floats) -> Floats:
        return unit(at(girth, self.foot_girths, self.foot.up))

    def sideways_at(self, girth: Floats) -> Floats:
        """Return the normal of the web, which points the same way all along it."""
        return unit(np.cross(self.up_at(girth), self.along_at(girth)))


def find_webs(
    work: Steelwork, edges: Edges, plates: Indices, feet: list[Foot], is_cut: Flags
) -> list[Web]:
    """`is_cut` has the edges on which the model is cut, and which are therefore not free."""
    in_plate, found = groups(plates), list[Web]()
    is_skin, beyond = _skins(work, plates), np.zeros(len(edges) + 1, bool)
    bar_edges = np.where(work.bars.is_link, -1, edges.find(*work.bars.nodes.T))
    for plate, numbers in groups(np.array([foot.plate for foot in feet], np.int64)).items():
        own = [feet[number] for number in numbers]
        if plate == BEAM:
            found += (_of_beams(work, bar_edges, foot) for foot in own)
            continue
        uses = edges.uses_on(np.setdiff1d(edges.of_shell[in_plate[plate]], -1))
        on_skins = edges.of_use[uses[is_skin[uses // 4] & (plates[uses // 4] != plate)]]
        beyond[on_skins] = True
        webs = list(_measured(work, edges, in_plate[plate], beyond, own))
        pieces = [piece for web in webs for piece in _between_steps(web)]
        if len(pieces) > len(webs):
            webs = list(_measured(work, edges, in_plate[plate], beyond, pieces))
        beyond[on_skins] = False
        found += (_without_brackets(web) for web in webs if len(web.elements))
    is_taken = plates < 0
    for web in found:
        is_taken[web.elements] = True
    across = _Across(work, edges, np.where(is_taken, -1, plates), is_cut, bar_edges)
    return [web if web.is_beam else across.with_flange(web) for web in found]


def _cuts(length: float) -> Floats:
    count = max(round(length / _CUT_STEP_MM), 3)
    return (np.arange(count) + 0.4871) * length / count  # clear of the lines of a regular mesh


def _none() -> Chords:
    return Chords(np.zeros(0, np.int64), np.zeros(0, np.int64), np.zeros(0), np.zeros(0))


def _bare(work: Steelwork, foot: Foot) -> Web:
    line, none, corners = work.points[foot.nodes], np.zeros(0, np.int64), np.zeros((0, 4))
    cuts = _cuts(girths(line)[-1])
    return Web(
        foot,
        line,
        cuts,
        0 * cuts,
        none,
        corners,
        corners,
        _none(),
        none,
        none,
        corners,
        _none(),
        none,
        is_rim=none > 0,
        is_loose=none > 0,
    )


def _of_beams(work: Steelwork, bar_edges: Indices, foot: Foot) -> Web:
    web, bars = _bare(work, foot), work.bars
    own = np.flatnonzero(np.isin(bar_edges, foot.edges))
    reach = [np.abs(bars.sections[each].rectangles).max() for each in bars.section[own]]
    known, edge = np.unique(bar_edges[own], return_inverse=True)
    piece = np.searchsorted(web.foot_girths, web.cuts) - 1
    depths = largest(edge, np.array(reach), len(known))[np.searchsorted(known, foot.edges[piece])]
    return replace(web, depths=depths, bars=own)


def _skins(work: Steelwork, plates: Indices) -> Flags:
    """Say which elements are in the wide plates, such as an inner side or a tank top."""
    is_skin, corners = np.zeros(len(plates), bool), work.points[work.shells]
    for label, own in groups(plates).items():
        _, width, length = np.sort(np.ptp(corners[own], axis=(0, 1)))
        is_wide = width > 2 * _WIDEST_OUTSTAND_MM and label >= 0
        is_skin[own] = is_wide and areas(corners[own]).sum() > _SOLID_SHARE * width * length
    return is_skin


def _on_cuts(web: Web, along: Floats, values: Floats, sides: Flags) -> Floats:
    """Return the largest value on each cut, among those of these sides of elements."""
    ends = np.sort([along[sides], np.roll(along, -1, axis=1)[sides]], axis=0)
    first, last = np.searchsorted(web.cuts, ends)
    side, step = ranges(last - first)
    return largest(first[side] + step, values[sides][side], len(web.cuts), -np.inf)


def _measured(
    work: Steelwork, edges: Edges, plate: Indices, is_on_skin: Flags, feet: list[Foot]
) -> Iterator[Web]:
    """Give each element of a plate to the nearest foot, and measure the depth on each.

    A web ends at the first wide plate that runs along it, though its own plate may carry on.
    """
    webs = [_bare(work, foot) for foot in feet]
    marks = [web.point_at(web.cuts) for web in webs]
    corners = work.points[work.shells[plate]]
    _, nearest = KDTree(np.vstack(marks)).query(corners.mean(axis=1))
    owner = np.repeat(range(len(webs)), list(map(len, marks)))[nearest]
    for number, web in enumerate(webs):
        if not (own := owner == number).any():
            yield web
            continue
        along, offsets = project(web.line, corners[own])
        levels = np.linalg.norm(offsets, axis=-1).round(6)
        rise, run = (abs(np.roll(each, -1, axis=1) - each) for each in (levels, along))
        stops = is_on_skin[edges.of_shell[plate[own]]] & (rise < 0.5 * run) & (levels > 1)
        limits = -_on_cuts(web, along, -np.maximum(levels, np.roll(levels, -1, axis=1)), stops)
        cut = np.searchsorted(web.cuts, along.mean(axis=1)).clip(max=len(web.cuts) - 1)
        is_kept = levels.mean(axis=1) < limits[cut]
        own[own], along, levels = is_kept, along[is_kept], levels[is_kept]
        found = _through_the_web(along, levels, web.cuts)
        depths = largest(found.cut, found.high, len(web.cuts))
        yield replace(
            web, depths=depths, elements=plate[own], girths=along, levels=levels, chords=found
        )


def _through_the_web(along: Floats, levels: Floats, cuts: Floats) -> Chords:
    """Cut a web from its foot outwards, past slots and holes.

    A gap along most of the length is no hole: stiffeners may join a frame to that of another skin.
    """
    found = reached(chords(along, levels, cuts), _WIDEST_HOLE_MM)
    starts = -largest(found.cut, -found.low, len(cuts))[found.cut]
    unbroken = reached(found._replace(low=found.low - starts, high=found.high - starts), 5.0)
    counts = (np.bincount(each.cut, minlength=len(cuts)) for each in (found, unbroken))
    if np.not_equal(*counts).mean() < _MOST_HOLES:
        return found
    starts = -largest(found.cut, -found.low, len(cuts))[unbroken.cut]
    return unbroken._replace(low=unbroken.low + starts, high=unbroken.high + starts)


def _between_steps(web: Web) -> list[Foot]:
    """Split a foot where a frame carries on as a much deeper member, such as a floor."""
    logs, lengths = np.log(np.maximum(web.depths, 1.0)), web.foot_girths
    least = round(_SHORTEST_PIECE_MM / _CUT_STEP_MM)

    def steps(first: int, last: int) -> list[int]:
        part = logs[first:last]
        if len(part) <= 2 * least or np.ptp(part) < np.log(_STEP_RATIO):
            return []
        sums, before = np.cumsum(part - part.mean()), np.arange(1, len(part) + 1)
        gains = (sums**2 / before / np.maximum(len(part) - before, 1))[least - 1 : -least]
        step = least + int(gains.argmax())
        near = part[step - least : step], part[step : step + least]
        if abs(np.median(near[0]) - np.median(near[1])) < np.log(_STEP_RATIO):
            return []
        if abs(part[max(step - 3, 0)] - part[step + 2]) < np.log(_STEP_RATIO) / 2:
            return []  # a slope, as on a bracket or a breasthook
        return [*steps(first, first + step), first + step, *steps(first + step, last)]

    at_girths = (web.cuts[step] - _CUT_STEP_MM / 2 for step in steps(0, len(logs)))
    return split_at(web.foot, [int(abs(lengths - girth).argmin()) for girth in at_girths])


def _without_brackets(web: Web) -> Web:
    window = min(round(_BRACKETS_MM / _CUT_STEP_MM), len(web.cuts)) | 1
    depths = np.minimum(web.depths, median_filter(web.depths, window, mode="mirror"))
    depths = np.maximum(depths, 1.0)
    middles = web.girths.mean(axis=1)
    reach = np.maximum(np.interp(middles, web.cuts, depths), np.median(depths))
    is_web = (web.levels.mean(axis=1) < reach) & (np.ptp(web.girths, axis=1) > 1.0)
    is_web &= (web.girths.max(axis=1) > -reach) & (web.girths.min(axis=1) < web.length + reach)
    is_web[web.chords.element[web.chords.low < 1.0]] = True
    along, levels = web.girths[is_web], web.levels[is_web]
    return replace(
        web,
        depths=depths,
        elements=web.elements[is_web],
        girths=along,
        levels=levels,
        chords=_through_the_web(along, levels, web.cuts),
        brackets=web.elements[~is_web],
    )


class _Across:
    """The plates and bars that may lie across the far edge of a web."""

    def __init__(
        self, work: Steelwork, edges: Edges, plates: Indices, is_cut: Flags, bar_edges: Indices
    ) -> None:
        self._work, self._edges, self._plates = work, edges, plates
        self._is_free = np.append((edges.count() == 1) & ~is_cut, False)
        is_joined = np.zeros(len(edges) + 1, bool)
        is_joined[edges.of_use[edges.pairs[0][edges.is_smooth]]] = is_joined[-1] = True
        self._is_rim = ~is_joined
        self._in_plate = groups(plates)
        self._bar_edges = bar_edges

    def with_flange(self, web: Web) -> Web:
        edges, shells, points = self._edges, self._work.shells, self._work.points
        is_far = web.rises > 0.9
        rise, run = (abs(np.roll(each, -1, axis=1) - each) for each in (web.levels, web.girths))
        is_far &= np.roll(is_far, -1, axis=1) & (run > np.maximum(rise / 2, 1.0))
        far = np.setdiff1d(edges.of_shell[web.elements][is_far], -1)
        sides = is_far & self._is_free[edges.of_shell[web.elements]]
        is_free = _on_cuts(web, web.girths, web.levels, sides) > 0
        longest = np.diff(np.flatnonzero(~np.pad(is_free, 1))).max() - 1
        web = replace(
            web,
            is_rim=self._is_rim[edges.of_shell[web.elements]].any(axis=1),
            is_loose=self._is_free[edges.of_shell[web.elements]].any(axis=1),
            longest_free_edge=float(longest * web.length / len(web.cuts)),
        )
        # Such a web reaches the centre plane, where it is cut or goes on as the other side's.
        tips = abs(points[shells[web.elements], 1]).min(axis=1)[web.chords.element] < _AT_CENTRE_MM
        reaches = largest(web.chords.cut, tips * 1.0, len(web.cuts)).mean() > 0.5
        if reaches and abs(web.line[:, 1]).max() > _AT_CENTRE_MM and is_free.mean() < 0.5:
            return replace(web, is_bridging=True)
        web = replace(web, bars=np.flatnonzero(np.isin(self._bar_edges, far)))
        labels = np.setdiff1d(
            self._plates[edges.uses_on(far) // 4], [-1, *self._plates[web.brackets]]
        )
        if not len(labels):
            return web
        near = np.concatenate([self._in_plate[label] for label in labels.tolist()])
        corners, room = points[shells[near]], web.depths.max() + 2 * _WIDEST_OUTSTAND_MM
        in_box = corners.max(axis=1) > web.line.min(axis=0) - room
        near = near[(in_box & (corners.min(axis=1) < web.line.max(axis=0) + room)).all(axis=1)]
        along, offsets = project(web.line, points[shells[near]])
        middles = along.mean(axis=1)
        aside = dot(offsets, web.sideways_at(along))
        rise = dot(offsets.mean(axis=1), web.up_at(middles)) / web.depth_at(middles)
        is_near = (abs(rise - 1) < 0.35) & (abs(aside).min(axis=1) < 1.5 * _WIDEST_OUTSTAND_MM)
        near, along, aside = near[is_near], along[is_near], aside[is_near]

        found = chords(along, aside, web.cuts)
        is_inside = np.ones(len(near), bool)
        widths = []
        for sign in (1, -1):
            low, high = (found.low, found.high) if sign > 0 else (-found.high, -found.low)
            half = Chords(
                found.cut[high > 0], found.element[high > 0], low[high > 0], high[high > 0]
            )
            half = reached(half, 0.01 * web.depth + 3.0)
            widths.append(float(np.median(largest(half.cut, half.high, len(web.cuts)))))
            is_inside &= sign * aside.mean(axis=1) < max(widths[-1], 1.0)
        if max(widths) > _WIDEST_OUTSTAND_MM:
            return replace(web, is_on_skin=True)
        middles = along.mean(axis=1)
        is_inside &= (middles > -web.depth) & (middles < web.length + web.depth)
        if not is_inside.any():
            return web
        flange_chords = chords(along[is_inside], aside[is_inside], web.cuts)
        return replace(
            web, flange=near[is_inside], flange_girths=along[is_inside], flange_chords=flange_chords
        )
