"""`fepipe.shaft_power`."""

from pathlib import Path

import fepipe
from fepipe.api import PathLike
from fepipe.inputs.kinds import POWER
from fepipe.inputs.text import read_text
from fepipe.power.reader import parse_power_case
from fepipe.power.requirement import PowerResult, minimum_power


def shaft_power(case: PathLike) -> PowerResult:
    """The least shaft power for RS ice classes Ice2 to Arc9. Bad input raises `InputError`."""
    path = Path(case)
    parsed = parse_power_case(read_text(path, POWER.start), str(path))
    return minimum_power(parsed, fepipe.__version__)
