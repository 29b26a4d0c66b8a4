"""From blocks to nodes and elements. Blocks share their edges' nodes, so the mesh conforms."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import Any, NamedTuple

import numpy as np

from fepipe.fem.structure import Floats, Indices
from fepipe.model.meshing.edge_counts import EdgeCounts
from fepipe.model.meshing.gathering import Gathering
from fepipe.model.meshing.gmsh_grids import gmsh_session
from fepipe.model.meshing.grading import LeastCounts
from fepipe.model.meshing.quality import MAX_ASPECT_RATIO, aspect_ratios, largest_angles
from fepipe.model.meshing.transfinite import Filling, Outline, fill
from fepipe.model.meshing.unstructured import fill_bracket, fill_round_holes, hole_outline
from fepipe.model.partition.blocks import Block, Partition
from fepipe.units import ROUNDING_MM

# Each round refines the blocks that meshed badly. Any still bad after these fail the audit.
_ROUNDS = 200
_ROUNDS_FOR_FINAL_SHAPE = 20
_TRIES_FOR_IRREGULAR_BLOCK = 12
_TRIES_WITH_TRANSITION = 2
_TRIES_WITH_FULL_BIAS = 4
_BIAS = 0.6  # where nodes gather, elements tend to 0.4 times their edge's mean
_EASING = 0.7  # of a bias, each time that its block meshes badly again


@dataclass(frozen=True)
class Mesh:
    """The flat geometry."""

    coordinates: Floats  # (nodes, 3)
    elements: Indices  # (elements, 4)
    block: Indices  # (elements,)
    plate: Indices  # (elements,)
    edge_counts: tuple[int, ...]  # of the layout's edges


FinalShapes = Callable[[Mesh], tuple[Floats, Floats]]


class _Shape(NamedTuple):
    """A block's outline in true lengths, as a key."""

    counts: tuple[int, ...]  # on four sides, or on a bracket's two legs
    ring: bytes
    holes: tuple[bytes, ...]
    skew: float  # what the outline leaves out, since a grid is laid square

    @property
    def is_regular(self) -> bool:
        return len(self.counts) == 4 and not self.holes


# The models of one side share most of their blocks. gmsh's lock guards this too.
_known_fillings: dict[_Shape, Filling] = {}
_MOST_KNOWN = 10_000


@dataclass(frozen=True)
class _Placement:
    """Where a block's outline lies in the model."""

    shape: _Shape
    to_outline: Floats  # (2, 2), from u and v; it mirrors too
    lopsided: bool  # on the model's middle, with a transition that cannot be centred


def mesh_layout(
    layout: Partition,
    demands: Sequence[LeastCounts],
    final_shapes: FinalShapes,
    max_angle_deg: float,
    refuse_count: Callable[[int], None],
    least_on_edges: Sequence[int] = (),
    gathering: Gathering | None = None,
) -> Mesh:
    """`final_shapes` puts a mesh's nodes in the ship, without and with the imperfection.

    Elements keep their angles in the first, and their aspect ratio in the second.
    `refuse_count` is told the number of elements each time, before they are made.
    """
    least = [(demand.along_u, demand.along_v) for demand in demands]
    divisions = EdgeCounts(layout, least, least_on_edges)
    shortened = np.zeros(len(layout.blocks), np.int64)
    with gmsh_session() as gmsh:
        filler = _Filler(gmsh, layout, demands, gathering or {})
        for _ in range(_ROUNDS_FOR_FINAL_SHAPE):
            mesh = filler.mesh(divisions, refuse_count)
            perfect, imperfect = (nodes[mesh.elements] for nodes in final_shapes(mesh))
            stretched = np.unique(mesh.block[aspect_ratios(imperfect) > MAX_ASPECT_RATIO])
            skewed = np.unique(mesh.block[largest_angles(perfect) > max_angle_deg])
            if not len(stretched) + len(skewed):
                break
            # A transition keeps its shape at any size, so on a sheared web it has to go.
            shortened[stretched] += 1
            divisions.even_up(stretched[shortened[stretched] > _TRIES_WITH_TRANSITION].tolist())
            divisions.shorten(stretched.tolist())
            divisions.refine(skewed.tolist())
            filler.ease([*stretched.tolist(), *skewed.tolist()])
    return mesh


