"""Stringers (3.10.4.4) and web frames (3.10.4.5 and 3.10.4.7): their strength and their shape."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from fepipe.layout.directions import SAME_MM
from fepipe.rules.finding import Finding
from fepipe.rules.framing.primaries import PrimarySpan
from fepipe.rules.framing.web_panels import WebPanel
from fepipe.rules.ice_class.checks.context import (
    MM_PER_CM,
    Context,
    Fitted,
    corroborated,
    from_one_source,
    plate_mm,
    sufficient,
)
from fepipe.rules.ice_class.checks.frames import (
    Longitudinal,
    area_finding,
    crushing_finding,
    longitudinal_findings,
    modulus_finding,
)
from fepipe.rules.ice_class.formulas import frames, primaries
from fepipe.rules.ice_class.formulas.section import Section
from fepipe.rules.ice_class.loads import IceLoad
from fepipe.rules.working import OutOfRange, Working
from fepipe.side import Member
from fepipe.units import MM_PER_M

_ATTACHED = 1 / 6  # of a span (3.10.4.2.6)
_LEAST_SHARE = frames.LEAST_K / frames.K / frames.OMEGA  # of a modulus, in the full route
_FRAME_IN_WEB = 0.8  # the share of a frame's height over which it holds a web (3.10.4.4.4)
_OVER_FRAMES = 2.0  # a primary member's height over the frames' (3.10.4.4.5 and 3.10.4.7.5)


@dataclass(frozen=True)
class PrimaryDuty:
    """One load on one span of a stringer or a web frame."""

    context: Context
    member: Member
    span: PrimarySpan
    load: IceLoad
    spare: tuple[float, float]  # the full route's greatest psi and least gamma among the frames

    def findings(self, fitted: Fitted) -> Iterator[Finding]:
        if self.member.kind == "stringer":
            return self._stringer(fitted) if self.context.is_transverse else self._as_frame(fitted)
        if self.context.is_transverse:
            return self._with_doubt(self._web_frame(fitted))
        return self._with_doubt(self._under_longitudinals(fitted))

    @property
    def _spacing(self) -> float:
        """The frames' spacing. Without frames, the member takes the plating's load itself."""
        return self.span.frame_spacing or self.span.spacing

    def _section(self, fitted: Fitted, width_m: float) -> Section:
        """Return the section. The flange of a plate across a double side is the inner skin."""
        side, member = self.context.side, self.member
        angle = side.web_angle_deg(member, (member.start + member.end) / 2)
        shell_mm, width = self.context.shell_mm(self.span.strakes), width_m * MM_PER_M
        section = fitted.on(width, shell_mm, round(min(angle, 180 - angle), 6))
        if not (side.inner and member.reaches_inner_side):
            return section
        skin = min(map(plate_mm, side.inner.strakes))
        return replace(section, hw=min(section.hw, side.inner.distance), bf=width, tf=skin)

    def _clamped(self, work: Working) -> tuple[Working, ...]:
        """Raise a modulus for ends that are not clamped, in the proportion that a frame's is."""
        if (j := 2 * sum(self.span.fixities)) == 4:
            return (work,)
        raised = Working(W=work.value, j=j)
        raised.let("W_j", "W*1.6/(1 + 0.15*j)", work.value * 1.6 / (1 + 0.15 * j), "cm3")
        return work, raised

    def _stringer(self, fitted: Fitted) -> Iterator[Finding]:
        span, load, side = self.span, self.load, self.context.side
        low, high = self.context.tier(span.z_m[0] * MM_PER_M - side.axes.origin_z)
        m = len({each.position for each in side.of_kind("stringer") if low < each.position < high})
        frame_span = max(min(span.gaps), load.b)
        q = primaries.stringer_share(m=m, b=load.b, span=frame_span)
        kc = primaries.stringer_length_factor(a1=span.length, ln=load.ln)
        psi, gamma = self.spare
        full = primaries.full_stringer_share(m=m, b=load.b, span=frame_span, psi=psi, gamma=gamma)
        least_q = min(full, q.value)
        sizes = {"kc": kc.value, "p": load.p, "b": load.b, "reh": self.member.steel.yield_mpa}
        area, least = (
            primaries.stringer_area(
                **sizes, q=each, a=self._spacing, n=max(span.frames, 1), h=fitted.h, ds=fitted.ds
            )
            for each in (q.value, least_q)
        )
        section = self._section(fitted, _ATTACHED * span.length)
        yield replace(
            area_finding(
                "stringer", "3.10.4.4.2", (q, kc, area), section, span.cut_out_mm, least.value
            ),
            values=(*load.values, *fitted.values, corroborated("3.10.4.4.2", 8.7)),
        )
        work = primaries.stringer_modulus(**sizes, a1=span.length, q=q.value)
        workings = (q, kc, *self._clamped(work))
        share = _LEAST_SHARE * least_q / q.value * work.value / workings[-1].value
        found = modulus_finding("stringer", "3.10.4.4.1", workings, section, share)
        yield replace(found, values=(*load.values, from_one_source("3.10.4.4.1", 125)))

    def _as_frame(self, fitted: Fitted) -> Iterator[Finding]:
        """Judge a stringer among longitudinals as one of them."""
        span, reh = self.span, self.member.steel.yield_mpa
        beam = Longitudinal(self._spacing, span.length, 2 * sum(span.fixities), reh)
        section = self._section(fitted, self._spacing)
        return longitudinal_findings("stringer", beam, self.load, fitted, section)

    def _web_frame(self, fitted: Fitted) -> Iterator[Finding]:
        span, load, a, reh = self.span, self.load, self._spacing, self.member.steel.yield_mpa
        m, b = len(span.stringers_z_m), min(load.b, span.length)
        levels = sorted({*span.z_m, *span.stringers_z_m})
        frame_span = max(min(high - low for low, high in pairwise(levels)), b)
        n = max(math.ceil(span.spacing / a - 1 - SAME_MM / MM_PER_M), 1)
        g = primaries.stringer_reaction(m=m, n=n, b=b, span=frame_span)
        kr = primaries.web_frame_length_factor(a1=span.spacing, ln=load.ln)
        if not m:  # it carries no stringer, and so takes what a frame takes
            kr = Working()
            kr.let("kr", "1", 1.0)
        sizes = {"kr": kr.value, "p": load.p, "a": a, "b": b, "reh": reh}
        psi, gamma = self.spare
        least_g = primaries.least_reaction(m=m, n=n, b=b, span=frame_span, psi=psi, gamma=gamma)
        area, least_area = (
            primaries.web_frame_area(**sizes, m=m, g=each, h=fitted.h, ds=fitted.ds)
            for each in (g.value, min(least_g, g.value))
        )
        work, least = (
            primaries.web_frame_modulus(**sizes, m=m, lr=span.length, g=each)
            for each in (g.value, min(least_g, g.value))
        )
        section, workings = self._section(fitted, a), (kr, g, *self._clamped(work))
        doubt = "many_stringers" if m > primaries.VERDICT_UP_TO_STRINGERS else None
        found = area_finding(
            "web_frame", "3.10.4.5.2", (kr, g, area), section, span.cut_out_mm, least_area.value
        )
        values = (*load.values, *fitted.values, from_one_source("3.10.4.5.2", 8.7))
        yield _doubted(replace(found, values=values), doubt)
        share = _LEAST_SHARE * least.value / workings[-1].value
        found = modulus_finding("web_frame", "3.10.4.5.1", workings, section, share)
        values = (*load.values, from_one_source("3.10.4.5.1", 250))
        yield _doubted(replace(found, values=values), doubt)
        yield crushing_finding("web_frame", "3.10.4.5.4", load, a, reh, fitted, primaries.KS)

    def _under_longitudinals(self, fitted: Fitted) -> Iterator[Finding]:
        span, load, a, reh = self.span, self.load, self._spacing, self.member.steel.yield_mpa
        try:
            b1 = frames.loaded_height(a=a, b=load.b)
        except OutOfRange as outside:
            name = "web_frame.plastic_modulus"
            yield Finding(name, "3.10.4.7.1", None, None, "cm3", doubt=outside.code)
            return
        kr = primaries.web_frame_length_factor(a1=span.spacing, ln=load.ln)
        sizes = {"kr": kr.value, "p": load.p, "a": a, "b": load.b, "b1": b1.value, "reh": reh}
        section = self._section(fitted, min(_ATTACHED * span.length, span.spacing))
        area = primaries.web_frame_area_under_longitudinals(
            **sizes, a1=span.spacing, h=fitted.h, ds=fitted.ds
        )
        found = area_finding("web_frame", "3.10.4.7.2", (b1, kr, area), section, span.cut_out_mm, 0)
        values = (*load.values, *fitted.values, from_one_source("3.10.4.7.2", 8.7))
        yield _doubted(replace(found, values=values), "under_longitudinals")
        work = primaries.web_frame_modulus_under_longitudinals(
            **sizes, a1=span.spacing, count=span.frames
        )
        found = modulus_finding("web_frame", "3.10.4.7.1", (b1, kr, work), section, 0.0)
        values = (*load.values, from_one_source("3.10.4.7.1", 500))
        yield _doubted(replace(found, values=values), "under_longitudinals")
        yield crushing_finding("web_frame", "3.10.4.7.4", load, a, reh, fitted, primaries.KS)

    def _with_doubt(self, findings: Iterator[Finding]) -> Iterator[Finding]:
        """Bar a pass where the panel ends on a stringer, since the web frame spans beyond it."""
        side = self.context.side
        ends = (z * MM_PER_M - side.axes.origin_z for z in self.span.z_m)
        edges = zip(
            ends, (0.0, side.height), (side.boundaries.bottom, side.boundaries.top), strict=True
        )
        is_open = any(kind == "stringer" and abs(z - edge) < SAME_MM for z, edge, kind in edges)
        for each in findings:
            yield replace(each, doubt=each.doubt or "span_beyond_panel") if is_open else each


