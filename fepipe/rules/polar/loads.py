"""The hull areas of a Polar Class, and the design patch and the wear addition of each."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from fepipe.case import Case
from fepipe.case.schema.root import Ship
from fepipe.errors import InputError
from fepipe.messages import message
from fepipe.rules.design_load import DesignLoad
from fepipe.rules.framing.measured_side import MeasuredSide
from fepipe.rules.polar.areas import AreaRules, named_areas, short_belts, with_default_areas
from fepipe.rules.polar.formulas import hull, ice_load, peak_pressure, wear
from fepipe.rules.polar.formulas.area_factor import area_factor
from fepipe.rules.standing import RuleValue, Standing
from fepipe.side import Member, Side
from fepipe.side.build import build_side
from fepipe.side.carriers import carriers
from fepipe.side.strengthening import HullArea, Strengthening, belt_key

_LEAST_PARTNER = 0.5  # of the other member's depth and web thickness, for a grillage
_CLEAR_OF_SUPPORTS = 0.15  # of its span


def strengthened_side(case: Case, *, default_areas: bool = True) -> Side:
    """Build the side with the hull areas and the wear additions of its Polar Class."""
    ship, grillage = case.ship, case.grillage
    given = [HullArea(belt_key(case), ship.polar_region, case.ice_belt_m)]
    for index, zone in enumerate(grillage.zone):
        key = ("grillage", "zone", index, "z_m")
        given.append(HullArea(key, zone.region, zone.z_m, reach=zone.x_m))
    areas = (a._replace(is_strengthened=is_strengthened(ship, hull.area(a.region))) for a in given)
    factor = partial(largest_area_factor, ship)
    rules = AreaRules(factor, ship.waterline_belt_m, ship.has_both_waterlines, short_belts(case))
    wear_of = partial(shell_wear, ship)
    completed = partial(with_default_areas, rules) if default_areas else named_areas
    side = build_side(case, Strengthening(tuple(areas), None, wear_of, completed))
    for area in side.zones:
        if hull.takes_bow_patch(ship.polar, hull.area(area.region)) and not ship.bow_station:
            raise InputError(
                "ship.bow_station: is missing. The shell above "
                f"{side.axes.z_label(area.bottom)} lies in area {area.region}, which has "
                f"the bow patch in {ship.polar}. Add four [[ship.bow_station]] tables."
            )
    return side


def region_loads(ship: Ship, side: Side, region: str) -> tuple[DesignLoad, ...]:
    """Return an area's loads: none, one, or several on a stern that goes first."""
    regions = hull.design_regions(hull.area(region), stern_first=ship.stern_first)
    return tuple(load for each in regions if (load := region_load(ship, side, each)))


def area_load(ship: Ship, side: Side, region: hull.Region) -> DesignLoad | None:
    """Return an area's governing load. On a stern that goes first, it may be the bow's."""
    loads = region_loads(ship, side, region)
    governing = max(loads, key=lambda load: load.required_mpa, default=None)
    if governing is None or not (ship.stern_first and hull.is_stern(region)):
        return governing
    choice = message("load.stern_first", region=governing.region, clause="1.2.2.6")
    least = _factored_force(governing) * (1 + 1e-9)
    larger = tuple(load for load in loads if _factored_force(load) > least)
    also = (message("load.larger_force", region=load.region) for load in larger)
    return replace(governing, warnings=(*governing.warnings, choice, *also), larger=larger)


def region_load(ship: Ship, side: Side, region: hull.Region) -> DesignLoad | None:
    """Return the load of one hull area, or None if it needs no strengthening."""
    if (area := _area_factor(ship, region)) is None:
        return None
    if hull.takes_bow_patch(ship.polar, region):
        # At the stern the stations describe the stern, which has neither the bulb nor the stem.
        patch, warnings = bow_patch(ship, at_bow=not hull.is_stern(ship.polar_region))
    else:
        patch = ice_load.non_bow_patch(ship.polar, ship.displacement_t)
        warnings = ()
    spacing_m = side.web_frame_spacing_m
    peak = peak_pressure.primary_member(spacing_m, patch.width_m)
    if ship.rules == "IACS" and not isinstance(side, MeasuredSide) and _is_grillage(side):
        peak = peak_pressure.in_a_grillage()
    return DesignLoad(
        region=region,
        force_mn=patch.force_mn,
        line_load_mn_per_m=patch.line_load_mn_per_m,
        width_m=patch.width_m,
        height_m=patch.height_m,
        average_pressure_mpa=patch.average_pressure_mpa,
        area_factor=area.value,
        peak_pressure_factor=peak.value,
        web_frame_spacing_m=spacing_m,
        values=(*patch.values, area, peak),
        warnings=warnings,
    )


