"""Frames (3.10.4.3) and longitudinals (3.10.4.6): their strength in each span, and their shape."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from fepipe.inputs.profiles.profile import Profile
from fepipe.layout.rectangle import Interval, overlap
from fepipe.rules.finding import Finding, Requirement
from fepipe.rules.framing.duty import Duty
from fepipe.rules.framing.spans import Span, Spans
from fepipe.rules.ice_class.checks.context import Context, Fitted, corroborated, sufficient
from fepipe.rules.ice_class.formulas import frames
from fepipe.rules.ice_class.formulas.section import Section, plastic_modulus, web_area
from fepipe.rules.ice_class.loads import IceLoad
from fepipe.rules.working import OutOfRange, Working
from fepipe.side import Member
from fepipe.side.members import foot
from fepipe.units import MM_PER_M

_SQUARE_FROM_DEG, _LEVEL_UP_TO_DEG = 70.0, 20.0  # of frames to the waterline, as in Part XVII
_BRACKETED, _WITH_DISTRIBUTING_STRINGER = 0.9, 0.9  # kk and k4


class Setting(NamedTuple):
    """What the formulas need to know of a span's surroundings."""

    load: IceLoad
    covered: float  # the length of the span in strengthened zones
    supported_ends: int  # k: of this frame and the adjacent one that has the fewest
    longest: float  # the span of the adjacent frame that carries this one, if this has a free end
    is_between_stringers: bool


def settings(context: Context, spans: Spans) -> dict[tuple[Profile, Span], list[Setting]]:
    """Return the settings in which each section has each span."""
    side = context.side
    beside: dict[float, list[tuple[Interval, Span]]] = defaultdict(list)
    for (frame, stations), own in spans.by_stations.items():
        beside[frame.position] += ((stations, span) for span in own)
    stringers = {member.position for member in side.of_kind("stringer")}
    found: dict[tuple[Profile, Span], dict[Setting, None]] = defaultdict(dict)
    for (frame, stations), own in spans.by_stations.items():
        line = foot(frame, stations)
        zones = [zone for zone in side.zones_over(line) if context.loads(zone.region)]
        parts = (line.within(zone).along(frame.direction) for zone in zones)
        covered = round(sum(side.true_length(frame, *part) for part in parts) / MM_PER_M, 6)
        adjacent = [
            span
            for position in side.neighbours(frame, sum(stations) / 2)
            for reach, span in beside.get(position, ())
            if overlap(reach, stations)
        ]
        z = frame.point_at(sum(stations) / 2)[1]
        for span in own:
            free = max(_free_ends(each) for each in (span, *adjacent))
            carrying = (span, *adjacent) if _free_ends(span) else (span,)
            for load in context.framing_loads(span.region, z):
                longest = max(each.length for each in carrying)
                setting = Setting(load, covered, 4 - free, longest, stringers.issuperset(stations))
                found[frame.section, span][setting] = None
    return {key: list(each) for key, each in found.items()}


def _free_ends(span: Span) -> int:
    return sum(not end.is_supported for end in span.ends)


