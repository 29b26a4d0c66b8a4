"""Which members are followed under a patch, and how their deflection and sideways move are read."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from fepipe.fem.structure import Floats, Indices
from fepipe.messages import message
from fepipe.model.model import Contact, Model, PrimaryMember, X, Y, Z
from fepipe.rules.readings import LONGEST_SPAN_DEPTHS

_ON_SUPPORT_MM = 0.5

Span = tuple[float, float]  # the stations of two supports


@dataclass(frozen=True)
class Gauge:
    """Reads a member's largest deflection, normal to the shell, between two of its supports."""

    name: str
    member: PrimaryMember
    span: float  # l, in mm
    nodes: Indices
    normals: Floats
    along: Floats | None  # 0 to 1 between the supports, to measure from the line between them

    def read(self, displacement: Floats) -> float:
        deflection = np.einsum("ij,ij->i", displacement[self.nodes, :3], self.normals)
        if self.along is not None:
            deflection -= deflection[0] + (deflection[-1] - deflection[0]) * self.along
        return float(deflection.max())


def gauges(model: Model, contact: Contact) -> list[Gauge]:
    """The patch's own member first, then each other span of a primary member under the patch."""
    own = contact.member
    centre = min(max(_on(own.axis, contact.patch.centre_mm), own.supports[0]), own.supports[-1])
    spans = _spans_touching(own, centre - _ON_SUPPORT_MM, centre + _ON_SUPPORT_MM)
    ends = min(spans)[0], max(spans)[1]
    found = [_gauge(model, own, own.name, ends, min(spans.values()), from_chord=False)]
    for member in model.members:
        across, corners = X + Z - member.axis, (contact.low, contact.high)
        low, high = (_on(across, corner) for corner in corners)
        position = model.parametric[member.foot[0], across]
        if not low - _ON_SUPPORT_MM <= position <= high + _ON_SUPPORT_MM:
            continue
        under = _spans_touching(member, *(_on(member.axis, corner) for corner in corners))
        for span, length in under.items():
            if member is not own or span not in spans:
                name = _span_name(model, member, span)
                found.append(_gauge(model, member, name, span, length, from_chord=True))
    return found


def _on(axis: int, place: tuple[float, float]) -> float:
    return place[axis == Z]


def _spans_touching(member: PrimaryMember, low: float, high: float) -> dict[Span, float]:
    """With their true lengths."""
    spans = zip(pairwise(member.supports), member.span_lengths, strict=True)
    return {(start, end): length for (start, end), length in spans if start < high and end > low}


def _span_name(model: Model, member: PrimaryMember, span: Span) -> str:
    if len(member.supports) == 2:
        return member.name
    first, last = (model.drawing_m(member.axis, station) for station in span)
    return message("name.span", name=member.name, first=first, last=last)


def _gauge(
    model: Model, member: PrimaryMember, name: str, ends: Span, length: float, *, from_chord: bool
) -> Gauge:
    (start, end), stations = ends, model.parametric[member.foot, member.axis]
    within = (stations > start - _ON_SUPPORT_MM) & (stations < end + _ON_SUPPORT_MM)
    nodes, stations = member.foot[within], stations[within]
    along = (stations - start) / (end - start) if from_chord else None
    span = min(length, LONGEST_SPAN_DEPTHS * member.depth)
    return Gauge(name, member, span, nodes, model.normals[nodes], along)


@dataclass(frozen=True)
class Sideways:
    """The largest moves in mm, each with the node where it occurs."""

    total: float  # from the web's foot
    trip: float  # of the free edge or flange, from the foot
    trip_node: int
    bow: float  # from the line between foot and edge
    bow_node: int


def sideways(model: Model, member: PrimaryMember, displacement: Floats) -> Sideways:
    nodes = np.unique(model.structure.shells.nodes[model.elements_of("web", member)])
    nodes = nodes[np.argsort(model.parametric[nodes, member.axis], kind="stable")]
    stations, level = model.parametric[nodes, member.axis], model.parametric[nodes, Y]
    normal = np.cross(*member.web_axes.at(stations))
    move = (displacement[nodes, :3] * normal).sum(axis=1)
    height = level / level.max()
    foot, edge = height < 1e-6, height > 0.98
    move -= np.interp(stations, stations[foot], move[foot])
    trip = np.interp(stations, stations[edge], move[edge])
    bow = np.abs(move - trip * height)
    worst_trip, worst_bow = np.abs(move * edge).argmax(), bow.argmax()
    return Sideways(
        float(np.abs(move).max()),
        float(abs(move[worst_trip])),
        int(nodes[worst_trip]),
        float(bow[worst_bow]),
        int(nodes[worst_bow]),
    )
