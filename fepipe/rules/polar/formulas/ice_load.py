"""The design ice patch of clauses 1.2.3.1 to 1.2.3.4.1.

The rule's symbols: D displacement in kt, fa shape coefficient, AR aspect ratio of the patch,
F force in MN, Q line load in MN/m, P pressure in MPa.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from enum import StrEnum
from math import inf, radians, sin
from typing import NamedTuple

from fepipe.messages import message
from fepipe.rules.polar.citations import Rules
from fepipe.rules.polar.formulas.hull import PolarClass
from fepipe.rules.standing import RuleValue, Standing
from fepipe.rules.working import Step, Working

VERTICAL_SIDE_LIMIT_DEG = 10.0
_RAKED_BUTTOCK_DEG = 60.0  # our own number, well short of the limit on the stem
STEM_ANGLE_LIMIT_DEG = 80.0
BOW_STATIONS = 4
LEAST_BOW_DISPLACEMENT_T = 5_000.0
LEAST_NON_BOW_DISPLACEMENT_T = 10_000.0

_LARGEST_SHAPE_COEFFICIENT = 0.6
_LEAST_ASPECT_RATIO = 1.3


class ClassFactors(NamedTuple):
    """A row of table 1.2.3.2-1, without the factor for longitudinal strength."""

    crushing: float  # CFC
    flexural: float  # CFF
    patch_size: float  # CFD
    displacement_kt: float  # CFDis


class VerticalSideFactors(NamedTuple):
    """A row of table 1.2.3.2-2."""

    crushing: float  # CFCV
    line_load: float  # CFQV
    pressure: float  # CFPV


CLASS_FACTORS: dict[PolarClass, ClassFactors] = {
    "PC1": ClassFactors(17.69, 68.60, 2.01, 250),
    "PC2": ClassFactors(9.89, 46.80, 1.75, 210),
    "PC3": ClassFactors(6.06, 21.17, 1.53, 180),
    "PC4": ClassFactors(4.50, 13.48, 1.42, 130),
    "PC5": ClassFactors(3.10, 9.00, 1.31, 70),
    "PC6": ClassFactors(2.40, 5.49, 1.17, 40),
    "PC7": ClassFactors(1.80, 4.06, 1.11, 22),
}

VERTICAL_SIDE_FACTORS: dict[PolarClass, VerticalSideFactors] = {
    "PC6": VerticalSideFactors(3.43, 2.82, 0.65),
    "PC7": VerticalSideFactors(2.60, 2.33, 0.65),
}


class Station(NamedTuple):
    """Hull angles at the middle of one quarter of the bow's waterline."""

    x_over_l: float
    waterline_angle_deg: float
    normal_frame_angle_deg: float


class Impact(NamedTuple):
    """The force, line load and pressure of one glancing impact."""

    force_mn: float
    line_load_mn_per_m: float
    pressure_mpa: float
    steps: tuple[Step, ...]


class BowForm(StrEnum):
    SLOPING = "sloping"
    VERTICAL_SIDED = "vertical-sided"
    MIXED = "partly vertical-sided"
    BULBOUS = "bulbous"


class BowNotCovered(ValueError):
    """Clause 1.2.3.1.8 leaves this bow's loads to a method that the Register approves."""


class StemTooSteep(BowNotCovered):
    """The formulas for sloping sides stop at a stem angle (1.2.3.1.5)."""


@dataclass(frozen=True)
class IcePatch:
    """The rectangle of 1.2.3.3, with the clause of its force and line load."""

    force_mn: float
    line_load_mn_per_m: float
    height_m: float
    clause: str
    steps: tuple[Step, ...] = field(compare=False)  # from D to Pavg

    @property
    def values(self) -> tuple[RuleValue, ...]:
        """Every step of the working, with its clause. A station's symbols end in its number."""
        return tuple(map(self._value, self.steps))

    def _value(self, step: Step) -> RuleValue:
        clause = self.clause
        if step.symbol in ("w", "b"):
            clause = "1.2.3.3"
        elif step.symbol == "Pavg":
            clause = "1.2.3.4.1"
        name = step_name(step.symbol)
        return RuleValue(name, step.value, step.unit, clause, Standing.TEXT, step.equation)

    @property
    def width_m(self) -> float:
        return self.force_mn / self.line_load_mn_per_m

    @property
    def average_pressure_mpa(self) -> float:
        return self.force_mn / (self.height_m * self.width_m)


