"""What every check of one side in one of the Register's classes starts from."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

from fepipe.case import Case
from fepipe.inputs.profiles.profile import Profile
from fepipe.layout.rectangle import Interval
from fepipe.messages import message
from fepipe.rules.finding import ROUNDING, Finding
from fepipe.rules.framing.loaded_side import LoadedSide, as_built
from fepipe.rules.ice_class.formulas import wear
from fepipe.rules.ice_class.formulas.section import Section
from fepipe.rules.ice_class.keys import Keys
from fepipe.rules.ice_class.loads import IceLoad
from fepipe.rules.standing import RuleValue, Standing
from fepipe.side import Member, Side, Strake
from fepipe.side.structure import TYPED_MM
from fepipe.units import MM_PER_M

MM_PER_CM = 10.0
_BULB_WEB = 0.84  # of a bulb's height (3.10.4.3.2)
_BELT_PRESSURE_FROM = 1.2  # of the load's height (3.10.4.3.1)


@dataclass(frozen=True)
class Fitted:
    """A member's section as the formulas take it: as built, with its wear addition beside it."""

    profile: Profile  # a bulb is its equivalent angle
    h: float  # the web's height, in cm
    ds: float
    is_rolled: bool

    @property
    def tw(self) -> float:
        return self.profile.web_thickness_mm

    @property
    def values(self) -> tuple[RuleValue, ...]:
        name = message("value.internal_corrosion")
        return (RuleValue(name, self.ds, "mm", "1.1.5.1", Standing.USER),) if self.ds else ()

    def on(self, width_mm: float, shell_mm: float, web_angle_deg: float) -> Section:
        """Return the section with its attached plating."""
        own = self.profile
        sizes = own.web_height_mm, self.tw, own.flange_width_mm, own.flange_thickness_mm
        return Section(*sizes, width_mm, shell_mm, web_angle_deg, self.is_rolled)


class Context(LoadedSide):
    def __init__(
        self, case: Case, keys: Keys, side: Side, loads: Mapping[str, tuple[IceLoad, ...]]
    ) -> None:
        super().__init__(side, loads)
        self.case, self.keys, self._loads = case, keys, loads
        self.is_transverse = side.frame_direction == "vertical"
        self.belt, self.below_belt = (keys.register_region + zone for zone in ("I", "II"))

    def loads(self, label: str) -> tuple[IceLoad, ...]:
        return self._loads.get(label, ())

    def framing_loads(self, label: str, z: float) -> Iterator[IceLoad]:
        """Yield the loads on transverse framing, which has one pressure from deck to deck.

        Where zones I and II meet between two decks, the upper deck's height decides which of their
        pressures holds (3.10.4.3.1).
        """
        low, high = self.tier(z)
        belt = next((zone for zone in self.side.zones if zone.region == self.belt), None)
        if not (
            belt
            and self.is_transverse
            and label in (self.belt, self.below_belt)
            and self.loads(self.below_belt)
            and low + TYPED_MM < belt.bottom < high - TYPED_MM
        ):
            yield from self.loads(label)
            return
        is_open = high == self.side.height and self.side.boundaries.top == "stringer"
        for upper, lower in zip(self.loads(self.belt), self.loads(self.below_belt), strict=True):
            reach_m = (high - belt.bottom) / MM_PER_M
            yield upper if is_open or reach_m > _BELT_PRESSURE_FROM * upper.b else lower

    def tier(self, z: float) -> Interval:
        """Return the z of the decks or boundaries below and above a level."""
        return next(each for each in self._tiers if z <= each[1] or each is self._tiers[-1])

    @cached_property
    def _tiers(self) -> list[Interval]:
        side = self.side
        decks = (m.position for m in side.of_kind("deck") if m.start <= 0 and m.end >= side.length)
        return list(pairwise(sorted({0.0, *decks, side.height})))

    def fitted(self, member: Member, net: Profile) -> Fitted:
        """Return a net section as it is built. Net and gauged sizes have no wear left to take."""
        is_measured = member.is_gauged and not member.has_ungauged_web
        profile, own = as_built(net, member), 0.0 if is_measured else member.corrosion_addition
        is_bulb = member.given.is_bulb and net.kind == "L"  # a remedy may be a tee instead
        height = _BULB_WEB * profile.height_mm if is_bulb else profile.web_height_mm
        is_rolled = is_bulb or (member.given.is_rolled and net == member.section)
        ds = own and max(own, self._addition(wear.MILDEST))
        return Fitted(profile, height / MM_PER_CM, ds, is_rolled)

    def judged(
        self, member: Member, formulas: Callable[[Fitted], Iterable[Finding]], net: Profile
    ) -> Iterator[Finding]:
        """Apply formulas to a section, and ask for the compartment where it decides the verdict."""
        fitted, most = self.fitted(member, net), self._addition(wear.HARSHEST)
        if not 0 < fitted.ds < most:
            yield from formulas(fitted)
            return
        for own, worst in zip(formulas(fitted), formulas(replace(fitted, ds=most)), strict=True):
            is_decided = own.falls_short or not worst.falls_short
            yield own if is_decided else replace(worst, if_missed="needs_compartment")

    def _addition(self, unless_given: wear.Compartment) -> float:
        keys = self.keys
        return wear.member_addition(keys.compartment or unless_given, keys.service_life_years)

    def shell_mm(self, strakes: Iterable[int]) -> float:
        """Return the thinnest of these strakes, as the formulas take it."""
        return min(plate_mm(self.side.strakes[index]) for index in strakes)


def plate_mm(strake: Strake) -> float:
    """Return a strake's thickness as built, or as gauged."""
    return strake.thickness if strake.gauged_thickness else strake.given_thickness


def sufficient(finding: Finding, least: float) -> Finding:
    """Mark a finding of the simplified route, whose miss fails only below what any route asks."""
    may_pass = finding.provided is not None and finding.provided >= least * (1 - ROUNDING)
    return replace(finding, if_missed="simplified_route") if may_pass else finding


def from_one_source(clause: str, coefficient: float) -> RuleValue:
    """Return the leading coefficient of a formula that only the Korean Register's copy prints."""
    name = message("value.coefficient_of_formula")
    return RuleValue(name, coefficient, "", clause, Standing.UNCONFIRMED)


def corroborated(clause: str, coefficient: float) -> RuleValue:
    """Return that of a formula whose fragments in the Rules agree with that copy."""
    return replace(from_one_source(clause, coefficient), standing=Standing.CORROBORATED)
