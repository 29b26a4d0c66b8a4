"""Which parts of the shell lie in which hull area."""

from collections.abc import Sequence
from itertools import combinations

from fepipe.inputs.coordinates import Band
from fepipe.inputs.problems import Key, dotted
from fepipe.layout.axes import to_mm
from fepipe.layout.directions import SAME_MM
from fepipe.layout.rectangle import Interval
from fepipe.side.context import Refused, SideContext
from fepipe.side.strengthening import HullArea
from fepipe.side.structure import Zone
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


def in_model(context: SideContext, band: Band) -> Interval:
    """Return heights above the baseline in the model's z. They may lie beyond the panel."""
    low, high = (round(to_mm(end) - context.axes.origin_z, 3) for end in band)
    return low, high
