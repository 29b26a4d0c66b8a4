"""Build the finite-element model of a yard's mesh, fine under some patches."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from fepipe.audit_item import AuditItem
from fepipe.errors import InputError
from fepipe.fem.structure import Beams, Flags, Floats, Indices, Shells, Structure
from fepipe.inputs.limits import MOST_ELEMENTS
from fepipe.layout.patch import Patch
from fepipe.model.model import PlatingMap
from fepipe.model.modelling import Modelling
from fepipe.model.quality import is_folded
from fepipe.model.sizes import too_many
from fepipe.model.supports import hinge_along_the_top
from fepipe.yard_model.audit import mesh_audit, supports_item
from fepipe.yard_model.edges import Edges, dot, face_normals
from fepipe.yard_model.found.structure import FoundStructure
from fepipe.yard_model.imperfection import imperfection
from fepipe.yard_model.meshing.counts import element_count, settled
from fepipe.yard_model.meshing.grading import Grading
from fepipe.yard_model.meshing.mending import mended
from fepipe.yard_model.meshing.subdivision import FineMesh, subdivide
from fepipe.yard_model.model import (
    YardModel,
    foot_nodes,
    frame_spans,
    parametric_of,
    parts_of,
    primary_member,
)
from fepipe.yard_model.offsets import to_mid_surfaces
from fepipe.yard_model.scantlings import NetScantlings
from fepipe.yard_model.supports import file_supports, nodes_on, rule_supports

_MENDING_ROUNDS, _MOST_GROWTH = 12, 3.0


@dataclass(frozen=True, kw_only=True)
class YardModelling(Modelling):
    """A yard's mesh, and all the settings from which its models are made."""

    found: FoundStructure
    net: NetScantlings
    takes_file_supports: bool
    audit: tuple[AuditItem, ...]  # what holds of the file's mesh, however it is subdivided


def edge_counts(
    source: YardModelling, edges: Edges, patches: Sequence[Patch]
) -> tuple[Indices, Grading]:
    """Return the count on each edge, and the zones from which it follows."""
    grading = Grading(source.found, edges, source.layout, source.mesh, patches)
    counts = _settled(source, edges, grading.counts(), grading.is_even)
    if finer := source.mesh.subdivision:
        chosen = edges.of_shell if finer.blocks is None else edges.of_shell[sorted(finer.blocks)]
        chosen = np.setdiff1d(chosen, -1)
        counts[chosen] = np.ceil(counts[chosen] * finer.factor - 1e-6)
        counts = _settled(source, edges, counts, grading.is_even)
    return counts, grading


def build_model(
    source: YardModelling, patches: Sequence[Patch], counts: Indices | None = None
) -> YardModel:
    """Build an unloaded model. With no patch it favours no position, and has no imperfection.

    A study may give its own `counts` for the edges, which are then neither settled nor mended.
    """
    found, net = source.found, source.net
    fine, coordinates, is_fine = _meshed(source, patches, counts)
    supports = by_rule = rule_supports(found, fine)
    if source.takes_file_supports:
        supports = file_supports(found, fine)
    steels = [replace(source.steel, yield_stress=steel.yield_mpa) for steel in net.steels]
    structure = Structure(
        coordinates=coordinates,
        shells=Shells(fine.shells, net.thickness[fine.parent], net.shell_steel[fine.parent]),
        steels=(*steels, *[source.steel] * bool(found.work.bars.is_link.any())),
        fixed=supports.fixed,
        large_displacement=source.large_displacement,
        beams=_beams(found, net, fine),
        support_axes=supports.axes if (supports.axes != np.eye(3)).any() else None,
    )
    members = [member for member in found.members if member.plain.is_primary]
    primaries = {member.plain.id: primary_member(member, fine) for member in members}
    parts, part = parts_of(found, fine, primaries)
    parametric, normals = parametric_of(found, fine)
    plating, stations = fine.at_corners(found.flat.elements, found.flat.stations)
    facing = face_normals(fine.points[fine.shells[plating]])
    facing *= np.sign(dot(facing, found.normals[fine.parent[plating]]))[:, None]
    feet = [foot_nodes(each, fine)[0] for each in found.members if not each.plain.is_primary]
    model = YardModel(
        structure=structure,
        parts=parts,
        element_part=part[fine.parent],
        members=tuple(primaries.values()),
        parametric=parametric,
        normals=normals,
        frame_feet=np.concatenate([np.zeros(0, np.int64), *feet]),
        frame_spans=tuple(frame_spans(found, fine)),
        origin_mm=(found.flat.axes.origin_x, found.flat.axes.origin_z),
        plating_map=PlatingMap(stations, facing),
        nominal=fine.points,
        parent=fine.parent,
        numbers=found.work.shell_numbers,
    )
    held = supports_item(found, by_rule, supports)
    is_at_top = np.zeros(len(fine.points), bool)
    for cut in (cut for cut in found.cuts if cut.name == "top"):
        is_at_top[nodes_on(cut, fine)] = True
    return replace(
        model,
        audit=(*source.audit, held, *mesh_audit(found, fine, model, is_fine)),
        top_hinge=hinge_along_the_top(
            model, fine.points, found.flat.surface, found.flat.height, is_at_top
        ),
    )


