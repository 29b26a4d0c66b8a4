"""Bring into line what the blocks show to be nearly in line.

An edge of a millimetre would call for elements of three, all along its neighbours. Its two ends
are two coordinates on one axis, and one of them is replaced by the other wherever it occurs. All
plates are square to the axes, so every weld survives that. In a simplified model wider gaps count
too, and one may be opened up instead.
"""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fepipe.layout.rectangle import Interval
from fepipe.messages import message
from fepipe.model.model import X, Y, Z
from fepipe.side import Side
from fepipe.side_model.geometry.mapping import ACROSS, CLOSED_GAP_MM, OPENED_GAP_MM, HullMapping
from fepipe.side_model.geometry.plates import Box, Plate, Point
from fepipe.side_model.geometry.steel_plan import SteelPlan
from fepipe.side_model.partition.blocks import Partition
from fepipe.side_model.partition.cells import Guides
from fepipe.units import ROUNDING_MM

NEAR_MISS_MM = 6.0
# No move makes a plate longer, or a slot shorter, by more than this share.
_MOST_GAIN = 0.01
_MOST_LOSS = 0.25  # for a gap that only a simplified model closes

_Moves = Mapping[tuple[int, float], float]  # from an axis and a coordinate on it


class NearMiss(NamedTuple):
    """A very short edge of the partition, which starts at `location`."""

    gap: float
    axis: int
    low: float
    high: float
    location: Point


class _Piece(NamedTuple):
    """The box round a plate, a bar or a slot."""

    name: str
    low: Point
    high: Point
    thickness: float = 0.0  # of a plate
    is_slot: bool = False
    is_skin: bool = False


def near_misses(layout: Partition, *, closes_gaps: bool = False) -> list[NearMiss]:
    """Return the very short edges, narrowest first, and one for each pair of coordinates."""
    starts, ends = layout.vertices[np.array(layout.edges).T]
    found: dict[tuple[int, float, float], NearMiss] = {}
    widest = CLOSED_GAP_MM - ROUNDING_MM if closes_gaps else NEAR_MISS_MM
    for edge in np.flatnonzero(abs(ends - starts).max(axis=1) <= widest).tolist():
        axis = int(abs(ends[edge] - starts[edge]).argmax())
        low, high = sorted((starts[edge, axis].item(), ends[edge, axis].item()))
        miss = NearMiss(high - low, axis, low, high, tuple(starts[edge].tolist()))
        found.setdefault((axis, low, high), miss)
    return sorted(miss for miss in found.values() if miss.gap)


def describe(miss: NearMiss, plan: SteelPlan, side: Side) -> str:
    """Say, for a message, which parts a near miss lies between, and where."""
    pieces = list(_pieces(plan))

    def owner(coordinate: float) -> str:
        def distance(piece: _Piece) -> tuple[float, float]:
            ends = piece.low[miss.axis], piece.high[miss.axis]
            away = abs(np.clip(miss.location, piece.low, piece.high) - miss.location).sum()
            return min(abs(end - coordinate) for end in ends), away

        return min(pieces, key=distance).name

    x, z = side.axes.x_label(miss.location[X]), side.axes.z_label(miss.location[Z])
    names = " and the ".join(dict.fromkeys(map(owner, (miss.low, miss.high))))
    return f"edges of the {names} are {miss.gap:.2g} mm out of line near {x}, {z}"


def lined_up(shape: HullMapping, plan: SteelPlan, misses: list[NearMiss]) -> SteelPlan | None:
    """Return the plan with the near misses closed that may be, or None if none may."""
    pieces, fixed = list(_pieces(plan)), _fixed_coordinates(shape)
    moves: dict[tuple[int, float], float] = {}
    used: set[tuple[int, float]] = set()
    for _, axis, low, high, _ in misses:
        if used & {(axis, low), (axis, high)}:
            continue
        ways = [] if _would_weld(pieces, axis, low, high) else [(high, low), (low, high)]
        if shape.closes_gaps and high - low < OPENED_GAP_MM:
            ways += [(high, round(low + OPENED_GAP_MM, 3)), (low, round(high - OPENED_GAP_MM, 3))]
        options = [
            (max(map(abs, gains), default=0.0), abs(new - old), old, new)
            for old, new in ways
            for gains in [list(_gains(pieces, axis, old, new))]
            if (axis, old) not in fixed and max(gains, default=0.0) <= _MOST_GAIN
            if high - low <= NEAR_MISS_MM or min(gains, default=0.0) >= -_MOST_LOSS
        ]
        if options:
            *_, old, moves[axis, old] = min(options)
            used |= {(axis, low), (axis, high)}
    return (
        _moved(plan, moves, CLOSED_GAP_MM if shape.closes_gaps else NEAR_MISS_MM) if moves else None
    )


def _fixed_coordinates(shape: HullMapping) -> set[tuple[int, float]]:
    """Return the coordinates that must not move: boundaries, depths and members' positions."""
    side = shape.side
    fixed = {(X, 0.0), (X, side.length), (Z, 0.0), (Z, side.height), (Y, 0.0)}
    if side.inner:
        fixed.add((Y, side.inner.distance))
    fixed |= {(ACROSS[member.direction], member.position) for member in side.members}
    return fixed | {(Y, shape.top(member)) for member in side.all_members}


