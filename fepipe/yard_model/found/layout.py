"""The structure of a mesh, as the layout from which the assessment works."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fepipe.layout.layout import Area, Layout
from fepipe.layout.rectangle import Rectangle, overlap
from fepipe.yard_model.found.structure import FoundStructure


def layout_of(found: FoundStructure, areas: Sequence[Area], is_mirrored: bool) -> Layout:
    """A mesh of a symmetric structure need not be symmetric itself, unless it was mirrored here."""
    reach = [_reach(found, number) for number in range(len(found.members))]
    members = (
        replace(
            member.plain,
            carries=tuple(
                number
                for number, area in enumerate(areas)
                if overlap(
                    area.along(member.plain.direction), (member.plain.start, member.plain.end)
                )
                and any(area.meets(part) for part in parts)
            ),
        )
        for member, parts in zip(found.members, reach, strict=True)
    )
    flat = found.flat
    return Layout(
        length=flat.length,
        height=flat.height,
        areas=tuple(areas),
        members=tuple(members),
        surface=flat.surface,
        axes=flat.axes,
        is_fanned=not flat.has_ship_x,
        symmetry=("x",) if is_mirrored else (),
    )


def _reach(found: FoundStructure, number: int) -> list[Rectangle]:
    """Return the shell that a primary member may carry: as far as the next one on each side."""
    if not found.members[number].plain.is_primary:
        return []
    network, along = found.network, found.network.samples(number)
    is_primary = np.array([member.plain.is_primary for member in found.members])
    ends = np.stack([side.stations for side in network.beside(number, along, is_primary)])
    boxes = zip(ends.min(axis=0).tolist(), ends.max(axis=0).tolist(), strict=True)
    return [Rectangle(aft, fore, bottom, top) for (aft, bottom), (fore, top) in boxes]
