"""Where the patches go: the rule's four in each hull area (1.2.17.3), and the user's own.

A patch keeps its size on the shell, so on a slope it covers less of x and z than its size.
"""

import difflib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from fepipe.assess.placement.rule_centres import (
    ROUNDING_MM,
    Centre,
    PatchMember,
    nearest,
    rule_centres,
    without_mirror_images,
)
from fepipe.case import Case
from fepipe.case.bases import patch_prefix, split
from fepipe.case.schema.root import UserPatch
from fepipe.errors import InputError
from fepipe.loads.polar_class import DesignLoad, area_load, design_load
from fepipe.model.patch import Patch
from fepipe.results.run import NotApplicable
from fepipe.side import Side, Zone, build_side
from fepipe.side.context import SideContext
from fepipe.units import MM_PER_M


@dataclass(frozen=True)
class Positions:
    """The patches to solve, with any warnings about their places by name."""

    patches: tuple[Patch, ...]
    warnings: Mapping[str, tuple[str, ...]]
    not_applicable: tuple[NotApplicable, ...]


def find_positions(
    case: Case, selection: Sequence[str] = (), whole: Case | None = None
) -> Positions:
    """Place the rule's patches and the user's, for the case's first load basis.

    `selection` keeps only those named. It may name those of other bases of the `whole` case.
    """
    _check_selection(whole or case, selection)
    side = build_side(case)
    rule, not_applicable = _rule_places(case)
    placed = [
        _moved_inside(side, name, *entry)
        for name, entry in rule.items()
        if not selection or name in selection
    ]
    # A faulty patch of the user's is a fault in the file, whether or not it is selected.
    own = [_user_patch(case, side, user) for user in case.patch]
    placed += [entry for entry in own if not selection or entry[0].name in selection]
    return Positions(
        tuple(patch for patch, _ in placed),
        {patch.name: warnings for patch, warnings in placed if warnings},
        tuple(not_applicable),
    )


def _rule_places(
    case: Case,
) -> tuple[dict[str, tuple[PatchMember, Centre, DesignLoad]], list[NotApplicable]]:
    side = build_side(case)
    rule: dict[str, tuple[PatchMember, Centre, DesignLoad]] = {}
    not_applicable = []
    for zone, load in _loaded_zones(case):
        is_belt = zone is side.zones[0]
        area = "ice belt" if is_belt else f"area {zone.region}"
        for stem, kind, centres in rule_centres(side, zone, area, load.height_m * MM_PER_M):
            name = patch_prefix(case) + (stem if is_belt else f"{stem}-{zone.region}")
            for number, centre in enumerate(without_mirror_images(side, centres), start=1):
                rule[name if number == 1 else f"{name}-{number}"] = kind, centre, load
            if not centres:
                member = "load-carrying stringer" if kind == "stringer" else "web frame there"
                not_applicable.append(NotApplicable(name, f"The {area} has no {member}."))
    return rule, not_applicable


def rule_patch(case: Case, name: str, member: PatchMember, x_m: float, z_m: float) -> Patch:
    """A patch of the rule's size for the area at this place, moved inside the model if need be."""
    centre = Centre(x_m * MM_PER_M, z_m * MM_PER_M)
    load = _load_over(case, centre.z, centre.z)
    return _moved_inside(build_side(case), name, member, centre, load)[0]


def required_pressure(case: Case, patch: Patch) -> float:
    """The largest of the strengthened areas under the patch, or else that of the nearest."""
    (x, z), half = patch.centre_mm, patch.height_m * MM_PER_M / 2
    surface = build_side(case).surface
    bottom, top = (surface.advance("vertical", x, z, girth) for girth in (-half, half))
    return _load_over(case, bottom, top).required_mpa


def _loaded_zones(case: Case) -> list[tuple[Zone, DesignLoad]]:
    design_load(case)  # refuses a side that needs no strengthening anywhere
    zones = build_side(case).zones
    return [(zone, load) for zone in zones if (load := area_load(case, zone.region))]


def _load_over(case: Case, bottom: float, top: float) -> DesignLoad:
    loaded = _loaded_zones(case)
    over = build_side(case).zones_over(bottom, top)
    there = [pair for pair in loaded if pair[0] in over] or nearest(
        loaded, lambda pair: max(pair[0].bottom - top, bottom - pair[0].top)
    )
    return max((load for _, load in there), key=lambda load: load.required_mpa)