def _pieces(plan: SteelPlan) -> Iterator[_Piece]:
    for plate in plan.plates:
        is_skin = plate.part.member is None
        yield _Piece(plate.name, *_ends(plate, plate.box), plate.thickness, is_skin=is_skin)
        for void in plate.voids:
            yield _Piece(f"slot in the {plate.name}", *_ends(plate, void), is_slot=True)
    for bar in plan.bars:
        if not bar.is_spine:
            name = f"rod on the {bar.member.name}" if bar.section.rod else bar.member.name
            yield _Piece(name, bar.start, bar.end)


def _ends(plate: Plate, box: Box) -> tuple[Point, Point]:
    u, v = box
    return plate.point(u[0], v[0]), plate.point(u[1], v[1])


def _gains(pieces: list[_Piece], axis: int, old: float, new: float) -> Iterator[float]:
    """Yield the share by which each piece that ends at `old` gains steel. A skin gains none."""
    for piece in pieces:
        low, high = piece.low[axis], piece.high[axis]
        if old in (low, high) and low < high and not piece.is_skin:
            longer = (new - old if old == high else old - new) / (high - low)
            yield -longer if piece.is_slot else longer


def _would_weld(pieces: list[_Piece], axis: int, low: float, high: float) -> bool:
    """Say whether the gap is clear space between two pieces, or between a piece and a slot."""
    across = [each for each in (X, Y, Z) if each != axis]

    def fills(piece: _Piece) -> float:
        if piece.low[axis] < piece.high[axis]:
            return 0.0
        return piece.thickness / 2 or NEAR_MISS_MM  # a bar lies on steel that is there anyway

    # Within a skin's plane, what stands on it is welded to it on both sides of a seam.
    steel = [piece for piece in pieces if not piece.is_slot and (axis == Y or not piece.is_skin)]
    below = [piece for piece in steel if piece.high[axis] == low]
    above = [piece for piece in steel if piece.low[axis] == high]
    if any(
        fills(first) + fills(second) < high - low
        and all(first.low[a] <= second.high[a] and second.low[a] <= first.high[a] for a in across)
        for first in below
        for second in above
    ):
        return True
    return any(
        all(
            slot.low[a] < piece.high[a] and piece.low[a] < slot.high[a]
            if slot.low[a] < slot.high[a]
            else piece.low[a] <= slot.low[a] <= piece.high[a]
            for a in across
        )
        for slot in pieces
        if slot.is_slot
        for piece in (below if slot.high[axis] == high else [])
        + (above if slot.low[axis] == low > 0 else [])
    )


def _moved(plan: SteelPlan, moves: _Moves, most_mm: float) -> SteelPlan:
    plates, guides, bars = [], [], []
    names: dict[str, None] = {}
    for plate, guide in zip(plan.plates, plan.guides, strict=True):
        moved = _moved_plate(plate, moves)
        if moved != plate:
            names[(plate.part.member or plate.part).name] = None
        if all(low < high for low, high in moved.box):
            u, v = (
                sorted({moves.get((axis, at), at) for at in locations})
                for axis, locations in zip(plate.axes, guide.locations, strict=True)
            )
            plates.append(moved)
            guides.append(Guides((u, v), tuple(_pair(plate.axes, m, moves) for m in guide.marks)))
    for bar in plan.bars:
        start, end = (_point(each, moves) for each in (bar.start, bar.end))
        if (start, end) != (bar.start, bar.end):
            names[bar.member.name] = None
        if start != end:
            bars.append(replace(bar, start=start, end=end))
    notes = (message("adjusted.lined_up", name=name, mm=most_mm) for name in names)
    adjustments = tuple(dict.fromkeys((*plan.adjustments, *notes)))
    return SteelPlan(plan.sections, tuple(plates), tuple(guides), tuple(bars), adjustments)


def _moved_plate(plate: Plate, moves: _Moves) -> Plate:
    u, v = plate.axes

    def box(old: Box) -> Box:
        return _pair((u, u), old[0], moves), _pair((v, v), old[1], moves)

    return replace(
        plate,
        offset=moves.get((plate.normal, plate.offset), plate.offset),
        box=box(plate.box),
        corner=plate.corner and _pair((u, v), plate.corner, moves),
        voids=tuple(map(box, plate.voids)),
        inlays=tuple(replace(inlay, box=box(inlay.box)) for inlay in plate.inlays),
        taper=plate.taper and _pair((v, v), plate.taper, moves),
    )


def _pair(axes: tuple[int, int], pair: Interval, moves: _Moves) -> Interval:
    first, second = (moves.get(key, key[1]) for key in zip(axes, pair, strict=True))
    return first, second


def _point(point: Point, moves: _Moves) -> Point:
    x, y, z = (moves.get(key, key[1]) for key in enumerate(point))
    return x, y, z
