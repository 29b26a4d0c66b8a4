"""The distance of each opening in a primary member from the shell and from the frames.

Part II, 3.10.2.4.8 of the Register's Rules sets both for every plate that adjoins the shell, and
3.10.2.4.1 counts decks among those. Its Polar Classes refer to that clause only for webs.
"""

from collections.abc import Iterator
from dataclasses import replace

from fepipe.layout.directions import SAME_MM
from fepipe.layout.rectangle import Rectangle
from fepipe.messages import message
from fepipe.rules.finding import Finding, fold
from fepipe.rules.framing.loaded_side import LoadedSide
from fepipe.rules.result import Check
from fepipe.rules.statements import OPENING_FROM_SHELL_MM, statement
from fepipe.rules.working import Working
from fepipe.side import Member, Side
from fepipe.side.details.kinds import Opening
from fepipe.side.members import foot


def opening_checks(context: LoadedSide, clause: str, *, in_decks: bool) -> Iterator[Check]:
    """Check the openings. Reinforced ones for pipes share a check that asks for no distance."""
    side = context.side
    holes = [hole for hole in side.openings if _is_checked(context, hole, in_decks)]
    findings, exempt = [], []
    for hole in holes:
        finding = _from_shell(side, hole, clause)
        if finding.verdict == "fail" and hole.ring and hole.is_for_pipe:
            exempt.append(replace(finding, required=None, doubt="pipe_opening"))
        elif finding.verdict == "fail" and hole.ring and hole.is_for_pipe is None:
            findings.append(replace(finding, required=None, doubt="opening_purpose"))
        else:
            findings.append(finding)
    for check in fold(findings):
        advice = statement("opening_near_shell", clause) if check.verdict == "fail" else None
        yield replace(check, statement=advice or check.statement)
    yield from (replace(each, verdict="pass", members_not_passing=0) for each in fold(exempt))
    cut_outs = {web: list(_cut_outs(side, web)) for web in {hole.member for hole in holes}}
    nearest = (_from_cut_outs(side, hole, cut_outs[hole.member], clause) for hole in holes)
    yield from fold(filter(None, nearest))


def _is_checked(context: LoadedSide, hole: Opening, in_decks: bool) -> bool:
    """Say whether the opening is in a strengthened area, or in a member that carries one."""
    side, member = context.side, hole.member
    if member.direction == "horizontal":
        kinds = ("stringer", "deck") if in_decks else ("stringer",)
        return member.kind in kinds and context.is_in_ice(member)
    reach = hole.length / 2 / side.stretch(member, hole.station)
    beside = foot(member, (hole.station - reach, hole.station + reach))
    return any(zone.region in context.regions for zone in side.zones_over(beside))


def _from_shell(side: Side, hole: Opening, clause: str) -> Finding:
    scale = _true_per_level(side, hole)
    work = Working(centre=hole.level * scale, width=hole.width * scale)
    distance = work.let("d", "centre - width/2", (hole.level - hole.width / 2) * scale, "mm")
    name = f"{hole.member.kind}.opening_to_shell"
    return Finding(
        name, clause, OPENING_FROM_SHELL_MM, distance, "mm", (work,), (), _name(side, hole)
    )


def _from_cut_outs(
    side: Side, hole: Opening, cut_outs: list[tuple[Rectangle, float]], clause: str
) -> Finding | None:
    """Check the distance to the cut-out that is nearest in proportion to its frame's height."""
    if not cut_outs:
        return None
    stretch, scale = side.stretch(hole.member, hole.station), _true_per_level(side, hole)
    # The opening is every point within its radius of this line.
    along, across = hole.length / 2 - hole.radius, hole.width / 2 - hole.radius
    core = Rectangle(-along, along, hole.level - across, hole.level + across)

    def distance(cut: Rectangle) -> float:
        aft, fore = ((end - hole.station) * stretch for end in (cut.aft, cut.fore))
        gap = core.gap(Rectangle(aft, fore, cut.bottom, cut.top)) - hole.radius
        return max(gap * scale, SAME_MM)

    cut, height = max(cut_outs, key=lambda each: each[1] / distance(each[0]))
    work = Working(h=height)
    work.let("d_min", "h", height, "mm")
    name = f"{hole.member.kind}.opening_to_slot"
    return Finding(name, clause, height, distance(cut), "mm", (work,), (), _name(side, hole))


def _cut_outs(side: Side, web: Member) -> Iterator[tuple[Rectangle, float]]:
    """Yield each cut-out as a rectangle of stations and levels, with the height of its frame.

    Where the case gives no slot, the web is still cut to the outline of a frame that crosses it.
    """
    for slot in side.slots:
        if slot.member == web:
            yield Rectangle(*slot.stations, *slot.levels), slot.frame.given.height_mm
    frames = [other for other in side.crossing(web) if other.kind == "frame"]
    for frame in (*frames, *side.inner_crossing(web)):
        height, half = frame.given.height_mm, frame.web_thickness / 2
        low, high = min(frame.flange_edges[0], -half), max(frame.flange_edges[1], half)
        stretch = side.stretch(web, frame.position)
        base = side.depth_at(web, frame.position) - height if frame.on_inner_side else 0.0
        start, end = (frame.position + edge / stretch for edge in (low, high))
        yield Rectangle(start, end, base, base + height), height


def _name(side: Side, hole: Opening) -> tuple[str]:
    kind = message("part.opening", member=hole.member.name)
    location = side.axes.station_label(hole.member.direction, hole.station)
    return (message("name.opening", opening=kind, place=location),)


def _true_per_level(side: Side, hole: Opening) -> float:
    """Return the distance from the shell per unit of level. A plate's levels may run aslant."""
    member = hole.member
    if side.webs_normal or not member.is_plate:
        return 1.0
    return 1 / side.stretch(member, hole.station)
