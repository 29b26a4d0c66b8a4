"""A model's mesh, as results hold it."""

import numpy as np

from fepipe.fem.structure import Beams, Floats
from fepipe.model.model import Contact, Model
from fepipe.results.position import Fields


def model_fields(model: Model, contact: Contact) -> Fields:
    structure, (file_elements, instances) = model.structure, model.file_elements()
    return Fields(
        coordinates_mm=structure.coordinates,
        quads=structure.shells.nodes,
        thickness_mm=structure.shells.thickness,
        element_part=model.element_part,
        part_names=tuple(part.name for part in model.parts),
        part_groups=tuple(part.group for part in model.parts),
        fixed=structure.fixed,
        support_axes=structure.support_axes,
        load_n_per_mpa=contact.forces[:, :3],
        beams=None if structure.beams is None else structure.beams.nodes,
        beam_webs_mm=None if structure.beams is None else _webs(structure.beams),
        file_elements=file_elements,
        file_instances=instances,
    )


def _webs(beams: Beams) -> Floats:
    """Return each beam's web as a vector, which is zero for a section centred on its nodes."""
    ends = np.array([(each.rectangles[0][2], each.rectangles[-1][3]) for each in beams.sections])
    heights = ends.sum(axis=1)[beams.section]
    return np.asarray(beams.up * (heights / np.linalg.norm(beams.up, axis=1))[:, None])
