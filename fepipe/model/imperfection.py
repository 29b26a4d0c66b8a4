"""The default imperfection: each web bows and sweeps sideways, bay by bay."""

from collections.abc import Sequence

import numpy as np

from fepipe.fem.structure import Floats
from fepipe.model.plates import ACROSS, ALONG, Y
from fepipe.model.sections import Section
from fepipe.side import Side

_BOW_RATIO = 200.0  # the lesser of bay and depth, over the bow
_SWEEP_RATIO = 1000.0  # the bay over the sweep
_ON_MEMBER_MM = 1e-3


def imperfection(
    side: Side, sections: Sequence[Section], perfect: Floats, bow_scale: float, sweep_scale: float
) -> Floats:
    """Each node's move, (nodes, 3). A node on two members takes both moves."""
    moves = np.zeros_like(perfect)
    for section in sections:
        member, depth = section.member, section.depth
        across, heights = perfect[:, ACROSS[member.direction]], perfect[:, Y]
        low, high = (edge.position for edge in section.edges)
        on_web = (abs(across - member.position) < _ON_MEMBER_MM) & (heights < depth)
        on_flange = abs(heights - depth) < _ON_MEMBER_MM
        on_flange &= (across > low - _ON_MEMBER_MM) & (across < high + _ON_MEMBER_MM)
        nodes = np.flatnonzero(on_web | on_flange)

        ends = np.array(side.bay_ends(member))
        stations = perfect[nodes, ALONG[member.direction]]
        bay = np.searchsorted(ends[1:-1], stations)
        length = np.diff(ends)[bay]
        phase = np.pi * (stations - ends[bay]) / length
        rise = heights[nodes] / depth
        move = sweep_scale * length / _SWEEP_RATIO * rise * np.sin(phase)
        if member.is_flanged:
            waves = np.maximum(1, np.floor(length / member.depth + 0.5))
            bow = bow_scale * np.minimum(length, member.depth) / _BOW_RATIO
            move += bow * np.sin(np.pi * rise) * np.sin(waves * phase)
        moves[nodes, ACROSS[member.direction]] += move
    return moves
