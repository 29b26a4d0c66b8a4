"""What the case says of the bow, against its own other keys and the panel's shape (3.10.3.1)."""

from collections.abc import Iterator, Sequence

from fepipe.case.schema.root import Ship
from fepipe.messages import message
from fepipe.rules.framing.hull_form import Angles, contradicting
from fepipe.rules.ice_class.formulas import shape, vertical_side
from fepipe.rules.ice_class.formulas.classes import is_icebreaker, is_light
from fepipe.rules.ice_class.keys import Keys
from fepipe.rules.ice_class.loads import is_conventional, stations_of
from fepipe.rules.working import OutOfRange
from fepipe.side import Side


def form_contradictions(ship: Ship, side: Side, keys: Keys) -> Iterator[str]:
    """Yield a sentence for each reason to think that the rule's load is not the one taken."""
    name, region = keys.register_class, keys.register_region
    if (ship.bulbous_bow or keys.side == "bulb") and name in ("Arc8", "Arc9"):
        yield message("deviation.bulb_forbidden", name=name)
    takes_fit = region == "A" and name in vertical_side.CLASSES and not is_light(name)
    if ship.bulbous_bow and takes_fit and keys.side not in ("vertical", "bulb"):
        yield message("deviation.bulb_ignored", name=name)
    # A bulb's stations are at another waterline, and an icebreaker's are those of region A alone.
    is_own = region == "A" or (region == "A1" and not is_icebreaker(name))
    if not is_own or keys.side == "bulb" or not (stations := stations_of(keys, region)):
        return

    def is_harsher(angles: Angles) -> bool:
        if angles.waterline_deg <= vertical_side.ENTRANCE_FROM_DEG:
            return False
        own = [shape.Station(each.x, *angles) for each in stations]
        try:
            return all(_exceeds(ship, keys, each, stations) for each in own)
        except OutOfRange:
            return True

    if found := contradicting(ship, side, is_harsher):
        cited = {"key": "ice_class.station", "clause": "3.10.3.1"}
        yield message("deviation.stations_against_shape", **cited, **found._asdict())


def _exceeds(ship: Ship, keys: Keys, own: shape.Station, given: Sequence[shape.Station]) -> bool:
    """Say whether a further station would raise the load, or call for another formula."""
    name = keys.register_class
    if keys.side == "vertical":
        with_it, without = (
            vertical_side.vertical_side_load(name, ship.displacement_t, [s[:2] for s in each])
            for each in ([*given, own], given)
        )
        is_sloping = own.frame_deg > 2 * vertical_side.VERTICAL_UP_TO_DEG
        return is_sloping or with_it.exceeds(without)
    if is_light(name):  # whose coefficients are fixed
        return False
    raised, taken = (
        shape.region_shape(name, each, is_conventional=is_conventional(ship, keys))
        for each in ([*given, own], given)
    )
    return raised.vm > taken.vm or raised.um > taken.um
