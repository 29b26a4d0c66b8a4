"""Lines along which plates are cut if they can be. Small blocks let the mesh be graded."""

import math
from bisect import insort
from collections import Counter
from collections.abc import Sequence
from itertools import accumulate, pairwise

from fepipe.layout.rectangle import Interval
from fepipe.model.model import X, Z
from fepipe.model.sizes import CRIPPLING_THICKNESSES, MeshSettings, count_along
from fepipe.side import Side
from fepipe.side.plated_structures import far_level, near_width
from fepipe.side_model.geometry.mapping import ACROSS, ALONG, HullMapping
from fepipe.side_model.geometry.plates import Plate
from fepipe.side_model.geometry.skins import seams, standing_on
from fepipe.side_model.partition.cells import NEAR_LEVEL_MM, NEAR_MM, Guides

# Blocks of six fine elements become two coarse ones. The middle of a bay takes what is left, in
# blocks of four or more: a block of one coarse element has no room for a transition.
_BLOCK = 6
_MIDDLE_BLOCKS = {12: (6, 6), 13: (4, 5, 4), 14: (4, 6, 4), 15: (5, 5, 5)}
# The inner side is coarse all over, so its blocks may be this many coarse elements long or more.
_INNER_BLOCK = 2.5

Stations = dict[int, list[float]]  # on X and on Z, rising


def outer_stations(side: Side, sizes: MeshSettings) -> Stations:
    """Return the shell's guides: members, their ends, seams, knuckles, and cuts in long bays."""
    stations = _lines(side, inner=False)
    joints = [(member, piece.end) for member in side.members for piece in member.pieces]
    joints += [(each.member, edge) for each in side.web_inserts for edge in each.stations]
    wanted = [(Z, knuckle) for knuckle in (side.inner.line.heights if side.inner else ())]
    for axis, joint in wanted + [(ALONG[member.direction], at) for member, at in joints]:
        lines = stations[axis]
        if min(abs(line - joint) for line in lines) >= NEAR_MM:
            insort(lines, joint)
    if not sizes.uniform:
        for lines in stations.values():
            lines += [cut for bay in pairwise(list(lines)) for cut in _cuts(bay, sizes.fine)]
            lines.sort()
    return stations


def inner_stations(side: Side, sizes: MeshSettings, outer: Stations) -> Stations:
    """Return the inner side's guides: its members, and some of the shell's guides in long bays."""
    if side.inner is None:
        return {}
    stations = _lines(side, inner=True)
    least = _INNER_BLOCK * sizes.coarse
    for axis, lines in stations.items():
        for start, end in pairwise(list(lines)):
            for station in outer[axis]:
                if start + least <= station <= end - least:
                    lines.append(start := station)
        lines.sort()
    return stations


def _lines(side: Side, *, inner: bool) -> Stations:
    lines = {axis: {*seams(side, way, inner=inner).values()} for way, axis in ACROSS.items()}
    for member in standing_on(side, inner=inner):
        across, along = (X, Z) if member.direction == "vertical" else (Z, X)
        lines[across].add(member.position)
        lines[along].update((member.start, member.end))
    return {axis: sorted(locations) for axis, locations in lines.items()}


def _cuts(bay: Interval, size: float) -> list[float]:
    length = bay[1] - bay[0]
    if count_along(length, size) < min(_MIDDLE_BLOCKS):
        return []
    # Just under the size, so that three of these beside one of full size keep the aspect ratio.
    count = middle = math.ceil(1.01 * length / size)
    outer: list[int] = []
    while middle > max(_MIDDLE_BLOCKS):
        outer.append(_BLOCK)
        middle -= 2 * _BLOCK
    blocks = [*outer, *_MIDDLE_BLOCKS.get(middle, (middle,)), *outer]
    return [round(bay[0] + length * done / count, 6) for done in accumulate(blocks[:-1])]


def guide_levels(shape: HullMapping, plates: Sequence[Plate], sizes: MeshSettings) -> list[float]:
    """Return one list of guide levels for all primary webs, so that their rows stay in line."""
    webs = [(p, p.part.member) for p in plates if p.part.role == "web" and p.part.member]
    kinds = [
        [void[1][0] or void[1][1] for web, _ in webs for void in web.voids],
        [shape.top(member) for _, member in webs if not member.is_primary],
        [shape.top(member) for _, member in webs if member.is_primary],
        list(shape.wedge or ()),
        [level for web, _ in webs for inlay in web.inlays for level in inlay.box[1] if level],
    ]
    levels: list[float] = []
    for kind in kinds:
        for level, _ in Counter(kind).most_common():
            if all(abs(level - other) >= NEAR_LEVEL_MM for other in levels):
                levels.append(level)
    if not sizes.uniform:
        wide = [member for _, member in webs if member.carries_on]
        grades = {at(shape.side, plate) for plate in wide for at in (near_width, far_level)}
        folds = {CRIPPLING_THICKNESSES * w.thickness for w, m in webs if m.is_plate}
        for level in (*sorted(grades), *sorted(folds)):
            if all(abs(level - other) >= sizes.coarse for other in levels):
                levels.append(round(level, 3))
    return sorted(levels)


def plate_guides(
    shape: HullMapping, plate: Plate, outer: Stations, inner: Stations, levels: Sequence[float]
) -> Guides:
    role, member = plate.part.role, plate.part.member
    if member is None:
        stations = outer if role == "plating" else inner
        return Guides((stations[X], stations[Z]))
    if role != "web":
        return Guides(((), ()))
    along, foot = plate.axes[0], shape.foot(member)
    own = (inner if member.on_inner_side else outer)[along]
    marks = [(station, foot) for station in own]
    if member.reaches_inner_side:
        marks += [(station, shape.top(member)) for station in inner[along]]
    return Guides((own, levels if member.is_primary else ()), tuple(marks))
