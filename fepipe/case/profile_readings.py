"""How each profile of a case was read, for the user to compare with the drawing."""

from dataclasses import dataclass

from fepipe.inputs.profiles.profile import Profile, catalogue
from fepipe.inputs.table import Table

_KINDS = {
    "FB": "flat bar",
    "T": "tee",
    "L": "angle",
    "HP": "bulb flat of EN 10067, as the equivalent angle of class rules",
    "GOST": "bulb flat of GOST 21937, as an angle of its area and inertia (from one public table)",
}
_UNLISTED = "bulb flat of no catalogue size, as the equivalent angle of class rules"


@dataclass(frozen=True)
class ProfileReading:
    written: str
    read_as: str
    kind: str
    plates: str  # as the checks and the model have it, before any addition is taken off
    area_cm2: float


def profile_readings(table: Table) -> tuple[ProfileReading, ...]:
    profiles = (value for _, value in table.walk() if isinstance(value, Profile))
    return tuple(dict.fromkeys(map(_reading, profiles)))


def _reading(profile: Profile) -> ProfileReading:
    plates = profile.as_plates()
    is_unlisted = profile.is_bulb and profile not in catalogue(profile.kind)
    return ProfileReading(
        profile.written,
        str(profile),
        _UNLISTED if is_unlisted else _KINDS[profile.kind],
        str(plates.rounded()),
        round(profile.area_mm2 / 100, 2),
    )
