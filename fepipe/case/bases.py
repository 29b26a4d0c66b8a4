"""A case with several load bases, as one case for each.

All that takes a case speaks of its first basis alone, so no basis can speak for another.
"""

from typing import Literal

from fepipe.case.schema.chapter import RuleOverrides
from fepipe.case.schema.loads import GivenLoad, IceClassLoad
from fepipe.case.schema.root import Case
from fepipe.rules import ice_class
from fepipe.rules.standing import RULE_EDITION

BasisKind = Literal["polar_class", "ice_class", "given"]
NO_SOURCE = "A load given in the case file"


def split(case: Case) -> tuple[Case, ...]:
    """The Polar Class, the RS ice class, then the given loads in the file's order."""
    others = [_alone(case, table) for table in (case.ice_class, *case.load) if table]
    if case.ship.polar_class is None:
        return tuple(others)
    return case.model_copy(update={"ice_class": None, "load": ()}), *others


def load_table(case: Case) -> IceClassLoad | GivenLoad | None:
    """The table of the first basis, or None if that is the Polar Class."""
    return None if case.ship.polar_class else case.ice_class or case.load[0]


def basis_name(case: Case) -> str:
    table = load_table(case)
    return table.name if table else case.ship.polar


def basis_kind(case: Case) -> BasisKind:
    return "polar_class" if case.ship.polar_class else "ice_class" if case.ice_class else "given"


def basis_source(case: Case) -> str:
    """The rule's edition, or what the case says of a given load."""
    table = load_table(case)
    if isinstance(table, GivenLoad):
        return table.source or NO_SOURCE
    return ice_class.EDITION if table else RULE_EDITION


def patch_prefix(case: Case) -> str:
    table = load_table(case)
    return f"{table.name}-" if table else ""


def place_of(case: Case, path: object) -> str:
    """What a message about this basis starts with."""
    table = load_table(case)
    return f"{path}: for {table.name}" if table else str(path)


def _alone(case: Case, table: IceClassLoad | GivenLoad) -> Case:
    """Without the Polar Class's hull areas and tables, and with the basis's own belt and wear."""
    grillage = case.grillage
    changes: dict[str, object] = {"zone": (), "ice_belt_m": table.belt_m or grillage.ice_belt_m}
    if table.wear_addition_mm:
        wear = {"wear_addition_mm": table.wear_addition_mm}
        changes["plating"] = grillage.plating.model_copy(update=wear)
        changes["strake"] = tuple(strake.model_copy(update=wear) for strake in grillage.strake)
    is_class = isinstance(table, IceClassLoad)
    return case.model_copy(
        update={
            "ship": case.ship.model_copy(update={"polar_class": None}),
            "grillage": grillage.model_copy(update=changes),
            "ice_class": table if is_class else None,
            "load": () if is_class else (table,),
            "hull_girder": None,
            "stem": None,
            "rule": RuleOverrides(),
        }
    )
