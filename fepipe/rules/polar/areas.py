"""The hull area of the shell for which a case with a Polar Class names none."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import combinations, pairwise
from typing import NamedTuple

from fepipe.case import Case
from fepipe.layout.rectangle import Interval
from fepipe.rules.polar.formulas.hull import Region, area, is_bottom
from fepipe.rules.polar.formulas.ice_belt import (
    AT_THE_WATERLINE,
    belt_area,
    least_belt_m,
    lower_area,
)
from fepipe.side.context import SideContext
from fepipe.side.hull_areas import in_model
from fepipe.side.strengthening import Areas, missing_height_m
from fepipe.side.structure import TYPED_MM, Zone
from fepipe.units import MM_PER_M


class AreaRules(NamedTuple):
    factor: Callable[[Region], float]  # 0 where an area needs no strengthening
    belt_m: Callable[[Region], tuple[float, float] | None]  # by the ice waterlines
    is_whole_belt: bool  # False unless both waterlines are known
    missing_m: Mapping[Region, float]  # see `short_belts`


def short_belts(case: Case) -> dict[Region, float]:
    """Return the height, in m, that each area at the waterline lacks whatever the waterlines are.

    A waterline that is given places the belt itself.
    """
    ship = case.ship
    if ship.upper_ice_waterline_m or ship.lower_ice_waterline_m:
        return {}
    bands = {ship.polar_region: case.ice_belt_m} | {z.region: z.z_m for z in case.grillage.zone}
    missing = {
        region: missing_height_m(
            case, band, least_belt_m(ship.polar, region, stern_first=ship.stern_first)
        )
        for region, band in bands.items()
        if region in AT_THE_WATERLINE
    }
    return {region: metres for region, metres in missing.items() if metres}


def with_default_areas(rules: AreaRules, context: SideContext, given: Sequence[Zone]) -> Areas:
    """Return the given zones, and the rest of the shell up to the top of the ice belt.

    Shell that could lie in either of two areas is put in the one with the larger factor.
    """
    found = list(given)
    for aft, fore in pairwise(sorted({x for zone in given for x in (zone.aft, zone.fore)})):
        stack = sorted((z for z in given if z.aft <= aft < z.fore), key=lambda zone: zone.bottom)
        for below, above in pairwise((None, *stack, None)) if stack else ():
            for bottom, top, region in _gap(context, rules, below, above):
                is_strengthened = rules.factor(region) > 0
                found.append(Zone(aft, fore, bottom, top, region, is_strengthened, is_named=False))
    belt = _waterline_belt(context, rules, given[0].region)
    zones = tuple(_merged(found, belt))
    for zone in given:
        if missing_m := rules.missing_m.get(area(zone.region)):
            zones = _widened(context, rules, zones, zone, missing_m * MM_PER_M)
    belts = (_waterline_belt(context, rules, zone.region) for zone in zones)
    return Areas(zones, max(filter(None, belts), default=None), _names_belt(zones))


def named_areas(_: SideContext, given: Sequence[Zone]) -> Areas:
    """Return the given zones alone."""
    return Areas(tuple(given), None, _names_belt(given))


def _names_belt(zones: Sequence[Zone]) -> bool:
    return any(zone.region in AT_THE_WATERLINE for zone in zones)


def _waterline_belt(context: SideContext, rules: AreaRules, region: str) -> Interval | None:
    belt = rules.belt_m(area(region))
    return belt and in_model(context, belt)


def _gap(
    context: SideContext, rules: AreaRules, below: Zone | None, above: Zone | None
) -> Iterator[tuple[float, float, Region]]:
    """Yield the bands between two zones, or between a zone and the panel's edge."""
    bottom, top = below.top if below else 0.0, above.bottom if above else context.height
    beside = [area(zone.region) for zone in (above, below) if zone]
    in_belt = max(map(belt_area, beside), key=rules.factor)
    belt = _waterline_belt(context, rules, in_belt)
    cuts = (z for z in belt or () if bottom + TYPED_MM < z < top - TYPED_MM)
    for low, high in pairwise((bottom, *cuts, top)):
        middle, last = (low + high) / 2, beside[0]
        region: Region | None
        if belt and belt[0] < middle < belt[1]:
            region = in_belt
        elif above:
            under = last if is_bottom(last) else lower_area(last)
            region = max((under, *beside[1:]), key=rules.factor)
        elif belt and rules.is_whole_belt:
            region = lower_area(last) if middle < belt[0] else None
        else:  # the checks ask what lies above an area that is under the belt
            region = None if last in AT_THE_WATERLINE else last
        if region and high - low > TYPED_MM:
            yield low, high, region


def _widened(
    context: SideContext, rules: AreaRules, zones: Sequence[Zone], belt: Zone, by: float
) -> tuple[Zone, ...]:
    """Add the height that a belt lacks both above and below it, since either edge may be wrong.

    The given band stays a zone of its own, and so keeps the rule's positions.
    """
    bottom, top = max(round(belt.bottom - by, 3), 0.0), min(round(belt.top + by, 3), context.height)
    wide = replace(belt, bottom=bottom, top=top, is_named=False)

    def rank(zone: Zone) -> tuple[float, bool]:
        return rules.factor(area(zone.region)), zone.region in AT_THE_WATERLINE

    kept: list[Zone] = []
    added = [wide]
    for zone in zones:
        if rank(zone) >= rank(belt):
            kept.append(zone)
            added = [left for part in added for left in part.without(zone)]
        else:  # an area has one set of positions, which goes to its largest part
            parts = sorted(zone.without(wide), key=lambda part: -part.area)
            kept += (*parts[:1], *(replace(part, is_named=False) for part in parts[1:]))
    return (*kept, *added)


def _merged(found: list[Zone], belt: Interval | None) -> list[Zone]:
    """Join the zones of one area that make a rectangle together.

    The bow reaches the keel, so its first zone takes in only what the waterlines put in the belt.
    """
    for (index, first), (_, other) in combinations(enumerate(found), 2):
        is_in_belt = belt is not None and other.top > belt[0] + TYPED_MM
        if first.region != other.region or (index == 0 and first.region == "B" and not is_in_belt):
            continue
        if joined := _joined(first, other):
            return _merged([joined if z is first else z for z in found if z is not other], belt)
    return found


def _joined(first: Zone, second: Zone) -> Zone | None:
    if (first.aft, first.fore) == (second.aft, second.fore) and (
        first.top == second.bottom or second.top == first.bottom
    ):
        bottom, top = min(first.bottom, second.bottom), max(first.top, second.top)
        return replace(first, bottom=bottom, top=top)
    if (first.bottom, first.top) == (second.bottom, second.top) and (
        first.fore == second.aft or second.fore == first.aft
    ):
        return replace(first, aft=min(first.aft, second.aft), fore=max(first.fore, second.fore))
    return None
