"""From a file's name to its mesh."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np

from fepipe.errors import InputError
from fepipe.mesh_files.abaqus.reader import read_abaqus
from fepipe.mesh_files.draft import Draft, ranks, used_nodes
from fepipe.mesh_files.mesh import FileMesh, FileSupports, Units
from fepipe.mesh_files.nastran.reader import read_nastran
from fepipe.mesh_files.numbering import check_count
from fepipe.mesh_files.quadratic import split_quadratic
from fepipe.mesh_files.sections import scaled
from fepipe.mesh_files.sources import Sources
from fepipe.mesh_files.units import TO_MM, TO_MPA, check_units

_ABAQUS = re.compile(r"^[ \t]*\*[ \t]*(?:node|element|include|heading)[ \t]*(?:,|$)", re.I | re.M)


def read_mesh(path: Path, units: Units) -> FileMesh:
    """Read Nastran bulk data, or Abaqus or CalculiX input, with all the files that it includes."""
    sources = Sources(path)
    is_abaqus = _ABAQUS.search(sources.main_text)
    draft = read_abaqus(sources) if is_abaqus else read_nastran(sources)
    if not len(draft.shells.nodes):
        raise InputError(
            f"{path}: has no shell elements. Name a mesh of the plating, as Nastran bulk data "
            "or as Abaqus or CalculiX input."
        )
    check_units(draft, units)
    split_quadratic(draft)
    try:
        check_count(len(draft.nodes), len(draft.shells.nodes) + len(draft.beams.nodes))
    except ValueError as error:
        raise InputError(f"{path}: once its quadratic elements are split, {error}") from None
    return _finished(draft, units)


def _finished(draft: Draft, units: Units) -> FileMesh:
    """Drop the nodes that nothing uses, and convert to mm and MPa."""
    shells, beams, links, mm = draft.shells, draft.beams, draft.constraints.links(), TO_MM[units]
    used = used_nodes(len(draft.nodes), links, shells.nodes, beams.nodes)
    draft.remarks.counts["unused_nodes"] = int((~used).sum())
    row = ranks(used)
    axes = None if draft.axes is None or (draft.axes[used] == np.eye(3)).all() else draft.axes[used]
    return FileMesh(
        node_numbers=draft.nodes.numbers(np.flatnonzero(used)),
        coordinates=draft.coordinates[used] * mm,
        shells=replace(
            shells,
            nodes=row[shells.nodes],
            thickness=shells.thickness * mm,
            offset=shells.offset * mm,
        ),
        beams=replace(
            beams,
            nodes=row[beams.nodes],
            offsets=beams.offsets * mm,
            sections=tuple(scaled(each, mm) for each in beams.sections),
        ),
        links=replace(links, leader=row[links.leader], follower=row[links.follower]),
        supports=FileSupports(draft.constraints.fixed[used], axes),
        materials=tuple(
            replace(each, youngs_modulus=each.youngs_modulus * TO_MPA[units])
            for each in draft.materials
        ),
        sets=draft.sets,
        notes=draft.remarks.notes(),
        files=tuple(draft.nodes.sources.files),
        sha256=draft.nodes.sources.sha256(),
    )
