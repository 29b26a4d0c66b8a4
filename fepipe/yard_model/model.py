"""The model of a yard's mesh, and what its elements and nodes stand for."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from fepipe.fem.structure import Floats, Indices
from fepipe.mesh_files.mesh import Numbers
from fepipe.messages import message
from fepipe.model.model import FrameSpan, Model, Part, PrimaryMember, Role, WebAxes, X, Y, Z
from fepipe.model.quality import areas
from fepipe.readings import FRAME_SET_SHARE, LONGITUDINAL_SET_SHARE
from fepipe.units import MM_PER_M
from fepipe.yard_model.edges import groups
from fepipe.yard_model.found.feet import plate_labels
from fepipe.yard_model.found.kinds import is_upright
from fepipe.yard_model.found.lines import at
from fepipe.yard_model.found.members import MeshMember
from fepipe.yard_model.found.structure import FoundStructure
from fepipe.yard_model.meshing.subdivision import FineMesh

_GROUPS = {
    "web_frame": "web-frames",
    "stringer": "stringers",
    "distributing_stringer": "stringers",
    "frame": "frames",
}
_SKIN_MM = 1000.0  # a plate that is larger than this both ways is no stiffener or bracket


@dataclass(frozen=True, eq=False, kw_only=True)
class YardModel(Model):
    nominal: Floats  # (nodes, 3), without the imperfection
    parent: Indices  # the yard's element that each shell is a part of
    numbers: Numbers  # the file's own, of the yard's elements

    def file_elements(self) -> tuple[Indices, tuple[str, ...]]:
        own = self.numbers
        return np.column_stack([own.values, own.instance])[self.parent], own.instances

    def part_name(self, element: int) -> str:
        number = self.numbers.label(self.parent[element])
        return message("yard.numbered", part=super().part_name(element), number=number)

    def describe(self, element: int) -> str:
        corners = self.nominal[self.structure.shells.nodes[element]]
        x, y, z = (corners.mean(axis=0) / MM_PER_M).tolist()
        return message("yard.element", part=self.part_name(element), x=x, y=y, z=z)


def foot_nodes(member: MeshMember, fine: FineMesh) -> tuple[Indices, Floats]:
    """Return the nodes along a member's foot, and their girths."""
    nodes, lengths = member.web.foot.nodes, member.web.foot_girths
    piece, share, ends = fine.along(nodes[:-1], nodes[1:])
    along = lengths[piece] + share * np.diff(lengths)[piece]
    return np.append(ends[:, 0], nodes[-1]), np.append(along, lengths[-1])


def primary_member(member: MeshMember, fine: FineMesh) -> PrimaryMember:
    web, (supports, shares) = member.web, np.array(member.supports).T
    marks = np.union1d(web.foot_girths, web.cuts[::5])
    return PrimaryMember(
        id=member.plain.id,
        name=member.plain.name,
        axis=Z if web.foot.axis else X,
        foot=foot_nodes(member, fine)[0],
        supports=tuple(member.station_at(supports).round(3).tolist()),
        support_shares=tuple(shares.tolist()),
        span_lengths=tuple(np.diff(supports).round(3).tolist()),
        depth=round(web.depth, 3),
        web_thickness=member.plain.web_thickness,
        web_axes=WebAxes(member.station_at(marks), web.along_at(marks), web.up_at(marks)),
    )


