"""Where intermediate frames end (3.10.2.1.3), and the stiffeners of primary webs (3.10.2.4.4)."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from fepipe.layout.rectangle import Interval, overlap, point
from fepipe.rules.finding import Finding, fold
from fepipe.rules.framing.measured_side import unless_on_mesh
from fepipe.rules.framing.spans import Spans
from fepipe.rules.framing.web_panels import inertia, stiffened_stations
from fepipe.rules.ice_class.checks.context import Context
from fepipe.rules.ice_class.formulas.classes import is_light
from fepipe.rules.result import Check
from fepipe.rules.statements import statement
from fepipe.rules.working import Working
from fepipe.side import Member
from fepipe.side.members import foot
from fepipe.side.structure import TYPED_MM
from fepipe.units import MM_PER_M

_PAST_MM = {-1: 1000.0, 1: 500.0}  # below and above zone I, in Ice1 to Ice3
_PLATE_STRUCTURE_MM = 600.0  # from the shell (3.10.2.4.2)
_MM2_PER_CM2 = 100


def detail_checks(context: Context, spans: Spans) -> Iterator[Check]:
    yield from fold(_intermediate_ends(context, spans))
    for check in fold(_stiffeners(context)):
        is_missed = check.verdict == "fail" and check.limit == "greatest"
        advice = statement("register_stiffeners", check.clause) if is_missed else check.statement
        yield replace(check, statement=advice)


def _intermediate_ends(context: Context, spans: Spans) -> Iterator[Finding]:
    """Yield each end inside the panel that is not where the rule has it."""
    if not context.is_transverse:
        return
    for frame, own in spans.spans.items():
        if not (frame.is_intermediate and any(context.loads(span.region) for span in own)):
            continue
        line = [each for each in spans.spans if each.position == frame.position]
        ends = {-1: min(each.start for each in line), 1: max(each.end for each in line)}
        for way, z in ends.items():
            if 0 < z < context.side.height and (doubt := _doubt(context, frame.position, z, way)):
                found = Finding("frame.attachment", "3.10.2.1.3", None, None, "", doubt=doubt)
                yield replace(found, members=(frame.name,))


def _doubt(context: Context, x: float, z: float, way: int) -> str | None:
    """Judge a lower (-1) or an upper (+1) end."""
    side = context.side
    level = [m for m in side.members if m.direction == "horizontal" and m.covers(x)]
    kinds = {m.kind for m in level if abs(m.position - z) < TYPED_MM}
    belt = (way * at for e in side.zones if e.region == context.belt for at in (e.bottom, e.top))
    edge = max(belt, default=-side.height)
    is_outside = way * z > edge - TYPED_MM
    if is_light(context.keys.register_class):
        starts = [edge]
        if side.of_kind("web_frame") and side.of_kind("stringer"):
            starts = [way * m.position for m in level if m.is_primary and way * m.position >= edge]
        is_past = any(way * z > start + _PAST_MM[way] - TYPED_MM for start in starts)
        is_allowed = is_outside if "deck" in kinds else bool(kinds) and is_past
        return None if is_allowed else "intermediate_end_light"
    if way > 0:
        return None if is_outside and "deck" in kinds else "intermediate_end"
    regions = {zone.region for zone in side.zones_over(point(x, z))}
    is_in_bottom = bool(kinds) and regions.isdisjoint((context.belt, context.below_belt))
    may_be_bottom = is_outside and ("deck" in kinds or is_in_bottom)
    return "intermediate_end_bottom" if may_be_bottom else "intermediate_end"


def _stiffeners(context: Context) -> Iterator[Finding]:
    side, name = context.side, context.keys.register_class
    if is_light(name):
        return
    for member in (*side.of_kind("stringer"), *side.of_kind("web_frame")):
        for gap in pairwise(stiffened_stations(side, member, _PLATE_STRUCTURE_MM)):
            for zone in side.zones_over(foot(member, gap)):
                is_belt = zone.region == context.belt
                if not context.loads(zone.region) or (name == "Arc4" and not is_belt):
                    continue
                is_wide = name == "Arc4" or (name == "Arc5" and not is_belt)
                most = 800.0 if is_wide else 600.0
                if member.direction != side.frame_direction:
                    most = min(_frame_spacing(context, member, gap), 500.0) * (2 if is_wide else 1)
                found = Finding(
                    f"{member.kind}.stiffener_spacing",
                    "3.10.2.4.4",
                    round(most / MM_PER_M, 3),
                    round(side.true_length(member, *gap) / MM_PER_M, 3),
                    "m",
                    members=(member.name,),
                    region=zone.region,
                    limit="greatest",
                )
                yield unless_on_mesh(side, found, "stiffeners_on_mesh")
                yield from _inertias(context, member, gap)


def _inertias(context: Context, member: Member, gap: Interval) -> Iterator[Finding]:
    """Yield the findings on the stiffeners at both ends of a panel of web (3.10.4.9.7)."""
    side, s = context.side, context.fitted(member, member.section).tw
    a = side.true_length(member, *gap) / MM_PER_M
    for bar in side.web_stiffeners:
        if bar.member == member and bar.runs_across and bar.stations[0] in gap:
            section = bar.section if bar.given.is_bulb or bar.is_gauged else bar.given
            length = min(abs(bar.levels[1] - bar.levels[0]) / MM_PER_M, 6 * a)
            reh, f = member.steel.yield_mpa, section.area_mm2 / _MM2_PER_CM2
            work = Working(ReH=reh, l=length, s=s, a=a, f=f)
            least = 0.01 * reh * length**2 * (10 * s * a + f)
            work.let("i", "0.01*ReH*l^2*(10*s*a + f)", least, "cm4")
            fitted = inertia(section, min(length / 6, a) * MM_PER_M, s) / _MM2_PER_CM2**2
            name = f"{member.kind}.stiffener_inertia"
            yield Finding(name, "3.10.4.9.7", least, fitted, "cm4", (work,), (), (member.name,))


def _frame_spacing(context: Context, member: Member, gap: Interval) -> float:
    side = context.side
    lines = sorted({member.start, member.end, *(each.position for each in side.crossing(member))})
    return max(side.true_length(member, *cell) for cell in pairwise(lines) if overlap(cell, gap))
