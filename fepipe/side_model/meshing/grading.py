"""How fine the mesh is wanted, and where."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from fepipe.layout.patch import Patch
from fepipe.layout.rectangle import Interval, overlap
from fepipe.model.model import X, Y, Z
from fepipe.model.sizes import (
    BESIDE_A_HOLE,
    CRIPPLING_THICKNESSES,
    ELEMENTS_BETWEEN_LOADED_FRAMES,
    ELEMENTS_OVER_LOADED_FRAME,
    ELEMENTS_OVER_LOADED_PANEL,
    ELEMENTS_OVER_PRIMARY_WEB,
    HINGE_MM,
    LENGTH_OVER_LOWEST_ROW,
    LOADED_SHARE,
    MARGIN_SPACINGS,
    NEAR_MM,
    REMOTE_OVER_COARSE,
    MeshSettings,
    count_along,
    loaded_web_share,
    mesh_sizes,
)
from fepipe.readings import FOLD_THICKNESSES
from fepipe.side import Member, Side
from fepipe.side.plated_structures import far_level, near_width
from fepipe.side_model.geometry.mapping import ACROSS
from fepipe.side_model.geometry.panels import Panel, web_panels
from fepipe.side_model.geometry.plates import Plate
from fepipe.side_model.meshing.sizes import frame_spacing
from fepipe.side_model.model import Footprint, loaded_stations
from fepipe.side_model.partition.blocks import LAYOUTS_KEPT, Block, Partition

# One more across half a flange halves its elements' width, and shortens them far from the load too.
_FLANGE_OVERRUN = 0.35
# Edges round a hole in the fine zone: over the fine size, and over the hole's radius.
_HOLE_EDGE_SHARE = 0.6
_HOLE_EDGE_RADII = 0.4
_IN_A_WEB = ("web", "collar")
_LIGAMENT_ASPECT = 2.0
# Edges over the width of the face bar on them, and the same for edges that come out uneven.
_LONGEST_OVER_FACE_BAR = 2.4
_UNEVEN_OVER_FACE_BAR = 1.6


@dataclass(frozen=True)
class LeastCounts:
    """A block's least counts, and the true size of the edges round its holes."""

    along_u: int
    along_v: int
    hole_size: float = 0.0

    def finer(self) -> "LeastCounts":
        return LeastCounts(self.along_u + 1, self.along_v + 1, 0.75 * self.hole_size)


class _Zone(NamedTuple):
    """A rectangle of the shell, with all that stands on it."""

    x: Interval
    z: Interval

    def meets(self, zones: Iterable["_Zone"], gap: float = 0.0) -> bool:
        (aft, fore), (low, high) = self.x, self.z
        for x, z in zones:
            if aft - gap < x[1] and fore + gap > x[0] and low - gap < z[1] and high + gap > z[0]:
                return True
        return False


