"""A finite-element model, and what its elements and nodes stand for. It needs no case or side.

Its parametric coordinates are those of the structure laid out flat: the station x, the level
above the plating, and the station z. For a flat structure they are the nodes' own.
"""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np

from fepipe.audit_item import AuditItem
from fepipe.fem.structure import Flags, Floats, Indices, Structure
from fepipe.layout.patch import Patch
from fepipe.messages import message
from fepipe.units import MM_PER_M

X, Y, Z = 0, 1, 2
Role = Literal["plating", "inner_plating", "web", "flange", "bracket", "stiffener", "collar"]


class WebAxes(NamedTuple):
    """Unit vectors along a member and up its web, (k, 3), at k rising stations."""

    stations: Floats
    along: Floats
    up: Floats

    def at(self, stations: Floats) -> tuple[Floats, Floats]:
        along, up = (
            np.column_stack([np.interp(stations, self.stations, each) for each in vectors.T])
            for vectors in (self.along, self.up)
        )
        return along, up


@dataclass(frozen=True, eq=False, kw_only=True)
class PrimaryMember:
    """A web frame, stringer, deck or girder, in mm."""

    id: str  # in the layout
    name: str
    axis: int  # X or Z: the parametric coordinate that is its station
    foot: Indices  # its nodes on the plating, by rising station
    supports: tuple[float, ...]  # stations, its two ends among them
    support_shares: tuple[float, ...]  # how fully each supports it: over 0, and 1 at its ends
    span_lengths: tuple[float, ...]  # true, from each support to the next
    depth: float
    web_thickness: float
    web_axes: WebAxes


class FrameSpan(NamedTuple):
    """A local frame between two primary members or boundaries."""

    name: str
    nodes: Indices  # of its foot
    along: Floats  # where each of them lies, from 0 at one support to 1 at the other
    supports: Indices  # the plating's node at each of the two
    length: float  # true, in mm
    allowed_set: float  # a frame that keeps more than this, in mm, has given way


@dataclass(frozen=True)
class Part:
    """A piece of steel that people can name."""

    name: str
    role: Role
    member: PrimaryMember | None = None  # None for plating, and for the parts of a local frame
    group: str = "other"  # what pictures show and hide it with

    @property
    def is_plating(self) -> bool:
        return self.role in ("plating", "inner_plating")


class Contact(NamedTuple):
    """A patch on a model: where it lies, the member whose curve it gives, and its forces."""

    patch: Patch
    member: PrimaryMember
    forces: Floats  # (nodes, 6), of 1 MPa


class PlatingMap(NamedTuple):
    """The stations of the plating's elements, for a shell whose mesh is truer than its surface."""

    stations: Floats  # (elements of the plating, 4, 2)
    normals: Floats  # (elements of the plating, 3), inboard


class TopHinge(NamedTuple):
    """A hinge along the top of the model, where an upper deck may not clamp the web frames."""

    weights: Floats  # (nodes, 6): times the reactions, their moment about the hinge
    distances: Floats  # (nodes,), from the hinge
    warning: str  # for a pass that needs the moment, with what the case can do about it


@dataclass(frozen=True, eq=False, kw_only=True)
class Model:
    """An unloaded structure, with the parts and members that its elements and nodes make up."""

    structure: Structure
    parts: tuple[Part, ...]
    element_part: Indices  # (shell elements,), into parts
    members: tuple[PrimaryMember, ...]
    parametric: Floats  # (nodes, 3)
    normals: Floats  # (nodes, 3), the plating's inboard unit normal
    # Of every member that is not primary. Load-distributing stringers have no `frame_spans`.
    frame_feet: Indices = field(default_factory=lambda: np.zeros(0, np.int64))
    frame_spans: tuple[FrameSpan, ...] = ()
    origin_mm: tuple[float, float] = (0.0, 0.0)  # the drawing's x and z of the model's origin
    audit: tuple[AuditItem, ...] = ()
    top_hinge: TopHinge | None = None  # None if the side carries on above the model
    plating_map: PlatingMap | None = None  # None if `parametric` and the surface say it all

    def elements_of(self, role: Role | None = None, member: PrimaryMember | None = None) -> Flags:
        """Say which shell elements belong to parts of this role and of this member."""
        chosen = [role in (None, p.role) and member in (None, p.member) for p in self.parts]
        return np.asarray(np.array(chosen)[self.element_part])

    def web_parts(self, member: PrimaryMember) -> tuple[int, ...]:
        return tuple(n for n, p in enumerate(self.parts) if p.role == "web" and p.member is member)

    def member(self, id_: str) -> PrimaryMember:
        return next(member for member in self.members if member.id == id_)

    def file_elements(self) -> tuple[Indices | None, tuple[str, ...]]:
        """Return each shell's number and instance in a mesh file, and the instances' names."""
        return None, ("",)

    def part_name(self, element: int) -> str:
        return self.parts[self.element_part[element]].name

    def describe(self, element: int) -> str:
        """Describe an element by its part and its position, in the drawing's coordinates."""
        x, _, z = self.parametric[self.structure.shells.nodes[element]].mean(axis=0).tolist()
        x, z = self.drawing_m(X, x), self.drawing_m(Z, z)
        return message("place.element", part=self.part_name(element), x=x, z=z)

    def drawing_m(self, axis: int, station: float) -> float:
        return round(station + self.origin_mm[axis == Z], 3) / MM_PER_M
