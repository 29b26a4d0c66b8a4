"""The model of a side, which also knows what it was made from."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from fepipe.fem.structure import Flags, Floats, Indices
from fepipe.layout.footprint import footprint
from fepipe.layout.patch import Patch
from fepipe.layout.rectangle import Interval
from fepipe.model.model import Model, Part, PrimaryMember, WebAxes, Y
from fepipe.side import Member, Side
from fepipe.side_model.geometry.mapping import ACROSS, ALONG
from fepipe.side_model.geometry.plates import SidePart
from fepipe.units import ROUNDING_MM

Footprint = tuple[Interval, Interval]  # the stations that a patch loads, in x and in z

_GROUPS = {
    "web_frame": "web-frames",
    "stringer": "stringers",
    "distributing_stringer": "stringers",
    "frame": "frames",
}


@dataclass(frozen=True, eq=False, kw_only=True)
class SideModel(Model):
    side: Side
    side_parts: tuple[SidePart, ...]  # one for each of `parts`
    nominal: Floats  # (nodes, 3), in ship axes, without the imperfection
    element_block: Indices  # of the mesher's partition; a ring's or flange's elements come after
    spines: Flags  # (beams,): those that join a beam to a shell frame, and stand for no steel


def foot_nodes(member: Member, parametric: Floats) -> Indices:
    """Return the nodes along the foot of a member of the outer shell, by rising station."""
    stations = parametric[:, ALONG[member.direction]]
    on_line = abs(parametric[:, ACROSS[member.direction]] - member.position) < ROUNDING_MM
    on_line &= abs(parametric[:, Y]) < ROUNDING_MM
    on_line &= (stations > member.start - ROUNDING_MM) & (stations < member.end + ROUNDING_MM)
    nodes = np.flatnonzero(on_line)
    return nodes[np.argsort(stations[nodes])]


def primary_member(side: Side, member: Member, parametric: Floats, web: Indices) -> PrimaryMember:
    """Describe a primary member for the model. `web` has the nodes of its web's elements."""
    axis, supports = ALONG[member.direction], side.support_shares(member)
    corners = parametric[web]
    stations = np.union1d(corners[..., axis], corners.mean(axis=1)[:, axis])
    across = np.full_like(stations, member.position)
    location = (across, stations) if member.direction == "vertical" else (stations, across)
    along = side.surface.tangent(member.direction, *location)
    return PrimaryMember(
        id=next(id_ for id_, each in side.members_by_id.items() if each == member),
        name=member.name,
        axis=axis,
        foot=foot_nodes(member, parametric),
        supports=tuple(supports),
        support_shares=tuple(supports.values()),
        span_lengths=tuple(side.true_length(member, *span) for span in pairwise(supports)),
        depth=member.depth,
        web_thickness=member.web_thickness,
        web_axes=WebAxes(stations, along, side.web_direction(member, stations)),
    )


def model_part(part: SidePart, primaries: Mapping[Member, PrimaryMember]) -> Part:
    member = part.member
    if member is None:
        return Part(part.name, part.role, None, "shell" if part.role == "plating" else "inner-side")
    groups = {"web": _GROUPS.get(member.kind, "other"), "flange": "flanges"}
    group = "inner-side" if member.on_inner_side else groups.get(part.role, "other")
    return Part(part.name, part.role, primaries.get(member), group)


def loaded_stations(side: Side, patch: Patch) -> Footprint:
    aft, fore, low, high = footprint(side.surface, side.length, side.height, patch).edges
    return (aft, fore), (low, high)
