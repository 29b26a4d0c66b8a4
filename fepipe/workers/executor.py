"""Perform tasks on this machine's workers or on a cluster. No other module starts them."""

import contextlib
from collections.abc import Callable, Iterator, Sequence
from contextvars import ContextVar
from typing import Any

from fepipe.errors import InputError
from fepipe.workers import cluster, resources
from fepipe.workers.events import Event, Listener
from fepipe.workers.pool import Pool
from fepipe.workers.task import AnyTask, Failure, Outcome, Task

# The bytes that the largest task needs. Told how many would be ample, it may answer with a guess.
MemoryNeed = Callable[[float], float]

_shared: ContextVar["Executor | None"] = ContextVar("executor", default=None)


class Executor:
    """`jobs` tasks at once, or as many as fit. Its workers live until it is closed."""

    def __init__(self, jobs: int | None = None, client: Any = None) -> None:
        self._jobs, self._client, self._pool = jobs, client, Pool()

    def run(
        self,
        tasks: Sequence[AnyTask],
        listener: Listener,
        finish: Callable[[AnyTask, Any], None],
        memory: MemoryNeed | None = None,
    ) -> None:
        """Run the tasks. `finish` gets each outcome or `Failure`, on the calling thread."""
        if self._client is None:
            prepare_kernels(listener)
        for task in tasks:
            listener(Event("queued", patch=task.label))
        if self._client is not None:
            cluster.run_on_cluster(self._client, tasks, listener, finish)
            return
        threads = self.threads_for(len(tasks), memory)
        listener(Event("detail", f"threads of each job: {threads}"))
        self._pool.run(tasks, threads, listener, finish)

    def run_here(self, task: Task[Outcome], listener: Listener) -> Outcome | Failure:
        """Run one task on all of this machine's cores, and report only what it prints."""
        prepare_kernels(listener)
        return self._pool.run_one(task, resources.usable_cores(), listener)

    def threads_for(self, tasks: int, memory: MemoryNeed | None) -> list[int]:
        """Return a thread count for each task that runs at once."""
        cores = resources.usable_cores()
        at_once = min(self._jobs or cores, tasks)
        if self._jobs is None and at_once > 1 and memory:
            free = resources.usable_memory_bytes()
            if (fitting := int(free // memory(free / at_once))) < at_once:
                at_once = fitting
                self._pool.close(keep=fitting)
        return resources.share_threads(at_once, cores)

    def close(self) -> None:
        self._pool.close()

    @contextlib.contextmanager
    def shared(self) -> Iterator[None]:
        """Make this the executor that `open_executor` gives within the block."""
        token = _shared.set(self)
        try:
            yield
        finally:
            _shared.reset(token)


@contextlib.contextmanager
def open_executor(jobs: int | None = None, scheduler: str | None = None) -> Iterator[Executor]:
    """Provide the executor that is being shared, or else a new one for this block."""
    if jobs is not None and jobs < 1:
        raise InputError(f"--jobs is {jobs}, but must be 1 or more.")
    if jobs is not None and scheduler is not None:
        raise InputError("--jobs has no meaning with --scheduler, whose workers set the pace.")
    if shared := _shared.get():
        yield shared
        return
    with (
        contextlib.nullcontext() if scheduler is None else cluster.connect(scheduler) as client,
        contextlib.closing(Executor(jobs, client)) as executor,
    ):
        yield executor


def prepare_kernels(listener: Listener) -> None:
    """Fill the kernel cache once, rather than in every worker at the same time."""
    from fepipe.fem.compiled import cache_folder, is_compiled

    resources.refuse_small_address_space()
    if is_compiled():
        return
    later = "Later runs skip this." if cache_folder() else "No folder can be written to keep it."
    listener(Event("note", f"Compiling the solver for this machine. {later}"))
    if cache_folder():  # otherwise each process has to compile its own, on first use
        from fepipe.fem.warmup import compile_kernels

        compile_kernels()
