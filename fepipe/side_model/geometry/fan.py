"""A plate across a hopper is laid out at the side's least width, and fans out in the ship."""

from dataclasses import dataclass

import numpy as np

from fepipe.fem.structure import Floats
from fepipe.layout.rectangle import Interval
from fepipe.side.inner_line import InnerLine


@dataclass(frozen=True)
class Fan:
    """Converts (n, 2) stations and levels between a plate's narrow layout and its true width."""

    line: InnerLine
    wedge: Interval  # the levels that take up the extra width
    height: float | None  # of a level plate; a vertical one has its heights as stations

    def widened(self, locations: Floats) -> Floats:
        return self._moved(locations, is_wide=False)

    def narrowed(self, locations: Floats) -> Floats:
        return self._moved(locations, is_wide=True)

    def _moved(self, locations: Floats, *, is_wide: bool) -> Floats:
        (stations, levels), (low, high), line = locations.T, self.wedge, self.line
        z = stations if self.height is None else self.height
        extra = np.interp(z, line.heights, line.distances) - min(line.distances)
        move = extra * np.clip((levels - low) / (high - low + (extra if is_wide else 0.0)), 0, 1)
        return np.column_stack([stations, levels - move if is_wide else levels + move])
