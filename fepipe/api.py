"""One function for each command. Each imports only what it needs, to keep start-up short."""

from __future__ import annotations

import os
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import fepipe
from fepipe.assess.events import Event, Listener
from fepipe.errors import InputError

if TYPE_CHECKING:
    from fepipe.results.data import MeshSummary, RunResult

PathLike = str | os.PathLike[str]


def init(template: str | None = None, *, out: PathLike = "case.toml") -> Path:
    """Write a commented case file to start from, and return its path. Never overwrites."""
    from fepipe import case

    text = case.template() if template is None else case.template(template)
    path = Path(out)
    try:
        with path.open("x", encoding="utf-8") as file:
            file.write(text)
    except FileExistsError as error:
        raise InputError(f"{path}: already exists. Name a new file with --out.") from error
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}.") from error
    return path


def mesh(
    case: PathLike,
    *,
    out: PathLike | None = None,
    patches: Sequence[str] = (),
    progress: Listener | None = None,
) -> tuple[MeshSummary, ...]:
    """Build and audit the model of each position, without solving.

    `out` is a folder for the meshes as VTU, and `patches` names the positions (all by default).
    """
    from fepipe.assess.meshes import build_meshes
    from fepipe.assess.plan import make_plan

    plan = make_plan(Path(case), patches)
    listener = progress or _ignore
    for warning in plan.warnings:
        listener(Event("warning", warning))
    return build_meshes(plan, None if out is None else Path(out))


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
        listener=progress or _ignore,
        plot=write_curve_plot,
    )


def results_folder(case: PathLike, out: PathLike | None) -> Path:
    """Where `run` puts its results."""
    return Path(f"{Path(case).stem}-results" if out is None else out)


def _ignore(event: Event) -> None:
    """The listener of a caller who wants no progress."""
