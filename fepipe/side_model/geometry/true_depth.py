"""Frames that were laid out lower get their depth back, except where they meet other members."""

import numpy as np

from fepipe.fem.structure import Floats
from fepipe.model.model import X, Y, Z
from fepipe.side_model.geometry.mapping import ALONG, HullMapping
from fepipe.side_model.geometry.steel_plan import SteelPlan

_RAMP = 3.0  # its length over its rise


def in_the_ship(shape: HullMapping, plan: SteelPlan, flat: Floats) -> Floats:
    """Return the nodes in ship axes. A lowered frame stays low at shared nodes, to add no steel."""
    placed = shape.on_hull(flat).copy()
    if not shape.lowered:
        return placed
    own = {section: plan.nodes_on(flat, section.member) for section in plan.sections}
    is_shared = np.bincount(np.concatenate([*own.values()]), minlength=len(flat)) > 1
    for section, nodes in own.items():
        if lowered := shape.lowered.get(section.member):
            points = flat[nodes]
            stations = points[:, ALONG[section.member.direction]]
            room = abs(stations[:, None] - np.unique(stations[is_shared[nodes]]))
            rise = np.minimum(room.min(axis=1, initial=np.inf) / _RAMP, lowered)
            rise *= np.minimum((points[:, Y] - section.foot) / (section.top - section.foot), 1.0)
            way = shape.way(section.member) * shape.side.inboard(points[:, X], points[:, Z])
            placed[nodes] += rise[:, None] * way
    return placed