class FrameDuty(Duty):
    support_clause = "3.10.2.2.2"

    def __init__(self, context: Context, frame: Member, span: Span, setting: Setting) -> None:
        super().__init__(context.side, span, frame.steel.yield_mpa, span.region)
        self._context, self._frame, self._setting, self._load = (
            context,
            frame,
            setting,
            setting.load,
        )

    def line_load(self) -> Requirement:
        load, spacing = self._load, self.span.spacing
        width = spacing if self._context.is_transverse else min(spacing, load.b)
        work = Working(p=load.p, a=width)
        work.let("q", "p*a", load.p * width, "kN/m")
        return Requirement(work.value, (work,), load.values)

    def loaded_length(self, most: float) -> float:
        return min(self._load.b if self._context.is_transverse else self._load.ln, most)

    def loaded_frames(self) -> float:
        return (self._load.ln if self._context.is_transverse else self._load.b) / self.span.spacing

    def strength(self, profile: Profile) -> Iterator[Finding]:
        context, span = self._context, self.span
        formulas = partial(self._formulas, self.design_span(profile), sum(self.fixities(profile)))
        angle_deg = self.side.framing_angle_deg
        is_oblique = angle_deg is not None and (
            angle_deg < _SQUARE_FROM_DEG if context.is_transverse else angle_deg > _LEVEL_UP_TO_DEG
        )
        # A frame below the belt may take the belt's pressure, and the other way round.
        labels = (span.region, context.belt, context.below_belt)
        region = next(each for each in labels if self._load in context.loads(each))
        for finding in context.judged(self._frame, formulas, profile):
            doubt = finding.doubt or ("oblique_frames" if is_oblique else None)
            yield replace(finding, members=self.members, region=region, doubt=doubt)

    def _formulas(self, length: float, fixity: float, fitted: Fitted) -> Iterator[Finding]:
        span, context = self.span, self._context
        shell_mm = context.shell_mm(span.strakes)
        section = fitted.on(span.spacing * MM_PER_M, shell_mm, span.web_angle_deg)
        if context.is_transverse:
            return self._transverse(length, fixity, fitted, section)
        beam = Longitudinal(span.spacing, length, 2 * fixity, self.yield_mpa)
        return longitudinal_findings("frame", beam, self._load, fitted, section)

    def _transverse(
        self, length: float, fixity: float, fitted: Fitted, section: Section
    ) -> Iterator[Finding]:
        span, setting, load, reh = self.span, self._setting, self._load, self.yield_mpa
        k = setting.supported_ends
        # Each frame is judged as if the adjacent one had the same ends, or had no clamped end.
        j = 2 * fixity if k == 4 else fixity
        is_bracketed = setting.is_between_stringers and all(end.bracket for end in span.ends)
        if _free_ends(span):
            length = setting.longest
        elif setting.is_between_stringers:  # the brackets count through kk alone
            length = span.length
        sizes = {"p": load.p, "b": load.b, "a": span.spacing, "span": length, "reh": reh}
        k4 = _WITH_DISTRIBUTING_STRINGER if span.ties else 1.0
        area = frames.frame_area(**sizes, k=k, k4=k4, h=fitted.h, ds=fitted.ds)
        values = (*load.values, *fitted.values, corroborated("3.10.4.3.2", 8.7))
        yield replace(area_finding("frame", "3.10.4.3.2", (area,), section), values=values)
        kk = _BRACKETED if is_bracketed else 1.0
        work = frames.frame_modulus(**sizes, j=j, k=k, kk=kk, li=setting.covered)
        yield replace(
            modulus_finding("frame", "3.10.4.3.1", (work,), section, frames.least_share(j=j, k=k)),
            values=(*load.values, corroborated("3.10.4.3.1", 250)),
            doubt=None if fitted.profile.has_flange else "flat_bar_frame",
        )
        yield crushing_finding("frame", "3.10.4.3.4", load, span.spacing, reh, fitted, frames.KS)


class Longitudinal(NamedTuple):
    spacing: float
    length: float
    j: float  # twice the fixity of its two ends
    yield_mpa: float


def longitudinal_findings(
    kind: str, beam: Longitudinal, load: IceLoad, fitted: Fitted, section: Section
) -> Iterator[Finding]:
    a, reh = beam.spacing, beam.yield_mpa
    try:
        b1 = frames.loaded_height(a=a, b=load.b)
    except OutOfRange as outside:
        provided, name = plastic_modulus(section).value, f"{kind}.plastic_modulus"
        yield Finding(name, "3.10.4.6.1", None, provided, "cm3", doubt=outside.code)
        return
    sizes = {"p": load.p, "b1": b1.value, "a": a, "span": beam.length, "reh": reh}
    area = frames.longitudinal_area(**sizes, h=fitted.h, ds=fitted.ds)
    values = (*load.values, *fitted.values, corroborated("3.10.4.6.2", 8.7))
    yield replace(area_finding(kind, "3.10.4.6.2", (b1, area), section), values=values)
    work = frames.longitudinal_modulus(**sizes, j=beam.j)
    found = modulus_finding(kind, "3.10.4.6.1", (b1, work), section, frames.least_share(j=beam.j))
    yield replace(found, values=(*load.values, corroborated("3.10.4.6.1", 125)))
    yield crushing_finding(kind, "3.10.4.6.4", load, b1.value, reh, fitted, frames.KS)


