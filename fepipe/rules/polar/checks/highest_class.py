"""The highest Polar Class whose closed-form checks a side meets.

What the case gives for the ship's own class proves nothing in a higher one: a wear addition, a
required grade, or the shell that the stem's plates follow.
"""

from collections.abc import Iterable
from dataclasses import replace

from fepipe.case import Case
from fepipe.case.schema.root import Ship
from fepipe.errors import InputError
from fepipe.inputs.coordinates import Band
from fepipe.rules.framing.spans import Spans, lay_out
from fepipe.rules.polar.areas import short_belts
from fepipe.rules.polar.checks.areas import contradictions
from fepipe.rules.polar.checks.clauses import every_clause
from fepipe.rules.polar.checks.context import CheckContext
from fepipe.rules.polar.checks.grades import grade_checks
from fepipe.rules.polar.checks.overrides import without
from fepipe.rules.polar.checks.wear import own_wear_key, tabulated_wear
from fepipe.rules.polar.formulas import hull
from fepipe.rules.polar.formulas.hull import POLAR_CLASSES, PolarClass, Region
from fepipe.rules.polar.formulas.ice_belt import AT_THE_WATERLINE, least_belt_m
from fepipe.rules.polar.formulas.ice_load import BowNotCovered
from fepipe.rules.polar.loads import strengthened_side
from fepipe.rules.result import Check, Statement
from fepipe.side import Strake

_NOTHING_LEFT_MM = 0.01  # fails every check, and can still be divided by


def highest_class(own: CheckContext, layout: Spans, checks: Iterable[Check]) -> PolarClass | None:
    """Return the highest class met. Each is tried, since meeting one does not imply the lower."""
    own_rank = POLAR_CLASSES.index(own.case.ship.polar)
    for rank, polar_class in enumerate(POLAR_CLASSES):
        if rank == own_rank:
            if _all_pass(checks) and not contradictions(own.case, own.side):
                return polar_class
        elif (context := _in_class(own, polar_class)) is not None:
            spans = layout if context.side.zones == own.side.zones else lay_out(context.side)
            if _all_pass(every_clause(context, spans, remedies=False)) and (
                rank > own_rank or _passes_unaided(context)
            ):
                return polar_class
    return None


def _all_pass(outcomes: Iterable[Check | Statement]) -> bool:
    return all(each.verdict == "pass" for each in outcomes if isinstance(each, Check))


def _passes_unaided(context: CheckContext) -> bool:
    stem = context.case.stem
    if stem and stem.construction == "plate" and stem.shell_required_net_thickness_mm:
        return False
    by_table = without(context.case, ("shell_grade", "member_grade"))
    return _all_pass(grade_checks(CheckContext(by_table, context.side)))


def _in_class(own: CheckContext, polar_class: PolarClass) -> CheckContext | None:
    """Return the context for another class, or None if the case cannot be judged in it."""
    ship = own.case.ship.model_copy(update={"polar_class": polar_class})
    if not ship.bow_station and any(
        hull.takes_bow_patch(polar_class, hull.area(zone.region)) for zone in own.side.zones
    ):
        return None
    case = _with_ship(own.case, ship)
    # Quicker than building the side again
    side = replace(own.side, strakes=tuple(_worn(own, ship, each) for each in own.side.strakes))
    try:
        if _belts(case) != _belts(own.case):
            rebuilt = strengthened_side(case)  # the belt of PC1 to PC4 reaches higher
            side = replace(side, zones=rebuilt.zones, waterline_belt=rebuilt.waterline_belt)
        return None if contradictions(case, side) else CheckContext(case, side)
    except (BowNotCovered, InputError):
        return None


def _belts(case: Case) -> object:
    """Return all that a class changes in the height of the hull areas."""
    by_waterlines = case.ship.waterline_belt_m(case.ship.polar_region)
    return by_waterlines, case.grillage.ice_belt_m, case.grillage.zone, short_belts(case)


def _with_ship(case: Case, ship: Ship) -> Case:
    """Return the case in another class. Its belt rises as the rule's does, within the panel."""
    grillage = case.grillage
    highest = round(grillage.coordinates.bottom_z_m + grillage.height_m, 6)

    def raised(region: Region, band: Band) -> Band:
        own, other = (
            least_belt_m(each.polar, region, stern_first=ship.stern_first)
            for each in (case.ship, ship)
        )
        if region not in AT_THE_WATERLINE or other <= own:
            return band
        return band[0], min(round(band[1] + other - own, 6), highest)

    if not ship.upper_ice_waterline_m:
        zones = tuple(z.model_copy(update={"z_m": raised(z.region, z.z_m)}) for z in grillage.zone)
        belt = raised(ship.polar_region, case.ice_belt_m)
        grillage = grillage.model_copy(update={"ice_belt_m": belt, "zone": zones})
    return case.model_copy(update={"ship": ship, "grillage": grillage})


def _worn(own: CheckContext, ship: Ship, strake: Strake) -> Strake:
    """Return the strake less another class's addition. A given one grows as the table's does."""
    if not strake.addition:
        return strake
    addition = tabulated_wear(ship, own.side, strake).value
    if own_wear_key(own.case, strake):
        growth = addition - tabulated_wear(own.case.ship, own.side, strake).value
        addition = strake.addition + max(growth, 0.0)
    if strake.gauged_thickness is not None:
        return replace(strake, addition=addition)
    net_mm = max(strake.given_thickness - addition, _NOTHING_LEFT_MM)
    return replace(strake, thickness=net_mm, addition=addition)
