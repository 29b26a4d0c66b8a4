"""How many elements each edge has.

Counts start at what the grading asks for and only ever rise, until in every block
- opposite sides differ by an even number and by a factor of three at most, so that quadrilaterals
  alone can fill it;
- no element on one side is three times as long as one on the next.
"""

import copy
import math
from collections import Counter, defaultdict, deque
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import chain
from typing import NamedTuple

import numpy as np

from fepipe.errors import InputError
from fepipe.fem.structure import Indices
from fepipe.inputs.limits import MOST_ELEMENTS
from fepipe.model.quality import ASPECT_TARGET
from fepipe.side_model.partition.blocks import LAYOUTS_KEPT, Chain, Partition

_SHORTEST_ELEMENT_MM = 0.5
# A bad transition is evened up, unless its cells are this much deeper than wide. Evening up those
# would only pass the same transition to the next block, and so on across the model.
_EVEN_UP = 1.5
_NO_DETAIL = -1  # the cause of a count that was raised only for the shape of a plain block

_Cut = tuple[int, float]  # an axis, and a coordinate on it


class TooFineError(InputError):
    """The elements would be too small to be of use, most likely because two edges nearly meet."""


class EdgeCounts:
    """The number of elements on each edge. Edges that need equal counts form one group."""

    def __init__(
        self, layout: Partition, least: Sequence[tuple[int, int]], on_edges: Sequence[int] = ()
    ) -> None:
        """Settle the counts. `least` has each block's least counts, and `on_edges` each edge's."""
        self._layout, self._on_edges = layout, on_edges
        self._group, self._sides, self._blocks_at, self._on_sides, self._starts = _groups(layout)
        self._length: list[float] = layout.edge_lengths.tolist()
        self._count = [1] * len(layout.edges)
        self._least = least
        self._even: set[int] = set()
        self._parity: dict[Chain, int] = {}
        # Narrow plates raise counts well above the least, so parities are chosen after that.
        self._meet(least)
        settled = self._totals()[::2].T.tolist()
        self._count = [1] * len(layout.edges)
        for sides, (u, v) in zip(self._sides, _parities(layout, settled), strict=True):
            self._parity.update(zip(sides, (u, u, v, v), strict=True))
        for side, parity in self._parity.items():
            if len(side) == 1:
                self._count[side[0]] = 2 - parity
        self._meet(least)

    def _meet(self, least: Sequence[tuple[int, int]]) -> None:
        # For each group that was raised: the short edge with which that began.
        self._cause: dict[int, int] = {}
        self._waiting = deque(range(len(self._sides)))
        self._is_waiting = set(self._waiting)
        for group, count in zip(self._group.tolist(), self._on_edges, strict=False):
            while self._count[group] < count:
                self._add(group)
        for sides, (along_u, along_v) in zip(self._sides, least, strict=True):
            for side, count in zip(sides, (along_u, along_u, along_v, along_v), strict=True):
                self._raise_to(side, count)
        self._settle()

    def copy(self) -> "EdgeCounts":
        """Return counts that can be raised without changing these."""
        other = copy.copy(self)
        for name in ("_count", "_cause", "_even", "_waiting", "_is_waiting"):
            setattr(other, name, copy.copy(getattr(self, name)))
        return other

    def counts(self) -> Indices:
        """Return the number of elements on each edge of the partition."""
        return np.asarray(np.array(self._count)[self._group])

    def elements(self) -> int:
        """Estimate the number of elements closely. Holes and brackets count as full grids."""
        return int(self._elements().sum())

    def _totals(self) -> Indices:
        """Return the count on each side of each block, (4, blocks)."""
        return np.add.reduceat(np.array(self._count)[self._on_sides], self._starts).reshape(-1, 4).T

    def _elements(self) -> Indices:
        low, high, aft, fore = self._totals()
        # Each two edges more on one side split a cell of the grid into four.
        splits = 3 * (abs(low - high) + abs(aft - fore)) // 2
        return np.asarray(np.minimum(low, high) * np.minimum(aft, fore) + splits)

    def excess(self) -> Counter[int]:
        """Count the elements beyond the least counts, by the short edge that caused them."""
        found: Counter[int] = Counter()
        elements = self._elements().tolist()
        for block in sorted({block for group in self._cause for block in self._blocks_at[group]}):
            raised = [g for side in self._sides[block] for g in side if g in self._cause]
            along_u, along_v = self._least[block]
            found[self._cause[min(raised, key=self._size)]] += elements[block] - along_u * along_v
        del found[_NO_DETAIL]
        return found

    def refine(self, blocks: Iterable[int]) -> None:
        """Bring blocks that meshed badly a step nearer to an even grid of squares."""
        wanted = []
        for block in blocks:
            sides = self._sides[block]
            self._blame_for_shape(block)
            needs = [
                self._longest(side) * (_EVEN_UP if self._total(side) < self._total(facing) else 1)
                for side, facing in zip(sides, (sides[i] for i in (1, 0, 3, 2)), strict=True)
            ]
            neediest = (s for s, need in zip(sides, needs, strict=True) if need > max(needs) - 1e-3)
            wanted += [(side, self._total(side) + 1) for side in neediest]
        self._raise_all(wanted)

    def even_up(self, blocks: Iterable[int]) -> None:
        """Give each side of these blocks as many elements as the facing side, from here on."""
        self._even.update(blocks)

    def shorten(self, blocks: Iterable[int]) -> None:
        """Make the longest elements of these blocks a tenth shorter."""
        wanted = []
        for block in blocks:
            self._blame_for_shape(block)
            groups = [group for side in self._sides[block] for group in side]
            length = 0.9 * self._longest(tuple(groups))
            wanted += [((group,), math.ceil(self._length[group] / length)) for group in groups]
        self._raise_all(wanted)

    def _raise_all(self, wanted: Iterable[tuple[Chain, int]]) -> None:
        for side, count in wanted:
            self._raise_to(side, count)
        self._settle()

    def _settle(self) -> None:
        """Raise counts until every block can be filled, or until they are over the limit."""
        visits, length, count = 0, self._length, self._count
        while self._waiting:
            visits += 1
            if visits % (5 * len(self._sides)) == 0 and self.elements() > MOST_ELEMENTS:
                return
            block = self._waiting.popleft()
            self._is_waiting.remove(block)
            sides = self._sides[block]
            for own, other in ((sides[:2], sides[2:]), (sides[2:], sides[:2])):
                limit = ASPECT_TARGET * min([length[g] / count[g] for g in other[0] + other[1]])
                if limit < ASPECT_TARGET * _SHORTEST_ELEMENT_MM:
                    raise self._too_fine(block)
                totals = self._total(own[0]), self._total(own[1])
                least = math.ceil(max(totals) / (1 if block in self._even else 3))
                for side, total in zip(own, totals, strict=True):
                    for group in side:
                        if length[group] > limit * count[group]:
                            self._blame((group,), other)
                            while length[group] > limit * count[group]:
                                self._add(group)
                    if total < least or len(side) > 1:  # one edge alone keeps its parity
                        if self._total(side) < least:
                            self._blame(side, own)
                        self._raise_to(side, least)

    def _blame(self, raised: Chain, sides: Sequence[Chain]) -> None:
        finest = min((group for side in sides for group in side), key=self._size)
        self._cause |= dict.fromkeys(raised, self._cause.get(finest, finest))

    def _blame_for_shape(self, block: int) -> None:
        """Blame a block's bad shape on what has raised a side, or else on a bracket or hole."""
        own, groups = self._layout.blocks[block], [g for side in self._sides[block] for g in side]
        causes = [self._cause.get(group, _NO_DETAIL) for group in sorted(groups, key=self._size)]
        is_detail = own.holes or self._layout.plates[own.plate].corner
        first = min(groups, key=self._length.__getitem__) if is_detail else _NO_DETAIL
        cause = next((each for each in causes if each != _NO_DETAIL), first)
        self._cause |= dict.fromkeys(groups, cause)

    def _size(self, group: int) -> float:
        return self._length[group] / self._count[group]

    def _raise_to(self, side: Chain, count: int) -> None:
        if len(side) == 1:
            while self._count[side[0]] < count:
                self._add(side[0])
            return
        while self._total(side) < count:
            self._add(max(side, key=self._claim))
        if side in self._parity and self._total(side) % 2 != self._parity[side]:
            self._add(max((g for g in side if (g,) not in self._parity), key=self._claim))

    def _claim(self, group: int) -> float:
        """Return a group's claim on the next element, so that the lengths stay most alike."""
        return self._length[group] / (self._count[group] + 0.5)

    def _add(self, group: int) -> None:
        self._count[group] += 2 if (group,) in self._parity else 1
        for block in self._blocks_at[group]:
            if block not in self._is_waiting:
                self._is_waiting.add(block)
                self._waiting.append(block)

    def _total(self, side: Chain) -> int:
        return self._count[side[0]] if len(side) == 1 else sum(map(self._count.__getitem__, side))

    def _longest(self, side: Chain) -> float:
        return max([self._length[group] / self._count[group] for group in side])

    def _too_fine(self, block: int) -> TooFineError:
        plate = self._layout.plates[self._layout.blocks[block].plate]
        return TooFineError(
            f"the {plate.name} would need elements under {_SHORTEST_ELEMENT_MM:g} mm: two members "
            "or details there nearly touch; move them apart or to the same place"
        )


