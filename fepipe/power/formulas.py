"""The two formulas for power that both rules have. Metres, tonnes, kW and degrees.

The power in a channel is the Register's 2.1.1.4, and formulas 3.1 to 3.3 of the Finnish-Swedish
rules of 2021. The power by displacement is the Register's 2.1.1.3, and their Annex II.
"""

from dataclasses import dataclass
from math import atan2, cos, degrees, radians, sin, sqrt
from typing import NamedTuple

BULB_STEM_ANGLE_DEG = 90.0
# Table 2.1.1.4-1 and table 3-1, for one to three propellers.
_KE_FIXED_PITCH, _KE_OTHERWISE = (2.26, 1.60, 1.31), (2.03, 1.44, 1.18)
_C3 = 845.0


@dataclass(frozen=True)
class DisplacementPower:
    """The power by displacement, before its floor."""

    displacement_t: float  # as it enters the formula
    f1_f2: float
    f3: float
    f4_kw_per_t: float
    p0_kw: float
    power_kw: float


@dataclass(frozen=True)
class ChannelPower:
    """The power in a channel of brash ice, at one waterline."""

    psi_deg: float | None  # None where the hull's form is not known
    c_mu: float
    c_psi: float
    hm_m: float
    hf_m: float
    draught_term: float  # (L T / B^2)^3, kept between 5 and 20
    c1_kn: float  # C1 and C2 are the resistance of a frozen layer, which only IA Super has
    c2_kn: float
    resistance_kn: float
    ke: float
    power_kw: float


class HullForm(NamedTuple):
    """The terms by which the hull's form enters the resistance."""

    psi_deg: float | None
    c_mu: float
    c_psi: float
    c4_lpar: float
    f1_lpar: float
    bow_length: float
    bow_area: float
    stem_angle: float


def measured_form(
    *,
    parallel_body: float,
    bow_length: float,
    bow_area: float,
    stem_angle: float,
    waterline_angle: float,
    buttock_angle: float,
) -> HullForm:
    """Return the terms of formula 3.2. Alpha and phi2 are taken at B/4 off the centreline."""
    alpha, phi2 = radians(waterline_angle), radians(buttock_angle)
    psi = atan2(sin(phi2), cos(phi2) * sin(alpha))
    return HullForm(
        psi_deg=degrees(psi),
        c_mu=max(0.15 * cos(phi2) + sin(psi) * sin(alpha), 0.45),
        c_psi=max(0.047 * degrees(psi) - 2.115, 0.0),
        c4_lpar=42 * parallel_body,
        f1_lpar=23 * parallel_body,
        bow_length=bow_length,
        bow_area=bow_area,
        stem_angle=stem_angle,
    )


def assumed_form(length: float, breadth: float, *, has_bulb: bool) -> HullForm:
    """Return the terms that turn formula 3.2 into 3.3, which is for a hull of unknown form.

    A bow of 0.2 L gives table 3-3's f3 and f4. Stems of 40 and 90 degrees give the printed
    factors 1.84 and 3.52, or 2.89 and 6.67.
    """
    return HullForm(
        psi_deg=None,
        c_mu=460 / _C3,
        c_psi=0.658,
        c4_lpar=18.7 * length,
        f1_lpar=10.3 * length,
        bow_length=0.2 * length,
        bow_area=length * breadth / 4,
        stem_angle=BULB_STEM_ANGLE_DEG if has_bulb else 40.0,
    )


def channel_power(
    form: HullForm,
    *,
    brash_thickness: float,
    is_frozen: bool = False,
    length: float,
    breadth: float,
    draught: float,
    propellers: int,
    fixed_pitch: bool,
    propeller_diameter: float,
) -> ChannelPower:
    """Work out the resistance in a channel of brash ice, and the power that overcomes it."""
    hm, hf = brash_thickness, 0.26 + sqrt(brash_thickness * breadth)
    draught_term = min(max((length * draught / breadth**2) ** 3, 5.0), 20.0)
    c1, c2 = _frozen_layer(form, length, breadth, draught) if is_frozen else (0.0, 0.0)
    resistance_kn = (
        c1
        + c2
        + _C3 * form.c_mu * (hf + hm) ** 2 * (breadth + form.c_psi * hf)
        + form.c4_lpar * hf**2
        + 825 * draught_term * form.bow_area / length
    ) / 1000
    ke = (_KE_FIXED_PITCH if fixed_pitch else _KE_OTHERWISE)[propellers - 1]
    return ChannelPower(
        psi_deg=form.psi_deg,
        c_mu=form.c_mu,
        c_psi=form.c_psi,
        hm_m=hm,
        hf_m=hf,
        draught_term=draught_term,
        c1_kn=c1 / 1000,
        c2_kn=c2 / 1000,
        resistance_kn=resistance_kn,
        ke=ke,
        power_kw=ke * resistance_kn**1.5 / propeller_diameter,
    )


def _frozen_layer(
    form: HullForm, length: float, breadth: float, draught: float
) -> tuple[float, float]:
    """Return C1 and C2 in N, with the coefficients of table 3-2."""
    bow, phi1, depth_ratio = form.bow_length, form.stem_angle, draught / breadth
    c1 = form.f1_lpar * breadth / (2 * depth_ratio + 1)
    c1 += (1 + 0.021 * phi1) * (45.8 * breadth + 14.7 * bow + 29 * breadth * bow)
    c2 = (1 + 0.063 * phi1) * (1530 + 170 * breadth)
    c2 += 400 * (1 + 1.2 * depth_ratio) * breadth**2 / sqrt(length)
    return c1, c2


def displacement_power(
    f4: float,
    p0: float,
    *,
    displacement: float,
    breadth: float,
    stem_angle: float,
    fixed_pitch: bool,
) -> DisplacementPower:
    """Work out f1 f2 f3 (f4 D + P0). A bulb's stem angle is 90 degrees, which gives f2 = 1.1."""
    f1, f2 = 1.0 if fixed_pitch else 0.9, min(stem_angle / 200 + 0.675, 1.1)
    f1_f2 = max(f1 * f2, 0.85)
    f3 = max(1.2 * breadth / displacement ** (1 / 3), 1.0)
    return DisplacementPower(displacement, f1_f2, f3, f4, p0, f1_f2 * f3 * (f4 * displacement + p0))
