"""Which parts of the shell lie in which hull area."""

from collections.abc import Sequence
from itertools import combinations

from fepipe.inputs.problems import Key, dotted
from fepipe.side.context import SideContext
from fepipe.side.strengthening import HullArea
from fepipe.side.structure import Zone


def zones(context: SideContext, areas: Sequence[HullArea]) -> tuple[Zone, ...]:
    found: dict[Key, Zone] = {}
    for key, region, band, is_strengthened, reach in areas:
        with context:
            found[key] = Zone(*context.rectangle(reach, band, key).edges, region, is_strengthened)
    partial = [found[area.key] for area in areas if area.reach and area.key in found]
    for area in areas:
        if not area.reach and area.key in found:
            found[area.key] = _shortened(found[area.key], partial)
    for (first_key, first), (key, zone) in combinations(found.items(), 2):
        if zone.region == first.region:
            context.report(key, f"{dotted(first_key)} is area {zone.region} too. Give one band.")
        elif zone.meets(first):
            ends = ", or give it that one's whole height at an end of the panel" * (zone in partial)
            context.report(
                key, f"overlaps {dotted(first_key)}. Let one end where the other starts{ends}."
            )
    return tuple(found.values())


def _shortened(zone: Zone, others: Sequence[Zone]) -> Zone:
    """Less the ends that others take over its whole height."""
    for other in others:
        left = list(zone.without(other))
        if (
            zone.meets(other)
            and len(left) == 1
            and left[0].along("vertical") == (zone.bottom, zone.top)
        ):
            return _shortened(left[0], others)
    return zone
