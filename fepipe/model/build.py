"""Build the finite-element model of one case under one patch."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from fepipe.errors import InputError
from fepipe.fem.structure import DOFS_PER_NODE, Floats, Shells, Steel, Structure
from fepipe.model.audit.mesh import adjustments_item, audit_model
from fepipe.model.geometry.beams import mesh_bars
from fepipe.model.geometry.mapping import HullMapping, X, Z
from fepipe.model.geometry.steel_plan import SteelPlan
from fepipe.model.imperfection import imperfection
from fepipe.model.meshing.edge_counts import TooFineError
from fepipe.model.meshing.mesh import Mesh
from fepipe.model.meshing.mesher import draft_model
from fepipe.model.meshing.quality import MAX_ANGLE_DEG, MAX_SLANTED_ANGLE_DEG, is_folded
from fepipe.model.model import Model
from fepipe.model.patch import Patch
from fepipe.model.patch_load import patch_forces
from fepipe.model.supports import fixed_freedoms

if TYPE_CHECKING:
    from fepipe.case import Case

__all__ = ["Model", "build_model", "build_whole_model", "patch_load"]


def build_model(case: Case, patch: Patch) -> Model:
    """A model that is fine where this patch loads it. Its load is 1 MPa on the patch."""
    model = _unloaded_model(case, patch)
    return replace(model, structure=replace(model.structure, load=patch_load(model, patch)))


def build_whole_model(case: Case) -> Model:
    """A coarse model that favours no position. It has no load and no imperfection."""
    return _unloaded_model(case, None)


def patch_load(model: Model, patch: Patch) -> Floats:
    """The nodal forces of 1 MPa on a patch, (nodes, 6)."""
    plating = model.structure.shells.nodes[model.elements_of("plating")]
    load = np.zeros((len(model.perfect), DOFS_PER_NODE))
    load[:, :3] = patch_forces(model.side, patch, model.perfect, plating)
    return load


def _unloaded_model(case: Case, patch: Patch | None) -> Model:
    draft, analysis, material = draft_model(case, patch), case.analysis, case.material
    shape, plan = draft.shape, draft.plan
    side, plates = shape.side, plan.plates
    scales = analysis.bow_imperfection_scale, analysis.sweep_imperfection_scale
    is_perfect = patch is None or analysis.imperfection == "none"
    final_shapes = partial(_final_shapes, shape, plan, None if is_perfect else scales)
    max_angle_deg = MAX_ANGLE_DEG if shape.is_flat else MAX_SLANTED_ANGLE_DEG
    mesh = draft.mesh(final_shapes, max_angle_deg)
    flat, (placed, coordinates) = mesh.coordinates, final_shapes(mesh)

    yields = dict.fromkeys([*(p.yield_mpa for p in plates), *(b.yield_mpa for b in plan.bars)])
    steel_number = {stress: number for number, stress in enumerate(yields)}
    young, tangent = material.youngs_modulus_mpa, material.tangent_modulus_mpa
    beams, spines = mesh_bars(shape, plan.bars, flat, steel_number)
    structure = Structure(
        coordinates=coordinates,
        shells=Shells(
            mesh.elements,
            np.array([plate.thickness for plate in plates], np.float64)[mesh.plate],
            np.array([steel_number[plate.yield_mpa] for plate in plates], np.int64)[mesh.plate],
        ),
        steels=tuple(Steel(young, material.poisson, stress, tangent) for stress in yields),
        fixed=fixed_freedoms(side, flat),
        load=np.zeros((len(flat), DOFS_PER_NODE)),
        large_displacement=analysis.geometry == "large",
        beams=beams,
    )
    part_number = {part: n for n, part in enumerate(dict.fromkeys(p.part for p in plates))}
    model = Model(
        structure=structure,
        side=side,
        parts=tuple(part_number),
        element_part=np.array([part_number[plate.part] for plate in plates], np.int64)[mesh.plate],
        perfect=flat,
        shape=placed,
        normals=side.surface.normal(flat[:, X], flat[:, Z]),
        spines=spines,
        sizes=draft.sizes,
    )
    audit = (*audit_model(model, plates, max_angle_deg), adjustments_item(plan.adjustments))
    return replace(model, audit=audit)


def _final_shapes(
    shape: HullMapping, plan: SteelPlan, scales: tuple[float, float] | None, mesh: Mesh
) -> tuple[Floats, Floats]:
    """The nodes in ship axes, without and with the imperfection."""
    flat, elements = mesh.coordinates, mesh.elements
    placed = shape.place(flat)
    if not shape.is_flat and (folded := is_folded(flat[elements], placed[elements])).any():
        raise InputError(
            f"the {plan.plates[mesh.plate[folded.argmax()]].name} folds over: a web there leans "
            "into the member beside it, or the shell bends too sharply; check web_angle_deg and "
            "the shape"
        )
    if scales is None:
        return placed, placed
    moved = placed + imperfection(shape, plan.sections, plan.plates, flat, *scales)
    if (folded := is_folded(placed[elements], moved[elements])).any():
        raise TooFineError(
            "analysis: the imperfection is larger than the elements that it squeezes in the "
            f"{plan.plates[mesh.plate[folded.argmax()]].name}; lower bow_imperfection_scale or "
            "sweep_imperfection_scale, or give a larger mesh.size_mm"
        )
    return placed, moved
