"""`fepipe.sweep`."""

from pathlib import Path

import fepipe
from fepipe.api import PathLike, reporting, results_folder
from fepipe.assess.placement.candidates import DEFAULT_STEP_M, grid_candidates
from fepipe.assess.sweep import sweep_plan
from fepipe.errors import InputError
from fepipe.inputs.opened import guarding_inputs
from fepipe.planning.listed_positions import listed_candidates
from fepipe.planning.plans import make_plan
from fepipe.results.sweep import SweepResult
from fepipe.workers.events import Listener, ignore
from fepipe.workers.executor import open_executor


@guarding_inputs()
def sweep(
    case: PathLike,
    *,
    out: PathLike | None = None,
    load: str | None = None,
    grid: bool = False,
    step_m: float | None = None,
    positions: PathLike | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    report: bool = True,
    lang: str = "en",
    progress: Listener | None = None,
) -> SweepResult:
    """Search the web frames and stringers of the strengthened area for the weakest position.

    The candidates stand at most `step_m` apart, and `grid` solves them all. `positions` is a CSV
    or xlsx file to take them from instead. `load` names the load case, by default the first.
    The other arguments are those of `run`.
    """
    listener = progress or ignore
    reporting.check_language(lang)
    if positions is not None and (grid or step_m is not None):
        raise InputError("--positions lists the locations, so leave out --grid and --step-m.")
    plan = make_plan(Path(case), load=load)
    if positions is None:
        step = DEFAULT_STEP_M if step_m is None else step_m
        candidates = grid_candidates(plan, step, "grid" if grid else "search")
    else:
        candidates = listed_candidates(plan, Path(positions))
    folder = results_folder(case, out)

    def draw_map(result: SweepResult, path: Path) -> None:
        from fepipe.output.side_maps import write_sweep_map

        write_sweep_map(result, plan.layout, path)

    with open_executor(jobs, scheduler) as executor:
        result = sweep_plan(
            plan,
            candidates,
            folder,
            version=fepipe.__version__,
            executor=executor,
            listener=listener,
            draw_map=draw_map,
        )
    if report:
        reporting.report_on(folder, lang, listener)
    return result
