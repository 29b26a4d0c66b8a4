"""A case's loads: its Polar Class, its RS ice class and its given loads.

Each is assessed on its own side, with its own belt and wear, and speaks for no other.
"""

from abc import ABC, abstractmethod
from functools import cached_property, partial
from typing import Generic, TypeVar

from fepipe.case import Case
from fepipe.case.schema.loads import GivenLoad, IceClassLoad
from fepipe.errors import InputError
from fepipe.messages import message
from fepipe.rules.design_load import DesignLoad, LoadKind, web_frame_spacing_m
from fepipe.rules.ice_class import formulas as ice_class
from fepipe.rules.ice_class.loads import UniformPatch, given_patch, ice_class_patch
from fepipe.rules.polar import loads as polar_class
from fepipe.rules.polar.citations import EDITIONS
from fepipe.rules.polar.formulas.hull import Region, takes_bow_patch
from fepipe.side import Side, Zone, build_side
from fepipe.side.strengthening import AreaRules, HullArea, Strengthening

_WATERLINES = ("ship", "upper_ice_waterline_m")
NO_SOURCE = message("source.given")

LoadTable = TypeVar("LoadTable", IceClassLoad, GivenLoad)


class LoadCase(ABC):
    """The side and the loads are made on first use, and raise InputError if they cannot be."""

    kind: LoadKind

    def __init__(self, case: Case, name: str, source: str, prefix: str) -> None:
        self.case, self.name = case, name
        self.source = source  # the rule's edition, or what the case says of a given load
        self.prefix = prefix  # of its patches' names
        self._belt_key = ("grillage", "ice_belt_m") if case.grillage.ice_belt_m else _WATERLINES

    @abstractmethod
    def strengthening(self) -> Strengthening: ...

    @abstractmethod
    def area_load(self, region: Region) -> DesignLoad | None:
        """None where the area needs no strengthening."""

    @cached_property
    def side(self) -> Side:
        return build_side(self.case, self.strengthening())

    @cached_property
    def loaded_zones(self) -> dict[Zone, DesignLoad]:
        """Never empty."""
        found = {zone: load for zone in self.side.zones if (load := self.area_load(zone.region))}
        if not found:
            raise InputError(
                f"ship.region: area {self.case.ship.region} of a {self.name} ship needs no ice "
                "strengthening (1.2.3.5), so it has no ice load and there is nothing to assess. "
                "If the panel reaches into another area, name that one."
            )
        return found

    @property
    def design_load(self) -> DesignLoad:
        """On the ice belt, or else on the first other area that has one."""
        return next(iter(self.loaded_zones.values()))

    def further_loads(self) -> tuple["LoadCase", ...]:
        """Those that the same side has to bear as well, which its checks already cover."""
        return ()

    def place(self, path: object) -> str:
        """What an error about this load case starts with."""
        return f"{path}: for {self.name}" if self.prefix else str(path)


class PolarClassCase(LoadCase):
    kind = "polar_class"

    def __init__(self, case: Case, *, default_areas: bool = True) -> None:
        super().__init__(case, case.ship.polar, EDITIONS[case.ship.rules], "")
        self._default_areas = default_areas

    @cached_property
    def side(self) -> Side:
        side, ship = build_side(self.case, self.strengthening()), self.case.ship
        for zone in side.zones:
            if takes_bow_patch(ship.polar, zone.region) and not ship.bow_station:
                raise InputError(
                    "ship.bow_station: is missing. The shell above "
                    f"{side.axes.z_label(zone.bottom)} lies in area {zone.region}, which has "
                    f"the bow patch in {ship.polar}. Add four [[ship.bow_station]] tables."
                )
        return side

    def strengthening(self) -> Strengthening:
        ship, grillage = self.case.ship, self.case.grillage
        given = [HullArea(self._belt_key, ship.region, self.case.ice_belt_m)]
        for index, zone in enumerate(grillage.zone):
            key = ("grillage", "zone", index, "z_m")
            given.append(HullArea(key, zone.region, zone.z_m, reach=zone.x_m))
        areas = (
            area._replace(is_strengthened=polar_class.is_strengthened(ship, area.region))
            for area in given
        )
        factor = partial(polar_class.largest_area_factor, ship)
        rules = AreaRules(factor, ship.waterline_belt_m, ship.has_both_waterlines)
        return Strengthening(
            tuple(areas),
            tabulated_wear=partial(polar_class.shell_wear, ship),
            area_rules=rules if self._default_areas else None,
        )

    def area_load(self, region: Region) -> DesignLoad | None:
        return polar_class.area_load(self.case.ship, self.side, region)

    def further_loads(self) -> tuple[LoadCase, ...]:
        regions = (other.region for load in self.loaded_zones.values() for other in load.larger)
        return tuple(LargerForceCase(self, region) for region in dict.fromkeys(regions))


