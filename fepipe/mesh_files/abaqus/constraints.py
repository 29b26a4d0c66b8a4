"""Supports with their axes, and rigid links."""

import numpy as np

from fepipe.fem.structure import Flags, Floats, Indices
from fepipe.mesh_files.abaqus.assembly import Instance
from fepipe.mesh_files.abaqus.blocks import Block, padded, plain
from fepipe.mesh_files.abaqus.geometry import MASS, Geometry
from fepipe.mesh_files.draft import (
    ALL_FREEDOMS,
    NO_ROWS,
    SPREADS_LOAD,
    Constraints,
    Remarks,
    used_nodes,
)
from fepipe.mesh_files.numbering import KEYS_PER_INSTANCE, to_real, to_whole
from fepipe.mesh_files.systems import System, axes_along

_NAMED = {
    "ENCASTRE": "123456",
    "PINNED": "123",
    "XSYMM": "156",
    "YSYMM": "246",
    "ZSYMM": "345",
    "XASYMM": "234",
    "YASYMM": "135",
    "ZASYMM": "126",
}
_TRANSLATIONS = np.arange(6) < 3


def read_axes(geometry: Geometry) -> Floats | None:
    axes = None
    for instance, block in geometry.blocks("TRANSFORM"):
        with block.blamed(geometry.sources):
            rows = geometry.members("NSET", block.need("NSET"), instance)
            a, b = np.reshape(padded([*block.numbers(), []][0], 6), (2, 3))
            kind, placement = block.parameters.get("TYPE", "R"), instance.placement
            if kind == "R":
                own = axes_along(a, b)
            elif kind == "C":  # the two points lie on the axis
                own = axes_along(b - a, np.eye(3)[np.abs(b - a).argmin()])[[1, 2, 0]]
            else:
                raise ValueError("only TYPE=R and TYPE=C can be read.")
            system = System(kind, placement.to_basic(a[None])[0], own @ placement.axes)
            if axes is None:
                axes = np.tile(np.eye(3), (len(geometry.nodes), 1, 1))
            axes[rows] = system.axes_at(geometry.coordinates[rows])
    return axes


def read_constraints(geometry: Geometry, remarks: Remarks) -> Constraints:
    reader = _Reader(geometry, remarks)
    readers = {
        "BOUNDARY": reader.boundary,
        "MPC": reader.multi_point,
        "RIGIDBODY": reader.rigid_body,
        "KINEMATICCOUPLING": reader.kinematic_coupling,
        "COUPLING": reader.coupling,
    }
    for instance, block in geometry.blocks(*readers):
        with block.blamed(geometry.sources):
            readers[block.keyword](block, instance)
    constraints, connections = reader.constraints, geometry.connections[geometry.kinds != MASS]
    for leader, rotations in reader.rotation_nodes.items():
        constraints.fixed[leader, 3:] |= constraints.fixed[rotations, :3]
    used = used_nodes(len(geometry.nodes), constraints.links(), connections)
    for block, reference in reader.distributing:
        if used[reference] or constraints.fixed[reference].any():
            raise geometry.sources.refusal(block.start, block.title, SPREADS_LOAD)
        used[reference] = True
        remarks.ignored["*DISTRIBUTING"] += 1
    return constraints


