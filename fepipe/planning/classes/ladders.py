"""The families of classes, and one case as it would be written for each class of a family.

What a case gives for its own class proves nothing in another. A ladder takes such values away, or
lets them grow as the rule's own do.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import Any

from fepipe.case import Case
from fepipe.case.schema.loads import IceClassLoad
from fepipe.case.validation.load_cases import ice_class_problems
from fepipe.errors import InputError
from fepipe.inputs.coordinates import Band
from fepipe.inputs.problems import refusal
from fepipe.inputs.unvalidated import Unvalidated
from fepipe.messages import message
from fepipe.planning.classes.keys import with_keys, without
from fepipe.rules.class_keys import MIDBODY, TABLE
from fepipe.rules.families import FAMILIES, KEYS, keys_of, own_keys
from fepipe.rules.load_case import CaseLoad
from fepipe.rules.load_cases import class_case
from fepipe.rules.polar.formulas.hull import POLAR_CLASSES, PolarClass
from fepipe.rules.polar.formulas.ice_belt import AT_THE_WATERLINE, ice_belt_m, part_of_ship
from fepipe.rules.polar.load_case import PolarClassCase
from fepipe.side.structure import TYPED_MM
from fepipe.units import MM_PER_M

_WATERLINES = ("upper_ice_waterline_m", "lower_ice_waterline_m")
_ANY_WATERLINES_M = 10.0, 20.0  # to measure by how much one class's belt exceeds another's


class Ladder(ABC):
    """One family's classes, from the lowest, for one case."""

    def __init__(
        self, case: Case, family: str, classes: tuple[str, ...], regions: tuple[str, ...]
    ) -> None:
        """`regions` run from the bow to the stern."""
        self.case, self.family, self.classes, self._regions = case, family, classes, regions
        names = (case.ship.polar_class, case.ice_class and case.ice_class.name)
        self.own: str | None = next((name for name in names if name in classes), None)

    @property
    @abstractmethod
    def has_the_rule(self) -> bool:
        """Whether the case is written for this rule, so that its region and its belt apply."""

    @abstractmethod
    def cases_in(self, name: str) -> list[Case]:
        """Return the cases that have to pass for a class, or raise the InputError of such a case.

        There are several only where the case leaves open something on which the class depends.
        """

    @abstractmethod
    def load_case(self, case: Case) -> CaseLoad: ...

    def missing(self) -> tuple[str, ...]:
        """Return the keys that place the side under a rule for which the case is not written."""
        if self.has_the_rule:
            return ()
        keys = [f"ship.{key}" for key in _WATERLINES if getattr(self.case.ship, key) is None]
        return (*keys, *([f"{TABLE}.region"] if _part_of_ship(self.case) is None else []))

    def assumptions(self) -> tuple[str, ...]:
        return () if self.has_the_rule else (message("highest.region", region=self.region),)

    @property
    def region(self) -> str:
        """This rule's region for a side that another rule has placed."""
        part, regions = _part_of_ship(self.case), self._regions
        shoulder = regions[1] if len(regions) > 3 else regions[0]
        return (regions[0], shoulder, *regions[-2:])[MIDBODY if part is None else part]

    def _plain(self) -> Case:
        """Return the case without the belt and the wear additions that its own rule takes."""
        strakes = (f"strake[{n}]" for n in range(1, len(self.case.grillage.strake) + 1))
        wear = (f"grillage.{table}.wear_addition_mm" for table in ("plating", *strakes))
        return without(self.case, ("grillage.ice_belt_m", *wear))

    def _grown(self, given: Band, own: Band, other: Band) -> Band:
        """Widen a belt by as much as the rule's grows. An edge of the panel stays where it is."""
        grillage, typed_m = self.case.grillage, TYPED_MM / MM_PER_M
        (low, high), bottom = given, grillage.coordinates.bottom_z_m
        if low > bottom + typed_m:
            low -= max(own[0] - other[0], 0.0)
        if high < bottom + grillage.height_m - typed_m:
            high += max(other[1] - own[1], 0.0)
        return round(low, 6), round(high, 6)


