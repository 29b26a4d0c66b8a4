"""The load cases that a case file has."""

from fepipe.case import Case
from fepipe.messages import message
from fepipe.rules.given.load_case import GivenLoadCase
from fepipe.rules.ice_class.formulas import EDITION
from fepipe.rules.ice_class.load_case import IceClassCase
from fepipe.rules.load_case import CaseLoad
from fepipe.rules.polar.load_case import PolarClassCase

NO_SOURCE = message("source.given")


def load_cases(case: Case, *, default_areas: bool = True) -> tuple[CaseLoad, ...]:
    """Return the Polar Class, the RS ice class, and then the given loads in the file's order.

    Results of releases 0.1 and 0.2 were solved without `default_areas`.
    """
    return (
        *([PolarClassCase(case, default_areas=default_areas)] if case.ship.polar_class else []),
        *([IceClassCase(case, case.ice_class, EDITION)] if case.ice_class else []),
        *(GivenLoadCase(case, table, table.source or NO_SOURCE) for table in case.load),
    )


def all_load_cases(case: Case, *, default_areas: bool = True) -> tuple[CaseLoad, ...]:
    """Return the load cases of the direct calculation: each one, and then its further loads."""
    mains = load_cases(case, default_areas=default_areas)
    return tuple(each for main in mains for each in (main, *main.further_loads()))
