"""From the text of an Abaqus or CalculiX file to a draft of its mesh."""

from collections import defaultdict

import numpy as np

from fepipe.fem.structure import Indices
from fepipe.mesh_files.abaqus.assembly import read_instances
from fepipe.mesh_files.abaqus.constraints import read_axes, read_constraints
from fepipe.mesh_files.abaqus.elements import Elements
from fepipe.mesh_files.abaqus.geometry import BEAM, ROD, SHELL, Geometry
from fepipe.mesh_files.draft import NO_ROWS, Draft, Remarks, named_set, ranks
from fepipe.mesh_files.mesh import NamedSet
from fepipe.mesh_files.sources import Sources


def read_abaqus(sources: Sources) -> Draft:
    remarks = Remarks()
    geometry = Geometry(sources, read_instances(sources, remarks))
    elements = Elements(geometry, remarks)
    return Draft(
        geometry.nodes,
        geometry.coordinates,
        read_axes(geometry),
        *elements.shells(),
        *elements.beams(),
        read_constraints(geometry, remarks),
        tuple(elements.materials),
        _sets(geometry),
        remarks,
    )


def _sets(geometry: Geometry) -> dict[str, NamedSet]:
    """A part's set is also known by its own name alone, unless the assembly has that name."""
    instances = {each.name for each in geometry.instances[1:]}
    found: dict[str, list[Indices]] = defaultdict(lambda: [NO_ROWS])
    sets = geometry.sets["ELSET"]
    for name, rows in sets.items():
        found[name] += rows
        owner, _, short = name.partition(".")
        if owner in instances and short not in sets:
            found[short] += rows
    shell_of, beam_of = ranks(geometry.kinds == SHELL), ranks(np.isin(geometry.kinds, (BEAM, ROD)))
    return {name: named_set(np.concatenate(x), shell_of, beam_of) for name, x in found.items()}