class LargerForceCase(LoadCase):
    """On a stern that goes first, the load of an area with a lower pressure but a larger force."""

    kind = "polar_class"

    def __init__(self, main: PolarClassCase, region: Region) -> None:
        name = f"{main.name}-{region}"
        super().__init__(main.case, name, main.source, f"{name}-")
        self._main, self._region = main, region

    def strengthening(self) -> Strengthening:
        return self._main.strengthening()

    def area_load(self, region: Region) -> DesignLoad | None:
        main = self._main.area_load(region)
        return (
            next((each for each in main.larger if each.region == self._region), None)
            if main
            else None
        )


class _BeltCase(LoadCase, Generic[LoadTable]):
    """One patch on one belt. Hull areas and their factors belong to the Polar Class."""

    def __init__(self, case: Case, table: LoadTable, source: str) -> None:
        super().__init__(case, table.name, source, f"{table.name}-")
        self.table: LoadTable = table

    @abstractmethod
    def patch(self) -> UniformPatch: ...

    def strengthening(self) -> Strengthening:
        own = self.table.belt_m
        band = own or self.case.ice_belt_m
        belt = HullArea(("belt_m",) if own else self._belt_key, self.case.ship.region, band)
        return Strengthening((belt,), self.table.wear_addition_mm)

    def area_load(self, region: Region) -> DesignLoad:
        patch = self.patch()
        line_load = patch.pressure_mpa * patch.height_m
        return DesignLoad(
            region=region,
            force_mn=line_load * patch.length_m,
            line_load_mn_per_m=line_load,
            width_m=patch.length_m,
            height_m=patch.height_m,
            average_pressure_mpa=patch.pressure_mpa,
            area_factor=1.0,
            peak_pressure_factor=1.0,
            web_frame_spacing_m=web_frame_spacing_m(self.side),
            values=patch.values,
            warnings=patch.warnings,
        )


class IceClassCase(_BeltCase[IceClassLoad]):
    kind = "ice_class"

    def patch(self) -> UniformPatch:
        return ice_class_patch(self.case.ship, self.side, self.table)


class GivenLoadCase(_BeltCase[GivenLoad]):
    kind = "given"

    def patch(self) -> UniformPatch:
        return given_patch(self.table)


def load_cases(case: Case, *, default_areas: bool = True) -> tuple[LoadCase, ...]:
    """The Polar Class, the RS ice class, then the given loads in the file's order.

    Results of releases 0.1 and 0.2 were solved without `default_areas`.
    """
    return (
        *([PolarClassCase(case, default_areas=default_areas)] if case.ship.polar_class else []),
        *([IceClassCase(case, case.ice_class, ice_class.EDITION)] if case.ice_class else []),
        *(GivenLoadCase(case, table, table.source or NO_SOURCE) for table in case.load),
    )


def all_load_cases(case: Case, *, default_areas: bool = True) -> tuple[LoadCase, ...]:
    """Each followed by its further loads, for the direct calculation."""
    mains = load_cases(case, default_areas=default_areas)
    return tuple(each for main in mains for each in (main, *main.further_loads()))
