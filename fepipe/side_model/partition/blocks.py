"""Plates cut into blocks that share vertices and edges. Sharing is the weld."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise, product

import numpy as np

from fepipe.fem.structure import Floats
from fepipe.layout.rectangle import Interval
from fepipe.model.quality import corner_angles
from fepipe.side_model.geometry.mapping import HullMapping
from fepipe.side_model.geometry.plates import Hole, Plate, Point
from fepipe.side_model.partition.cells import Cell, Guides, cut_into_cells
from fepipe.side_model.partition.contacts import Contacts, find_contacts

Chain = tuple[int, ...]  # edges, end to end, towards rising u or v
# Patches change only where frames turn from beams to shells, so a side's models share few layouts.
LAYOUTS_KEPT = 3
_ROUND_A_BLOCK = (0, 0), (1, 0), (1, 1), (0, 1)


@dataclass(frozen=True)
class Block:
    """A part of a plate. A side has several edges where another plate's corners fall on it."""

    plate: int
    u: Interval
    v: Interval
    # At low v, high v, low u and high u. A bracket has each of its two legs twice.
    sides: tuple[Chain, Chain, Chain, Chain]
    holes: tuple[Hole, ...] = ()


@dataclass(frozen=True, eq=False)
class Partition:
    shape: HullMapping
    plates: tuple[Plate, ...]
    vertices: Floats  # (vertices, 3), flat
    edges: tuple[tuple[int, int], ...]  # vertices, the lower coordinate first
    edge_lengths: Floats  # true
    blocks: tuple[Block, ...]
    stretches: Floats  # (blocks, 2): true length for each unit of u and of v
    # (blocks, 3): the same two with true levels, and the cosine of the angle between those axes
    metrics: Floats
    slants_deg: Floats  # (blocks,): how far the most slanted corner of each is from a right angle


def cut_into_blocks(
    shape: HullMapping,
    plates: Sequence[Plate],
    guides: Sequence[Guides],
    bars: Sequence[tuple[Point, Point]],
) -> Partition:
    """Cut the plates into blocks, with edges for the beams and rods whose ends are `bars`."""
    contacts = find_contacts(plates, bars)
    cells = {
        index: [Cell(plate.box)] if plate.corner else cut_into_cells(plate, contacts[index], guide)
        for index, (plate, guide) in enumerate(zip(plates, guides, strict=True))
        if not plate.narrow
    }
    bar_ends = [end for bar in bars for end in bar]
    wide = [point for index, own in cells.items() for point in _corners(plates[index], own)]
    cells |= _narrow_cells(plates, contacts, wide + bar_ends)

    numbers: dict[Point, int] = {}
    for index, plate in enumerate(plates):
        for point in _corners(plate, cells[index]):
            numbers.setdefault(point, len(numbers))
    for point in bar_ends:
        numbers.setdefault(point, len(numbers))

    chains = _Chains(numbers)
    blocks: dict[tuple[Point, Point], Block] = {}
    for index, plate in enumerate(plates):
        for cell in cells[index]:
            u, v = cell.box
            key = plate.point(u[0], v[0]), plate.point(u[1], v[1])
            if key not in blocks:
                at_u, at_v = (
                    zip(plate.corner, plate.corner, strict=True) if plate.corner else (u, v)
                )
                low, high = (
                    chains.between(plate.point(u[0], at), plate.axes[0], u[1]) for at in at_v
                )
                aft, fore = (
                    chains.between(plate.point(at, v[0]), plate.axes[1], v[1]) for at in at_u
                )
                blocks[key] = Block(index, u, v, (low, high, aft, fore), cell.holes)

    vertices = np.array(list(numbers))
    for index, plate in enumerate(plates):
        if plate.taper is not None:
            moved = [numbers[plate.point(cell.box[0][0], plate.taper[0])] for cell in cells[index]]
            vertices[moved, plate.axes[1]] = plate.taper[1]
    edges, listed = tuple(chains.edges), tuple(blocks.values())
    ends = shape.on_hull(vertices)[np.array(edges)]
    lengths = np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1)
    return Partition(
        shape, tuple(plates), vertices, edges, lengths, listed, *_metrics(shape, plates, listed)
    )


def _corners(plate: Plate, cells: Iterable[Cell]) -> list[Point]:
    locations = {corner for cell in cells for corner in product(*cell.box)}
    if plate.corner is not None:
        locations = {(u, v) for u, v in locations if u == plate.corner[0] or v == plate.corner[1]}
    return [plate.point(*location) for location in sorted(locations)]


