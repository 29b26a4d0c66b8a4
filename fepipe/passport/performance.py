"""The speed that the ship can make, and the distance that it needs to stop."""

from collections.abc import Callable, Iterator
from dataclasses import asdict
from functools import partial

import numpy as np
from scipy.optimize import brentq

from fepipe.passport import resistance as formulas
from fepipe.passport.resistance import LARGEST_SMALL_FLOE, LEAST_STEADY_SPEED, Form
from fepipe.passport.result import Distance, Distances, Going, Performance
from fepipe.passport.schema import Channel, Floes, PassportCase, Propulsion

Resistance = Callable[[float, float], float]  # kN, from the thickness and the speed in knots

_PULL_MISMATCH = 0.3  # beyond this, one of the two figures is probably in another unit
_SCAN_POINTS = 200

_ANGLES = (
    "The source does not define the three angles of its shape function. They are read as the bow "
    "frame's, the stem's and the midship frame's, in degrees."
)
_HUMMOCKS = (
    "The source defines a hummocked thickness, h (1 + 0.05 T), and never uses it. Here it replaces "
    "h in the resistance of small floes and of the channel."
)
_LARGE_FLOES = (
    "The formulas for floes under and over 20 m do not meet: at 20 m the second gives 1.3 to 3.4 "
    "times the first, and can make floes slower than level ice. Its speed may be meant in m/s. "
    "It is taken in knots, and the two are not blended."
)
_STOPPING = (
    "The water's resistance, hummocks and compression are left out, since each would shorten the "
    "distance. The icebreaker is taken to stop dead. Clear water may lie astern of it, which the "
    "row for a clear channel covers."
)


def performance(case: PassportCase, warn: Callable[[str], None]) -> Performance | None:
    if case.hull is None or case.propulsion is None:
        return None
    form, drive, thicknesses = _form(case), case.propulsion, case.ice.thicknesses_m
    pull = formulas.bollard_pull(drive.shafts, drive.propeller_diameter_m, drive.shaft_power_kw)
    limit, top = formulas.limiting_thickness(form, pull), drive.open_water_speed_knots
    level = Going(
        "level",
        "Level ice",
        tuple(formulas.level_ice(form, h) for h in thicknesses),
        tuple(formulas.level_ice_speed(h, limit, top) for h in thicknesses),
    )
    conditions = [level]
    channels = [case.channel] if case.channel else []
    broken: list[Floes | Channel] = [*case.floes, *channels]
    for ice in broken:
        resistance = _resistance(case, form, ice)
        lead = ice.icebreaker_speed_knots if isinstance(ice, Channel) else None
        conditions.append(
            Going(
                "channel" if isinstance(ice, Channel) else "floes",
                _label(ice),
                tuple(resistance(h, LEAST_STEADY_SPEED) for h in thicknesses),
                tuple(
                    _balance(drive, partial(resistance, h), min(top, lead or top))
                    for h in thicknesses
                ),
            )
        )
    if drive.thrust_kn and abs(drive.thrust_kn[0] / pull - 1) > _PULL_MISMATCH:
        warn(
            f"propulsion.thrust_kn starts at {drive.thrust_kn[0]:g} kN, but the power gives a "
            f"bollard pull of {pull:.0f} kN. Check both."
        )
    doubts = [_ANGLES]
    if any(ice.hummocking for ice in broken):
        doubts.append(_HUMMOCKS)
    if case.floes:
        doubts.append(_LARGE_FLOES)
    doubts += _oddities(thicknesses, level, conditions[1:])
    return Performance(form.theta, pull, limit, top, tuple(conditions), tuple(doubts))


