"""Fill every block for given counts. Blocks share their edges' nodes, so the mesh conforms."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from fepipe.fem.structure import Floats, Indices
from fepipe.model.model import Y
from fepipe.side_model.meshing.brackets import fill_bracket
from fepipe.side_model.meshing.gathering import Gathering
from fepipe.side_model.meshing.grading import LeastCounts
from fepipe.side_model.meshing.outlines import EdgeNodes, Placement, Shape
from fepipe.side_model.meshing.transfinite import Filling, Outline, fill
from fepipe.side_model.meshing.unstructured import fill_loops, hole_outline
from fepipe.side_model.partition.blocks import Block, Partition

_TRIES_FOR_IRREGULAR_BLOCK = 12
_TRIES_BEFORE_SMOOTHING = 5
_TRIES_WITH_FULL_BIAS = 4
_BIAS = 0.6  # where nodes gather, elements tend to 0.4 times their edge's mean
_RELAXATION = 0.7  # of a bias, each time that its block meshes badly again

# The models of one side share most of their blocks. gmsh's lock guards this too.
_known_fillings: dict[Shape, Filling] = {}
_MOST_KNOWN = 10_000


@dataclass(frozen=True)
class Mesh:
    """The nodes and elements of the flat model."""

    coordinates: Floats  # (nodes, 3)
    elements: Indices  # (elements, 4)
    block: Indices  # (elements,)
    plate: Indices  # (elements,)
    edge_counts: tuple[int, ...]  # of the layout's edges
    node_edge: Indices  # (nodes,): the edge that each lies on between its vertices, or else -1
    blunted: tuple[int, ...]  # the plates that are brackets, and have lost a slender tip
    excess: Mapping[int, int] = field(default_factory=dict)  # as `EdgeCounts.excess` gives it


class Filler:
    """Fills the blocks with elements. Blocks of one shape are meshed only once."""

    def __init__(
        self, gmsh: Any, layout: Partition, demands: Sequence[LeastCounts], gathering: Gathering
    ) -> None:
        self._gmsh, self._layout = gmsh, layout
        self._biases = np.zeros((len(layout.edges), 2))
        for edge, ends in gathering.items():
            self._biases[edge] = _BIAS * np.array(ends)
        self._failures: Counter[int] = Counter()
        self._holes = [
            _hole_outlines(layout, block, demand.hole_size)
            for block, demand in zip(layout.blocks, demands, strict=True)
        ]
        if len(_known_fillings) > _MOST_KNOWN:
            _known_fillings.clear()
        self._tries = [0] * len(layout.blocks)
        self._counts = [0] * len(layout.edges)
        self._placements: dict[int, Placement] = {}

    def relax(self, blocks: Sequence[int]) -> None:
        """Reduce the bias on blocks that keep meshing badly, since more elements do not help."""
        self._failures.update(blocks)
        again = [block for block in blocks if self._failures[block] > _TRIES_WITH_FULL_BIAS]
        for edge in {
            e for block in again for side in self._layout.blocks[block].sides for e in side
        }:
            if self._biases[edge].any():
                self._biases[edge] *= _RELAXATION
                self._counts[edge] = 0  # so that its blocks are placed again

    def fill(self, counts: list[int]) -> None:
        """Mesh again the blocks that have a new count on an edge."""
        self._edges = EdgeNodes(self._layout, counts, self._biases)
        changed = set(np.flatnonzero(np.array(counts) != self._counts).tolist())
        placed = {
            index: self._edges.placement(index, self._holes[index])
            for index, block in enumerate(self._layout.blocks)
            if not all(map(changed.isdisjoint, block.sides))
        }
        self._fill_shapes([placement.shape for placement in placed.values()])
        self._counts = list(counts)
        self._placements |= placed

    def bad_blocks(self, *, will_smooth: bool) -> list[int]:
        """Return the blocks that need other counts. They are fewer if smoothing will follow."""
        bad = []
        for block, placement in self._placements.items():
            filling = _known_fillings[placement.shape]
            if filling.is_mendable if will_smooth else filling.acceptable:
                if placement.lopsided:
                    bad.append(block)
                continue
            self._tries[block] += 1
            most = _TRIES_BEFORE_SMOOTHING if will_smooth else _TRIES_FOR_IRREGULAR_BLOCK
            if self._tries[block] <= most or (placement.shape.is_regular and not will_smooth):
                bad.append(block)
        return bad

    def _fill_shapes(self, shapes: Sequence[Shape]) -> None:
        new = [shape for shape in dict.fromkeys(shapes) if shape not in _known_fillings]
        regular = [shape for shape in new if shape.is_regular]
        outlines = [Outline(shape.loops[0], shape.counts) for shape in regular]
        _known_fillings.update(zip(regular, fill(self._gmsh, outlines), strict=True))
        for shape in new:
            ring, *holes = shape.loops
            if holes:
                _known_fillings[shape] = fill_loops(
                    self._gmsh, shape.loops, np.arange(len(ring)), len(ring)
                )
            elif not shape.is_regular:
                _known_fillings[shape] = fill_bracket(self._gmsh, ring, shape.counts[0])

    def mesh(self) -> Mesh:
        """Join the blocks, as they were last filled, into one mesh."""
        layout, edges = self._layout, self._edges
        on_edges = edges.coordinates
        inside, elements, blunted = [np.zeros((0, 3))], [], []
        total = len(on_edges)
        for index, block in enumerate(layout.blocks):
            placement, ring = self._placements[index], edges.ring(index)[0]
            filling, to_outline = _known_fillings[placement.shape], placement.to_outline
            if count := len(filling.inner):
                inner = np.repeat(on_edges[ring[:1]], count, axis=0)
                axes = layout.plates[block.plate].axes
                offsets = filling.inner @ np.linalg.inv(to_outline)
                inner[:, axes] = edges.in_plane[axes][ring[0]] + offsets
                inside.append(inner)
            quads = np.array([*ring, *range(total, total + count)])[filling.quads]
            if to_outline[0, 0] * to_outline[1, 1] < 0:
                is_triangle = quads[:, [2]] == quads[:, [3]]
                quads = np.where(is_triangle, quads[:, [1, 0, 2, 3]], quads[:, ::-1])
            elements.append(quads)
            if filling.is_blunted:
                blunted.append(block.plate)
            total += count
        owner = np.repeat(np.arange(len(elements), dtype=np.int64), [len(e) for e in elements])
        plate = np.array([block.plate for block in layout.blocks], dtype=np.int64)[owner]
        quads = np.vstack(elements).astype(np.int64)

        coordinates = np.vstack([on_edges, *inside])
        rises = np.array([each.normal != Y for each in layout.plates])[plate]
        in_webs = np.unique(quads[rises])
        in_webs = in_webs[in_webs >= len(on_edges)]
        coordinates[in_webs] = layout.shape.with_flat_levels(coordinates[in_webs])
        node_edge = np.full(total, -1)
        node_edge[len(layout.vertices) : len(on_edges)] = edges.owner
        # A bracket on a boundary leaves the nodes of a cut tip with no element at all.
        is_used = np.bincount(quads.ravel(), minlength=total) > 0
        quads = (np.cumsum(is_used) - 1)[quads]
        return Mesh(
            coordinates[is_used], quads, owner, plate, edges.counts, node_edge[is_used], (*blunted,)
        )


def _hole_outlines(layout: Partition, block: Block, size: float) -> list[Floats]:
    plate, outlines = layout.plates[block.plate], []
    for hole in block.holes:
        points = np.array([plate.point(*location) for location in hole_outline(hole, size)])
        outlines.append(layout.shape.with_true_levels(points)[:, plate.axes])
    return outlines
