"""From blocks to nodes and elements. Blocks share their edges' nodes, so the mesh conforms."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import Any

import numpy as np

from fepipe.fem.structure import Floats, Indices
from fepipe.model.blocks import Block, Layout
from fepipe.model.divisions import Divisions
from fepipe.model.gmsh_grids import gmsh_session
from fepipe.model.quality import MAX_ASPECT_RATIO, aspect_ratios
from fepipe.model.transitions import Filling, Outline, fill

# Each round refines the blocks that meshed badly. Any still bad after these fail the audit.
_ROUNDS = 200
_ROUNDS_FOR_FINAL_SHAPE = 8
_SAME_MM = 1e-3

_Shape = tuple[tuple[int, ...], bytes]


@dataclass(frozen=True)
class Mesh:
    """The perfect geometry."""

    coordinates: Floats  # (nodes, 3)
    elements: Indices  # (elements, 4)
    block: Indices  # (elements,)
    plate: Indices  # (elements,)


@dataclass(frozen=True)
class _Placement:
    """Where a block's outline lies in the model."""

    nodes: list[int]
    shape: _Shape
    signs: tuple[int, int]  # -1 where the outline is mirrored in u or v
    lopsided: bool  # on the model's middle, with a transition that cannot be centred


def mesh_layout(
    layout: Layout, least: Sequence[tuple[int, int]], final_shape: Callable[[Floats], Floats]
) -> Mesh:
    """`least` holds each block's least counts along u and v.

    `final_shape` takes nodes to where the solver will see them. Elements keep their aspect ratio
    there too.
    """
    divisions = Divisions(layout, least)
    fillings: dict[_Shape, Filling] = {}
    with gmsh_session() as gmsh:
        for _ in range(_ROUNDS_FOR_FINAL_SHAPE):
            mesh = _flat_mesh(gmsh, layout, divisions, fillings)
            ratios = aspect_ratios(final_shape(mesh.coordinates)[mesh.elements])
            stretched = np.unique(mesh.block[ratios > MAX_ASPECT_RATIO]).tolist()
            if not stretched:
                break
            divisions.shorten(stretched)
    return mesh


def _flat_mesh(
    gmsh: Any, layout: Layout, divisions: Divisions, fillings: dict[_Shape, Filling]
) -> Mesh:
    """Blocks of one shape are meshed once, and remembered in `fillings`."""
    for _ in range(_ROUNDS):
        edges = _EdgeNodes(layout, divisions.counts())
        placements = [edges.place(block) for block in layout.blocks]
        new = [s for s in dict.fromkeys(p.shape for p in placements) if s not in fillings]
        outlines = [Outline(np.frombuffer(ring).reshape(-1, 2), counts) for counts, ring in new]
        fillings.update(zip(new, fill(gmsh, outlines), strict=True))
        bad = [
            i for i, p in enumerate(placements) if p.lopsided or not fillings[p.shape].acceptable
        ]
        if not bad:
            break
        divisions.refine(bad)
    return _assemble(layout, edges.coordinates, placements, fillings)


class _EdgeNodes:
    """The vertices, then evenly spaced nodes on each edge."""

    def __init__(self, layout: Layout, counts: Sequence[int]) -> None:
        self._layout = layout
        firsts = list(accumulate((count - 1 for count in counts), initial=len(layout.vertices)))
        self._nodes = [
            [start, *range(firsts[edge], firsts[edge + 1]), end]
            for edge, (start, end) in enumerate(layout.edges)
        ]
        owner = np.repeat(np.arange(len(counts)), np.array(counts) - 1)
        steps = np.arange(firsts[0], firsts[-1]) - np.array(firsts)[owner] + 1
        starts, ends = layout.vertices[np.array(layout.edges)[owner].T]
        between = starts + (ends - starts) * (steps / np.array(counts)[owner])[:, None]
        self.coordinates: Floats = np.vstack([layout.vertices, between])
        self._in_plane = {p.axes: self.coordinates[:, p.axes] for p in layout.plates}
        self._twice_middle = layout.vertices.max(axis=0).tolist()

    def place(self, block: Block) -> _Placement:
        axes = self._layout.plates[block.plate].axes
        low, high, left, right = (
            [self._nodes[side[0]][0], *(node for edge in side for node in self._nodes[edge][1:])]
            for side in block.sides
        )
        # Blocks past the middle of the model are meshed as mirror images, to keep its symmetry.
        past_u = sum(block.u) - self._twice_middle[axes[0]]
        past_v = sum(block.v) - self._twice_middle[axes[1]]
        mirror_u, mirror_v = past_u > _SAME_MM, past_v > _SAME_MM
        if mirror_u:
            low, high, left, right = low[::-1], high[::-1], right, left
        if mirror_v:
            low, high, left, right = high, low, left[::-1], right[::-1]
        signs = (-1 if mirror_u else 1, -1 if mirror_v else 1)
        nodes = low[:-1] + right[:-1] + high[:0:-1] + left[:0:-1]
        ring = self._in_plane[axes][nodes]
        ring = ((ring - ring[0]) * signs).round(4) + 0.0  # adding zero turns -0.0 into 0.0
        counts = tuple(len(side) - 1 for side in (low, right, high, left))
        lopsided = any(
            abs(past) <= _SAME_MM and first % 2 == 0 and (first - second) % 4 == 2
            for past, (first, second) in ((past_u, counts[::2]), (past_v, counts[1::2]))
        )
        return _Placement(nodes, (counts, ring.tobytes()), signs, lopsided)


def _assemble(
    layout: Layout,
    on_edges: Floats,
    placements: Sequence[_Placement],
    fillings: dict[_Shape, Filling],
) -> Mesh:
    coordinates, elements = [on_edges], []
    total = len(on_edges)
    for block, placement in zip(layout.blocks, placements, strict=True):
        filling = fillings[placement.shape]
        count = len(filling.inner)
        if count:
            inner = np.repeat(on_edges[placement.nodes[:1]], count, axis=0)
            inner[:, layout.plates[block.plate].axes] += filling.inner * placement.signs
            coordinates.append(inner)
        quads = np.array([*placement.nodes, *range(total, total + count)])[filling.quads]
        elements.append(quads if placement.signs[0] == placement.signs[1] else quads[:, ::-1])
        total += count
    owner = np.repeat(np.arange(len(elements), dtype=np.int64), [len(e) for e in elements])
    plate = np.array([block.plate for block in layout.blocks], dtype=np.int64)[owner]
    return Mesh(np.vstack(coordinates), np.vstack(elements).astype(np.int64), owner, plate)
