"""How frames are attached to their supports, and held against tripping (4.4.2 and 4.4.4)."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from fepipe.layout.directions import SAME_MM
from fepipe.layout.rectangle import Interval, point
from fepipe.rules.baltic.checks.survey import Survey
from fepipe.rules.baltic.formulas import frames
from fepipe.rules.finding import PLATE_STEP_MM, Finding, fold, round_up, with_remedy
from fepipe.rules.framing.loaded_side import as_built
from fepipe.rules.framing.measured_side import unless_on_mesh
from fepipe.rules.framing.spans import Span
from fepipe.rules.result import Check, Remedy
from fepipe.rules.statements import statement
from fepipe.rules.working import Working
from fepipe.side import EndBracket, Member, TrippingBracket
from fepipe.side.members import foot
from fepipe.units import MM_PER_M

_SQUARE_FROM_DEG = 89.95
_HOLDS_FROM_DEPTH = 0.5  # of the frame's: a lower bar does not hold it against tripping
_BRACKET_FROM_DEPTH = 0.5  # likewise, of a bracket's shorter leg
_COLLAR_FROM_DEPTH = 0.25  # and of a collar's height
_LEAST_WEB_MM = 9.0  # 4.4.4.2


def detail_checks(survey: Survey) -> Iterator[Check]:
    yield from fold(_loose_ends(survey))
    yield from fold(_slots(survey))
    brackets = [unless_on_mesh(survey.side, each, "brackets_on_mesh") for each in _brackets(survey)]
    thickest = max((each.required or 0.0 for each in brackets), default=0.0)
    remedy = Remedy("thickness", round_up(thickest, PLATE_STEP_MM), "mm")
    yield from with_remedy(fold(brackets), remedy)
    most = Remedy("value", frames.TRIPPING_SUPPORT_SPACING_MM, "mm")
    gaps = (unless_on_mesh(survey.side, each, "brackets_on_mesh") for each in _tripping(survey))
    for check in with_remedy(fold(gaps), most):
        advice = statement("baltic_tripping", check.clause) if check.remedy else None
        yield replace(check, statement=advice)


def _loose_ends(survey: Survey) -> Iterator[Finding]:
    for frame, _, span in survey.frame_spans():
        if not all(end.is_supported for end in span.ends):
            clause = "4.4.2.2, 4.4.2.3" if frame.direction == "vertical" else "4.4.4.1"
            found = Finding("frame.attachment", clause, None, None, "", members=(frame.name,))
            yield replace(found, region=survey.ice.region, doubt="loose_end")


def _slots(survey: Survey) -> Iterator[Finding]:
    """Yield each slot that leaves a side of a frame's web unattached (4.4.4.1)."""
    reaches = [(frame.position, stations) for frame, stations, _ in survey.frame_spans()]
    for slot in survey.side.slots:
        frame, collar, station = slot.frame, slot.collar, slot.member.position
        at = frame.position
        is_loaded = any(x == at and low <= station <= high for x, (low, high) in reaches)
        is_in_zone = survey.framing.meets(point(*frame.point_at(station)))
        if frame.on_inner_side or not (is_loaded and is_in_zone):
            continue
        gaps = [edge for edge in slot.stations if abs(edge - at) > frame.web_thickness]
        if not collar or any(min(abs(e - gap) for e in collar.stations) > SAME_MM for gap in gaps):
            doubt = "open_slot"
        elif collar.levels[1] - collar.levels[0] < _COLLAR_FROM_DEPTH * frame.depth or (
            collar.given_thickness < min(_least_plate(frame), slot.member.given.web_thickness_mm)
        ):
            doubt = "small_collar"
        else:
            continue
        found = Finding("frame.connection", "4.4.4.1", None, None, "", members=(frame.name,))
        yield replace(found, region=survey.ice.region, doubt=doubt)


def _web(member: Member) -> float:
    return round(as_built(member.section, member).web_thickness_mm, 6)


def _judged(bracket: EndBracket | TrippingBracket) -> float:
    return bracket.thickness if bracket.is_gauged else bracket.given_thickness