def _parities(layout: Partition, least: Sequence[Sequence[int]]) -> list[tuple[int, int]]:
    """Return, for each block, whether its counts along u and v are odd.

    All sides over one interval of an axis agree, on the parity that adds the fewest elements.
    Cuts are marked 0 or 1, and an interval is odd between unlike marks; so one that is made of
    shorter ones has the parity of their sum.
    """
    for_odd: dict[tuple[_Cut, _Cut], int] = defaultdict(int)
    intervals = []
    for block, (along_u, along_v) in zip(layout.blocks, least, strict=True):
        u_axis, v_axis = layout.plates[block.plate].axes
        u = (u_axis, block.u[0]), (u_axis, block.u[1])
        v = (v_axis, block.v[0]), (v_axis, block.v[1])
        for_odd[u] += along_v if along_u % 2 else -along_v
        for_odd[v] += along_u if along_v % 2 else -along_u
        intervals.append((u, v))

    mark = {cut: 0 for ends in for_odd for cut in ends}
    linked = {cut: [cut] for cut in mark}
    for start, end in sorted(for_odd, key=lambda ends: ends[1][1] - ends[0][1]):
        if linked[start] is not linked[end]:
            flip = mark[start] ^ mark[end] ^ (for_odd[start, end] > 0)
            for cut in list(linked[end]):
                mark[cut] ^= flip
                linked[cut] = linked[start]
                linked[start].append(cut)
    odd = {(start, end): mark[start] ^ mark[end] for start, end in for_odd}
    return [(odd[u], odd[v]) for u, v in intervals]


