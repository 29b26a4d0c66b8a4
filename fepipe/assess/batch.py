"""Solve positions, so that one that goes wrong does not stop the others, and none is lost."""

import contextlib
import functools
from collections.abc import Callable, Iterator, Sequence
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from fepipe.assess import cluster, resources
from fepipe.assess.events import Event, Listener
from fepipe.assess.identity import job_key
from fepipe.assess.job import Ending, Failure, Job, Progress
from fepipe.assess.plan import Plan
from fepipe.assess.pool import run_on_workers
from fepipe.case import Case
from fepipe.errors import InputError
from fepipe.model.patch import Patch
from fepipe.results.finished import Finished
from fepipe.results.folder import ResultsFolder
from fepipe.results.position import Curve, Fields, PatchResult
from fepipe.results.record import write_curve
from fepipe.side import build_side


@dataclass(frozen=True)
class Where:
    """In local processes, `jobs` at once, or else on the cluster of a scheduler."""

    jobs: int | None = None
    scheduler: str | None = None

    def __post_init__(self) -> None:
        if self.jobs is not None and self.jobs < 1:
            raise InputError(f"--jobs is {self.jobs}, but must be 1 or more.")
        if self.jobs is not None and self.scheduler is not None:
            raise InputError("--jobs has no meaning with --scheduler, whose workers set the pace.")


class Batch:
    """Solves one case's positions in as many rounds as it is asked for. See `open_batch`."""

    def __init__(
        self, plan: Plan, folder: ResultsFolder, jobs: int | None, client: Any, listener: Listener
    ) -> None:
        self._plan, self._folder, self._listener = plan, folder, listener
        self._jobs, self._client = jobs, client
        self._finished = Finished(folder.finished)
        self._asked = 0
        self._failures: list[Failure] = []

    def solve(
        self,
        patches: Sequence[Patch],
        *,
        with_fields: bool,
        plan: Plan | None = None,
        then: Callable[[PatchResult], None] | None = None,
    ) -> list[PatchResult]:
        """With fields, each position's files are staged too. `plan` is another load basis's."""
        plan = plan or self._plan
        jobs = [
            Job(solve, plan.case, p, plan.required_mpa(p), p.name, with_fields) for p in patches
        ]
        return self.run(jobs, then)

    def run(
        self, jobs: Sequence[Job], then: Callable[[PatchResult], None] | None = None
    ) -> list[PatchResult]:
        """A result for each job, in order; an inconclusive one where the solver broke.

        `then` gets each result as it comes, while the workers go on with the others.
        """
        self._asked += len(jobs)
        keys = {job.label: job_key(job, self._plan.sha256) for job in jobs}
        curves = {job.label: [(0.0, 0.0)] for job in jobs}
        results: dict[str, PatchResult] = {}

        def hear(event: Event) -> None:
            if event.kind == "step" and event.patch is not None:
                curves[event.patch].append((event.pressure_mpa, event.deflection_mm))
            self._listener(event)

        def announce(job: Job, result: PatchResult, remark: str = "") -> None:
            results[job.label] = result
            for warning in result.warnings:
                hear(Event("warning", warning, job.label))
            hear(Event("detail", f"{result.stop_reason}. {result.reason}", job.label))
            hear(Event("finished", result.verdict + remark, job.label))
            if then is not None:
                then(result)

        def finish(job: Job, ending: Ending) -> None:
            if isinstance(ending, Failure):
                self._failures.append(ending)
                hear(Event("detail", f"{ending.summary}\n{ending.detail}".strip(), job.label))
                result = _unfinished(job, ending, curves[job.label])
                _write_files(job, result, None, self._folder.staging)
            else:
                result, key = ending[0], keys[job.label]
                self._finished.save(key, result, functools.partial(_write_files, job, *ending))
                self._finished.copy_files(key, self._folder.staging)
            announce(job, result)

        for job in jobs:
            if stored := self._finished.load(keys[job.label]):
                self._finished.copy_files(keys[job.label], self._folder.staging)
                announce(job, stored, " (stored earlier)")
        if fresh := [job for job in jobs if job.label not in results]:
            self._dispatch(fresh, hear, finish)
        return [results[job.label] for job in jobs]

    def give_up_if_worthless(self) -> None:
        """If every position broke, that is the case's fault, or no reason to lose good results."""
        failures = self._failures
        if not failures or len(failures) < self._asked:
            return
        if all(failure.bad_input for failure in failures):
            raise InputError(f"{self._plan.path}: {failures[0].summary}")
        if self._folder.has_result:
            raise RuntimeError(
                f"no position finished, so the earlier results are kept: {failures[0].summary}"
            )

    def forget_if_complete(self) -> None:
        """Keep the stored positions only while a rerun would have something to resume."""
        if not self._failures:
            self._finished.clear()

    def _dispatch(
        self, jobs: list[Job], listener: Listener, finish: Callable[[Job, Ending], None]
    ) -> None:
        if self._client is None:
            prepare_kernels(listener)
        for job in jobs:
            listener(Event("queued", patch=job.label))
        if self._client is not None:
            cluster.run_on_cluster(self._client, jobs, listener, finish)
            return
        threads = resources.threads_of_jobs(jobs, self._jobs)
        listener(Event("detail", f"threads of each job: {threads}"))
        if len(threads) > 1:
            run_on_workers(jobs, threads, listener, finish)
            return
        for job in jobs:
            listener(Event("started", patch=job.label))
            finish(job, job.attempt(threads[0], functools.partial(_step, listener, job.label)))


