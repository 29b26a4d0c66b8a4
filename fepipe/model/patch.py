"""One position of the ice load."""

from dataclasses import dataclass
from typing import Literal

from fepipe.units import MM_PER_M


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
