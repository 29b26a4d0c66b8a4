"""Raw pointers for the kernels. Slices compile slowly, and their checks hinder vector loops."""

from typing import Any

from llvmlite import ir
from numba import extending, types
from numba.core import cgutils

_CACHE_LINE = 64  # bytes


@extending.intrinsic
def at(_: Any, memory: Any, offset: Any) -> Any:
    """A pointer into an array, or on from another."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        start, entries = values
        if isinstance(memory, types.Array):
            start = context.make_array(memory)(context, builder, start).data
        return builder.gep(start, [entries])

    return types.CPointer(memory.dtype)(memory, types.intp), emit


def _on_six(adds: bool) -> Any:
    """Return an operation on one node's entries of a column, which treats them as a vector."""

    def operation(_: Any, target: Any, given: Any) -> Any:
        def emit(context: Any, builder: Any, signature: Any, values: Any) -> None:
            six = ir.VectorType(context.get_value_type(target.dtype), 6)
            into, source = (builder.bitcast(each, six.as_pointer()) for each in values)
            new = builder.load(source, align=4, typ=six)
            if adds:
                new = builder.fadd(new, builder.load(into, align=4, typ=six))
            builder.store(new, into, align=4)

        return types.none(target, given), emit

    return extending.intrinsic(operation)


add_six, copy_six = _on_six(adds=True), _on_six(adds=False)


def _block_product(is_transposed: bool) -> Any:
    """Return an operation that adds a 6 x 6 block times six numbers to six others."""

    def operation(_: Any, target: Any, block: Any, given: Any) -> Any:
        def emit(context: Any, builder: Any, signature: Any, values: Any) -> None:
            six, whole = ir.VectorType(ir.DoubleType(), 6), ir.VectorType(ir.IntType(32), 6)
            kind = ir.VectorType(context.get_value_type(block.dtype), 36)
            into, entries, factors = (
                builder.bitcast(each, of.as_pointer())
                for each, of in zip(values, (six, kind, six), strict=True)
            )
            entries = builder.load(entries, align=4, typ=kind)
            factors, total = builder.load(factors, align=4, typ=six), six(None)
            for j in range(6):
                places = range(6 * j, 6 * j + 6) if is_transposed else range(j, 36, 6)
                column = builder.shuffle_vector(entries, entries, whole(list(places)))
                column = column if column.type == six else builder.fpext(column, six)
                by = builder.shuffle_vector(factors, factors, whole([j] * 6))
                total = builder.fadd(total, builder.fmul(column, by))
            builder.store(builder.fadd(total, builder.load(into, align=4, typ=six)), into, align=4)

        return types.none(target, block, given), emit

    return extending.intrinsic(operation)


add_product, add_transposed_product = _block_product(False), _block_product(True)


def _prefetch(builder: Any, address: Any) -> None:
    whole, anything = ir.IntType(32), cgutils.voidptr_t
    kind = ir.FunctionType(ir.VoidType(), [anything, whole, whole, whole])
    function = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
    builder.call(function, [builder.bitcast(address, anything), *map(whole, (0, 2, 1))])


@extending.intrinsic
def prefetch(_: Any, pointer: Any) -> Any:
    """Begin to bring an entry into the cache. Any address will do."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> None:
        _prefetch(builder, values[0])

    return types.none(pointer), emit


@extending.intrinsic
def prefetch_next(_: Any, record: Any, sixteenth: Any) -> Any:
    """Begin to bring in one sixteenth of the record that follows this one in its array.

    The processor cannot foresee the order of a record's fields, and drops a long burst of requests.
    """
    lines = -(-record.size // (16 * _CACHE_LINE))

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> None:
        start, part = builder.bitcast(values[0], cgutils.voidptr_t), values[1]
        start = builder.gep(start, [builder.mul(part, part.type(lines * _CACHE_LINE))])
        for line in range(lines):
            _prefetch(builder, builder.gep(start, [part.type(record.size + line * _CACHE_LINE)]))

    return types.none(record, types.intp), emit
