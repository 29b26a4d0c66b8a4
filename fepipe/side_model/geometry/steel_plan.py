"""Everything that is to be meshed, as plates and bars of the flat model."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fepipe.fem.structure import Floats, Indices
from fepipe.layout.rectangle import Interval
from fepipe.model.sizes import MeshSettings
from fepipe.side import Member, Side
from fepipe.side_model.geometry.beams import Bar, frame_bars, rod_bars, shell_extents
from fepipe.side_model.geometry.details import Details
from fepipe.side_model.geometry.mapping import HullMapping
from fepipe.side_model.geometry.plates import Plate, flange_plates, nodes_within, web_plate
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

Extents = tuple[tuple[Member, Interval], ...]  # the stations between which members are shells


@dataclass(frozen=True, eq=False)
class SteelPlan:
    sections: tuple[MeshedSection, ...]
    plates: tuple[Plate, ...]
    guides: tuple[Guides, ...]  # for each plate
    bars: tuple[Bar, ...]
    adjustments: tuple[str, ...]  # a sentence for each departure from the case

    def nodes_on(self, flat: Floats, member: Member) -> Indices:
        """Return the nodes of a member, with those of its stiffeners and brackets."""
        return nodes_within(flat, self._bounds[member])

    @cached_property
    def _bounds(self) -> dict[Member | None, Floats]:
        found = defaultdict(list)
        for plate in self.plates:
            found[plate.part.member].append(plate.bounds)
        return {member: np.array(bounds) for member, bounds in found.items()}


def meshed_extents(side: Side, sizes: MeshSettings, loaded: Sequence[Footprint]) -> Extents:
    """Return the extents, which are all that a plan takes from the patches."""
    if not sizes.beams_outside_belt:
        return tuple((member, (member.start, member.end)) for member in side.all_members)
    outer = outer_stations(side, sizes)
    return tuple(shell_extents(side, loaded, outer, inner_stations(side, sizes, outer)).items())


def plan_steel(shape: HullMapping, sizes: MeshSettings, extents: Extents) -> SteelPlan:
    side = shape.side
    outer = outer_stations(side, sizes)
    inner = inner_stations(side, sizes, outer)
    sections, adjusted = meshed_sections(shape, dict(extents))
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
