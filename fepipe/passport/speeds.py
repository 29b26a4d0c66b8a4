"""The permissible speed, at first yield, and the dangerous one, at the ultimate load."""

from collections.abc import Iterator, Mapping, Sequence
from math import inf, radians, sin

from fepipe.passport.impact import MEAN_ALONG_A_LINE, MEAN_OVER_THE_AREA, Impact, buckling_force
from fepipe.passport.resistance import KNOT
from fepipe.passport.result import Limit, SafeSpeeds, SectionStrength, SpeedCurves, Strength
from fepipe.passport.schema import IceEdge, PassportCase, Section

_DEEPEST_PENETRATION = 0.1  # of a round edge's radius; the contact's length is then 2.6 % out

_SUPPLIED = (
    "ap, the mass reduction and the edge's shape are the input file's. The speed goes with up to "
    "the power -4.8 of ap, so 10 % more ap can take 37 % off it."
)
_CORRECTED = (
    "The source gives no units and no numerical example. Its formulas 13, 16, 17, 19 and 20 and "
    "its step 5 are corrected here, by derivation from its equation of motion."
)
_BUCKLING = (
    "The factor 4.23 in the ice's buckling load is unconfirmed; a Ritz solution gives 2.9. It is "
    "kept, since ice that buckles later is harder on the hull."
)
_NO_BUCKLING = "No ice modulus is given, so thin ice is taken not to buckle, which is safe."
_ROUND_EDGE = "A round edge's geometry holds only for a penetration far below its radius."
_VERTICAL = "The curves speak for the listed vertical sections alone, and for no sloping side."


def safe_speeds(
    case: PassportCase, strength: Mapping[str, SectionStrength], longitudinal: Mapping[str, bool]
) -> SafeSpeeds | None:
    edge = case.impact
    if edge is None:
        return None
    curves = []
    doubts = [_SUPPLIED, _CORRECTED, _BUCKLING if edge.ice_modulus_mpa else _NO_BUCKLING, _VERTICAL]
    if edge.edge_radius_m:
        doubts.append(_ROUND_EDGE)
    for section in case.section:
        if section.waterline_angle_deg is None:
            continue
        points = strength[section.name].points
        permissible, dangerous = [], []
        for impact in _impacts(case, edge, section):
            here = [point for point in points if point.height_m == impact.thickness]
            yields = {p: p.first_yield_mpa for p in here if p.first_yield_mpa is not None}
            ultimates = {p: p.ultimate_mpa for p in here if p.ultimate_mpa is not None}
            if not all(ultimates.values()):  # a patch was not solved, and may be the weakest
                yields = ultimates = {}
            # A web can buckle before anything yields, so the ultimate load caps both speeds.
            worst = _limit(impact, section, ultimates, longitudinal[section.name])
            first = _limit(impact, section, yields, longitudinal[section.name])
            permissible.append(_slowest([first, worst]))
            dangerous.append(worst)
        curves.append(SpeedCurves(section.name, tuple(permissible), tuple(dangerous)))
        doubts += _section_doubts(edge, curves[-1], points, case.ice.thicknesses_m)
    ship = SpeedCurves(
        None,
        tuple(map(_slowest, zip(*(curve.permissible for curve in curves), strict=True))),
        tuple(map(_slowest, zip(*(curve.dangerous for curve in curves), strict=True))),
    )
    return SafeSpeeds(ship, tuple(curves), tuple(doubts))


def _impacts(case: PassportCase, edge: IceEdge, section: Section) -> Iterator[Impact]:
    assert section.mass_reduction is not None
    mass = case.ship.displacement_t / section.mass_reduction
    for thickness, crushing in zip(case.ice.thicknesses_m, edge.crushing_parameter, strict=True):
        breaks_at = inf
        if edge.ice_modulus_mpa is not None and edge.ice_poisson is not None:
            modulus, density = 1000 * edge.ice_modulus_mpa, edge.water_density_kg_per_m3 / 1000
            breaks_at = buckling_force(thickness, modulus, edge.ice_poisson, density)
        yield Impact(
            mass, crushing, thickness, edge.edge_radius_m, edge.edge_half_angle_deg, breaks_at
        )


