"""The map from the flat model to the ship.

The model is laid out flat, in (x station, level, z station), with every plate square to an axis.
A point goes to the shell at its stations, and from there along `Side.inboard`, the line in which
crossing webs meet. One continuous map moves every node, so no weld opens.
"""

import math
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np
from numpy.typing import ArrayLike

from fepipe.errors import OWN_MESH, InputError
from fepipe.fem.structure import Floats
from fepipe.layout.directions import Direction, other_way
from fepipe.layout.surface import unit
from fepipe.model.model import X, Y, Z
from fepipe.side import Member, Side
from fepipe.side.plated_structures import near_width
from fepipe.side_model.geometry.fan import Fan

ALONG: dict[Direction, int] = {"vertical": Z, "horizontal": X}
ACROSS: dict[Direction, int] = {"vertical": X, "horizontal": Z}

# Of two depths this close, the greater comes down to the lesser.
SAME_DEPTH_MM = 6.0
SAME_DEPTH_SHARE = 0.015
# Where gaps under the first would cost too many elements, a simplified model closes them, or opens
# them to the second.
CLOSED_GAP_MM = 30.0
OPENED_GAP_MM = 24.0
# Where a curved shell brings two depths together, this share of the gap between them is kept.
_LEAST_GAP_SHARE = 0.4
_LEAST_WEDGE_MM, _WEDGE_PAST_BRACKETS_MM = 10.0, 100.0
_FAR_MM = 1e5
_CLEAR_OF_A_PLANE_MM = 20.0


@dataclass(frozen=True)
class _Stance:
    """The way in which a web stands on the shell."""

    direction: Direction
    angle_deg: float | None


