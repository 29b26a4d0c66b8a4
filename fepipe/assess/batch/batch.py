"""Solve positions, so that one that goes wrong does not stop the others, and none is lost."""

import contextlib
import functools
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from fepipe.assess.batch.job import Ending, Job
from fepipe.assess.placement.plan import Plan
from fepipe.case import Case
from fepipe.errors import InputError, UnfinishedError
from fepipe.model.patch import Patch
from fepipe.results.patch_files import write_patch_files
from fepipe.results.position import Fields, PatchResult
from fepipe.results.store.finished import Finished
from fepipe.results.store.folder import ResultsFolder
from fepipe.workers import cluster, resources
from fepipe.workers.events import Event, Listener
from fepipe.workers.identity import job_key
from fepipe.workers.kernels import prepare_kernels
from fepipe.workers.pool import Pool
from fepipe.workers.task import Failure, Outcome, Progress, Task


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
        self._finished, self._pool = Finished(folder.finished), Pool()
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
                self._folder.mark_incomplete()
                hear(_detail(ending, job.label))
                result = job.unfinished(ending, curves[job.label])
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

    def work_out(self, task: Task[Outcome]) -> Outcome:
        """What a task that is no position gives, on all of this machine's cores."""
        prepare_kernels(self._listener)
        ending = self._pool.run_one(task, resources.usable_cores(), self._listener)
        if not isinstance(ending, Failure):
            return ending
        self._listener(_detail(ending, task.label))
        if ending.bad_input:
            raise InputError(ending.summary)
        raise UnfinishedError(f"{task.label} did not finish: {ending.summary}")

    def raise_if_all_failed(self) -> None:
        """If every position broke, that is the case's fault, or no reason to lose good results."""
        failures = self._failures
        if not failures or len(failures) < self._asked:
            return
        if all(failure.bad_input for failure in failures):
            raise InputError(f"{self._plan.path}: {failures[0].summary}")
        if self._folder.has_result:
            raise UnfinishedError(
                f"no position finished: {failures[0].summary.rstrip('.')}. "
                f"The earlier results are kept in {self._folder.path}."
            )

    def close(self) -> None:
        self._pool.close()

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
        count = functools.partial(self._pool.run_one, threads=1, listener=listener)
        threads = resources.threads_of_jobs(jobs, self._jobs, count)
        listener(Event("detail", f"threads of each job: {threads}"))
        self._pool.run(jobs, threads, listener, finish)


@contextlib.contextmanager
def open_batch(
    plan: Plan, folder: ResultsFolder, where: Where, listener: Listener
) -> Iterator[Batch]:
    address = where.scheduler
    with (
        contextlib.nullcontext() if address is None else cluster.connect(address) as client,
        contextlib.closing(Batch(plan, folder, where.jobs, client, listener)) as batch,
    ):
        yield batch
    for warning in earlier_results_note(folder):
        listener(Event("warning", warning))


def earlier_results_note(folder: ResultsFolder) -> tuple[str, ...]:
    """A sentence for the result's warnings, if the earlier results go to a subfolder."""
    if folder.earlier_copy is None:
        return ()
    return (
        "A part of this calculation did not finish, so the earlier results are kept in the "
        f"subfolder {folder.earlier_copy.name}.",
    )


def solve(
    case: Case, patch: Patch, required_mpa: float, *, threads: int, progress: Progress | None
) -> tuple[PatchResult, Fields]:
    """The solver, imported only by the process that runs it."""
    from fepipe.assess.position import solve_position

    return solve_position(case, patch, required_mpa, threads=threads, progress=progress)


def _detail(failure: Failure, label: str) -> Event:
    return Event("detail", f"{failure.summary}\n{failure.detail}".strip(), label)


def _write_files(job: Job, result: PatchResult, fields: Fields | None, folder: Path) -> None:
    if job.with_fields:
        write_patch_files(result, fields, folder)
