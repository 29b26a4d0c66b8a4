"""Whether a deck or a bulkhead can carry what rests on it. Forces are in N and lengths in mm.

The rules take both for rigid supports, and give no formula for this. So the thickness comes from
beam and plate theory, and a plate that misses it is inconclusive. The ice load is a level band, so
a deck takes it along its length, and a bulkhead at one height.
"""

import math
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from fepipe.layout.directions import SAME_MM
from fepipe.layout.rectangle import Interval, overlap
from fepipe.rules.finding import PLATE_STEP_MM, Finding, fold, round_up, with_remedy
from fepipe.rules.framing.restraint import SHEAR_OVER_YIELD
from fepipe.rules.result import Check, Remedy
from fepipe.rules.section import WEB_SLENDERNESS
from fepipe.rules.working import Working
from fepipe.side import Member, Side
from fepipe.side.structure import Zone


class IceBand(NamedTuple):
    """A load that may stand anywhere in a zone."""

    zone: Zone
    height: float
    force: Callable[[float], float]  # on a length of the side


class _Reaction(NamedTuple):
    """What one crossing member hands to the plate."""

    member: Member
    share: float  # of the band's height
    force: float
    width: float  # of the plate's edge that belongs to the member


def support_thickness_checks(
    side: Side, bands: Sequence[IceBand], clause: str, spared: Collection[Member] = ()
) -> Iterator[Check]:
    """`spared` are the members for which no formula counts on such a support."""
    for plate in side.plated_structures:
        findings = [each for band in bands for each in _findings(side, plate, band, clause, spared)]
        for check in fold(findings):
            assert check.required
            least = round_up(check.required + plate.corrosion_addition, PLATE_STEP_MM)
            yield from with_remedy([check], Remedy("thickness", least, "mm"))


def _findings(
    side: Side, plate: Member, band: IceBand, clause: str, spared: Collection[Member]
) -> Iterator[Finding]:
    def finding(quantity: str, work: Working, thickness: float) -> Finding:
        found = Finding(f"{plate.kind}.{quantity}", clause, work.value, thickness, "mm", (work,))
        return replace(found, members=(plate.name,), if_missed=f"{plate.kind}_as_support")

    is_level = plate.direction == "horizontal"
    resting = (_on_a_deck if is_level else _on_a_bulkhead)(side, plate, band)
    reactions = [each for each in resting if each.member not in spared]
    for member, _, force, width in reactions:
        work = _bearing(force, member, width, plate.steel.yield_mpa)
        yield finding("bearing_thickness", work, _thickness_at(side, plate, member))
    if plate.carries_on:
        return
    length, whole = side.true_length(plate, plate.start, plate.end), (plate.start, plate.end)
    force = shear = max((each.force for each in reactions), default=0.0)
    if is_level and reactions:
        force = max(each.share for each in reactions) * band.force(length)
        shear = max(shear, force / 2)
    elif not is_level and overlap(reach := _reach(side, plate, whole), _length_of(band)):
        force = shear = max(force, band.force(_loaded_width(side, plate, whole, reach)))
    if force:
        work = _as_beam(side, plate, length, force, shear)
        yield finding("beam_thickness", work, plate.web_thickness)


def _length_of(band: IceBand) -> Interval:
    return band.zone.along("horizontal")


def _on_a_deck(side: Side, deck: Member, band: IceBand) -> Iterator[_Reaction]:
    """Yield the reactions of frames and web frames, with the band in one span beside the deck."""
    for member in side.crossing(deck):
        if member.kind not in ("frame", "web_frame"):
            continue
        for span in _spans_beside(side, member, deck):
            reach = _reach(side, member, span)
            if overlap(reach, _length_of(band)) and (share := _share(deck.position, span, band)):
                width = _loaded_width(side, member, span, reach)
                yield _Reaction(member, share, share * band.force(width), width)


def _on_a_bulkhead(side: Side, bulkhead: Member, band: IceBand) -> Iterator[_Reaction]:
    """Yield the reactions of longitudinals and stringers, with the band on both of their spans."""
    x = bulkhead.position
    for member in side.crossing(bulkhead):
        if member.kind not in ("frame", "stringer"):
            continue
        z = member.position
        upright = (m for m in side.members if m.is_primary and m.direction == "vertical")
        held = (m for m in upright if m.covers(z) and (m.is_plate or m.depth >= member.depth))
        spans = _beside(x, (each.position for each in held), side.length)
        low, high = side.neighbours(member, x)
        if side.frame_direction == "vertical":  # the frames pass every other level member
            level = (m for m in side.members if m.is_primary and m.direction == "horizontal")
            low, high = _beside(z, (m.position for m in level if m.covers(x)), side.height)
        share = min(_share(z, (low, z), band) + _share(z, (z, high), band), 1.0)
        if share and overlap(spans, _length_of(band)):
            force = share * band.force(side.surface.arc_length("horizontal", z, *spans) / 2)
            yield _Reaction(member, share, force, side.true_length(bulkhead, low, high) / 2)


