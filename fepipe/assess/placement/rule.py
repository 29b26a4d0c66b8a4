"""Where the patches go: the rule's four in the ice belt, the user's own, and any other.

A patch keeps its size on the shell, so on a slope it covers less of x and z than its size.
"""

import difflib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from fepipe.assess.placement.centres import Centre, nearest, rule_centres, without_mirror_images
from fepipe.assess.placement.inside import NoRoom, moved_inside, outline, room
from fepipe.assess.placement.rooms import Size
from fepipe.case.schema.root import UserPatch
from fepipe.errors import InputError
from fepipe.layout.patch import Patch, PatchMember
from fepipe.layout.rectangle import Rectangle, overlap, point
from fepipe.messages import message
from fepipe.results.run import NotApplicable
from fepipe.rules.design_load import DesignLoad
from fepipe.rules.load_cases import LoadCase
from fepipe.side import Side
from fepipe.side.context import SideContext
from fepipe.units import MM_PER_M, ROUNDING_MM


@dataclass(frozen=True)
class Positions:
    """The patches to solve, with any warnings about their places by name."""

    patches: tuple[Patch, ...]
    warnings: Mapping[str, tuple[str, ...]]
    not_applicable: tuple[NotApplicable, ...]


def find_positions(load_case: LoadCase, selection: Sequence[str] = ()) -> Positions:
    """Place the rule's patches and the user's. `selection` keeps only those named.

    The rule's positions belong to the ice belt. In another area they are solved only if named.
    """
    rule, not_applicable = _rule_places(load_case, in_every_area=bool(selection))
    placed = [
        _rule_position(load_case, name, *entry)
        for name, entry in rule.items()
        if not selection or name in selection
    ]
    # A faulty patch of the user's is a fault in the file, whether or not it is selected.
    own = [_user_patch(load_case, user) for user in load_case.case.patch]
    placed += [entry for entry in own if not selection or entry[0].name in selection]
    return Positions(
        tuple(patch for patch, _ in placed),
        {patch.name: warnings for patch, warnings in placed if warnings},
        tuple(not_applicable),
    )


def _rule_places(
    load_case: LoadCase, *, in_every_area: bool = True
) -> tuple[dict[str, tuple[PatchMember, Centre, DesignLoad]], list[NotApplicable]]:
    side = load_case.side
    rule: dict[str, tuple[PatchMember, Centre, DesignLoad]] = {}
    not_applicable = []
    # The areas that the case names come first. The others are only proved.
    named = replace(side, zones=side.zones[: 1 + len(load_case.case.grillage.zone)])
    belt = next(iter(load_case.loaded_zones)).along("vertical")
    for zone, load in load_case.loaded_zones.items():
        if zone not in named.zones or not (in_every_area or overlap(zone.along("vertical"), belt)):
            continue
        is_belt = zone is side.zones[0]
        area = message("place.belt") if is_belt else message("place.area", region=zone.region)
        for stem, kind, centres in rule_centres(side, zone, area, load.height_m * MM_PER_M):
            name = load_case.prefix + (stem if is_belt else f"{stem}-{zone.region}")
            for number, centre in enumerate(without_mirror_images(named, centres), start=1):
                rule[name if number == 1 else f"{name}-{number}"] = kind, centre, load
            if not centres:
                not_applicable.append(NotApplicable(name, message(f"placing.no_{kind}", area=area)))
    return rule, not_applicable


def _rule_position(
    load_case: LoadCase, name: str, kind: PatchMember, centre: Centre, load: DesignLoad
) -> tuple[Patch, tuple[str, ...]]:
    """It has its own area's pressure, or the weighted one if it reaches into a stronger area."""
    patch, warnings = _rule_sized(load_case.side, name, kind, centre, load.size_m)
    is_raised = required_pressure(load_case, patch) > load.required_mpa
    return replace(patch, across_seam=is_raised), warnings


def rule_patch(
    load_case: LoadCase, name: str, member: PatchMember, x_m: float, z_m: float
) -> Patch:
    """A patch of the rule's size for the area at this place, moved inside the model if need be."""
    centre = Centre(x_m * MM_PER_M, z_m * MM_PER_M)
    load = _load_over(load_case, point(centre.x, centre.z))
    return _rule_sized(load_case.side, name, member, centre, load.size_m)[0]


def searched_patch(load_case: LoadCase, kind: PatchMember, x: float, z: float, size: Size) -> Patch:
    """A patch of one area's size, centred at x and z in mm, or as near as the model allows."""
    patch = _rule_sized(load_case.side, kind, kind, Centre(round(x, 3), round(z, 3)), size)[0]
    under = outline(load_case.side, *patch.centre_mm, *size)
    loads = (load for zone, load in load_case.loaded_zones.items() if zone.meets(under))
    return replace(patch, across_seam=len({load.required_mpa for load in loads}) > 1)


