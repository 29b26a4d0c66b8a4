"""Read a case file, and make a plan for each of its load cases. Bad input is refused here."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from fepipe.assess.capacity.criteria import TwoTangents
from fepipe.assess.placement.positions import find_positions
from fepipe.assess.plan import Plan
from fepipe.case import Case
from fepipe.case.files.inline import naming_rows
from fepipe.case.reader import text_warnings
from fepipe.case.sides import read_side
from fepipe.errors import InputError, input_from
from fepipe.fem.settings import Settings
from fepipe.inputs.text import TextFile
from fepipe.planning.deviations import setting_deviations
from fepipe.planning.own_patches import check_selection, in_the_belt, own_patch
from fepipe.planning.particulars import particulars_of
from fepipe.planning.workable import workable_case
from fepipe.rules.load_case import CaseLoad
from fepipe.rules.load_cases import load_cases
from fepipe.side import Side
from fepipe.side.measured import MeasuredCase
from fepipe.side_model.meshing.size_limit import refuse_oversized
from fepipe.side_model.source import SideSource, side_source

if TYPE_CHECKING:
    from fepipe.yard_model.source import YardSource


@dataclass(frozen=True, kw_only=True)
class CasePlan(Plan):
    """The plan of a case file, for the commands that also need the case itself."""

    source: "SideSource | YardSource"
    load_case: CaseLoad

    @property
    def case(self) -> Case:
        return self.load_case.case

    @property
    def side(self) -> Side:
        return self.load_case.side


def make_plans(path: Path, selection: Sequence[str] = ()) -> tuple[CasePlan, ...]:
    """Read the case, and place the patches of each of its load cases."""
    return plans_of(read_side(path), path, selection)


def plans_of(file: TextFile, path: Path, selection: Sequence[str] = ()) -> tuple[CasePlan, ...]:
    """Make the plans of a case whose text is at hand. `path` only names it."""
    names = (selection,) if isinstance(selection, str) else tuple(selection)
    case = workable_case(file, path)
    loads: list[CaseLoad] = []
    for each in load_cases(case):
        with input_from(each.error_prefix(path)), naming_rows(file.text):
            loads += [each, *each.further_loads()]
    plans = []
    for each in loads:
        with input_from(each.error_prefix(path)), naming_rows(file.text):
            plans.append(plan := plan_of(each, names, file, path))
            if isinstance(plan.source, SideSource):
                refuse_oversized(each.side, plan.source.mesh, plan.positions.patches)
    with input_from(path):
        check_selection(loads, names)
    return tuple(plans)


def plan_of(
    load_case: CaseLoad,
    selection: Sequence[str] = (),
    file: TextFile = TextFile(b"", ""),  # noqa: B008
    path: Path = Path(),
) -> CasePlan:
    """Make the plan of one load case. A case that was made in memory has no file."""
    case, analysis = load_case.case, load_case.case.analysis
    of_load = load_case.design_load.warnings
    # A faulty patch of the user's is a fault in the file, whether or not it is selected.
    own = [own_patch(load_case, user) for user in case.patch]
    warnings = (*text_warnings(file), *of_load, *load_case.side.warnings)
    source = _source(load_case)
    positions = find_positions(load_case, own, selection)
    if isinstance(case, MeasuredCase) and not (positions.patches or selection):
        positions = find_positions(load_case, [in_the_belt(load_case)])
    return CasePlan(
        name=case.name,
        path=path,
        content=file.content,
        source=source,
        **mesh_files(case),
        particulars=particulars_of(case, source),
        load_case=load_case,
        positions=positions,
        selection=tuple(selection),
        rules=case.ship.rules,
        settings=Settings(step_scale=analysis.step_scale),
        reading=TwoTangents(*(percent / 100 for percent in analysis.capacity_points_percent)),
        stop_at_mpa=analysis.stop_at_mpa,
        wanted_margin_percent=case.sizing.margin_percent,
        deviations=setting_deviations(case, load_case.side),
        case_warnings=tuple(dict.fromkeys(warnings)),
    )


def _source(load_case: CaseLoad) -> "SideSource | YardSource":
    if not isinstance(load_case.case, MeasuredCase):
        return side_source(load_case)
    from fepipe.yard_model.source import yard_source  # only a mesh pays for these imports

    return yard_source(load_case)


def parametric_plans(plans: Sequence[CasePlan], why: str) -> Sequence[CasePlan]:
    """Return the plans, or refuse a yard's own mesh. `why` says what needs [grillage]."""
    if plans[0].mesh_sha256:
        raise InputError(f"{plans[0].path}: has a mesh of its own in [model], but {why}")
    return plans


def mesh_files(case: Case) -> dict[str, Any]:
    """Return the fields of a plan that carry the case's mesh, if it has one."""
    if not isinstance(case, MeasuredCase):
        return {}
    copies: dict[str, bytes] = {}
    for number, file in enumerate(case.mesh_files):
        is_taken = file.path.name.casefold() in map(str.casefold, copies)
        copies[f"{number}-{file.path.name}" if is_taken else file.path.name] = file.content
    return {"mesh_files": copies, "mesh_sha256": case.mesh_sha256}


def make_plan(path: Path, selection: Sequence[str] = (), load: str | None = None) -> CasePlan:
    """Make the plan of the named load case, or else of the first that has a selected patch."""
    return plan_among(make_plans(path, selection), load)


def plan_among(found: Sequence[CasePlan], load: str | None = None) -> CasePlan:
    path, plans = found[0].path, {plan.load_case.name: plan for plan in found}
    if load is None:
        return min(plans.values(), key=lambda plan: not plan.positions.patches)
    if load not in plans:
        raise InputError(
            f'{path}: --load "{load}" is not a load of this case. '
            f"The choices are: {', '.join(plans)}."
        )
    return plans[load]
