"""`fepipe.run`."""

from collections.abc import Sequence
from pathlib import Path

import fepipe
from fepipe.api import PathLike
from fepipe.assess.events import Listener, ignore
from fepipe.errors import InputError
from fepipe.results.data import RunResult


def run(
    case: PathLike,
    *,
    out: PathLike | None = None,
    patches: Sequence[str] = (),
    jobs: int | None = None,
    progress: Listener | None = None,
) -> RunResult:
    """Find the capacity at each position, write the results folder, and return the result.

    `out` is `<case stem>-results` in the current folder by default. `patches` names the
    positions (all by default), and `jobs` is how many run at once. `progress=print` shows
    the work as it goes. Bad input raises `InputError`.
    """
    from fepipe.assess.plan import make_plan
    from fepipe.assess.run import run_plan
    from fepipe.output.curve_plot import write_curve_plot

    if jobs is not None and jobs < 1:
        raise InputError(f"--jobs is {jobs}, but must be 1 or more.")
    return run_plan(
        make_plan(Path(case), patches),
        results_folder(case, out),
        version=fepipe.__version__,
        jobs=jobs,
        listener=progress or ignore,
        plot=write_curve_plot,
    )


def results_folder(case: PathLike, out: PathLike | None) -> Path:
    """Where `run` puts its results."""
    return Path(f"{Path(case).stem}-results" if out is None else out)
