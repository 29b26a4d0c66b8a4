"""About how many elements a model will have, from its dimensions and before anything is cut.

The figure leaves out transitions, so it errs low.
"""

from collections.abc import Sequence
from itertools import pairwise
from statistics import fmean

from fepipe.inputs.limits import MOST_ELEMENTS
from fepipe.layout.directions import Direction, other_way
from fepipe.layout.patch import Patch
from fepipe.model.quality import MAX_ASPECT_RATIO
from fepipe.model.sizes import (
    ELEMENTS_OVER_PRIMARY_WEB,
    MARGIN_SPACINGS,
    REMOTE_OVER_COARSE,
    MeshSettings,
    count_along,
    loaded_web_share,
    too_many,
)
from fepipe.side import Member, Side
from fepipe.side.plated_structures import near_width
from fepipe.side_model.meshing.sizes import frame_spacing
from fepipe.units import MM_PER_M

# The fewest elements that each adds.
_ROUND_A_HOLE, _IN_A_BRACKET, _BESIDE_A_SLOT = 16, 4, 16
_SAMPLES = (0.1, 0.3, 0.5, 0.7, 0.9)


def refuse_oversized(side: Side, sizes: MeshSettings, patches: Sequence[Patch]) -> None:
    if (elements := estimated_elements(side, sizes, largest(patches))) > MOST_ELEMENTS:
        raise too_many(elements, sizes)


def largest(patches: Sequence[Patch]) -> Patch | None:
    return max(patches, key=lambda patch: patch.width_m * patch.height_m, default=None)


def estimated_elements(side: Side, sizes: MeshSettings, patch: Patch | None) -> float:
    """Estimate the number of elements. With no patch there is no fine zone."""
    near = sizes.fine if sizes.uniform else sizes.coarse
    far = sizes.fine if sizes.uniform else REMOTE_OVER_COARSE * sizes.coarse
    bottom, top = side.strengthened
    share = (top - bottom) / side.height
    count = share * _grid_elements(side, near, True)
    count += (1 - share) * _grid_elements(side, far, not sizes.beams_outside_belt)
    if side.inner:
        count += side.length * side.height / far**2
    if patch is not None and not sizes.uniform:
        count += _fine_area(side, patch) * (1 / sizes.fine**2 - 1 / sizes.coarse**2)
    count += _ROUND_A_HOLE * len(side.openings) + _BESIDE_A_SLOT * len(side.slots)
    return count + _IN_A_BRACKET * (len(side.end_brackets) + len(side.tripping_brackets))


def _grid_elements(side: Side, size: float, with_frames: bool) -> float:
    """Estimate the elements of the shell and its members, all at one size."""
    ways: tuple[Direction, ...] = ("vertical", "horizontal")
    stretch = {way: _stretch(side, way) for way in ways}
    # True lengths of the elements along a member of each direction.
    steps = {way: _step(side, way, stretch[way], size) for way in ways}
    steps = {way: min(steps[way], MAX_ASPECT_RATIO * steps[other_way(way)]) for way in ways}
    count = side.height * stretch["vertical"] / steps["vertical"]
    count *= side.length * stretch["horizontal"] / steps["horizontal"]
    for member in side.members:
        if with_frames or member.kind != "frame":
            length = (member.end - member.start) * stretch[member.direction]
            count += length * _per_mm(member, size, steps[member.direction])
    return count


def _stretch(side: Side, way: Direction) -> float:
    """Return the mean true length of a millimetre of station."""
    along, across = (side.height, side.length) if way == "vertical" else (side.length, side.height)
    return fmean(side.surface.arc_length(way, at * across, 0, along) for at in _SAMPLES) / along


def _step(side: Side, way: Direction, stretch: float, size: float) -> float:
    """Return the mean length of an element, in the bays through the middle of the side."""
    along, across = (side.height, side.length) if way == "vertical" else (side.length, side.height)
    lines = {m.position for m in side.members if m.direction != way and m.covers(across / 2)}
    bays = pairwise(sorted({0.0, *lines, along}))
    return along * stretch / sum(count_along((b - a) * stretch, size) for a, b in bays)


def _per_mm(member: Member, size: float, step: float) -> float:
    """Estimate a member's elements per mm. Narrow flanges and low rows make them shorter."""
    rows = count_along(member.depth, size if member.is_primary else REMOTE_OVER_COARSE * size)
    rows = max(rows, ELEMENTS_OVER_PRIMARY_WEB) if member.is_primary else rows
    step = min(step, MAX_ASPECT_RATIO * member.depth / rows)
    strips = [abs(edge) for edge in member.flange_edges if edge]
    at_flange = min([step, *(MAX_ASPECT_RATIO * strip for strip in strips)])
    across = sum(max(1, int(strip / size)) for strip in strips)
    # A web that is finer at its flange than at its foot has a transition.
    return rows / step + across / at_flange + 1.5 * (1 / at_flange - 1 / step)


def _fine_area(side: Side, patch: Patch) -> float:
    """Estimate the fine area: the shell round the patch, its members, and the loaded spans."""
    spacing, size = frame_spacing(side), (patch.width_m * MM_PER_M, patch.height_m * MM_PER_M)
    width, height = (each + 2 * MARGIN_SPACINGS * spacing for each in size)
    area = min(width, side.length) * min(height, side.height)
    for member in side.members:
        aside = abs(member.across(*patch.centre_mm) - member.position)
        centre, length = member.along(*patch.centre_mm), member.along(width, height)
        if aside > member.across(width, height) / 2 or not member.covers(centre):
            continue
        share = 1.0
        if member.is_primary and aside <= member.across(*size) / 2:
            supports = side.supports(member)
            start = max((each for each in supports if each < centre), default=member.start)
            end = min((each for each in supports if each > centre), default=member.end)
            length = max(end - start, length)
            share = loaded_web_share(member.web_thickness, spacing)
        length = min(length, member.end - member.start)
        depth = min(member.depth, near_width(side, member)) if member.carries_on else member.depth
        area += length * (depth / share**2 + member.flange_width)
    return area
