"""A given ice belt that is lower than any waterlines would make it (1.2.2.1)."""

from collections.abc import Iterator
from dataclasses import replace

from fepipe.case import Case
from fepipe.messages import message
from fepipe.rules.framing.spans import lay_out
from fepipe.rules.polar.checks.clauses import every_clause
from fepipe.rules.polar.checks.context import CheckContext
from fepipe.rules.polar.formulas.hull import area
from fepipe.rules.polar.formulas.ice_belt import AT_THE_WATERLINE, least_belt_m
from fepipe.rules.polar.loads import area_load
from fepipe.rules.result import Check
from fepipe.side import Side
from fepipe.side.structure import TYPED_MM, Zone
from fepipe.units import MM_PER_M


def short_belts(case: Case, side: Side) -> Iterator[str]:
    """Yield a sentence for each short belt that cannot hold the patch or that hides a miss."""
    ship = case.ship
    if ship.upper_ice_waterline_m or ship.lower_ice_waterline_m:
        return  # then the waterlines themselves widen the belt
    keys = {ship.region: f"{case.structure_key}.ice_belt_m"}
    for number, given in enumerate(case.grillage.zone, start=1):
        keys[given.region] = f"{case.structure_key}.zone[{number}]"
    for zone in side.zones:
        region, height = area(zone.region), zone.top - zone.bottom
        if not zone.is_named or region not in AT_THE_WATERLINE or height >= side.height - TYPED_MM:
            continue
        least = least_belt_m(ship.polar, region, stern_first=ship.stern_first)
        missing = least * MM_PER_M - height
        if missing <= TYPED_MM or not (load := area_load(ship, side, region)):
            continue
        said = {"key": keys[region], "height": round(height / MM_PER_M, 3), "least": least}
        girth = side.surface.gap("horizontal", zone.bottom, zone.top, (zone.aft + zone.fore) / 2)
        if girth < load.height_m * MM_PER_M - TYPED_MM:
            yield message("deviation.belt_under_patch", patch=load.height_m, **said)
        elif _meets_formulas(case, side) and not _meets_formulas(
            case, _widened(side, zone, missing)
        ):
            yield message("deviation.short_belt", clause="1.2.2.1", **said)


def _widened(side: Side, belt: Zone, by: float) -> Side:
    """Return the side with the belt taken further both ways, since either edge may be wrong."""
    wide = replace(belt, bottom=max(belt.bottom - by, 0.0), top=min(belt.top + by, side.height))
    parts = ([wide] if zone is belt else zone.without(wide) for zone in side.zones)
    return replace(side, zones=tuple(zone for each in parts for zone in each))


def _meets_formulas(case: Case, side: Side) -> bool:
    context = CheckContext(case, side)
    outcomes = every_clause(context, lay_out(context.side), remedies=False)
    return all(each.verdict == "pass" for each in outcomes if isinstance(each, Check))