def bow_patch(ship: Ship, *, at_bow: bool) -> tuple[ice_load.IcePatch, tuple[str, ...]]:
    """Return the patch of the ship's stations and any warnings, or raise BowNotCovered."""
    form = _bow_form(ship, at_bow=at_bow)
    warnings = (message("load.upright_foremost"),) if form is ice_load.BowForm.MIXED else ()
    return ice_load.bow_patch(ship.polar, ship.displacement_t, _stations(ship), form), warnings


def _stations(ship: Ship) -> list[ice_load.Station]:
    return [
        ice_load.Station(each.x_over_l, each.waterline_angle_deg, each.normal_frame_angle_deg)
        for each in ship.bow_station
    ]


def _bow_form(ship: Ship, *, at_bow: bool) -> ice_load.BowForm:
    return ice_load.bow_form(
        ship.polar,
        _stations(ship),
        bulbous=at_bow and ship.bulbous_bow,
        stem_angle_deg=ship.stem_angle_deg if at_bow else None,
        rules=ship.rules,
    )


def is_strengthened(ship: Ship, region: hull.Region) -> bool:
    return largest_area_factor(ship, region) > 0


def largest_area_factor(ship: Ship, region: hull.Region) -> float:
    """Return the largest AF among the areas whose demands this one meets, or 0 if none has one."""
    regions = hull.design_regions(region, stern_first=ship.stern_first)
    return max((af.value for each in regions if (af := _area_factor(ship, each))), default=0.0)


def shell_wear(ship: Ship, region: str) -> RuleValue:
    regions = hull.design_regions(hull.area(region), stern_first=ship.stern_first)
    additions = (wear.shell_addition(ship.polar, each, coated=ship.ice_coating) for each in regions)
    return max(additions, key=lambda addition: addition.value)


def not_given(ship: Ship, side: Side) -> Iterator[str]:
    """Yield a sentence for each key on which a load rests, and which has no safe default."""
    if ship.stern_area_factor is None and any(_is_podded(ship, z.region) for z in side.zones):
        yield message("deviation.stern_factor")  # UR I2 leaves it to the society
    if (
        ship.stem_angle_deg is None
        and not hull.is_stern(ship.polar_region)
        and any(hull.takes_bow_patch(ship.polar, hull.area(z.region)) for z in side.zones)
        and _bow_form(ship, at_bow=True) is ice_load.BowForm.SLOPING
        and not ice_load.shows_a_raked_stem(_stations(ship))
    ):
        yield message("load.stem_angle", limit=ice_load.STEM_ANGLE_LIMIT_DEG, clause="1.2.3.1.5")


def _is_podded(ship: Ship, region: str) -> bool:
    return ship.rules == "IACS" and ship.azimuth_thrusters and region in ("Si", "Sl")


def _area_factor(ship: Ship, region: hull.Region) -> RuleValue | None:
    has_table = ship.azimuth_thrusters and ship.rules == "RS"
    found = area_factor(ship.polar, region, icebreaker=ship.icebreaker, azimuth_thrusters=has_table)
    agreed = ship.stern_area_factor
    if found and agreed and region in ("Si", "Sl") and agreed > found.value:
        return replace(found, value=agreed, clause="I2.3.5 (iii)", standing=Standing.USER)
    return found


def _is_grillage(side: Side) -> bool:
    """Say whether every loaded web frame and stringer is crossed by one of the other kind."""
    loaded = {each for zone in side.zones if zone.is_strengthened for each in carriers(side, zone)}
    kinds = {"web_frame", "stringer"}
    members = [member for member in loaded if member.kind in kinds]
    return bool(members) and all(
        any(o in members and _share_load(side, member, o) for o in side.crossing(member))
        for member in members
    )


def _share_load(side: Side, first: Member, second: Member) -> bool:
    """Say whether the lighter of two crossing members is large enough, and sited, to help.

    UR I2 does not say what makes a grillage, and a token bar must not take the factor away.
    """
    light, heavy = sorted((first, second), key=lambda member: member.depth)
    at, supports = light.position, side.supports(heavy)
    start = max((each for each in supports if each < at), default=at)
    end = min((each for each in supports if each > at), default=at)
    return (
        light.depth >= _LEAST_PARTNER * heavy.depth
        and light.web_thickness >= _LEAST_PARTNER * heavy.web_thickness
        and min(at - start, end - at) > _CLEAR_OF_SUPPORTS * (end - start)
    )


def _factored_force(load: DesignLoad) -> float:
    return load.required_mpa * load.width_m * load.height_m
