"""Stiffener profiles, from designations such as `FB 240x18` and `T 590x14 + 200x20`."""

import re
from dataclasses import dataclass
from typing import Literal

from fepipe.case.spelling import fold, show

_NUMBER = r"(\d+(?:[.,]\d+)?)"
_PLATE = rf"{_NUMBER}\s*[x×*]\s*{_NUMBER}"
_FLAT_BAR = re.compile(rf"\s*fb\s*{_PLATE}\s*")
_TEE = re.compile(rf"\s*t\s*{_PLATE}\s*\+\s*{_PLATE}\s*")
_LETTERS = re.compile(r"\s*([a-z]*)")

_WIDTH_RANGE_MM = (20.0, 4000.0)
_THICKNESS_RANGE_MM = (2.0, 150.0)


@dataclass(frozen=True)
class Profile:
    """A flat bar, whose flange sizes are zero, or a tee, whose web height leaves out the flange."""

    kind: Literal["FB", "T"]
    web_height_mm: float
    web_thickness_mm: float
    flange_width_mm: float = 0.0
    flange_thickness_mm: float = 0.0

    @property
    def has_flange(self) -> bool:
        return self.flange_width_mm > 0

    def __str__(self) -> str:
        web = f"{self.kind} {self.web_height_mm:g}x{self.web_thickness_mm:g}"
        if self.has_flange:
            return f"{web} + {self.flange_width_mm:g}x{self.flange_thickness_mm:g}"
        return web


def kind_of(designation: str) -> str:
    """The letters that a designation opens with, in Latin capitals."""
    letters = _LETTERS.match(fold(designation))
    return letters[1].upper() if letters else ""


def parse_profile(designation: object) -> Profile:
    """Raises ValueError, with the cure, for anything but a plausible flat bar or tee."""
    if isinstance(designation, Profile):
        return designation
    text = fold(designation) if isinstance(designation, str) else ""
    match = _FLAT_BAR.fullmatch(text) or _TEE.fullmatch(text)
    if match is None:
        raise ValueError(
            f'{show(designation)} is not a profile. Write "FB 240x18" for a flat bar, or '
            '"T 590x14 + 200x20" for a tee: web height x thickness + flange width x thickness, '
            "in mm."
        )
    sizes = [float(size.replace(",", ".")) for size in match.groups()]
    profile = Profile("FB" if match.re is _FLAT_BAR else "T", *sizes)
    _check_plate("web", "height", profile.web_height_mm, profile.web_thickness_mm)
    if profile.kind == "T":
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