def parts_of(
    found: FoundStructure, fine: FineMesh, primaries: dict[str, PrimaryMember]
) -> tuple[tuple[Part, ...], Indices]:
    """Return the parts, and that of each of the yard's elements."""
    parts = [Part(message("part.shell_plating"), "plating", None, "shell")]
    part = np.full(len(found.is_shell), -1)

    def add(elements: Indices, new: Part) -> None:
        if len(elements := elements[part[elements] < 0]):
            part[elements] = len(parts)
            parts.append(new)

    part[found.flat.elements] = 0
    add(np.flatnonzero(found.is_shell), Part(parts[0].name, "inner_plating", None, "shell"))
    roles: tuple[tuple[Role, str], ...] = (
        ("web", "elements"),
        ("flange", "flange"),
        ("bracket", "brackets"),
    )
    for role, field in roles:
        for member in sorted(found.members, key=lambda member: not member.plain.is_primary):
            plain = member.plain
            group = {"web": _GROUPS.get(plain.kind, "other"), "flange": "flanges"}.get(
                role, "other"
            )
            name = message(f"part.{role}", member=plain.name)
            add(getattr(member.web, field), Part(name, role, primaries.get(plain.id), group))
    others, corners = np.flatnonzero(part < 0), found.work.points[found.work.shells]
    for rows in groups(plate_labels(fine.edges, part >= 0)[others]).values():
        own = corners[others[rows]]
        is_skin = areas(own).sum() > _SKIN_MM * np.linalg.norm(np.ptp(own, axis=(0, 1))) / 2
        kind: tuple[Role, None, str] = (
            ("inner_plating", None, "inner-side") if is_skin else ("stiffener", None, "other")
        )
        add(others[rows], Part(message("yard.other_plate"), *kind))
    return tuple(parts), part


def parametric_of(found: FoundStructure, fine: FineMesh) -> tuple[Floats, Floats]:
    """Return each node's stations and level, and the normal of the plating under it.

    A member's nodes take their station from its own foot, and their level from their rise.
    """
    flat, count = found.flat, len(fine.points)
    parts, stations = fine.at_corners(flat.elements, flat.stations)
    on_shell, normals = np.zeros((count, 3)), np.zeros((count, 3))
    on_shell[fine.shells[parts], X], on_shell[fine.shells[parts], Z] = np.moveaxis(stations, -1, 0)
    np.add.at(normals, fine.shells[parts], found.normals[fine.parent[parts], None])
    plating = np.unique(fine.shells[parts])
    levels, nearest = KDTree(fine.points[plating]).query(fine.points)
    parametric, normals = on_shell[plating[nearest]], normals[plating[nearest]]
    parametric[:, Y] = levels
    own_stations = []
    for member in sorted(found.members, key=lambda member: member.plain.is_primary):
        web = member.web
        parts, places = fine.at_corners(web.elements, np.stack([web.girths, web.rises], axis=-1))
        nodes, (along, rises) = fine.shells[parts].ravel(), places.reshape(-1, 2).T
        parametric[nodes[levels[nodes] > 0, None], [X, Z]] = at(
            along[levels[nodes] > 0], web.foot_girths, web.foot.stations
        )
        parametric[nodes, Y] = rises * web.depth * (levels[nodes] > 0)
        feet, on_foot = foot_nodes(member, fine)
        stations = member.station_at(np.append(along, on_foot))
        own_stations.append((np.append(nodes, feet), Z if web.foot.axis else X, stations))
    for nodes, axis, stations in own_stations:
        parametric[nodes, axis] = stations
    return parametric, normals / np.linalg.norm(normals, axis=1, keepdims=True)


def frame_spans(found: FoundStructure, fine: FineMesh) -> Iterator[FrameSpan]:
    """Yield the spans of every member that is not primary."""
    parts, stations = fine.at_corners(found.flat.elements, found.flat.stations)
    on_shell, plating = KDTree(stations.reshape(-1, 2)), fine.shells[parts].ravel()
    for member in found.members:
        nodes, along = foot_nodes(member, fine)
        for start, end, _, ends in member.spans:
            if not (within := (start + 1 < along) & (along < end - 1)).any():
                continue
            allowed = FRAME_SET_SHARE * (end - start)
            if member.plain.kind == "frame" and not is_upright(member.web):
                allowed = max(allowed, LONGITUDINAL_SET_SHARE * member.spacing)
            yield FrameSpan(
                name=member.plain.name,
                nodes=nodes[within],
                along=(along[within] - start) / (end - start),
                supports=plating[on_shell.query(ends)[1]],
                length=end - start,
                allowed_set=allowed,
            )
