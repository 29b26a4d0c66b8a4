"""Fill every block for given counts. Blocks share their edges' nodes, so the mesh conforms."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from fepipe.fem.structure import Floats, Indices
from fepipe.model.model import Y
from fepipe.side_model.meshing.brackets import fill_bracket
from fepipe.side_model.meshing.gathering import Gathering
from fepipe.side_model.meshing.grading import LeastCounts
from fepipe.side_model.meshing.outlines import EdgeNodes, Shape, placements, transformed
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


@dataclass(frozen=True, eq=False)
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
        self._counts = np.zeros(len(layout.edges), np.int64)
        self._shapes: dict[int, Shape] = {}
        self._fillings: dict[int, Filling] = {}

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

    def fill(self, counts: Indices) -> None:
        """Mesh again the blocks that have a new count on an edge."""
        self._edges = EdgeNodes(self._layout, counts, self._biases)
        block, _, edge, _, _ = placements(self._layout).runs
        changed = np.flatnonzero(np.bincount(block, (counts != self._counts)[edge] & (edge >= 0)))
        shapes = dict(zip(changed.tolist(), self._edges.shapes(changed, self._holes), strict=True))
        self._fill_shapes(shapes.values())
        self._counts = counts.copy()
        self._shapes |= shapes
        self._fillings |= {index: _known_fillings[shape] for index, shape in shapes.items()}

    def bad_blocks(self, *, will_smooth: bool) -> list[int]:
        """Return the blocks that need other counts. They are fewer if smoothing will follow."""
        bad, is_lopsided = [], self._edges.lopsided().tolist()
        for block, filling in self._fillings.items():
            if filling.is_mendable if will_smooth else filling.acceptable:
                if is_lopsided[block]:
                    bad.append(block)
                continue
            self._tries[block] += 1
            most = _TRIES_BEFORE_SMOOTHING if will_smooth else _TRIES_FOR_IRREGULAR_BLOCK
            if self._tries[block] <= most or (self._shapes[block].is_regular and not will_smooth):
                bad.append(block)
        return bad

    def _fill_shapes(self, shapes: Iterable[Shape]) -> None:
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
        layout, edges, placed = self._layout, self._edges, placements(self._layout)
        fillings, on_edges = self._fillings.values(), edges.coordinates
        blocks, sizes = np.arange(len(fillings)), np.array([len(each.inner) for each in fillings])
        block = np.repeat(blocks, sizes)
        offsets = transformed(
            np.concatenate([each.inner for each in fillings]), placed.from_outline[block]
        )
        inside = on_edges[edges.rings[edges.ring_starts[block]]]
        np.put_along_axis(inside, placed.axes[block], edges.origins[block] + offsets, axis=1)
        coordinates = np.vstack([on_edges, inside])
        total = len(coordinates)

        owner = np.repeat(blocks, [len(each.quads) for each in fillings])
        own = np.concatenate([each.quads for each in fillings])
        past_ring = own - edges.ring_sizes[owner, None]
        quads = np.where(
            past_ring < 0,
            edges.rings.take(own + edges.ring_starts[owner, None], mode="clip"),
            past_ring + (len(on_edges) + sizes.cumsum() - sizes)[owner, None],
        )
        turned = np.where(quads[:, [2]] == quads[:, [3]], quads[:, [1, 0, 2, 3]], quads[:, ::-1])
        quads = np.where(placed.is_turned_over[owner, None], turned, quads)
        plate = np.array([block.plate for block in layout.blocks], dtype=np.int64)[owner]
        blunted = [layout.blocks[n].plate for n, each in enumerate(fillings) if each.is_blunted]

        in_webs = len(on_edges) + np.flatnonzero((placed.axes == Y).any(axis=1)[block])
        coordinates[in_webs] = layout.shape.with_flat_levels(coordinates[in_webs])
        node_edge = np.full(total, -1)
        node_edge[len(layout.vertices) : len(on_edges)] = edges.owner
        # A bracket on a boundary leaves the nodes of a cut tip with no element at all.
        is_used = np.bincount(quads.ravel(), minlength=total) > 0
        quads = (np.cumsum(is_used) - 1)[quads]
        counts = tuple(edges.counts.tolist())
        return Mesh(
            coordinates[is_used], quads, owner, plate, counts, node_edge[is_used], (*blunted,)
        )


def _hole_outlines(layout: Partition, block: Block, size: float) -> list[Floats]:
    plate, outlines = layout.plates[block.plate], []
    for hole in block.holes:
        points = np.array([plate.point(*location) for location in hole_outline(hole, size)])
        outlines.append(layout.shape.with_true_levels(points)[:, plate.axes])
    return outlines
