"""What every check of one side in one Polar Class starts from."""

from collections.abc import Callable

from fepipe.case import Case
from fepipe.messages import message
from fepipe.rules.design_load import DesignLoad
from fepipe.rules.finding import Requirement
from fepipe.rules.framing.loaded_side import LoadedSide
from fepipe.rules.polar.checks.overrides import ENTRIES, rule_value
from fepipe.rules.polar.formulas.ice_load import step_name
from fepipe.rules.polar.formulas.plating import LONGITUDINAL_UP_TO_DEG, TRANSVERSE_FROM_DEG, oblique
from fepipe.rules.polar.loads import region_loads
from fepipe.rules.standing import RuleValue
from fepipe.rules.working import Working
from fepipe.side import Side

_LOAD_VALUES = (step_name("b"), step_name("Pavg"), message("value.AF"))


class CheckContext(LoadedSide):
    def __init__(self, case: Case, side: Side) -> None:
        self.case = case
        self._loads = {z.region: region_loads(case.ship, side, z.region) for z in side.zones}
        super().__init__(side, (region for region, loads in self._loads.items() if loads))
        self.coefficients = {
            key: rule_value(case.rule, key)
            for key, entry in ENTRIES.items()
            if entry.default is not None
        }

    def loads(self, region: str) -> tuple[DesignLoad, ...]:
        """Return an area's loads: none, one, or several on a stern that goes first."""
        return self._loads[region]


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
