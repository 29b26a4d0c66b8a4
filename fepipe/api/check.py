"""`fepipe.check`."""

from dataclasses import replace
from pathlib import Path

import fepipe
from fepipe.api import PathLike
from fepipe.case.ship import read_ship
from fepipe.case.sides import read_side
from fepipe.planning.checked import CheckResult, ShipCheck
from fepipe.planning.checks import check_reason, check_side


def check(case: PathLike) -> CheckResult | ShipCheck:
    """Check plating, frames and whatever else the case describes by the rule's formulas.

    Under a Polar Class, the strength of web frames and stringers takes `run`. Bad input raises
    `InputError`. A ship file gives the ship's summary, with each side's own in `results`.
    """
    version = fepipe.__version__
    if (ship := read_ship(path := Path(case))) is None:
        return check_side(read_side(path), path, version)
    from fepipe.planning.ship import agreeing_sides, summarise, unsolved

    found = agreeing_sides(ship, lambda side: (side, check_side(side.file, side.path, version)))
    sides = [
        replace(
            unsolved(side, result.verdict, check_reason(result)),
            highest_classes=result.highest_classes,
        )
        for side, result in found
    ]
    named = (f"{result.name}: {text}" for _, result in found for text in result.warnings)
    return ShipCheck(
        **vars(summarise(ship, [side for side, _ in found], sides, version)),
        results=tuple(result for _, result in found),
        warnings=(*ship.file.warnings, *named),
    )