class HullMapping:
    """The map from the flat model to the ship.

    At the model's middle a level is the distance from the shell along `Side.inboard`. Elsewhere
    levels spread or close up, so that each member keeps its true depth. A double side is laid out
    at its least width. Where it is wider, the levels in `wedge` take up the rest.
    """

    def __init__(self, side: Side, *, closes_gaps: bool = False) -> None:
        self.side, self.closes_gaps = side, closes_gaps
        self._middle = side.length / 2, side.height / 2
        # Every layout of the side asks these again.
        self.widening, self.least_depth = cache(self._widening), cache(self._least_depth)
        self._inner = side.inner.distance if side.inner else math.inf
        members = side.all_members
        self._leaning = [m for m in members if m.web_angle_deg is not None]
        if side.surface.is_flat:
            self._leaning = [m for m in self._leaning if m.web_angle_deg != 90]
        self._line = side.inner.line if side.inner and not side.inner.line.is_parallel else None
        self.is_flat = side.surface.is_flat and not self._leaning and not self._line

        reaches = {m: round(m.depth * self._rise(m, *self._middle).item(), 3) for m in members}
        snapped = {
            inner: _snapped([reach for m, reach in reaches.items() if m.on_inner_side == inner])
            for inner in (False, True)
        }
        reaches = {
            m: self._inner if m.reaches_inner_side else snapped[m.on_inner_side][reach]
            for m, reach in reaches.items()
        }
        # By how much each frame is laid out lower than it is, to clear or meet another member.
        self.lowered = _lowered(reaches) if closes_gaps else {}
        self._tops = {
            m: round(self.foot(m) + self.way(m) * (reach - self.lowered.get(m, 0.0)), 3)
            for m, reach in reaches.items()
        }
        self.wedge = self._between_the_frames() if self._line else None
        # Among normal webs, the positions of the decks and bulkheads, which keep their planes.
        self._planes: dict[Direction, list[float]] = {}
        for plate in side.plated_structures if side.webs_normal else ():
            self._planes.setdefault(plate.direction, []).append(plate.position)
        for direction in self._planes:
            self._refuse_webs_through_planes(direction)

    def _refuse_webs_through_planes(self, direction: Direction) -> None:
        side, axis = self.side, ACROSS[direction]
        plates = [each for each in side.plated_structures if each.direction == direction]
        for member in self._normal_webs(direction):
            points = self.with_true_levels(self.along_member(member, self.top(member)))
            move = points[:, Y] * side.inboard(points[:, X], points[:, Z])[:, axis]
            foot = member.position
            edge = foot + move + np.sign(move) * np.minimum(abs(move), _CLEAR_OF_A_PLANE_MM)
            for plate in plates:
                if ((edge - plate.position) * (foot - plate.position)).min() <= 0:
                    plane = "level" if direction == "horizontal" else "square to the centreplane"
                    raise InputError(
                        f"{member.key}: the {member.name} is normal to the shell, and so runs "
                        f"into the {plate.name}, which is {plane}; move it or remove it, or "
                        f'write webs = "ship-axes". {OWN_MESH}'
                    )

    def _normal_webs(self, direction: Direction) -> list[Member]:
        members = self.side.members
        return [m for m in members if m.direction == direction and not m.is_plated_structure]

    def _between_the_frames(self) -> tuple[float, float]:
        """Return the levels that are clear of both skins' frames, and of brackets if possible."""
        ends = [(m, top) for m, top in self._tops.items() if not m.reaches_inner_side]
        for slot in self.side.slots:
            ends.append((slot.frame, self.foot(slot.frame) + self.way(slot.frame) * slot.depth))
        low = max((level for member, level in ends if not member.on_inner_side), default=0.0)
        high = min([self._inner, *(level for member, level in ends if member.on_inner_side)])
        if high - low < _LEAST_WEDGE_MM:
            deepest = next(member for member, level in ends if level == low)
            raise InputError(
                f"the {deepest.name} reaches within {_LEAST_WEDGE_MM:g} mm of the inner side or "
                "its frames, where the double side is narrowest, so the sloping part cannot be "
                f"meshed; widen the side there, or lower the frames. {OWN_MESH}"
            )
        tips = [self.top(each.member) + each.height for each in self.side.end_brackets]
        past_brackets = max([low, *tips])
        return past_brackets if high - past_brackets >= _WEDGE_PAST_BRACKETS_MM else low, high

    def fan(self, member: Member) -> Fan | None:
        """Return the fan of a plate across a hopper, or None if the member needs none."""
        if self._line is None or self.wedge is None or not member.reaches_inner_side:
            return None
        height = member.position if member.direction == "horizontal" else None
        return Fan(self._line, self.wedge, height)

    def foot(self, member: Member) -> float:
        """Return the level of the skin that the member stands on."""
        return self._inner if member.on_inner_side else 0.0

    def top(self, member: Member) -> float:
        """Return the level of the member's flange or free edge."""
        return self._tops[member]

    def way(self, member: Member) -> int:
        """Return +1 if the member points inboard from its skin, and -1 if it points outboard."""
        inner = self.side.inner
        return -1 if member.on_inner_side and inner and not inner.frames_inboard else 1

    def on_hull(self, points: Floats) -> Floats:
        """Convert flat points (n, 3) to ship axes."""
        if self.is_flat:
            return points
        x, inboard, z = self.with_true_levels(points).T
        placed = self.side.surface.point(x, z) + inboard[:, None] * self.side.inboard(x, z)
        return placed + self._lean(points) + self._into_planes(points, inboard)

    def with_true_levels(self, points: Floats) -> Floats:
        """Return the flat points (n, 3), each with its distance from the shell as its level."""
        return self._between_levels(points, to_true=True)

    def with_flat_levels(self, points: Floats) -> Floats:
        """Convert distances from the shell back to levels, undoing `with_true_levels`."""
        return self._between_levels(points, to_true=False)

    def _between_levels(self, points: Floats, *, to_true: bool) -> Floats:
        if self.is_flat or not len(points):
            return points
        x, given, z = points.T
        levels, distances = self._distances(x, z)
        if self._line and self.wedge:
            knots = np.union1d(levels, self.wedge)
            weights = np.array([np.interp(knots, levels, row) for row in np.eye(len(levels))])
            extra = np.interp(z, self._line.heights, self._line.distances) - self._inner
            levels, distances = knots, np.einsum("lk,ln->kn", weights, distances)
            distances += np.interp(knots, self.wedge, (0.0, 1.0))[:, None] * extra
        flat = np.broadcast_to(levels[:, None], distances.shape)
        old, new = (flat, distances) if to_true else (distances, flat)
        below = np.clip((old < given).sum(axis=0) - 1, 0, len(levels) - 2), np.arange(len(x))
        above = below[0] + 1, below[1]
        share = (given - old[below]) / (old[above] - old[below])
        return np.column_stack([x, new[below] + (new[above] - new[below]) * share, z])

    def level_beyond(self, x: float, z: float, level: float, distance: float) -> float:
        """Return the level that lies a true distance beyond another, along `Side.inboard`."""
        reached = self.with_true_levels(np.array([[x, level, z]])) + distance * np.eye(3)[Y]
        return round(float(self.with_flat_levels(reached)[0, Y]), 3)

    def slopes(self, points: Floats, axis: int, step: ArrayLike = 1.0) -> Floats:
        """Return the move in the ship per flat mm along an axis, over `step` round each point."""
        half = np.zeros_like(points)
        half[:, axis] = np.asarray(step) / 2
        return (self.on_hull(points + half) - self.on_hull(points - half)) / (2 * half[:, [axis]])

    def along_member(self, member: Member, level: float) -> Floats:
        """Return a few flat points, from one end of a member to the other."""
        points = np.full((9, 3), level)
        points[:, ACROSS[member.direction]] = member.position
        points[:, ALONG[member.direction]] = np.linspace(member.start, member.end, 9)
        return points

    def _widening(self, member: Member, level: float) -> float:
        """Return the greatest true width of a flat millimetre across a member."""
        if self.is_flat:
            return 1.0
        points = self.along_member(member, level)
        along, across = (self.slopes(points, axes[member.direction]) for axes in (ALONG, ACROSS))
        return float(np.linalg.norm(np.cross(unit(along), across), axis=1).max())

    def _least_depth(self, member: Member) -> float:
        """Return the least true depth that the member gets anywhere."""
        feet, tops = (self.along_member(member, at(member)) for at in (self.foot, self.top))
        if self.is_flat:
            return abs(self.top(member) - self.foot(member))
        along = self.side.surface.tangent(member.direction, feet[:, X], feet[:, Z])
        webs = self.on_hull(tops) - self.on_hull(feet)
        return float(np.linalg.norm(np.cross(along, webs), axis=1).min())

    def _rise(self, member: Member, x: ArrayLike, z: ArrayLike) -> Floats:
        """Return the distance along `Side.inboard` for each millimetre of the member's depth."""
        if self._is_turned(member):
            slide = self._slide_into_plane(member.direction, x, z)
            return 1 / np.sqrt(1 + (slide**2).sum(axis=-1))
        if member.is_plate:
            return np.ones(np.shape(x))
        return self._steps(_Stance(member.direction, member.web_angle_deg), x, z)[0]

    def _steps(self, stance: _Stance, x: ArrayLike, z: ArrayLike) -> tuple[Floats, Floats]:
        """Split a millimetre up a web into a distance inboard and a vector along the shell."""
        surface, inboard = self.side.surface, self.side.inboard(x, z)
        along = surface.tangent(stance.direction, x, z)
        if stance.angle_deg is None:
            return 1 / np.sqrt(1 - _dot(inboard, along) ** 2), np.zeros_like(along)
        across = surface.tangent(other_way(stance.direction), x, z)
        normal, angle = surface.normal(x, z), math.radians(stance.angle_deg)
        sideways = surface.sideways(stance.direction, x, z)
        rise = math.sin(angle) / _dot(inboard, normal)
        slide = (math.cos(angle) - rise * _dot(inboard, sideways)) / _dot(across, sideways)
        return rise, slide[..., None] * across

    def _distances(self, x: Floats, z: Floats) -> tuple[Floats, Floats]:
        """Return the rising levels, and their distances from the shell, as (levels, points)."""
        wanted: dict[float, Floats] = {0.0: np.zeros_like(x)}
        ratios: dict[tuple[Direction, float | None, bool, bool], Floats] = {}
        for member, top in self._tops.items():
            key = member.direction, member.web_angle_deg, member.is_plate, self._is_turned(member)
            if key not in ratios:
                ratios[key] = self._rise(member, x, z) / self._rise(member, *self._middle)
            distance = self.foot(member) + (top - self.foot(member)) * ratios[key]
            wanted[top] = np.minimum(wanted.get(top, distance), distance)
        if self.side.inner:
            wanted[self._inner] = np.full_like(x, self._inner)
        wanted[_FAR_MM] = wanted[max(wanted)] + _FAR_MM - max(wanted)
        levels = np.array(sorted(wanted))
        distances = np.array([wanted[level] for level in levels])
        for row in range(len(levels) - 2, 0, -1):
            if levels[row] != self._inner:
                gap = _LEAST_GAP_SHARE * (levels[row + 1] - levels[row])
                distances[row] = np.minimum(distances[row], distances[row + 1] - gap)
        return levels, distances

    def _is_turned(self, member: Member) -> bool:
        """Say whether the member is a deck or a bulkhead of its own width, among normal webs."""
        is_own_width = member.is_plated_structure and not member.reaches_inner_side
        return self.side.webs_normal and is_own_width

    def _slide_into_plane(self, direction: Direction, x: ArrayLike, z: ArrayLike) -> Floats:
        """Return the move along the shell that brings the normal's tip into its foot's plane.

        That plane is level for a horizontal member, and transverse for a vertical one.
        """
        axis, across = [ACROSS[direction]], self.side.surface.tangent(other_way(direction), x, z)
        return np.asarray(-self.side.surface.normal(x, z)[..., axis] / across[..., axis] * across)

    def _into_planes(self, points: Floats, inboard: Floats) -> Floats:
        """Return the moves that keep each deck level, and each bulkhead transverse.

        The mesh follows the normal only as far inboard as a member parallel to them needs it to.
        That distance falls to nothing at the plates on both sides of the member.
        """
        moves = np.zeros_like(points)
        if not self._planes:
            return moves
        x, z = points[:, X], points[:, Z]
        way = self.side.inboard(x, z)
        for direction, planes in self._planes.items():
            normal = np.zeros(len(points))
            for member in self._normal_webs(direction):
                lines = sorted([*planes, member.position])
                depths = [self.top(member) if at == member.position else 0.0 for at in lines]
                normal = np.maximum(normal, np.interp(points[:, ACROSS[direction]], lines, depths))
            slide = self._slide_into_plane(direction, x, z)
            moves += np.maximum(inboard - normal, 0.0)[:, None] * slide
            way = way + slide
        turn = np.outer(np.linalg.norm(way, axis=1), (0.0, 1.0, 0.0)) - way
        beyond = np.maximum(inboard - self._athwartships_from, 0.0)
        return np.asarray(moves + beyond[:, None] * turn)

    @cached_property
    def _athwartships_from(self) -> float:
        """The level from which a wide plate runs athwartships, since a curve's normals meet."""
        side = self.side
        near = [near_width(side, plate) for plate in side.members if plate.carries_on]
        return max(*near, *(m.depth for m in side.as_drawn.members)) if near else _FAR_MM

    def _lean(self, points: Floats) -> Floats:
        """Return the moves along the shell that give leaning webs their angle."""
        moves = np.zeros_like(points)
        groups: dict[tuple[_Stance, float], list[Member]] = defaultdict(list)
        for member in self._leaning:
            groups[_Stance(member.direction, member.web_angle_deg), self.top(member)].append(member)
        upright = min([self._inner, *(t for m, t in self._tops.items() if m.on_inner_side)])
        for (stance, top), members in groups.items():
            slide = self._steps(stance, points[:, X], points[:, Z])[1]
            depth = top / self._steps(stance, *self._middle)[0]
            fading = (upright, 0.0) if top < upright < _FAR_MM else (_FAR_MM, 1.0)
            height = np.interp(points[:, Y], [0.0, top, fading[0]], [0.0, 1.0, fading[1]])
            share = np.interp(points[:, ACROSS[stance.direction]], *self._shares(members))
            moves += (depth * height * share)[:, None] * slide
        return moves

    def _shares(self, group: list[Member]) -> tuple[list[float], list[float]]:
        """Tabulate a weight that is 1 over these members, and 0 over others and boundaries."""
        first, own = group[0], {member.position for member in group}
        widths = {0.0: 0.0, first.across(self.side.length, self.side.height): 0.0}
        for other in self.side.all_members:
            if other.direction != first.direction:
                continue
            if other.position in own and other not in group and not other.on_inner_side:
                raise InputError(
                    f"{other.key}: the {other.name} is in line with a member of another depth or "
                    f"web_angle_deg, and the two cannot lean apart; make them alike. {OWN_MESH}"
                )
            if not other.on_inner_side:
                widths[other.position] = max(map(abs, other.flange_edges))
        positions = sorted(widths)
        gaps = np.diff([-_FAR_MM, *positions, _FAR_MM])
        locations, shares = [], []
        for index, position in enumerate(positions):
            low, high = np.minimum(widths[position], 0.4 * gaps[index : index + 2])
            locations += [position - low, position + high]
            shares += [float(position in own)] * 2
        return locations, shares


