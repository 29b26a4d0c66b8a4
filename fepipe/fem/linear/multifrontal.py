"""K = L D L', by the multifrontal method (Duff and Reid 1983).

The signs in D are the inertia. There is no pivoting: a tangent has few negative eigenvalues, and
its factor only has to precondition. Sums do not depend on the thread count.
"""

from concurrent.futures import ThreadPoolExecutor

import numpy as np

from fepipe.fem.compiled import Record
from fepipe.fem.linear.dissection import Fronts, dissect
from fepipe.fem.linear.elimination import factorise_fronts
from fepipe.fem.linear.sparsity import Pattern
from fepipe.fem.linear.storage import storage_of
from fepipe.fem.linear.strips import STRIP, aligned
from fepipe.fem.linear.substitution import substitute
from fepipe.fem.structure import Floats, Indices

_Task = tuple[int, int]  # the fronts from one number up to another


class Ordering:
    """The symbolic analysis of one pattern, which the factors of all its matrices share."""

    def __init__(self, pattern: Pattern, threads: int, last: int = 0) -> None:
        self.pattern, self.threads = pattern, threads
        self.fronts = fronts = dissect(pattern, last)
        self.storage = storage = storage_of(fronts)
        self.stages = _stages(fronts.depth, threads)
        self.updates, self.stack_size = np.zeros(len(fronts.own), np.int64), 0
        self.panels: dict[_Task, int] = {}  # where in the stack each task has its panel
        sizes = 6 * (np.diff(fronts.row_starts) - fronts.own) * storage.rest
        panels = 6 * fronts.own * STRIP * (storage.strips | 1)
        for start, end in (task for stage in self.stages for task in stage):
            places, room = _stacked(fronts, sizes, start, end)
            self.updates[start:end] = self.stack_size + places
            self.panels[start, end] = self.stack_size + room
            self.stack_size += room + int(panels[start:end].max())


class Workspace:
    """The working memory that one factorisation after another uses."""

    def __init__(self) -> None:
        self._memory: Record = np.zeros(0, np.float32)

    def take(self, entries: int, precision: type[np.floating]) -> Record:
        if self._memory.nbytes < entries * np.dtype(precision).itemsize:
            # The system gives no memory to the spare half until it is used.
            self._memory = aligned(2 * entries, precision)
        return self._memory.view(precision)[:entries]


class Factor:
    """The factor of one matrix at a time. Each factorisation uses the memory of the last."""

    def __init__(
        self, ordering: Ordering, workspace: Workspace | None = None, *, is_brief: bool = False
    ) -> None:
        """A factor that `is_brief` lies in the workspace, so the next use of that destroys it."""
        self._ordering, self._workspace = ordering, workspace or Workspace()
        self._is_brief = is_brief
        self._corners: Record = np.zeros(0)
        self.negative_pivots = 0

    def factorise(self, values: Floats, *, single: bool = False) -> int:
        """Factorise a matrix and count its negative eigenvalues, or else raise LinAlgError.

        A factor in `single` precision takes little over half the time and memory.
        """
        order, precision = self._ordering, np.float32 if single else np.float64
        if self._corners.dtype != precision or not len(self._corners):
            self._entries = aligned(0 if self._is_brief else order.storage.size, precision)
            self._corners = np.empty((order.pattern.nodes, 36), precision)
        lent = order.storage.size if self._is_brief else 0
        stack = self._workspace.take(lent + order.stack_size, precision)
        if self._is_brief:
            self._entries, stack = stack[:lent], stack[lent:]
        given = order.fronts, order.storage, order.updates, values, self._entries, self._corners

        def perform(task: _Task) -> bool:
            start, end = task
            return factorise_fronts(start, end, order.panels[task], *given, stack)

        with ThreadPoolExecutor(order.threads) as pool:
            apply = pool.map if order.threads > 1 else map
            if not all(all(apply(perform, stage)) for stage in order.stages):
                raise np.linalg.LinAlgError("the stiffness matrix is singular")
        self.negative_pivots = int(np.count_nonzero(self._corners[:, ::7] > 0))
        return self.negative_pivots

    def solve(self, right: Floats) -> Floats:
        """Return the solution for a vector, or for each row. Rows together take less time."""
        order, precision = self._ordering, self._entries.dtype.type
        solutions = np.array(right, precision, order="C", ndmin=2)
        work = aligned(STRIP * int(order.storage.strips.max()), precision)
        substitute(order.fronts, order.storage, self._entries, self._corners, solutions, work)
        return np.asarray(solutions, float).reshape(right.shape)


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