def _settled(source: YardModelling, edges: Edges, counts: Indices, is_even: Flags) -> Indices:
    counts = settled(edges, counts, is_even, np.zeros_like(is_even), MOST_ELEMENTS**0.5)
    if (
        elements := element_count(edges, counts)
    ) > MOST_ELEMENTS or counts.max() ** 2 > MOST_ELEMENTS:
        raise too_many(max(elements, MOST_ELEMENTS), source.mesh)
    return counts


def _meshed(
    source: YardModelling, patches: Sequence[Patch], given: Indices | None
) -> tuple[FineMesh, Floats, Flags]:
    """Return the subdivided mesh, its nodes with offsets and imperfection, and its fine zone.

    What the audit would miss is mended with more elements, for a few rounds.
    """
    found, edges = source.found, source.found.edges
    counts, grading = edge_counts(source, edges, patches)
    counts = counts if given is None else given
    is_even, most = grading.is_even, _MOST_GROWTH * element_count(edges, counts)
    is_irregular = np.zeros_like(is_even)
    offsets = to_mid_surfaces(edges.points, edges.shells, found.work.offsets)
    for _ in range(_MENDING_ROUNDS):
        fine = subdivide(edges, counts, found.bulges, is_irregular)
        moved = fine.points + fine.at_nodes(offsets)
        if patches and source.has_imperfection:
            shapes = source.imperfection_scales, source.has_other_bows
            moved = moved + imperfection(found, fine, *shapes)
        if not patches or source.mesh.subdivision or given is not None:
            break  # no verdict rests on the audit of these
        before = is_irregular.sum()
        counts, is_even, is_irregular = mended(
            found, fine, moved, grading.is_fine, is_even, is_irregular
        )
        counts = settled(edges, counts, is_even, is_irregular, MOST_ELEMENTS**0.5)
        is_done = (counts == fine.counts).all() and is_irregular.sum() == before
        if is_done or element_count(edges, counts) > most:
            break
    if (folded := is_folded(fine.points[fine.shells], moved[fine.shells])).any():
        raise InputError(
            "analysis: the imperfection is larger than the elements that it squeezes in "
            f"{found.work.shell_label(fine.parent[folded.argmax()])}; lower "
            "bow_imperfection_scale or sweep_imperfection_scale, or mend the mesh there"
        )
    return fine, moved, grading.is_fine[fine.parent]


def _beams(found: FoundStructure, net: NetScantlings, fine: FineMesh) -> Beams | None:
    bars = found.work.bars
    if not len(bars.nodes):
        return None
    steel = np.where(bars.is_link, len(net.steels), net.bar_steel)
    bar, _, nodes = fine.along(*bars.nodes.T)
    return Beams(nodes, bars.up[bar], bars.section[bar], steel[bar], net.sections)
