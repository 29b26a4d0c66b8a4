"""The strength of a frame in each of its spans (1.2.5 to 1.2.7)."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import cache, partial

from fepipe.inputs.profiles.profile import Profile
from fepipe.rules.design_load import DesignLoad
from fepipe.rules.finding import Finding
from fepipe.rules.polar.checks.context import (
    CheckContext,
    Requirement,
    by_framing,
    pressure,
    share_of_framing,
    transverse_share,
)
from fepipe.rules.polar.checks.ends import Carrier
from fepipe.rules.polar.checks.restraint import Restraint
from fepipe.rules.polar.checks.spans import Span, Spans
from fepipe.rules.polar.checks.spreading import share_spread
from fepipe.rules.polar.formulas import frames, hull, peak_pressure
from fepipe.rules.polar.formulas.section import Section, plastic_modulus, shear_area
from fepipe.rules.standing import RuleValue
from fepipe.rules.working import OutOfRange, Working
from fepipe.side import Member
from fepipe.units import MM_PER_M


class Duty:
    """The demands of one load on one span, whichever profile is fitted there."""

    def __init__(
        self,
        context: CheckContext,
        span: Span,
        load: DesignLoad,
        yield_mpa: float,
        members: tuple[str, ...] = (),
        layout: Spans | None = None,
    ) -> None:
        """Set up the load. Without `layout`, no neighbouring frame helps to support a bar."""
        self._context, self._span, self._load, self._sy = context, span, load, yield_mpa
        self._members, self._layout = members, layout
        self._shell_mm = min(context.side.strakes[index].thickness for index in span.strakes)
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
        self._restraint = Restraint(
            self._section,
            yield_mpa,
            span.spacing * MM_PER_M,
            self._between(load.height_m, load.width_m) / span.spacing,
            cache(self._spare_force),
        )

    def findings(self, profile: Profile) -> Iterator[Finding]:
        """Yield the findings for a profile. Shear comes first, so that a search can stop there."""
        section, a = self._section(profile), self._design_span(profile)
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
        for index, end in enumerate(self._span.ends):
            if not end.is_supported:
                yield self._support(profile, index)

    def _design_span(self, profile: Profile) -> float:
        """Return the span. A given one grows by as much as its brackets fail to take off."""
        span, given = self._span, self._span.given_length
        if given is None or not span.bracketed:
            return given or span.length
        shear = 1000 * self._line_load().value * self._loaded_length(span.length) / 2
        taken = sum(self._restraint.shortening(end, profile, shear) for end in span.ends) / MM_PER_M
        return max(given, round(min(given + span.bracketed, span.length) - taken, 6))

    def _support(self, profile: Profile, index: int) -> Finding:
        """Check the frame as a cantilever from its other end, helped by any bar at this end."""
        span, restraint = self._span, self._restraint
        assert span.reach
        root, far = span.ends[1 - index], span.reach[1 - index]
        line_load, loaded = self._line_load(), self._loaded_length(far)
        bar_kn = restraint.reaction(span.ends[index].bar) / 1000
        shear_kn = restraint.shear(profile) / 1000
        if not root.is_supported:
            shear_kn = min(shear_kn, restraint.reaction(root.bar) / 1000)
        load, capacity = frames.cantilever(
            self._section(profile),
            a=span.length,
            q=line_load.value,
            loaded=loaded,
            far=far,
            plastic_moment=restraint.moment(profile) / 1e6,
            fixity=restraint.fixity(root, profile),
            shear=shear_kn,
            reaction=bar_kn,
        )
        found = Finding(
            "frame.support",
            "1.2.5.3",
            load.value,
            capacity.value or None,
            "kN",
            (*line_load.workings, load, capacity),
            line_load.values,
            self._members,
            self._load.region,
        )
        return found if found.verdict == "pass" else replace(found, doubt="no_support")

    def _spare_force(self, carrier: Carrier) -> float:
        """Return the force in N that a neighbour under the same patch can take at a bar."""
        if self._layout is None:
            return 0.0
        frame, (start, end), station = carrier
        spans = self._layout.by_stations[frame, (start, end)]
        side, used = self._context.side, 0.0
        for span in spans:
            for load in self._context.loads(span.region):
                duty = Duty(self._context, span, load, frame.steel.yield_mpa)
                used = max(
                    used, *(each.utilisation or 1.0 for each in duty.findings(frame.section))
                )
        below, above = (
            side.true_length(frame, start, station),
            side.true_length(frame, station, end),
        )
        restraint = replace(
            self._restraint, yield_mpa=frame.steel.yield_mpa, spare_force=lambda _: 0.0
        )
        first, second = (
            min((restraint.fixity(span.ends[index], frame.section) for span in spans), default=0.0)
            for index in (0, 1)
        )
        bending = restraint.moment(frame.section) * ((1 + first) / below + (1 + second) / above)
        return max(1 - used, 0.0) * min(bending, restraint.shear(frame.section))

    def _between(self, longitudinal: float, transverse: float) -> float:
        return longitudinal + (transverse - longitudinal) * transverse_share(self._angle_deg)

    def _loaded_length(self, most: float) -> float:
        return min(self._between(self._load.width_m, self._load.height_m), most)

    def _line_load(self) -> Requirement:
        """Work out the line load on one frame, in kN/m."""

        def on(p: Requirement, symbol: str, width: float) -> Requirement:
            work = Working(p=p.value, **{symbol: width})
            work.let("q", f"1000*p*{symbol}", 1000 * p.value * width, "kN/m")
            return Requirement(work.value, (*p.workings, work), p.values)

        return by_framing(
            self._angle_deg,
            lambda: on(self._p_along, "b1", self._loaded_height(is_bounded=True).value),
            lambda: on(self._p_across, "s", self._span.spacing),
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
            self._members,
            self._load.region,
            doubt=doubt,
        )

    def _has_covered_ends(self) -> bool:
        simple = [end for end in self._span.ends if end.is_simple]
        return not simple or (len(simple) == 1 and self._across and not simple[0].is_in_ice)

    def _clause(self, longitudinal: str, transverse: str) -> str:
        if self._along and self._across:
            return "1.2.5.9"
        return longitudinal if self._along else transverse

    def _section(self, profile: Profile) -> Section:
        twn, bf = profile.web_thickness_mm, profile.flange_width_mm
        offset = (bf - twn) / 2 if profile.kind == "L" else 0.0
        return Section(
            profile.web_height_mm,
            twn,
            bf,
            profile.flange_thickness_mm,
            offset,
            self._shell_mm,
            self._span.spacing,
            self._span.web_angle_deg,
        )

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
        ends = self._span.ends
        first, second = (self._restraint.fixity(end, profile) for end in ends)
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
                sy=self._sy,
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
                sy=self._sy,
                required_area=min(area.value, most),
                fitted_modulus=fitted,
                fixed_ends=j,
                far_fixity=far,
                end_brackets=self._span.bracketed > 0,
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
        span, p = self._span, self._p_across
        work = frames.transverse_shear_area(
            a=a, s=span.spacing, b=self._load.height_m, p=p.value, sy=self._sy
        )
        return Requirement(work.value, (*p.workings, work), p.values)

    def _loaded_height(self, *, is_bounded: bool = False) -> Working:
        """Work out b1. Below the formula's range, the patch's whole height is an upper bound."""
        s, b = self._span.spacing, self._load.height_m
        if (is_bounded or self._across) and b / s <= frames.LEAST_HEIGHT_OVER_SPACING:
            work = Working(b=b)
            work.let("b1", "b", b, "m")
            return work
        return frames.loaded_height(s=s, b=b)

    def _area_along(self, a: float) -> Requirement:
        p, b1 = self._p_along, self._loaded_height()
        work = frames.longitudinal_shear_area(a=a, b1=b1.value, p=p.value, sy=self._sy)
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


def duties(context: CheckContext, layout: Spans, group: Iterable[Member]) -> Iterator[Duty]:
    """Yield the duties of a group of identical frames. Equal spans are taken once."""
    names: dict[tuple[Span, float], list[str]] = {}
    for frame in group:
        for span in layout.spans[frame]:
            names.setdefault((span, frame.steel.yield_mpa), []).append(frame.name)
    for (span, yield_mpa), members in names.items():
        for load in context.loads(span.region):
            yield Duty(context, span, load, yield_mpa, tuple(members), layout)


def _plain(work: Working) -> Requirement:
    return Requirement(work.value, (work,), ())