def non_bow_patch(polar_class: PolarClass, displacement_t: float) -> IcePatch:
    """Work out the design patch outside the bow (1.2.3.2.2 and 1.2.3.3)."""
    cfc, _, cfd, knee = CLASS_FACTORS[polar_class]
    work = Working(Delta=displacement_t / 1000, CFC=cfc, CFD=cfd, CFDis=knee)
    d = _displacement_kt(work, displacement_t, LEAST_NON_BOW_DISPLACEMENT_T)
    if d <= knee:
        df = work.let("DF", "D^0.64", d**0.64)
    else:
        df = work.let("DF", "CFDis^0.64 + 0.1*(D - CFDis)", knee**0.64 + 0.10 * (d - knee))
    force = work.let("F", "0.36*CFC*DF", 0.36 * cfc * df, "MN")
    line_load = work.let("Q", "0.639*F^0.61*CFD", 0.639 * force**0.61 * cfd, "MN/m")
    width = work.let("w", "F/Q", force / line_load, "m")
    height = work.let("b", "w/3.6", width / 3.6, "m")
    work.let("Pavg", "F/(b*w)", force / (height * width), "MPa")
    return IcePatch(force, line_load, height, "1.2.3.2.2", work.steps)


def bow_form(
    polar_class: PolarClass,
    stations: Sequence[Station],
    *,
    bulbous: bool = False,
    stem_angle_deg: float | None = None,
    rules: Rules = "RS",
) -> BowForm:
    """Classify the bow by its foremost station (1.2.3.1.5 to 1.2.3.1.8).

    A stem angle that is not known counts as within its limit. UR I2 names only bows that are
    upright at every station as vertical-sided, so one that slopes further aft is MIXED there.
    """
    foremost = min(stations, key=lambda station: station.x_over_l)
    if _slopes(foremost) and not bulbous:
        if stem_angle_deg is not None and stem_angle_deg >= STEM_ANGLE_LIMIT_DEG:
            raise StemTooSteep(
                "the rule has loads for a sloping bow only with a stem angle below "
                f"{STEM_ANGLE_LIMIT_DEG:g} degrees"
            )
        return BowForm.SLOPING
    if polar_class not in VERTICAL_SIDE_FACTORS:
        form = (
            "a bulbous bow"
            if bulbous
            else f"a normal frame angle of {VERTICAL_SIDE_LIMIT_DEG:g} degrees or less at the "
            "foremost station"
        )
        raise BowNotCovered(f"the rule has loads for {form} only in PC6 and PC7")
    if bulbous:
        return BowForm.BULBOUS
    is_mixed = rules == "IACS" and any(map(_slopes, stations))
    return BowForm.MIXED if is_mixed else BowForm.VERTICAL_SIDED


def shows_a_raked_stem(stations: Sequence[Station]) -> bool:
    """Say whether the foremost buttock is so flat that the stem beside it is within its limit."""
    _, waterline, frame = min(stations, key=lambda station: station.x_over_l)
    buttock = math.atan2(math.sin(math.radians(waterline)), math.tan(math.radians(frame)))
    return math.degrees(buttock) <= _RAKED_BUTTOCK_DEG


def _slopes(station: Station) -> bool:
    return station.normal_frame_angle_deg > VERTICAL_SIDE_LIMIT_DEG


def bow_patch(
    polar_class: PolarClass, displacement_t: float, stations: Sequence[Station], form: BowForm
) -> IcePatch:
    """Work out the bow patch from the stations' largest F, Q and P (1.2.3.2.1 and 1.2.3.3)."""
    start = Working(Delta=displacement_t / 1000)
    d = _displacement_kt(start, displacement_t, LEAST_BOW_DISPLACEMENT_T)
    formulas = _sloping_impact if form is BowForm.SLOPING else _vertical_side_impact
    impacts = [formulas(polar_class, d, station) for station in stations]
    if form is BowForm.MIXED:
        impacts += (_sloping_impact(polar_class, d, each) for each in stations)
    if form is BowForm.BULBOUS:  # the floor of 1.2.3.1.7
        impacts.append(_impact(polar_class, d, _LARGEST_SHAPE_COEFFICIENT, _LEAST_ASPECT_RATIO))
    numbered = [
        replace(step, symbol=f"{step.symbol}_{number}")
        for number, impact in enumerate(impacts, 1)
        for step in impact.steps
    ]
    work = Working(**{step.symbol: step.value for step in numbered})

    def largest(symbol: str, values: list[float], unit: str) -> float:
        listed = ", ".join(f"{symbol}_{number + 1}" for number in range(len(values)))
        return work.let(symbol, f"max({listed})", max(values), unit)

    force = largest("F", [impact.force_mn for impact in impacts], "MN")
    line_load = largest("Q", [impact.line_load_mn_per_m for impact in impacts], "MN/m")
    pressure = largest("P", [impact.pressure_mpa for impact in impacts], "MPa")
    width = work.let("w", "F/Q", force / line_load, "m")
    height = work.let("b", "Q/P", line_load / pressure, "m")
    work.let("Pavg", "F/(b*w)", force / (height * width), "MPa")
    clause = {
        BowForm.SLOPING: "1.2.3.2.1.1",
        BowForm.VERTICAL_SIDED: "1.2.3.2.1.2",
        BowForm.MIXED: "1.2.3.2.1",
        BowForm.BULBOUS: "1.2.3.1.7",
    }[form]
    steps = (*start.steps, *numbered, *work.steps)
    return IcePatch(force, line_load, height, clause, steps)