class Grading:
    """The fine zones of some patches. With no patch there are none."""

    def __init__(self, side: Side, patches: Sequence[Patch], sizes: MeshSettings) -> None:
        self._side, self._sizes = side, sizes
        self._spacing = frame_spacing(side)
        # Sizes that follow from the steel shrink with the size that the case asks for.
        self._scale = sizes.fine / mesh_sizes(self._spacing, None, None).fine
        self._strengthened = _Zone((0.0, side.length), side.strengthened)
        self._inboard_zones = {
            plate: (near_width(side, plate), far_level(side, plate))
            for plate in side.members
            if plate.carries_on
        }
        self._under_patch: list[_Zone] = []
        self._fine: list[_Zone] = []
        self._loaded_frames: list[_Zone] = []
        self._loaded_spans_of: dict[Member, list[_Zone]] = defaultdict(list)
        for patch in patches:
            self._refine_under(patch)
        self._fine, self._loaded_frames = list({*self._fine}), list({*self._loaded_frames})

    def _refine_under(self, patch: Patch) -> None:
        side, margin = self._side, MARGIN_SPACINGS * self._spacing
        (aft, fore), (low, high) = loaded = loaded_stations(side, patch)
        self._under_patch += [_Zone((aft, fore), (low, high))]
        self._fine += [_Zone((aft - margin, fore + margin), (low - margin, high + margin))]
        followed = side.members_by_id[patch.member_id]
        for member in side.members:
            start, end = (member.across(*corner) for corner in ((aft, low), (fore, high)))
            if member == followed or start <= member.position <= end:
                spans = list(self._loaded_spans(member, patch, loaded))
                if member.kind == "frame":
                    self._loaded_frames += spans
                    continue
                self._loaded_spans_of[member] += spans
                if not member.is_plate:
                    self._fine += spans

    def _loaded_spans(self, member: Member, patch: Patch, loaded: Footprint) -> Iterator[_Zone]:
        """Yield strips along the loaded spans. They reach past the supports to take in hinges."""
        vertical = member.direction == "vertical"
        start, end = loaded[vertical]
        centre = member.along(*patch.centre_mm)
        strip = (member.position - 1.0, member.position + 1.0)
        hinge = min(member.depth / 2, HINGE_MM)
        for first, last in pairwise(self._side.supports(member)):
            overlap = min(end, last) - max(start, first)
            if first <= centre <= last or overlap > LOADED_SHARE * min(end - start, last - first):
                span = (first - hinge, last + hinge)
                yield _Zone(strip, span) if vertical else _Zone(span, strip)

    def demands(self, layout: Partition) -> list[LeastCounts]:
        panels = {m: web_panels(self._side, layout.plates, m) for m in self._loaded_spans_of}
        return [
            self._demand(layout.plates[block.plate], block, region, stretch, rows, panels)
            for block, (region, stretch, rows) in zip(layout.blocks, _sites(layout), strict=True)
        ]

    def loaded_blocks(self, layout: Partition) -> Iterator[Block]:
        """Yield the blocks in a loaded primary web, and those in a frame's web under the patch."""
        zones = [self._loading(plate) for plate in layout.plates]
        for block, (region, _, _) in zip(layout.blocks, _sites(layout), strict=True):
            if region.meets(zones[block.plate]):
                yield block

    def _loading(self, plate: Plate) -> list[_Zone]:
        member = plate.part.member
        if self._sizes.uniform or member is None or plate.part.role not in _IN_A_WEB:
            return []
        is_frame = member.kind == "frame" and not member.on_inner_side
        return self._under_patch if is_frame else self._loaded_spans_of[member]

    def _demand(
        self,
        plate: Plate,
        block: Block,
        region: _Zone,
        stretch: list[float],
        rows: int,
        panels: Mapping[Member, list[Panel]],
    ) -> LeastCounts:
        sizes, role, member = self._sizes, plate.part.role, plate.part.member
        size = self._size(plate, block, region)
        fine = size <= sizes.fine
        if fine and member and member in panels and role == "web" and not sizes.uniform:
            size = min([size, *self._panel_sizes(member, panels[member], block)])
        if block.holes and member and region.meets(self._loaded_spans_of[member]):
            size *= BESIDE_A_HOLE
        lengths = (block.u[1] - block.u[0]) * stretch[0], (block.v[1] - block.v[0]) * stretch[1]
        counts = [count_along(length, size) for length in lengths]

        if member is None:
            if fine and role == "plating":
                across = plate.axes.index(ACROSS[self._side.frame_direction])
                least = count_along(lengths[across], self._spacing / ELEMENTS_BETWEEN_LOADED_FRAMES)
                counts[across] = max(counts[across], least)
        elif plate.narrow:
            counts[1] = count_along(lengths[1], size, _FLANGE_OVERRUN)
            if plate.flange:
                longest = _LONGEST_OVER_FACE_BAR * plate.flange.least_width
                counts[0] = max(counts[0], count_along(lengths[0], longest, 0.0))
        elif role == "bracket":
            counts = [max(count, 2) for count in counts]
            if plate.flange:
                longest = _UNEVEN_OVER_FACE_BAR * plate.flange.least_width
                counts = [
                    max(3, n, count_along(leg, longest))
                    for n, leg in zip(counts, lengths, strict=True)
                ]
        elif member.is_primary:
            counts[1] = max(counts[1], rows)
            reach = CRIPPLING_THICKNESSES * member.web_thickness - sizes.coarse / 2
            near_shell = block.v[0] < reach or not member.is_plate
            if near_shell and not sizes.uniform and region.meets(self._under_patch):
                counts[1] = max(counts[1], self._crippling_rows(member, lengths[1]))
        elif fine or (not member.on_inner_side and region.meets(self._loaded_frames)):
            counts[1] = max(counts[1], rows)
        else:  # it stays elastic, and one row bends truly
            counts[1] = count_along(lengths[1], REMOTE_OVER_COARSE * sizes.coarse)
        if block.holes:
            return self._round_holes(block, stretch, counts, fine)
        return LeastCounts(counts[0], counts[1])

    def _size(self, plate: Plate, block: Block, region: _Zone) -> float:
        sizes, member = self._sizes, plate.part.member
        if sizes.uniform:
            return sizes.fine
        remote = REMOTE_OVER_COARSE * sizes.coarse
        if plate.part.role == "inner_plating" or (member is not None and member.on_inner_side):
            return remote
        if member in self._inboard_zones and Y in plate.axes:
            level = (block.u, block.v)[plate.axes.index(Y)][0] + sizes.fine
            near, far = self._inboard_zones[member]
            if level > near:
                return remote if level > far else sizes.coarse
        if member is not None and region.meets(self._loaded_spans_of[member]):
            return self._fold_size(member) if plate.part.role in _IN_A_WEB else sizes.fine
        if region.meets(self._fine):
            return sizes.fine
        # Among shell frames, plating one element wide leaves no room for transitions.
        near = member is None and region.meets([self._strengthened])
        near = near or not self._fine or region.meets(self._fine, NEAR_MM)
        return sizes.coarse if near else remote

    def _fold_size(self, member: Member) -> float:
        return self._sizes.fine * loaded_web_share(member.web_thickness, self._spacing)

    def _panel_sizes(self, member: Member, panels: list[Panel], block: Block) -> Iterator[float]:
        """Yield the sizes that resolve the bows of a block's panels. Stocky ones do not buckle."""
        for stations, levels in (panel.box for panel in panels):
            if overlap(stations, block.u) and overlap(levels, block.v):
                shorter = min(stations[1] - stations[0], levels[1] - levels[0])
                fold = FOLD_THICKNESSES * member.web_thickness
                yield self._scale * max(shorter / ELEMENTS_OVER_LOADED_PANEL, fold)

    def _crippling_rows(self, member: Member, height: float) -> int:
        rows = count_along(height, FOLD_THICKNESSES * member.web_thickness * self._scale)
        return min(rows, math.floor(height * LENGTH_OVER_LOWEST_ROW / self._fold_size(member)))

    def _round_holes(
        self, block: Block, stretch: list[float], counts: list[int], fine: bool
    ) -> LeastCounts:
        """Return counts that keep the elements beside a hole about as short as its ligament."""
        box = block.u, block.v
        lengths = [(high - low) * by for (low, high), by in zip(box, stretch, strict=True)]
        size = lengths[1] / counts[1]
        counts[0] = max(counts[0], count_along(lengths[0], 1.3 * size))
        for hole in block.holes:
            if hole.ring:
                size = min(size, _UNEVEN_OVER_FACE_BAR * hole.ring.least_width)
            if fine:
                by_radius = _HOLE_EDGE_RADII * hole.radius * self._scale
                size = min(size, _HOLE_EDGE_SHARE * self._sizes.fine, by_radius)
            for axis, (low, high) in enumerate(hole.box):
                ligament = min(low - box[axis][0], box[axis][1] - high) * stretch[axis]
                longest = _LIGAMENT_ASPECT * ligament
                counts[1 - axis] = max(counts[1 - axis], count_along(lengths[1 - axis], longest))
                size = min(size, longest)
        return LeastCounts(counts[0], counts[1], size)