class _Filler:
    """Blocks of one shape are meshed once."""

    def __init__(
        self, gmsh: Any, layout: Partition, demands: Sequence[LeastCounts], gathering: Gathering
    ) -> None:
        self._gmsh, self._layout = gmsh, layout
        self._biases = np.zeros((len(layout.edges), 2))
        for edge, ends in gathering.items():
            self._biases[edge] = _BIAS * np.array(ends)
        self._failures: Counter[int] = Counter()
        self._holes = [
            [hole_outline(hole, demand.hole_size) for hole in block.holes]
            for block, demand in zip(layout.blocks, demands, strict=True)
        ]
        if len(_known_fillings) > _MOST_KNOWN:
            _known_fillings.clear()
        self._fillings = _known_fillings
        self._tries = [0] * len(layout.blocks)
        self._counts = [0] * len(layout.edges)
        self._placements: dict[int, _Placement] = {}

    def mesh(self, divisions: EdgeCounts, refuse_count: Callable[[int], None]) -> Mesh:
        bad: list[int] = []
        for _ in range(_ROUNDS):
            divisions.refine(bad)
            self.ease(bad)
            refuse_count(divisions.elements())
            edges = self._place(divisions.counts())
            bad = [i for i, placement in self._placements.items() if self._wants_more(i, placement)]
            if not bad:
                break
        return _assemble(self._layout, edges, self._placements, self._fillings)

    def ease(self, blocks: Sequence[int]) -> None:
        """More elements do not mend a shape that comes from a bias."""
        self._failures.update(blocks)
        again = [block for block in blocks if self._failures[block] > _TRIES_WITH_FULL_BIAS]
        for edge in {
            e for block in again for side in self._layout.blocks[block].sides for e in side
        }:
            if self._biases[edge].any():
                self._biases[edge] *= _EASING
                self._counts[edge] = 0  # so that its blocks are placed again

    def _place(self, counts: list[int]) -> "_EdgeNodes":
        """Place and fill the blocks that have a new count on an edge."""
        edges = _EdgeNodes(self._layout, counts, self._biases)
        changed = set(np.flatnonzero(np.array(counts) != self._counts).tolist())
        placed = {
            index: edges.place(index, self._holes[index])
            for index, block in enumerate(self._layout.blocks)
            if not all(map(changed.isdisjoint, block.sides))
        }
        self._fill([placement.shape for placement in placed.values()])
        self._counts = list(counts)
        self._placements |= placed
        return edges

    def _wants_more(self, block: int, placement: _Placement) -> bool:
        if self._fillings[placement.shape].acceptable:
            return placement.lopsided
        self._tries[block] += 1
        return placement.shape.is_regular or self._tries[block] <= _TRIES_FOR_IRREGULAR_BLOCK

    def _fill(self, shapes: Sequence[_Shape]) -> None:
        new = [shape for shape in dict.fromkeys(shapes) if shape not in self._fillings]
        regular = [shape for shape in new if shape.is_regular]
        outlines = [Outline(_points(shape.ring), shape.counts, shape.skew) for shape in regular]
        self._fillings.update(zip(regular, fill(self._gmsh, outlines), strict=True))
        for shape in new:
            ring, holes = _points(shape.ring), [_points(hole) for hole in shape.holes]
            if holes:
                self._fillings[shape] = fill_round_holes(self._gmsh, ring, holes)
            elif not shape.is_regular:
                self._fillings[shape] = fill_bracket(self._gmsh, ring, shape.counts[0])


def _points(key: bytes) -> Floats:
    return np.frombuffer(key).reshape(-1, 2)


