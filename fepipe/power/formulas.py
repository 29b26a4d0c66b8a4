"""Clauses 2.1.1.3 and 2.1.1.4, as functions of numbers. Metres, tonnes, kW and degrees."""

from dataclasses import dataclass
from math import atan2, cos, degrees, radians, sin, sqrt
from typing import Literal

IceClass = Literal["Ice2", "Ice3", "Arc4", "Arc5", "Arc6", "Arc7", "Arc8", "Arc9"]

FLOOR_KW: dict[IceClass, float] = {
    "Ice2": 1000.0,
    "Ice3": 1000.0,
    "Arc4": 1000.0,
    "Arc5": 2600.0,
    "Arc6": 3500.0,
    "Arc7": 5000.0,
    "Arc8": 7200.0,
    "Arc9": 10000.0,
}
# Table 2.1.1.3 of July 2026: f4 in kW/t and P0 in kW, below 30,000 t and from there up.
_LARGE_FROM_T = 30_000.0
_F4_AND_P0: dict[IceClass, tuple[tuple[float, float], tuple[float, float]]] = {
    "Ice2": ((0.18, 0.0), (0.11, 2100.0)),
    "Ice3": ((0.22, 370.0), (0.13, 3070.0)),
    "Arc4": ((0.26, 740.0), (0.15, 4040.0)),
    "Arc5": ((0.30, 2200.0), (0.20, 5200.0)),
    "Arc6": ((0.36, 3100.0), (0.22, 7300.0)),
    "Arc7": ((0.42, 4000.0), (0.24, 9400.0)),
    "Arc8": ((0.47, 5300.0), (0.25, 11600.0)),
    "Arc9": ((0.50, 7500.0), (0.26, 14700.0)),
}
# HM. Clause 2.1.1.4 applies to these classes alone.
CHANNEL_THICKNESS_M: dict[IceClass, float] = {"Ice2": 0.6, "Ice3": 0.8, "Arc4": 1.0}

_NON_ARCTIC_DISPLACEMENT_CAP_T = 80_000.0
# Table 2.1.1.4-1, for one to three propellers.
_KE_FIXED_PITCH, _KE_OTHERWISE = (2.26, 1.60, 1.31), (2.03, 1.44, 1.18)


@dataclass(frozen=True)
class DisplacementPower:
    """Clause 2.1.1.3, before its floor."""

    displacement_t: float  # as it enters the formula
    f1_f2: float
    f3: float
    f4_kw_per_t: float
    p0_kw: float
    power_kw: float


@dataclass(frozen=True)
class ChannelPower:
    """Clause 2.1.1.4, at one waterline."""

    psi_deg: float
    c_mu: float
    c_psi: float
    hm_m: float
    hf_m: float
    draught_term: float  # (L T / B^2)^3, kept between 5 and 20
    resistance_kn: float
    ke: float
    power_kw: float


def displacement_power(
    ice_class: IceClass,
    *,
    displacement: float,
    breadth: float,
    stem_angle: float,
    fixed_pitch: bool,
    own: tuple[float, float] | None = None,
) -> DisplacementPower:
    """Work out the power by 2.1.1.3. A bulb's stem angle is 90 degrees, which gives f2 = 1.1.

    `own` is the user's f4 and P0, which count only where they ask more than the table's.
    """
    table = _F4_AND_P0[ice_class][displacement >= _LARGE_FROM_T]
    if ice_class in ("Ice2", "Ice3"):
        displacement = min(displacement, _NON_ARCTIC_DISPLACEMENT_CAP_T)
    f4, p0 = max(own or table, table, key=lambda pair: pair[0] * displacement + pair[1])
    f1, f2 = 1.0 if fixed_pitch else 0.9, min(stem_angle / 200 + 0.675, 1.1)
    f1_f2 = max(f1 * f2, 0.85)
    f3 = max(1.2 * breadth / displacement ** (1 / 3), 1.0)
    return DisplacementPower(displacement, f1_f2, f3, f4, p0, f1_f2 * f3 * (f4 * displacement + p0))


def channel_power(
    ice_class: IceClass,
    *,
    length: float,
    breadth: float,
    draught: float,
    parallel_body: float,
    bow_area: float,
    waterline_angle: float,
    buttock_angle: float,
    propellers: int,
    fixed_pitch: bool,
    propeller_diameter: float,
) -> ChannelPower:
    """Work out the power by 2.1.1.4. The angles are alpha and phi2, at B/4 off the centreline."""
    alpha, phi2 = radians(waterline_angle), radians(buttock_angle)
    psi = atan2(sin(phi2), cos(phi2) * sin(alpha))
    c_mu = max(0.15 * cos(phi2) + sin(psi) * sin(alpha), 0.45)
    c_psi = max(0.047 * degrees(psi) - 2.115, 0.0)
    hm = CHANNEL_THICKNESS_M[ice_class]
    hf = 0.26 + sqrt(hm * breadth)
    draught_term = min(max((length * draught / breadth**2) ** 3, 5.0), 20.0)
    resistance_kn = (
        845 * c_mu * (hf + hm) ** 2 * (breadth + c_psi * hf)
        + 42 * parallel_body * hf**2
        + 825 * draught_term * bow_area / length
    ) / 1000
    ke = (_KE_FIXED_PITCH if fixed_pitch else _KE_OTHERWISE)[propellers - 1]
    power = ke * resistance_kn**1.5 / propeller_diameter
    return ChannelPower(degrees(psi), c_mu, c_psi, hm, hf, draught_term, resistance_kn, ke, power)
