"""A number type for the kernels that holds one value for each of several elements.

Its arithmetic compiles to vector instructions, so a kernel that is written for one element works
on a batch. In NumPy, each field of a batch's record has a last axis for the lanes.
"""

import math
import operator
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
from llvmlite import binding, ir
from numba import extending, types
from numba.core import cgutils
from numba.core.typeconv import Conversion
from numpy.typing import NDArray

LANES = 8 if binding.get_host_cpu_features().get("avx512f") else 4  # doubles in a vector register
_BYTES = 8 * LANES
_VALUES, _FLAGS = ir.VectorType(ir.DoubleType(), LANES), ir.VectorType(ir.IntType(1), LANES)


@cache
def in_batches(record: np.dtype[np.void]) -> np.dtype[np.void]:
    """The record of a batch, from that of one element."""
    names = record.names or ()
    return np.dtype([(name, record[name].base, (*record[name].shape, LANES)) for name in names])


def batches_of(count: int, record: np.dtype[np.void], *, zeroed: bool = True) -> NDArray[np.void]:
    """Zeros for so many batches, aligned as vector instructions need them."""
    batch = in_batches(record)
    memory = (np.zeros if zeroed else np.empty)(count * batch.itemsize + _BYTES, np.uint8)
    return np.ndarray(count, batch, memory, -memory.ctypes.data % _BYTES)


def batched(table: NDArray[np.void]) -> NDArray[np.void]:
    """The elements' records in batches. The last element fills the lanes that are left over."""
    batches = batches_of(-(-len(table) // LANES), table.dtype)
    full = np.concatenate([table, table[-1:].repeat(-len(table) % LANES)])
    for name in table.dtype.names or ():
        batches[name] = np.moveaxis(full[name].reshape(-1, LANES, *table.dtype[name].shape), 1, -1)
    return batches


def by_element(field: NDArray[Any]) -> NDArray[Any]:
    """From (batch, ..., lane) to (element, ...), with the lanes that are left over."""
    return np.moveaxis(field, -1, 1).reshape(-1, *field.shape[1:-1])


class _Lanes(types.Type):
    bitwidth = 8 * _BYTES

    def unify(self, context: Any, other: Any) -> Any:
        return self if isinstance(other, types.Number) else None

    def can_convert_from(self, context: Any, other: Any) -> Any:
        return Conversion.safe if isinstance(other, types.Number) else None


class _Mask(types.Type):
    pass


class _Batch(types.Record):
    """A batch's record, in which the last axis of each field of floats has become one number."""

    def __init__(self, plain: Any) -> None:
        def field(kind: Any) -> Any:
            if kind.dtype != types.float64:
                return kind
            return types.NestedArray(_lanes, kind.shape[:-1]) if kind.ndim > 1 else _lanes

        self.plain = plain
        fields = plain.fields.items()
        places = [
            (name, {"type": field(each.type), "offset": each.offset}) for name, each in fields
        ]
        super().__init__(places, plain.size, aligned=True)

    @property
    def dtype(self) -> Any:
        return self.plain.dtype


_lanes, _mask = _Lanes("lanes"), _Mask("lane mask")
_model = extending.models.PrimitiveModel
extending.register_model(_Lanes)(lambda models, kind: _model(models, kind, _VALUES))
extending.register_model(_Mask)(lambda models, kind: _model(models, kind, _FLAGS))
extending.register_model(_Batch)(extending.models.RecordModel)


@extending.intrinsic
def across_lanes(_: Any, record: Any) -> Any:
    """The same memory as a batch's record, with lanes for numbers."""
    return _Batch(record)(record), lambda context, builder, signature, values: values[0]


@extending.lower_cast(types.Number, _Lanes)
def _in_every_lane(context: Any, builder: Any, kind: Any, _: Any, value: Any) -> Any:
    vector, value = _VALUES(None), context.cast(builder, value, kind, types.float64)
    for lane in range(LANES):
        vector = builder.insert_element(vector, value, ir.IntType(32)(lane))
    return vector


def where(condition: Any, chosen: Any, other: Any) -> Any:
    """Kernels choose by this, since lanes cannot branch apart."""
    return chosen if condition else other


def anywhere(condition: Any) -> bool:
    """Whether it holds in any lane."""
    return bool(condition)


def _define(function: Any, signature: Any, emit: Callable[..., Any]) -> None:
    """For arguments with lanes among them. The others are converted."""

    def typed(*given: Any) -> Any:
        is_mine = _mask == given[0] if signature.args[0] == _mask else _lanes in given
        return signature if is_mine else None

    typers = (lambda a: typed(a), lambda a, b: typed(a, b), lambda a, b, c: typed(a, b, c))
    extending.type_callable(function)(lambda _: typers[len(signature.args) - 1])
    extending.lower_builtin(function, *signature.args)(
        lambda context, builder, signature, values: emit(builder, *values)
    )


def _llvm(name: str) -> Callable[..., Any]:
    def emit(builder: Any, value: Any) -> Any:
        kind, full_name = ir.FunctionType(_VALUES, [_VALUES]), f"llvm.{name}.v{LANES}f64"
        return builder.call(
            cgutils.get_or_insert_function(builder.module, kind, full_name), [value]
        )

    return emit


def _compare(sign: str) -> Callable[..., Any]:
    return lambda builder, a, b: builder.fcmp_ordered(sign, a, b)


def _choose(sign: str) -> Callable[..., Any]:
    return lambda builder, a, b: builder.select(builder.fcmp_ordered(sign, b, a), b, a)


def _any(builder: Any, flags: Any) -> Any:
    bits = builder.bitcast(flags, ir.IntType(LANES))
    return builder.icmp_unsigned("!=", bits, bits.type(0))


_build, _of_two = ir.IRBuilder, _lanes(_lanes, _lanes)
for _name, _emit in (("add", "fadd"), ("sub", "fsub"), ("mul", "fmul"), ("truediv", "fdiv")):
    for _function in (getattr(operator, _name), getattr(operator, f"i{_name}")):
        _define(_function, _of_two, getattr(_build, _emit))
for _function, _sign in ((operator.lt, "<"), (operator.gt, ">")):
    _define(_function, _mask(_lanes, _lanes), _compare(_sign))
_define(min, _of_two, _choose("<"))
_define(max, _of_two, _choose(">"))
_define(operator.neg, _lanes(_lanes), _build.fneg)
_define(abs, _lanes(_lanes), _llvm("fabs"))
_define(math.sqrt, _lanes(_lanes), _llvm("sqrt"))
_define(operator.and_, _mask(_mask, _mask), _build.and_)
_define(operator.or_, _mask(_mask, _mask), _build.or_)
_define(
    operator.invert, _mask(_mask), lambda builder, flags: builder.xor(flags, _FLAGS([1] * LANES))
)
_define(where, _lanes(_mask, _lanes, _lanes), _build.select)
_define(anywhere, types.boolean(_mask), _any)
extending.overload(where, strict=False)(
    lambda condition, chosen, other: None if condition == _mask else where
)
