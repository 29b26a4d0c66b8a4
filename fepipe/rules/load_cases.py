"""The load cases that a case file has."""

from importlib import import_module
from typing import Any

from fepipe.case import Case
from fepipe.rules.class_case import ClassCase
from fepipe.rules.families import family_of, own_keys
from fepipe.rules.given.load_case import GivenLoadCase
from fepipe.rules.load_case import CaseLoad
from fepipe.rules.polar.load_case import PolarClassCase


def class_case(case: Case, *, default_areas: bool = True) -> ClassCase[Any]:
    """Return the load case of the class that [ice_class] names."""
    assert case.ice_class
    rule = import_module(f"fepipe.rules.{family_of(case.ice_class.name)}.load_case")
    found: ClassCase[Any] = rule.LOAD_CASE(
        case, own_keys(case.ice_class), default_areas=default_areas
    )
    return found


def load_cases(case: Case, *, default_areas: bool = True) -> tuple[CaseLoad, ...]:
    """Return the Polar Class, the other ice class, and then the given loads in the file's order.

    Results of releases 0.1 and 0.2 were solved without `default_areas`.
    """
    return (
        *([PolarClassCase(case, default_areas=default_areas)] if case.ship.polar_class else []),
        *([class_case(case, default_areas=default_areas)] if case.ice_class else []),
        *(GivenLoadCase(case, table) for table in case.load),
    )


def all_load_cases(case: Case, *, default_areas: bool = True) -> tuple[CaseLoad, ...]:
    """Return the load cases of the direct calculation: each one, and then its further loads."""
    mains = load_cases(case, default_areas=default_areas)
    return tuple(each for main in mains for each in (main, *main.further_loads()))