def _displacement_kt(work: Working, displacement_t: float, least_t: float) -> float:
    return work.let(
        "D", f"max(Delta, {least_t / 1000:g})", max(displacement_t, least_t) / 1000, "kt"
    )


def _sloping_impact(polar_class: PolarClass, d: float, station: Station) -> Impact:
    """Work out the impact at one station of a sloping bow (1.2.3.2.1.1)."""
    cfc, cff, _, _ = CLASS_FACTORS[polar_class]
    x_over_l, alpha, beta = station
    work = Working(x_L=x_over_l, alpha=alpha, betaN=beta, CFC=cfc, CFF=cff, D=d)
    crushing = flexural = inf  # at an upright station, which then takes the largest coefficient
    if (sine := sin(radians(beta))) > 0:
        # The circular's scan squares beta, where UR I2 takes its square root.
        crushing = (0.097 - 0.68 * (x_over_l - 0.15) ** 2) * alpha / beta**0.5
        flexural = 1.2 * cff / (sine * cfc * d**0.64)
    fa = work.let(
        "fa",
        "min((0.097 - 0.68*(x_L - 0.15)^2)*alpha/sqrt(betaN), "
        "1.2*CFF/(sin(betaN)*CFC*D^0.64), 0.6)",
        min(crushing, flexural, _LARGEST_SHAPE_COEFFICIENT),
    )
    ar = max(7.46 * sine, _LEAST_ASPECT_RATIO)
    work.let("AR", "max(7.46*sin(betaN), 1.3)", ar)
    impact = _impact(polar_class, d, fa, ar)
    return impact._replace(steps=work.steps + impact.steps)


def _impact(polar_class: PolarClass, d: float, fa: float, ar: float) -> Impact:
    cfc, _, cfd, _ = CLASS_FACTORS[polar_class]
    work = Working(fa=fa, AR=ar, D=d, CFC=cfc, CFD=cfd)
    force = work.let("F", "fa*CFC*D^0.64", fa * cfc * d**0.64, "MN")
    line_load = work.let("Q", "F^0.61*CFD/AR^0.35", force**0.61 * cfd / ar**0.35, "MN/m")
    pressure = work.let("P", "F^0.22*CFD^2*AR^0.3", force**0.22 * cfd**2 * ar**0.3, "MPa")
    return Impact(force, line_load, pressure, work.steps)


def _vertical_side_impact(polar_class: PolarClass, d: float, station: Station) -> Impact:
    """Work out the impact at one station of a vertical-sided bow (1.2.3.2.1.2)."""
    cfcv, cfqv, cfpv = VERTICAL_SIDE_FACTORS[polar_class]
    alpha = station.waterline_angle_deg
    work = Working(alpha=alpha, D=d, CFCV=cfcv, CFQV=cfqv, CFPV=cfpv)
    fa = work.let("fa", "alpha/30", alpha / 30)
    force = work.let("F", "fa*CFCV*D^0.47", fa * cfcv * d**0.47, "MN")
    line_load = work.let("Q", "F^0.22*CFQV", force**0.22 * cfqv, "MN/m")
    pressure = work.let("P", "F^0.56*CFPV", force**0.56 * cfpv, "MPa")
    return Impact(force, line_load, pressure, work.steps)


def step_name(symbol: str) -> str:
    """Return the name of a step. The symbols of all stations share one name."""
    return message(f"step.{symbol.partition('_')[0]}", symbol=symbol)
