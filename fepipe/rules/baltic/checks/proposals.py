"""Limits on the sections that remedies and sizing propose.

The rule leaves the buckling of primary members and of flanges to the society. Without a limit, the
lightest section would be a deep, thin web with hardly any flange. These limits give no verdict.
"""

from collections.abc import Iterator
from math import sqrt

from fepipe.inputs.profiles.profile import Profile
from fepipe.rules.finding import Finding
from fepipe.rules.section import FLAT_BAR_SLENDERNESS, WEB_SLENDERNESS
from fepipe.side import Member

# As in IACS UR I2.9.4.
_FLANGE_SLENDERNESS, _FLANGE_WIDTH_OVER_WEB_THICKNESS = 155.0, 5.0


def no_more_slender(member: Member, section: Profile) -> Iterator[Finding]:
    """Keep a section as stocky as a Polar Class would, or else as the member is already."""
    own, root = member.section, sqrt(member.steel.yield_mpa)

    def finding(quantity: str, required: float, provided: float) -> Finding:
        return Finding(f"{member.kind}.{quantity}", "", required, provided, "mm")

    if member.is_primary:
        stable = WEB_SLENDERNESS if section.has_flange or member.is_plate else FLAT_BAR_SLENDERNESS
        most = max(stable / root, own.web_height_mm / own.web_thickness_mm)
        yield finding("web_thickness", section.web_height_mm / most, section.web_thickness_mm)
    if section.has_flange and not (member.given.is_bulb and section.is_one_sided):
        least, most = _FLANGE_WIDTH_OVER_WEB_THICKNESS, _FLANGE_SLENDERNESS / root
        if own.has_flange:
            least = min(least, own.flange_width_mm / own.web_thickness_mm)
            most = max(most, _outstand(own) / own.flange_thickness_mm)
        yield finding("flange_width", least * section.web_thickness_mm, section.flange_width_mm)
        yield finding("flange_outstand", _outstand(section) / most, section.flange_thickness_mm)


def _outstand(section: Profile) -> float:
    return (section.flange_width_mm - section.web_thickness_mm) / (2 if section.kind == "T" else 1)