def safe_distances(case: PassportCase) -> Distances | None:
    if case.stopping is None or case.channel is None:
        return None
    stopping = case.stopping
    plain = case.channel.model_copy(update={"hummocking": 0.0, "under_compression": False})
    resistance = _resistance(case, _form(case), plain)
    mass = case.ship.displacement_t * (1 + stopping.added_mass_coefficient)
    margin = stopping.margin_m or case.ship.length_m
    points = []
    for thickness in (0.0, *case.ice.thicknesses_m):
        for speed in stopping.speeds_knots:
            ice = partial(resistance, thickness)
            stop = formulas.stop(ice, mass, speed, stopping.delay_s, stopping.astern_thrust_kn)
            distance = stop.coasting_m + stop.braking_m + margin
            points.append(
                Distance(
                    **asdict(stop),
                    thickness_m=thickness,
                    speed_knots=speed,
                    safe_distance_m=distance,
                )
            )
    return Distances(margin, tuple(points), (_STOPPING, _ANGLES))


def _form(case: PassportCase) -> Form:
    hull = case.hull
    assert hull is not None
    return Form(
        length=case.ship.length_m,
        breadth=case.ship.breadth_m,
        parallel_body=hull.parallel_body_m,
        bow_frame_angle=hull.bow_frame_angle_deg,
        stem_angle=hull.stem_angle_deg,
        midship_frame_angle=hull.midship_frame_angle_deg,
        bow_fullness=hull.bow_waterplane_coefficient,
        entrance_angle=hull.entrance_angle_deg,
    )


def _floe_size(ice: Floes | Channel) -> float:
    return ice.floe_size_m if isinstance(ice, Channel) else ice.size_m


def _resistance(case: PassportCase, form: Form, ice: Floes | Channel) -> Resistance:
    size, concentration = _floe_size(ice), ice.concentration_tenths
    density = case.ice.density_kg_per_m3
    if size > LARGEST_SMALL_FLOE:
        return lambda thickness, speed: formulas.large_floes(form, thickness, size, speed)
    assert concentration is not None and density is not None

    def small(thickness: float, speed: float) -> float:
        h = formulas.hummocked(thickness, ice.hummocking)
        squeeze = formulas.compression_drag(form, h) if ice.under_compression else 0.0
        return formulas.small_floes(form, h, size, concentration, density, speed) + squeeze

    return small


def _label(ice: Floes | Channel) -> str:
    words = ["Channel" if isinstance(ice, Channel) else f"Floes of {ice.size_m:g} m"]
    if ice.concentration_tenths:
        words.append(f"{ice.concentration_tenths:g}/10")
    if ice.hummocking:
        words.append(f"hummocking {ice.hummocking:g}")
    if ice.under_compression:
        words.append("compressed")
    if isinstance(ice, Channel) and ice.icebreaker_speed_knots:
        words.append(f"led at {ice.icebreaker_speed_knots:g} knots")
    return ", ".join(words)


def _balance(drive: Propulsion, ice: Callable[[float], float], top: float) -> float | None:
    """The first speed, gathering way from rest, at which the thrust is all used."""

    def spare(speed: float) -> float:
        net = np.subtract(drive.thrust_kn, drive.water_resistance_kn)
        return float(np.interp(speed, drive.speeds_knots, net)) - ice(speed)

    if spare(0.0) <= 0:
        return None
    speeds = np.linspace(0, top, _SCAN_POINTS)
    beyond = next((index for index, speed in enumerate(speeds) if spare(speed) < 0), None)
    return top if beyond is None else float(brentq(spare, speeds[beyond - 1], speeds[beyond]))


def _oddities(thicknesses: tuple[float, ...], level: Going, broken: list[Going]) -> Iterator[str]:
    for going in broken:
        rows = list(zip(thicknesses, going.speed_knots, level.speed_knots, strict=True))
        slower = [f"{h:g}" for h, own, in_level in rows if (own or 0) < (in_level or 0)]
        if slower and going.kind == "floes":
            yield f"{going.label}: slower than level ice at {', '.join(slower)} m."
        crawling = [f"{h:g}" for h, own, _ in rows if own and own < LEAST_STEADY_SPEED]
        if crawling:
            yield (
                f"{going.label}: under 2 knots at {', '.join(crawling)} m, where a ship with "
                "a rudder loses steerage."
            )
