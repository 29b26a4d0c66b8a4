"""A case file, read and turned into the positions to solve. Bad input is refused here."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from fepipe.assess.positions import Positions, find_positions
from fepipe.case import Case, read_case
from fepipe.checks.loads import DesignLoad, design_load
from fepipe.checks.scantlings import net_scantlings
from fepipe.errors import InputError


@dataclass(frozen=True)
class Plan:
    """What a command will work on."""

    path: Path
    source: bytes  # the file as it was read, since the user may edit it during the run
    case: Case
    load: DesignLoad
    positions: Positions
    selection: tuple[str, ...]  # the names given with --patch
    case_warnings: tuple[str, ...]

    @property
    def warnings(self) -> tuple[str, ...]:
        """All that is known to be doubtful before any meshing."""
        placed = self.positions.warnings
        named = [f"{name}: {text}" for name, texts in placed.items() for text in texts]
        return (*self.case_warnings, *named)


def make_plan(path: Path, selection: Sequence[str] = ()) -> Plan:
    """Read the case, and place its patches."""
    names = (selection,) if isinstance(selection, str) else tuple(selection)
    case = read_case(path)
    source = path.read_bytes()
    try:
        load = design_load(case)
        warnings = (*load.warnings, *net_scantlings(case).warnings)
        if (wear_mm := case.grillage.plating.wear_addition_mm) is not None:
            warnings += (f"The result rests on the case's own wear addition of {wear_mm:g} mm.",)
        positions = find_positions(case, names)
    except InputError as error:
        raise InputError(f"{path}: {error}") from error
    return Plan(path, source, case, load, positions, names, warnings)