def required_pressure(load_case: LoadCase, patch: Patch) -> float:
    """The largest of the strengthened areas under the patch, or else that of the nearest.

    A patch that is marked as across a seam takes their mean, weighted by its area in each.
    """
    under = outline(load_case.side, *patch.centre_mm, patch.width_m, patch.height_m)
    if not patch.across_seam:
        return _load_over(load_case, under).required_mpa
    parts = [
        (under.within(zone).area, load.required_mpa)
        for zone, load in load_case.loaded_zones.items()
        if zone.meets(under)
    ]
    return sum(area * mpa for area, mpa in parts) / sum(area for area, _ in parts)


def _load_over(load_case: LoadCase, part: Rectangle) -> DesignLoad:
    loaded = load_case.loaded_zones
    there = [zone for zone in loaded if zone.meets(part)] or nearest(loaded, part.gap)
    return max((loaded[zone] for zone in there), key=lambda load: load.required_mpa)


def _rule_sized(
    side: Side, name: str, kind: PatchMember, centre: Centre, size: Size
) -> tuple[Patch, tuple[str, ...]]:
    """The patch, moved inside the model if need be, so that its whole force is applied."""
    try:
        x, z = moved_inside(side, centre.x, centre.z, *size)
    except NoRoom as lack:
        key, extent = ("length_m", side.length) if lack.axis == "x" else ("height_m", side.height)
        raise InputError(
            f"grillage.{key}: the rule's patch {name} measures {size[0]:.3f} x "
            f"{size[1]:.3f} m, and cannot fit in {extent / MM_PER_M:g} m. "
            "Model a larger part of the side."
        ) from None
    before, after = side.axes.drawing_m(centre.x, centre.z), side.axes.drawing_m(x, z)
    moves = tuple(
        message("placing.moved", axis=axis, first=first, second=second)
        for axis, first, second, move in zip(
            "xz", before, after, (x - centre.x, z - centre.z), strict=True
        )
        if abs(move) > ROUNDING_MM
    )
    patch = Patch(name, kind, x / MM_PER_M, z / MM_PER_M, *size)
    return patch, centre.warnings + moves


def _user_patch(load_case: LoadCase, user: UserPatch) -> tuple[Patch, tuple[str, ...]]:
    side, context = load_case.side, SideContext(load_case.case)
    x, z = context.position("vertical", user.x_m, ()), context.position("horizontal", user.z_m, ())
    load = _load_over(load_case, point(x, z))
    width_m, height_m = user.width_m or load.width_m, user.height_m or load.height_m
    for axis, given, centre, size_key, size_m in (
        ("x", user.x_m, x, "width_m", width_m),
        ("z", user.z_m, z, "height_m", height_m),
    ):
        low, high = room(side, axis, x, z, size_m)
        overhang = max(low - centre, centre - high)
        if overhang > ROUNDING_MM:
            cure = f"Reduce its {size_key} from {size_m:.3f} m"
            if low <= high:
                cure += f", or keep its {axis}_m at least {size_m / 2:.4f} m from each edge"
            raise InputError(
                f'patch "{user.name}": {axis}_m = {given} leaves it overhanging the model by '
                f"{overhang / MM_PER_M:.3g} m, so part of its force would be lost. {cure}."
            )
    name = load_case.prefix + user.name
    patch = Patch(name, user.member, x / MM_PER_M, z / MM_PER_M, width_m, height_m)
    return patch, off_its_member(side, patch)


def off_its_member(side: Side, patch: Patch) -> tuple[str, ...]:
    """A warning, if the patch does not touch the member that gives its curve."""
    centre = patch.centre_mm
    member = side.nearest(patch.member, *centre)
    reach = member.across(patch.width_m, patch.height_m) * MM_PER_M / 2
    station = member.along(*centre)
    gap = side.surface.gap(member.direction, member.across(*centre), member.position, station)
    if gap <= reach + ROUNDING_MM and member.covers(station):
        return ()
    return (message("placing.not_touching", member=member.name),)


def check_selection(load_cases: Sequence[LoadCase], selection: Sequence[str]) -> None:
    """Refuse a name that is no patch of any of the load cases."""
    names: list[str] = []
    reasons: dict[str, str] = {}
    for each in load_cases if selection else ():
        rule, not_applicable = _rule_places(each)
        names += [*rule, *(each.prefix + user.name for user in each.case.patch)]
        reasons |= {entry.name: entry.reason for entry in not_applicable}
    for name in selection:
        if name in names:
            continue
        if name in reasons:
            cause = f"is not applicable. {reasons[name]}"
        elif close := difflib.get_close_matches(name, names, n=1):
            cause = f'is not a patch of this case. Did you mean "{close[0]}"?'
        else:
            cause = "is not a patch of this case."
        raise InputError(f'--patch "{name}" {cause} The choices are: {", ".join(names)}.')
