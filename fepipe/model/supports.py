"""The supports of table 1.2.17.2-2."""

import numpy as np

from fepipe.fem.structure import Flags, Floats
from fepipe.model.geometry.mapping import SAME_DEPTH_MM, SAME_DEPTH_SHARE
from fepipe.model.model import X, Y, Z
from fepipe.side import Side
from fepipe.units import ROUNDING_MM

# ux, uy, uz and the three rotations
TOP_AND_BOTTOM = np.array([False, True, True, True, True, True])
FORE_AND_AFT = np.array([True, True, False, True, True, True])


def boundary_nodes(side: Side, parametric: Floats) -> tuple[Flags, Flags]:
    """The nodes at the top or bottom, and those at either end.

    Where the model cuts a deck off, the rest of that deck holds it like one at the top or bottom.
    """
    x, level, z = parametric[:, X], parametric[:, Y], parametric[:, Z]
    decks = np.minimum(z, side.height - z) < ROUNDING_MM
    for deck in side.of_kind("deck"):
        if not deck.reaches_inner_side:
            width = deck.depth - max(SAME_DEPTH_MM, SAME_DEPTH_SHARE * deck.depth)
            on_deck = (abs(z - deck.position) < ROUNDING_MM) & (level >= width)
            edge = level[on_deck & (x < ROUNDING_MM) & (level <= deck.depth)].max()
            decks |= on_deck & (abs(level - edge) < ROUNDING_MM)
    return decks, np.minimum(x, side.length - x) < ROUNDING_MM


def fixed_freedoms(side: Side, parametric: Floats) -> Flags:
    """(nodes, 6). A corner takes both rows of the table."""
    decks, bulkheads = boundary_nodes(side, parametric)
    return (decks[:, None] & TOP_AND_BOTTOM) | (bulkheads[:, None] & FORE_AND_AFT)
