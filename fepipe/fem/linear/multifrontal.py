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
from fepipe.fem.linear.substitution import substitute, substitute_many
from fepipe.fem.structure import Floats, Indices

_thread_pools = cache(ThreadpoolController)

_Task = tuple[int, int]  # the fronts from one number up to another


class Ordering:
    """The symbolic analysis of one pattern, which the factors of all its matrices share."""

    def __init__(self, pattern: Pattern, threads: int, last: int = 0) -> None:
        self.pattern, self.threads = pattern, threads
        self.fronts = fronts = dissect(pattern, last)
        rows = np.diff(fronts.row_starts)
        self.widest = 6 * int(rows.max())
        self.panels = np.append(0, np.cumsum(36 * rows * fronts.own))
        self.stages = _stages(fronts.depth, threads)
        self.updates, self.stack_size = np.zeros(len(rows), np.int64), 0
        sizes = 36 * (rows - fronts.own) ** 2
        for start, end in (task for stage in self.stages for task in stage):
            places, room = _stacked(fronts, sizes, start, end)
            self.updates[start:end] = self.stack_size + places
            self.stack_size += room
        self.stack: Record = np.zeros(0)  # working room, which factors use one at a time


class Factor:
    """The factor of one matrix at a time. Each factorisation uses the memory of the last."""

    def __init__(self, ordering: Ordering) -> None:
        self._ordering = ordering
        self._entries: Record = np.zeros(0)
        self.negative_pivots = 0

    def factorise(self, values: Floats, *, single: bool = False) -> int:
        """Factorise a matrix and count its negative eigenvalues, or else raise LinAlgError.

        A factor in `single` precision takes little over half the time and memory.
        """
        order, precision = self._ordering, np.float32 if single else np.float64
        if self._entries.dtype != precision or not len(self._entries):
            self._entries = np.empty(order.panels[-1], precision)
            self._signs: Record = np.empty(6 * order.pattern.nodes, precision)
        if order.stack.dtype != precision or not len(order.stack):
            order.stack = np.empty(order.stack_size, precision)
        given = blas.routines(precision), order.fronts, order.panels, order.updates, values

        def perform(task: _Task) -> bool:
            start, end = task
            return factorise_fronts(start, end, *given, self._entries, self._signs, order.stack)

        with _thread_pools().limit(limits=1), ThreadPoolExecutor(order.threads) as pool:
            apply = pool.map if order.threads > 1 else map
            if not all(all(apply(perform, stage)) for stage in order.stages):
                raise np.linalg.LinAlgError("the stiffness matrix is singular")
        self.negative_pivots = int(np.count_nonzero(self._signs < 0))
        return self.negative_pivots

    def solve(self, right: Floats) -> Floats:
        order, solution = self._ordering, right.astype(self._entries.dtype)
        work = np.empty(order.widest, solution.dtype)
        substitute(order.fronts, order.panels, self._entries, self._signs, solution, work)
        return np.asarray(solution, float)

    def solve_many(self, rights: Floats) -> Floats:
        """Return the solution for each row, in a small part of the time that each takes alone."""
        order, precision = self._ordering, self._entries.dtype.type
        solutions = np.array(rights.T, precision, order="C")
        work = np.empty(order.widest * len(rights), precision)
        given = order.fronts, order.panels, self._entries, self._signs
        with _thread_pools().limit(limits=1):
            substitute_many(blas.routines(precision), *given, solutions, work)
        return np.ascontiguousarray(solutions.T, float)


def _stages(depth: Indices, threads: int) -> list[list[_Task]]:
    """Return the stages of tasks that can run at once: the branches, then the fronts above."""
    split = (threads - 1).bit_length()
    tops = np.flatnonzero(depth <= split).tolist()
    tasks = [(before + 1, top + 1) for before, top in zip([-1, *tops], tops, strict=False)]
    return [[t for t in tasks if depth[t[1] - 1] == level] for level in range(split, -1, -1)]


def _stacked(fronts: Fronts, sizes: Indices, start: int, end: int) -> tuple[Indices, int]:
    """Return where each of a task's updates waits, and the room for them all.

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
