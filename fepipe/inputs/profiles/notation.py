"""Profiles as drawings write them. A spelling that could mean two sections is refused."""

import re
from dataclasses import replace

from fepipe.inputs.profiles.profile import Profile, ProfileKind, catalogue
from fepipe.inputs.spelling import fold, show

_NAMES: dict[ProfileKind | None, tuple[str, ...]] = {
    "FB": ("fb", "fl", "полоса"),
    "T": ("t", "⊥", "⟂", "┴", "тавр"),
    "L": ("l", "∟", "└", "уголок"),
    "HP": ("hp", "bf"),
    "GOST": ("gost", "гост", "полособульб", "пб", "г"),
    None: ("",),
}
_KINDS = {fold(name): kind for kind, names in _NAMES.items() for name in names}
_NUMBER = r"\d{1,9}(?:[.,]\d{1,9})?"
_DESIGNATION = re.compile(rf"(\D*?) ?({_NUMBER}(?: ?[x+/] ?{_NUMBER})*) ?([abб]?)")

_WIDTH_RANGE_MM = (20.0, 4000.0)
_THICKNESS_RANGE_MM = (2.0, 150.0)
_BULB_RANGE_MM = (60.0, 500.0)
_EXAMPLES = (
    'Write "FB 240x18" for a flat bar, "HP 260x12" or "GOST 20a" for a bulb, "T 590x14 + 200x20" '
    'for a tee or "L 236x10 + 90x14" for an angle: web height x thickness + flange width x '
    "thickness, in mm."
)


def parse_profile(designation: object) -> Profile:
    """Parse one plausible profile, or raise ValueError with the cure."""
    if isinstance(designation, Profile):
        return designation
    written = " ".join(designation.split()) if isinstance(designation, str) else ""
    meanings = list(dict.fromkeys(_meanings(written)))
    if not meanings:
        raise ValueError(f"{show(designation)} is not a profile. {_EXAMPLES}")
    if meanings[1:]:
        both = " or ".join(show(str(each)) for each in meanings)
        raise ValueError(f"{show(designation)} could mean {both}. Write the one that is meant.")
    _check_sizes(meanings[0])
    return replace(meanings[0], written=written)


def _meanings(written: str) -> list[Profile]:
    match = _DESIGNATION.fullmatch(re.sub("[×*]", "x", fold(written.replace("№", ""))))
    if match is None or (name := match[1].strip(" .")) not in _KINDS:
        return []
    kind, signs = _KINDS[name], "".join(re.findall("[x+/]", match[2]))
    sizes = [float(size.replace(",", ".")) for size in re.findall(_NUMBER, match[2])]
    if kind == "GOST" and not signs:
        # The third Cyrillic letter looks like a Latin B, and is no size.
        return [] if written[-1] in "вВ" else _gost(sizes[0], match[3].replace("б", "b"))
    return [] if match[3] else _by_sizes(kind, signs, sizes)


def _by_sizes(kind: ProfileKind | None, signs: str, sizes: list[float]) -> list[Profile]:
    match kind, signs, sizes:
        case "FB" | "HP", "x", [height, web]:
            return [Profile(kind, height, web)]
        case None, "x", [height, web]:
            return [Profile("FB", height, web), Profile("HP", height, web)]
        case "GOST", "x", [height, web]:
            gost = Profile("GOST", height, web)
            return [gost, replace(gost, kind="HP")] if gost in catalogue("GOST") else []
        case "T" | "L", "x+x", [height, web, width, flange]:
            return [Profile(kind, height, web, width, flange)]
        case "T" | "L", "x/x", _:
            (web, height), (flange, width) = sorted(sizes[:2]), sorted(sizes[2:])
            heights = [height] if kind == "T" else [height, height - flange]
            return [Profile(kind, each, web, width, flange) for each in heights]
        case "T", "xxx" | "xx/", [height, width, web, flange] if width > flange:
            return [Profile("T", each, web, width, flange) for each in (height, height - flange)]
        case "L", "xx" | "xxx" | "xx/", [height, width, web, *others]:
            flange = others[0] if others else web
            # The longer leg is written first, and stands on the plating.
            legs = [(height, width), (width, height)][: 1 + (width > height)]
            return [Profile("L", high - flange, web, wide, flange, True) for high, wide in legs]
    return []


def _gost(number: float, suffix: str) -> list[Profile]:
    bulbs = {str(bulb).removeprefix("GOST "): bulb for bulb in catalogue("GOST")}
    names = [f"{number:g}{each}" for each in ([suffix] if suffix else ["", "a", "b"])]
    found = [bulbs[name] for name in names if name in bulbs]
    if not found or (names[0] not in bulbs and not found[1:]):
        raise ValueError(
            f"bulb {names[0]} is not in the catalogue of GOST 21937, which has "
            f"{', '.join(sorted(bulbs))}. Write one of those, or an angle in its place."
        )
    return found


def _check_sizes(profile: Profile) -> None:
    _check_plate("web", "height", profile.web_height_mm, profile.web_thickness_mm)
    lowest, highest = _BULB_RANGE_MM
    if profile.is_bulb and not lowest <= profile.web_height_mm <= highest:
        raise ValueError(f"bulb flats are {lowest:g} to {highest:g} mm high. Check the sizes.")
    if profile.kind in ("T", "L"):
        _check_plate("flange", "width", profile.flange_width_mm, profile.flange_thickness_mm)
        if profile.flange_width_mm <= profile.web_thickness_mm:
            raise ValueError("the flange is no wider than the web is thick. Check the sizes.")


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
