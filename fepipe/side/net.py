"""From as-built or gauged thicknesses to the net ones that the rule works with (1.2.11)."""

from dataclasses import replace

from fepipe.inputs.problems import Key
from fepipe.inputs.profiles.profile import Profile
from fepipe.rules.polar.formulas.wear import RENEWAL_MARGIN_MM
from fepipe.side.context import Refused, SideContext

LEAST_NET_MM = 1.0  # less is a slip in the input, not a structure
_OVER_ROLLED_MM = 1.0  # how much thicker than ordered a plate may gauge


def internal_addition(context: SideContext, own_mm: float | None) -> float:
    """Return the corrosion addition. It is zero with net scantlings, which allow neither key."""
    return own_mm or context.case.grillage.internal_corrosion_mm or 0.0


def net_thickness(given: float, addition: float, gauged: float | None, key: Key) -> float:
    if gauged is not None:
        if gauged > given + _OVER_ROLLED_MM:
            raise Refused(
                key, f"it is gauged at {gauged:g} mm, but was built {given:g} mm thick. Check both."
            )
        return min(gauged, given) - RENEWAL_MARGIN_MM
    if addition and given - addition < LEAST_NET_MM:
        raise Refused(
            key,
            f"an addition of {addition:g} mm leaves less than {LEAST_NET_MM:g} mm of the "
            f'as-built {given:g} mm. Check both, or write scantlings = "net" if the thicknesses '
            "are net already.",
        )
    return round(given - addition, 6)


def net_section(given: Profile, addition_mm: float) -> Profile:
    """Return the net section of a profile that is not gauged, such as a proposed remedy."""
    plates = given.as_plates()
    return replace(
        plates,
        web_thickness_mm=plates.web_thickness_mm - addition_mm,
        flange_thickness_mm=plates.flange_thickness_mm - (addition_mm if plates.has_flange else 0),
    )


def with_addition(net: Profile, addition_mm: float) -> Profile:
    """Return a net section with its addition put back, for a rule that takes members as built."""
    return net_section(net, -addition_mm)


def member_section(
    given: Profile, addition: float, gauged_web: float | None, gauged_flange: float | None, key: Key
) -> Profile:
    """Return a member's net section. Only thicknesses shrink, and a bulb becomes an angle."""
    plates = given.as_plates()
    web = net_thickness(plates.web_thickness_mm, addition, gauged_web, key)
    if not plates.has_flange:
        if gauged_flange is not None:
            raise Refused((*key, "gauged_flange_mm"), "the member has no flange. Remove the key.")
        return replace(plates, web_thickness_mm=web)
    flange = net_thickness(plates.flange_thickness_mm, addition, gauged_flange, key)
    if given.is_bulb and gauged_flange is None:
        # A bulb cannot be gauged as a flange can. It has lost at least what its web has.
        flange = min(flange, plates.flange_thickness_mm - (plates.web_thickness_mm - web))
    return replace(plates, web_thickness_mm=web, flange_thickness_mm=flange)
