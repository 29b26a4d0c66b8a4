"""The panels into which stiffeners divide a web."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from fepipe.fem.structure import Floats, Indices
from fepipe.layout.rectangle import Interval
from fepipe.yard_model.edges import Edges, components, groups
from fepipe.yard_model.found.members import MeshMember

_SMALLEST_MM = 50.0  # a narrower piece, such as a collar, is no panel
_IN_LINE_MM = 50.0


class WebPanel(NamedTuple):
    rows: Indices  # into the web's elements
    girths: Interval
    levels: Interval
    sign: int  # neighbouring panels buckle in opposite directions

    @property
    def size(self) -> tuple[float, float]:
        return self.girths[1] - self.girths[0], self.levels[1] - self.levels[0]


def plate_fields(edges: Edges) -> Indices:
    """Label the elements, so that those between the same welds are alike."""
    first, second = edges.pairs
    is_open = (edges.count()[edges.of_use[first]] == 2) & edges.is_smooth
    return components(len(edges.shells), first[is_open] // 4, second[is_open] // 4)


def web_panels(member: MeshMember, fields: Indices) -> Iterator[WebPanel]:
    """Yield the panels of the member's stiffened bays. A rod or a beam bounds no panel."""
    web = member.web
    if not member.plain.is_primary:
        return
    bay = np.searchsorted(member.bay_ends[1:-1], web.girths.mean(axis=1))
    for in_bay in groups(bay).values():
        pieces = (in_bay[rows] for rows in groups(fields[web.elements[in_bay]]).values())
        found = [WebPanel(r, _reach(web.girths[r]), _reach(web.levels[r]), 1) for r in pieces]
        found = [panel for panel in found if min(panel.size) > _SMALLEST_MM]
        for panel in found if len(found) > 1 else ():
            before = sum(_is_before(other[1:3], panel[1:3]) for other in found)
            below = sum(_is_before(other[2:0:-1], panel[2:0:-1]) for other in found)
            yield panel._replace(sign=(-1) ** (before + below))


def _reach(values: Floats) -> Interval:
    return float(values.min()), float(values.max())


def _is_before(box: tuple[Interval, Interval], other: tuple[Interval, Interval]) -> bool:
    """Say whether a box starts before another in its first direction, and is in line with it."""
    return box[0][0] < other[0][0] - _IN_LINE_MM and box[1][0] <= sum(other[1]) / 2 < box[1][1]
