"""Solve a case's positions, so that one that goes wrong does not stop the others."""

import functools
from collections.abc import Callable, Sequence

from fepipe.assess import resources
from fepipe.assess.events import Event, Listener
from fepipe.assess.job import Ending, Failure, Job, Progress
from fepipe.assess.pool import run_on_workers
from fepipe.case import Case
from fepipe.model.patch import Patch
from fepipe.model.side import Side
from fepipe.results.position import Curve, Fields, PatchResult


def run_batch(
    case: Case,
    patches: Sequence[Patch],
    required_mpa: float,
    *,
    jobs: int | None,
    listener: Listener,
    store: Callable[[PatchResult, Fields | None], None],
) -> dict[str, Failure]:
    """Hand each position's result to `store` as it ends. Return, by name, those that broke."""
    curves = {patch.name: [(0.0, 0.0)] for patch in patches}
    failures: dict[str, Failure] = {}

    def hear(event: Event) -> None:
        if event.kind == "step" and event.patch is not None:
            curves[event.patch].append((event.pressure_mpa, event.deflection_mm))
        listener(event)

    def finish(job: Job, ending: Ending) -> None:
        name = job.patch.name
        if isinstance(ending, Failure):
            failures[name] = ending
            listener(Event("detail", f"{ending.summary}\n{ending.detail}".strip(), name))
            result, fields = _unfinished(job, ending, curves[name]), None
        else:
            result, fields = ending
        store(result, fields)
        listener(Event("finished", result.verdict, name))

    threads = resources.share_threads(
        len(patches), jobs, resources.usable_cores(), resources.usable_memory_bytes()
    )
    listener(Event("detail", f"threads of each job: {threads}"))
    prepare_kernels(listener)
    queued = [Job(solve, case, patch, required_mpa) for patch in patches]
    for job in queued:
        listener(Event("queued", patch=job.patch.name))
    if len(threads) > 1:
        run_on_workers(queued, threads, hear, finish)
    else:
        for job in queued:
            listener(Event("started", patch=job.patch.name))
            finish(job, job.attempt(threads[0], functools.partial(_step, hear, job.patch.name)))
    return failures


def prepare_kernels(listener: Listener) -> None:
    """Fill the kernel cache once, rather than in every worker at the same time."""
    from fepipe.fem.compiled import is_compiled

    if not is_compiled():
        listener(Event("note", "Compiling the solver for this machine. Later runs skip this."))
        from fepipe.fem.warmup import compile_kernels

        compile_kernels()


def solve(
    case: Case, patch: Patch, required_mpa: float, *, threads: int, progress: Progress | None
) -> tuple[PatchResult, Fields]:
    """The solver, imported only by the process that runs it."""
    from fepipe.assess.position import solve_position

    return solve_position(case, patch, required_mpa, threads=threads, progress=progress)


def _step(listener: Listener, name: str, pressure_mpa: float, deflection_mm: float) -> None:
    listener(Event("step", "", name, float(pressure_mpa), float(deflection_mm)))


def _unfinished(job: Job, failure: Failure, points: list[tuple[float, float]]) -> PatchResult:
    """The curve so far. Nothing vouches for its stability, so it gives no lower bound."""
    patch = job.patch
    member = Side.from_case(job.case).nearest(patch.member, *patch.centre_mm)
    pressures, deflections = zip(*points, strict=True)
    return PatchResult(
        name=patch.name,
        member=patch.member,
        x_m=patch.x_m,
        z_m=patch.z_m,
        width_m=patch.width_m,
        height_m=patch.height_m,
        required_mpa=job.required_mpa,
        governing_member=member.name,
        verdict="inconclusive",
        reason=f"The calculation did not finish: {failure.summary.rstrip('.')}.",
        stop_reason=failure.summary,
        curve=Curve(pressures, deflections),
    )