class _Reader:
    def __init__(self, geometry: Geometry, remarks: Remarks) -> None:
        self._geometry, self._remarks = geometry, remarks
        self.constraints = Constraints(len(geometry.nodes))
        self.distributing: list[tuple[Block, int]] = []
        self.rotation_nodes: dict[int, int] = {}
        self._is_renewed = False

    def boundary(self, block: Block, instance: Instance) -> None:
        if block.parameters.get("OP") == "NEW" and not self._is_renewed:
            self.constraints.fixed[:], self._is_renewed = False, True
        for name, *fields in block.lines():
            self.constraints.fixed[self._nodes(name, instance)] |= _freedoms(fields)
            is_moved = len(fields) > 2 and to_real(fields[2]) != 0
            self._remarks.counts["moved_supports"] += is_moved or "SUBMODEL" in block.parameters

    def multi_point(self, block: Block, instance: Instance) -> None:
        block.allow("INPUT")
        points = self._geometry.coordinates
        for kind, *names in block.lines():
            kind = plain(kind)
            if kind not in ("BEAM", "TIE", "PIN") or len(names) != 2:
                raise ValueError("only BEAM, TIE and PIN between two nodes or sets can be read.")
            followers, leaders = (self._nodes(name, instance) for name in names)
            if len(leaders) not in (1, len(followers)) or not len(leaders):
                raise ValueError("its two sets must have equally many nodes.")
            if kind != "BEAM" and not np.allclose(points[followers], points[leaders], 1e-6, 1e-6):
                raise ValueError(f"{kind} can be read only between nodes at one point.")
            for leader, rows in zip(leaders, np.split(followers, len(leaders)), strict=True):
                self._link(block, leader, rows, _TRANSLATIONS if kind == "PIN" else ALL_FREEDOMS)

    def rigid_body(self, block: Block, instance: Instance) -> None:
        block.allow("REFNODE ROTNODE TIENSET PINNSET NSET")
        leader = self._reference(block, instance)
        for name in ("TIENSET", "PINNSET", "NSET"):
            if name in block.parameters:
                tied = ALL_FREEDOMS if name == "TIENSET" else _TRANSLATIONS
                self._link(block, leader, self._nodes(block.need(name), instance), tied)
        if "ROTNODE" in block.parameters:  # in CalculiX its translations are the body's rotations
            self.rotation_nodes[leader] = self._reference(block, instance, "ROTNODE")

    def kinematic_coupling(self, block: Block, instance: Instance) -> None:
        block.allow("REFNODE")
        leader = self._reference(block, instance)
        for name, *fields in block.lines():
            tied = _freedoms(fields) if fields else ALL_FREEDOMS
            self._link(block, leader, self._nodes(name, instance), tied)

    def coupling(self, block: Block, instance: Instance) -> None:
        leader = self._reference(block, instance)
        if len(block.options) != 1:
            raise ValueError("it needs either *KINEMATIC or *DISTRIBUTING below it.")
        if block.options[0].keyword == "DISTRIBUTING":
            self.distributing.append((block, leader))
            return
        tied = np.any([_freedoms(x) for x in block.options[0].lines()] or [ALL_FREEDOMS], axis=0)
        block.allow("REFNODE SURFACE CONSTRAINTNAME" + " ORIENTATION" * bool(tied.all()))
        for owner, surface in self._geometry.blocks("SURFACE"):
            name = surface.parameters.get("NAME")
            is_meant = block.need("SURFACE") == (
                name if owner is instance else f"{owner.name}.{name}"
            )
            if is_meant and surface.parameters.get("TYPE") == "NODE":
                rows = [self._nodes(fields[0], owner) for fields in surface.lines()]
                self._link(block, leader, np.unique(np.concatenate([NO_ROWS, *rows])), tied)
                return
        raise ValueError("its surface must be defined, with TYPE=NODE.")

    def _nodes(self, name: str, instance: Instance) -> Indices:
        return self._geometry.members("NSET", name, instance)

    def _reference(self, block: Block, instance: Instance, parameter: str = "REFNODE") -> int:
        rows = self._nodes(block.need(parameter), instance)
        if len(rows) != 1:
            raise ValueError(f"{parameter} must be one node.")
        return int(rows[0])

    def _link(self, block: Block, leader: int, followers: Indices, tied: Flags) -> None:
        number = self._geometry.nodes.keys[leader] % KEYS_PER_INSTANCE
        self.constraints.link(f"{block.title} {number}", block.place, leader, followers, tied)


def _freedoms(fields: list[str]) -> Flags:
    """Read a name such as XSYMM, or the first and the last freedom."""
    first, last = map(plain, [*fields, "", ""][:2])
    if first in _NAMED:
        return np.array([digit in _NAMED[first] for digit in "123456"])
    freedoms = np.arange(1, 7)
    return (freedoms >= to_whole(first)) & (freedoms <= to_whole(last or first))
