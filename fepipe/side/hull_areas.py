"""Which parts of the shell lie in which hull area."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations, pairwise

from fepipe.inputs.coordinates import Band
from fepipe.inputs.problems import Key, dotted
from fepipe.layout.axes import to_mm
from fepipe.layout.directions import SAME_MM
from fepipe.layout.rectangle import Interval
from fepipe.rules.polar.formulas.hull import Region, is_bottom
from fepipe.rules.polar.formulas.ice_belt import AT_THE_WATERLINE, belt_area, lower_area
from fepipe.side.context import Refused, SideContext
from fepipe.side.strengthening import AreaRules, HullArea
from fepipe.side.structure import TYPED_MM, Zone
from fepipe.units import MM_PER_M


def zones(context: SideContext, areas: Sequence[HullArea]) -> tuple[Zone, ...]:
    found: dict[Key, Zone] = {}
    for key, region, band, is_strengthened, reach in areas:
        with context:
            _refuse_belt_beyond_panel(context, key, band)
            found[key] = Zone(*context.rectangle(reach, band, key).edges, region, is_strengthened)
    partial = [found[area.key] for area in areas if area.reach and area.key in found]
    for area in areas:
        if not area.reach and area.key in found:
            found[area.key] = _shortened(found[area.key], partial)
    for (first_key, first), (key, zone) in combinations(found.items(), 2):
        if zone.region == first.region:
            context.report(key, f"{dotted(first_key)} is area {zone.region} too. Give one band.")
        elif zone.meets(first):
            or_whole = ", or give it that one's whole height at an end of the panel"
            ends = or_whole if zone in partial else ""
            context.report(
                key, f"overlaps {dotted(first_key)}. Let one end where the other starts{ends}."
            )
    return tuple(found.values())


def _refuse_belt_beyond_panel(context: SideContext, key: Key, band: Band) -> None:
    """Refuse a belt from the waterlines that leaves the panel, and blame the panel's keys."""
    if key[0] != "ship":
        return
    low, high = (context.position("horizontal", end, key) for end in band)
    if low < -SAME_MM or high > context.height + SAME_MM:
        bottom_m = context.axes.origin_z / MM_PER_M
        edge, waterline = ("bottom", "lower") if low < 0 else ("top", "upper")
        raise Refused(
            ("grillage", "coordinates", "bottom_z_m") if low < 0 else ("grillage", "height_m"),
            f"the ice waterlines put the ice belt at z = {band[0]:g} to {band[1]:g} m, but the "
            f"panel runs from {bottom_m:g} to {bottom_m + context.height / MM_PER_M:g} m. Take "
            "it from a deck below the belt to one above it (table 1.2.17.2-1). The belt's "
            f"{edge} follows from ship.{waterline}_ice_waterline_m.",
        )


def _shortened(zone: Zone, others: Sequence[Zone]) -> Zone:
    """Return the zone without the ends that other zones take over its whole height."""
    for other in others:
        left = list(zone.without(other))
        if (
            zone.meets(other)
            and len(left) == 1
            and left[0].along("vertical") == (zone.bottom, zone.top)
        ):
            return _shortened(left[0], others)
    return zone


def waterline_belt(context: SideContext, rules: AreaRules, region: Region) -> Interval | None:
    """Return the ice belt by the waterlines, in the model's z. It may reach beyond the panel."""
    if (belt := rules.belt_m(region)) is None:
        return None
    low, high = (round(to_mm(end) - context.axes.origin_z, 3) for end in belt)
    return low, high


def with_default_areas(
    context: SideContext, given: Sequence[Zone], rules: AreaRules
) -> tuple[Zone, ...]:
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
    belt = waterline_belt(context, rules, given[0].region)
    return tuple(_merged(found, belt))


def _gap(
    context: SideContext, rules: AreaRules, below: Zone | None, above: Zone | None
) -> Iterator[tuple[float, float, Region]]:
    """Yield the bands between two zones, or between a zone and the panel's edge."""
    bottom, top = below.top if below else 0.0, above.bottom if above else context.height
    beside = [zone.region for zone in (above, below) if zone]
    in_belt = max(map(belt_area, beside), key=rules.factor)
    belt = waterline_belt(context, rules, in_belt)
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
