"""The keys that every ice class, and every given load, has in a case file."""

from collections.abc import Iterator
from typing import Any, ClassVar

from fepipe.inputs.coordinates import Band
from fepipe.inputs.fields import Wear
from fepipe.inputs.problems import Key, Problem
from fepipe.inputs.table import Table
from fepipe.inputs.unvalidated import Unvalidated

TABLE = "ice_class"
BOW, SHOULDER, MIDBODY, STERN = range(4)  # the parts of a ship, as a Polar Class divides it


class BeltLoad(Table):
    """What any such load may have of its own, in place of the grillage's."""

    belt_m: Band | None = None
    wear_addition_mm: Wear | None = None


class ClassKeys(BeltLoad):
    """[ice_class]. A family's `Keys` adds its own keys, all optional and under names of its own."""

    names: ClassVar[tuple[str, ...]]  # of the family's classes, from the lowest
    regions: ClassVar[tuple[str, ...]]  # along the ship, from the bow
    # The classes by the names of their families, if they do not all rank in one order.
    ladders: ClassVar[dict[str, tuple[str, ...]]] = {}
    ship_keys: ClassVar[tuple[str, ...]] = ()  # those of a Polar Class's in [ship] that it uses too
    # What a case that is written for another rule is taken to say, in the search for the highest.
    unsaid: ClassVar[dict[str, Any]] = {}

    name: str
    region: str | None = None

    @property
    def parts(self) -> tuple[int, ...]:
        """The parts of the ship in this region. Of three regions, the first has the shoulder."""
        index = self.regions.index(self.region or self.regions[0])
        return (index + STERN + 1 - len(self.regions),) if index else (BOW, SHOULDER)

    def of_the_ship(self, has_bulb: bool) -> Iterator[tuple[Key, object, object]]:
        """Yield what every side of a ship has to say alike: a key, its subject, and the value.

        Values of one key are compared only where they have the same subject.
        """
        yield from ()

    @classmethod
    def problems(cls, draft: Unvalidated) -> Iterator[Problem]:
        """Yield what is wrong between the values of a case that has a class of this family."""
        yield from ()

    @classmethod
    def in_class(cls, table: Any, name: str) -> list[dict[str, Any]]:
        """Return the changes that carry a table over to a class, in the search for the highest.

        None takes a key away. If the case leaves something open, there is one set of changes for
        each possibility, and the side has to pass them all.
        """
        return [{}]
