"""Everything that is to be meshed, as plates and bars of the flat model."""

from collections.abc import Sequence
from dataclasses import dataclass

from fepipe.model.sizes import MeshSettings
from fepipe.side_model.geometry.beams import Bar, frame_bars, rod_bars, shell_extents
from fepipe.side_model.geometry.details import Details
from fepipe.side_model.geometry.mapping import HullMapping
from fepipe.side_model.geometry.plates import Plate, flange_plates, web_plate
from fepipe.side_model.geometry.sections import MeshedSection, meshed_sections
from fepipe.side_model.geometry.skins import skin_plates
from fepipe.side_model.model import Footprint
from fepipe.side_model.partition.cells import Guides
from fepipe.side_model.partition.guides import (
    guide_levels,
    inner_stations,
    outer_stations,
    plate_guides,
)


@dataclass(frozen=True)
class SteelPlan:
    sections: tuple[MeshedSection, ...]
    plates: tuple[Plate, ...]
    guides: tuple[Guides, ...]  # for each plate
    bars: tuple[Bar, ...]
    adjustments: tuple[str, ...]  # a sentence for each departure from the case


def plan_steel(shape: HullMapping, sizes: MeshSettings, loaded: Sequence[Footprint]) -> SteelPlan:
    side = shape.side
    outer = outer_stations(side, sizes)
    inner = inner_stations(side, sizes, outer)
    if sizes.beams_outside_belt:
        extents = shell_extents(side, loaded, outer, inner)
    else:
        extents = {member: (member.start, member.end) for member in side.all_members}
    sections, adjusted = meshed_sections(shape, extents)
    notes = list(adjusted)
    fittings = Details(shape, sections, notes)
    plates = (
        *skin_plates(side, notes),
        *(fittings.fitted(web_plate(section)) for section in sections),
        *flange_plates(sections),
        *fittings.plates(),
    )
    levels = guide_levels(shape, plates, sizes)
    guides = tuple(plate_guides(shape, plate, outer, inner, levels) for plate in plates)
    bars = (*frame_bars(shape, sections), *rod_bars(fittings.rods()))
    return SteelPlan(sections, plates, guides, bars, tuple(notes))
