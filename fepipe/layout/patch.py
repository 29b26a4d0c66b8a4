"""One position of the ice load."""

from dataclasses import dataclass, replace
from typing import Literal

from fepipe.units import MM_PER_M

PatchMember = Literal["web_frame", "stringer", "deck"]


@dataclass(frozen=True)
class Patch:
    """A rectangle on the shell, given by its centre. The nearest `member` gives its curve."""

    name: str
    member: PatchMember
    x_m: float
    z_m: float
    width_m: float
    height_m: float
    member_z_m: float | None = None  # of a stringer or deck that is not the nearest
    member_x_m: float | None = None  # of such a web frame
    member_id: str = ""
    across_seam: bool = False  # it takes the pressures of the areas under it, weighted by area

    @property
    def size_m(self) -> tuple[float, float]:
        return self.width_m, self.height_m

    @property
    def centre_mm(self) -> tuple[float, float]:
        """x and z of the centre."""
        return self.x_m * MM_PER_M, self.z_m * MM_PER_M

    @property
    def on_member_mm(self) -> tuple[float, float]:
        """A point to which its member is the nearest."""
        z_m = self.z_m if self.member_z_m is None else self.member_z_m
        x_m = self.x_m if self.member_x_m is None else self.member_x_m
        return x_m * MM_PER_M, z_m * MM_PER_M

    def moved_to(self, x: float, z: float) -> "Patch":
        """With its centre at this x and z, in mm."""
        return replace(self, x_m=round(x / MM_PER_M, 6), z_m=round(z / MM_PER_M, 6))
