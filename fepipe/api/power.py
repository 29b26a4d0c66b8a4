"""`fepipe.shaft_power`."""

from pathlib import Path

import fepipe
from fepipe.api import PathLike
from fepipe.power.requirement import PowerResult, minimum_power
from fepipe.power.schema import read_power_case


def shaft_power(case: PathLike) -> PowerResult:
    """The least shaft power for RS ice classes Ice2 to Arc9. Bad input raises `InputError`."""
    return minimum_power(read_power_case(Path(case)), fepipe.__version__)
