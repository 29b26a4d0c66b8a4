"""A number type for the kernels that holds a strip: a few neighbouring entries of a column.

A strip fills one vector register in single precision, and two in double.
"""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import extending, types
from numba.core import cgutils

from fepipe.fem.compiled import Record
from fepipe.fem.lanes import LANES

STRIP = 2 * LANES  # entries
TILE = 6 * STRIP  # one strip of each of a node's columns
_WHOLE = ir.IntType(32)


def aligned(entries: int, precision: type[np.floating]) -> Record:
    """Return empty memory in which no strip straddles two lines of the cache."""
    memory = np.empty(entries + STRIP, precision)
    start = -memory.ctypes.data // memory.itemsize % STRIP
    return memory[start : start + entries]


class _Strip(types.Type):
    def __init__(self, dtype: Any) -> None:
        self.dtype = dtype
        super().__init__(f"strip of {dtype}")


@extending.register_model(_Strip)
class _Model(extending.models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, models: Any, kind: _Strip) -> None:
        entry = models.lookup(kind.dtype).get_value_type()
        super().__init__(models, kind, ir.VectorType(entry, STRIP))


def _spread(builder: Any, value: Any) -> Any:
    first = builder.insert_element(ir.VectorType(value.type, STRIP)(None), value, _WHOLE(0))
    return builder.shuffle_vector(first, first, ir.VectorType(_WHOLE, STRIP)(None))


def _call(builder: Any, name: str, strip: _Strip, result: Any, values: tuple[Any, ...]) -> Any:
    kind = ir.FunctionType(result, [value.type for value in values])
    full_name = f"llvm.{name}.v{STRIP}f{strip.dtype.bitwidth}"
    return builder.call(cgutils.get_or_insert_function(builder.module, kind, full_name), values)


@extending.intrinsic
def zeros(_: Any, like: Any) -> Any:
    """A strip of zeros, in the precision of an array or a pointer."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return context.get_value_type(signature.return_type)(None)

    return _Strip(like.dtype)(like), emit


@extending.intrinsic
def load(_: Any, pointer: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        kind = context.get_value_type(signature.return_type)
        return builder.load(builder.bitcast(values[0], kind.as_pointer()), align=4, typ=kind)

    return _Strip(pointer.dtype)(pointer), emit


@extending.intrinsic
def store(_: Any, pointer: Any, strip: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> None:
        into, given = values
        builder.store(given, builder.bitcast(into, given.type.as_pointer()), align=4)

    return types.none(pointer, strip), emit


@extending.intrinsic
def less(_: Any, strip: Any, other: Any, factor: Any) -> Any:
    """A strip less the product of another and a factor, which is a number or a third strip."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        total, given, by = values
        terms = builder.fneg(given), by if factor == strip else _spread(builder, by), total
        # LLVM would regroup separate products and differences into more instructions.
        return _call(builder, "fmuladd", strip, total.type, terms)

    return strip(strip, other, strip if factor == strip else strip.dtype), emit


@extending.intrinsic
def from_entry(_: Any, strip: Any, first: Any) -> Any:
    """The strip with zeros before one of its entries."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        given, number = values
        numbers = ir.VectorType(_WHOLE, STRIP)(list(range(STRIP)))
        is_kept = builder.icmp_signed(">=", numbers, _spread(builder, number))
        return builder.select(is_kept, given, given.type(None))

    return strip(strip, types.int32), emit


@extending.intrinsic
def total(_: Any, strip: Any) -> Any:
    """The sum of a strip's entries."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        entry = values[0].type.element
        return _call(builder, "vector.reduce.fadd", strip, entry, (entry(0), *values))

    return strip.dtype(strip), emit
