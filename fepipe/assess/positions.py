"""Where the patches go: the rule's four (1.2.17.3), and the user's own."""

import difflib
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal, NamedTuple, TypeVar

from fepipe.case import Case
from fepipe.case.schema import UserPatch
from fepipe.errors import InputError
from fepipe.model.patch import MM_PER_M, Patch
from fepipe.model.side import Member, Side
from fepipe.results.data import NotApplicable

_SAME_M = 1e-6  # lengths closer than this differ by rounding alone
_STRINGER_PATCH = "stringer-midspan"

Item = TypeVar("Item")
Kind = Literal["web_frame", "stringer"]


@dataclass(frozen=True)
class Positions:
    """The patches to solve, with any warnings about their places by name."""

    patches: tuple[Patch, ...]
    warnings: Mapping[str, tuple[str, ...]]
    not_applicable: tuple[NotApplicable, ...]


class _Centre(NamedTuple):
    x_m: float
    z_m: float
    warnings: tuple[str, ...] = ()


def find_positions(
    case: Case, width_m: float, height_m: float, selection: Sequence[str] = ()
) -> Positions:
    """Place the rule's patch of this size, and the user's. `selection` keeps only those named."""
    side = Side.from_case(case)
    rule: dict[str, tuple[Kind, _Centre]] = {}
    for name, kind, centres in _rule_centres(case, side, height_m):
        for number, centre in enumerate(_without_mirror_images(case, side, centres), start=1):
            rule[name if number == 1 else f"{name}-{number}"] = kind, centre
    not_applicable = (
        ()
        if _STRINGER_PATCH in rule
        else (NotApplicable(_STRINGER_PATCH, "The ice belt has no load-carrying stringer."),)
    )
    _check_selection(selection, [*rule, *(user.name for user in case.patch)], not_applicable)

    placed = [
        _rule_patch(case, name, kind, centre, width_m, height_m)
        for name, (kind, centre) in rule.items()
        if not selection or name in selection
    ]
    # A faulty patch of the user's is a fault in the file, whether or not it is selected.
    own = [_user_patch(case, side, user, width_m, height_m) for user in case.patch]
    placed += [entry for entry in own if not selection or entry[0].name in selection]
    return Positions(
        tuple(patch for patch, _ in placed),
        {patch.name: warnings for patch, warnings in placed if warnings},
        not_applicable,
    )


def _rule_centres(
    case: Case, side: Side, height_m: float
) -> Iterator[tuple[str, Kind, list[_Centre]]]:
    """Each of the rule's patches, with all the centres that tie for it."""
    bottom, top = case.grillage.ice_belt_m
    middle_x, middle_z = case.grillage.length_m / 2, (bottom + top) / 2

    web_frames = _middle_members(side.of_kind("web_frame"), middle_x)
    for name, z_m in (("belt-top", top - height_m / 2), ("belt-bottom", bottom + height_m / 2)):
        yield name, "web_frame", [_Centre(_position_m(frame), z_m) for frame in web_frames]
    centres = [
        _into_belt(_position_m(frame), z_m, bottom, top)
        for frame in web_frames
        for z_m in _middle_midspans(side, frame, middle_z)
    ]
    yield "web-frame-midspan", "web_frame", centres

    in_belt = (
        member
        for member in side.of_kind("stringer")
        if bottom - _SAME_M <= _position_m(member) <= top + _SAME_M
    )
    centres = [
        _Centre(x_m, _position_m(stringer))
        for stringer in _middle_members(in_belt, middle_z)
        for x_m in _middle_midspans(side, stringer, middle_x)
    ]
    yield _STRINGER_PATCH, "stringer", centres


def _position_m(member: Member) -> float:
    return member.position / MM_PER_M


def _nearest(items: Iterable[Item], distance_m: Callable[[Item], float]) -> list[Item]:
    measured = [(distance_m(item), item) for item in items]
    least = min((distance for distance, _ in measured), default=0.0)
    return [item for distance, item in measured if distance <= least + _SAME_M]


def _middle_members(members: Iterable[Member], middle_m: float) -> list[Member]:
    return _nearest(members, lambda member: abs(_position_m(member) - middle_m))


def _middle_midspans(side: Side, member: Member, middle_m: float) -> list[float]:
    """Mid-span of the bay that holds the middle, or of both that meet there.

    Going by the nearest mid-span instead would favour a short, strong bay.
    """
    bays = pairwise(station / MM_PER_M for station in side.supports(member))
    nearest = _nearest(bays, lambda bay: max(bay[0] - middle_m, middle_m - bay[1], 0.0))
    return [(start + end) / 2 for start, end in nearest]


