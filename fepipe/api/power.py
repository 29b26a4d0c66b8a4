"""`fepipe.shaft_power`."""

from dataclasses import replace
from pathlib import Path

import fepipe
from fepipe.api import PathLike
from fepipe.inputs.kinds import POWER
from fepipe.inputs.text import read_file
from fepipe.power.reader import parse_power_case
from fepipe.power.requirement import minimum_power
from fepipe.power.result import PowerResult


def shaft_power(case: PathLike) -> PowerResult:
    """The least shaft power for Ice2 to Arc9, or a Baltic class. Bad input raises `InputError`."""
    path = Path(case)
    file = read_file(path, POWER.start)
    result = minimum_power(parse_power_case(file.text, str(path)), fepipe.__version__)
    return replace(result, warnings=(*file.warnings, *result.warnings))
