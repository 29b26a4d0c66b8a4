"""The patches that a user gives in the case file, or chooses on the command line."""

import difflib
from collections.abc import Sequence

from fepipe.assess.placement.patches import load_over, rule_patch
from fepipe.case.schema.model import ModelPatch
from fepipe.case.schema.root import UserPatch
from fepipe.errors import InputError, input_from
from fepipe.layout.directions import Point
from fepipe.layout.footprint import room
from fepipe.layout.layout import Layout
from fepipe.layout.member import Member
from fepipe.layout.patch import Patch, position_name
from fepipe.layout.rectangle import point
from fepipe.rules.load_case import CaseLoad
from fepipe.side.context import SideContext
from fepipe.units import MM_PER_M, ROUNDING_MM
from fepipe.yard_model.points import stations_at


def own_patch(load_case: CaseLoad, user: UserPatch) -> Patch:
    layout, (x, z) = load_case.layout, _centre(load_case, user)
    load = load_over(load_case, point(x, z))
    width_m, height_m = user.width_m or load.width_m, user.height_m or load.height_m
    for axis, given, centre, size_key, size_m in (
        ("x", user.x_m, x, "width_m", width_m),
        ("z", user.z_m, z, "height_m", height_m),
    ):
        low, high = room(layout, axis, x, z, size_m)
        overhang = max(low - centre, centre - high)
        if overhang > ROUNDING_MM:
            cure = f"Reduce its {size_key} from {size_m:.3f} m"
            if low <= high:
                cure += f", or keep its {axis}_m at least {size_m / 2:.4f} m from each edge"
            raise InputError(
                f'patch "{user.name}": {axis}_m = {given} leaves it overhanging the model by '
                f"{overhang / MM_PER_M:.3g} m, so part of its force would be lost. {cure}."
            )
    name, x_m, z_m = load_case.prefix + user.name, x / MM_PER_M, z / MM_PER_M
    kind = user.member or nearest_primary(layout, x, z).kind
    return layout.on_nearest(Patch(name, kind, x_m, z_m, width_m, height_m))


def _centre(load_case: CaseLoad, user: UserPatch) -> Point:
    if isinstance(user, ModelPatch):
        with input_from(f'patch "{user.name}"'):
            return stations_at(load_case.layout, user.x_m, user.y_m, user.z_m)
    context = SideContext(load_case.case)
    return context.position("vertical", user.x_m, ()), context.position("horizontal", user.z_m, ())


def nearest_primary(layout: Layout, x: float, z: float) -> Member:
    primaries = (member for member in layout.members if member.is_primary)
    return min(primaries, key=lambda member: round(member.distance(x, z), 1))


def in_the_belt(load_case: CaseLoad) -> Patch:
    """Return a first position for a mesh that has no member for any of the rule's four."""
    belt, layout = next(iter(load_case.loaded_areas)), load_case.layout
    x, z = (belt.aft + belt.fore) / 2, (belt.bottom + belt.top) / 2
    name, kind = (
        position_name("belt-middle", "", load_case.prefix),
        nearest_primary(layout, x, z).kind,
    )
    return rule_patch(load_case, name, kind, x / MM_PER_M, z / MM_PER_M)


def check_selection(load_cases: Sequence[CaseLoad], selection: Sequence[str]) -> None:
    """Refuse a name that is no patch of any of the load cases."""
    names: list[str] = []
    reasons: dict[str, str] = {}
    for each in load_cases if selection else ():
        rule = list(each.positions(in_every_area=True))
        names += [each.prefix + position.name for position in rule if position.centre]
        names += [each.prefix + user.name for user in each.case.patch]
        reasons |= {each.prefix + p.name: p.reason for p in rule if not p.centre}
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
