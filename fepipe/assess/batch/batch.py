"""Perform jobs, so that one that goes wrong does not stop the others, and none is lost."""

import dataclasses
import functools
from collections.abc import Callable, Sequence
from typing import Any

from fepipe.assess.batch.job import Job, Record
from fepipe.assess.batch.memory import job_bytes
from fepipe.errors import InputError, UnfinishedError
from fepipe.results.position import Fields, FieldStep
from fepipe.results.store.finished import Finished
from fepipe.results.store.folder import ResultsFolder
from fepipe.workers.events import Event, Listener
from fepipe.workers.executor import Executor
from fepipe.workers.identity import task_keys
from fepipe.workers.task import Failure, Outcome, Task

_WATCHED_AT_ONCE = 8


class Batch:
    """Rounds of jobs. Each record is stored in the folder as it comes, and its files are staged."""

    def __init__(
        self,
        executor: Executor,
        folder: ResultsFolder,
        listener: Listener,
        finished: Finished | None = None,
        watch: Callable[[Sequence[Any]], None] | None = None,
    ) -> None:
        """`finished` is a store in place of the folder's own, which ends with the batch.

        `watch` gets the records a few at a time, in the jobs' order, and may raise to end the work.
        """
        self._executor, self._folder, self._listener = executor, folder, listener
        self._finished, self._watch = finished or Finished(folder.finished), watch
        self._asked = 0
        self._failures: list[Failure] = []

    def run(
        self,
        jobs: Sequence[Job[Record]],
        then: Callable[[Record], None] | None = None,
        *,
        is_watched: bool = True,
    ) -> list[Record]:
        """A record for each job, in order. `then` gets each while the workers go on."""
        self._asked += len(jobs)
        keys = {job.label: key for job, key in zip(jobs, task_keys(jobs), strict=True)}
        curves = {job.label: [(0.0, 0.0)] for job in jobs}
        records: dict[str, Record] = {}
        staging = self._folder.staging
        unwatched = [jobs[n : n + _WATCHED_AT_ONCE] for n in range(0, len(jobs), _WATCHED_AT_ONCE)]

        def hear(event: Event) -> None:
            if event.kind == "step" and event.patch is not None:
                curves[event.patch].append((event.pressure_mpa, event.deflection_mm))
            self._listener(event)

        def announce(job: Job[Record], record: Record, remark: str = "") -> None:
            records[job.label] = record
            *news, last = job.news(record)
            for event in (*news, dataclasses.replace(last, text=last.text + remark)):
                hear(event)
            if then is not None:
                then(record)
            while (
                is_watched
                and self._watch
                and unwatched
                and all(each.label in records for each in unwatched[0])
            ):
                self._watch([records[each.label] for each in unwatched.pop(0)])

        def finish(job: Job[Record], outcome: tuple[Record, Fields | None] | Failure) -> None:
            if isinstance(outcome, Failure):
                self._failures.append(outcome)
                self._folder.mark_incomplete()
                hear(_detail(outcome, job.label))
                record = job.unfinished(outcome, curves[job.label])
                job.write_files(record, None, staging)
            else:
                record, key = outcome[0], keys[job.label]
                self._finished.save(key, record, functools.partial(job.write_files, *outcome))
                self._finished.copy_files(key, staging)
            announce(job, record)

        for job in jobs:
            if stored := self._finished.load(keys[job.label], job.record_type):
                self._finished.copy_files(keys[job.label], staging)
                announce(job, stored, " (stored earlier)")
        if fresh := [job for job in jobs if job.label not in records]:
            count = functools.partial(self._executor.run_here, listener=hear)
            self._executor.run(fresh, hear, finish, functools.partial(job_bytes, fresh, count))
        return [records[job.label] for job in jobs]

    def last_step(self, name: str) -> FieldStep | None:
        """Return the last fields that the position of this name has staged, if it has any."""
        from fepipe.results.vtu import read_fields, stored_steps  # meshio is slow to import

        files = list(stored_steps(self._folder.staging, name).values())
        return read_fields(self._folder.staging, name, files[-1:]).steps[-1] if files else None

    def run_task(self, task: Task[Outcome]) -> Outcome:
        """What a task gives that is not worth storing. Raises if it breaks."""
        outcome = self._executor.run_here(task, self._listener)
        if not isinstance(outcome, Failure):
            return outcome
        self._listener(_detail(outcome, task.label))
        if outcome.bad_input:
            raise InputError(outcome.summary)
        raise UnfinishedError(f"{task.label} did not finish: {outcome.summary}")

    def raise_if_all_failed(self, case: object) -> None:
        """If every job broke, that is the case's fault, or no reason to lose good results."""
        failures = self._failures
        if not failures or len(failures) < self._asked:
            return
        if all(failure.bad_input for failure in failures):
            raise InputError(f"{case}: {failures[0].summary}")
        if self._folder.has_result:
            raise UnfinishedError(
                f"no position finished: {failures[0].summary.rstrip('.')}. "
                f"The earlier results are kept in {self._folder.path}."
            )


def _detail(failure: Failure, label: str) -> Event:
    return Event("detail", f"{failure.summary}\n{failure.detail}".strip(), label)
