"""Build the finite-element model of one side."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache, partial

import numpy as np

from fepipe.errors import OWN_MESH, InputError
from fepipe.fem.structure import Floats, Shells, Structure
from fepipe.layout.patch import Patch
from fepipe.messages import message
from fepipe.model.model import X, Y, Z
from fepipe.model.modelling import Modelling
from fepipe.model.quality import (
    MAX_ANGLE_DEG,
    MAX_SLANTED_ANGLE_DEG,
    is_folded,
    largest_angles,
)
from fepipe.side import Side
from fepipe.side_model.audit.mesh import adjustments_item, audit_model, excess_item
from fepipe.side_model.frame_spans import frame_spans
from fepipe.side_model.geometry.beams import mesh_bars
from fepipe.side_model.geometry.following_bows import with_brackets_following, with_frames_following
from fepipe.side_model.geometry.mapping import HullMapping
from fepipe.side_model.geometry.steel_plan import SteelPlan
from fepipe.side_model.geometry.true_depth import in_the_ship
from fepipe.side_model.imperfection import imperfection
from fepipe.side_model.meshing.edge_counts import TooFineError
from fepipe.side_model.meshing.excess import chief_cause
from fepipe.side_model.meshing.face_bars import grow_face_bars
from fepipe.side_model.meshing.filler import Mesh
from fepipe.side_model.meshing.inlays import scantlings
from fepipe.side_model.meshing.mesher import prepare_mesher
from fepipe.side_model.model import SideModel, foot_nodes, model_part, primary_member
from fepipe.side_model.supports import fixed_freedoms, support_axes, top_hinge


@dataclass(frozen=True, kw_only=True)
class SideModelling(Modelling):
    """A side, and all the settings from which its models are made."""

    side: Side


def build_model(source: SideModelling, patches: Sequence[Patch]) -> SideModel:
    """Build an unloaded model that is fine under these patches.

    With no patch it is coarse and favours no position, and has no imperfection.
    """
    side, mesher = source.side, prepare_mesher(source.side, source.mesh, patches)
    shape, plan, plates = mesher.shape, mesher.plan, mesher.plan.plates
    scales = source.imperfection_scales if patches and source.has_imperfection else None
    final_shapes = lru_cache(1)(partial(_final_shapes, shape, plan, scales, source.has_other_bows))
    max_angle_deg = MAX_ANGLE_DEG if shape.is_flat else MAX_SLANTED_ANGLE_DEG
    mesh = mesher.mesh(final_shapes, max_angle_deg)
    nominal, coordinates = final_shapes(mesh)
    if (is_hollow := largest_angles(nominal[mesh.elements]) >= 180).any():
        raise InputError(
            f"the {plates[mesh.plate[is_hollow.argmax()]].name} cannot be meshed: it is too narrow "
            "or too slanted somewhere; check its size, and the shape of the side there. "
            f"{OWN_MESH}"
        )
    bars = grow_face_bars(mesh, plates, nominal)
    flat = bars.with_nodes(mesh.coordinates, None)
    nominal, coordinates = (bars.with_nodes(each, shape) for each in (nominal, coordinates))
    elements = np.vstack([mesh.elements, np.array(bars.elements, np.int64).reshape(-1, 4)])

    made_of = scantlings(mesh, plates)
    thickness = np.append(made_of.thickness, [bar.thickness for bar, _ in bars.owners])
    stresses = [*made_of.yield_mpa.tolist(), *(plate.yield_mpa for _, plate in bars.owners)]
    yields = dict.fromkeys([*stresses, *(bar.yield_mpa for bar in plan.bars)])
    steel_number = {stress: number for number, stress in enumerate(yields)}
    beams, spines = mesh_bars(shape, plan.bars, mesh.coordinates, steel_number)
    parts = [*(plate.part for plate in plates), *(bar.part for bar, _ in bars.owners)]
    number = {part: n for n, part in enumerate(dict.fromkeys(parts))}
    owner = np.append(mesh.plate, np.arange(len(plates), len(parts)))
    element_part = np.array([number[part] for part in parts], np.int64)[owner]
    members = ((p.member, elements[element_part == n]) for p, n in number.items() if p.member)
    structure = Structure(
        coordinates=coordinates,
        shells=Shells(elements, thickness, np.array([steel_number[s] for s in stresses], np.int64)),
        steels=tuple(replace(source.steel, yield_stress=stress) for stress in yields),
        fixed=fixed_freedoms(side, flat),
        large_displacement=source.large_displacement,
        beams=beams,
        support_axes=support_axes(side, flat, members),
    )
    primaries = {
        part.member: primary_member(side, part.member, flat, elements[element_part == n])
        for part, n in number.items()
        if part.role == "web" and part.member and part.member.is_primary
    }
    feet = [foot_nodes(member, flat) for member in side.members if not member.is_primary]
    model = SideModel(
        structure=structure,
        parts=tuple(model_part(part, primaries) for part in number),
        element_part=element_part,
        members=tuple(primaries.values()),
        parametric=flat,
        normals=side.surface.normal(flat[:, X], flat[:, Z]),
        frame_feet=np.concatenate([np.zeros(0, np.int64), *feet]),
        frame_spans=tuple(frame_spans(side, flat)),
        origin_mm=(side.axes.origin_x, side.axes.origin_z),
        side=side,
        side_parts=tuple(number),
        nominal=nominal,
        element_block=mesh.block,
        spines=spines,
    )
    joints = dict.fromkeys(message("adjusted.inserts", part=p.name) for p in made_of.straddled)
    tips = dict.fromkeys(message("adjusted.tips", part=plates[i].part.name) for i in mesh.blunted)
    audit = audit_model(model, mesh, plates, max_angle_deg)
    least = mesher.least_elements
    if not source.mesh.subdivision and (cause := chief_cause(mesher.layout, mesh.excess, least)):
        audit += (excess_item(len(elements), least, cause),)
    audit += (adjustments_item((*plan.adjustments, *joints, *tips)),)
    return replace(model, audit=audit, top_hinge=top_hinge(model))


def _final_shapes(
    shape: HullMapping,
    plan: SteelPlan,
    scales: tuple[float, float] | None,
    has_other_bows: bool,
    mesh: Mesh,
) -> tuple[Floats, Floats]:
    """Return the nodes in ship axes, without and with the imperfection."""
    flat, elements = mesh.coordinates, mesh.elements
    placed = in_the_ship(shape, plan, flat)
    corners = placed[elements]
    if not shape.is_flat or shape.lowered:
        is_level = np.array([plate.normal == Y for plate in plan.plates])[mesh.plate, None, None]
        laid_out = np.where(is_level, flat[elements], shape.with_true_levels(flat)[elements])
        if (folded := is_folded(laid_out, corners)).any():
            raise InputError(
                f"the {plan.plates[mesh.plate[folded.argmax()]].name} folds over: a web there "
                "leans into the member beside it, or the shell bends too sharply; check "
                f"web_angle_deg and the shape. {OWN_MESH}"
            )
    if scales is None:
        return placed, placed
    moves = imperfection(shape, plan, flat, *scales, has_other_bows)
    moves = with_brackets_following(moves, plan.plates, flat, elements, mesh.plate)
    moved = placed + moves
    if not len(squeezed := np.flatnonzero(is_folded(corners, moved[elements]))):
        return placed, moved
    moved = placed + with_frames_following(
        moves, plan.plates, placed, elements, mesh.plate, squeezed
    )
    if (folded := is_folded(corners, moved[elements])).any():
        raise TooFineError(
            "analysis: the imperfection is larger than the elements that it squeezes in the "
            f"{plan.plates[mesh.plate[folded.argmax()]].name}; lower bow_imperfection_scale or "
            "sweep_imperfection_scale, or give a larger mesh.size_mm"
        )
    return placed, moved
