"""A vertical side strikes the edge of an ice field (Tryaskin and Moroz 2024).

Units are kN, t, m, s and kPa. w is the speed normal to the side, and xi is the square of the
contact's length over its height. Departures from the paper:
- The exact integral (4) stands in place of the power laws (7) to (10) and (13), which read low.
- (19) and (20) get back the factor ap^1.2 I(xi), without which their dimensions fail.
- The strength is checked all through the impact, and not only at the peak of the pressure.
- The ice breaks when (9) reaches Pe; (17) has a stray factor.
"""

from collections.abc import Callable
from dataclasses import dataclass
from math import gamma, inf, pi, radians, sqrt, tan

import numpy as np
from scipy.optimize import brentq, minimize_scalar
from scipy.special import hyp2f1

from fepipe.passport.resistance import GRAVITY

# The pressure falls off from the centre as (1 - x^2)^(1/4). These are its means over the peak.
MEAN_ALONG_A_LINE = sqrt(pi) / 2 * gamma(1.25) / gamma(1.75)  # 0.874
MEAN_OVER_THE_AREA = MEAN_ALONG_A_LINE**2  # 0.764

_PRESSURE_FACTOR = sqrt(0.5)
_Z_FACTOR = 7 / 16 * _PRESSURE_FACTOR * MEAN_OVER_THE_AREA  # 0.236
_XI_RANGE = (1e-12, 1e14)
_SCAN_POINTS = 240


@dataclass(frozen=True)
class Blow:
    """One impact at a given speed."""

    z: float
    xi_at_peak_pressure: float
    xi_at_peak_force: float
    xi_at_end: float  # where the ship stops, or the ice buckles
    peak_pressure: float
    peak_force: float
    ice_buckles: bool


@dataclass(frozen=True)
class SpeedLimit:
    """The least speed at which the pressure reaches the allowed one, and where it does."""

    speed: float
    xi: float
    ice_buckles: bool  # the ice breaks just there, and spares the hull what would follow


@dataclass(frozen=True)
class Impact:
    """Give either the radius of a round edge or the half-angle of a wedge, in degrees."""

    mass: float  # reduced to the direction of the blow
    crushing: float  # ap
    thickness: float
    radius: float | None = None
    half_angle: float | None = None
    buckling_force: float = inf

    def integral(self, xi: float) -> float:
        """I(xi), in (4)."""
        power = 1 + (1 if self.radius is None else 3) / 4
        return float(xi**power / power * hyp2f1(0.25, power, power + 1, -xi))

    def contact_length(self, xi: float) -> float:
        return self.thickness * sqrt(xi)

    def penetration(self, xi: float) -> float:
        half = self.contact_length(xi) / 2
        return half / self._wedge_slope if self.radius is None else half**2 / (2 * self.radius)

    def force(self, pressure: float, xi: float) -> float:
        return MEAN_OVER_THE_AREA * pressure * self.thickness * self.contact_length(xi)

    def pressure(self, speed: float, xi: float) -> float:
        """At the centre of the contact, in an impact that began at `speed`."""
        left = max(speed**1.75 - self._braking * self.integral(xi), 0.0)
        return self._pressure_scale(xi) * left ** (1 / 7)

    def speed_for(self, pressure: float, xi: float) -> float:
        """The first speed that gives this pressure at xi: (19) and (20), corrected."""
        left = (pressure / self._pressure_scale(xi)) ** 7
        return (left + self._braking * self.integral(xi)) ** (4 / 7)

    def blow(self, speed: float) -> Blow:
        z = self._braking / speed**1.75
        low, high = _XI_RANGE
        # Thin ice harms the hull only at a speed that no ship has, and then hardly slows it.
        while z * self.integral(high) < 1:
            high *= _XI_RANGE[1]

        def force(xi: float) -> float:
            return self.force(self.pressure(speed, xi), xi)

        end = _root(lambda xi: z * self.integral(xi) - 1, low, high)
        at_force = _least(lambda xi: -force(xi), low, end)
        if buckles := force(at_force) > self.buckling_force:
            end = at_force = _root(lambda xi: force(xi) - self.buckling_force, low, at_force)
        at_pressure = _least(lambda xi: -self.pressure(speed, xi), low, end)
        peak = self.pressure(speed, at_pressure)
        return Blow(z, at_pressure, at_force, end, peak, force(at_force), buckles)

    def speed_limit(
        self, allowed: Callable[[float], float], shortest: float = 0.0, longest: float = inf
    ) -> SpeedLimit | None:
        """Over contacts of these lengths; None if the ice buckles before any of them is harmful.

        `allowed` gives the peak pressure at each xi. The force that goes with it must not fall
        as the contact grows.
        """
        low = max((shortest / self.thickness) ** 2, _XI_RANGE[0])
        high = min((longest / self.thickness) ** 2, _XI_RANGE[1])

        def overload(xi: float) -> float:
            return self.force(allowed(xi), xi) - self.buckling_force

        if overload(low) > 0:
            return None
        if cut_short := overload(high) > 0:
            high = _root(overload, low, high)
        xi = _least(lambda xi: self.speed_for(allowed(xi), xi), low, high)
        return SpeedLimit(self.speed_for(allowed(xi), xi), xi, cut_short and xi == high)

    @property
    def _wedge_slope(self) -> float:
        assert self.half_angle is not None
        return tan(radians(self.half_angle))

    @property
    def _braking(self) -> float:
        """Z w0^1.75, from (5) and (6)."""
        edge = 1 / self._wedge_slope if self.radius is None else self.thickness / (2 * self.radius)
        return _Z_FACTOR * self.crushing**1.2 * self.thickness**3.5 * edge / self.mass

    def _pressure_scale(self, xi: float) -> float:
        shape = (xi / (1 + xi)) ** 0.25
        return _PRESSURE_FACTOR * self.crushing**1.2 * sqrt(self.thickness) * shape


def buckling_force(thickness: float, modulus: float, poisson: float, water_density: float) -> float:
    """Pe, in (17). The modulus is in kPa, and the density in t/m3."""
    rigidity = modulus * thickness**3 / (12 * (1 - poisson**2))
    return 4.23 * (water_density * GRAVITY * rigidity**3) ** 0.25


def _root(function: Callable[[float], float], low: float, high: float) -> float:
    return float(np.exp(brentq(lambda u: function(np.exp(u)), np.log(low), np.log(high))))


def _least(function: Callable[[float], float], low: float, high: float) -> float:
    """Where it is least. A scan comes first, since xi spans many decades and an end may win."""
    grid = np.geomspace(low, high, _SCAN_POINTS)
    best = int(np.argmin([function(xi) for xi in grid]))
    bounds = np.log(np.sort(grid[[max(best - 1, 0), min(best + 1, len(grid) - 1)]]))
    inner = minimize_scalar(lambda u: function(np.exp(u)), bounds=bounds, options={"xatol": 1e-9})
    return min(float(grid[best]), float(np.exp(inner.x)), key=function)
