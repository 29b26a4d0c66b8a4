"""The design ice patch of clauses 1.2.3.1 to 1.2.3.4.1.

The rule's symbols: D displacement in kt, fa shape coefficient, AR aspect ratio of the patch,
F force in MN, Q line load in MN/m, P pressure in MPa.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from math import radians, sin
from typing import NamedTuple

from fepipe.rules.hull import PolarClass
from fepipe.rules.standing import Standing

VERTICAL_SIDE_LIMIT_DEG = 10.0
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


CLASS_FACTORS_STANDING = Standing.CORROBORATED
CLASS_FACTORS: dict[PolarClass, ClassFactors] = {
    "PC1": ClassFactors(17.69, 68.60, 2.01, 250),
    "PC2": ClassFactors(9.89, 46.80, 1.75, 210),
    "PC3": ClassFactors(6.06, 21.17, 1.53, 180),
    "PC4": ClassFactors(4.50, 13.48, 1.42, 130),
    "PC5": ClassFactors(3.10, 9.00, 1.31, 70),
    "PC6": ClassFactors(2.40, 5.49, 1.17, 40),
    "PC7": ClassFactors(1.80, 4.06, 1.11, 22),
}

VERTICAL_SIDE_FACTORS_STANDING = Standing.TEXT
VERTICAL_SIDE_FACTORS: dict[PolarClass, VerticalSideFactors] = {
    "PC6": VerticalSideFactors(3.43, 2.82, 0.65),
    "PC7": VerticalSideFactors(2.60, 2.33, 0.65),
}

# The circular leaves out Pavg = F/(b w) of 1.2.3.4.1.
AVERAGE_PRESSURE_STANDING = Standing.CORROBORATED


class Station(NamedTuple):
    """Hull angles at the middle of one quarter of the bow's waterline."""

    x_over_l: float
    waterline_angle_deg: float
    normal_frame_angle_deg: float


class Impact(NamedTuple):
    """F, Q and P of one glancing impact."""

    force_mn: float
    line_load_mn_per_m: float
    pressure_mpa: float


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
    """The rectangle of 1.2.3.3, with the clause and the standing of its force and line load."""

    force_mn: float
    line_load_mn_per_m: float
    height_m: float
    clause: str
    standing: Standing

    @property
    def width_m(self) -> float:
        return self.force_mn / self.line_load_mn_per_m

    @property
    def average_pressure_mpa(self) -> float:
        return self.force_mn / (self.height_m * self.width_m)


def non_bow_patch(polar_class: PolarClass, displacement_t: float) -> IcePatch:
    """Clauses 1.2.3.2.2 and 1.2.3.3."""
    factors = CLASS_FACTORS[polar_class]
    d = max(displacement_t, LEAST_NON_BOW_DISPLACEMENT_T) / 1000
    knee = factors.displacement_kt
    displacement_factor = min(d, knee) ** 0.64 + 0.10 * max(d - knee, 0.0)
    force = 0.36 * factors.crushing * displacement_factor
    line_load = 0.639 * force**0.61 * factors.patch_size
    height = force / line_load / 3.6
    return IcePatch(force, line_load, height, "1.2.3.2.2", CLASS_FACTORS_STANDING)


def bow_form(
    polar_class: PolarClass,
    frame_angles_deg: Sequence[float],
    *,
    bulbous: bool = False,
    stem_angle_deg: float | None = None,
) -> BowForm:
    """Clauses 1.2.3.1.5 to 1.2.3.1.8. A stem angle that is not known counts as within its limit."""
    vertical = [angle <= VERTICAL_SIDE_LIMIT_DEG for angle in frame_angles_deg]
    if bulbous or any(vertical):
        if polar_class not in VERTICAL_SIDE_FACTORS:
            form = (
                "a bulbous bow"
                if bulbous
                else f"a normal frame angle of {VERTICAL_SIDE_LIMIT_DEG:g} degrees or less"
            )
            raise BowNotCovered(f"the rule has loads for {form} only in PC6 and PC7")
        if bulbous:
            return BowForm.BULBOUS
        if all(vertical):
            return BowForm.VERTICAL_SIDED
    if stem_angle_deg is not None and stem_angle_deg >= STEM_ANGLE_LIMIT_DEG:
        raise StemTooSteep(
            "the rule has loads for a sloping bow only with a stem angle below "
            f"{STEM_ANGLE_LIMIT_DEG:g} degrees"
        )
    return BowForm.MIXED if any(vertical) else BowForm.SLOPING


def bow_patch(
    polar_class: PolarClass, displacement_t: float, stations: Sequence[Station], form: BowForm
) -> IcePatch:
    """Clauses 1.2.3.2.1 and 1.2.3.3: F, Q and P are each the largest over the stations."""
    d = max(displacement_t, LEAST_BOW_DISPLACEMENT_T) / 1000
    impacts = [
        _vertical_side_impact(polar_class, d, station)
        if form is BowForm.BULBOUS or station.normal_frame_angle_deg <= VERTICAL_SIDE_LIMIT_DEG
        else _sloping_impact(polar_class, d, station)
        for station in stations
    ]
    if form is BowForm.BULBOUS:  # the floor of 1.2.3.1.7
        impacts.append(_impact(polar_class, d, _LARGEST_SHAPE_COEFFICIENT, _LEAST_ASPECT_RATIO))
    force, line_load, pressure = (max(values) for values in zip(*impacts, strict=True))
    clause = {
        BowForm.SLOPING: "1.2.3.2.1.1",
        BowForm.VERTICAL_SIDED: "1.2.3.2.1.2",
        BowForm.MIXED: "1.2.3.2.1",
        BowForm.BULBOUS: "1.2.3.1.7",
    }[form]
    standing = (
        VERTICAL_SIDE_FACTORS_STANDING if form is BowForm.VERTICAL_SIDED else CLASS_FACTORS_STANDING
    )
    return IcePatch(force, line_load, line_load / pressure, clause, standing)


def _sloping_impact(polar_class: PolarClass, d: float, station: Station) -> Impact:
    """Clause 1.2.3.2.1.1."""
    factors = CLASS_FACTORS[polar_class]
    x_over_l, alpha, beta = station
    # The circular's scan squares beta; the transcriptions of UR I2 all take its square root.
    crushing = (0.097 - 0.68 * (x_over_l - 0.15) ** 2) * alpha / beta**0.5
    flexural = 1.2 * factors.flexural / (sin(radians(beta)) * factors.crushing * d**0.64)
    fa = min(crushing, flexural, _LARGEST_SHAPE_COEFFICIENT)
    return _impact(polar_class, d, fa, max(7.46 * sin(radians(beta)), _LEAST_ASPECT_RATIO))


def _impact(polar_class: PolarClass, d: float, fa: float, ar: float) -> Impact:
    factors = CLASS_FACTORS[polar_class]
    force = fa * factors.crushing * d**0.64
    return Impact(
        force,
        force**0.61 * factors.patch_size / ar**0.35,
        force**0.22 * factors.patch_size**2 * ar**0.3,
    )


def _vertical_side_impact(polar_class: PolarClass, d: float, station: Station) -> Impact:
    """Clause 1.2.3.2.1.2."""
    factors = VERTICAL_SIDE_FACTORS[polar_class]
    force = station.waterline_angle_deg / 30 * factors.crushing * d**0.47
    return Impact(force, force**0.22 * factors.line_load, force**0.56 * factors.pressure)
