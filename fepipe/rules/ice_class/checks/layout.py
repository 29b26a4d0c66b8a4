"""How far apart the members may be (3.10.2), and decks and bulkheads (3.10.4.9)."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial
from itertools import pairwise

from fepipe.layout.rectangle import Rectangle, overlap
from fepipe.messages import message
from fepipe.rules.finding import PLATE_STEP_MM, Finding, fold, round_up, with_remedy
from fepipe.rules.framing.plated_structures import IceBand, support_thickness_checks
from fepipe.rules.framing.spans import Spans
from fepipe.rules.ice_class.checks.context import Context, from_one_source, plate_mm
from fepipe.rules.ice_class.checks.frames import surroundings
from fepipe.rules.ice_class.formulas import frames, plating
from fepipe.rules.ice_class.formulas.classes import is_light
from fepipe.rules.ice_class.loads import IceLoad
from fepipe.rules.result import Check, Remedy
from fepipe.side import Member, Side
from fepipe.side.members import foot
from fepipe.side.structure import Zone
from fepipe.units import MM_PER_M

_STRINGERS_APART_M, _IN_LIGHT_CLASSES_M = 2.0, 3.0  # 3.10.2.1.4
_LEAST_WEB_ANGLE_DEG = 50.0  # 3.10.2.8.3
_ANGLE_SAMPLES = 5  # along each loaded piece of a member


def spacing_checks(context: Context, spans: Spans) -> Iterator[Check]:
    for findings in (
        _stringers(context),
        _additional_frames(context, spans),
        _flat_bars(context, spans),
    ):
        for check in fold(findings):
            assert check.required
            yield from with_remedy([check], Remedy("value", check.required, "m"))


def _apart(name: str, clause: str, most: float, length: float, part: str, label: str) -> Finding:
    return Finding(name, clause, most, length, "m", (), (), (part,), label, "greatest")


def _stringers(context: Context) -> Iterator[Finding]:
    """Yield the distances between stringers of either kind and decks, under transverse framing."""
    if not context.is_transverse:
        return
    side, is_lighter = context.side, is_light(context.keys.register_class)
    labels = (context.belt,) if is_lighter else (context.belt, context.below_belt)
    most = _IN_LIGHT_CLASSES_M if is_lighter else _STRINGERS_APART_M
    level = [member for member in side.members if member.direction == "horizontal"]
    cuts = {0.0, side.length, *(end for member in level for end in (member.start, member.end))}
    for aft, fore in pairwise(sorted(cuts)):
        here = (member.position for member in level if member.covers((aft + fore) / 2))
        for low, high in pairwise(sorted({0.0, *here, side.height})):
            zones = side.zones_over(Rectangle(aft, fore, low, high))
            for label in (z.region for z in zones if z.region in labels and z.is_strengthened):
                gaps = (side.surface.gap("horizontal", low, high, x) for x in (aft, fore))
                reach = side.axes.reach_label("vertical", low, high)
                part = message("name.partial", name=message("part.plating"), reach=reach)
                length = round(max(gaps) / MM_PER_M, 3)
                yield _apart("stringer.spacing", "3.10.2.1.4", most, length, part, label)


def _additional_frames(context: Context, spans: Spans) -> Iterator[Finding]:
    """Yield the spans of longitudinals. A case cannot have the frames that longer ones need."""
    if context.is_transverse or is_light(context.keys.register_class):
        return
    most = frames.ADDITIONAL_FRAMES_ABOVE_M
    for frame, own in spans.spans.items():
        for span in own:
            if context.loads(span.region):
                length = round(span.length, 3)
                found = _apart("frame.span", "3.10.2.3.3", most, length, frame.name, span.region)
                yield replace(found, if_missed="additional_frames")


def _flat_bars(context: Context, spans: Spans) -> Iterator[Finding]:
    clause = "3.10.4.3.6" if context.is_transverse else "3.10.4.6.6"
    most = frames.FLAT_BAR_SUPPORTS_M
    for frame, own in spans.spans.items():
        for span in own if not frame.is_flanged else ():
            if context.loads(span.region):
                unheld = surroundings(context, span).unheld
                yield _apart("frame.flat_bar_span", clause, most, unheld, frame.name, span.region)


def web_angle_checks(context: Context, members: Iterable[Member]) -> Iterator[Check]:
    """List the webs that lean so far that they need measures which the rule does not size."""
    side, findings = context.side, []
    for member in members:
        for zone in side.zones_over(line := foot(member)):
            low, high = line.within(zone).along(member.direction)
            shares = (step / (_ANGLE_SAMPLES - 1) for step in range(_ANGLE_SAMPLES))
            angles = (side.web_angle_deg(member, low + share * (high - low)) for share in shares)
            least = round(min(min(angle, 180 - angle) for angle in angles), 1)
            if context.loads(zone.region) and least < _LEAST_WEB_ANGLE_DEG:
                found = Finding(
                    f"{member.kind}.web_angle", "3.10.2.8.3", _LEAST_WEB_ANGLE_DEG, least, "deg"
                )
                findings.append(
                    replace(
                        found, members=(member.name,), region=zone.region, if_missed="leaning_web"
                    )
                )
    yield from fold(findings)


def inner_side_checks(context: Context, members: Iterable[Member]) -> Iterator[Check]:
    """Compare the inner skin with the webs across a double side, whose flange it is taken for."""
    if not (inner := context.side.inner):
        return
    skin = min(map(plate_mm, inner.strakes))
    findings = (
        Finding(
            "inner_side.flange_thickness",
            "3.10.4.4.6" if member.kind == "stringer" else "3.10.4.5.5",
            context.fitted(member, member.section).tw,
            skin,
            "mm",
            members=(member.name,),
            if_missed="inner_skin_as_flange",
        )
        for member in members
        if member.reaches_inner_side and (member.kind == "web_frame" or context.is_transverse)
    )
    for check in fold(findings):
        assert check.required
        yield from with_remedy([check], Remedy("value", check.required, "mm"))


def support_checks(context: Context) -> Iterator[Check]:
    """Compare each deck and bulkhead with the reactions of the members that it supports."""

    def force(load: IceLoad, length: float) -> float:
        return load.p * load.b * min(length, load.ln * MM_PER_M)  # kPa by m by mm is N

    bands = [
        IceBand(zone, load.b * MM_PER_M, partial(force, load))
        for zone in context.side.zones
        for load in context.loads(zone.region)
    ]
    return support_thickness_checks(context.side, bands, "3.10.2.2.1")


def plated_structure_checks(context: Context) -> Iterator[Check]:
    """Give a thickness for each loaded deck and bulkhead. Our copy of the formulas is not whole.

    Under longitudinal framing, a level plate across a double side is a platform (3.10.2.3.1).
    """
    side = context.side
    for piece, member in context.pieces.items():
        is_platform = member.kind == "stringer" and member.is_plate and not context.is_transverse
        if not (member.is_plated_structure or is_platform):
            continue
        findings = [
            _plate_thickness(context, piece, member, zone, load)
            for zone in side.zones_over(foot(piece))
            for load in context.loads(zone.region)
        ]
        for check in fold(findings):
            assert check.required
            thickness = round_up(check.required, PLATE_STEP_MM)
            yield from with_remedy([check], Remedy("thickness", thickness, "mm"))


def _plate_thickness(
    context: Context, piece: Member, whole: Member, zone: Zone, load: IceLoad
) -> Finding:
    fitted, ice_class = context.fitted(piece, piece.section), context.keys.register_class
    known = {"p": load.p, "reh": piece.steel.yield_mpa, "ds": fitted.ds}
    if piece.kind == "bulkhead":
        kind, clause, coefficient = "bulkhead", "3.10.4.9.4, 3.10.4.9.5", 1.8
        a = _frame_spacing_at(context.side, whole, zone)
        work = plating.bulkhead_thickness(ice_class, a=a, **known)
    else:
        kind, clause, coefficient = "deck", "3.10.4.9.2", 0.95
        work = plating.plate_structure_thickness(ice_class, b=load.b, **known)
    return Finding(
        f"{kind}.thickness",
        clause,
        work.value,
        fitted.tw,
        "mm",
        (work,),
        (*load.values, *fitted.values, from_one_source(clause, coefficient)),
        (piece.name,),
        zone.region,
        doubt="plate_structure",
        if_missed="plate_structure",
    )


def _frame_spacing_at(side: Side, bulkhead: Member, zone: Zone) -> float:
    """Return the greatest spacing of the longitudinals in a zone, or else the bulkhead's own."""
    bottom, top = zone.along("vertical")
    frames = [m for m in side.crossing(bulkhead) if m.kind == "frame"]
    spacings = [
        side.spacings(frame, bulkhead.position)
        for frame in frames
        if overlap(side.neighbours(frame, bulkhead.position), (bottom, top))
    ] or [side.spacings(bulkhead, z) for z in (bottom, top)]
    return round(max(map(sum, spacings)) / 2 / MM_PER_M, 6)
