"""Stiffener profiles, from designations such as `FB 240x18` and `T 590x14 + 200x20`."""

import re
from dataclasses import dataclass
from typing import Literal

from fepipe.inputs.spelling import fold, show

_NUMBER = r"(\d+(?:[.,]\d+)?)"
_PLATE = rf"{_NUMBER}\s*[x×*]\s*{_NUMBER}"
_UNFLANGED = re.compile(rf"\s*(fb|hp)\s*{_PLATE}\s*")
_FLANGED = re.compile(rf"\s*(t|l)\s*{_PLATE}\s*\+\s*{_PLATE}\s*")

ProfileKind = Literal["FB", "T", "L", "HP"]
_KINDS: dict[str, ProfileKind] = {"fb": "FB", "t": "T", "l": "L", "hp": "HP"}

_WIDTH_RANGE_MM = (20.0, 4000.0)
_THICKNESS_RANGE_MM = (2.0, 150.0)
_BULB_RANGE_MM = (60.0, 500.0)


@dataclass(frozen=True)
class Profile:
    """The web's height leaves out the flange. Flat bars and bulbs have flange sizes of zero."""

    kind: ProfileKind
    web_height_mm: float
    web_thickness_mm: float
    flange_width_mm: float = 0.0
    flange_thickness_mm: float = 0.0

    @property
    def has_flange(self) -> bool:
        return self.flange_width_mm > 0

    def as_plates(self) -> "Profile":
        """A bulb as the angle that class rules put in its place; any other profile as it is."""
        if self.kind != "HP":
            return self
        height, thickness = self.web_height_mm, self.web_thickness_mm
        flange_thickness = height / 9.2 - 2
        widening = 1.1 + (120 - height) ** 2 / 3000 if height <= 120 else 1.0
        flange_width = widening * (thickness + height / 6.7 - 2)
        return Profile("L", height - flange_thickness, thickness, flange_width, flange_thickness)

    def __str__(self) -> str:
        web = f"{self.kind} {self.web_height_mm:g}x{self.web_thickness_mm:g}"
        if self.has_flange:
            return f"{web} + {self.flange_width_mm:g}x{self.flange_thickness_mm:g}"
        return web


def parse_profile(designation: object) -> Profile:
    """Raises ValueError, with the cure, for anything but a plausible profile."""
    if isinstance(designation, Profile):
        return designation
    text = fold(designation) if isinstance(designation, str) else ""
    match = _UNFLANGED.fullmatch(text) or _FLANGED.fullmatch(text)
    if match is None:
        raise ValueError(
            f'{show(designation)} is not a profile. Write "FB 240x18" for a flat bar, "HP 260x12" '
            'for a bulb, "T 590x14 + 200x20" for a tee or "L 236x10 + 90x14" for an angle: web '
            "height x thickness + flange width x thickness, in mm."
        )
    sizes = [float(size.replace(",", ".")) for size in match.groups()[1:]]
    profile = Profile(_KINDS[match[1]], *sizes)
    _check_plate("web", "height", profile.web_height_mm, profile.web_thickness_mm)
    lowest, highest = _BULB_RANGE_MM
    if profile.kind == "HP" and not lowest <= profile.web_height_mm <= highest:
        raise ValueError(f"bulb flats are {lowest:g} to {highest:g} mm high. Check the sizes.")
    if match.re is _FLANGED:
        _check_plate("flange", "width", profile.flange_width_mm, profile.flange_thickness_mm)
        if profile.flange_width_mm <= profile.web_thickness_mm:
            raise ValueError("the flange is no wider than the web is thick. Check the sizes.")
    return profile


def _check_plate(part: str, extent: str, extent_mm: float, thickness_mm: float) -> None:
    for name, size, (low, high) in (
        (extent, extent_mm, _WIDTH_RANGE_MM),
        ("thickness", thickness_mm, _THICKNESS_RANGE_MM),
    ):
        if not low <= size <= high:
            raise ValueError(
                f"a {part} {name} of {size:g} mm is outside {low:g} to {high:g} mm. "
                f"Write {extent} x thickness, in mm, with no thousands separator."
            )
    if thickness_mm >= extent_mm:
        raise ValueError(
            f"the {part}'s thickness is not less than its {extent}. Write {extent} x thickness."
        )
