"""Brackets and frames follow the bow of a web that they meet, so that no element is squeezed."""

from collections.abc import Sequence

import numpy as np

from fepipe.fem.structure import Floats, Indices
from fepipe.side_model.geometry.plates import Plate
from fepipe.units import ROUNDING_MM

_FADING_BOWS = 10  # the length over which a frame takes up a bow, as a multiple of that bow


def with_brackets_following(
    moves: Floats, plates: Sequence[Plate], flat: Floats, elements: Indices, owners: Indices
) -> Floats:
    """Return the nodes' moves, with each bracket following the bow of the web that it meets.

    Otherwise one row of elements would take the whole bow. `owners` has each element's plate. A
    bracket's own nodes take a share of what its leg on that web moves towards its toe.
    """
    moves = moves.copy()
    for index, plate in enumerate(plates):
        if plate.corner is None:
            continue
        nodes = np.unique(elements[owners == index])
        offsets = abs(flat[nodes][:, plate.axes] - plate.corner)
        on_base, on_web = offsets[:, 1] < ROUNDING_MM, offsets[:, 0] < ROUNDING_MM
        is_own = ~on_base & ~on_web
        along, up = (offsets / np.ptp(plate.box, axis=1)).T
        order = np.argsort(up[on_web])
        heights, leg = up[on_web][order], moves[nodes[on_web][order]]
        axis = plate.axes[0]
        bow = np.interp(up, heights, leg[:, axis]) - leg[0, axis] * (1 - up)
        moves[nodes[is_own], axis] += ((bow - moves[nodes, axis] * up) * (1 - along))[is_own]
    return moves


def with_frames_following(
    moves: Floats,
    plates: Sequence[Plate],
    placed: Floats,
    elements: Indices,
    owners: Indices,
    squeezed: Indices,
) -> Floats:
    """Return the nodes' moves, with frames giving way near the elements that a bow squeezes."""
    from scipy.spatial import KDTree  # only a process that meshes should pay for it

    is_frame = np.array([bool(p.part.member and p.part.member.kind == "frame") for p in plates])
    own = np.setdiff1d(elements[is_frame[owners]], elements[~is_frame[owners]])
    welded = np.setdiff1d(elements[squeezed], own)
    reach = _FADING_BOWS * np.linalg.norm(moves[welded], axis=1).max(initial=0.0)
    if not reach:
        return moves
    distance, nearest = KDTree(placed[welded]).query(placed[own])
    share = np.maximum(1 - distance / reach, 0.0)[:, None]
    moves = moves.copy()
    moves[own] += share * (moves[welded[nearest]] - moves[own])
    return moves