@lru_cache(LAYOUTS_KEPT)
def _sites(layout: Partition) -> list[tuple[_Zone, list[float], int]]:
    """Return each block's region, its stretches, and its share of the rows over a web."""
    webs: dict[int, list[int]] = defaultdict(list)
    for index, block in enumerate(layout.blocks):
        if layout.plates[block.plate].part.role == "web":
            webs[block.plate].append(index)
    rows = dict.fromkeys(range(len(layout.blocks)), 1)
    for plate, indices in webs.items():
        blocks = [layout.blocks[index] for index in indices]
        rows |= zip(indices, _shared_rows(layout.plates[plate], blocks), strict=True)
    regions = (_region(layout.plates[block.plate], block) for block in layout.blocks)
    return list(zip(regions, layout.stretches.tolist(), rows.values(), strict=True))


def _region(plate: Plate, block: Block) -> _Zone:
    extent = {plate.normal: (plate.offset,) * 2, plate.axes[0]: block.u, plate.axes[1]: block.v}
    if member := plate.part.member:
        extent[ACROSS[member.direction]] = (member.position, member.position)
    return _Zone(extent[X], extent[Z])


def _shared_rows(web: Plate, blocks: list[Block]) -> list[int]:
    """Share out among a web's blocks the rows that every cut across it needs. Slots need none."""
    primary = web.part.member is not None and web.part.member.is_primary
    total = ELEMENTS_OVER_PRIMARY_WEB if primary else ELEMENTS_OVER_LOADED_FRAME
    rows = [1] * len(blocks)
    for station in {end for block in blocks for end in block.u}:
        column = [i for i, block in enumerate(blocks) if block.u[0] <= station < block.u[1]]
        heights = [blocks[i].v[1] - blocks[i].v[0] for i in column]
        counts = [1] * len(heights)
        while sum(counts) < total * sum(heights) / (web.box[1][1] - web.box[1][0]) - 1e-6:
            counts[max(range(len(counts)), key=lambda i: heights[i] / (counts[i] + 0.5))] += 1
        for index, count in zip(column, counts, strict=True):
            rows[index] = max(rows[index], count)
    return rows