def area_finding(
    kind: str,
    clause: str,
    workings: tuple[Working, ...],
    section: Section,
    cut_out_mm: float = 0.0,
    least: float | None = None,
) -> Finding:
    """Compare the web's area. Unless `least` says otherwise, the full route needs no reserve."""
    area, fitted = workings[-1].value, web_area(section, cut_out_mm)
    wanted = frames.with_reserve(area)
    workings = (*workings, wanted, fitted)
    found = Finding(f"{kind}.shear_area", clause, wanted.value, fitted.value, "cm2", workings)
    return sufficient(found, area if least is None else least)


def modulus_finding(
    kind: str, clause: str, workings: tuple[Working, ...], section: Section, least_share: float
) -> Finding:
    wanted, fitted = workings[-1].value, plastic_modulus(section)
    workings = (*workings, fitted)
    found = Finding(f"{kind}.plastic_modulus", clause, wanted, fitted.value, "cm3", workings)
    return sufficient(found, least_share * wanted)


def crushing_finding(
    kind: str, clause: str, load: IceLoad, width: float, reh: float, fitted: Fitted, ks: float
) -> Finding:
    """Compare the web's thickness with the load on its foot. The full route's ks is at least 1."""
    work, least = (
        frames.crushing_thickness(p=load.p, a=width, reh=reh, ds=fitted.ds, ks=each)
        for each in (ks, 1.0)
    )
    values = (*load.values, *fitted.values)
    found = Finding(f"{kind}.web_thickness", clause, work.value, fitted.tw, "mm", (work,), values)
    return sufficient(found, least.value)


class Surroundings(NamedTuple):
    """What a frame's proportions depend on, apart from its own sizes."""

    spacing: float
    unheld: float  # the longest length between supports and distributing stringers
    shell_mm: float

    def is_worse(self, other: "Surroundings") -> bool:
        """Say whether these ask at least as much of any frame as some other ones do."""
        is_wider = self.spacing >= other.spacing and self.unheld >= other.unheld
        return self != other and self.shell_mm == other.shell_mm and is_wider


def surroundings(context: Context, span: Span) -> Surroundings:
    cuts = sorted({0.0, 1.0, *(tie.location for tie in span.ties)})
    unheld = span.length * max(second - first for first, second in pairwise(cuts))
    return Surroundings(span.spacing, round(unheld, 3), context.shell_mm(span.strakes))


def frame_proportions(
    context: Context, member: Member, around: Surroundings, fitted: Fitted
) -> Iterator[Finding]:
    """Yield the findings on the web's slenderness and the flange, which no load enters."""
    profile, reh, kind = fitted.profile, member.steel.yield_mpa, member.kind
    clause = "3.10.4.3" if context.is_transverse else "3.10.4.6"
    work = frames.buckling_thickness(
        reh=reh,
        h=fitted.h,
        ds=fitted.ds,
        is_longitudinal=not context.is_transverse,
        is_flat_bar=not profile.has_flange,
    )
    cited = f"{clause}.4" if profile.has_flange else f"{clause}.6"
    yield Finding(
        f"{kind}.web_thickness", cited, work.value, fitted.tw, "mm", (work,), fitted.values
    )
    if profile.has_flange and not fitted.is_rolled:
        sizes = {"reh": reh, "h": fitted.h, "tw": fitted.tw, "tf": profile.flange_thickness_mm}
        work, least = (
            frames.flange_width(
                **sizes, tp=around.shell_mm, a=around.spacing, ls=around.unheld, used=used
            )
            for used in (1.0, 0.0)
        )
        width, values = profile.flange_width_mm, (corroborated(f"{clause}.5", 0.0145),)
        name = f"{kind}.flange_width"
        found = Finding(name, f"{clause}.5", work.value, width, "mm", (work,), values)
        yield sufficient(found, least.value)
