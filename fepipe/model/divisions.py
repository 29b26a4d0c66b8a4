"""How many elements each edge has.

Counts start at what the grading asks for and only ever rise, until in every block
- opposite sides differ by an even number and by a factor of three at most, so that quadrilaterals
  alone can fill it;
- no element on one side is three times as long as one on the next.
"""

from collections import defaultdict, deque
from collections.abc import Iterable, Sequence

import numpy as np

from fepipe.errors import InputError
from fepipe.model.blocks import Chain, Layout
from fepipe.model.quality import MAX_ASPECT_RATIO

# Leaves room for the imperfection, which stretches elements a little.
ASPECT_TARGET = MAX_ASPECT_RATIO - 0.01
_SHORTEST_ELEMENT_MM = 0.5


class Divisions:
    """Edges that must have equal counts form one group; a block's side is a chain of groups."""

    def __init__(self, layout: Layout, least: Sequence[tuple[int, int]]) -> None:
        """`least` holds each block's least counts along u and v."""
        self._layout = layout
        self._group = _tied_edges(layout)
        self._sides = [
            [tuple(self._group[edge] for edge in side) for side in block.sides]
            for block in layout.blocks
        ]
        ends = layout.vertices[np.array(layout.edges)]
        self._length: list[float] = np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1).tolist()
        self._count = [1] * len(layout.edges)
        self._blocks_at: dict[int, list[int]] = defaultdict(list)
        for block, sides in enumerate(self._sides):
            for side in sides:
                for group in side:
                    self._blocks_at[group].append(block)

        self._waiting = deque(range(len(self._sides)))
        self._is_waiting = set(self._waiting)
        self._parity = self._parities(least)
        for sides, (along_u, along_v) in zip(self._sides, least, strict=True):
            for side, count in zip(sides, (along_u, along_u, along_v, along_v), strict=True):
                self._raise_to(side, count)
        self._settle()

    def counts(self) -> list[int]:
        """For each edge of the layout."""
        return [self._count[group] for group in self._group]

    def refine(self, blocks: Iterable[int]) -> None:
        """Bring blocks that meshed badly a step nearer to an even grid of squares."""
        wanted = []
        for block in blocks:
            sides = self._sides[block]
            pairs = [sorted(pair, key=self._total) for pair in (sides[:2], sides[2:])]
            uneven = [low for low, high in pairs if self._total(low) < self._total(high)]
            side = max(uneven or sides, key=self._longest)
            wanted.append((side, self._total(side) + 1))
        for side, count in wanted:
            self._raise_to(side, count)
        self._settle()

    def _parities(self, least: Sequence[tuple[int, int]]) -> dict[Chain, int]:
        """Sides that face each other, block after block, take the parity of their finest."""
        facing = _Classes()
        asked: list[tuple[Chain, int]] = []
        for block, sides, counts in zip(self._layout.blocks, self._sides, least, strict=True):
            if not self._layout.plates[block.plate].regular:
                for first, second, count in ((*sides[:2], counts[0]), (*sides[2:], counts[1])):
                    facing.join(first, second)
                    asked += [(first, count), (second, count)]
        finest: dict[Chain, int] = defaultdict(int)
        for side, count in asked:
            root = facing.root(side)
            finest[root] = max(finest[root], count)
        return {side: finest[facing.root(side)] % 2 for side, _ in asked}

    def _settle(self) -> None:
        while self._waiting:
            block = self._waiting.popleft()
            self._is_waiting.remove(block)
            sides = self._sides[block]
            for own, other in ((sides[:2], sides[2:]), (sides[2:], sides[:2])):
                limit = ASPECT_TARGET * min(map(self._shortest, other))
                if limit < ASPECT_TARGET * _SHORTEST_ELEMENT_MM:
                    raise self._too_fine(block)
                third = -(-max(map(self._total, own)) // 3)
                for side in own:
                    for group in side:
                        while self._length[group] > limit * self._count[group]:
                            self._add(group)
                    self._raise_to(side, third)

    def _raise_to(self, side: Chain, count: int) -> None:
        total = self._total(side)
        parity = self._parity.get(side)
        while total < count or (parity is not None and total % 2 != parity):
            self._add(max(side, key=lambda g: self._length[g] / (self._count[g] + 0.5)))
            total = self._total(side)

    def _add(self, group: int) -> None:
        self._count[group] += 1
        for block in self._blocks_at[group]:
            if block not in self._is_waiting:
                self._is_waiting.add(block)
                self._waiting.append(block)

    def _total(self, side: Chain) -> int:
        return sum([self._count[group] for group in side])

    def _shortest(self, side: Chain) -> float:
        return min([self._length[group] / self._count[group] for group in side])

    def _longest(self, side: Chain) -> float:
        return max([self._length[group] / self._count[group] for group in side])

    def _too_fine(self, block: int) -> InputError:
        part = self._layout.plates[self._layout.blocks[block].plate].part
        return InputError(
            f"the {part.name} would need elements under {_SHORTEST_ELEMENT_MM:g} mm: two members "
            "or flange edges there nearly touch; move them apart or to the same place"
        )


def _tied_edges(layout: Layout) -> list[int]:
    """Each edge's group, named by one of its edges. Regular plates tie their opposite edges."""
    tied = _Classes()
    for block in layout.blocks:
        if layout.plates[block.plate].regular:
            for first, second in (block.sides[:2], block.sides[2:]):
                for one, other in zip(first, second, strict=True):
                    tied.join((one,), (other,))
    return [tied.root((edge,))[0] for edge in range(len(layout.edges))]


class _Classes:
    """Union-find. SciPy's takes longer to import than a side takes to mesh."""

    def __init__(self) -> None:
        self._parent: dict[Chain, Chain] = {}

    def root(self, item: Chain) -> Chain:
        while (parent := self._parent.get(item, item)) != item:
            self._parent[item] = item = self._parent.get(parent, parent)
        return item

    def join(self, first: Chain, second: Chain) -> None:
        self._parent[self.root(second)] = self.root(first)
