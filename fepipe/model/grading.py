"""How fine the mesh is wanted, and where."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise
from statistics import median_high

from fepipe.model.blocks import Block, Interval
from fepipe.model.patch import Patch
from fepipe.model.plates import ACROSS, Plate, X, Z
from fepipe.side import Direction, Member, Side

ELEMENTS_OVER_PRIMARY_WEB = 5  # 1.2.17.2
ELEMENTS_OVER_LOADED_FRAME = 3
ELEMENTS_BETWEEN_LOADED_FRAMES = 4

# A length is given one element more only when it overruns by this share of an element.
_OVERRUN = 0.2
# One more across half a flange halves its elements' width, and shortens them far from the load too.
_FLANGE_OVERRUN = 0.35
# The fine zone reaches this many frame spacings past the patch, and on to the end of a block.
_MARGIN_SPACINGS = 0.25
# A span that has less than this share of the patch, or of itself, under load stays coarse.
_LOADED_SHARE = 0.15
# Blocks of six fine elements become two coarse ones. The middle of a bay takes what is left, in
# blocks of four or more: a block of one coarse element has no room for a transition.
_BLOCK = 6
_MIDDLE_BLOCKS = {12: (6, 6), 13: (4, 5, 4), 14: (4, 6, 4), 15: (5, 5, 5)}


@dataclass(frozen=True)
class MeshSizes:
    """Nominal element sizes in mm."""

    fine: float
    coarse: float

    @property
    def uniform(self) -> bool:
        return self.coarse <= self.fine


def frame_spacing(side: Side) -> float:
    """The usual distance between frames in the ice belt."""
    bottom, top = side.ice_belt
    vertical = side.frame_direction == "vertical"
    station = (bottom + top) / 2 if vertical else side.length / 2
    frames = [m for m in side.of_kind("frame") if m.covers(station)]
    frames = [m for m in frames if vertical or bottom <= m.position <= top] or frames
    gaps = [gap for frame in frames for gap in side.spacings(frame, station)]
    return round(median_high(gaps or [side.length if vertical else side.height]), 3)


def mesh_sizes(frame_spacing: float, fine: float | None, coarse: float | None) -> MeshSizes:
    """The sizes that the case gives, or else the defaults."""
    if fine is None:
        fine = min(max(frame_spacing / 5, 50.0), 100.0, coarse or math.inf)
    return MeshSizes(fine, 3 * fine if coarse is None else coarse)


def grid_stations(side: Side, sizes: MeshSizes) -> dict[Direction, Sequence[float]]:
    """Vertical and horizontal lines that bound the blocks: members, and cuts in long bays."""
    extents: dict[Direction, float] = {"vertical": side.length, "horizontal": side.height}
    stations: dict[Direction, Sequence[float]] = {}
    for direction, extent in extents.items():
        lines = sorted(
            {0.0, extent, *(m.position for m in side.members if m.direction == direction)}
        )
        if not sizes.uniform:
            lines += [cut for bay in pairwise(lines) for cut in _cuts(bay, sizes.fine)]
        stations[direction] = sorted(lines)
    return stations


def _cuts(bay: Interval, size: float) -> list[float]:
    length = bay[1] - bay[0]
    if _count(length, size) < min(_MIDDLE_BLOCKS):
        return []
    # Just under the size, so that three of these beside one of full size keep the aspect ratio.
    count = middle = math.ceil(1.01 * length / size)
    outer: list[int] = []
    while middle > max(_MIDDLE_BLOCKS):
        outer.append(_BLOCK)
        middle -= 2 * _BLOCK
    blocks = [*outer, *_MIDDLE_BLOCKS.get(middle, (middle,)), *outer]
    return [round(bay[0] + length * done / count, 6) for done in accumulate(blocks[:-1])]


def _count(length: float, size: float, overrun: float = _OVERRUN) -> int:
    return max(1, math.ceil(length / size - overrun - 1e-6))


@dataclass(frozen=True)
class _Zone:
    """A rectangle of the shell, with all that stands on it."""

    x: Interval
    z: Interval

    def meets(self, x: Interval, z: Interval) -> bool:
        return x[0] < self.x[1] and x[1] > self.x[0] and z[0] < self.z[1] and z[1] > self.z[0]


class Grading:
    """The least number of elements along each side of a block, for one patch."""

    def __init__(self, side: Side, patch: Patch | None, sizes: MeshSizes) -> None:
        self._side, self._sizes = side, sizes
        self._spacing = frame_spacing(side)
        self._fine: list[_Zone] = []
        self._loaded_frames: list[_Zone] = []
        if patch is None:
            return
        self._patch = patch
        margin = _MARGIN_SPACINGS * self._spacing
        (aft, fore), (low, high) = patch.x_range_mm, patch.z_range_mm
        self._fine = [_Zone((aft - margin, fore + margin), (low - margin, high + margin))]
        followed = side.nearest(patch.member, *patch.centre_mm)
        for member in side.members:
            start, end = (member.across(*corner) for corner in ((aft, low), (fore, high)))
            if member == followed or start <= member.position <= end:
                zones = self._fine if member.is_primary else self._loaded_frames
                zones += self._loaded_spans(member)

    def _loaded_spans(self, member: Member) -> Iterator[_Zone]:
        """Strips along the member, which reach past its supports to hold the hinges there."""
        patch = self._patch
        vertical = member.direction == "vertical"
        start, end = patch.z_range_mm if vertical else patch.x_range_mm
        centre = member.along(*patch.centre_mm)
        strip = (member.position - 1.0, member.position + 1.0)
        for first, last in pairwise(self._side.supports(member)):
            loaded = min(end, last) - max(start, first)
            if first <= centre <= last or loaded > _LOADED_SHARE * min(end - start, last - first):
                span = (first - member.depth / 2, last + member.depth / 2)
                yield _Zone(strip, span) if vertical else _Zone(span, strip)

    def least_counts(self, plate: Plate, block: Block) -> tuple[int, int]:
        """Along u and along v."""
        sizes, member = self._sizes, plate.part.member
        extent = {plate.axes[0]: block.u, plate.axes[1]: block.v}
        if member is not None:
            extent[ACROSS[member.direction]] = (member.position, member.position)
        fine = sizes.uniform or any(zone.meets(extent[X], extent[Z]) for zone in self._fine)
        size = sizes.fine if fine else sizes.coarse
        lengths = block.u[1] - block.u[0], block.v[1] - block.v[0]
        counts = [_count(length, size) for length in lengths]

        if member is None:
            if fine:
                across = plate.axes.index(ACROSS[self._side.frame_direction])
                share = lengths[across] / self._spacing
                counts[across] = max(
                    counts[across], _count(share, 1 / ELEMENTS_BETWEEN_LOADED_FRAMES)
                )
        elif plate.part.role == "flange":
            counts[1] = _count(lengths[1], size, _FLANGE_OVERRUN)
        elif member.is_primary:
            counts[1] = max(counts[1], _share(plate, block, ELEMENTS_OVER_PRIMARY_WEB))
        elif fine or any(zone.meets(extent[X], extent[Z]) for zone in self._loaded_frames):
            counts[1] = max(counts[1], _share(plate, block, ELEMENTS_OVER_LOADED_FRAME))
        return counts[0], counts[1]


def _share(web: Plate, block: Block, total: int) -> int:
    """This block's part of `total` elements over the web's depth."""
    heights = [high - low for low, high in pairwise(web.v_cuts)]
    counts = [1] * len(heights)
    while sum(counts) < total:
        counts[max(range(len(counts)), key=lambda i: heights[i] / (counts[i] + 0.5))] += 1
    return counts[web.v_cuts.index(block.v[0])]
