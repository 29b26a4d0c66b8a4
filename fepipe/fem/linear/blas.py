"""SciPy's BLAS, for the kernels. A matrix is a pointer to its start, and a column's height."""

from functools import cache
from typing import Any

import numpy as np
from llvmlite import ir
from numba import extending, types
from numba.core import cgutils

from fepipe.fem.structure import Indices

GEMM, SYRK, TRSM = range(3)
N, T, L, R = map(ord, "NTLR")  # as it is, transposed, its lower triangle, and from the right


@cache
def routines(precision: type[np.floating]) -> Indices:
    """Their addresses. These differ between processes, so a cached kernel cannot hold them."""
    prefix = "s" if precision is np.float32 else "d"
    names = (prefix + name for name in ("gemm", "syrk", "trsm"))
    module = "scipy.linalg.cython_blas"
    return np.array([extending.get_cython_function_address(module, name) for name in names])


@extending.intrinsic
def call(_: Any, address: Any, arguments: Any) -> Any:
    """Pass a tuple by reference, with its reals in the matrices' precision.

    Whole numbers take 64 bits, which suits a BLAS of either width. One with 32-bit integers reads
    the first four bytes, and every platform that gmsh runs on keeps the low half there.
    """
    real = next(kind.dtype for kind in arguments if isinstance(kind, types.CPointer))

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> None:
        def reference(kind: Any, value: Any) -> Any:
            if isinstance(kind, types.CPointer):
                return value
            wanted = real if isinstance(kind, types.Float) else types.int64
            return cgutils.alloca_once_value(builder, context.cast(builder, value, kind, wanted))

        given = zip(arguments, cgutils.unpack_tuple(builder, values[1]), strict=True)
        references = [reference(kind, value) for kind, value in given]
        routine = ir.FunctionType(ir.VoidType(), [each.type for each in references])
        builder.call(builder.inttoptr(values[0], routine.as_pointer()), references)

    return types.none(address, arguments), emit
