"""The proportions of every member's web and flange (1.2.9)."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from fepipe.inputs.profiles.profile import Profile
from fepipe.layout.directions import SAME_MM
from fepipe.layout.rectangle import overlap
from fepipe.rules.finding import Finding
from fepipe.rules.polar.checks.context import CheckContext
from fepipe.rules.polar.checks.overrides import rule_value
from fepipe.rules.polar.formulas import stability
from fepipe.rules.standing import RuleValue
from fepipe.rules.working import Working
from fepipe.side import Member, Side, WebStiffener
from fepipe.side.members import foot
from fepipe.units import MM_PER_M


class WebPanel(NamedTuple):
    height: float
    length: float  # c2
    frame_height: float  # of the frames that pass through it


@dataclass(frozen=True)
class Setting:
    """All that a member's proportions depend on, apart from its own sizes. Lengths are in mm."""

    kind: str
    yield_mpa: float
    is_plate: bool
    is_welded: bool
    shell_mm: float
    shell_yield_mpa: float
    web_panels: tuple[WebPanel, ...]


def settings(context: CheckContext, group: Iterable[Member]) -> dict[Setting, tuple[str, ...]]:
    """Return the settings of identical members, each with the names of its members."""
    names: dict[Setting, list[str]] = {}
    for member in group:
        names.setdefault(_setting(context, member), []).append(member.name)
    return {setting: tuple(members) for setting, members in names.items()}


def proportions(
    context: CheckContext, setting: Setting, section: Profile, members: tuple[str, ...] = ()
) -> Iterator[Finding]:
    hw, twn, sy = section.web_height_mm, section.web_thickness_mm, setting.yield_mpa
    known = context.coefficients

    def finding(
        quantity: str, clause: str, work: Working, provided: float, *values: RuleValue
    ) -> Finding:
        check_id = f"{setting.kind}.{quantity}"
        return Finding(check_id, clause, work.value, provided, "mm", (work,), values, members)

    free_edge = not (section.has_flange or setting.is_plate)
    limit = known["flat_bar_slenderness" if free_edge else "web_slenderness"]
    work = stability.web_thickness(hw=hw, sy=sy, slenderness=limit.value)
    plain = finding("web_slenderness", "1.2.9.1", work, twn, limit)
    if plain.verdict == "pass" or free_edge or not setting.web_panels:
        yield plain
    else:
        share = known["penetration_factor"]
        for height, length, h in setting.web_panels:
            c2 = rule_value(context.case.rule, "web_support_spacing_m", length / MM_PER_M)
            work = stability.stiffened_web_thickness(
                hw=height, h=h, c2=c2.value * MM_PER_M, sy=sy, penetration=share.value
            )
            yield finding("stiffened_web", "1.2.9.2", work, twn, limit, share, c2)

    ratio = known["web_to_shell_thickness"]
    work = stability.web_thickness_for_shell(
        tpn=setting.shell_mm, shell_sy=setting.shell_yield_mpa, ratio=ratio.value
    )
    yield finding("web_to_shell", "1.2.9.3", work, twn, ratio)

    if section.has_flange and setting.is_welded:
        bf, ratio = section.flange_width_mm, known["flange_width_to_web_thickness"]
        work = stability.flange_width(twn=twn, ratio=ratio.value)
        yield finding("flange_width", "1.2.9.4", work, bf, ratio)
        outstand, limit = (
            (bf - twn) / (2 if section.kind == "T" else 1),
            known["flange_slenderness"],
        )
        work = stability.flange_thickness(outstand=outstand, sy=sy, slenderness=limit.value)
        yield finding("flange_outstand", "1.2.9.4", work, section.flange_thickness_mm, limit)


