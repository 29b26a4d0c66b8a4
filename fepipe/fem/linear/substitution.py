"""Solutions with a multifrontal factor. They take as long as it takes to read that twice."""

from fepipe.fem.compiled import Record, kernel
from fepipe.fem.linear.blas import GEMM, TRSM, L, N, R, T, call
from fepipe.fem.linear.dissection import Fronts
from fepipe.fem.linear.pointers import at, prefetch
from fepipe.fem.structure import Indices

_LINE = 16  # entries in a line of the cache


@kernel
def substitute(
    fronts: Fronts, panels: Indices, factor: Record, signs: Record, vector: Record, work: Record
) -> None:
    """Forward through the fronts and back, in place."""
    count = len(fronts.own)
    for turn in range(2 * count):
        is_forward = turn < count
        front = turn if is_forward else 2 * count - 1 - turn
        first, own = fronts.row_starts[front], fronts.own[front]
        nodes, height = at(fronts.nodes, first), 6 * (fronts.row_starts[front + 1] - first)
        for row in range(height // 6):
            for i in range(6):
                at(work, 6 * row)[i] = at(vector, 6 * nodes[row])[i]
        for done in range(own):
            start = 6 * (done if is_forward else own - 1 - done)
            corner, unknowns = at(factor, panels[front] + start * (height + 1)), at(work, start)
            ahead = at(corner, 6 * height if is_forward else -6 * height)
            for entry in range(0, 6 * height, _LINE):
                prefetch(at(ahead, entry))
            if is_forward:
                _forward(corner, height, height - start, unknowns)
                for i in range(6):
                    unknowns[i] *= at(signs, 6 * fronts.before[front] + start)[i]
            else:
                _backward(corner, height, height - start, unknowns)
        for row in range(height // 6 if is_forward else own):
            for i in range(6):
                at(vector, 6 * nodes[row])[i] = at(work, 6 * row)[i]


@kernel
def substitute_many(
    routines: Indices,
    fronts: Fronts,
    panels: Indices,
    factor: Record,
    signs: Record,
    vectors: Record,
    work: Record,
) -> None:
    """The same for the columns of `vectors` (unknowns, many), with one reading of the factor."""
    count, many = len(fronts.own), vectors.shape[1]
    for turn in range(2 * count):
        is_forward = turn < count
        front = turn if is_forward else 2 * count - 1 - turn
        first, own = fronts.row_starts[front], 6 * fronts.own[front]
        nodes, height = at(fronts.nodes, first), 6 * (fronts.row_starts[front + 1] - first)
        for row in range(height // 6):
            for i in range(6 * many):
                at(work, 6 * many * row)[i] = at(vectors, 6 * many * nodes[row])[i]
        panel, x, rest = at(factor, panels[front]), at(work, 0), height - own
        below, y = at(panel, own), at(work, own * many)
        if rest and not is_forward:
            call(
                routines[GEMM], (N, N, many, own, rest, -1.0, y, many, below, height, 1.0, x, many)
            )
        way = T if is_forward else N
        call(routines[TRSM], (R, L, way, N, many, own, 1.0, panel, height, x, many))
        if rest and is_forward:
            call(
                routines[GEMM], (N, T, many, rest, own, -1.0, x, many, below, height, 1.0, y, many)
            )
        for i in range(own * many if is_forward else 0):
            x[i] *= signs[6 * fronts.before[front] + i // many]
        for row in range((height if is_forward else own) // 6):
            for i in range(6 * many):
                at(vectors, 6 * many * nodes[row])[i] = at(work, 6 * many * row)[i]


@kernel
def _forward(corner: Record, height: int, rows: int, x: Record) -> None:
    for j in range(6):
        x[j] /= corner[j * height + j]
        for i in range(j + 1, 6):
            x[i] -= corner[j * height + i] * x[j]
    known = x[0], x[1], x[2], x[3], x[4], x[5]
    for i in range(6, rows):
        left = x[i]
        for j in range(6):
            left -= corner[j * height + i] * known[j]
        x[i] = left


@kernel
def _backward(corner: Record, height: int, rows: int, x: Record) -> None:
    a, b, c, d, e, f = x[0], x[1], x[2], x[3], x[4], x[5]  # six sums, which stay in registers
    for i in range(6, rows):
        a -= corner[i] * x[i]
        b -= corner[height + i] * x[i]
        c -= corner[2 * height + i] * x[i]
        d -= corner[3 * height + i] * x[i]
        e -= corner[4 * height + i] * x[i]
        f -= corner[5 * height + i] * x[i]
    x[0], x[1], x[2], x[3], x[4], x[5] = a, b, c, d, e, f
    for j in range(5, -1, -1):
        for i in range(j + 1, 6):
            x[j] -= corner[j * height + i] * x[i]
        x[j] /= corner[j * height + j]