def _doubted(finding: Finding, doubt: str | None) -> Finding:
    """Return a finding whose formula is too uncertain for a pass, and for most failures."""
    return (
        replace(finding, doubt=doubt, if_missed=finding.if_missed and doubt) if doubt else finding
    )


def web_findings(member: Member, panels: Sequence[WebPanel], fitted: Fitted) -> Iterator[Finding]:
    """Yield a finding on the buckling of each panel. Those of the whole web follow its height."""
    clause = "3.10.4.4.4" if member.kind == "stringer" else "3.10.4.5.4"
    values = (*fitted.values, corroborated(clause, 2.63))
    for height, length, frame_height in panels:
        if height == member.section.web_height_mm:
            height = fitted.profile.web_height_mm
        sides = {"c1": max(height - _FRAME_IN_WEB * frame_height, 0.0), "c2": length}
        sides = {name: size / MM_PER_M for name, size in sides.items()}
        work, least = (
            primaries.buckling_thickness(
                **sides, reh=member.steel.yield_mpa, ds=fitted.ds, gamma=gamma
            )
            for gamma in (primaries.GAMMA, 0.0)
        )
        name = f"{member.kind}.web_thickness"
        found = Finding(name, clause, work.value, fitted.tw, "mm", (work,), values)
        yield sufficient(found, least.value)


