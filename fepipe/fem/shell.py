"""The four-node shell in its own frame, where strains and rotations are small.

Bilinear membrane with enhanced modes (see shell_section), the discrete Kirchhoff bending of Batoz
and Ben Tahar (1982), and the drilling penalty of Hughes and Brezzi (1989). An edge's gap is how far
its ends' deflections miss their mean rotation; a quadratic rotation along the edge closes it.
Departures: the varying part of that curvature is scaled so that a plastic hinge forms on an edge,
as at a weld, and not at a Gauss point; an edge whose rotation is held takes its gap in transverse
shear; the penalty is weak and taken at the centre, with a still weaker one on the spread of the
nodal values; a warped element is tied to its mean plane by rigid links.
Each node has (u, v, w, rx, ry, rz).
"""

from fepipe.fem.compiled import Record, kernel
from fepipe.fem.lanes import anywhere
from fepipe.fem.linear.pointers import prefetch_next
from fepipe.fem.rotations import Vector, dot, put, row, take
from fepipe.fem.shell_geometry import EDGE_END, EDGE_START
from fepipe.fem.shell_section import SECTION_WORK, respond, times_moduli

SHELL_WORK = [
    *SECTION_WORK,
    ("deformation", "f8", 24),
    ("force", "f8", 24),
    ("stiffness", "f8", (24, 24)),
    ("planar", "f8", (20, 20)),  # stiffness on each node's (u, v), its (ry, -rx), and the gaps
    ("mode_coupling", "f8", (4, 20)),
    ("columns", "f8", (3, 12)),  # strains from those unknowns: 8 of the membrane, 12 of bending
    ("stresses", "f8", (3, 12)),
    ("gap", "f8", 4),
    ("line", "f8", 24),
]

_DRILLING_SPREAD = 1 / 48  # per node: what full integration gives in in-plane bending


@kernel
def _edge_terms(shell: Record, edge: int) -> tuple[int, int, float, float]:
    """First unknowns of an edge's nodes, and the weights of rx and ry in its gap."""
    start, end = EDGE_START[edge], EDGE_END[edge]
    dx = shell.corners[end, 0] - shell.corners[start, 0]
    dy = shell.corners[end, 1] - shell.corners[start, 1]
    return 6 * start, 6 * end, -dy / 4, dx / 4


@kernel
def _find_strains(shell: Record, work: Record) -> None:
    d = work.deformation
    for edge in range(4):
        i, j, cx, cy = _edge_terms(shell, edge)
        rotation = cx * (d[i + 3] + d[j + 3]) + cy * (d[i + 4] + d[j + 4])
        work.gap[edge] = (d[j + 2] - d[i + 2]) / 2 + rotation
    for point in range(4):
        prefetch_next(shell, 4 + point)
        for k in range(6):
            work.strain[point, k] = 0.0
        for edge in range(4):
            for k in range(3):
                work.strain[point, 3 + k] += shell.gap_curvature[point, edge, k] * work.gap[edge]
        for node in range(4):
            bx, by = shell.gradient[point, node, 0], shell.gradient[point, node, 1]
            rx, ry, warp = d[6 * node + 3], d[6 * node + 4], shell.corners[node, 2]
            u, v = d[6 * node] - warp * ry, d[6 * node + 1] + warp * rx
            strain = (bx * u, by * v, by * u + bx * v, bx * ry, -by * rx, by * ry - bx * rx)
            for k in range(6):
                work.strain[point, k] += strain[k]


@kernel
def _add_planar_forces(shell: Record, work: Record) -> None:
    for point in range(4):
        prefetch_next(shell, 12 + point)
        s = work.resultant[point]
        for node in range(4):
            bx = shell.weight[point] * shell.gradient[point, node, 0]
            by = shell.weight[point] * shell.gradient[point, node, 1]
            work.force[6 * node] += bx * s[0] + by * s[2]
            work.force[6 * node + 1] += by * s[1] + bx * s[2]
            work.force[6 * node + 3] -= by * s[4] + bx * s[5]
            work.force[6 * node + 4] += bx * s[3] + by * s[5]


