"""One of the Register's ice classes as a load case: its zones, their loads and their wear."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property

from fepipe.inputs.coordinates import Band
from fepipe.messages import message
from fepipe.rules.class_case import ClassArea, ClassCase, Clauses
from fepipe.rules.class_keys import TABLE
from fepipe.rules.design_load import UniformPatch
from fepipe.rules.finding import ROUNDING, worst_first
from fepipe.rules.framing.hull_form import least_slope_deg
from fepipe.rules.ice_class.checks.context import Context
from fepipe.rules.ice_class.checks.hull_form import form_contradictions
from fepipe.rules.ice_class.checks.scantlings import RegisterScantlings
from fepipe.rules.ice_class.checks.stem import eased_stem, stem_checks, stem_left
from fepipe.rules.ice_class.formulas import belt, ice_load, wear
from fepipe.rules.ice_class.formulas.classes import (
    EDITION,
    REGIONS,
    ZONES,
    is_icebreaker,
    is_light,
)
from fepipe.rules.ice_class.keys import Keys
from fepipe.rules.ice_class.loads import (
    IceLoad,
    belt_loads,
    shown_side_angle_deg,
    stem_loads,
    worked_value,
)
from fepipe.rules.load_case import CaseLoad, WorstOfShip
from fepipe.rules.result import ChapterResult, Eased, Statement
from fepipe.rules.standing import RuleValue, Standing, table
from fepipe.rules.statements import statement

_FAR_BELOW_M = -1000.0
_LEAST_SLOPE_DEG = {"III": 10.0, "IV": 45.0}  # from the vertical; the rule gives no angle
_WEAR_CLAUSE = "3.10.4.1"


class IceClassCase(ClassCase[Keys]):
    edition = EDITION
    readings = (message("source.register_route"), message("source.register_standing"))
    clauses = Clauses(belt="3.10.1.3", span="3.10.2.2.3", ends="3.10.2.2.2")

    @property
    def belt_label(self) -> str:
        return f"{self.table.register_region}I"

    def has_belt(self) -> bool:
        return self.belt_label in self._shares

    def belt_by(self, lower_m: float, upper_m: float) -> Band | None:
        ship = self.case.ship
        is_given = self.table.belt_m or (self.case.grillage.ice_belt_m and not ship.polar_class)
        if self._lacks_breadth and not is_given:
            return None
        # Without the breadth, a narrow ship's belt is the least that a given one has to cover.
        *above, below = (each.value for each in self._reach_of_belt)
        return round(max(lower_m - below, 0.0), 6), round(upper_m + sum(above), 6)

    def least_belt_m(self) -> float:
        return round(sum(each.value for each in self._reach_of_belt), 6)

    def areas_beside(self, belt: Band) -> Sequence[ClassArea]:
        """Return the zones below the belt. Without the bilge strake, all of it is in zone II."""
        bands = {"II": (_FAR_BELOW_M, belt[0])}
        if self.table.bilge_m:
            low, high = (min(each, belt[0]) for each in self.table.bilge_m)
            bands = {"II": (high, belt[0]), "III": (low, high), "IV": (_FAR_BELOW_M, low)}
        labelled = {self.table.register_region + zone: band for zone, band in bands.items()}
        return [ClassArea(label, band, label in self._shares) for label, band in labelled.items()]

    def areas_of_ship(self) -> Sequence[str]:
        ice_class = self.table.register_class
        return [
            region + zone
            for region in REGIONS
            for zone in ZONES
            if ice_load.zone_share(ice_class, region, zone)
            and not (region == "A1" and is_light(ice_class))
        ]

    def wear(self, label: str) -> RuleValue:
        keys = self.table
        work = wear.shell_addition(
            rate=keys.wear_rate_mm_per_year or self._wear_rate,
            years=keys.service_life_years,
            factor=keys.wear_factor or wear.SHELL_FACTOR,
            coating=keys.coating_class,
            compartment=keys.compartment or wear.HARSHEST,
        )
        is_inferred = wear.is_rate_inferred(keys.register_class, keys.register_region)
        is_given = keys.wear_factor and (keys.wear_rate_mm_per_year or not is_inferred)
        standing = Standing.USER if is_given else Standing.UNCONFIRMED
        return worked_value(message("value.shell_wear"), work, _WEAR_CLAUSE, standing)

    def patch(self, label: str) -> UniformPatch | None:
        loads = self._loads.get(label)
        if not loads:
            return None
        is_by_rule = self.case.ship.has_both_waterlines and not self._lacks_breadth
        reach = self._reach_of_belt if is_by_rule and label == self.belt_label else ()
        return replace(loads[0], values=(*loads[0].values, *reach)).patch()

    def further_loads(self) -> tuple[CaseLoad, ...]:
        """Return the present load of Ice1 to Ice3, where a withdrawn fit does not cover it."""
        first, *others = next(iter(self._loads.values()), (None,))
        if first is None or not any(each.exceeds(first) for each in others):
            return ()
        return (_PresentLoad(self),)

    def scantlings(self) -> RegisterScantlings:
        return RegisterScantlings(self._context)

    def checks(self) -> ChapterResult:
        found, stem = super().checks(), stem_checks(self._context, self.wear(self.belt_label))
        warnings = (*found.warnings, *self._wear_warnings(), *_source_warnings(found))
        return replace(found, checks=worst_first((*found.checks, *stem)), warnings=warnings)

    def not_checked(self) -> Sequence[Statement]:
        bare = dict.fromkeys(zone.region for zone in self.side.zones if not zone.is_strengthened)
        return (
            *([statement("no_strengthening", table("3.10.1.3.4"), tuple(bare))] if bare else ()),
            *stem_left(self._context),
            statement("register_regions", "3.10.1.3"),
            statement("register_plates", "3.10.2.4, 3.10.4.9"),
            statement("register_details", "3.10.1.2, 3.10.2"),
        )

    def eased_by_keys(self) -> Sequence[Eased]:
        return tuple(eased_stem(self._context))

    def eased_in_model(self) -> tuple[Eased, ...]:
        loads = (load for each in self._loads.values() for load in each)
        found = (*super().eased_in_model(), *(each for load in loads for each in load.eased))
        return tuple(dict.fromkeys((*found, *self._eased_wear())))

    def load_deviations(self) -> tuple[str, ...]:
        found, ship = super().load_deviations(), self.case.ship
        has_waterline = ship.upper_ice_waterline_m or ship.lower_ice_waterline_m
        if has_waterline and self._lacks_breadth and self.side.ice_belt != (0, self.side.height):
            found += (message("deviation.needs_breadth", name=self.table.name),)
        loads = [load for each in self._loads.values() for load in each]
        loads += stem_loads(self.case, self.side, self.table) if self.table.stem else ()
        doubts = (doubt for load in loads for doubt in load.doubts)
        form = form_contradictions(ship, self.side, self.table) if loads else ()
        return tuple(dict.fromkeys((*found, *doubts, *form, *self._misplaced_bilge())))

    def worst_of_ship(self) -> Iterator[WorstOfShip]:
        """C4 follows from the least angle of the side in the whole of region B (3.10.3.3.3)."""
        keys, shown = self.table, shown_side_angle_deg(self.case, self.side, self.table)
        angle = (shown or 0.0) if keys.side_angle_deg is None else keys.side_angle_deg
        is_known = keys.register_region == "B" or keys.side_angle_deg is not None
        if is_known and not ice_load.follows_bow(keys.register_class, keys.register_region):
            key = (TABLE, "side_angle_deg")
            yield WorstOfShip(key, round(angle, 1), round(ice_load.side_factor(angle), 3))

    def _misplaced_bilge(self) -> Iterator[str]:
        """Yield a sentence for shell that `bilge_m` takes out of zone II though it is upright."""
        region = self.table.register_region
        for zone in self.side.zones if f"{region}II" in self._shares else ():
            least = _LEAST_SLOPE_DEG.get(zone.region.removeprefix(region))
            if least and (angle := least_slope_deg(self.side, zone.bottom, zone.top)) < least:
                yield message(
                    "deviation.bilge_on_side", angle=angle, region=zone.region, least=least
                )

    @property
    def _reach_of_belt(self) -> tuple[RuleValue, ...]:
        """How far the belt reaches above the upper ice waterline, and last below the lower."""
        ice_class, breadth_m = self.table.register_class, self.case.ship.breadth_m or 0.0
        above = belt.above_load_waterline(ice_class, breadth_m)
        below = belt.below_ballast_waterline(ice_class, above.value)
        is_inferred = ice_class == "Ice3" and breadth_m > belt.NARROW_UP_TO_M
        standing = Standing.UNCONFIRMED if is_inferred else Standing.TEXT
        rise = belt.rise_at_the_bow(ice_class)
        h2 = worked_value(message("value.h2"), rise, self.clauses.belt, Standing.UNCONFIRMED)
        return (
            worked_value(message("value.h1"), above, self.clauses.belt, standing),
            *([h2] if self.table.register_region == "A" else []),
            worked_value(message("value.h3"), below, self.clauses.belt, standing),
        )

    @property
    def _lacks_breadth(self) -> bool:
        is_needed = belt.depends_on_breadth(self.table.register_class)
        return is_needed and self.case.ship.breadth_m is None

    @property
    def _wear_rate(self) -> float:
        keys = self.table
        compartment = keys.compartment or wear.HARSHEST
        return wear.shell_rate(keys.register_class, keys.register_region, compartment)

    @cached_property
    def _shares(self) -> dict[str, float]:
        """The share of the belt's pressure in each zone of this region that is strengthened."""
        ice_class, region = self.table.register_class, self.table.register_region
        shares = {region + zone: ice_load.zone_share(ice_class, region, zone) for zone in ZONES}
        return {label: share for label, share in shares.items() if share}

    @cached_property
    def _loads(self) -> dict[str, tuple[IceLoad, ...]]:
        if not self._shares and self.table.region != "A1":
            return {}
        in_belt = belt_loads(self.case, self.side, self.table)
        clause = table("3.10.3.5.3" if is_icebreaker(self.table.register_class) else "3.10.3.2.5")
        return {
            label: tuple(load.share(share, clause) for load in in_belt)
            for label, share in self._shares.items()
        }

    @cached_property
    def _context(self) -> Context:
        return Context(self.case, self.table, self.side, self._loads)

    @property
    def _uses_rule_wear(self) -> bool:
        return self.case.grillage.scantlings == "as-built" and not self.table.wear_addition_mm

    def _eased_wear(self) -> Iterator[Eased]:
        for key, built_in in (
            ("wear_factor", wear.SHELL_FACTOR),
            ("wear_rate_mm_per_year", self._wear_rate),
        ):
            if (given := getattr(self.table, key)) and given < built_in - ROUNDING:
                name = message(f"value.{key}")
                yield Eased(f"{TABLE}.{key}", _WEAR_CLAUSE, name, built_in, given)

    def _wear_warnings(self) -> Iterator[str]:
        keys = self.table
        if self._uses_rule_wear and not keys.wear_factor:
            yield message("warning.recalled_wear", factor=wear.SHELL_FACTOR)
        is_inferred = wear.is_rate_inferred(keys.register_class, keys.register_region)
        if self._uses_rule_wear and is_inferred and not keys.wear_rate_mm_per_year:
            yield message("warning.inferred_rate", rate=self._wear_rate)
        if keys.coating_class or keys.service_life_years < wear.SERVICE_LIFE_YEARS:
            yield message("warning.reduced_wear")


def _source_warnings(result: ChapterResult) -> Iterator[str]:
    if any(
        c.id in ("stringer.plastic_modulus", "web_frame.plastic_modulus") for c in result.checks
    ):
        yield message("warning.one_source")


class _PresentLoad(IceClassCase):
    """The load of the present Rules, for the nonlinear calculation. The class's checks cover it."""

    def __init__(self, main: IceClassCase) -> None:
        super().__init__(main.case, main.table, default_areas=main._default_areas)
        self.name, self.prefix = f"{main.name}-2026", f"{main.prefix}2026-"

    def patch(self, label: str) -> UniformPatch | None:
        loads = self._loads.get(label)
        return loads[-1].patch() if loads else None

    def further_loads(self) -> tuple[CaseLoad, ...]:
        return ()

    def checks(self) -> ChapterResult:
        return ChapterResult(covers_scantlings=True)


LOAD_CASE = IceClassCase