def _into_belt(x_m: float, z_m: float, bottom: float, top: float) -> _Centre:
    inside = min(max(z_m, bottom), top)
    if abs(inside - z_m) <= _SAME_M:
        return _Centre(x_m, z_m)
    warning = (
        f"The mid-span at z = {z_m:g} m is outside the ice belt, so the patch is centred on the "
        f"belt's edge, at z = {inside:g} m."
    )
    return _Centre(x_m, inside, (warning,))


def _without_mirror_images(case: Case, side: Side, centres: list[_Centre]) -> list[_Centre]:
    grillage = case.grillage

    def at(kind: str, direction: str) -> list[float]:
        return [_position_m(each) for each in side.of_kind(kind) if each.direction == direction]

    along_x = [at("web_frame", "vertical"), at("frame", "vertical")]
    along_z = [at("stringer", "horizontal"), at("frame", "horizontal"), list(grillage.ice_belt_m)]

    def same(first: float, second: float, extent: float, rows: list[list[float]]) -> bool:
        if abs(first - second) <= _SAME_M:
            return True
        return all(_is_symmetric(row, extent) for row in ([first, second], *rows))

    kept: list[_Centre] = []
    for centre in centres:
        if not any(
            same(centre.x_m, other.x_m, grillage.length_m, along_x)
            and same(centre.z_m, other.z_m, grillage.height_m, along_z)
            for other in kept
        ):
            kept.append(centre)
    return kept


def _is_symmetric(positions_m: list[float], extent_m: float) -> bool:
    ordered = sorted(positions_m)
    pairs = zip(ordered, reversed(ordered), strict=True)
    return all(abs(low + high - extent_m) <= _SAME_M for low, high in pairs)


def _rule_patch(
    case: Case, name: str, kind: Kind, centre: _Centre, width_m: float, height_m: float
) -> tuple[Patch, tuple[str, ...]]:
    """The patch, moved inside the model if need be, so that its whole force is applied."""
    warnings = list(centre.warnings)
    place = []
    for axis, wanted, size, key, extent in (
        ("x", centre.x_m, width_m, "length_m", case.grillage.length_m),
        ("z", centre.z_m, height_m, "height_m", case.grillage.height_m),
    ):
        if size > extent + _SAME_M:
            raise InputError(
                f"grillage.{key}: the rule's patch {name} measures {width_m:.3f} x {height_m:.3f} "
                f"m, and cannot fit in {extent:g} m. Model a larger part of the side."
            )
        inside = min(max(wanted, size / 2), extent - size / 2)
        if abs(inside - wanted) > _SAME_M:
            warnings.append(
                f"The patch would overhang the model, so it is moved from {axis} = {wanted:.3f} m "
                f"to {inside:.3f} m."
            )
        place.append(inside)
    return Patch(name, kind, place[0], place[1], width_m, height_m), tuple(warnings)


def _user_patch(
    case: Case, side: Side, user: UserPatch, width_m: float, height_m: float
) -> tuple[Patch, tuple[str, ...]]:
    width_m, height_m = user.width_m or width_m, user.height_m or height_m
    for key, centre, size_key, size, extent in (
        ("x_m", user.x_m, "width_m", width_m, case.grillage.length_m),
        ("z_m", user.z_m, "height_m", height_m, case.grillage.height_m),
    ):
        overhang = size / 2 - min(centre, extent - centre)
        if overhang > _SAME_M:
            cure = f"Reduce its {size_key} from {size:.3f} m"
            if size <= extent:
                cure += f", or keep its {key} at least {size / 2:.4f} m from each edge"
            raise InputError(
                f'patch "{user.name}": {key} = {centre:g} leaves it overhanging the model by '
                f"{overhang:.3g} m, so part of its force would be lost. {cure}."
            )
    member = side.nearest(user.member, user.x_m * MM_PER_M, user.z_m * MM_PER_M)
    across, reach = (user.x_m, width_m) if user.member == "web_frame" else (user.z_m, height_m)
    warnings: tuple[str, ...] = ()
    if abs(across - _position_m(member)) > reach / 2 + _SAME_M:
        warnings = (f"The patch does not touch the {member.name}, which gives its curve.",)
    return Patch(user.name, user.member, user.x_m, user.z_m, width_m, height_m), warnings


def _check_selection(
    selection: Sequence[str], names: list[str], not_applicable: Sequence[NotApplicable]
) -> None:
    reasons = {entry.name: entry.reason for entry in not_applicable}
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
