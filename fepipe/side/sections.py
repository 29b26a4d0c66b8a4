"""The net section of a profile that is not in the side, such as a remedy for a failing one."""

from dataclasses import replace

from fepipe.case.profiles import Profile


def net_section(given: Profile, addition_mm: float) -> Profile:
    """A bulb becomes its equivalent angle first. Web heights and flange widths stay as given."""
    plates = given.as_plates()
    return replace(
        plates,
        web_thickness_mm=plates.web_thickness_mm - addition_mm,
        flange_thickness_mm=plates.flange_thickness_mm - addition_mm * plates.has_flange,
    )
