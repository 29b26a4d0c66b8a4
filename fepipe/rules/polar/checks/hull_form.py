"""The hull area and the bow's stations, against the panel's own shape (1.2.2 and 1.2.3.2.1)."""

from collections.abc import Iterator, Sequence
from math import atan, cos, degrees, radians, tan

from fepipe.case import Case
from fepipe.messages import message
from fepipe.rules.framing.hull_form import Angles, contradicting, narrowing
from fepipe.rules.polar.formulas import ice_load
from fepipe.rules.polar.formulas.ice_load import Station
from fepipe.side import Side


def form_contradictions(case: Case, side: Side) -> Iterator[str]:
    if all(zone.region.startswith("M") for zone in side.zones):
        yield from narrowing(case.ship, side, "ship.region", case.ship.polar_region)
    yield from _stations(case, side)


def _stations(case: Case, side: Side) -> Iterator[str]:
    """Yield a sentence if the panel's angles would raise the load, wherever in the bow it is."""
    ship = case.ship
    if side.surface.is_flat or ship.bulbous_bow or {zone.region for zone in side.zones} != {"B"}:
        return
    given = sorted(Station(**each.model_dump()) for each in ship.bow_station)
    whole = [_beyond(*given[:2]), *given, _beyond(*given[:1:-1])]
    form = ice_load.bow_form(ship.polar, given, rules=ship.rules)

    def load(stations: Sequence[Station]) -> tuple[float, float, float]:
        patch = ice_load.bow_patch(ship.polar, ship.displacement_t, stations, form)
        return patch.force_mn, patch.line_load_mn_per_m, patch.average_pressure_mpa

    most = load(whole)

    def is_harsher(angles: Angles) -> bool:
        alpha, beta = angles.waterline_deg, max(angles.frame_deg, 0.0)
        normal = degrees(atan(tan(radians(beta)) * cos(radians(alpha))))
        loads = (load([Station(each.x_over_l, alpha, normal)]) for each in given)
        return alpha > 0 and all(any(map(float.__gt__, each, most)) for each in loads)

    if found := contradicting(ship, side, is_harsher):
        cited = {"key": "ship.bow_station", "clause": "1.2.3.2.1"}
        yield message("deviation.stations_against_shape", **cited, **found._asdict())


def _beyond(last: Station, inner: Station) -> Station:
    """Return the end of the bow. It lies half a step beyond the middle of its last quarter."""
    x, alpha, beta = (own + (own - other) / 2 for own, other in zip(last, inner, strict=True))
    return Station(max(x, 0.0), min(max(alpha, 1.0), 90.0), min(max(beta, 0.0), 89.0))
