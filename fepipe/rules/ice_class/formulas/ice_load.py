"""The pressure, height and length of the ice load in each region and zone (3.10.3.2 to 3.10.3.7).

D is the displacement at the ice load waterline, in tonnes.
"""

import math
from typing import NamedTuple

from fepipe.rules.ice_class.formulas.classes import (
    REGIONS,
    ZONES,
    IceClass,
    Region,
    Zone,
    is_icebreaker,
    ship_class,
)
from fepipe.rules.ice_class.formulas.shape import RegionShape
from fepipe.rules.working import Working, interpolated


class _Factors(NamedTuple):
    """Tables 3.10.3.2.1 and 3.10.3.3.1. A zero stands for a dash."""

    a1: float
    a2: float
    a3: float
    a4: float
    c1: float
    c2: float
    c3: float


_FACTORS = {
    "Ice1": _Factors(0.36, 0, 0, 0, 0.38, 0, 0),
    "Ice2": _Factors(0.49, 0, 0.22, 0.5, 0.42, 0, 0.27),
    "Ice3": _Factors(0.61, 0, 0.33, 0.63, 0.44, 0, 0.30),
    "Arc4": _Factors(0.79, 0.80, 0.50, 0.75, 0.49, 0.55, 0.34),
    "Arc5": _Factors(1.15, 1.17, 0.78, 0.87, 0.6, 0.7, 0.40),
    "Arc6": _Factors(1.89, 1.92, 1.2, 1, 0.62, 0.73, 0.47),
    "Arc7": _Factors(2.95, 3.06, 1.84, 0, 0.64, 0.75, 0.50),
    "Arc8": _Factors(5.3, 5.75, 3.7, 0, 0.64, 0.75, 0.50),
    "Arc9": _Factors(7.9, 8.95, 5.6, 0, 0.64, 0.75, 0.50),
}
_SIDE_ANGLES_DEG, _C4 = (6, 8, 10, 12, 14, 16, 18), (1.0, 0.81, 0.68, 0.54, 0.52, 0.47, 0.44)

# Table 3.10.3.2.5: the shares of zones II, III and IV, in regions A and A1, in B, and in C.
_SHARES = {
    "Ice3": ((0.4, 0, 0), (0, 0, 0), (0, 0, 0)),
    "Arc4": ((0.5, 0.4, 0.35), (0.4, 0, 0), (0, 0, 0)),
    "Arc5": ((0.65, 0.65, 0.45), (0.5, 0.4, 0), (0.5, 0, 0)),
    "Arc6": ((0.65, 0.65, 0.5), (0.5, 0.45, 0), (0.5, 0.35, 0.15)),
    "Arc7": ((0.65, 0.65, 0.5), (0.5, 0.45, 0), (0.5, 0.4, 0.2)),
    "Arc8": ((0.7, 0.65, 0.5), (0.55, 0.45, 0.25), (0.55, 0.4, 0.3)),
    "Arc9": ((0.7, 0.65, 0.5), (0.55, 0.45, 0.3), (0.55, 0.4, 0.35)),
}
_ICEBREAKER_SHARES = {  # table 3.10.3.5.3
    "A": (0.7, 0.65, 0.5),
    "A1": (0.6, 0.55, 0.45),
    "B": (0.55, 0.45, 0.35),
    "C": (0.55, 0.40, 0.30),
}
_ICEBREAKER_REGIONS = {  # table 3.10.3.5.2, with 1 for region A
    "Icebreaker6": (1, 0.65, 0.6, 0.75),
    "Icebreaker7": (1, 0.75, 0.65, 0.75),
    "Icebreaker8": (1, 0.85, 0.7, 0.75),
    "Icebreaker9": (1, 0.85, 0.75, 0.75),
}
BASE_POWER_MW = {"Icebreaker6": 10, "Icebreaker7": 20, "Icebreaker8": 40, "Icebreaker9": 60}


class Load(NamedTuple):
    """The load in zone I. The height and the length hold in the other zones too."""

    pressure: Working  # kPa
    height: Working  # m
    length: Working  # m


def zone_share(ice_class: IceClass, region: Region, zone: Zone) -> float:
    """Return a zone's share of the pressure in zone I, or 0 if it needs no strengthening."""
    if zone == "I":
        return float(region == "A" or ice_class != "Ice1")
    if (ice_class, region, zone) == ("Icebreaker6", "B", "IV"):  # table 3.10.1.3.4
        return 0.0
    column = ZONES.index(zone) - 1
    if is_icebreaker(ice_class):
        return _ICEBREAKER_SHARES[region][column]
    if ice_class not in _SHARES:
        return 0.0
    return _SHARES[ice_class][max(REGIONS.index(region) - 1, 0)][column]


def follows_bow(ice_class: IceClass, region: Region) -> bool:
    """Say whether a region's load rests on the shape of region A alone."""
    is_like_bow = region == "C" and ice_class in ("Arc7", "Arc8", "Arc9")
    return region == "A" or is_like_bow or is_icebreaker(ice_class)


def side_factor(angle_deg: float) -> float:
    """Return C4 of table 3.10.3.3.3. It is interpolated, and keeps its last value beyond 18."""
    return interpolated(angle_deg, _SIDE_ANGLES_DEG, _C4)


