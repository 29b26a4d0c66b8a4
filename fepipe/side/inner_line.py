"""How far the inner side stands from the shell, at each height."""

from bisect import bisect_right
from dataclasses import dataclass


@dataclass(frozen=True)
class InnerLine:
    """A line that is straight between knuckles. The first and last lie on the panel's edges."""

    heights: tuple[float, ...]
    distances: tuple[float, ...]

    @property
    def is_parallel(self) -> bool:
        return len(set(self.distances)) == 1

    def at(self, z: float) -> float:
        upper = min(max(bisect_right(self.heights, z), 1), len(self.heights) - 1)
        (low, high), (first, second) = (
            values[upper - 1 : upper + 1] for values in (self.heights, self.distances)
        )
        return round(first + (second - first) * min(max((z - low) / (high - low), 0), 1), 3)

    def between(self, bottom: float, top: float) -> list[tuple[float, float]]:
        """Return the height and the distance at both ends, and at each knuckle between them."""
        inside = (z for z in self.heights if bottom < z < top)
        return [(z, self.at(z)) for z in (bottom, *inside, top)]

    def greatest(self, bottom: float, top: float) -> float:
        return max(distance for _, distance in self.between(bottom, top))
