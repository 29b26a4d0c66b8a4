"""The supports of table 1.2.17.2-2."""

import numpy as np

from fepipe.fem.structure import Flags, Floats
from fepipe.model.plates import X, Z
from fepipe.side import Side

# ux, uy, uz and the three rotations
TOP_AND_BOTTOM = np.array([False, True, True, True, True, True])
FORE_AND_AFT = np.array([True, True, False, True, True, True])

_ON_BOUNDARY_MM = 1e-3


def boundary_nodes(side: Side, perfect: Floats) -> tuple[Flags, Flags]:
    """The nodes at the top or bottom, and those at either end."""
    x, z = perfect[:, X], perfect[:, Z]
    return (
        np.minimum(z, side.height - z) < _ON_BOUNDARY_MM,
        np.minimum(x, side.length - x) < _ON_BOUNDARY_MM,
    )


def fixed_freedoms(side: Side, perfect: Floats) -> Flags:
    """(nodes, 6). A corner takes both rows of the table."""
    decks, bulkheads = boundary_nodes(side, perfect)
    return (decks[:, None] & TOP_AND_BOTTOM) | (bulkheads[:, None] & FORE_AND_AFT)
