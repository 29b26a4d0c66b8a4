"""The deck as a `Side`, so that the side's mesher serves, with a seat for each fitting.

In mm and net. The side's z is the ship's y, and its levels run down from the deck.
"""

import contextlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from fepipe.deck.clashes import SAME_LINE_MM, clashes
from fepipe.deck.formulas import FOUNDATION_CORROSION_MM
from fepipe.deck.schema import DeckCase, Fitting, Girder
from fepipe.errors import InputError
from fepipe.inputs.problems import refusal
from fepipe.inputs.profiles.profile import Profile
from fepipe.layout.axes import to_mm
from fepipe.layout.directions import Direction
from fepipe.layout.rectangle import Interval
from fepipe.side import Member, Side, Strake, Zone
from fepipe.side.members import Kind, Steel
from fepipe.side.net import net_section
from fepipe.units import MM_PER_M

_LEAST_NET_MM = 2.0


@dataclass(frozen=True)
class Seat:
    """Where a fitting stands. With no foundation, the height is zero."""

    fitting: Fitting
    x: Interval
    y: Interval
    height: float
    thickness: float
    yield_mpa: float


@dataclass(frozen=True)
class Panel:
    side: Side
    seats: tuple[Seat, ...]
    notes: tuple[str, ...]  # each departure from the case


def build_panel(case: DeckCase) -> Panel:
    """Raises InputError for steel that cannot be built, and for a fitting with none under it."""
    deck, notes, faults = case.deck, list[str](), list[str]()
    length, breadth = to_mm(deck.length_m), to_mm(deck.breadth_m)
    girders, beams = list[Member](), list[Member]()
    for number, girder in enumerate(deck.girder, start=1):
        with _noting(faults):
            girders.append(_girder(case, f"deck.girder[{number}]", girder))
    with _noting(faults):
        beams += _beams(case, girders)
    with _noting(faults):
        net = _net(deck.thickness_mm - (deck.corrosion_mm or 0), "deck.thickness_mm")
    if faults:  # a member that is missing would bring false faults below
        raise refusal(faults)

    members = (*girders, *beams)
    faults += clashes(members, length, breadth)
    steel = Steel("", case.material.yield_mpa)
    whole = 0.0, length, 0.0, breadth
    plating = Strake(*whole, "deck plating", "deck", net, deck.thickness_mm, steel)
    side = Side(length, breadth, (Zone(*whole, "Mi"),), (plating,), "vertical", members)
    seats: list[Seat] = []
    for number, fitting in enumerate(case.fitting, start=1):
        with _noting(faults, f"fitting[{number}]: "):
            seats.append(_seat(case, fitting, side, seats, notes))
    if faults:
        raise refusal(faults)
    return Panel(side, tuple(seats), tuple(notes))


@contextlib.contextmanager
def _noting(faults: list[str], prefix: str = "") -> Iterator[None]:
    try:
        yield
    except InputError as error:
        faults.append(f"{prefix}{error}")


def members_under(side: Side, x: Interval, y: Interval) -> Iterator[tuple[Member, Interval]]:
    """The members that reach a footprint, each with its stretch inside it."""
    for member in side.members:
        across, along = (x, y) if member.direction == "vertical" else (y, x)
        start, end = max(member.start, along[0]), min(member.end, along[1])
        if across[0] <= member.position <= across[1] and start < end:
            yield member, (start, end)


def _net(thickness: float, key: str) -> float:
    if thickness < _LEAST_NET_MM:
        raise InputError(f"{key}: only {thickness:g} mm is left after corrosion. Check both.")
    return thickness


def _member(
    case: DeckCase,
    key: str,
    kind: Kind,
    line: tuple[Direction, float],
    ends: Interval,
    profile: Profile,
    yield_mpa: float | None = None,
) -> Member:
    section = net_section(profile, case.deck.corrosion_mm or 0.0)
    _net(section.web_thickness_mm, f"{key}.profile")
    if section.has_flange:
        _net(section.flange_thickness_mm, f"{key}.profile")
    direction, position = line
    name = "beam" if kind == "frame" else "girder"
    name += f" at {'x' if direction == 'vertical' else 'y'} = {position / MM_PER_M:g} m"
    steel = Steel("", yield_mpa or case.material.yield_mpa)
    flange_side = int(section.kind == "L")
    return Member(
        name,
        key,
        kind,
        direction,
        position,
        *ends,
        section,
        profile,
        steel,
        flange_side=flange_side,
    )


