"""A case file, read and turned into the positions to solve. Bad input is refused here."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from fepipe.assess.placement.rule import Positions, find_positions, required_pressure
from fepipe.case import Case, parse_case
from fepipe.case.bases import basis_name, place_of, split
from fepipe.case.reader import read_whole
from fepipe.errors import InputError, input_from
from fepipe.inputs.syntax import list_warnings
from fepipe.loads.polar_class import DesignLoad, design_load
from fepipe.model.meshing.size_limit import refuse_oversized
from fepipe.model.patch import Patch
from fepipe.results.run import Loads, stored_loads
from fepipe.side import Side, build_side


@dataclass(frozen=True)
class Plan:
    """What a command will work on, under one load basis."""

    path: Path
    source: bytes  # the file as it was read, since the user may edit it during the run
    case: Case
    side: Side
    load: DesignLoad
    positions: Positions
    selection: tuple[str, ...]  # the names given with --patch
    typing_warnings: tuple[str, ...]

    @property
    def sha256(self) -> str:
        return hashlib.sha256(self.source).hexdigest()

    @property
    def case_warnings(self) -> tuple[str, ...]:
        return tuple(
            dict.fromkeys((*self.typing_warnings, *self.load.warnings, *self.side.warnings))
        )

    @property
    def warnings(self) -> tuple[str, ...]:
        """All that is known to be doubtful before any meshing."""
        placed = self.positions.warnings
        named = [f"{name}: {text}" for name, texts in placed.items() for text in texts]
        return (*self.case_warnings, *named)

    @property
    def loads(self) -> Loads:
        """The load as results store it."""
        return stored_loads(self.load)

    def required_mpa(self, patch: Patch) -> float:
        return required_pressure(self.case, patch)


def make_plans(path: Path, selection: Sequence[str] = ()) -> tuple[Plan, ...]:
    """Read the case, and place the patches of each of its load bases."""
    names = (selection,) if isinstance(selection, str) else tuple(selection)
    source, text = read_whole(path)
    whole = parse_case(text, str(path))
    doubts = tuple(list_warnings(text))
    plans = []
    for case in split(whole):
        with input_from(place_of(case, path)):
            side, load = build_side(case), design_load(case)
            positions = find_positions(case, names, whole)
            refuse_oversized(case, side, positions.patches)
        plans.append(Plan(path, source, case, side, load, positions, names, doubts))
    return tuple(plans)


def make_plan(path: Path, selection: Sequence[str] = (), basis: str | None = None) -> Plan:
    """Of the named load basis, or else of the first that has a selected patch."""
    plans = {basis_name(plan.case): plan for plan in make_plans(path, selection)}
    if basis is None:
        return min(plans.values(), key=lambda plan: not plan.positions.patches)
    if basis not in plans:
        raise InputError(
            f'{path}: --load "{basis}" is not a load of this case. '
            f"The choices are: {', '.join(plans)}."
        )
    return plans[basis]
