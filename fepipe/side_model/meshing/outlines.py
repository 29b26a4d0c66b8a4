"""The nodes on the blocks' edges, and each block's outline in true lengths."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from fepipe.fem.structure import Flags, Floats, Indices
from fepipe.model.model import Y
from fepipe.side_model.partition.blocks import LAYOUTS_KEPT, Block, Partition
from fepipe.units import ROUNDING_MM

_TOE = -1  # stands for an edge of one element, from a bracket's first toe to its second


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


class Placements:
    """The way in which each block's outline lies in the model, whatever the counts are."""

    def __init__(self, layout: Partition) -> None:
        blocks = layout.blocks
        plates = [layout.plates[block.plate] for block in blocks]
        self.ends = np.array(layout.edges)
        self.axes = np.array([plate.axes for plate in plates])
        self.is_bracket = np.array([plate.corner is not None for plate in plates])
        is_regular = ~self.is_bracket & np.array([not block.holes for block in blocks])
        boxes = np.array([(block.u, block.v) for block in blocks])
        past_middle = boxes.sum(axis=2) - layout.vertices.max(axis=0)[self.axes]
        self.is_central = (abs(past_middle) <= ROUNDING_MM) & is_regular[:, None]
        # Blocks past the middle are mirrored, to keep symmetry. A bracket starts at its corner.
        mirrors = past_middle > ROUNDING_MM
        for index in np.flatnonzero(self.is_bracket):
            mirrors[index] = boxes[index, :, 1] == plates[index].corner
        self.is_turned_over = mirrors[:, 0] != mirrors[:, 1]

        metrics = layout.metrics.round(2)  # so that like blocks on a curved shell are meshed once
        along_u, along_v = np.where(mirrors, -metrics[:, :2], metrics[:, :2]).T
        skew = np.where(is_regular, 0.0, np.where(self.is_turned_over, -1, 1) * metrics[:, 2])
        rows = [along_u, 0 * skew, along_v * skew, along_v * np.sqrt(1 - skew**2)]
        self.to_outline = np.column_stack(rows).reshape(-1, 2, 2)  # from u and v with true levels
        self.from_outline = np.linalg.inv(self.to_outline)

        # The edges round each block in turn: the block, its side, the edge, the way along that
        # edge, and the vertex at which that starts.
        self.runs = np.array(
            [
                (index, *run)
                for index, (block, mirror) in enumerate(zip(blocks, mirrors.tolist(), strict=True))
                for run in _runs(layout, block, *mirror)
            ]
        ).T


placements = lru_cache(LAYOUTS_KEPT)(Placements)


def _runs(
    layout: Partition, block: Block, mirror_u: bool, mirror_v: bool
) -> Iterator[tuple[int, int, int, int]]:
    low, high, left, right = block.sides
    way_u, way_v = -1 if mirror_u else 1, -1 if mirror_v else 1
    left, right = (left, right)[::way_u]
    low, high = (low, high)[::way_v]
    sides = [(0, low, way_u), (1, right, way_v), (2, high, -way_u), (3, left, -way_v)]
    is_bracket = layout.plates[block.plate].corner is not None
    for number, side, way in [sides[0], (1, left, -way_v)] if is_bracket else sides:
        for edge in side[::way]:
            yield number, edge, way, layout.edges[edge][way < 0]
        if is_bracket and number == 0:
            yield 2, _TOE, way, layout.edges[edge][way > 0]


class EdgeNodes:
    """The vertices, then the nodes on each edge: evenly spaced, or with a bias towards its ends."""

    def __init__(self, layout: Partition, counts: Indices, biases: Floats) -> None:
        self._placed, self.counts = placements(layout), counts
        # The edge of each node that is not a vertex.
        owner, steps = _spread(counts - 1)
        self.owner = owner
        vertices = self._placed.ends[owner].T
        shares = (steps + 1) / counts[owner]
        first, last = biases[owner].T
        is_both = (first > 0) & (last > 0)
        shares += np.where(is_both, first * (2 * shares - 1), last - first) * shares * (1 - shares)
        starts, ends = layout.vertices[vertices]
        between = starts + (ends - starts) * shares[:, None]
        shape, rises = layout.shape, starts[:, Y] != ends[:, Y]
        true = shape.with_true_levels(layout.vertices)
        low, high = true[vertices[:, rises]]
        between[rises] = shape.with_flat_levels(low + (high - low) * shares[rises, None])
        self.coordinates: Floats = np.vstack([layout.vertices, between])
        self._true = np.vstack([true, shape.with_true_levels(between)])

        block, side, edge, way, vertex = self._placed.runs
        sizes = np.where(edge == _TOE, 1, counts[edge])
        on_sides = np.bincount(4 * block + side, sizes, 4 * len(layout.blocks))
        self._on_sides = on_sides.astype(np.int64).reshape(-1, 4)
        run, steps = _spread(sizes)
        after = (len(layout.vertices) + np.cumsum(counts - 1))[edge]
        start = np.where(way > 0, after - sizes, after)
        # The nodes round each block in turn as it is meshed, and where each block's begin.
        self.rings = np.where(steps, start[run] + way[run] * steps, vertex[run])
        self.ring_sizes = self._on_sides.sum(axis=1)
        self.ring_starts = self.ring_sizes.cumsum() - self.ring_sizes
        self.origins = self._true[self.rings[self.ring_starts, None], self._placed.axes]

    def shapes(self, blocks: Indices, holes: Sequence[Sequence[Floats]]) -> Iterator[Shape]:
        """Yield these blocks' shapes. All blocks' `holes` are in u and v, with true levels."""
        placed, sizes = self._placed, self.ring_sizes[blocks]
        number, steps = _spread(sizes)
        owner = blocks[number]
        rings = self._true[self.rings[self.ring_starts[owner] + steps, None], placed.axes[owner]]
        keys = self._keys(rings, owner)
        ends = (sizes.cumsum() * rings[:1].nbytes).tolist()
        on_sides, is_bracket = self._on_sides[blocks].tolist(), placed.is_bracket.tolist()
        for block, counts, start, end in zip(
            blocks.tolist(), on_sides, [0, *ends], ends, strict=False
        ):
            yield Shape(
                tuple(counts[:2] if is_bracket[block] else counts),
                keys[start:end],
                tuple([self._keys(hole, block) for hole in holes[block]]),
            )

    def _keys(self, points: Floats, block: Indices | int) -> bytes:
        offsets = transformed(points - self.origins[block], self._placed.to_outline[block])
        return (offsets.round(4) + 0.0).tobytes()  # 0.0 for -0.0

    def lopsided(self) -> Flags:
        """Say which blocks on the model's middle have a transition that cannot be centred."""
        first, second = self._on_sides[:, :2], self._on_sides[:, 2:]
        is_odd = (first % 2 == 0) & ((first - second) % 4 == 2)
        return np.asarray((is_odd & self._placed.is_central).any(axis=1))


def transformed(points: Floats, matrices: Floats) -> Floats:
    """Return plane points (n, 2) times one matrix (2, 2), or each times its own."""
    return points[:, :1] * matrices[..., 0, :] + points[:, 1:] * matrices[..., 1, :]


def _spread(sizes: Indices) -> tuple[Indices, Indices]:
    """Return, for each item of groups of these sizes, its group and its number within that."""
    group = np.repeat(np.arange(len(sizes)), sizes)
    return group, np.arange(len(group)) - (sizes.cumsum() - sizes)[group]
