"""`fepipe.run`."""

from collections.abc import Sequence
from pathlib import Path

import fepipe
from fepipe.api import PathLike, results_folder
from fepipe.assess.batch import Where
from fepipe.assess.events import Event, Listener, ignore
from fepipe.assess.plan import make_plan
from fepipe.assess.run import run_plan
from fepipe.errors import InputError
from fepipe.results.data import RunResult
from fepipe.results.position import PatchResult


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
    where, listener = Where(jobs, scheduler), progress or ignore
    if lang not in ("en", "ru"):
        raise InputError(f'--lang is "{lang}", but must be en or ru.')
    folder = results_folder(case, out)
    result = run_plan(
        make_plan(Path(case), patches),
        folder,
        version=fepipe.__version__,
        where=where,
        listener=listener,
        plot=_plot if report else None,
        study_convergence=convergence,
    )
    if report:
        _report(folder, lang, listener)
    return result


def _plot(result: PatchResult, path: Path) -> None:
    from fepipe.output.curve_plot import write_curve_plot

    write_curve_plot(result, path)


def _report(folder: Path, lang: str, listener: Listener) -> None:
    """The results are safe by now, and a fault in the report must not hide their verdict."""
    listener(Event("note", "Writing the report."))
    try:
        from fepipe.output.report import write_report

        write_report(folder, lang)
    except Exception as error:
        listener(Event("warning", f"No report was written; try `fepipe report`. {error}"))
