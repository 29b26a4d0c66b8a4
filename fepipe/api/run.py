"""`fepipe.run`."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

import fepipe
from fepipe.api import PathLike, reporting, results_folder
from fepipe.assess.run import run_plans
from fepipe.case.ship import SideFile, read_ship
from fepipe.errors import InputError
from fepipe.inputs.opened import guarding_inputs
from fepipe.planning.classes.search import ClassSearch
from fepipe.planning.plans import CasePlan, make_plans, plans_of
from fepipe.planning.ship import run_if_changed, solved, work_through, workable_sides
from fepipe.results.run import RunResult
from fepipe.results.ship import ShipResult, SideSummary
from fepipe.results.store.finished import Finished
from fepipe.workers.events import Listener, ignore
from fepipe.workers.executor import open_executor


@guarding_inputs()
def run(
    case: PathLike,
    *,
    out: PathLike | None = None,
    patches: Sequence[str] = (),
    jobs: int | None = None,
    scheduler: str | None = None,
    convergence: bool = False,
    highest_class: bool = False,
    report: bool = True,
    lang: str = "en",
    progress: Listener | None = None,
) -> RunResult | ShipResult:
    """Check the case, find the capacity at each position, and write the results folder.

    `out` is `<case stem>-results` in the current folder by default. `patches` names the
    positions (all by default). `jobs` is how many run at once here, and `scheduler` is the
    address of a dask cluster to use instead. `convergence` repeats the governing position with
    other settings. `highest_class` also confirms the highest class of each family by the direct
    calculation. `progress=print` shows the work as it goes. Bad input raises `InputError`.

    A ship file gives the ship's summary, and a folder within `out` for each side.
    """
    listener = progress or ignore
    reporting.check_language(lang)
    if highest_class and patches:
        raise InputError(
            "--highest-class cannot be used with --patch, since only a whole run confirms a "
            "class. Leave out one of them."
        )
    path, folder, version = Path(case), results_folder(case, out), fepipe.__version__

    def run_side(
        plans: Sequence[CasePlan], into: Path, finished: Finished | None = None
    ) -> RunResult:
        with open_executor(jobs, scheduler) as executor:
            search = ClassSearch(plans, into, executor, highest_class, finished)
            result = run_plans(
                plans,
                into,
                version=version,
                executor=executor,
                listener=listener,
                plot=reporting.plot,
                study_convergence=convergence,
                finished=finished,
                complete=search.completed,
            )
        search.clear()
        if report:
            reporting.report_on(into, lang, listener)
        return result

    if (ship := read_ship(path)) is None:
        return run_side(make_plans(path, patches), folder)

    def work(file: SideFile) -> SideSummary:
        plans, into = plans_of(file.file, file.path, patches), folder / file.folder
        run_it = partial(run_side, plans, into)
        options = convergence, highest_class
        return solved(file, run_if_changed(plans[0], into, options, run_it, listener))

    files = workable_sides(ship, patches)
    with open_executor(jobs, scheduler) as executor, executor.shared():
        whole = work_through(ship, files, folder, work, version=version, listener=listener)
    if report:
        reporting.report_on(folder, lang, listener)
    return whole
