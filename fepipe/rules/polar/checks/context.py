"""What every check of one side in one Polar Class starts from."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import cached_property

from fepipe.case import Case
from fepipe.inputs.profiles.profile import Profile
from fepipe.messages import message
from fepipe.rules.design_load import DesignLoad
from fepipe.rules.polar.checks.overrides import ENTRIES, rule_value
from fepipe.rules.polar.formulas.hull import Region
from fepipe.rules.polar.formulas.ice_load import step_name
from fepipe.rules.polar.formulas.plating import LONGITUDINAL_UP_TO_DEG, TRANSVERSE_FROM_DEG, oblique
from fepipe.rules.polar.loads import region_loads
from fepipe.rules.standing import RuleValue
from fepipe.rules.working import Working
from fepipe.side import Member, Side, WebInsert
from fepipe.side.carriers import carriers
from fepipe.side.members import foot

_LOAD_VALUES = (step_name("b"), step_name("Pavg"), message("value.AF"))


@dataclass(frozen=True)
class Requirement:
    """A required value, with the working that leads to it."""

    value: float
    workings: tuple[Working, ...]
    values: tuple[RuleValue, ...]


class CheckContext:
    def __init__(self, case: Case, side: Side) -> None:
        self.case, self.side = case, side
        self._loads = {z.region: region_loads(case.ship, side, z.region) for z in side.zones}
        self.coefficients = {
            key: rule_value(case.rule, key)
            for key, entry in ENTRIES.items()
            if entry.default is not None
        }

    def loads(self, region: Region) -> tuple[DesignLoad, ...]:
        """Return an area's loads: none, one, or several on a stern that goes first."""
        return self._loads[region]

    @cached_property
    def carriers(self) -> frozenset[Member]:
        """The primary members that the direct calculation loads."""
        zones = (zone for zone in self.side.zones if self.loads(zone.region))
        return frozenset(member for zone in zones for member in carriers(self.side, zone))

    def is_in_ice(self, member: Member) -> bool:
        zones = self.side.zones_over(foot(member))
        return member in self.carriers or any(self.loads(zone.region) for zone in zones)

    @cached_property
    def pieces(self) -> dict[Member, Member]:
        """Each part of a member that has plates of its own, with the whole member."""
        found = {piece: member for member in self.side.members for piece in member.sections}
        return found | {_as_piece(each): each.member for each in self.side.web_inserts}


def _as_piece(insert: WebInsert) -> Member:
    """Return an insert as a member that is a web alone, with the flange supporting its edge."""
    member, height = insert.member, insert.member.section.web_height_mm
    return replace(
        member,
        name=insert.name,
        start=insert.stations[0],
        end=insert.stations[1],
        section=Profile("FB", height, insert.thickness),
        given=Profile("FB", height, insert.given_thickness),
        steel=insert.steel,
        corrosion_addition=insert.addition,
        is_plate=member.is_plate or member.is_flanged,
        pieces=(),
    )


def pressure(load: DesignLoad, peak: RuleValue) -> Requirement:
    """Work out the pressure p = AF PPF Pavg."""
    work = Working(AF=load.area_factor, PPF=peak.value, Pavg=load.average_pressure_mpa)
    value = work.let(
        "p", "AF*PPF*Pavg", load.area_factor * peak.value * load.average_pressure_mpa, "MPa"
    )
    used = (each for each in load.values if each.name in _LOAD_VALUES)
    return Requirement(value, (work,), (*used, peak))


def share_of_framing(angle_deg: float) -> tuple[bool, bool]:
    """Say whether the longitudinal and the transverse formulas each apply at this angle."""
    return angle_deg < TRANSVERSE_FROM_DEG, angle_deg > LONGITUDINAL_UP_TO_DEG


def transverse_share(angle_deg: float) -> float:
    """Return the weight of the transverse formulas in oblique framing, from 0 to 1."""
    share = (angle_deg - LONGITUDINAL_UP_TO_DEG) / (TRANSVERSE_FROM_DEG - LONGITUDINAL_UP_TO_DEG)
    return min(max(share, 0.0), 1.0)


def by_framing(
    angle_deg: float,
    longitudinal: Callable[[], Requirement],
    transverse: Callable[[], Requirement],
    symbol: str,
    unit: str,
) -> Requirement:
    """Return the one requirement that applies at this angle, or interpolate between both."""
    along, across = share_of_framing(angle_deg)
    if not (along and across):
        return longitudinal() if along else transverse()
    first, second = longitudinal(), transverse()
    work = oblique(symbol, unit, angle_deg, first.value, second.value)
    return Requirement(
        work.value, (*first.workings, *second.workings, work), first.values + second.values
    )


def identical(members: Iterable[Member]) -> list[list[Member]]:
    """Group the members that have the same kind, section and steel."""
    groups: dict[object, list[Member]] = {}
    for member in members:
        key = (member.kind, member.section, member.given, member.steel, member.corrosion_addition)
        groups.setdefault(key, []).append(member)
    return list(groups.values())
