"""The strength of a frame in each of its spans (1.2.5 to 1.2.7)."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

from fepipe.inputs.profiles.profile import Profile
from fepipe.rules.design_load import DesignLoad
from fepipe.rules.finding import Finding, Requirement
from fepipe.rules.framing.duty import Duty
from fepipe.rules.framing.spans import Span
from fepipe.rules.framing.spreading import share_spread
from fepipe.rules.polar.checks.context import (
    CheckContext,
    by_framing,
    pressure,
    share_of_framing,
    transverse_share,
)
from fepipe.rules.polar.formulas import frames, hull, peak_pressure
from fepipe.rules.section import Section, plastic_modulus, shear_area
from fepipe.rules.standing import RuleValue
from fepipe.rules.working import OutOfRange, Working
from fepipe.units import MM_PER_M


class PolarDuty(Duty):
    support_clause = "1.2.5.3"

    def __init__(
        self, context: CheckContext, span: Span, load: DesignLoad, yield_mpa: float
    ) -> None:
        super().__init__(context.side, span, yield_mpa, load.region)
        self._context, self._load = context, load
        bottom = hull.is_bottom(load.region)
        self._angle_deg = 90.0 if bottom else span.angle_deg
        self._along, self._across = share_of_framing(self._angle_deg)
        rules = context.case.ship.rules
        spread = 0.0
        if peak_pressure.may_spread_load(has_stringer=span.has_stringer, rules=rules):
            spacing, loaded = span.spacing * MM_PER_M, min(load.height_m, span.length) * MM_PER_M
            relief = peak_pressure.SPREAD_RELIEF * load.area_factor * load.average_pressure_mpa
            spread = share_spread(span.ties, spacing, relief * spacing * loaded)
        peak = peak_pressure.partly_spread(span.spacing, spread)
        self._p_across = pressure(
            load, peak_pressure.bottom_frame(span.spacing, rules) if bottom else peak
        )
        self._p_along = pressure(
            load, peak_pressure.primary_member(span.web_frame_spacing, load.width_m)
        )

    def loaded_frames(self) -> float:
        return self._between(self._load.height_m, self._load.width_m) / self.span.spacing

    def strength(self, profile: Profile) -> Iterator[Finding]:
        """Yield the findings for a profile. Shear comes first, so that a search can stop there."""
        section, a = self.section(profile), self.design_span(profile)
        yield self._finding(
            "frame.shear_area",
            self._clause("1.2.7.2", "1.2.6.2"),
            "cm2",
            lambda: _plain(shear_area(section)),
            lambda _: self._area(a),
        )
        yield self._finding(
            "frame.plastic_modulus",
            self._clause("1.2.7.3", "1.2.6.3"),
            "cm3",
            lambda: self._scaled(_plain(plastic_modulus(section)), "fitted_modulus_factor"),
            lambda fitted: self._modulus(profile, section, a, fitted),
        )

    def _between(self, longitudinal: float, transverse: float) -> float:
        return longitudinal + (transverse - longitudinal) * transverse_share(self._angle_deg)

    def loaded_length(self, most: float) -> float:
        return min(self._between(self._load.width_m, self._load.height_m), most)

    def line_load(self) -> Requirement:
        """Work out the line load on one frame, in kN/m."""

        def on(p: Requirement, symbol: str, width: float) -> Requirement:
            work = Working(p=p.value, **{symbol: width})
            work.let("q", f"1000*p*{symbol}", 1000 * p.value * width, "kN/m")
            return Requirement(work.value, (*p.workings, work), p.values)

        return by_framing(
            self._angle_deg,
            lambda: on(self._p_along, "b1", self._loaded_height(is_bounded=True).value),
            lambda: on(self._p_across, "s", self.span.spacing),
            "q",
            "kN/m",
        )

    def _finding(
        self,
        check_id: str,
        clause: str,
        unit: str,
        provide: Callable[[], Requirement],
        require: Callable[[float], Requirement],
    ) -> Finding:
        fitted = needed = None
        doubt = None if self._has_covered_ends() else "simple_support"
        try:
            fitted = provide()
            needed = require(fitted.value)
        except OutOfRange as outside:
            doubt = outside.code
        known = [demand for demand in (needed, fitted) if demand]
        return Finding(
            check_id,
            clause,
            needed.value if needed else None,
            fitted.value if fitted else None,
            unit,
            tuple(working for demand in known for working in demand.workings),
            tuple(value for demand in known for value in demand.values),
            self.members,
            self._load.region,
            doubt=doubt,
        )

    def _has_covered_ends(self) -> bool:
        simple = [end for end in self.span.ends if end.is_simple]
        return not simple or (len(simple) == 1 and self._across and not simple[0].is_in_ice)

    def _clause(self, longitudinal: str, transverse: str) -> str:
        if self._along and self._across:
            return "1.2.5.9"
        return longitudinal if self._along else transverse

    def _area(self, a: float) -> Requirement:
        along, across = partial(self._area_along, a), partial(self._area_across, a)
        return by_framing(self._angle_deg, along, across, "A_req", "cm2")

    def _modulus(self, profile: Profile, section: Section, a: float, fitted: float) -> Requirement:
        """Work out the required plastic modulus.

        An oblique frame may have less web than one of its two formulas asks for alone. That formula
        then has its whole web taken by shear, so the result stays continuous.
        """
        web = shear_area(section).value
        if self._along and self._across and self._area(a).value > web:
            raise OutOfRange("web_overloaded")
        most = web if self._along and self._across else math.inf
        ends = self.span.ends
        first, second = self.fixities(profile)
        j = first + second
        # The rule lets one end outside the strengthened area be simple, and A1B stays as it is.
        far = max(
            min(first, second),
            *(other for end, other in zip(ends, (second, first), strict=True) if not end.is_in_ice),
            0.0,
        )

        def along() -> Requirement:
            area = self._area_along(a)
            work = frames.longitudinal_modulus(
                section,
                a=a,
                b1=self._loaded_height().value,
                p=self._p_along.value,
                sy=self.yield_mpa,
                required_area=min(area.value, most),
                fixed_ends=j,
            )
            demand = Requirement(work.value, (*area.workings, work), area.values)
            return self._scaled(demand, "longitudinal_modulus_factor")

        def across() -> Requirement:
            area = self._area_across(a)
            work = frames.transverse_modulus(
                section,
                a=a,
                b=self._load.height_m,
                p=self._p_across.value,
                sy=self.yield_mpa,
                required_area=min(area.value, most),
                fitted_modulus=fitted,
                fixed_ends=j,
                far_fixity=far,
                end_brackets=self.span.bracketed > 0,
            )
            demand = Requirement(work.value, (*area.workings, work), area.values)
            return self._scaled(demand, "frame_modulus_factor")

        demand = by_framing(self._angle_deg, along, across, "Zp_req", "cm3")
        if j == 2:
            return demand
        held = Working(m1=first, m2=second)
        held.let("j", "m1 + m2", j)
        return replace(demand, workings=(held, *demand.workings))

    def _area_across(self, a: float) -> Requirement:
        span, p = self.span, self._p_across
        work = frames.transverse_shear_area(
            a=a, s=span.spacing, b=self._load.height_m, p=p.value, sy=self.yield_mpa
        )
        return Requirement(work.value, (*p.workings, work), p.values)

    def _loaded_height(self, *, is_bounded: bool = False) -> Working:
        """Work out b1. Below the formula's range, the patch's whole height is an upper bound."""
        s, b = self.span.spacing, self._load.height_m
        if (is_bounded or self._across) and b / s <= frames.LEAST_HEIGHT_OVER_SPACING:
            work = Working(b=b)
            work.let("b1", "b", b, "m")
            return work
        return frames.loaded_height(s=s, b=b)

    def _area_along(self, a: float) -> Requirement:
        p, b1 = self._p_along, self._loaded_height()
        work = frames.longitudinal_shear_area(a=a, b1=b1.value, p=p.value, sy=self.yield_mpa)
        demand = Requirement(work.value, (*p.workings, b1, work), p.values)
        return self._scaled(demand, "longitudinal_shear_factor")

    def _scaled(self, demand: Requirement, key: str) -> Requirement:
        """Multiply a requirement by the factor that the case file gives for it."""
        factor: RuleValue = self._context.coefficients[key]
        values = (*demand.values, factor)
        if factor.value == 1:
            return Requirement(demand.value, demand.workings, values)
        last = demand.workings[-1].steps[-1]
        work = Working(k=factor.value, **{last.symbol: last.value})
        work.let(f"{last.symbol}_k", f"k*{last.symbol}", factor.value * last.value, last.unit)
        return Requirement(work.value, (*demand.workings, work), values)


def _plain(work: Working) -> Requirement:
    return Requirement(work.value, (work,), ())