def _room(side: Side, axis: str, x: float, z: float, size_m: float) -> tuple[float, float]:
    """The least and the greatest x or z for the centre of a patch that stays in the model."""
    line = ("horizontal", z) if axis == "x" else ("vertical", x)
    far, half = side.length if axis == "x" else side.height, size_m * MM_PER_M / 2
    return side.surface.advance(*line, 0.0, half), side.surface.advance(*line, far, -half)


def _moved_inside(
    side: Side, name: str, kind: PatchMember, centre: Centre, load: DesignLoad
) -> tuple[Patch, tuple[str, ...]]:
    """The patch, moved inside the model if need be, so that its whole force is applied."""
    wanted = {"x": centre.x, "z": centre.z}
    place = dict(wanted)
    sizes = (
        ("x", load.width_m, "length_m", side.length),
        ("z", load.height_m, "height_m", side.height),
    )
    # On a curved shell, a move along one axis changes the room along the other a little.
    for axis, size_m, key, extent in sizes * (1 if side.surface.is_flat else 4):
        low, high = _room(side, axis, place["x"], place["z"], size_m)
        if low > high + ROUNDING_MM:
            raise InputError(
                f"grillage.{key}: the rule's patch {name} measures {load.width_m:.3f} x "
                f"{load.height_m:.3f} m, and cannot fit in {extent / MM_PER_M:g} m. "
                "Model a larger part of the side."
            )
        place[axis] = min(max(wanted[axis], low), high)
    before, after = (side.axes.drawing_m(each["x"], each["z"]) for each in (wanted, place))
    moves = tuple(
        f"The patch would overhang the model, so it is moved from {axis} = {first:.3f} m "
        f"to {second:.3f} m."
        for axis, first, second in zip("xz", before, after, strict=True)
        if abs(place[axis] - wanted[axis]) > ROUNDING_MM
    )
    x_m, z_m = place["x"] / MM_PER_M, place["z"] / MM_PER_M
    return Patch(name, kind, x_m, z_m, load.width_m, load.height_m), centre.warnings + moves


def _user_patch(case: Case, side: Side, user: UserPatch) -> tuple[Patch, tuple[str, ...]]:
    sheet = SideContext(case)
    x, z = sheet.position("vertical", user.x_m, ()), sheet.position("horizontal", user.z_m, ())
    load = _load_over(case, z, z)
    width_m, height_m = user.width_m or load.width_m, user.height_m or load.height_m
    for axis, given, centre, size_key, size_m in (
        ("x", user.x_m, x, "width_m", width_m),
        ("z", user.z_m, z, "height_m", height_m),
    ):
        low, high = _room(side, axis, x, z, size_m)
        overhang = max(low - centre, centre - high)
        if overhang > ROUNDING_MM:
            cure = f"Reduce its {size_key} from {size_m:.3f} m"
            if low <= high:
                cure += f", or keep its {axis}_m at least {size_m / 2:.4f} m from each edge"
            raise InputError(
                f'patch "{user.name}": {axis}_m = {given} leaves it overhanging the model by '
                f"{overhang / MM_PER_M:.3g} m, so part of its force would be lost. {cure}."
            )
    member = side.nearest(user.member, x, z)
    reach_m = width_m if user.member == "web_frame" else height_m
    gap = side.true_gap(member.direction, member.across(x, z), member.position, member.along(x, z))
    warnings: tuple[str, ...] = ()
    if gap > reach_m * MM_PER_M / 2 + ROUNDING_MM or not member.covers(member.along(x, z)):
        warnings = (f"The patch does not touch the {member.name}, which gives its curve.",)
    name = patch_prefix(case) + user.name
    return Patch(name, user.member, x / MM_PER_M, z / MM_PER_M, width_m, height_m), warnings


def _check_selection(case: Case, selection: Sequence[str]) -> None:
    """Refuse a name that is no patch of any of the case's load bases."""
    names: list[str] = []
    reasons: dict[str, str] = {}
    for basis in split(case) if selection else ():
        rule, not_applicable = _rule_places(basis)
        names += [*rule, *(patch_prefix(basis) + user.name for user in case.patch)]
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
