"""p(b) of frames and plating, by formula."""

from collections.abc import Iterable

import numpy as np

from fepipe.passport.result import Strength
from fepipe.passport.schema import Scantlings
from fepipe.rules.polar.formulas import plating

_ULTIMATE_OVER_FIRST_YIELD = 1.8  # of a frame (Tryaskin et al. 2024, 5.2)

_FRAMES = (
    "kM and kN are the input file's. A frame's ultimate load is taken as 1.8 times its first "
    "yield in bending, the source's usual ratio, and no more than its web bears in shear."
)
_LONGITUDINALS = (
    "A longitudinal's kM and kN depend on the contact's length, so they must be those of the "
    "worst length. The source's formula for its shear is misprinted 100 times too high, and is "
    "corrected."
)
_PLATING = (
    "The passport's sources have no formula for plating. First yield is that of a long clamped "
    "strip, and the ultimate pressure is the Polar Class formula (1.2.4.2) solved for it."
)


def frame_capacities(scantlings: Scantlings, height: float) -> tuple[float, float]:
    """In bending and in shear, in MPa (Tryaskin and Moroz 2024, 21 to 24, corrected)."""
    km, kn = (
        float(np.interp(height, scantlings.heights_m, values)) if len(values) > 1 else values[0]
        for values in (scantlings.moment_coefficient, scantlings.shear_coefficient)
    )
    span, stress = scantlings.span_m, scantlings.yield_mpa
    loaded_area = height * (scantlings.spacing_m if scantlings.framing == "transverse" else span)
    bending = stress * scantlings.elastic_modulus_cm3 * 1e-6 / (km * span * loaded_area)
    shear = 0.57 * stress * scantlings.web_area_cm2 * 1e-4 / (kn * loaded_area)
    return bending, shear


def strengths(scantlings: Scantlings, heights: Iterable[float]) -> list[Strength]:
    points = []
    for height in heights:
        bending, shear = frame_capacities(scantlings, height)
        points.append(
            Strength(
                member="frames",
                source="closed form",
                height_m=height,
                first_yield_mpa=min(bending, shear),
                ultimate_mpa=min(_ULTIMATE_OVER_FIRST_YIELD * bending, shear),
            )
        )
        if scantlings.plating_thickness_mm is not None:
            points.append(_plating(scantlings, scantlings.plating_thickness_mm, height))
    return points


def doubts(scantlings: Scantlings) -> list[str]:
    longitudinal = [_LONGITUDINALS] if scantlings.framing == "longitudinal" else []
    return [_FRAMES, *longitudinal, *([_PLATING] if scantlings.plating_thickness_mm else [])]


def _plating(scantlings: Scantlings, thickness: float, height: float) -> Strength:
    spacing, stress = scantlings.spacing_m, scantlings.yield_mpa
    rule = plating.transverse if scantlings.framing == "transverse" else plating.longitudinal
    for_one_mpa = rule(s=spacing, span=scantlings.span_m, b=height, p=1.0, sy=stress).value
    return Strength(
        member="plating",
        source="closed form",
        height_m=height,
        first_yield_mpa=2 * stress * (thickness / (1000 * spacing)) ** 2,
        ultimate_mpa=(thickness / for_one_mpa) ** 2,
    )
