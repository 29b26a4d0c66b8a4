"""One position of the ice load."""

from dataclasses import dataclass
from typing import Literal

MM_PER_M = 1000.0


@dataclass(frozen=True)
class Patch:
    """A rectangle on the shell, given by its centre. The nearest `member` gives its curve."""

    name: str
    member: Literal["web_frame", "stringer"]
    x_m: float
    z_m: float
    width_m: float
    height_m: float

    @property
    def centre_mm(self) -> tuple[float, float]:
        """x and z of the centre."""
        return self.x_m * MM_PER_M, self.z_m * MM_PER_M

    @property
    def x_range_mm(self) -> tuple[float, float]:
        """The aft and the forward edge."""
        half = self.width_m / 2
        return (self.x_m - half) * MM_PER_M, (self.x_m + half) * MM_PER_M

    @property
    def z_range_mm(self) -> tuple[float, float]:
        """The lower and the upper edge."""
        half = self.height_m / 2
        return (self.z_m - half) * MM_PER_M, (self.z_m + half) * MM_PER_M
