"""Which members are followed under a patch, over which span, and how their deflection is read."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from fepipe.fem.structure import Floats, Indices
from fepipe.model.build import Model
from fepipe.model.patch import Patch
from fepipe.model.patch_load import footprint
from fepipe.rules.readings import LONGEST_SPAN_DEPTHS
from fepipe.side.members import Member

_SAME_MM = 0.5


@dataclass(frozen=True)
class Gauge:
    """Reads a member's largest deflection, normal to the shell, between two of its supports."""

    name: str
    member: Member
    span: float  # l, in mm
    nodes: Indices
    normals: Floats
    along: Floats | None  # 0 to 1 between the supports, to measure from the line between them

    def read(self, displacement: Floats) -> float:
        deflection = np.einsum("ij,ij->i", displacement[self.nodes, :3], self.normals)
        if self.along is not None:
            deflection -= deflection[0] + (deflection[-1] - deflection[0]) * self.along
        return float(deflection.max())


def gauges(model: Model, patch: Patch) -> list[Gauge]:
    """The patch's own member first, then each other span of a primary member under the patch."""
    side = model.side
    own = side.nearest(patch.member, *patch.centre_mm)
    centre = min(max(own.along(*patch.centre_mm), own.start), own.end)
    own_spans = _spans_touching(side.supports(own), centre - _SAME_MM, centre + _SAME_MM)
    length = min(side.true_length(own, *span) for span in own_spans)
    found = [_gauge(model, own, own.name, own_spans[0][0], own_spans[-1][1], length, False)]

    low, high = zip(*footprint(side, patch), strict=True)
    for member in side.members:
        under = member.across(*low) - _SAME_MM <= member.position <= member.across(*high) + _SAME_MM
        if not (member.is_primary and under):
            continue
        supports = side.supports(member)
        for start, end in _spans_touching(supports, member.along(*low), member.along(*high)):
            if member != own or (start, end) not in own_spans:
                name = member.name
                if len(supports) > 2:
                    first, last = (member.along(*side.axes.drawing_m(s, s)) for s in (start, end))
                    name += f", from {first:g} to {last:g} m"
                length = side.true_length(member, start, end)
                found.append(_gauge(model, member, name, start, end, length, True))
    return found


def _spans_touching(
    supports: tuple[float, ...], low: float, high: float
) -> list[tuple[float, float]]:
    return [(start, end) for start, end in pairwise(supports) if start < high and end > low]


def _gauge(
    model: Model, member: Member, name: str, start: float, end: float, length: float, chord: bool
) -> Gauge:
    nodes, stations = model.line(member)
    within = (stations > start - _SAME_MM) & (stations < end + _SAME_MM)
    nodes, stations = nodes[within], stations[within]
    along = (stations - start) / (end - start) if chord else None
    span = min(length, LONGEST_SPAN_DEPTHS * member.depth)
    return Gauge(name, member, span, nodes, model.normals[nodes], along)