def _least_plate(frame: Member) -> float:
    """Return the thickness from which a part that the rule gives no size holds a frame."""
    return min(_web(frame), _LEAST_WEB_MM)


def _brackets(survey: Survey) -> Iterator[Finding]:
    """Compare each bracket with its frame's web, and name those that are missing (4.4.4.1)."""
    side, thickness = survey.side, dict[tuple[float, float], tuple[bool, float]]()
    standing = [
        (b.member, b.station, _judged(b), min(b.length, b.height)) for b in side.end_brackets
    ]
    # A web frame's tripping bracket that stands on a frame joins the two as well.
    tripping = [
        (
            b.frame,
            b.member.position,
            _judged(b),
            min(b.length, b.member.depth - b.base_level),
        )
        for b in side.tripping_brackets
        if b.frame
    ]
    for member, station, given, leg in (*standing, *tripping):
        if member.kind == "frame":
            key = member.position, station
            is_large = leg >= _BRACKET_FROM_DEPTH * member.depth
            thickness[key] = max((is_large, given), thickness.get(key, (False, 0.0)))
    for frame, station, stops in _supported_ends(survey):
        web = _web(frame)
        is_large, fitted = thickness.get((frame.position, station), (False, None))
        work = Working(tw=web)
        work.let("tb_req", "tw", web, "mm")
        found = Finding(
            "frame.bracket_thickness", "4.4.4.1", web, fitted, "mm", (work,), (), (frame.name,)
        )
        found = replace(found, region=survey.ice.region)
        if fitted:
            is_needed = stops or frame.direction == "horizontal"
            yield replace(found, doubt="small_bracket") if is_needed and not is_large else found
        elif frame.direction == "horizontal":
            yield replace(found, doubt="no_bracket")
        elif stops:
            yield replace(found, doubt="baltic_bracket_or_similar")


def _supported_ends(survey: Survey) -> dict[tuple[Member, float, bool], None]:
    """Return each frame's supports in the zone, and whether the frame stops there."""
    return {
        (frame, station, not (end.is_clamped or end.beyond)): None
        for frame, stations, span in survey.frame_spans()
        for station, end in zip(stations, span.ends, strict=True)
        if end.is_supported and frame.covers(station)
        if frame.direction == "horizontal" or survey.framing.meets(point(*frame.point_at(station)))
    }


def _tripping(survey: Survey) -> Iterator[Finding]:
    ice, most, work = survey.ice, frames.TRIPPING_SUPPORT_SPACING_MM, Working()
    work.let("d_max", f"{most:g}", most, "mm")
    stated = (ice.keys.tripping_support_spacing_m or 0.0) * MM_PER_M
    for frame, stations, span in survey.frame_spans():
        if _may_trip(frame, span) and frames.needs_tripping_supports(
            ice.keys.name, ice.region, span.length
        ):
            gap = _longest_gap(survey, frame, stations)
            yield Finding(
                "frame.tripping_spacing",
                "4.4.4.2",
                most,
                round(min(gap, stated or gap), 3),
                "mm",
                (work,),
                members=(frame.name,),
                region=ice.region,
                limit="greatest",
            )


def _may_trip(frame: Member, span: Span) -> bool:
    return frame.given.is_one_sided or span.web_angle_deg < _SQUARE_FROM_DEG


def _longest_gap(survey: Survey, frame: Member, stations: Interval) -> float:
    """Return the longest stretch that nothing holds, among those that reach into the zone."""
    side = survey.side
    holding = (
        other.position
        for other in side.members
        if other.direction != frame.direction
        and other.covers(frame.position)
        and stations[0] < other.position < stations[1]
        and other.depth >= _HOLDS_FROM_DEPTH * frame.depth
        and (other.is_primary or _web(other) >= _least_plate(frame))
    )
    gaps = list(pairwise(sorted({*stations, *holding})))
    inside = [gap for gap in gaps if survey.framing.meets(foot(frame, gap))]
    return max(side.true_length(frame, *gap) for gap in inside or gaps)
