"""How many positions run at once, and with how many threads each."""

import os
from pathlib import Path

import psutil  # type: ignore[import-untyped]

_BYTES_PER_JOB = 1.5e9  # what one position of an ordinary side is allowed
_CONTROL_GROUP = Path("/sys/fs/cgroup")  # a Linux container's limits; absent elsewhere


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


def share_threads(positions: int, jobs: int | None, cores: int, memory_bytes: int) -> list[int]:
    """The thread count of each job. They add up to the cores, unless more jobs are asked for."""
    if jobs is None:
        jobs = min(cores, int(memory_bytes // _BYTES_PER_JOB))
    jobs = max(1, min(jobs, positions))
    each, spare = divmod(cores, jobs)
    return [max(1, each + (job < spare)) for job in range(jobs)]


def _container_limit(name: str) -> list[int]:
    try:
        return [int(word) for word in (_CONTROL_GROUP / name).read_text("ascii").split()]
    except (OSError, ValueError):  # no container, or the word "max"
        return []
