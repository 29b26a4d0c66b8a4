"""From a case with [model] and its mesh, to the side that each of its load cases asks for."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from fepipe.audit_item import AuditItem
from fepipe.case import Case
from fepipe.case.files.inline import named_file
from fepipe.case.schema import grillage as tables
from fepipe.case.schema.members import Plating
from fepipe.case.schema.model import ModelCase
from fepipe.errors import InputError, input_from
from fepipe.fem.structure import Flags, Floats, Indices
from fepipe.inputs.spelling import did_you_mean, show
from fepipe.mesh_files.mesh import FileMesh
from fepipe.mesh_files.reader import read_mesh
from fepipe.mesh_files.survey import survey
from fepipe.messages import message
from fepipe.rules.standing import RuleValue, Standing
from fepipe.side import Boundaries, Steel, Strake
from fepipe.side.measured import MeasuredCase
from fepipe.side.plating import wear_of
from fepipe.side.strengthening import Strengthening
from fepipe.units import MM_PER_M
from fepipe.yard_model.edges import dot
from fepipe.yard_model.found.layout import layout_of
from fepipe.yard_model.found.lines import largest
from fepipe.yard_model.found.members import Correction
from fepipe.yard_model.found.structure import (
    FoundStructure,
    NamedMember,
    find_structure,
    is_half_a_bow,
)
from fepipe.yard_model.measured.members import openings, other_plates, side_members, stiffeners
from fepipe.yard_model.measured.shell import hull_areas, plates_of_the_shell
from fepipe.yard_model.measured.side import YardSide
from fepipe.yard_model.scantlings import NetScantlings, net_sections, net_thickness
from fepipe.yard_model.steelwork import Steelwork, steelwork_of, with_bowed_struts, with_other_half

_UNSOLVABLE = ("mesh.loose_pieces", "mesh.bad_shapes")
_MOST_SETS_SHOWN = 12
_ASKEW_MM = 10.0


def measured_case(case: ModelCase, path: Path) -> MeasuredCase:
    """Read the case's mesh and find its structure, or raise InputError. `path` is the case's."""
    table = case.model
    with input_from("model.file"):
        mesh = read_mesh(named_file(path.parent, table.file), table.units)
        findings, work = survey(mesh), steelwork_of(mesh)
        if faults := [item.text for item in findings if item.id in _UNSOLVABLE and not item.ok]:
            raise InputError(" ".join([*faults, "Mend the mesh."]))
    is_shell, _ = _in_sets(mesh, work, table.shell, "model.shell")
    if not is_shell.any():
        raise InputError("model.shell: these sets hold no shell elements. Name the outer plating.")
    # Symmetry would hold the stem and the decks athwartships, which ice on one side does not.
    if is_mirrored := is_half_a_bow(work, is_shell):
        work = with_other_half(work)
        is_shell, _ = _in_sets(mesh, work, table.shell, "model.shell")
    work = with_bowed_struts(work)
    named = [
        NamedMember(
            key,
            Correction(own.kind, own.name, own.rolled),
            *_in_sets(mesh, work, own.sets, f"{key}.sets"),
        )
        for number, own in enumerate(table.member, 1)
        for key in [f"model.member[{number}]"]
    ]
    if table.supports == "file" and not work.fixed.any():
        raise InputError(
            'model.supports: the mesh has no supports. Leave the key out, or write "rule".'
        )
    found = find_structure(work, is_shell, table.side, named)
    if not any(member.plain.is_primary for member in found.members):
        raise InputError(
            "model.shell: no web frame, stringer or deck of shell elements is welded to it inside "
            "its edges, and 1.2.17 judges those. Model a larger part, or give a member its kind "
            "with [[model.member]]."
        )
    notes = (*mesh.notes, *[message("yard.mirrored")] * is_mirrored)
    measure = MeshMeasure(notes, found, is_mirrored, findings, *_steels(case, mesh, work))
    own = dict(case) | {"grillage": _extent(case, found), "measure": measure}
    own |= {"mesh_files": mesh.files, "mesh_sha256": mesh.sha256}
    return MeasuredCase.model_construct(case.model_fields_set, **own)


@dataclass(frozen=True, eq=False)
class MeshMeasure:
    """What is known of a mesh before any load case. Calling it gives a load case's side."""

    notes: tuple[str, ...]  # of the reader
    found: FoundStructure
    is_mirrored: bool  # the file has one half, and the other is its image
    survey: tuple[AuditItem, ...]
    steels: tuple[Steel, ...]
    shell_steel: Indices
    bar_steel: Indices

    def __call__(self, case: Case, strengthening: Strengthening) -> YardSide:
        assert isinstance(case, MeasuredCase)
        found, work, flat = self.found, self.found.work, self.found.flat
        areas = hull_areas(found, case, strengthening)
        is_as_built, internal = (
            case.model.scantlings == "as-built",
            case.model.internal_corrosion_mm or 0.0,
        )
        additions, strake_of = (
            np.full(len(work.shells), internal),
            np.zeros(len(flat.elements), np.int64),
        )
        strakes, values = list[Strake](), list[RuleValue]()
        for rows, box, name in plates_of_the_shell(found, self.shell_steel):
            element, wear = flat.elements[rows[0]], 0.0
            if is_as_built:
                values.append(
                    wear_of(strengthening, areas.zones, box, case.grillage.plating.wear_addition_mm)
                )
                wear = additions[flat.elements[rows]] = values[-1].value
            given, steel = float(work.thickness[element]), self.steels[self.shell_steel[element]]
            strake_of[rows] = len(strakes)
            strakes.append(
                Strake(*box.edges, name, "model", round(given - wear, 6), given, steel, wear)
            )
        if is_as_built:
            # The other side of the ship wears as much as the most worn plate of this one.
            is_other = found.is_shell.copy()
            is_other[flat.elements] = False
            additions[is_other] = max(strake.addition for strake in strakes)
            name = message("value.internal_corrosion")
            values.append(RuleValue(name, internal, "mm", "1.2.11.3", Standing.USER))
        net = NetScantlings(
            is_as_built,
            net_thickness(work, additions),
            net_sections(work, internal),
            self.steels,
            self.shell_steel,
            self.bar_steel,
        )
        pieces = dict(side_members(found, net, self._plating_on_edges(case), internal))
        primaries = [(made, piece.number) for made, piece in pieces.items() if made.is_primary]
        plates = other_plates(found)
        frames = [made.direction for made in pieces if made.kind == "frame"]
        is_regular = len(set(frames)) == 1 and all(
            np.ptp(piece.plain.positions(piece.stations)) < _ASKEW_MM
            and (piece.is_even or made.is_plate)
            and (found.members[piece.number].web.foot.edges >= 0).all()
            for made, piece in pieces.items()
        )
        return YardSide(
            length=flat.length,
            height=flat.height,
            zones=areas.zones,
            waterline_belt=areas.waterline_belt,
            names_belt=areas.names_belt,
            strakes=tuple(strakes),
            frame_direction=max(frames or ["vertical"], key=frames.count),
            members=tuple(pieces),
            surface=flat.surface,
            webs_normal=True,
            openings=tuple(o for made, n in primaries for o in openings(found, n, made)),
            web_stiffeners=tuple(
                bar for made, n in primaries for bar in stiffeners(found, net, plates, n, made)
            ),
            boundaries=Boundaries(),
            axes=flat.axes,
            values=tuple(dict.fromkeys(values)),
            warnings=(*self.notes, *self._warnings()),
            layout=layout_of(found, areas.zones, self.is_mirrored),
            frame_spacing=found.frame_spacing,
            is_regular=is_regular and flat.has_ship_x,
            found=found,
            net=net,
            pieces=pieces,
            strake_of=strake_of,
            survey=self.survey,
        )

    def _plating_on_edges(self, case: MeasuredCase) -> Floats:
        """Return how far the plating reaches inboard from each edge of the shell."""
        found, work, edges = self.found, self.found.work, self.found.edges
        offsets = dot(work.offsets, found.normals)
        is_on_face = (offsets == 0) & (case.model.plating_nodes == "inner-face")
        reach = np.where(is_on_face, 0.0, work.thickness / 2 + offsets)
        uses = edges.uses_of(found.is_shell)
        return largest(edges.of_use[uses], reach[uses // 4], len(edges))

    def _warnings(self) -> list[str]:
        flat, found = self.found.flat, [item.text for item in self.survey if not item.ok]
        heights = self.found.work.points[self.found.work.shells[flat.elements], 2]
        has_ship_z = abs(heights - flat.axes.origin_z - flat.stations[..., 1]).max() < _ASKEW_MM
        found += [message("yard.stations_x")] * (not flat.has_ship_x)
        return found + [message("yard.stations_z")] * (not has_ship_z)


def _in_sets(
    mesh: FileMesh, work: Steelwork, names: Sequence[str], key: str
) -> tuple[Flags, Flags]:
    """Say which shells and which bars these sets or properties hold."""
    shells, bars = np.zeros(len(work.shells), bool), np.zeros(len(work.bars.rows), bool)
    for name in names:
        if (chosen := mesh.select(name)) is None:
            known = [name for name, each in mesh.sets.items() if len(each.shells) + len(each.beams)]
            known += map(str, np.unique(mesh.shells.property).tolist())
            listed = ", ".join(known[:_MOST_SETS_SHOWN]) + ", ..." * (len(known) > _MOST_SETS_SHOWN)
            raise InputError(
                f"{key}: the mesh has no set or property {show(name)}.{did_you_mean(name, known)} "
                f"It has: {listed}."
            )
        shells |= np.isin(work.shell_rows, chosen.shells)
        bars |= np.isin(work.bars.rows, chosen.beams)
    return shells, bars


def _steels(
    case: ModelCase, mesh: FileMesh, work: Steelwork
) -> tuple[tuple[Steel, ...], Indices, Indices]:
    """Return the steels, and that of each shell and of each bar."""
    steels = [Steel("default", case.material.yield_mpa, case.material.grade)]
    of_shell, of_bar = (np.zeros(len(each), np.int64) for each in (work.shells, work.bars.rows))
    for number, table in enumerate(case.steel, 1):
        key = f"steel[{number}].sets"
        shells, bars = _in_sets(mesh, work, table.sets, key)
        if taken := max(of_shell[shells].max(initial=0), of_bar[bars].max(initial=0)):
            raise InputError(
                f"{key}: some of these elements have the steel {show(steels[taken].name)} already. "
                "Give each element one steel."
            )
        if table.sets and not (shells.any() or bars.any()):
            raise InputError(f"{key}: these sets hold no elements. Name sets of elements.")
        if table.sets:
            of_shell[shells] = of_bar[bars] = len(steels)
            steels.append(Steel(table.name, table.yield_mpa, table.grade))
    return tuple(steels), of_shell, of_bar


def _extent(case: ModelCase, found: FoundStructure) -> tables.Grillage:
    """Return what the rules ask of a grillage. Its heights are the ship's, and not stations."""
    table, z = case.model, found.work.points[found.work.shells[found.flat.elements], 2]
    bottom_m, top_m = (round(float(each) / MM_PER_M, 3) for each in (z.min(), z.max()))
    return tables.Grillage.model_construct(
        length_m=found.flat.length / MM_PER_M,
        height_m=round(top_m - bottom_m, 3) or 1.0,  # a flat bottom has a band above it
        framing="transverse",
        ice_belt_m=table.ice_belt_m,
        scantlings=table.scantlings,
        internal_corrosion_mm=table.internal_corrosion_mm,
        plating=Plating.model_construct(thickness_mm=0.0, wear_addition_mm=table.wear_addition_mm),
        frames=None,
        coordinates=tables.Coordinates.model_construct(bottom_z_m=bottom_m),
        zone=tuple(tables.Zone.model_construct(**dict(zone)) for zone in table.zone),
    )