@kernel
def _add_gap_forces(shell: Record, work: Record) -> None:
    f = work.force
    for edge in range(4):
        shear = shell.gap_stiffness[edge] * work.gap[edge]
        for point in range(4):
            moment = take(work.resultant[point], 3)
            shear += shell.weight[point] * dot(row(shell.gap_curvature[point], edge), moment)
        i, j, cx, cy = _edge_terms(shell, edge)
        for start, sign in ((i, -0.5), (j, 0.5)):
            f[start + 2] += sign * shear
            f[start + 3] += cx * shear
            f[start + 4] += cy * shear


@kernel
def _add_drilling_forces(shell: Record, work: Record) -> None:
    d, f = work.deformation, work.force
    mean = turn = 0.0
    for node in range(4):
        warp = shell.corners[node, 2]
        u, v = d[6 * node] - warp * d[6 * node + 4], d[6 * node + 1] + warp * d[6 * node + 3]
        turn += (shell.centre_gradient[node, 0] * v - shell.centre_gradient[node, 1] * u) / 2
        mean += d[6 * node + 5] / 4
    moment = shell.drilling * (mean - turn)
    for node in range(4):
        f[6 * node] += moment * shell.centre_gradient[node, 1] / 2
        f[6 * node + 1] -= moment * shell.centre_gradient[node, 0] / 2
        f[6 * node + 5] += moment / 4 + shell.drilling * _DRILLING_SPREAD * (d[6 * node + 5] - mean)


@kernel
def shell_forces(shell: Record, old: Record, new: Record, work: Record, tangent: bool) -> bool:
    """From `work.deformation`, fill `work.force` and the new state. False if that failed."""
    _find_strains(shell, work)
    solved = respond(shell, old, new, work, tangent)
    for k in range(24):
        work.force[k] = 0.0
    _add_planar_forces(shell, work)
    _add_gap_forces(shell, work)
    _add_drilling_forces(shell, work)
    for node in range(4):
        work.force[6 * node + 3] += shell.corners[node, 2] * work.force[6 * node + 1]
        work.force[6 * node + 4] -= shell.corners[node, 2] * work.force[6 * node]
    return solved


@kernel
def _fill_columns(shell: Record, point: int, work: Record) -> None:
    """The first eight are the same for the membrane and for bending."""
    columns = work.columns
    for node in range(4):
        along, across = shell.gradient[point, node, 0], shell.gradient[point, node, 1]
        u, v = 2 * node, 2 * node + 1
        columns[0, u], columns[1, u], columns[2, u] = along, 0.0, across
        columns[0, v], columns[1, v], columns[2, v] = 0.0, across, along
        for k in range(3):
            columns[k, 8 + node] = shell.gap_curvature[point, node, k]


@kernel
def _column(table: Record, index: int) -> Vector:
    return table[0, index], table[1, index], table[2, index]


