"""The supports that the frames' formulas count on (1.2.5.3). Forces are in N and lengths in mm.

The rule leaves the primary members to the direct calculation, so `run` has no use for
these estimates. They keep `check` from passing frames that rest on a member which is too weak.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import pairwise

from fepipe.layout.rectangle import Interval, clamped, overlap
from fepipe.rules.design_load import DesignLoad
from fepipe.rules.finding import Finding, fold, worst_first
from fepipe.rules.framing.measured_side import MeasuredSide
from fepipe.rules.framing.plated_structures import IceBand, support_thickness_checks
from fepipe.rules.framing.primaries import end_fixity, plastic_moment, supports_of
from fepipe.rules.framing.restraint import SHEAR_OVER_YIELD
from fepipe.rules.polar.checks.context import CheckContext
from fepipe.rules.result import Check
from fepipe.rules.statements import statement
from fepipe.rules.working import Working
from fepipe.side import Member, Side, Zone
from fepipe.units import MM_PER_M

_CLAUSE, _WEAK = "1.2.5.3", "weak_support"


def doubtful_supports(context: CheckContext) -> tuple[Check, ...]:
    """Return the estimates that are missed. One that is met proves nothing, and is left out."""
    side = context.side
    if isinstance(side, MeasuredSide) and not side.is_regular:
        return ()
    loads = [(zone, load) for zone in side.zones for load in context.loads(zone.region)]
    bands = [IceBand(z, load.height_m * MM_PER_M, partial(_force, load)) for z, load in loads]
    findings = (
        finding
        for member in (*side.of_kind("stringer"), *side.of_kind("web_frame"))
        for finding in _findings(side, member, loads)
        if finding.falls_short
    )
    # A web frame of a double side is so deep that it may span the whole height.
    deep = [each for each in side.of_kind("web_frame") if each.reaches_inner_side]
    return worst_first(
        replace(check, statement=statement(_WEAK, _CLAUSE))
        for check in (*support_thickness_checks(side, bands, _CLAUSE, deep), *fold(findings))
        if check.verdict != "pass"
    )


def _force(load: DesignLoad, length: float) -> float:
    return load.required_mpa * load.height_m * MM_PER_M * min(length, load.width_m * MM_PER_M)


def _findings(
    side: Side, member: Member, loads: list[tuple[Zone, DesignLoad]]
) -> Iterator[Finding]:
    """Yield a finding for the patch at each frame or stringer that the member supports."""
    held = supports_of(side, member)
    crossing = {
        other: tuple(supports_of(side, other)) if other.is_primary else side.supports(other)
        for other in side.crossing(member)
        if other.position not in held and (other.is_primary or other.kind == "frame")
    }
    bridges = {
        other.position: _bridging(side, other, member.position, stations)
        for other, stations in crossing.items()
    }
    for carried, stations in crossing.items():
        if carried.kind == "web_frame" or member.position not in stations:
            continue
        spans = pairwise(sorted({member.start, *held, member.end}))
        span = next(each for each in spans if each[0] <= carried.position <= each[1])
        for zone, load in loads:
            along = _patch(side, member, carried.position, zone, load)
            if not overlap(along, (carried.position,) * 2):
                continue
            across = _patch(side, carried, member.position, zone, load)
            loaded = max(along[0], span[0]), min(along[1], span[1])
            width = _reaching(member.position, stations, across)
            width *= side.stretch(carried, member.position)
            force = load.required_mpa * width * side.true_length(member, *loaded)
            works = (
                _collapse(side, member, held, part, loaded, bridges)
                for part in _mechanisms(span, loaded, held)
            )
            work = min(works, key=lambda each: each.value)
            yield Finding(
                f"{member.kind}.reaction",
                _CLAUSE,
                force / 1000,
                max(work.value, 1e-3),  # a member with no support at all carries nothing
                "kN",
                (work,),
                members=(member.name,),
                region=zone.region,
                if_missed=_WEAK,
            )


def _patch(side: Side, member: Member, station: float, zone: Zone, load: DesignLoad) -> Interval:
    """Return the stations of a member under the patch that is nearest to one of them."""
    low, high = zone.along(member.direction)
    size = member.along(*load.size_m) * MM_PER_M / side.stretch(member, station)
    half = min(size, high - low) / 2
    centre = clamped(station, (low + half, high - half))
    return centre - half, centre + half


def _reaching(support: float, supports: tuple[float, ...], loaded: Interval) -> float:
    """Return the length of the load that reaches one support of a beam, by the lever rule."""
    before = max((each for each in supports if each < support), default=support)
    after = min((each for each in supports if each > support), default=support)
    length = 0.0
    for far in (before, after):
        low, high = max(loaded[0], min(far, support)), min(loaded[1], max(far, support))
        if high > low:
            length += (high - low) * ((low + high) / 2 - far) / (support - far)
    return length


def _bridging(side: Side, member: Member, station: float, supports: tuple[float, ...]) -> float:
    """Return the force that a member carries at a station, from its next supports alone."""
    before = max((each for each in supports if each < station), default=None)
    after = min((each for each in supports if each > station), default=None)
    ends = [end for end in (before, after) if end is not None]
    lengths = (side.true_length(member, *sorted((end, station))) for end in ends)
    arms = list(filter(None, lengths))  # a member that stops short of the station has none there
    return len(arms) * min(map(plastic_moment, member.sections)) * sum(1 / arm for arm in arms)


def _mechanisms(span: Interval, loaded: Interval, held: set[float]) -> set[Interval]:
    """Return the parts of a span that may give way. A short one takes fewer frames with it."""
    if not held.issuperset(span):
        return {span}
    low, high = loaded
    margins = (share * (high - low) for share in (0, 0.25, 0.5, 1, 2))
    return {span, *((max(low - by, span[0]), min(high + by, span[1])) for by in margins)}


def _collapse(
    side: Side,
    member: Member,
    held: set[float],
    span: Interval,
    loaded: Interval,
    bridges: dict[float, float],
) -> Working:
    """Work out the force, in kN, that gives a span its hinges or shears it at its supports.

    The members that cross it have to give way too. Each adds to Hv, and to H as far as the hinges
    deflect it.
    """
    middle = sum(loaded) / 2
    ends = [end for end in span if end in held or member.start < end < member.end]

    def deflection(station: float) -> float:
        end = span[station > middle]
        return (station - end) / (middle - end) if end in ends else 1.0

    inside = [at for at in bridges if span[0] <= at <= span[1]]
    sheared = sum(bridges[at] for at in inside) / 1000
    helped = sum(bridges[at] * deflection(at) for at in inside) / 1000

    def weakest(station: float) -> Member:
        there = (piece for piece in member.sections if piece.covers(station))
        return min(there, key=plastic_moment)

    def hinge(station: float) -> float:
        return plastic_moment(weakest(station)) / 1e6

    def metres(first: float, second: float) -> float:
        return side.true_length(member, *sorted((first, second))) / MM_PER_M

    webs = (each.steel.yield_mpa * each.web_thickness * each.depth for each in map(weakest, ends))
    shear = SHEAR_OVER_YIELD * sum(webs) / 1000
    fixed = [end_fixity(side, member, end, {*held, *ends}) * hinge(end) for end in ends]
    if member.reaches_inner_side or not ends:  # the inner side is a flange as wide as the shell
        work = Working(V=shear, Hv=sheared)
        work.let("F", "V + Hv", shear + sheared, "kN")
    elif len(ends) == 1:
        arm = metres(middle, ends[0])
        work = Working(V=shear, Hv=sheared, H=helped, M1=fixed[0], a=arm)
        work.let("F", "min(V + Hv, M1/a + H)", min(shear + sheared, fixed[0] / arm + helped), "kN")
    else:
        (first, second), moment = fixed, hinge(middle)
        a, b, c = metres(span[0], middle), metres(middle, span[1]), metres(*loaded)
        work = Working(V=shear, Hv=sheared, H=helped, M=moment, M1=first, M2=second, a=a, b=b, c=c)
        bending = ((moment + first) / a + (moment + second) / b + helped) / (1 - c / (2 * (a + b)))
        formula = "min(V + Hv, ((M + M1)/a + (M + M2)/b + H)/(1 - c/(2*(a + b))))"
        work.let("F", formula, min(shear + sheared, bending), "kN")
    return work
