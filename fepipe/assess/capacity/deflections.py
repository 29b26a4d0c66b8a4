"""Which members are followed under a patch, and how their deflection and sideways move are read."""

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from fepipe.fem.structure import Floats, Indices
from fepipe.messages import message
from fepipe.model.model import Contact, Model, PrimaryMember, Y, Z
from fepipe.readings import LONGEST_SPAN_DEPTHS

ON_SUPPORT_MM = 0.5

Span = tuple[float, float]  # the stations of two supports


class _Reading(NamedTuple):
    """The largest deflection, normal to the shell, between two supports."""

    nodes: Indices
    normals: Floats
    along: Floats | None  # 0 to 1 between the supports, to measure from the line between them
    span: float  # l, in mm

    def read(self, displacement: Floats) -> float:
        deflection = np.einsum("ij,ij->i", displacement[self.nodes, :3], self.normals)
        if self.along is not None:
            deflection -= deflection[0] + (deflection[-1] - deflection[0]) * self.along
        return float(deflection.max())


@dataclass(frozen=True)
class Gauge:
    """A span's deflection and length. Where a support is partial, the mean of its readings."""

    name: str
    member: PrimaryMember
    readings: tuple[tuple[float, _Reading], ...]  # each with its weight; the shortest last

    @property
    def span(self) -> float:
        return sum(weight * reading.span for weight, reading in self.readings)

    @property
    def nodes(self) -> Indices:
        return self.readings[0][1].nodes

    def read(self, displacement: Floats) -> float:
        return sum(weight * reading.read(displacement) for weight, reading in self.readings)


def gauges(model: Model, contact: Contact) -> list[Gauge]:
    """The patch's own member first, and then every other span of a primary member.

    The frames carry load to members that the patch does not touch, so none is left out.
    """
    own = contact.member
    centre = min(max(_on(own.axis, contact.patch.centre_mm), own.supports[0]), own.supports[-1])
    at_centre = centre - ON_SUPPORT_MM, centre + ON_SUPPORT_MM
    found = [_gauge(model, own, own.name, at_centre, from_chord=False)]
    for member in model.members:
        for span in _spans_touching(member, (-math.inf, math.inf)):
            if member is not own or span not in _spans_touching(own, at_centre):
                name = _span_name(model, member, span)
                found.append(_gauge(model, member, name, span, from_chord=True))
    return found


def _spans_touching(member: PrimaryMember, reach: Span, least: float = 0.0) -> dict[Span, float]:
    """Between the supports of at least this share, with their true lengths."""
    held = [n for n, share in enumerate(member.support_shares) if share >= least]
    return {
        (member.supports[first], member.supports[last]): sum(member.span_lengths[first:last])
        for first, last in pairwise(held)
        if member.supports[first] < reach[1] and member.supports[last] > reach[0]
    }


def _gauge(
    model: Model, member: PrimaryMember, name: str, reach: Span, *, from_chord: bool
) -> Gauge:
    """A support of share s counts in the readings whose weights add up to s."""
    stations, readings = model.parametric[member.foot, member.axis], []
    for share, lower in pairwise(sorted({0.0, *member.support_shares}, reverse=True)):
        spans = _spans_touching(member, reach, share)
        start, end = min(spans)[0], max(spans)[1]
        within = (stations > start - ON_SUPPORT_MM) & (stations < end + ON_SUPPORT_MM)
        along = (stations[within] - start) / (end - start) if from_chord else None
        span, nodes = min(*spans.values(), LONGEST_SPAN_DEPTHS * member.depth), member.foot[within]
        readings.append((share - lower, _Reading(nodes, model.normals[nodes], along, span)))
    return Gauge(name, member, tuple(readings))


def _on(axis: int, place: tuple[float, float]) -> float:
    return place[axis == Z]


def _span_name(model: Model, member: PrimaryMember, span: Span) -> str:
    if len(member.supports) == 2:
        return member.name
    first, last = (model.drawing_m(member.axis, station) for station in span)
    return message("name.span", name=member.name, first=first, last=last)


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
