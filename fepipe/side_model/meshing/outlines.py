"""The nodes on the blocks' edges, and each block's outline in true lengths."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from fepipe.fem.structure import Floats
from fepipe.model.model import Y
from fepipe.side_model.partition.blocks import Block, Partition
from fepipe.units import ROUNDING_MM


class Shape(NamedTuple):
    """A block's outline in true lengths, as a key. A regular block's axes are made square."""

    counts: tuple[int, ...]  # on four sides, or on a bracket's two legs
    ring: bytes
    holes: tuple[bytes, ...]

    @property
    def is_regular(self) -> bool:
        return len(self.counts) == 4 and not self.holes

    @property
    def loops(self) -> list[Floats]:
        """The nodes round the block, and then those round each hole."""
        return [np.frombuffer(key).reshape(-1, 2) for key in (self.ring, *self.holes)]


@dataclass(frozen=True)
class Placement:
    """The way in which a block's outline lies in the model."""

    shape: Shape
    to_outline: Floats  # (2, 2), from u and v with true levels; it mirrors too
    lopsided: bool  # on the model's middle, with a transition that cannot be centred


class EdgeNodes:
    """The vertices, then the nodes on each edge: evenly spaced, or with a bias towards its ends."""

    def __init__(self, layout: Partition, counts: Sequence[int], biases: Floats) -> None:
        self._layout, self.counts = layout, tuple(counts)
        firsts = list(accumulate((count - 1 for count in counts), initial=len(layout.vertices)))
        self._nodes = [
            [start, *range(firsts[edge], firsts[edge + 1]), end]
            for edge, (start, end) in enumerate(layout.edges)
        ]
        # The edge of each node that is not a vertex.
        self.owner = owner = np.repeat(np.arange(len(counts)), np.array(counts) - 1)
        steps = np.arange(firsts[0], firsts[-1]) - np.array(firsts)[owner] + 1
        vertices = np.array(layout.edges)[owner].T
        shares = steps / np.array(counts)[owner]
        first, last = biases[owner].T
        is_both = (first > 0) & (last > 0)
        shares += np.where(is_both, first * (2 * shares - 1), last - first) * shares * (1 - shares)
        starts, ends = layout.vertices[vertices]
        between = starts + (ends - starts) * shares[:, None]
        shape, rises = layout.shape, starts[:, Y] != ends[:, Y]
        low, high = shape.with_true_levels(layout.vertices)[vertices[:, rises]]
        between[rises] = shape.with_flat_levels(low + (high - low) * shares[rises, None])
        self.coordinates: Floats = np.vstack([layout.vertices, between])
        true = shape.with_true_levels(self.coordinates)
        self.in_plane = {a: true[:, a] for a in {p.axes for p in layout.plates}}
        self._twice_middle = layout.vertices.max(axis=0).tolist()
        # Rounded, so that like blocks on a curved shell are meshed once.
        self._metrics = layout.metrics.round(2).tolist()

    def ring(self, index: int) -> tuple[list[int], list[list[int]]]:
        """Return the nodes round a block as it is meshed, and the nodes of each side."""
        block = self._layout.blocks[index]
        low, high, left, right = (
            [self._nodes[side[0]][0], *(node for edge in side for node in self._nodes[edge][1:])]
            for side in block.sides
        )
        mirror_u, mirror_v = self._mirrors(block)
        if mirror_u:
            low, high, left, right = low[::-1], high[::-1], right, left
        if mirror_v:
            low, high, left, right = high, low, left[::-1], right[::-1]
        if self._layout.plates[block.plate].corner is not None:
            return low + left[:0:-1], [low, left]
        return low[:-1] + right[:-1] + high[:0:-1] + left[:0:-1], [low, right, high, left]

    def _past_middle(self, block: Block) -> tuple[float, float]:
        u, v = self._layout.plates[block.plate].axes
        return sum(block.u) - self._twice_middle[u], sum(block.v) - self._twice_middle[v]

    def _mirrors(self, block: Block) -> tuple[bool, bool]:
        """Say in which axes a block is mirrored. Those past the middle are, to keep symmetry."""
        if corner := self._layout.plates[block.plate].corner:
            return corner[0] == block.u[1], corner[1] == block.v[1]
        past_u, past_v = self._past_middle(block)
        return past_u > ROUNDING_MM, past_v > ROUNDING_MM

    def placement(self, index: int, holes: Sequence[Floats]) -> Placement:
        """Return a block's placement. `holes` are outlines in u and v, with true levels."""
        block = self._layout.blocks[index]
        plate, (nodes, sides) = self._layout.plates[block.plate], self.ring(index)
        (past_u, past_v), (mirror_u, mirror_v) = self._past_middle(block), self._mirrors(block)
        counts = tuple(len(side) - 1 for side in sides)

        regular = plate.corner is None and not holes
        along_u, along_v, skew = self._metrics[index]
        skew = 0.0 if regular else skew if mirror_u == mirror_v else -skew
        along_u, along_v = -along_u if mirror_u else along_u, -along_v if mirror_v else along_v
        to_outline = np.array([[along_u, 0.0], [along_v * skew, along_v * (1 - skew**2) ** 0.5]])
        ring = self.in_plane[plate.axes][nodes]
        ring_key, *hole_keys = (
            (((loop - ring[0]) @ to_outline).round(4) + 0.0).tobytes()  # 0.0 for -0.0
            for loop in (ring, *holes)
        )
        lopsided = regular and any(
            abs(past) <= ROUNDING_MM and first % 2 == 0 and (first - second) % 4 == 2
            for past, (first, second) in ((past_u, counts[::2]), (past_v, counts[1::2]))
        )
        return Placement(Shape(counts, ring_key, tuple(hole_keys)), to_outline, lopsided)
