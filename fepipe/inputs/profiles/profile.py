"""A stiffener's cross-section, in mm."""

import math
from dataclasses import astuple, dataclass, field
from typing import Literal

from fepipe.inputs.profiles.bulb_flats import EN_THICKNESSES_MM, GOST_BULBS

ProfileKind = Literal["FB", "T", "L", "HP", "GOST"]


@dataclass(frozen=True)
class Profile:
    """The web's height leaves out the flange. Flat bars and bulbs have flange sizes of zero."""

    kind: ProfileKind
    web_height_mm: float
    web_thickness_mm: float
    flange_width_mm: float = 0.0
    flange_thickness_mm: float = 0.0
    is_rolled: bool = field(default=False, compare=False, repr=False)  # an angle given by its legs
    written: str = field(default="", compare=False, repr=False)  # as the user typed it

    @property
    def has_flange(self) -> bool:
        return self.flange_width_mm > 0

    @property
    def is_bulb(self) -> bool:
        return self.kind in ("HP", "GOST")

    @property
    def is_one_sided(self) -> bool:
        return self.kind == "L" or self.is_bulb

    @property
    def height_mm(self) -> float:
        """The whole height, with the flange or the bulb."""
        return self.web_height_mm + self.flange_thickness_mm

    @property
    def depth_mm(self) -> float:
        """The distance from the web's foot to the flange's mid-surface."""
        return self.web_height_mm + self.flange_thickness_mm / 2

    @property
    def thickest_mm(self) -> float:
        return max(self.web_thickness_mm, self.flange_thickness_mm)

    @property
    def area_mm2(self) -> float:
        plates = self.as_plates()
        web = plates.web_height_mm * plates.web_thickness_mm
        return web + plates.flange_width_mm * plates.flange_thickness_mm

    def as_plates(self) -> "Profile":
        """Return a bulb as an angle of the same height and web; any other profile as it is."""
        if not self.is_bulb:
            return self
        height, thickness = self.web_height_mm, self.web_thickness_mm
        flange = (_class_flange if self.kind == "HP" else _gost_flange)(height, thickness)
        return Profile("L", height - flange[1], thickness, *flange)

    def rounded(self) -> "Profile":
        """Return the profile rounded to tenths of a millimetre, for showing."""
        return Profile(self.kind, *(round(size, 1) for size in astuple(self)[1:5]))

    def __str__(self) -> str:
        if self.kind == "GOST":
            return f"GOST {GOST_BULBS[self.web_height_mm, self.web_thickness_mm].number}"
        web = f"{self.kind} {self.web_height_mm:g}x{self.web_thickness_mm:g}"
        if self.has_flange:
            return f"{web} + {self.flange_width_mm:g}x{self.flange_thickness_mm:g}"
        return web


def catalogue(kind: ProfileKind) -> list[Profile]:
    """Return the bulbs of a kind, lightest first."""
    rolled = ((height, each) for height, row in EN_THICKNESSES_MM.items() for each in row)
    bulbs = (Profile(kind, *size) for size in (GOST_BULBS if kind == "GOST" else rolled))
    return sorted(bulbs, key=lambda bulb: bulb.area_mm2)


def _class_flange(height: float, thickness: float) -> tuple[float, float]:
    """Return the width and thickness of the flange by which class rules replace a bulb."""
    widening = 1.1 + (120 - height) ** 2 / 3000 if height <= 120 else 1.0
    return widening * (thickness + height / 6.7 - 2), height / 9.2 - 2


def _gost_flange(height: float, thickness: float) -> tuple[float, float]:
    """Return the width and thickness that give the catalogue's area and inertia."""
    bulb, web = GOST_BULBS[height, thickness], height * thickness
    head = 100 * bulb.area_cm2 - web  # what stands out from a web of the whole height
    # I = web h^2 / 12 + head tf^2 / 12 + shift (h - tf)^2, by parallel axes.
    shift = web * head / (web + head) / 4
    square, half_linear = head / 12 + shift, shift * height
    constant = (web / 12 + shift) * height**2 - 1e4 * bulb.inertia_cm4
    flange_mm = (half_linear - math.sqrt(half_linear**2 - square * constant)) / square
    return thickness + head / flange_mm, flange_mm
