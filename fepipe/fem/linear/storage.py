"""Where a factor's entries lie in memory.

A front's rows are padded at both ends, so that its own rows and the others each fill whole strips.
The six columns of L that belong to a node are kept strip by strip, from below the node's own rows.
A solution then reads the whole factor as one stream.
"""

from typing import NamedTuple

import numpy as np

from fepipe.fem.linear.dissection import Fronts
from fepipe.fem.linear.strips import STRIP, TILE
from fepipe.fem.structure import Indices


class Storage(NamedTuple):
    top: Indices  # (fronts,): the rows of padding above a front's first
    strips: Indices  # (fronts,): in a whole column
    rest: Indices  # (fronts,): the padded rows of its update
    columns: Indices  # (nodes,), as they are eliminated: where strip 0 would lie, if it were kept
    size: int  # of L, in entries


def storage_of(fronts: Fronts) -> Storage:
    top = -6 * fronts.own % STRIP
    rest = 6 * (np.diff(fronts.row_starts) - fronts.own)
    rest += -rest % STRIP
    strips = (top + 6 * fronts.own + rest) // STRIP
    front = np.repeat(np.arange(len(top)), fronts.own)
    below = top[front] + 6 * (np.arange(len(front)) - fronts.before[front] + 1)
    ends = np.cumsum(strips[front] - below // STRIP)
    return Storage(top, strips, rest, TILE * (ends - strips[front]), TILE * int(ends[-1]))
