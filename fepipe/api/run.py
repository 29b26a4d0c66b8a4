"""`fepipe.run`."""

import contextlib
import importlib
from collections.abc import Sequence
from pathlib import Path

import fepipe
from fepipe.api import PathLike, reporting, results_folder
from fepipe.assess.placement.plan import make_plans
from fepipe.assess.run import run_plans
from fepipe.results.position import PatchResult
from fepipe.results.run import RunResult
from fepipe.workers.events import Event, Listener, ignore
from fepipe.workers.executor import open_executor


def run(
    case: PathLike,
    *,
    out: PathLike | None = None,
    patches: Sequence[str] = (),
    jobs: int | None = None,
    scheduler: str | None = None,
    convergence: bool = False,
    report: bool = True,
    lang: str = "en",
    progress: Listener | None = None,
) -> RunResult:
    """Check the case, find the capacity at each position, and write the results folder.

    `out` is `<case stem>-results` in the current folder by default. `patches` names the
    positions (all by default). `jobs` is how many run at once here, and `scheduler` is the
    address of a dask cluster to use instead. `convergence` repeats the governing position with
    other settings. `progress=print` shows the work as it goes. Bad input raises `InputError`.
    """
    listener = progress or ignore
    reporting.check_language(lang)
    plans, folder = make_plans(Path(case), patches), results_folder(case, out)
    with open_executor(jobs, scheduler) as executor:
        result = run_plans(
            plans,
            folder,
            version=fepipe.__version__,
            executor=executor,
            listener=_loading_plots(listener),
            plot=_plot,
            study_convergence=convergence,
        )
    if report:
        reporting.report_on(folder, lang, listener)
    return result


def _loading_plots(listener: Listener) -> Listener:
    """Load matplotlib while the first worker starts, rather than once it has finished."""

    def hear(event: Event) -> None:
        listener(event)
        if event.kind == "started":
            with contextlib.suppress(Exception):  # `_plot` meets it again, and it is reported then
                importlib.import_module("fepipe.output.curve_plot")

    return hear


def _plot(result: PatchResult, path: Path) -> None:
    from fepipe.output.curve_plot import write_curve_plot

    write_curve_plot(result, path)
