"""A patch of the rule's size at any centre, and the pressure that it has to carry.

A patch keeps its size on the shell, so on a slope it covers less of x and z than its size.
"""

from dataclasses import replace

from fepipe.assess.load_case import LoadCase
from fepipe.errors import InputError
from fepipe.layout.footprint import NoRoom, moved_inside, outline
from fepipe.layout.layout import Layout
from fepipe.layout.member import Member
from fepipe.layout.patch import Patch, Size
from fepipe.layout.rectangle import Rectangle, nearest, point
from fepipe.messages import message
from fepipe.rules.design_load import DesignLoad
from fepipe.units import MM_PER_M, ROUNDING_MM


def patch_inside(layout: Layout, name: str, kind: str, x: float, z: float, size: Size) -> Patch:
    """Return the patch, moved inside the model if need be, so that its whole force is applied."""
    try:
        x, z = moved_inside(layout, x, z, size)
    except NoRoom as lack:
        key, far = ("length_m", layout.length) if lack.axis == "x" else ("height_m", layout.height)
        raise InputError(
            f"grillage.{key}: the rule's patch {name} measures {size[0]:.3f} x "
            f"{size[1]:.3f} m, and cannot fit in {far / MM_PER_M:g} m. "
            "Model a larger part of the side."
        ) from None
    return Patch(name, kind, x / MM_PER_M, z / MM_PER_M, *size)


def rule_patch(load_case: LoadCase, name: str, kind: str, x_m: float, z_m: float) -> Patch:
    """Return a patch of the size of the area at this centre, on the nearest member of a kind."""
    layout, x, z = load_case.layout, x_m * MM_PER_M, z_m * MM_PER_M
    size = load_over(load_case, point(x, z)).size_m
    return layout.on_nearest(patch_inside(layout, name, kind, x, z, size))


def searched_patch(
    load_case: LoadCase, member: Member | None, x: float, z: float, size: Size
) -> Patch:
    """Return a patch of one area's size, centred as near to x and z as the model allows."""
    kind, id_ = (member.kind, member.id) if member else ("web_frame", "")
    patch = patch_inside(load_case.layout, kind, kind, round(x, 3), round(z, 3), size)
    under = outline(load_case.layout.surface, patch.centre_mm, size)
    loads = (load for area, load in load_case.loaded_areas.items() if area.meets(under))
    return replace(patch, member_id=id_, across_seam=len({each.required_mpa for each in loads}) > 1)


def required_pressure(load_case: LoadCase, patch: Patch) -> float:
    """Return the largest pressure of the strengthened areas under the patch.

    A patch that is marked as across a seam takes their mean, weighted by its area in each.
    """
    under = outline(load_case.layout.surface, patch.centre_mm, patch.size_m)
    if not patch.across_seam:
        return load_over(load_case, under).required_mpa
    parts = [
        (under.within(area).area, load.required_mpa)
        for area, load in load_case.loaded_areas.items()
        if area.meets(under)
    ]
    return sum(size * mpa for size, mpa in parts) / sum(size for size, _ in parts)


def load_over(load_case: LoadCase, part: Rectangle) -> DesignLoad:
    """Return the largest load of the areas that meet a part of the shell, or else the nearest."""
    loaded = load_case.loaded_areas
    there = [area for area in loaded if area.meets(part)] or nearest(loaded, part.gap)
    return max((loaded[area] for area in there), key=lambda load: load.required_mpa)


def off_its_member(layout: Layout, patch: Patch) -> tuple[str, ...]:
    """Return a warning if the patch does not touch the member that gives its curve."""
    member, centre = layout.member(patch.member_id), patch.centre_mm
    reach, station = member.across(*patch.size_m) * MM_PER_M / 2, member.along(*centre)
    positions = member.across(*centre), member.position_at(station)
    gap = layout.surface.gap(member.direction, *positions, station)
    if gap <= reach + ROUNDING_MM and member.covers(station):
        return ()
    return (message("placing.not_touching", member=member.name),)
