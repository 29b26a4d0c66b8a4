"""The regular rows of members."""

from collections.abc import Sequence
from itertools import pairwise

from fepipe.case.schema import members as tables
from fepipe.inputs.problems import Key
from fepipe.layout.axes import to_mm
from fepipe.layout.directions import SAME_MM, other_way
from fepipe.layout.rectangle import Interval
from fepipe.side.context import Refused, SideContext
from fepipe.side.framing.placed import (
    direction_of,
    make_member,
    make_plated_structure,
    scantling_of,
)
from fepipe.side.framing.roster import Roster
from fepipe.side.members import Kind
from fepipe.side.structure import LEAST_GAP_MM, TYPED_MM
from fepipe.units import MM_PER_M

_ROUNDED_MM = 0.5  # how far a position that was rounded to the millimetre can be off
_PLATED_AXES: tuple[tuple[Kind, str], ...] = (("deck", "z_m"), ("bulkhead", "x_m"))


def add_primary_rows(roster: Roster) -> None:
    context, grillage = roster.context, roster.context.case.grillage
    rows = [("web_frame", "x_m", grillage.web_frames), ("stringer", "z_m", grillage.stringers)]
    for kind, axis, table in rows:
        key = ("grillage", f"{kind}s")
        for location in getattr(table, axis, ()):
            with context:
                position = context.inside(direction_of(grillage, kind), location, (*key, axis))
                roster.add(make_member(context, key, kind, position, None, scantling_of(table)))
    for plated, axis in _PLATED_AXES:
        for index, plate in enumerate(getattr(grillage, plated)):
            with context:
                at, direction = ("grillage", plated, index), direction_of(grillage, plated)
                position = context.inside(direction, getattr(plate, axis), (*at, axis))
                roster.add(make_plated_structure(context, at, plated, position, plate))


def remove_web_frames_at_bulkheads(roster: Roster) -> None:
    """Let each bulkhead take the place of the web frame on which it stands."""
    taken = [each.member.position for each in roster.placed if each.kind == "bulkhead"]
    roster.placed = [
        each
        for each in roster.placed
        if each.kind != "web_frame"
        or all(abs(each.member.position - position) > _ROUNDED_MM for position in taken)
    ]


def add_frame_rows(roster: Roster) -> None:
    context, grillage = roster.context, roster.context.case.grillage
    with context:
        key: Key = ("grillage", "frames")
        grid = _grid(context, key, "frame", grillage.frames)
        _add_row(roster, key, "frame", grid, None, grillage.frames)
        if grillage.intermediate_frames:
            _add_intermediate_row(roster, grid, grillage.intermediate_frames)
    if grillage.inner_side and (inner := grillage.inner_side.frames):
        with context:
            key = ("grillage", "inner_side", "frames")
            grid = _grid(context, key, "inner_frame", inner)
            _add_row(roster, key, "inner_frame", grid, None, inner)


def _add_intermediate_row(
    roster: Roster, grid: Sequence[float], table: tables.IntermediateFrames
) -> None:
    context, grillage = roster.context, roster.context.case.grillage
    key = ("grillage", "intermediate_frames")
    band = context.reach("horizontal", table.z_m, (*key, "z_m"))
    lines = (0.0, *grid, context.extent(direction_of(grillage, "frame")))
    # A last space that is only a remainder has no room for one.
    room = to_mm(grillage.frames.spacing_m) / 2
    middles = [
        round((a + b) / 2, 3)
        for a, b in pairwise(lines)
        if b < lines[-1] or b - a > min(room, (a - lines[-3]) / 2)
    ]
    if grillage.framing == "transverse":
        _add_row(roster, key, "intermediate_frame", middles, band, table)
    else:
        inside = [z for z in middles if band[0] <= z <= band[1]]
        _add_row(roster, key, "intermediate_frame", inside, None, table)


def _grid(
    context: SideContext, key: Key, kind: str, table: tables.Frames | tables.InnerFrames
) -> list[float]:
    direction = direction_of(context.case.grillage, kind)
    runs = [(0.0, table.spacing_m)]
    for index, change in enumerate(table.spacing_change):
        change_key = (*key, "spacing_change", index, "from_m")
        start = context.inside(direction, change.from_m, change_key)
        if not runs[-1][0] < start < context.extent(direction):
            raise Refused(change_key, "is not between the change before it and the far edge.")
        runs.append((start, change.spacing_m))
    grid = []
    ends = [start for start, _ in runs[1:]] + [context.extent(direction)]
    for (start, spacing_m), end in zip(runs, ends, strict=True):
        # A run's last frame gives way to the next run's first.
        stop = end - (LEAST_GAP_MM if end < ends[-1] else SAME_MM)
        steps = range(int((end - start) / (spacing_m * MM_PER_M)) + 2)
        locations = (round(start + to_mm(step * spacing_m), 3) for step in steps)
        grid += [location for location in locations if 0 < location < stop]
    if not grid:
        raise Refused((*key, "spacing_m"), "leaves no frame in the panel. Reduce it.")
    return grid


def _add_row(
    roster: Roster,
    key: Key,
    kind: str,
    positions: Sequence[float],
    extent: Interval | None,
    table: tables.Scantling,
) -> None:
    context = roster.context
    direction = direction_of(context.case.grillage, kind)
    start, end = extent or (0.0, context.extent(other_way(direction)))
    takers = [
        p.member
        for p in roster.placed
        if p.member.direction == direction
        and (p.member.reaches_inner_side if kind == "inner_frame" else p.member.kind != "frame")
    ]
    if not positions:
        raise Refused(key, "leaves no frame in the panel. Check its keys.")
    for position in positions:
        whole = make_member(context, key, kind, position, extent, scantling_of(table))
        if context.extent(direction) - position < LEAST_GAP_MM:
            if kind != "inner_frame":
                roster.omitted.append(whole.member)
            continue
        # A frame that only just misses one stays, to be removed by the case or refused.
        there = [m for m in takers if abs(m.position - position) <= _ROUNDED_MM]
        # Where a primary member stops short, the frame carries on in its line.
        line = there[0].position if there else position
        taken = sorted((m.start, m.end) for m in there)
        edges = [start, *(edge for ends in taken for edge in ends), end]
        for low, high in zip(edges[::2], edges[1::2], strict=True):
            piece = max(low, start), min(high, end)
            if piece[1] - piece[0] > TYPED_MM:
                roster.add(make_member(context, key, kind, line, piece, whole.scantling))