def _slowest(limits: Sequence[Limit | None]) -> Limit | None:
    """Unknown if any of them is."""
    known = [limit for limit in limits if limit is not None]
    return min(known, key=lambda limit: limit.speed_knots) if len(known) == len(limits) else None


def _limit(
    impact: Impact, section: Section, capacities: Mapping[Strength, float], longitudinal: bool
) -> Limit | None:
    assert section.waterline_angle_deg is not None
    found = []
    for point, capacity in capacities.items():
        for shortest, longest, mean in _reaches(point, list(capacities), longitudinal):
            allowed = 1000 * capacity / mean
            limit = impact.speed_limit(lambda _, kpa=allowed: kpa, shortest, longest)  # type: ignore[misc]
            if limit is not None:
                found.append((limit, point, allowed))
    if not found:
        return None
    limit, point, allowed = min(found, key=lambda entry: entry[0].speed)
    return Limit(
        speed_knots=limit.speed / sin(radians(section.waterline_angle_deg)) / KNOT,
        section=section.name,
        member=point.member,
        normal_speed_m_per_s=limit.speed,
        allowed_peak_pressure_mpa=allowed / 1000,
        peak_force_mn=impact.blow(limit.speed).peak_force / 1000,
        contact_length_m=impact.contact_length(limit.xi),
        penetration_m=impact.penetration(limit.xi),
        ice_buckles=bool(limit.ice_buckles),
    )


def _reaches(
    point: Strength, points: Sequence[Strength], longitudinal: bool
) -> Iterator[tuple[float, float, float]]:
    """The contact lengths that a point stands for, each with k, its mean over the peak pressure.

    A solved patch stands for all contacts down to the next shorter patch, which is safe.
    """
    mean = 1.0 if point.member == "plating" and not longitudinal else MEAN_ALONG_A_LINE
    if point.length_m is None:
        yield 0.0, inf, mean
        return
    lengths = [other.length_m for other in points if other.length_m is not None]
    shortest = max((length for length in lengths if length < point.length_m), default=0.0)
    whole = MEAN_OVER_THE_AREA if point.member == "primary members" else mean
    yield shortest, point.length_m, whole
    if point.length_m == max(lengths):
        # The patch is now only the contact's middle, where the pressure hardly falls lengthwise.
        yield point.length_m, inf, mean


def _section_doubts(
    edge: IceEdge, curves: SpeedCurves, points: Sequence[Strength], thicknesses: Sequence[float]
) -> Iterator[str]:
    def beyond(key: str, most: float) -> str:
        rows = zip(thicknesses, curves.permissible, curves.dangerous, strict=True)
        return ", ".join(
            f"{h:g}" for h, *limits in rows if any(x and getattr(x, key) > most for x in limits)
        )

    name, radius = curves.section, edge.edge_radius_m
    if radius and (deep := beyond("penetration_m", _DEEPEST_PENETRATION * radius)):
        yield f"{name}: at {deep} m the penetration is over a tenth of the radius, so OUT OF RANGE."
    longest = max((point.length_m or 0 for point in points), default=0)
    if longest and (long := beyond("contact_length_m", longest * (1 - 1e-9))):
        yield (
            f"{name}: at {long} m the contact outgrows the longest patch solved, "
            f"{longest:g} m. The strength is taken to fall no further."
        )
    if any(point.source == "solver" and point.first_yield_mpa for point in points):
        yield f"{name}: the solver's first yield depends on the mesh; see the strength's doubts."
    for speed, known in (
        ("permissible", {point.member for point in points if point.first_yield_mpa}),
        ("dangerous", {point.member for point in points if point.ultimate_mpa}),
    ):
        if absent := [m for m in ("plating", "frames", "primary members") if m not in known]:
            yield f"{name}: the {speed} speed does not cover the {' or the '.join(absent)}."