class _EdgeNodes:
    """The vertices, then the nodes on each edge: evenly spaced, or with a bias towards its ends."""

    def __init__(self, layout: Partition, counts: Sequence[int], biases: Floats) -> None:
        self._layout, self.counts = layout, tuple(counts)
        firsts = list(accumulate((count - 1 for count in counts), initial=len(layout.vertices)))
        self._nodes = [
            [start, *range(firsts[edge], firsts[edge + 1]), end]
            for edge, (start, end) in enumerate(layout.edges)
        ]
        owner = np.repeat(np.arange(len(counts)), np.array(counts) - 1)
        steps = np.arange(firsts[0], firsts[-1]) - np.array(firsts)[owner] + 1
        starts, ends = layout.vertices[np.array(layout.edges)[owner].T]
        shares = steps / np.array(counts)[owner]
        first, last = biases[owner].T
        is_both = (first > 0) & (last > 0)
        shares += np.where(is_both, first * (2 * shares - 1), last - first) * shares * (1 - shares)
        between = starts + (ends - starts) * shares[:, None]
        self.coordinates: Floats = np.vstack([layout.vertices, between])
        self._in_plane = {a: self.coordinates[:, a] for a in {p.axes for p in layout.plates}}
        self._twice_middle = layout.vertices.max(axis=0).tolist()
        # Rounded, so that like blocks on a curved shell are meshed once.
        self._stretches = layout.stretches.round(2).tolist()

    def ring(self, index: int) -> tuple[list[int], list[list[int]]]:
        """The nodes round a block as it is meshed, and those of each side."""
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
        """Blocks past the middle of the model are meshed as mirror images, to keep its symmetry."""
        if corner := self._layout.plates[block.plate].corner:
            return corner[0] == block.u[1], corner[1] == block.v[1]
        past_u, past_v = self._past_middle(block)
        return past_u > ROUNDING_MM, past_v > ROUNDING_MM

    def place(self, index: int, holes: Sequence[Floats]) -> _Placement:
        block = self._layout.blocks[index]
        plate, (nodes, sides) = self._layout.plates[block.plate], self.ring(index)
        (past_u, past_v), (mirror_u, mirror_v) = self._past_middle(block), self._mirrors(block)
        counts = tuple(len(side) - 1 for side in sides)

        regular = plate.corner is None and not holes
        slant = round(float(self._layout.skews[index]), 2) * (1 if mirror_u == mirror_v else -1)
        skew = 0.0 if regular else slant
        along_u, along_v = self._stretches[index]
        along_u, along_v = -along_u if mirror_u else along_u, -along_v if mirror_v else along_v
        to_outline = np.array([[along_u, 0.0], [along_v * skew, along_v * (1 - skew**2) ** 0.5]])
        ring = self._in_plane[plate.axes][nodes]
        if fan := block.fan:
            ring, holes = fan.widened(ring), [fan.widened(hole) for hole in holes]
            to_outline = np.linalg.inv(block.holes[0].to_flat).T * np.sign([along_u, along_v])
        ring_key, *hole_keys = (
            (((loop - ring[0]) @ to_outline).round(4) + 0.0).tobytes()  # 0.0 for -0.0
            for loop in (ring, *holes)
        )
        lopsided = regular and any(
            abs(past) <= ROUNDING_MM and first % 2 == 0 and (first - second) % 4 == 2
            for past, (first, second) in ((past_u, counts[::2]), (past_v, counts[1::2]))
        )
        shape = _Shape(counts, ring_key, tuple(hole_keys), slant - skew)
        return _Placement(shape, to_outline, lopsided)


def _assemble(
    layout: Partition,
    edges: _EdgeNodes,
    placements: dict[int, _Placement],
    fillings: dict[_Shape, Filling],
) -> Mesh:
    on_edges = edges.coordinates
    coordinates, elements = [on_edges], []
    total = len(on_edges)
    for index, block in enumerate(layout.blocks):
        placement, ring = placements[index], edges.ring(index)[0]
        filling, to_outline = fillings[placement.shape], placement.to_outline
        count = len(filling.inner)
        if count:
            inner = np.repeat(on_edges[ring[:1]], count, axis=0)
            axes, fan = layout.plates[block.plate].axes, block.fan
            start, offsets = inner[:, axes], filling.inner @ np.linalg.inv(to_outline)
            inner[:, axes] = fan.narrowed(fan.widened(start) + offsets) if fan else start + offsets
            coordinates.append(inner)
        quads = np.array([*ring, *range(total, total + count)])[filling.quads]
        if to_outline[0, 0] * to_outline[1, 1] < 0:
            quads = np.where(quads[:, [2]] == quads[:, [3]], quads[:, [1, 0, 2, 3]], quads[:, ::-1])
        elements.append(quads)
        total += count
    owner = np.repeat(np.arange(len(elements), dtype=np.int64), [len(e) for e in elements])
    plate = np.array([block.plate for block in layout.blocks], dtype=np.int64)[owner]
    quads = np.vstack(elements).astype(np.int64)
    return Mesh(np.vstack(coordinates), quads, owner, plate, edges.counts)
