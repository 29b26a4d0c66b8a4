"""How many positions run at once, and with how many threads each."""

import os
from collections.abc import Sequence
from pathlib import Path

import psutil  # type: ignore[import-untyped]

from fepipe.assess.job import Job
from fepipe.assess.memory import job_bytes

_CONTROL_GROUP = Path("/sys/fs/cgroup")  # a Linux container's limits; absent elsewhere


def threads_of_jobs(jobs: Sequence[Job], asked: int | None) -> list[int]:
    """A thread count for each job that runs at once: as many as asked for, or else as fit."""
    cores = usable_cores()
    at_once = min(cores if asked is None else asked, len(jobs))
    if asked is None and at_once > 1:
        free = usable_memory_bytes()
        at_once = min(at_once, int(free // job_bytes(jobs, free / at_once)))
    return share_threads(at_once, cores)


def usable_cores() -> int:
    """The cores that this process may use, capped by OMP_NUM_THREADS."""
    affinity = getattr(os, "sched_getaffinity", None)
    limits = [len(affinity(0)) if affinity else os.cpu_count() or 1]
    asked = os.environ.get("OMP_NUM_THREADS", "").split(",")[0].strip()
    if asked.isdecimal() and int(asked) > 0:
        limits.append(int(asked))
    if len(quota := _container_limit("cpu.max")) == 2:
        limits.append(max(1, round(quota[0] / quota[1])))
    return min(limits)


def usable_memory_bytes() -> int:
    """The memory that is free for positions."""
    return min([int(psutil.virtual_memory().available), *_container_limit("memory.max")])


def share_threads(jobs: int, cores: int) -> list[int]:
    """The thread count of each job. They add up to the cores, unless more jobs are asked for."""
    jobs = max(1, jobs)
    each, spare = divmod(cores, jobs)
    return [max(1, each + (job < spare)) for job in range(jobs)]


def _container_limit(name: str) -> list[int]:
    try:
        return [int(word) for word in (_CONTROL_GROUP / name).read_text("ascii").split()]
    except (OSError, ValueError):  # no container, or the word "max"
        return []
