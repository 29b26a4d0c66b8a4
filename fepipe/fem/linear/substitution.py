"""Solutions with a multifrontal factor. They take as long as it takes to read that twice."""

from fepipe.fem.compiled import Record, kernel
from fepipe.fem.linear.dissection import Fronts
from fepipe.fem.linear.pointers import at, copy_six, prefetch
from fepipe.fem.linear.storage import Storage
from fepipe.fem.linear.strips import STRIP, TILE, less, load, store, total, zeros

_AHEAD = 1024  # entries of the factor that are asked for before they are needed


@kernel
def substitute(
    fronts: Fronts, storage: Storage, factor: Record, corners: Record, vectors: Record, work: Record
) -> None:
    """Go forward through the fronts and back, in place. All the `vectors` share one reading."""
    count = len(fronts.own)
    for turn in range(2 * count):
        is_forward = turn < count
        front = turn if is_forward else 2 * count - 1 - turn
        first, own, before = fronts.row_starts[front], fronts.own[front], fronts.before[front]
        nodes, rows = at(fronts.nodes, first), fronts.row_starts[front + 1] - first
        top, strips = storage.top[front], storage.strips[front]
        for each in range(len(vectors)):
            vector, x = at(vectors, each * vectors.shape[1]), at(work, 0)
            store(x, zeros(x))
            store(at(x, STRIP * max(strips - 1, 0)), zeros(x))
            for row in range(rows):
                copy_six(at(x, top + 6 * row), at(vector, 6 * nodes[row]))
            for done in range(own):
                node = done if is_forward else own - 1 - done
                columns = at(factor, storage.columns[before + node])
                corner, result = at(corners, 36 * (before + node)), at(vector, 6 * nodes[node])
                if is_forward:
                    _forward(columns, corner, top + 6 * node, strips, x, result)
                else:
                    _backward(columns, corner, top + 6 * node, strips, x, result)
            for row in range(own, rows if is_forward else 0):
                copy_six(at(vector, 6 * nodes[row]), at(x, top + 6 * row))


@kernel
def _forward(
    columns: Record, corner: Record, row: int, strips: int, x: Record, result: Record
) -> None:
    for i in range(6):
        left = x[row + i]
        for j in range(i):
            left -= corner[6 * j + i] * result[j]
        result[i] = left
    known = result[0], result[1], result[2], result[3], result[4], result[5]
    for strip in range((row + 6) // STRIP, strips):
        tile, rows = at(columns, strip * TILE), load(at(x, strip * STRIP))
        for j in range(6):
            prefetch(at(tile, j * STRIP + _AHEAD))
            rows = less(rows, load(at(tile, j * STRIP)), known[j])
        store(at(x, strip * STRIP), rows)
    for j in range(6):
        result[j] = -known[j] * corner[7 * j]


@kernel
def _backward(
    columns: Record, corner: Record, row: int, strips: int, x: Record, result: Record
) -> None:
    a = b = c = d = e = f = zeros(x)
    for strip in range(strips - 1, (row + 6) // STRIP - 1, -1):
        tile, rows = at(columns, strip * TILE), load(at(x, strip * STRIP))
        for j in range(6):
            prefetch(at(tile, j * STRIP - _AHEAD))
        a, b = less(a, rows, load(tile)), less(b, rows, load(at(tile, STRIP)))
        c, d = less(c, rows, load(at(tile, 2 * STRIP))), less(d, rows, load(at(tile, 3 * STRIP)))
        e, f = less(e, rows, load(at(tile, 4 * STRIP))), less(f, rows, load(at(tile, 5 * STRIP)))
    sums = total(a), total(b), total(c), total(d), total(e), total(f)
    for j in range(5, -1, -1):
        left = result[j] + sums[j]
        for i in range(j + 1, 6):
            left -= corner[6 * j + i] * result[i]
        x[row + j] = result[j] = left
