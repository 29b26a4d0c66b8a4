"""One position of the ice load."""

from dataclasses import dataclass, field, replace

from fepipe.messages import joined, message
from fepipe.units import MM_PER_M

Size = tuple[float, float]  # a patch's width and height, in m


def position_name(stem: str, suffix: object = "", prefix: str = "") -> str:
    """Return a name that the program gives to a position, such as "trial-place-3"."""
    return joined(prefix, message(f"position.{stem}"), str(suffix))


@dataclass(frozen=True)
class Patch:
    """A rectangle on the shell, given by its centre. It need not touch the member that it names."""

    name: str
    member: str  # the kind of the member whose curve it gives
    x_m: float
    z_m: float
    width_m: float
    height_m: float
    member_id: str = ""  # that member's id in the layout; empty until one is chosen
    across_seam: bool = False  # it takes the pressures of the areas under it, weighted by area
    origin: str = field(default="", compare=False)  # the rule's position or the search that gave it

    @property
    def size_m(self) -> Size:
        return self.width_m, self.height_m

    @property
    def centre_mm(self) -> tuple[float, float]:
        return self.x_m * MM_PER_M, self.z_m * MM_PER_M

    def named(self, name: str, origin: str = "") -> "Patch":
        return replace(self, name=name, origin=origin)

    def moved_to(self, x: float, z: float) -> "Patch":
        """Return the patch with its centre at this x and z, in mm."""
        return replace(self, x_m=round(x / MM_PER_M, 6), z_m=round(z / MM_PER_M, 6))
