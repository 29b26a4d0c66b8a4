"""The load on a vertical side or a bulb (3.10.3.8).

The fits for Ice1 to Ice3 are those of circular 314-47-1249c of 2019, and the Register has since
withdrawn them. X is the distance from the forward perpendicular, over the length.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from fepipe.rules.ice_class.formulas.classes import IceClass, is_light
from fepipe.rules.working import OutOfRange, Working

VERTICAL_UP_TO_DEG = 5.0  # of the frame angle
ENTRANCE_FROM_DEG = 3.0  # of the waterline angle
DISPLACEMENT_RANGE_T = (1_000.0, 200_000.0)  # of Ice1 to Ice3
SMALL_UP_TO_T = 5_000.0

Quadratic = tuple[float, float, float, float, float, float]  # b0, b1, b2, b11, b22, b12


class _Column(NamedTuple):
    pressure_kpa: float
    height_m: float
    length_m: float
    v: Quadratic
    ul: Quadratic


class _Growth(NamedTuple):
    """Factors and exponents of the displacement."""

    pressure: tuple[float, float]
    length: tuple[float, float]


# fmt: off
_SMALL = {
    "Ice1": _Column(1100, 0.65, 3.66, (0.769, -4.004, 0.039, 11.17, -0.0003, -0.0490),
                    (0.186, -3.339, 0.0241, 17.2, -0.0003, 0.148)),
    "Ice2": _Column(1430, 0.80, 4.33, (0.747, -3.924, 0.040, 11.26, -0.0003, -0.0517),
                    (0.171, -3.319, 0.0227, 17.6, -0.0003, 0.159)),
    "Ice3": _Column(1760, 1.00, 4.27, (0.714, -3.373, 0.040, 9.75, -0.0003, -0.0642),
                    (0.166, -2.377, 0.0184, 18.4, -0.0002, 0.110)),
}
_LARGE = {
    "Ice1": _Column(1120, 0.65, 12.05, (1.015, -5.829, 0.035, 14.57, -0.0003, -0.0393),
                    (0.167, -3.297, 0.0231, 17.4, -0.0003, 0.153)),
    "Ice2": _Column(1460, 0.80, 14.22, (1.020, -5.975, 0.036, 15.06, -0.0003, -0.0404),
                    (0.155, -3.318, 0.0216, 17.9, -0.0003, 0.165)),
    "Ice3": _Column(1810, 1.00, 13.94, (1.008, -5.679, 0.037, 13.46, -0.0003, -0.0481),
                    (0.139, -2.607, 0.0222, 15.02, -0.0003, 0.152)),
}
_ARCTIC = {
    "Arc4": _Column(3620, 1.5, 4.55, (0.728, -3.758, 0.021, 20.50, -0.0003, 0.0688),
                    (0.307, 0.205, 0.0370, 2.37, -0.0002, 0.031)),
    "Arc5": _Column(5910, 2.0, 4.52, (0.754, -4.790, 0.021, 24.90, -0.0002, 0.0917),
                    (0.302, 0.325, 0.0375, 1.78, -0.0003, 0.030)),
    "Arc6": _Column(10360, 3.7, 4.39, (0.790, -6.170, 0.020, 32.21, -0.0002, 0.1188),
                    (0.324, 0.294, 0.0363, 1.17, -0.0002, 0.030)),
    "Arc7": _Column(16020, 4.8, 4.23, (0.820, -7.269, 0.018, 37.65, -0.0002, 0.1414),
                    (0.320, 0.313, 0.0370, 1.27, -0.0003, 0.028)),
}
# fmt: on
CLASSES = (*_SMALL, *_ARCTIC)  # those that have a fit
_HEIGHT_FIT: dict[str, Quadratic] = {
    "Ice1": (2.283, -11.88, 0, 22.14, 0, 0),
    "Ice2": (2.283, -11.85, 0, 22.02, 0, 0),
    "Ice3": (2.146, -10.28, 0, 17.60, 0, 0),
}


@dataclass(frozen=True)
class VerticalSideLoad:
    """The load on a vertical side. Each coefficient is a maximum, and Arc classes lack `ub`."""

    v: float
    ub: float | None
    ul: float
    pressure: Working  # kPa
    height: Working  # m, before the stringers limit it
    length: Working  # m

    def exceeds(self, other: "VerticalSideLoad") -> bool:
        return self.v > other.v or self.ul > other.ul


def vertical_side_load(
    ice_class: IceClass, displacement_t: float, stations: Sequence[tuple[float, float]]
) -> VerticalSideLoad:
    """Return the load of 3.10.3.8, from X and the waterline angle of each station.

    Raises OutOfRange with "displacement", or with a coefficient that is not positive.
    """
    column, growth = _column(ice_class, displacement_t)
    d = displacement_t / 1000
    v, ul = _largest("v", column.v, stations), _largest("ul", column.ul, stations)

    factor, power = growth.pressure
    pressure = Working(pref=column.pressure_kpa, v=v, D=d)
    pressure.let(
        "p", f"{factor}*pref*v*D^{power}", factor * column.pressure_kpa * v * d**power, "kPa"
    )
    factor, power = growth.length
    length = Working(lref=column.length_m, ul=ul, D=d)
    length.let("l", f"{factor}*lref*ul*D^{power}", factor * column.length_m * ul * d**power, "m")
    ub = _largest("ub", _HEIGHT_FIT[ice_class], stations) if is_light(ice_class) else None
    height = Working(bref=column.height_m, ub=ub or 1.0)
    height.let("b", "bref*ub" if ub else "bref", column.height_m * (ub or 1.0), "m")
    return VerticalSideLoad(v, ub, ul, pressure, height, length)


def _column(ice_class: IceClass, displacement_t: float) -> tuple[_Column, _Growth]:
    if not is_light(ice_class):
        return _ARCTIC[ice_class], _Growth((0.790, 0.0614), (0.337, 0.2906))
    if not DISPLACEMENT_RANGE_T[0] <= displacement_t <= DISPLACEMENT_RANGE_T[1]:
        raise OutOfRange("displacement")
    if displacement_t <= SMALL_UP_TO_T:
        return _SMALL[ice_class], _Growth((0.985, 0.0132), (0.748, 0.3065))
    return _LARGE[ice_class], _Growth((0.976, 0.0052), (0.218, 0.3311))


def _largest(symbol: str, fit: Quadratic, stations: Sequence[tuple[float, float]]) -> float:
    b0, b1, b2, b11, b22, b12 = fit
    values = [b0 + b1 * x + b2 * a + b11 * x**2 + b22 * a**2 + b12 * x * a for x, a in stations]
    if min(values) <= 0:
        raise OutOfRange(f"{symbol} = {min(values):.3f}")
    return max(values)