def bow(ice_class: IceClass, displacement_t: float, shape: RegionShape) -> Load:
    factors, kd = _FACTORS[ice_class], _size_factor(displacement_t)
    height = Working(C1=factors.c1, kD=kd, um=shape.um)
    b = height.let("b", "C1*kD*um", factors.c1 * kd * shape.um, "m")
    pressure = _shaped_pressure("a1", factors.a1, shape.vm, displacement_t)
    return Load(pressure, height, _shaped_length(b, shape.beta_m, kd, 3.5))


def intermediate(
    ice_class: IceClass, displacement_t: float, shape: RegionShape, fore: Load | None, aft: Load
) -> Load:
    """Work out the load of region A1, between those of A and B. Without A's it has no cap."""
    factors, kd = _FACTORS[ice_class], _size_factor(displacement_t)
    pressure = _shaped_pressure("a2", factors.a2, shape.vm, displacement_t)
    p, pb, bb = pressure.value, aft.pressure.value, aft.height.value
    formula, b = "C2*kD*um", factors.c2 * kd * shape.um
    known = {"C2": factors.c2, "kD": kd, "um": shape.um, "p": p, "pB": pb, "bB": bb}
    if fore:
        known |= {"pA": fore.pressure.value, "bA": fore.height.value}
        formula, b = f"min({formula}, 1.25*bA*pA/p)", min(b, 1.25 * known["bA"] * known["pA"] / p)
    height = Working(**known)
    b = height.let("b", f"max({formula}, pB*bB/p)", max(b, pb * bb / p), "m")
    return Load(pressure, height, _shaped_length(b, shape.beta_m, kd, 3.0))


def midship(ice_class: IceClass, displacement_t: float, c4: float) -> Load:
    factors, kd = _FACTORS[ice_class], _size_factor(displacement_t)
    pressure, height = (
        Working(a3=factors.a3, D=displacement_t),
        Working(C3=factors.c3, C4=c4, kD=kd),
    )
    p = 1200 * factors.a3 * (displacement_t / 1000) ** (1 / 6)
    pressure.let("p", "1200*a3*(D/1000)^(1/6)", p, "kPa")
    b = height.let("b", "C3*C4*kD", factors.c3 * c4 * kd, "m")
    return Load(pressure, height, _plain_length(b, kd))


def stern(ice_class: IceClass, displacement_t: float, source: Load) -> Load:
    """Work out the load of region C, from region A's in Arc7 to Arc9 and otherwise from B's."""
    p, b, a4 = source.pressure.value, source.height.value, _FACTORS[ice_class].a4
    pressure, height = Working(a4=a4, pA=p, pB=p), Working(bA=b, bB=b)
    if follows_bow(ice_class, "C"):
        pressure.let("p", "0.75*pA", 0.75 * p, "kPa")
        height.let("b", "bA", b, "m")
    else:
        pressure.let("p", "a4*pB", a4 * p, "kPa")
        height.let("b", "0.8*bB", 0.8 * b, "m")
    return Load(pressure, height, _plain_length(height.value, _size_factor(displacement_t)))


def power_factor(ice_class: IceClass, power_mw: float) -> Working:
    """Work out an icebreaker's kp. The exponent is from the Korean Register's copy of the rule."""
    base = BASE_POWER_MW[ice_class]
    work = Working(N=power_mw, N0=base)
    work.let("kp", "max(1, (N/N0)^0.4)", max(1.0, (power_mw / base) ** 0.4))
    return work


def icebreaker(
    ice_class: IceClass, region: Region, displacement_t: float, shape: RegionShape, kp: float
) -> Load:
    """Work out an icebreaker's load. Every region has the height and the length of region A."""
    ship = bow(ship_class(ice_class), displacement_t, shape)
    ak, p0 = _ICEBREAKER_REGIONS[ice_class][REGIONS.index(region)], ship.pressure.value
    pressure = Working(ak=ak, kp=kp, pA=p0)
    pressure.let("p", "ak*kp*pA", ak * kp * p0, "kPa")
    return ship._replace(pressure=pressure)


def _size_factor(displacement_t: float) -> float:
    return min(3.5, math.cbrt(displacement_t / 1000))


def _shaped_pressure(symbol: str, factor: float, vm: float, displacement_t: float) -> Working:
    work = Working(vm=vm, D=displacement_t, **{symbol: factor})
    p = 2500 * factor * vm * (displacement_t / 1000) ** (1 / 6)
    work.let("p", f"2500*{symbol}*vm*(D/1000)^(1/6)", p, "kPa")
    return work


def _shaped_length(b: float, beta_m: float, kd: float, least: float) -> Working:
    work = Working(b=b, beta_m=beta_m, kD=kd)
    length = max(11.3 * math.sqrt(b * math.sin(math.radians(beta_m))), least * math.sqrt(kd))
    work.let("ln", f"max(11.3*sqrt(b*sin(beta_m)), {least:g}*sqrt(kD))", length, "m")
    return work


def _plain_length(b: float, kd: float) -> Working:
    work = Working(b=b, kD=kd)
    work.let("ln", "max(6*b, 3*sqrt(kD))", max(6 * b, 3 * math.sqrt(kd)), "m")
    return work