def _beside(position: float, others: Iterable[float], far: float) -> Interval:
    """Return the next of these positions on each side of one, or else the panel's edge."""
    lines = list(others)
    return (
        max((at for at in lines if at < position), default=0.0),
        min((at for at in lines if at > position), default=far),
    )


def _spans_beside(side: Side, member: Member, deck: Member) -> Iterator[Interval]:
    """Yield the member's spans that end on the deck. No stringer carries a web frame."""
    decks = (each.position for each in side.crossing(member) if each.kind == "deck")
    held = side.supports(member) if member.kind == "frame" else (member.start, member.end)
    return (span for span in pairwise(sorted({*held, *decks})) if deck.position in span)


def _reach(side: Side, member: Member, span: Interval) -> Interval:
    """Return the positions of the next members of an upright member's own rank."""
    middle = sum(span) / 2
    if member.kind == "frame":
        return side.neighbours(member, middle)
    others = (*side.of_kind("web_frame"), *side.of_kind("bulkhead"))
    return _beside(member.position, (m.position for m in others if m.covers(middle)), side.length)


def _loaded_width(side: Side, member: Member, span: Interval, reach: Interval) -> float:
    """A primary member takes the ice of a whole bay, if something in the span hands it over."""
    middle = sum(span) / 2
    if member.is_primary and any(
        span[0] < other.position < span[1] for other in side.crossing(member)
    ):
        return side.surface.gap("vertical", *reach, middle) / 2
    return sum(side.spacings(member, middle)) / 2


def _share(level: float, span: Interval, band: IceBand) -> float:
    """Return the most of the load that reaches one end of a span, clamped or not."""
    bottom, top = band.zone.along("vertical")
    low, high = max(bottom, span[0]), min(top, span[1])
    if high - low <= SAME_MM:
        return 0.0
    height = min(band.height, high - low)
    x = (min(abs(level - low), abs(level - high)) + height / 2) / (span[1] - span[0])
    return max(1 - x, (1 - x) ** 2 * (1 + 2 * x)) * height / min(band.height, top - bottom)


def _bearing(force: float, member: Member, width: float, sy: float) -> Working:
    """Work out the thickness that neither yields around the member nor buckles behind it.

    The plate yields in shear along the web, and in compression behind the flange. No wider a strip
    of it carries the force than a web of its thickness can be without buckling.
    """
    bf = max(member.flange_width, member.web_thickness)
    work = Working(R=force / 1000, h=member.depth, bf=bf, s=width, sy=sy)
    contact = min(bf + 2 * SHEAR_OVER_YIELD * member.depth, width)
    work.let("c", f"min(bf + 2*{SHEAR_OVER_YIELD}*h, s)", contact, "mm")
    least = max(force / (sy * contact), math.sqrt(force / (WEB_SLENDERNESS * math.sqrt(sy))))
    formula = f"max(1000*R/(sy*c), sqrt(1000*R/({WEB_SLENDERNESS:g}*sqrt(sy))))"
    work.let("t_req", formula, least, "mm")
    return work


def _as_beam(side: Side, plate: Member, length: float, force: float, shear: float) -> Working:
    """Work out the thickness of a plate that bends in its own plane, with the shell as a flange."""
    sy, width = plate.steel.yield_mpa, plate.depth
    if side.inner and plate.reaches_inner_side and plate.direction == "vertical":
        width = side.inner.distance
    work = Working(F=force / 1000, Q=shear / 1000, l=length, d=width, sy=sy)
    least = max(shear / (SHEAR_OVER_YIELD * sy * width), 3 * force * length / (8 * sy * width**2))
    work.let("t_req", f"1000*max(Q/({SHEAR_OVER_YIELD}*sy*d), 3*F*l/(8*sy*d^2))", least, "mm")
    return work


def _thickness_at(side: Side, plate: Member, member: Member) -> float:
    """An insert counts if it lies all around the member, and in any case if it is the thinner."""
    inserts = (
        each.thickness * min(each.steel.yield_mpa / plate.steel.yield_mpa, 1.0)
        for each in side.web_inserts
        if each.member == plate and each.stations[0] <= member.position <= each.stations[1]
        if each.thickness < plate.web_thickness
        or (each.levels[0] <= SAME_MM and each.levels[1] >= min(2 * member.depth, plate.depth))
    )
    return min(inserts, default=plate.web_thickness)