def _setting(context: CheckContext, member: Member) -> Setting:
    side, line = context.side, foot(member)
    loaded = [line.within(zone) for zone in side.zones_over(line) if context.loads(zone.region)]
    # A longitudinal or a stringer may stand outside the area whose load it carries.
    strakes = (side.strakes[i] for part in loaded or [line] for i in side.strakes_over(part))
    stoutest = max(strakes, key=lambda strake: strake.thickness**2 * strake.steel.yield_mpa)
    return Setting(
        member.kind,
        member.steel.yield_mpa,
        member.is_plate,
        not (member.given.is_bulb or member.given.is_rolled),
        stoutest.thickness,
        stoutest.steel.yield_mpa,
        tuple(dict.fromkeys(_web_panels(context, member))) if member.is_primary else (),
    )


def _web_panels(context: CheckContext, piece: Member) -> Iterator[WebPanel]:
    """Yield the panels of web between supports, stiffeners and tripping brackets.

    A frame that passes through does not hold the web beyond its own height, so it is no support.
    A shallower primary member is one, and the web beyond it is checked as beyond a frame.
    """
    side, member = context.side, context.pieces[piece]
    frames = [other for other in side.crossing(member) if other.kind == "frame"]
    stiffeners = [each for each in side.web_stiffeners if each.member == member]
    stations = {
        *side.supports(member),
        *_held_across(side, member, stiffeners, frames),
        *(bracket.station for bracket in side.tripping_brackets if bracket.member == member),
    }
    shallow = [other for other in side.crossing_primaries(member) if other.position not in stations]
    bays = [
        (start, end, [each for each in frames if start <= each.position <= end])
        for start, end in pairwise(sorted({*stations, *(other.position for other in shallow)}))
    ]
    bays += [
        (start, end, crossing)
        for start, end in pairwise(sorted(stations))
        if (crossing := [other for other in shallow if start < other.position < end])
    ]
    for start, end, crossing in bays:
        loaded = (zone.along("vertical") for zone in side.zones if context.loads(zone.region))
        is_loaded = member.direction != "vertical" or any(overlap((start, end), z) for z in loaded)
        if not (is_loaded and overlap((start, end), (piece.start, piece.end))):
            continue
        length = round(side.true_length(member, start, end), 3)
        along = (
            each.levels[0]
            for each in stiffeners
            if min(each.stations) <= start + SAME_MM and end - SAME_MM <= max(each.stations)
        )
        edge = member.section.web_height_mm
        if side.inner and member.reaches_inner_side and member.direction == "vertical":
            edge = side.inner.line.greatest(start, end)
        levels = sorted({0.0, *along, edge})
        lowest = min((each.section.height_mm for each in crossing), default=0.0)
        yield WebPanel(levels[1], length, lowest)
        yield from (WebPanel(high - low, length, 0.0) for low, high in pairwise(levels[1:]))


def _held_across(
    side: Side, member: Member, stiffeners: list[WebStiffener], frames: list[Member]
) -> Iterator[float]:
    """Yield the stations at which the web is supported over its whole depth.

    A stiffener may stand on a frame of either skin or on its bracket, and stop short by a tenth of
    the depth at each end.
    """
    inner = side.inner
    between = inner and member.reaches_inner_side and not inner.frames_inboard
    brackets = [each for each in side.end_brackets if each.support == member]
    bars = [(bar.stations[0], *sorted(bar.levels)) for bar in stiffeners if bar.runs_across]
    feet = [(frame.position, frame.section.height_mm) for frame in frames]
    feet += [(b.member.position, b.member.depth + b.height) for b in brackets]
    heads = (
        [(each.position, each.section.height_mm) for each in inner.members]
        if inner and between
        else []
    )
    bars += [(b.member.position, 0.0, b.member.depth + b.height) for b in brackets]
    for station, low, high in bars:
        depth = side.depth_at(member, station)
        base, head = (
            max((height for at, height in skin if abs(at - station) < SAME_MM), default=0)
            for skin in (feet, heads)
        )
        snipe = depth / 10 + SAME_MM
        if low <= base + snipe and high >= depth - head - snipe:
            yield station
