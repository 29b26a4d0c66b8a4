"""Ice resistance and stopping (Tryaskin et al. 2024, formulas 1 to 9).

The formulas are empirical, and hold in kN, knots, metres, kg/m3 and degrees alone.
"""

from collections.abc import Callable
from dataclasses import dataclass
from math import cos, radians, tan

from scipy.integrate import quad, solve_ivp

KNOT = 1852 / 3600  # m/s
GRAVITY = 9.81
LEAST_STEADY_SPEED = 2.0  # knots; the rudder loses its grip below it
LARGEST_SMALL_FLOE = 20.0

_FRICTION = 0.1  # kf
_BOLLARD_FACTORS = (0.78, 0.98, 1.12)  # kb, for one to three shafts


@dataclass(frozen=True)
class Form:
    """What the formulas need to know of a hull."""

    length: float
    breadth: float
    parallel_body: float
    bow_frame_angle: float
    stem_angle: float
    midship_frame_angle: float
    bow_fullness: float
    entrance_angle: float

    @property
    def theta(self) -> float:
        """The shape function (2)."""
        bow = 1.25 * cos(radians(self.bow_frame_angle)) ** (2 / 3) * 0.45 * self.stem_angle**0.285
        side = 1 + 0.006 * (18 - self.midship_frame_angle)
        return bow * side * (1 + 0.4 * self.parallel_body / self.length)


@dataclass(frozen=True)
class Stop:
    """A ship coasts until its thrust reverses, and then brakes."""

    coasting_m: float
    speed_after_coasting_knots: float
    braking_m: float
    time_s: float


def hummocked(thickness: float, hummocking: float) -> float:
    """(3), for hummocking on the scale of 0 to 5."""
    return thickness * (1 + 0.05 * hummocking)


def small_floes(
    form: Form, thickness: float, size: float, concentration: float, density: float, speed: float
) -> float:
    """(1) and (4), without compression. The concentration is in tenths."""
    c = concentration / 10
    ks = 1.6729 * c**3 - 1.8094 * c**2 + 1.1392 * c
    static = 0.243 * form.theta * thickness**1.04 * size**0.3
    drag = _FRICTION + form.bow_fullness * tan(radians(form.entrance_angle))
    dynamic = 0.112 * drag * thickness**1.66 * size**0.43 * speed**1.07
    return 1e-3 * ks * density * GRAVITY * form.breadth * (static + dynamic)


def compression_drag(form: Form, thickness: float) -> float:
    """(5), at the greatest pressure that the ice can bear."""
    return 2 * _FRICTION * form.parallel_body * 128 * thickness**1.5


def large_floes(form: Form, thickness: float, size: float, speed: float) -> float:
    """(6), for floes of 20 to 500 m."""
    omega = 0.20426 * size - 0.00019 * size**2
    return form.breadth / 2.35 * form.theta * (omega + 9 * speed**1.3) * thickness**1.2


def level_ice(form: Form, thickness: float) -> float:
    """(7), at the least steady speed."""
    return 54 * form.breadth * form.theta * thickness ** (4 / 3)


def bollard_pull(shafts: int, propeller_diameter: float, power_kw: float) -> float:
    """(8), from the power of all shafts together."""
    return _BOLLARD_FACTORS[shafts - 1] * (propeller_diameter * power_kw) ** (2 / 3)


def limiting_thickness(form: Form, pull: float) -> float:
    """The level ice whose resistance takes the whole pull."""
    return (pull / level_ice(form, 1.0)) ** 0.75


def level_ice_speed(thickness: float, limit: float, open_water_speed: float) -> float | None:
    """None where the ship cannot keep moving."""
    if thickness > limit:
        return None
    return open_water_speed - (open_water_speed - LEAST_STEADY_SPEED) * thickness / limit


def stop(
    resistance: Callable[[float], float], mass: float, speed: float, delay: float, astern: float
) -> Stop:
    """(9). The mass, in tonnes, includes the added mass; `delay` is in seconds."""

    def coast(_: float, state: tuple[float, float]) -> tuple[float, float]:
        return state[1], -resistance(max(state[1], 0.0) / KNOT) / mass

    def at_rest(_: float, state: tuple[float, float]) -> float:
        return state[1]

    at_rest.terminal = True  # type: ignore[attr-defined]
    path = solve_ivp(coast, (0, delay), (0, speed * KNOT), events=at_rest, rtol=1e-9, atol=1e-9)
    coasting, left = float(path.y[0, -1]), max(float(path.y[1, -1]), 0.0)

    def time_per_speed(v: float) -> float:
        return mass / (resistance(v / KNOT) + astern)

    braking = quad(lambda v: v * time_per_speed(v), 0, left)[0]
    return Stop(
        coasting, left / KNOT, braking, float(path.t[-1]) + quad(time_per_speed, 0, left)[0]
    )