class PolarLadder(Ladder):
    def __init__(self, case: Case) -> None:
        super().__init__(case, "polar", POLAR_CLASSES[::-1], AT_THE_WATERLINE)

    @property
    def has_the_rule(self) -> bool:
        return self.own is not None

    def cases_in(self, name: Any) -> list[Case]:
        if self.has_the_rule:
            return [with_keys(self.case, {"ship.polar_class": name, **dict(self._belts(name))})]
        if self.region == "B":
            raise InputError("ship.bow_station: is missing. The bow's load rests on it.")
        return [with_keys(self._plain(), {"ship.polar_class": name, "ship.region": self.region})]

    def load_case(self, case: Case) -> CaseLoad:
        return PolarClassCase(case)

    def assumptions(self) -> tuple[str, ...]:
        is_unsaid = not self.has_the_rule and self.region == "Si"
        return (*super().assumptions(), *([message("highest.plain_stern")] if is_unsaid else []))

    def _belts(self, name: PolarClass) -> Iterator[tuple[str, Band]]:
        """Yield the areas at the waterline, grown for a class, unless the waterline says it."""
        ship, zones = self.case.ship, enumerate(self.case.grillage.zone, 1)
        if ship.upper_ice_waterline_m:
            return
        bands = [("grillage.ice_belt_m", ship.polar_region, self.case.ice_belt_m)]
        bands += [(f"grillage.zone[{n}].z_m", zone.region, zone.z_m) for n, zone in zones]
        for key, region, band in bands:
            own, other = (
                ice_belt_m(each, region, *_ANY_WATERLINES_M, stern_first=ship.stern_first)
                for each in (ship.polar, name)
            )
            if region in AT_THE_WATERLINE and other != own:
                yield key, self._grown(band, own, other)


class IceClassLadder(Ladder):
    """A family of [ice_class]. All that it needs of the rule is in the rule's `Keys`."""

    def __init__(self, case: Case, family: str, classes: tuple[str, ...]) -> None:
        self._keys = keys_of(classes[0])
        super().__init__(case, family, classes, self._keys.regions)

    @property
    def has_the_rule(self) -> bool:
        return self.case.ice_class is not None and keys_of(self.case.ice_class.name) is self._keys

    def cases_in(self, name: str) -> list[Case]:
        if name == self.own:
            return [self.case]
        start, found, faults = self._start(name), [], []
        try:
            possibilities = self._keys.in_class(start.ice_class, name)
        except InputError as error:
            possibilities, faults = [{}], [str(error)]
        for changes in possibilities:
            values = {f"{TABLE}.{key}": value for key, value in changes.items()}
            found.append(case := with_keys(start, values | {f"{TABLE}.name": name}))
            given = case.model_dump(mode="json", exclude_defaults=True, warnings=False)
            faults += map(str, ice_class_problems(Unvalidated(given)))
        if faults:
            raise refusal(list(dict.fromkeys(faults)))
        return [self._with_belt(case, name) for case in found]

    def load_case(self, case: Case) -> CaseLoad:
        return class_case(case)

    def missing(self) -> tuple[str, ...]:
        has_belt = self.has_the_rule or _belt_by_rule(self._start(self.classes[-1]))
        return (*super().missing(), *([] if has_belt else ["ship.breadth_m"]))

    def _start(self, name: str) -> Case:
        """Return the case with a table of this rule: its own, or else a bare one for the class."""
        if self.has_the_rule:
            return self.case
        given = {"name": name, "region": self.region, **self._keys.unsaid}
        table = IceClassLoad.model_validate(given)
        return with_keys(self.case if self.case.ship.polar_class else self._plain(), {TABLE: table})

    def _with_belt(self, case: Case, name: str) -> Case:
        """Let the waterlines give the class's belt, or else let the case's own belt grow."""
        other = _belt_by_rule(case)
        if not self.has_the_rule or (other and case.ship.has_both_waterlines):
            return _without_belt(case)
        if self.own and self.classes.index(name) < self.classes.index(self.own):
            return case
        if not (other and (own := _belt_by_rule(self.case))):
            raise InputError(f"ship.breadth_m: is missing. The belt of {name} follows from it.")
        assert case.ice_class is not None
        given = case.ice_class.belt_m or case.ice_belt_m
        return with_keys(case, {f"{TABLE}.belt_m": self._grown(given, own, other)})


def ladders(case: Case) -> list[Ladder]:
    """Return every family, in an order that is the same for all cases."""
    found: list[Ladder] = [PolarLadder(case)]
    for rule, keys in zip(FAMILIES, KEYS, strict=True):
        families = keys.ladders or {rule: keys.names}
        found += (IceClassLadder(case, *each) for each in families.items())
    return found


def _without_belt(case: Case) -> Case:
    """Take the given belt from [ice_class]. A Polar Class keeps the grillage's."""
    shared = [] if case.ship.polar_class else ["grillage.ice_belt_m"]
    return without(case, (f"{TABLE}.belt_m", *shared))


def _belt_by_rule(case: Case) -> Band | None:
    return class_case(_without_belt(case)).belt_by(*_ANY_WATERLINES_M)


def _part_of_ship(case: Case) -> int | None:
    """Return where the side lies along the ship, or None unless the case names one such part."""
    if table := case.ice_class:
        return own_keys(table).parts[0]
    named = (case.ship.region, *(zone.region for zone in case.grillage.zone))
    found = {part_of_ship(region) for region in named if region}
    return found.pop() if len(found) == 1 else None
