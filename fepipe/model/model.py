"""A finite-element model of a side, and what its elements and nodes stand for."""

from dataclasses import dataclass

import numpy as np

from fepipe.audit_item import AuditItem
from fepipe.fem.structure import Flags, Floats, Indices, Structure
from fepipe.model.geometry.mapping import ACROSS, ALONG, ROUNDING_MM, Y
from fepipe.model.geometry.plates import SidePart
from fepipe.model.meshing.sizes import MeshSizes
from fepipe.side import Member, Side


@dataclass(frozen=True)
class Model:
    """The structure's load is 1 MPa on the patch."""

    structure: Structure
    side: Side
    parts: tuple[SidePart, ...]
    element_part: Indices  # (shell elements,), into parts
    perfect: Floats  # (nodes, 3), flat: x station, level above the shell, z station
    shape: Floats  # (nodes, 3), in ship axes, without the imperfection
    normals: Floats  # (nodes, 3), the shell's inboard unit normal
    spines: Flags  # (beams,): those that join a beam to a shell frame, and stand for no steel
    sizes: MeshSizes
    audit: tuple[AuditItem, ...] = ()

    def line(self, member: Member) -> tuple[Indices, Floats]:
        """The nodes along a member's foot on its skin, and their rising stations in mm."""
        foot = self.side.inner.distance if self.side.inner and member.on_inner_side else 0.0
        stations = self.perfect[:, ALONG[member.direction]]
        on_line = abs(self.perfect[:, ACROSS[member.direction]] - member.position) < ROUNDING_MM
        on_line &= abs(self.perfect[:, Y] - foot) < ROUNDING_MM
        on_line &= (stations > member.start - ROUNDING_MM) & (stations < member.end + ROUNDING_MM)
        nodes = np.flatnonzero(on_line)
        nodes = nodes[np.argsort(stations[nodes])]
        return nodes, stations[nodes]

    def elements_of(self, role: str) -> Flags:
        """Which shell elements belong to parts of this role."""
        return np.asarray(np.array([part.role == role for part in self.parts])[self.element_part])