class _Groups(NamedTuple):
    of_edges: Indices
    sides: list[list[Chain]]  # of each block, as groups
    blocks_at: list[list[int]]  # for each group
    on_sides: Indices  # the groups of every side in turn
    starts: Indices  # of each side in those


@lru_cache(LAYOUTS_KEPT)
def _groups(layout: Partition) -> _Groups:
    group = _tied_edges(layout)
    sides = [[tuple(group[e] for e in side) for side in block.sides] for block in layout.blocks]
    blocks_at: list[list[int]] = [[] for _ in group]
    for block, own in enumerate(sides):
        for each in chain(*own):
            blocks_at[each].append(block)
    every = list(chain(*sides))
    starts = np.cumsum([0, *map(len, every[:-1])])
    return _Groups(np.array(group), sides, blocks_at, np.array(list(chain(*every))), starts)


def _tied_edges(layout: Partition) -> list[int]:
    """Return each edge's group, named by one of its edges. Narrow plates tie their long edges."""
    parent = list(range(len(layout.edges)))

    def root(edge: int) -> int:
        while parent[edge] != edge:
            edge = parent[edge]
        return edge

    for block in layout.blocks:
        if layout.plates[block.plate].narrow:
            for one, other in zip(*block.sides[:2], strict=True):
                parent[root(other)] = root(one)
    return [root(edge) for edge in range(len(parent))]
