"""About how many elements a model will have, from its areas alone and before anything is cut.

The figure leaves out transitions, so it is mostly low. The blocks are counted again, before
any node is made.
"""

import math

from fepipe.case import Case
from fepipe.case.limits import MOST_ELEMENTS
from fepipe.errors import InputError
from fepipe.model.patch import MM_PER_M, Patch
from fepipe.model.sizes import (
    REMOTE_OVER_COARSE,
    MeshSizes,
    frame_spacing,
    mesh_sizes,
    plate_web_share,
)
from fepipe.side import Member, Side

_ROUND_A_HOLE = 16  # the fewest elements that a hole adds


def refuse_oversized(case: Case, side: Side, patches: tuple[Patch, ...]) -> None:
    """With no patch, for the model that favours no position."""
    sizes = mesh_sizes(frame_spacing(side), case.mesh.size_mm, case.mesh.coarse_size_mm)
    count = _coarse_elements(side, sizes, case.mesh.beams_outside_belt)
    if patches and not sizes.uniform:
        largest = max(patches, key=lambda patch: patch.width_m * patch.height_m)
        count += _fine_area(side, largest) * (1 / sizes.fine**2 - 1 / sizes.coarse**2)
    refuse_count(count, sizes)


def refuse_count(elements: float, sizes: MeshSizes) -> None:
    if elements > MOST_ELEMENTS:
        raise InputError(
            f"mesh.size_mm: elements of {sizes.fine:g} to {sizes.coarse:g} mm would number about "
            f"{float(f'{elements:.2g}'):,.0f}, which is too many: the limit is {MOST_ELEMENTS:,}. "
            "Give a larger size_mm or coarse_size_mm, or model a shorter part of the side."
        )


def _coarse_elements(side: Side, sizes: MeshSizes, beams: bool) -> float:
    far = sizes.fine if sizes.uniform else REMOTE_OVER_COARSE * sizes.coarse
    near = sizes.fine if sizes.uniform else sizes.coarse
    bottom, top = side.strengthened
    share = (top - bottom) / side.height

    def plating(members: tuple[Member, ...], size: float) -> float:
        lines = {
            way: {m.position for m in members if m.direction == way}
            for way in ("vertical", "horizontal")
        }
        columns = max(side.length / size, len(lines["vertical"]))
        return columns * max(side.height / size, len(lines["horizontal"]))

    count = share * plating(side.members, near) + (1 - share) * side.length * side.height / far**2
    if side.inner:
        count += side.length * side.height / far**2
    for member in side.members:
        size = near if member.is_primary and not member.is_plate else far
        rows = math.ceil(member.depth / size) + member.flange_width / size
        as_shells = share if beams and member.kind == "frame" else 1.0
        count += rows * (member.end - member.start) / size * as_shells
    return count + _ROUND_A_HOLE * len(side.openings)


def _fine_area(side: Side, patch: Patch) -> float:
    """The shell round the patch, the members under it, and the loaded spans of primary ones."""
    margin = frame_spacing(side)
    width, height = patch.width_m * MM_PER_M + margin, patch.height_m * MM_PER_M + margin
    area = min(width, side.length) * min(height, side.height)
    for member in side.members:
        aside = abs(member.across(*patch.centre_mm) - member.position)
        centre, length = member.along(*patch.centre_mm), member.along(width, height)
        if aside > member.across(width, height) / 2 or not member.covers(centre):
            continue
        if member.is_primary:
            supports = side.supports(member)
            start = max((each for each in supports if each < centre), default=member.start)
            end = min((each for each in supports if each > centre), default=member.end)
            length += max(end - start - length, 0.0)
        steel = min(length, member.end - member.start) * (member.depth + member.flange_width)
        if member.is_plate:
            steel /= plate_web_share(member.web_thickness, frame_spacing(side)) ** 2
        area += steel
    return area
