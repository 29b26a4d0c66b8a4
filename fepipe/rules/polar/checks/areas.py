"""The case's hull areas and boundaries, against its ice waterlines (1.2.2)."""

from collections.abc import Iterator
from functools import partial
from itertools import permutations

from fepipe.case import Case
from fepipe.inputs.coordinates import Band
from fepipe.layout.rectangle import overlap
from fepipe.messages import message
from fepipe.rules.polar.areas import short_belts
from fepipe.rules.polar.checks.hull_form import form_contradictions
from fepipe.rules.polar.formulas.hull import Region, area, is_bottom
from fepipe.rules.polar.formulas.ice_belt import AT_THE_WATERLINE, lower_area, part_of_ship
from fepipe.rules.polar.loads import largest_area_factor
from fepipe.side import Side
from fepipe.side.structure import TYPED_MM
from fepipe.units import MM_PER_M

_TYPED_M = TYPED_MM / MM_PER_M


def contradictions(case: Case, side: Side) -> tuple[str, ...]:
    """Return what contradicts the waterlines or the shape of the case. Each bars a pass."""
    found = (*_misplaced_areas(case), *_unplaced_shell(case, side), *_boundaries(side))
    return (*found, *dict.fromkeys(_foreign_areas(case, side)), *form_contradictions(case, side))


def widened_belts(case: Case) -> Iterator[str]:
    """Yield a sentence for each area that is taken to be higher than the case gives it."""
    missing, lowest = short_belts(case), case.grillage.coordinates.bottom_z_m
    for key, region, (bottom, top) in _bands(case):
        if by := missing.get(region):
            yield message(
                "warning.widened_belt",
                key=f"{case.structure_key}.ice_belt_m" if key == "ship.region" else key,
                height=round(top - bottom, 3),
                least=round(top - bottom + by, 3),
                clause="1.2.2.1",
                region=region,
                bottom=round(max(bottom - by, lowest), 3),
                top=round(min(top + by, lowest + case.grillage.height_m), 3),
            )


def _bands(case: Case) -> Iterator[tuple[str, Region, Band]]:
    yield "ship.region", case.ship.polar_region, case.ice_belt_m
    for number, zone in enumerate(case.grillage.zone, start=1):
        yield f"{case.structure_key}.zone[{number}]", zone.region, zone.z_m


def _misplaced_areas(case: Case) -> Iterator[str]:
    """Yield a sentence for each area that lies on the wrong side of the ice belt's edges."""
    ship = case.ship
    for key, region, (bottom, top) in _bands(case):
        if (belt := ship.waterline_belt_m(region)) is None:
            return
        low, high = belt
        if region not in AT_THE_WATERLINE:
            is_wrong = top > low + _TYPED_M
        else:
            is_over = bottom >= high and bool(ship.upper_ice_waterline_m)
            is_under = top <= low and bool(ship.lower_ice_waterline_m) and region != "B"
            is_wrong = is_over or is_under
        if is_wrong:
            yield message(
                "deviation.area_against_waterlines",
                key=key,
                region=region,
                bottom=bottom,
                top=top,
                low=low,
                high=high,
            )


def _foreign_areas(case: Case, side: Side) -> Iterator[str]:
    """Yield a sentence for a weaker area that lies under the belt of another part of the ship."""
    factor = partial(largest_area_factor, case.ship)
    for belt, under in permutations(side.zones, 2):
        above, below = area(belt.region), area(under.region)
        is_under = under.top <= belt.bottom and overlap(
            (belt.aft, belt.fore), (under.aft, under.fore)
        )
        # The bow and the bow intermediate area count as one part.
        is_foreign = max(part_of_ship(above), 1) != max(part_of_ship(below), 1)
        own = lower_area(above)
        if above in AT_THE_WATERLINE and is_under and is_foreign and factor(below) < factor(own):
            yield message("deviation.foreign_area", region=below, belt=above, own=own)


def _unplaced_shell(case: Case, side: Side) -> Iterator[str]:
    """Yield a sentence for shell above a lower area. It may be in the belt, unless it is bottom."""
    if case.ship.has_both_waterlines:
        return
    uppermost = {zone.region for zone in side.zones if zone.top == side.height}
    for _, region, (_, top) in _bands(case):
        is_open = region not in AT_THE_WATERLINE and not (
            is_bottom(region) and side.surface.is_flat
        )
        if (
            is_open
            and region in uppermost
            and top < side.axes.drawing_m(0, side.height)[1] - _TYPED_M
        ):
            yield message("deviation.unplaced_shell", region=region, top=top)


def _boundaries(side: Side) -> Iterator[str]:
    for edge in side.boundaries_in_belt:
        heights = (edge, *(side.waterline_belt or side.ice_belt))
        z, low, high = (side.axes.drawing_m(0, each)[1] for each in heights)
        yield message("deviation.boundary_in_belt", z=z, low=low, high=high, clause="1.2.17.2")