def _girder(case: DeckCase, key: str, girder: Girder) -> Member:
    deck, across = case.deck, girder.x_m is not None
    extents = (deck.length_m, deck.breadth_m) if across else (deck.breadth_m, deck.length_m)
    room, run = map(to_mm, extents)
    position = to_mm(girder.x_m or girder.y_m or 0.0)
    ends = to_mm(girder.from_m), run if girder.to_m is None else to_mm(girder.to_m)
    if not (SAME_LINE_MM <= position <= room - SAME_LINE_MM and ends[1] <= run):
        raise InputError(f"{key}: is outside the panel or on its edge. Move it, or remove it.")
    if ends[1] - ends[0] < SAME_LINE_MM:
        raise InputError(f"{key}: to_m is not beyond from_m. Check both.")
    line: tuple[Direction, float] = ("vertical" if across else "horizontal", position)
    kind: Kind = "web_frame" if across else "stringer"
    return _member(case, key, kind, line, ends, girder.profile, girder.yield_mpa)


def _beams(case: DeckCase, girders: Sequence[Member]) -> Iterator[Member]:
    """At each multiple of the spacing, but for the stretches where a girder takes their place."""
    if (beams := case.deck.beams) is None:
        return
    direction: Direction = "vertical" if beams.direction == "transverse" else "horizontal"
    room, run = to_mm(case.deck.length_m), to_mm(case.deck.breadth_m)
    if direction == "horizontal":
        room, run = run, room
    spacing = to_mm(beams.spacing_m)
    for step in range(1, int((room - SAME_LINE_MM) / spacing) + 1):
        line = direction, round(step * spacing, 3)
        taken = sorted((g.start, g.end) for g in girders if (g.direction, g.position) == line)
        starts, ends = [0.0, *(end for _, end in taken)], [*(start for start, _ in taken), run]
        for start, end in zip(starts, ends, strict=True):
            if end > start:
                yield _member(case, "deck.beams", "frame", line, (start, end), beams.profile)


def _seat(
    case: DeckCase, fitting: Fitting, side: Side, others: Sequence[Seat], notes: list[str]
) -> Seat:
    def edges(centre_m: float, size_m: float, direction: Direction, axis: str) -> Interval:
        lines = [member.position for member in side.members if member.direction == direction]
        lines += [edge for seat in others for edge in getattr(seat, axis)]
        found = []
        for edge in (to_mm(centre_m - size_m / 2), to_mm(centre_m + size_m / 2)):
            line = min(lines, key=lambda line: abs(line - edge), default=edge)
            if 0 < abs(line - edge) < SAME_LINE_MM:
                notes.append(
                    f"An edge of {fitting.name} moves {abs(line - edge):.3g} mm, to {axis} = "
                    f"{line / MM_PER_M:g} m, in line with other steel."
                )
                edge = line
            found.append(edge)
        return found[0], found[1]

    x = edges(fitting.x_m, fitting.length_m, "vertical", "x")
    y = edges(fitting.y_m, fitting.breadth_m, "horizontal", "y")
    if min(x[0], y[0], side.length - x[1], side.height - y[1]) < SAME_LINE_MM:
        raise InputError("reaches the panel's edge. Model more of the deck round it.")
    for other in others:
        if x[0] <= other.x[1] and other.x[0] <= x[1] and y[0] <= other.y[1] and other.y[0] <= y[1]:
            raise InputError(f"touches {other.fitting.name}. Move one, or give it its own case.")
    _check_alignment(side, x, y)
    height, thickness, yield_mpa = 0.0, 0.0, case.material.yield_mpa
    if foundation := fitting.foundation:
        lost = FOUNDATION_CORROSION_MM if case.deck.scantlings == "as-built" else 0.0
        height, yield_mpa = to_mm(foundation.height_m), foundation.yield_mpa or yield_mpa
        thickness = _net(foundation.thickness_mm - lost, "foundation.thickness_mm")
    return Seat(fitting, x, y, height, thickness, yield_mpa)


def _check_alignment(side: Side, x: Interval, y: Interval) -> None:
    """Mid-plane stress is blind to plating that bends, so members must carry the whole moment."""
    centre = sum(x) / 2, sum(y) / 2
    quarters = set()
    for member, stretch in members_under(side, x, y):
        for place in map(member.point_at, stretch):
            if place[0] in x or place[1] in y:
                quarters.add(tuple((a > b) - (a < b) for a, b in zip(place, centre, strict=True)))
    # The supports surround the centre if some lie on each side of both axes and both diagonals.
    ways = [(a, b) for a in (-1, 0, 1) for b in (-1, 0, 1) if a or b]
    if not all(any(a * u + b * v > 0 for u, v in quarters) for a, b in ways):
        raise InputError(
            "is not in line with the structure below (Part III, 4.3.4.4): beams or girders must "
            "meet the footprint's edges all round its centre. Add carlings as [[deck.girder]]."
        )
