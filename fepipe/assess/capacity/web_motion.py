"""How a member's web has moved out of its own plane."""

from dataclasses import dataclass

import numpy as np

from fepipe.fem.structure import Floats, Indices
from fepipe.model.build import Model
from fepipe.side.members import Member


@dataclass(frozen=True)
class Sideways:
    """The largest moves in mm, each with the node where it occurs."""

    total: float  # from the web's foot
    trip: float  # of the free edge or flange, from the foot
    trip_node: int
    bow: float  # from the line between foot and edge
    bow_node: int


def web_elements(model: Model, member: Member) -> Indices:
    parts = [i for i, p in enumerate(model.parts) if p.role == "web" and p.member == member]
    return np.flatnonzero(np.isin(model.element_part, parts))


def web_axes(model: Model, member: Member, stations: Floats) -> tuple[Floats, Floats]:
    """Unit vectors along the member and up its web."""
    across = np.full_like(stations, member.position)
    place = (across, stations) if member.direction == "vertical" else (stations, across)
    along = model.side.surface.tangent(member.direction, *place)
    return along, model.side.web_direction(member, stations)


def stations_of(member: Member, flat: Floats) -> Floats:
    return flat[:, 2 if member.direction == "vertical" else 0]


def sideways(model: Model, member: Member, displacement: Floats) -> Sideways:
    nodes = np.unique(model.structure.shells.nodes[web_elements(model, member)])
    nodes = nodes[np.argsort(stations_of(member, model.perfect[nodes]), kind="stable")]
    stations, level = stations_of(member, model.perfect[nodes]), model.perfect[nodes, 1]
    normal = np.cross(*web_axes(model, member, stations))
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
