"""A case file, read and turned into the positions to solve. Bad input is refused here."""

import hashlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count
from pathlib import Path

from fepipe.assess.placement.rule import (
    Positions,
    check_selection,
    find_positions,
    required_pressure,
)
from fepipe.assess.position import PositionJob, position_job
from fepipe.case import Case
from fepipe.case.files.inline import naming_rows
from fepipe.case.reader import parse_for_work
from fepipe.case.sides import read_side
from fepipe.errors import InputError, input_from
from fepipe.inputs.syntax import list_warnings
from fepipe.inputs.text import TextFile
from fepipe.layout.patch import Patch
from fepipe.results.run import Loads, stored_loads
from fepipe.rules.load_cases import LoadCase, load_cases
from fepipe.side import Side
from fepipe.side.offset_faults import refuse_misleading_offsets
from fepipe.side_model.meshing.size_limit import refuse_oversized
from fepipe.side_model.source import ModelSource, model_source


@dataclass(frozen=True)
class Plan:
    """What a command will work on, under one load case."""

    path: Path
    source: bytes  # the file as it was read, since the user may edit it during the run
    load_case: LoadCase
    positions: Positions
    selection: tuple[str, ...]  # the names given with --patch
    typing_warnings: tuple[str, ...]

    @property
    def case(self) -> Case:
        return self.load_case.case

    @property
    def side(self) -> Side:
        return self.load_case.side

    @property
    def model_source(self) -> ModelSource:
        return model_source(self.case, self.side)

    @property
    def sha256(self) -> str:
        return hashlib.sha256(self.source).hexdigest()

    @property
    def case_warnings(self) -> tuple[str, ...]:
        of_load = self.load_case.design_load.warnings
        found = [*self.typing_warnings, *of_load, *self.side.warnings]
        return tuple(dict.fromkeys(found))

    @property
    def warnings(self) -> tuple[str, ...]:
        """All that is known to be doubtful before any meshing."""
        placed = self.positions.warnings
        named = [f"{name}: {text}" for name, texts in placed.items() for text in texts]
        return (*self.case_warnings, *named)

    @property
    def loads(self) -> Loads:
        """The load as results store it."""
        return stored_loads(self.load_case.design_load)

    def required_mpa(self, patch: Patch) -> float:
        return required_pressure(self.load_case, patch)

    def free_names(self, pattern: str) -> Iterator[str]:
        """Numbered names that no planned position has."""
        taken = {patch.name.casefold() for patch in self.positions.patches}
        names = (self.load_case.prefix + pattern.format(number) for number in count(1))
        return (name for name in names if name.casefold() not in taken)

    def job(
        self, patch: Patch, *, with_fields: bool = True, measures_error: bool | None = None
    ) -> PositionJob:
        job = position_job(self.load_case, patch, self.required_mpa(patch), with_fields=with_fields)
        return replace(job, measures_error=measures_error)


def make_plans(path: Path, selection: Sequence[str] = ()) -> tuple[Plan, ...]:
    """Read the case, and place the patches of each of its load cases."""
    return plans_of(read_side(path), path, selection)


def plans_of(file: TextFile, path: Path, selection: Sequence[str] = ()) -> tuple[Plan, ...]:
    """The same for a case that stands alone, and that `path` only names."""
    names = (selection,) if isinstance(selection, str) else tuple(selection)
    case = parse_for_work(file.text, path)
    with input_from(path):
        refuse_misleading_offsets(case)
    loads: list[LoadCase] = []
    for each in load_cases(case):
        with input_from(each.place(path)), naming_rows(file.text):
            loads += [each, *each.further_loads()]
    doubts = (*file.warnings, *list_warnings(file.text))
    plans = []
    for each in loads:
        with input_from(each.place(path)), naming_rows(file.text):
            plan = Plan(path, file.content, each, find_positions(each, names), names, doubts)
            refuse_oversized(each.side, plan.model_source.mesh, plan.positions.patches)
        plans.append(plan)
    with input_from(path):
        check_selection(loads, names)
    return tuple(plans)


def make_plan(path: Path, selection: Sequence[str] = (), load: str | None = None) -> Plan:
    """Of the named load case, or else of the first that has a selected patch."""
    return plan_among(make_plans(path, selection), load)


def plan_among(found: Sequence[Plan], load: str | None = None) -> Plan:
    path, plans = found[0].path, {plan.load_case.name: plan for plan in found}
    if load is None:
        return min(plans.values(), key=lambda plan: not plan.positions.patches)
    if load not in plans:
        raise InputError(
            f'{path}: --load "{load}" is not a load of this case. '
            f"The choices are: {', '.join(plans)}."
        )
    return plans[load]
