"""PARDISO from Intel's MKL, through its documented C interface."""

import contextlib
import ctypes
import os
import sys
from functools import cache
from importlib import metadata
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from fepipe.fem.linear.sparsity import Pattern
from fepipe.fem.structure import Floats

_LP64, _ILP64 = 0, 1
_SYMMETRIC_INDEFINITE = -2
_ANALYSE, _FACTORISE, _SOLVE, _RELEASE = 11, 22, 33, -1
_MINIMUM_DEGREE, _NESTED_DISSECTION = 0, 2
_OUT_OF_MEMORY, _ZERO_PIVOT = -2, -4
# Places in iparm, counted from zero
_ORDERING, _OPERATIONS, _NEGATIVE_PIVOTS, _FIXED_THREADS = 1, 18, 22, 33
_PERTURBED_PIVOTS, _SINGLE = 13, 27
_SETTINGS = {
    0: 1,  # these settings replace the defaults
    9: 13,  # pivots below 1e-13 of the norm are perturbed
    20: 0,  # 1 x 1 pivots, with no automatic refinement
    34: 1,  # indices count from zero
    36: 6,  # the matrix comes in blocks of this size
}


@cache
def library() -> ctypes.CDLL | None:
    """MKL's runtime, from pip or from conda, or None where it is not there or does not load."""
    # Idle MKL threads would otherwise spin while the element kernels need the cores.
    os.environ.setdefault("KMP_BLOCKTIME", "1")
    paths = [
        path for home in ("lib", "Library/bin") for path in Path(sys.prefix, home).glob("*mkl_rt*")
    ]
    with contextlib.suppress(metadata.PackageNotFoundError):
        files = metadata.files("mkl") or []
        paths = [Path(file.locate()) for file in files if "mkl_rt" in file.name] or paths
    try:
        mkl = ctypes.CDLL(min(map(str, paths), key=len))
    except (ValueError, OSError):
        return None
    # Whatever MKL_INTERFACE_LAYER says. Another user in this process may have been first.
    return None if mkl.MKL_Set_Interface_Layer(_LP64) & _ILP64 else mkl


class Pardiso:
    """LDL' factors of matrices that share one pattern, which is analysed once."""

    name = "pardiso"

    def __init__(self, pattern: Pattern, threads: int) -> None:
        mkl = library()
        if mkl is None:
            raise RuntimeError("PARDISO needs the mkl package, which is not installed here")
        self._mkl, self._pattern, self._threads = mkl, pattern, threads
        self._handle = np.zeros(64, np.int64)
        self._iparm = np.zeros(64, np.int32)
        self._iparm[list(_SETTINGS)] = list(_SETTINGS.values())
        self._iparm[_FIXED_THREADS] = threads if threads > 1 else 0  # repeatable sums
        self._values: NDArray[np.floating] = np.zeros(0)

    def factorise(self, values: Floats, *, single: bool = False) -> int:
        """Factorise, and count the negative eigenvalues."""
        if single != self._iparm[_SINGLE]:
            self.close()
        analysed = len(self._values) > 0
        self._values = values.astype(np.float32) if single else values
        if not analysed:
            self._iparm[_SINGLE] = single
            self._analyse()
        self._call(_FACTORISE)
        if self._iparm[_PERTURBED_PIVOTS]:  # PARDISO itself would go on, and solve for nonsense
            raise np.linalg.LinAlgError("the stiffness matrix is singular")
        return int(self._iparm[_NEGATIVE_PIVOTS])

    def solve(self, right: Floats) -> Floats:
        return np.asarray(
            self._call(_SOLVE, np.ascontiguousarray(right, self._values.dtype)), float
        )

    def close(self) -> None:
        if len(self._values):
            self._call(_RELEASE)
            self._values = np.zeros(0)

    def _analyse(self) -> None:
        """Minimum degree usually suits a single side, and nested dissection a double one."""
        work = {}
        for ordering in (_NESTED_DISSECTION, _MINIMUM_DEGREE):
            self._order(ordering)
            work[ordering] = int(self._iparm[_OPERATIONS])
        if work[_NESTED_DISSECTION] < work[_MINIMUM_DEGREE]:
            self._order(_NESTED_DISSECTION)

    def _order(self, ordering: int) -> None:
        self._call(_RELEASE)
        self._iparm[_ORDERING], self._iparm[_OPERATIONS] = ordering, -1
        self._call(_ANALYSE)

    def _call(self, phase: int, right: NDArray[np.floating] | None = None) -> NDArray[np.floating]:
        right = np.zeros(1) if right is None else right
        solution, error = np.empty_like(right), np.zeros(1, np.int32)
        one, silent = np.ones(1, np.int32), np.zeros(1, np.int32)
        kind, step, size = np.array([[_SYMMETRIC_INDEFINITE], [phase], [self._pattern.nodes]], "i4")
        matrix = (size, self._values, self._pattern.row_starts, self._pattern.columns)
        arguments = (self._handle, one, one, kind, step, *matrix, silent, one, self._iparm, silent)
        self._mkl.MKL_Set_Num_Threads_Local(self._threads)
        self._mkl.pardiso(
            *(ctypes.c_void_p(array.ctypes.data) for array in (*arguments, right, solution, error))
        )
        if error[0] == _OUT_OF_MEMORY:
            raise MemoryError("PARDISO ran out of memory")
        if error[0] == _ZERO_PIVOT:
            raise np.linalg.LinAlgError("the stiffness matrix is singular")
        if error[0]:
            raise RuntimeError(f"PARDISO failed with error {error[0]} in phase {phase}")
        return solution
