"""A model's mesh, as results hold it."""

from fepipe.model.model import Model
from fepipe.results.position import Fields


def model_fields(model: Model) -> Fields:
    structure = model.structure
    return Fields(
        coordinates_mm=structure.coordinates,
        quads=structure.shells.nodes,
        thickness_mm=structure.shells.thickness,
        element_part=model.element_part,
        part_names=tuple(part.name for part in model.parts),
        part_groups=tuple(part.group for part in model.parts),
        fixed=structure.fixed,
        load_n_per_mpa=structure.load[:, :3],
        beams=None if structure.beams is None else structure.beams.nodes,
    )