def _dot(first: Floats, second: Floats) -> Floats:
    return np.asarray((first * second).sum(axis=-1))


def _snapped(depths: list[float]) -> dict[float, float]:
    snapped = {}
    level = -SAME_DEPTH_MM
    for depth in sorted(set(depths)):
        if depth - level > max(SAME_DEPTH_MM, SAME_DEPTH_SHARE * depth):
            level = depth
        snapped[depth] = level
    return snapped


def _lowered(reaches: Mapping[Member, float]) -> dict[Member, float]:
    """Return how far each frame is lowered, to meet a lesser depth or to clear a greater one."""
    levels = dict(reaches)
    for frame in sorted((m for m in reaches if m.kind == "frame"), key=reaches.__getitem__):
        on_skin = [m for m in reaches if m.on_inner_side == frame.on_inner_side and m is not frame]
        ends = {frame.start, frame.end}
        met = [
            m for m in on_skin if m.direction == frame.direction and m.position == frame.position
        ]
        met = [m for m in met if ends & {m.start, m.end} and reaches[m] < reaches[frame]]
        met += [m for m in on_skin if m.crosses(frame)]
        for other in sorted((levels[m] for m in met), reverse=True):
            if -CLOSED_GAP_MM < other - levels[frame] < OPENED_GAP_MM:
                levels[frame] = other if other <= levels[frame] else other - OPENED_GAP_MM
    return {m: reaches[m] - level for m, level in levels.items() if level < reaches[m]}