def _narrow_cells(
    plates: Sequence[Plate], contacts: Sequence[Contacts], vertices: Iterable[Point]
) -> dict[int, list[Cell]]:
    """Cut narrow plates right across at every vertex on them, so that their long edges pair up."""
    cuts: dict[int, dict[int, set[float]]] = {}  # by plate, then by the model's axis
    for index, plate in enumerate(plates):
        if plate.narrow:
            cuts[index] = {
                axis: set(ends) for axis, ends in zip(plate.axes, plate.box, strict=True)
            }
            for line in contacts[index].lines:
                cuts[index][plate.axes[line.axis]].add(line.location)

    on_line: dict[tuple[float, ...], set[float]] = defaultdict(set)
    known: set[Point] = set()
    new = set(vertices)
    while new:
        known |= new
        for point in new:
            for axis in range(3):
                on_line[axis, point[axis - 1], point[axis - 2]].add(point[axis])
        new = set()
        for index, own in cuts.items():
            plate = plates[index]
            along, across = plate.axes
            for other in contacts[index].overlaps:  # so that an overlap is the same blocks in both
                for axis, (low, high) in zip(plate.axes, plate.box, strict=True):
                    own[axis].update(cut for cut in cuts[other][axis] if low < cut < high)
            start, end = plate.box[0]
            for v in own[across]:
                point = plate.point(start, v)
                stations = on_line[along, point[along - 1], point[along - 2]]
                own[along].update(station for station in stations if start < station < end)
            new.update(plate.point(*location) for location in product(own[along], own[across]))
        new -= known
    cells = {}
    for index, own in cuts.items():
        columns, rows = (pairwise(sorted(own[axis])) for axis in plates[index].axes)
        cells[index] = [Cell(box) for box in product(columns, rows)]
    return cells


def _metrics(
    shape: HullMapping, plates: Sequence[Plate], blocks: Sequence[Block]
) -> tuple[Floats, Floats, Floats]:
    """Return the stretches, metrics and slants of a `Partition`."""
    count = len(blocks)
    if shape.is_flat:
        return np.ones((count, 2)), np.tile([1.0, 1.0, 0.0], (count, 1)), np.zeros(count)
    middles = [
        plates[b.plate].point(*location)
        for b in blocks
        for location in (*((u, sum(b.v) / 2) for u in b.u), *((sum(b.u) / 2, v) for v in b.v))
    ]
    spans, with_true_levels = (
        np.diff(move(np.array(middles)).reshape(-1, 2, 2, 3), axis=2)[:, :, 0]
        for move in (shape.on_hull, shape.with_true_levels)
    )
    stretches = np.linalg.norm(spans, axis=2) / np.diff([(b.u, b.v) for b in blocks])[..., 0]
    axes = np.array([plates[block.plate].axes for block in blocks])
    ways = np.linalg.solve(np.take_along_axis(with_true_levels, axes[:, None], axis=2), spans)
    lengths = np.linalg.norm(ways, axis=2)
    skews = (ways[:, 0] * ways[:, 1]).sum(axis=1) / lengths.prod(axis=1)
    locations = [plates[b.plate].point(b.u[i], b.v[j]) for b in blocks for i, j in _ROUND_A_BLOCK]
    angles = corner_angles(shape.on_hull(np.array(locations)).reshape(-1, 4, 3))
    return stretches, np.column_stack([lengths, skews]), abs(angles - 90).max(axis=1)


class _Chains:
    """Splits a straight run at every vertex on it, and numbers the edges."""

    def __init__(self, numbers: dict[Point, int]) -> None:
        self.edges: dict[tuple[int, int], int] = {}
        self._lines: dict[tuple[float, ...], tuple[list[float], list[int]]]
        self._lines = defaultdict(lambda: ([], []))
        for point, number in sorted(numbers.items()):
            for axis in range(3):
                stations, vertices = self._lines[axis, point[axis - 1], point[axis - 2]]
                stations.append(point[axis])
                vertices.append(number)

    def between(self, start: Point, axis: int, end: float) -> Chain:
        stations, vertices = self._lines[axis, start[axis - 1], start[axis - 2]]
        run = vertices[bisect_left(stations, start[axis]) : bisect_right(stations, end)]
        return tuple(self.edges.setdefault(pair, len(self.edges)) for pair in pairwise(run))