@kernel
def _add_block(shell: Record, point: int, block: int, rows: int, count: int, work: Record) -> None:
    """What one block of a point's moduli adds: membrane, coupling or bending."""
    left, right, stresses = 8 * (block // 2), 8 * ((block + 1) // 2), work.stresses
    for j in range(count):
        stress = times_moduli(work, point, block, _column(work.columns, j))
        for k in range(3):
            stresses[k, j] = shell.weight[point] * stress[k]
    for i in range(rows):
        strain = _column(work.columns, i)
        for j in range(count):
            work.planar[left + i, right + j] += dot(strain, _column(stresses, j))
    if block < 2:
        for mode in range(4):
            strain, shape = row(shell.mode_strain, mode), shell.mode_shape[point, mode % 2]
            for j in range(count):
                work.mode_coupling[mode, right + j] += shape * dot(strain, _column(stresses, j))


@kernel
def _planar_stiffness(shell: Record, work: Record) -> None:
    """Membrane and bending stiffness, with the enhanced modes condensed."""
    for j in range(20):
        for mode in range(4):
            work.mode_coupling[mode, j] = 0.0
        for i in range(20):
            work.planar[j, i] = 0.0
    for point in range(4):
        _fill_columns(shell, point, work)
        _add_block(shell, point, 0, 8, 8, work)
        _add_block(shell, point, 1, 8, 12, work)
        _add_block(shell, point, 2, 12, 12, work)
    for edge in range(4):
        work.planar[16 + edge, 16 + edge] += shell.gap_stiffness[edge]
    for i in range(8):
        for j in range(12):
            work.planar[8 + j, i] = work.planar[i, 8 + j]
    for mode in range(4):
        for j in range(20):
            work.line[j] = 0.0
            for other in range(4):
                work.line[j] += work.mode_inverse[mode, other] * work.mode_coupling[other, j]
        for i in range(20):
            factor = work.mode_coupling[mode, i]
            for j in range(20):
                work.planar[i, j] -= factor * work.line[j]


@kernel
def _planar_unknown(index: int) -> tuple[int, float]:
    """Place and sign, among the 24 unknowns, of one of the first 16 rows of `work.planar`."""
    start = 6 * (index % 8 // 2)
    if index < 8:
        return start + index % 2, 1.0
    return start + 4 - index % 2, 1.0 - 2 * (index % 2)


@kernel
def _add_gap_stiffness(shell: Record, work: Record) -> None:
    """`work.line` gathers how the force on one gap changes with the 24 unknowns."""
    for edge in range(4):
        for k in range(24):
            work.line[k] = 0.0
        i, j, cx, cy = _edge_terms(shell, edge)
        for index in range(16):
            k, sign = _planar_unknown(index)
            coupling = sign * work.planar[16 + edge, index]
            work.line[k] = coupling
            for start, half in ((i, -0.5), (j, 0.5)):
                work.stiffness[k, start + 2] += half * coupling
                work.stiffness[k, start + 3] += cx * coupling
                work.stiffness[k, start + 4] += cy * coupling
        for other in range(4):
            i, j, cx, cy = _edge_terms(shell, other)
            stiffness = work.planar[16 + edge, 16 + other]
            for start, sign in ((i, -0.5), (j, 0.5)):
                work.line[start + 2] += sign * stiffness
                work.line[start + 3] += cx * stiffness
                work.line[start + 4] += cy * stiffness
        i, j, cx, cy = _edge_terms(shell, edge)
        for start, sign in ((i, -0.5), (j, 0.5)):
            for k in range(24):
                work.stiffness[start + 2, k] += sign * work.line[k]
                work.stiffness[start + 3, k] += cx * work.line[k]
                work.stiffness[start + 4, k] += cy * work.line[k]


@kernel
def _add_drilling_stiffness(shell: Record, work: Record) -> None:
    for node in range(4):
        bx, by = shell.centre_gradient[node, 0], shell.centre_gradient[node, 1]
        put(work.line, 6 * node, (by / 2, -bx / 2, 0.0))
        put(work.line, 6 * node + 3, (0.0, 0.0, 0.25))
    spread = shell.drilling * _DRILLING_SPREAD
    for node in range(4):
        for i in (6 * node, 6 * node + 1, 6 * node + 5):
            factor = shell.drilling * work.line[i]
            for k in range(24):
                work.stiffness[i, k] += factor * work.line[k]
        work.stiffness[6 * node + 5, 6 * node + 5] += spread
        for other in range(4):
            work.stiffness[6 * node + 5, 6 * other + 5] -= spread / 4


@kernel
def shell_stiffness(shell: Record, work: Record) -> None:
    """Fill `work.stiffness`, the derivative of the last `shell_forces` with `tangent` set."""
    _planar_stiffness(shell, work)
    for i in range(24):
        for j in range(24):
            work.stiffness[i, j] = 0.0
    for i in range(16):
        line, line_sign = _planar_unknown(i)
        for j in range(16):
            column, sign = _planar_unknown(j)
            work.stiffness[line, column] = line_sign * sign * work.planar[i, j]
    _add_gap_stiffness(shell, work)
    _add_drilling_stiffness(shell, work)
    for node in range(4):
        warp, i = shell.corners[node, 2], 6 * node
        if anywhere(abs(warp) > 0):
            for k in range(24):
                work.stiffness[i + 3, k] += warp * work.stiffness[i + 1, k]
                work.stiffness[i + 4, k] -= warp * work.stiffness[i, k]
            for k in range(24):
                work.stiffness[k, i + 3] += warp * work.stiffness[k, i + 1]
                work.stiffness[k, i + 4] -= warp * work.stiffness[k, i]
