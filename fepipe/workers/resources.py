"""The cores and the memory that this process may use."""

import contextlib
import os
import sys
from pathlib import Path

import psutil

from fepipe.errors import UnfinishedError

_LIBRARIES_BYTES = 600e6  # of address space, before there is any model
# The limits of a Linux container or of a queue's job. Both are absent elsewhere.
_CONTROL_GROUPS, _OWN_GROUP = Path("/sys/fs/cgroup"), Path("/proc/self/cgroup")
# Of control groups v2 and v1. The use leaves out the file cache, which gives way.
_MEMORY_LIMITS = (("", "memory.max", "anon"), ("memory", "memory.limit_in_bytes", "total_rss"))


def usable_cores() -> int:
    """Return the cores that this process may use, capped by OMP_NUM_THREADS."""
    affinity = getattr(os, "sched_getaffinity", None)
    limits = [len(affinity(0)) if affinity else os.cpu_count() or 1]
    asked = os.environ.get("OMP_NUM_THREADS", "").split(",")[0].strip()
    if asked.isdecimal() and int(asked) > 0:
        limits.append(int(asked))
    for group in _control_groups(""):
        with contextlib.suppress(ValueError):  # no file, or the word "max"
            quota, period = map(int, _words(group / "cpu.max"))
            limits.append(max(1, round(quota / period)))
    return min(limits)


def usable_memory_bytes() -> int:
    """Return the memory that is free for tasks."""
    limits = [int(psutil.virtual_memory().available)]
    for controller, limit_file, use_key in _MEMORY_LIMITS:
        for group in _control_groups(controller):
            with contextlib.suppress(ValueError):
                (most,), use = _words(group / limit_file), _words(group / "memory.stat")
                limits.append(int(most) - int(use[use.index(use_key) + 1]))
    return max(0, min(limits))


def refuse_small_address_space() -> None:
    """Refuse too small an address space, in which SciPy's OpenBLAS would hang."""
    if sys.platform == "linux":
        limit, _ = psutil.Process().rlimit(psutil.RLIMIT_AS)
        if 0 <= limit < _LIBRARIES_BYTES:
            raise UnfinishedError(
                f"the address space is limited to {limit / 1e6:.0f} MB, and the solver's libraries "
                f"alone take {_LIBRARIES_BYTES / 1e6:.0f}. Raise `ulimit -v` to some gigabytes."
            )


def share_threads(jobs: int, cores: int) -> list[int]:
    """Share the cores out among the jobs as threads. Every job gets at least one."""
    jobs = max(1, jobs)
    each, spare = divmod(cores, jobs)
    return [max(1, each + (job < spare)) for job in range(jobs)]


def _control_groups(controller: str) -> list[Path]:
    """Return this process's control group and those above it, since all their limits apply."""
    group_paths = (line.partition(f":{controller}:/")[2] for line in _words(_OWN_GROUP))
    own = Path(next(filter(None, group_paths), ""))
    return [_CONTROL_GROUPS / controller / group for group in (own, *own.parents)]


def _words(path: Path) -> list[str]:
    try:
        return path.read_text("ascii").split()
    except (OSError, ValueError):
        return []