def frame_height(carrier_mm: float, frame: Fitted) -> Iterator[Finding]:
    """Yield the finding on the height of a primary member, for a frame that is proposed."""
    least = _OVER_FRAMES * frame.h * MM_PER_CM
    yield Finding("stringer.web_height", "3.10.4.4.5", least, carrier_mm, "mm")


def flange_findings(
    member: Member, is_stiffened_across: bool | None, frames_cm: float, fitted: Fitted
) -> Iterator[Finding]:
    """Yield the findings on the web's height beside the frames', and on the flange.

    `is_stiffened_across` is None on a mesh, from which stiffeners are not read.
    """
    kind, profile, is_stringer = member.kind, fitted.profile, member.kind == "stringer"
    if frames_cm:
        work = Working(h_frame=frames_cm * MM_PER_CM)
        least = work.let("h", "2*h_frame", _OVER_FRAMES * frames_cm * MM_PER_CM, "mm")
        clause = "3.10.4.4.5" if is_stringer else "3.10.4.7.5"
        yield Finding(f"{kind}.web_height", clause, least, fitted.h * MM_PER_CM, "mm", (work,))
    if member.is_plate:
        return
    thick, wide = ("3.10.4.4.6", "3.10.4.4.7") if is_stringer else ("3.10.4.5.5", "3.10.4.5.6")
    if not profile.has_flange:
        yield Finding(f"{kind}.flange_width", wide, None, None, "mm", doubt="needs_flange")
        return
    tf = profile.flange_thickness_mm
    yield Finding(f"{kind}.flange_thickness", thick, fitted.tw, tf, "mm")

    def width(is_stiffened: bool) -> Finding:
        case: primaries.FlangeCase = "stiffened_across" if is_stiffened else "other"
        sizes = {"reh": member.steel.yield_mpa, "h": fitted.h, "tw": fitted.tw, "tf": tf}
        work, least = (
            primaries.flange_width("stringer" if is_stringer else case, **sizes, used=used)
            for used in (1.0, 0.0)
        )
        provided = profile.flange_width_mm
        found = Finding(f"{kind}.flange_width", wide, work.value, provided, "mm", (work,))
        return sufficient(found, least.value)

    found = width(bool(is_stiffened_across))
    is_open = is_stiffened_across is None and not is_stringer and width(True).verdict != "fail"
    yield replace(found, if_missed="stiffeners_on_mesh") if is_open else found
