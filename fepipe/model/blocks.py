"""Plates cut into four-sided blocks that share vertices and edges. Sharing is the weld."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from fepipe.fem.structure import Floats
from fepipe.model.plates import Plate, Point

Interval = tuple[float, float]
Chain = tuple[int, ...]  # edges, end to end, towards rising u or v


@dataclass(frozen=True)
class Block:
    """A side has several edges where another plate's corners fall on it."""

    plate: int
    u: Interval
    v: Interval
    sides: tuple[Chain, Chain, Chain, Chain]  # at low v, high v, low u, high u


@dataclass(frozen=True)
class Layout:
    plates: tuple[Plate, ...]
    vertices: Floats  # (vertices, 3)
    edges: tuple[tuple[int, int], ...]  # vertices, the lower coordinate first
    blocks: tuple[Block, ...]


def cut_into_blocks(plates: Sequence[Plate]) -> Layout:
    numbers: dict[Point, int] = {}
    for plate in plates:
        for u in plate.u_cuts:
            for v in plate.v_cuts:
                numbers.setdefault(plate.point(u, v), len(numbers))

    chains = _Chains(numbers)
    blocks: dict[tuple[Point, Point], Block] = {}
    for index, plate in enumerate(plates):
        u_axis, v_axis = plate.axes
        for u0, u1 in pairwise(plate.u_cuts):
            for v0, v1 in pairwise(plate.v_cuts):
                first, last = plate.point(u0, v0), plate.point(u1, v1)
                if (first, last) not in blocks:
                    sides = (
                        chains.between(first, u_axis, u1),
                        chains.between(plate.point(u0, v1), u_axis, u1),
                        chains.between(first, v_axis, v1),
                        chains.between(plate.point(u1, v0), v_axis, v1),
                    )
                    blocks[first, last] = Block(index, (u0, u1), (v0, v1), sides)

    vertices = np.array(list(numbers))
    for plate in plates:
        if plate.v_ends is not None:
            for cut, end in zip((plate.v_cuts[0], plate.v_cuts[-1]), plate.v_ends, strict=True):
                if cut != end:
                    on_cut = [numbers[plate.point(u, cut)] for u in plate.u_cuts]
                    vertices[on_cut, plate.axes[1]] = end
    return Layout(tuple(plates), vertices, tuple(chains.edges), tuple(blocks.values()))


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
