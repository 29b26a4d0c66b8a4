"""Rings round holes, and the flanges of brackets and stiffeners, grown from a meshed free edge.

Each is sniped wherever its edge ends or meets other steel, so it is welded to its own plate alone.
"""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from fepipe.fem.structure import Flags, Floats, Indices
from fepipe.layout.surface import unit
from fepipe.model.quality import MAX_ASPECT_RATIO, aspect_ratios
from fepipe.side_model.geometry.mapping import ACROSS, HullMapping
from fepipe.side_model.geometry.plates import FaceBar, Plate
from fepipe.side_model.meshing.filler import Mesh
from fepipe.side_model.partition.blocks import Partition
from fepipe.units import ROUNDING_MM

_SNIPE = 0.3  # of the last element's length
_ASPECT_AIM = 2.85


@dataclass
class FaceBars:
    """The elements of rings and flanges. Their nodes follow the edges that they grew from."""

    mesh: Mesh
    elements: list[tuple[int, int, int, int]] = field(default_factory=list)
    owners: list[tuple[FaceBar, Plate]] = field(default_factory=list)  # for each element
    roots: list[tuple[int, int]] = field(default_factory=list)  # the edge that each grew from
    # For each node: two of the mesh's, its share of the way between them, and its offset.
    _nodes: list[tuple[int, int, float, int, float]] = field(default_factory=list)

    def node(self, first: int, second: int, share: float, axis: int, offset: float) -> int:
        self._nodes.append((first, second, share, axis, offset))
        return len(self.mesh.coordinates) + len(self._nodes) - 1

    def with_nodes(self, coordinates: Floats, shape: HullMapping | None) -> Floats:
        """Append the bars' nodes to the mesh's `coordinates`, which are flat without `shape`."""
        if not self._nodes:
            return coordinates
        first, second, share, axis, offset = map(np.array, zip(*self._nodes, strict=True))
        ways = np.eye(3)[axis]
        if shape is not None:
            slopes = np.stack(
                [shape.slopes(self.mesh.coordinates[first], each) for each in range(3)]
            )
            rows = np.arange(len(axis))
            ways = unit(np.cross(slopes[axis - 2, rows], slopes[axis - 1, rows]))
        roots = coordinates[first] + share[:, None] * (coordinates[second] - coordinates[first])
        return np.vstack([coordinates, roots + offset[:, None] * ways])


def grow_face_bars(mesh: Mesh, plates: Sequence[Plate], placed: Floats) -> FaceBars:
    """Grow every ring and flange from its free edge. `placed` has the mesh's nodes in the ship."""
    bars = FaceBars(mesh)
    on_plate = np.zeros(len(mesh.coordinates), np.int64)  # any one of each node's plates
    on_plate[mesh.elements] = mesh.plate[:, None]
    is_welded = np.zeros(len(on_plate), bool)
    is_welded[mesh.elements[on_plate[mesh.elements] != mesh.plate[:, None]]] = True
    for index, plate in enumerate(plates):
        if plate.flange or any(hole.ring for hole in plate.holes):
            edges = _outline(mesh.elements[mesh.plate == index])
            for bar, chosen in _edges_with_bars(plate, mesh.coordinates[edges][..., plate.axes]):
                _grow(bars, bar, plate, edges[chosen], is_welded, placed)
    return bars


def under_stretched_bars(mesh: Mesh, layout: Partition, shapes: tuple[Floats, Floats]) -> Indices:
    """Return the blocks whose free edge has elements that are too long for the flange on it."""
    blocks = []
    if any(plate.flange for plate in layout.plates):
        bars = grow_face_bars(mesh, layout.plates, shapes[0])
        elements = np.array(bars.elements, np.int64).reshape(-1, 4)
        ratios = aspect_ratios(bars.with_nodes(shapes[1], layout.shape)[elements])
        for index in np.flatnonzero(ratios > MAX_ASPECT_RATIO).tolist():
            start, end = (np.any(mesh.elements == node, axis=1) for node in bars.roots[index])
            blocks += mesh.block[start & end].tolist()
    return np.unique(np.array(blocks, np.int64))


def _outline(elements: Indices) -> Indices:
    """Return the edges that only one of these elements has, each in its element's order."""
    edges = np.column_stack([elements.ravel(), np.roll(elements, -1, axis=1).ravel()])
    edges = edges[edges[:, 0] != edges[:, 1]]
    _, first, uses = np.unique(np.sort(edges), axis=0, return_index=True, return_counts=True)
    return np.asarray(edges[first[uses == 1]])


def _edges_with_bars(plate: Plate, ends: Floats) -> Iterator[tuple[FaceBar, Flags]]:
    """Yield each face bar with the edges that carry it. `ends` has their u and v, (edges, 2, 2)."""
    for hole in plate.holes:
        if hole.ring:
            low, high = np.transpose(hole.box)
            yield hole.ring, np.asarray(((ends > low - 1) & (ends < high + 1)).all(axis=(1, 2)))
    runs = abs(ends[:, 1] - ends[:, 0]) > ROUNDING_MM
    if plate.flange and plate.corner:
        yield plate.flange, runs[:, 0] & runs[:, 1]
    elif plate.flange and (member := plate.part.member):
        assert plate.axes[1] == ACROSS[member.direction]
        yield plate.flange, runs[:, 0] & (abs(ends[:, 0, 1] - member.position) > ROUNDING_MM)


def _grow(
    bars: FaceBars, bar: FaceBar, plate: Plate, edges: Indices, is_welded: Flags, placed: Floats
) -> None:
    uses = Counter(edges.ravel().tolist())
    stops = {node for node, count in uses.items() if count == 1 or is_welded[node]}
    kept = [edge for edge in edges.tolist() if not stops.issuperset(edge)]
    lengths = [math.dist(*placed[edge]) for edge in kept] or [1.0]
    # Rows of this width are as far from square on the longest edge as on the shortest.
    row_width = math.sqrt((1 - _SNIPE) * min(lengths) * max(lengths))
    sniped = (
        n * (1 - _SNIPE) if stops.intersection(e) else n
        for n, e in zip(lengths, kept, strict=False)
    )
    widest = _ASPECT_AIM * min(sniped, default=1.0)
    offsets = [0.0]
    for edge in filter(None, bar.edges):
        rows = math.ceil(abs(edge) / (math.sqrt(2) * row_width))
        # If the edges are too unlike for that, the short ones decide. Long ones can be divided.
        if not max(lengths) / _ASPECT_AIM <= abs(edge) / rows <= widest:
            rows = math.ceil(abs(edge) / widest)
        offsets += [edge * (row + 1) / rows for row in range(rows)]
    offsets.sort()
    lines: dict[int, list[int]] = {}

    def line(node: int, other: int) -> list[int]:
        if node in stops or node not in lines:
            snipe = _SNIPE / max(map(abs, bar.edges)) if node in stops else 0.0
            lines[node] = [
                bars.node(node, other, snipe * abs(offset), plate.normal, offset)
                if offset
                else node
                for offset in offsets
            ]
        return lines[node]

    for start, end in kept:
        for (a, d), (b, c) in zip(
            pairwise(line(start, end)), pairwise(line(end, start)), strict=True
        ):
            bars.elements.append((a, b, c, d))
            bars.owners.append((bar, plate))
            bars.roots.append((start, end))