@contextlib.contextmanager
def open_batch(
    plan: Plan, folder: ResultsFolder, where: Where, listener: Listener
) -> Iterator[Batch]:
    address = where.scheduler
    with contextlib.nullcontext() if address is None else cluster.connect(address) as client:
        yield Batch(plan, folder, where.jobs, client, listener)


def prepare_kernels(listener: Listener) -> None:
    """Fill the kernel cache once, rather than in every worker at the same time."""
    from fepipe.fem.compiled import cache_folder, is_compiled

    if not is_compiled():
        later = (
            "Later runs skip this." if cache_folder() else "No folder can be written to keep it."
        )
        listener(Event("note", f"Compiling the solver for this machine. {later}"))
        from fepipe.fem.warmup import compile_kernels

        compile_kernels()


def solve(
    case: Case, patch: Patch, required_mpa: float, *, threads: int, progress: Progress | None
) -> tuple[PatchResult, Fields]:
    """The solver, imported only by the process that runs it."""
    from fepipe.assess.position import solve_position

    return solve_position(case, patch, required_mpa, threads=threads, progress=progress)


def _write_files(job: Job, result: PatchResult, fields: Fields | None, folder: Path) -> None:
    if not job.with_fields:
        return
    write_curve(result.curve, folder / f"{result.name}.csv")
    if result.governing_curve is not None:
        write_curve(result.governing_curve, folder / f"{result.name}+governing.csv")
    if fields is not None:
        from fepipe.results.vtu import write_fields, write_part_names

        write_fields(fields, result, folder)
        write_part_names(fields, folder / f"{result.name}.parts.txt")


def _step(listener: Listener, name: str, pressure_mpa: float, deflection_mm: float) -> None:
    listener(Event("step", "", name, float(pressure_mpa), float(deflection_mm)))


def _unfinished(job: Job, failure: Failure, points: list[tuple[float, float]]) -> PatchResult:
    """The curve so far. Nothing vouches for its stability, so it gives no lower bound."""
    patch = job.patch
    pressures, deflections = zip(*points, strict=True)
    return PatchResult(
        **asdict(patch),
        required_mpa=job.required_mpa,
        governing_member=build_side(job.case).nearest(patch.member, *patch.centre_mm).name,
        verdict="inconclusive",
        reason=f"The calculation did not finish: {failure.summary.rstrip('.')}.",
        stop_reason=failure.summary,
        curve=Curve(pressures, deflections),
    )
