"""Whether a deck can carry the members that it supports. Forces are in N and lengths in mm.

The rules take a deck for a rigid support, and give no formula for this. So the thickness comes from
beam and plate theory, and a deck that misses it is inconclusive.
"""

import math
from collections.abc import Callable, Collection, Iterator, Sequence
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


def deck_support_checks(
    side: Side, bands: Sequence[IceBand], clause: str, spared: Collection[Member] = ()
) -> Iterator[Check]:
    """`spared` are the members for which no formula counts on a deck."""
    for deck in side.of_kind("deck"):
        findings = [each for band in bands for each in _findings(side, deck, band, clause, spared)]
        for check in fold(findings):
            assert check.required
            least = round_up(check.required + deck.corrosion_addition, PLATE_STEP_MM)
            yield from with_remedy([check], Remedy("thickness", least, "mm"))


def _findings(
    side: Side, deck: Member, band: IceBand, clause: str, spared: Collection[Member]
) -> Iterator[Finding]:
    def finding(quantity: str, work: Working, thickness: float) -> Finding:
        found = Finding(f"deck.{quantity}", clause, work.value, thickness, "mm", (work,))
        return replace(found, members=(deck.name,), if_missed="deck_as_support")

    shares, reactions = [], []
    for member in side.crossing(deck):
        if member.kind not in ("frame", "web_frame") or member in spared:
            continue
        for span in _spans_beside(side, member, deck):
            reach = _reach(side, member, span)
            if overlap(reach, band.zone.along("horizontal")) and (
                share := _share(deck.position, span, band)
            ):
                width = _loaded_width(side, member, span, reach)
                shares.append(share)
                reactions.append(share * band.force(width))
                work = _bearing(reactions[-1], member, width, deck.steel.yield_mpa)
                yield finding("bearing_thickness", work, _thickness_at(side, deck, member))
    if shares and not deck.carries_on:
        length = side.true_length(deck, deck.start, deck.end)
        work = _as_beam(deck, length, max(shares) * band.force(length), max(reactions))
        yield finding("beam_thickness", work, deck.web_thickness)


def _spans_beside(side: Side, member: Member, deck: Member) -> Iterator[Interval]:
    """Yield the member's spans that end on the deck. No stringer carries a web frame."""
    decks = (each.position for each in side.crossing(member) if each.kind == "deck")
    held = side.supports(member) if member.kind == "frame" else (member.start, member.end)
    return (span for span in pairwise(sorted({*held, *decks})) if deck.position in span)


def _reach(side: Side, member: Member, span: Interval) -> Interval:
    """Return the positions of the next members of its own rank."""
    if member.kind == "frame":
        return side.neighbours(member, sum(span) / 2)
    others = [m.position for m in side.of_kind("web_frame") if m.covers(sum(span) / 2)]
    return (
        max((each for each in others if each < member.position), default=0.0),
        min((each for each in others if each > member.position), default=side.length),
    )


def _loaded_width(side: Side, member: Member, span: Interval, reach: Interval) -> float:
    """A web frame takes the ice of a whole bay, if something in the span hands it over."""
    middle = sum(span) / 2
    if member.kind == "web_frame" and any(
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


def _as_beam(deck: Member, length: float, force: float, reaction: float) -> Working:
    """Work out the thickness of a deck that bends in its own plane, with the shell as a flange."""
    sy, width, shear = deck.steel.yield_mpa, deck.depth, max(force / 2, reaction)
    work = Working(F=force / 1000, Q=shear / 1000, l=length, d=width, sy=sy)
    least = max(shear / (SHEAR_OVER_YIELD * sy * width), 3 * force * length / (8 * sy * width**2))
    work.let("t_req", f"1000*max(Q/({SHEAR_OVER_YIELD}*sy*d), 3*F*l/(8*sy*d^2))", least, "mm")
    return work


def _thickness_at(side: Side, deck: Member, member: Member) -> float:
    """An insert counts if it lies all around the member, and in any case if it is the thinner."""
    inserts = (
        each.thickness * min(each.steel.yield_mpa / deck.steel.yield_mpa, 1.0)
        for each in side.web_inserts
        if each.member == deck and each.stations[0] <= member.position <= each.stations[1]
        if each.thickness < deck.web_thickness
        or (each.levels[0] <= SAME_MM and each.levels[1] >= min(2 * member.depth, deck.depth))
    )
    return min(inserts, default=deck.web_thickness)
