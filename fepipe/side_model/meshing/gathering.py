"""Where plastic strain gathers in one row of elements, so that their size sets the error.

The nodes of the edges that end there are drawn towards that end, which costs few more elements.
"""

from collections.abc import Sequence
from itertools import chain

from fepipe.model.model import Y
from fepipe.side import Side
from fepipe.side_model.meshing.grading import Grading
from fepipe.side_model.partition.blocks import Block, Partition
from fepipe.units import ROUNDING_MM

Gathering = dict[int, tuple[bool, bool]]  # for an edge: towards its start, and towards its end


def gathering(side: Side, layout: Partition, grading: Grading) -> Gathering:
    """Return the edges of loaded members whose nodes are drawn towards an end.

    Strain gathers at supports, at bracket toes, and at the corners of slots and lugs. A loaded
    frame's free edge bears on a web as on a point, so that is such a corner too.
    """
    edges: set[int] = set()
    corners: set[int] = set()
    on_supports: set[int] = set()
    for block in grading.loaded_blocks(layout):
        plate = layout.plates[block.plate]
        member = plate.part.member
        assert member is not None
        stations = [] if member.is_plate else side.supports(member)
        held = _at_stations(layout, block, [*stations, *_toes(layout, block)])
        on_supports |= held
        if member.is_primary:
            edges.update(*block.sides)
            corners |= _slot_corners(layout, block)
        else:
            edges.update(*block.sides[:2])
            if block.v[1] == plate.box[1][1]:
                corners |= held.intersection(chain(*(layout.edges[e] for e in block.sides[1])))
    found = {}
    for edge in edges:
        start, end = ends = layout.edges[edge]
        is_along = layout.vertices[start, Y] == layout.vertices[end, Y]
        first, last = (at in corners or (is_along and at in on_supports) for at in ends)
        if first or last:
            found[edge] = first, last
    return found


def _vertices(layout: Partition, block: Block) -> dict[int, list[float]]:
    """Return the u and v of each vertex of the block."""
    axes = list(layout.plates[block.plate].axes)
    numbers = {vertex for edge in chain(*block.sides) for vertex in layout.edges[edge]}
    return {vertex: layout.vertices[vertex, axes].tolist() for vertex in numbers}


def _is_among(value: float, values: Sequence[float]) -> bool:
    return any(abs(value - each) < ROUNDING_MM for each in values)


def _at_stations(layout: Partition, block: Block, stations: list[float]) -> set[int]:
    return {at for at, (u, _) in _vertices(layout, block).items() if _is_among(u, stations)}


def _toes(layout: Partition, block: Block) -> list[float]:
    web = layout.plates[block.plate]
    brackets = (p for p in layout.plates if p.corner and p.axes == web.axes)
    return [u for bracket in brackets if bracket.offset == web.offset for u in bracket.box[0]]


def _slot_corners(layout: Partition, block: Block) -> set[int]:
    plate = layout.plates[block.plate]
    boxes = [plate.box] if plate.part.role == "collar" else plate.voids
    return {
        vertex
        for vertex, (u, v) in _vertices(layout, block).items()
        if any(_is_among(u, along) and _is_among(v, across) for along, across in boxes)
    }
