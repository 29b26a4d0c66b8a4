"""What one ship's class asks in one region: its pressures, its areas and its patches."""

from dataclasses import dataclass
from typing import NamedTuple, cast

from fepipe.case.schema.root import Ship
from fepipe.inputs.coordinates import Band
from fepipe.messages import message
from fepipe.rules.baltic.formulas import classes, ice_load
from fepipe.rules.baltic.formulas.classes import BalticRegion
from fepipe.rules.baltic.formulas.plating import CORROSION_ADDITION_MM
from fepipe.rules.baltic.keys import Keys
from fepipe.rules.design_load import UniformPatch
from fepipe.rules.standing import RuleValue, Standing, table
from fepipe.rules.working import Working

CORROSION_ADDITION = RuleValue(
    message("value.shell_wear"), CORROSION_ADDITION_MM, "mm", "4.3.2", Standing.TEXT
)
_REGIONS: dict[str, str] = {each: message(f"baltic.{each}") for each in classes.BALTIC_REGIONS}


class PlatingArea(NamedTuple):
    label: str
    band: Band
    loaded_as: BalticRegion


@dataclass(frozen=True)
class Ice:
    ship: Ship
    keys: Keys

    @property
    def region(self) -> BalticRegion:
        """The region. It is a message, so that a report can show it in its own language."""
        return cast(BalticRegion, _REGIONS[self.keys.region or ""])

    @property
    def h(self) -> float:
        """The load's height in m."""
        return classes.load_height_m(self.keys.name)

    @property
    def power_kw(self) -> float:
        """The engine output that the load rests on, which is at least the class's floor."""
        assert self.ship.power_kw  # the reader asks for it
        return max(self.ship.power_kw, classes.least_power_kw(self.keys.name))

    def pressure(self, la: float, region: BalticRegion | None = None) -> Working:
        """Work out p on a load of this length, by default in the panel's own region."""
        return ice_load.pressure(
            self.keys.name,
            region or self.region,
            displacement_t=self.ship.displacement_t,
            power_kw=self.power_kw,
            la=la,
        )

    @property
    def has_upper_belt(self) -> bool:
        """Whether the upper bow belt is here. A bow has it unless the case says that it has not."""
        is_said = self.keys.upper_bow_belt
        is_here = self.region == "bow" if is_said is None else is_said
        return is_here and self.keys.name in classes.WITH_UPPER_BOW_BELT

    @property
    def has_forefoot(self) -> bool:
        is_possible = (self.keys.name, self.region) == ("IA Super", "bow")
        return is_possible and self.keys.forefoot is not False

    def plating_areas(self, belt: Band) -> list[PlatingArea]:
        """Return the ice belt, and then the further areas of strengthened plating (4.3.1)."""
        areas = [PlatingArea(self.region, belt, self.region)]
        if self.has_upper_belt:
            top = round(belt[1] + classes.UPPER_BOW_BELT_M, 6)
            areas.append(PlatingArea(message("baltic.upper_belt"), (belt[1], top), "midbody"))
        if self.has_forefoot and belt[0] > 0:
            areas.append(PlatingArea(message("baltic.forefoot"), (0.0, belt[0]), "bow"))
        return areas

    def framing_m(self, belt: Band) -> Band:
        """Return the zone of strengthened framing, which takes in any upper bow belt (4.4.1)."""
        bottom, top = classes.framing_m(self.keys.name, self.region, belt)
        return bottom, max(top, *(area.band[1] for area in self.plating_areas(belt)))

    def patch(self, la: float) -> UniformPatch:
        """Return the patch of a direct analysis (4.1) that is `la` metres long."""
        design = self.pressure(la)
        direct = ice_load.direct_pressure(p=design.value, h=self.h)
        factor = classes.region_factor(self.keys.name, self.region)
        found = {step.symbol: step for step in (*design.steps, *direct.steps)}

        def worked(symbol: str, clause: str) -> RuleValue:
            step, name = found[symbol], message(f"baltic.{symbol}")
            return RuleValue(name, step.value, step.unit, clause, Standing.TEXT, step.equation)

        values = (
            worked("k", "4.2.2"),
            worked("cd", "4.2.2"),
            RuleValue(message("baltic.cp"), factor, "", table("4-3"), Standing.TEXT),
            RuleValue(message("baltic.la"), la, "m", table("4-4"), Standing.TEXT),
            worked("ca", "4.2.2"),
            RuleValue(message("baltic.h"), self.h, "m", table("4-1"), Standing.TEXT),
            worked("p", "4.2.2"),
            worked("pd", "4.1"),
        )
        given, least = self.ship.power_kw, self.power_kw
        raised = message("load.power_floor", given=given, least=least, name=self.keys.name)
        return UniformPatch(direct.value, self.h, la, values, () if given == least else (raised,))
