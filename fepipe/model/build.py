"""Build the finite-element model of one case under one patch."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from fepipe.errors import InputError
from fepipe.fem.structure import DOFS_PER_NODE, Floats, Indices, Shells, Steel, Structure
from fepipe.model.audit import AuditItem, adjustments_item, audit_mesh
from fepipe.model.blocks import cut_into_blocks
from fepipe.model.grading import Grading, MeshSizes, frame_spacing, grid_stations, mesh_sizes
from fepipe.model.imperfection import imperfection
from fepipe.model.mesh import mesh_layout
from fepipe.model.patch import Patch
from fepipe.model.plates import ACROSS, ALONG, Part, X, Y, Z, side_plates
from fepipe.model.pressure import loaded_areas
from fepipe.model.quality import is_folded
from fepipe.model.sections import meshed_sections
from fepipe.model.supports import fixed_freedoms
from fepipe.side import Member, Side, build_side

if TYPE_CHECKING:
    from fepipe.case import Case

_SAME_MM = 1e-3
_MOST_ELEMENTS = 2_000_000  # far beyond what can be solved; a slip such as a size in metres


@dataclass(frozen=True)
class Model:
    """A structure whose load is 1 MPa on the patch, and what its elements and nodes stand for."""

    structure: Structure
    side: Side
    parts: tuple[Part, ...]
    element_part: Indices  # (elements,), into parts
    perfect: Floats  # (nodes, 3), the coordinates without the imperfection
    normals: Floats  # (nodes, 3), the shell's inboard unit normal
    sizes: MeshSizes
    audit: tuple[AuditItem, ...]

    def line(self, member: Member) -> tuple[Indices, Floats]:
        """The nodes along a member's foot on the shell, and their rising stations in mm."""
        off_line = abs(self.perfect[:, ACROSS[member.direction]] - member.position)
        nodes = np.flatnonzero((off_line < _SAME_MM) & (self.perfect[:, Y] < _SAME_MM))
        stations = self.perfect[nodes, ALONG[member.direction]]
        order = np.argsort(stations)
        return nodes[order], stations[order]


def build_model(case: Case, patch: Patch) -> Model:
    side = build_side(case)
    _refuse_overhang(side, patch)
    model = _unloaded_model(case, side, patch)
    return replace(model, structure=replace(model.structure, load=patch_load(model, patch)))


def build_whole_model(case: Case) -> Model:
    """A coarse model that favours no position. It has no load and no imperfection."""
    return _unloaded_model(case, build_side(case), None)


def patch_load(model: Model, patch: Patch) -> Floats:
    """The nodal forces of 1 MPa on a patch, (nodes, 6)."""
    _refuse_overhang(model.side, patch)
    on_shell = np.array([part.role == "plating" for part in model.parts])[model.element_part]
    elements = model.structure.shells.nodes[on_shell]
    (aft, fore), (low, high) = patch.x_range_mm, patch.z_range_mm
    shares = loaded_areas(model.perfect[:, [X, Z]], elements, (aft, low), (fore, high))
    load = np.zeros((len(shares), DOFS_PER_NODE))
    load[:, :3] = shares[:, None] * model.normals
    return load


def _unloaded_model(case: Case, side: Side, patch: Patch | None) -> Model:
    _refuse_unmeshed(side)
    sizes = mesh_sizes(frame_spacing(side), case.mesh.size_mm, case.mesh.coarse_size_mm)
    stations = grid_stations(side, sizes)
    sections, adjustments = meshed_sections(side, stations)
    plates = side_plates(side, sections, stations)
    layout = cut_into_blocks(plates)
    grading = Grading(side, patch, sizes)
    least = [grading.least_counts(plates[block.plate], block) for block in layout.blocks]
    if (elements := sum(along_u * along_v for along_u, along_v in least)) > _MOST_ELEMENTS:
        raise InputError(
            f"mesh.size_mm: elements of {sizes.fine:g} mm would number over {elements:,}, "
            "which is too many to solve; give a larger size"
        )
    analysis = case.analysis

    def imperfect(points: Floats) -> Floats:
        if patch is None or analysis.imperfection == "none":
            return points
        scales = analysis.bow_imperfection_scale, analysis.sweep_imperfection_scale
        return points + imperfection(side, sections, points, *scales)

    mesh = mesh_layout(layout, least, imperfect)
    perfect, coordinates = mesh.coordinates, imperfect(mesh.coordinates)
    folded = is_folded(perfect[mesh.elements], coordinates[mesh.elements])
    if folded.any():
        raise InputError(
            "analysis: the imperfection is larger than the elements that it squeezes in the "
            f"{plates[mesh.plate[folded.argmax()]].part.name}; lower bow_imperfection_scale or "
            "sweep_imperfection_scale, or give a larger mesh.size_mm"
        )

    parts = tuple(dict.fromkeys(plate.part for plate in plates))
    element_part = np.array([parts.index(plate.part) for plate in plates], np.int64)[mesh.plate]
    normals = np.tile([0.0, 1.0, 0.0], (len(perfect), 1))

    thickness = np.array([plate.thickness for plate in plates], dtype=np.float64)[mesh.plate]
    structure = Structure(
        coordinates=coordinates,
        shells=Shells(mesh.elements, thickness, np.zeros_like(mesh.plate)),
        steels=(_steel(case, side),),
        fixed=fixed_freedoms(side, perfect),
        load=np.zeros((len(perfect), DOFS_PER_NODE)),
        large_displacement=analysis.geometry == "large",
    )
    audit = audit_mesh(side, sections, structure, perfect, parts, element_part)
    audit += (adjustments_item(adjustments),)
    return Model(structure, side, parts, element_part, perfect, normals, sizes, audit)


def _refuse_unmeshed(side: Side) -> None:
    plain = all(
        (m.start, m.end) == (0, side.length_of(m))
        and not (m.flange_side or m.is_plate or m.web_angle_deg)
        and m.steel.yield_mpa == side.strakes[0].steel.yield_mpa
        for m in side.members
    )
    details = side.openings + side.slots + side.end_brackets + side.tripping_brackets
    more = details or side.web_stiffeners or side.inner or side.strakes[1:]
    if more or not plain or not side.surface.is_flat:
        raise InputError("only a flat single side of tees and flat bars can be meshed")


def _steel(case: Case, side: Side) -> Steel:
    material = case.material
    return Steel(
        material.youngs_modulus_mpa,
        material.poisson,
        side.strakes[0].steel.yield_mpa,
        material.tangent_modulus_mpa,
    )


def _refuse_overhang(side: Side, patch: Patch) -> None:
    """Part of the force would be lost."""
    (aft, fore), (low, high) = patch.x_range_mm, patch.z_range_mm
    overhang = max(-aft, -low, fore - side.length, high - side.height)
    if overhang > 0.01:
        raise InputError(
            f"patch {patch.name!r} overhangs the model by {overhang:.4g} mm; "
            "move it inside, or make it smaller"
        )
