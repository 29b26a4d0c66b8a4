"""K = L S L', by the multifrontal method (Duff and Reid 1983) on SciPy's BLAS.

S holds signs, which are the inertia. There is no pivoting: a tangent has few negative eigenvalues,
and its factor only has to precondition. Sums do not depend on the thread count.
"""

from concurrent.futures import ThreadPoolExecutor
from functools import cache

import numpy as np
from threadpoolctl import ThreadpoolController

from fepipe.fem.compiled import Record
from fepipe.fem.linear import blas
from fepipe.fem.linear.dissection import Fronts, dissect
from fepipe.fem.linear.elimination import factorise_fronts
from fepipe.fem.linear.sparsity import Pattern
from fepipe.fem.linear.substitution import substitute
from fepipe.fem.structure import Floats, Indices

_thread_pools = cache(ThreadpoolController)

_Task = tuple[int, int]  # the fronts from one number up to another


class Multifrontal:
    """Factors of matrices that share one pattern, which is analysed once."""

    name = "scipy"

    def __init__(self, pattern: Pattern, threads: int) -> None:
        self._pattern, self._threads = pattern, threads
        self._fronts = fronts = dissect(pattern)
        rows = np.diff(fronts.row_starts)
        self._widest = 6 * int(rows.max())
        self._panels = np.append(0, np.cumsum(36 * rows * fronts.own))
        self._stages = _stages(fronts.depth, threads)
        self._updates, self._stack_size = np.zeros(len(rows), np.int64), 0
        sizes = 36 * (rows - fronts.own) ** 2
        for start, end in (task for stage in self._stages for task in stage):
            places, room = _stacked(fronts, sizes, start, end)
            self._updates[start:end] = self._stack_size + places
            self._stack_size += room
        self._factor: Record = np.zeros(0)

    def factorise(self, values: Floats, *, single: bool = False) -> int:
        precision = np.float32 if single else np.float64
        if self._factor.dtype != precision or not len(self._factor):
            self._factor = np.empty(self._panels[-1], precision)
            self._stack: Record = np.empty(self._stack_size, precision)
            self._signs: Record = np.empty(6 * self._pattern.nodes, precision)
        given = blas.routines(precision), self._fronts, self._panels, self._updates, values

        def perform(task: _Task) -> bool:
            start, end = task
            return factorise_fronts(start, end, *given, self._factor, self._signs, self._stack)

        with _thread_pools().limit(limits=1), ThreadPoolExecutor(self._threads) as pool:
            apply = pool.map if self._threads > 1 else map
            if not all(all(apply(perform, stage)) for stage in self._stages):
                raise np.linalg.LinAlgError("the stiffness matrix is singular")
        return int(np.count_nonzero(self._signs < 0))

    def solve(self, right: Floats) -> Floats:
        solution = right.astype(self._factor.dtype)
        work = np.empty(self._widest, solution.dtype)
        substitute(self._fronts, self._panels, self._factor, self._signs, solution, work)
        return np.asarray(solution, float)

    def close(self) -> None:
        self._factor = self._stack = np.zeros(0)


def _stages(depth: Indices, threads: int) -> list[list[_Task]]:
    """Tasks that can run at once: a branch or more for each thread, then the fronts above those."""
    split = (threads - 1).bit_length()
    tops = np.flatnonzero(depth <= split).tolist()
    tasks = [(before + 1, top + 1) for before, top in zip([-1, *tops], tops, strict=False)]
    return [[t for t in tasks if depth[t[1] - 1] == level] for level in range(split, -1, -1)]


def _stacked(fronts: Fronts, sizes: Indices, start: int, end: int) -> tuple[Indices, int]:
    """Where each of a task's updates waits, and the room for them all.

    Odd depths stack down from the far end, so that a parent's is made beside its children's.
    """
    tops, places, room, waiting = [0, 0], [], 0, [0] * len(sizes)
    is_odd = fronts.depth[start:end] % 2
    for front, odd in enumerate(is_odd.tolist(), start):
        size = int(sizes[front])
        places.append(-tops[1] - size if odd else tops[0])
        tops[odd] += size
        room = max(room, sum(tops))
        tops[1 - odd] -= waiting[front]
        waiting[fronts.parent[front]] += size
    return np.array(places) + room * is_odd, room
