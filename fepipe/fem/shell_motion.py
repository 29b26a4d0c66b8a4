"""Shells in global axes: the moving frame of the four-node shell, and the loop over batches.

The frame is the rotation in the polar decomposition at the element's centre, so it does not
depend on which node comes first.
"""

import math

import numpy as np

from fepipe.fem import corotation
from fepipe.fem.compiled import Record, kernel
from fepipe.fem.lanes import across_lanes
from fepipe.fem.linear.pointers import prefetch_next
from fepipe.fem.rotations import (
    Frame,
    Vector,
    cross,
    dot,
    plus,
    put,
    row,
    to_global,
    to_local,
    unit,
)
from fepipe.fem.shell import SHELL_WORK, shell_forces, shell_stiffness
from fepipe.fem.structure import Floats, Indices

WORK = np.dtype([*SHELL_WORK, *corotation.corotation_work(4), ("stretch_trace", "f8")])


@kernel
def _follow(shell: Record, work: Record) -> Frame:
    """The moving frame. Fills the positions, the translations within it, and its spin G."""
    initial = corotation.initial_frame(shell)
    along = across = centre = (0.0, 0.0, 0.0)
    for node in range(4):
        prefetch_next(shell, node)
        move = row(work.move, node)
        position = plus(to_global(initial, row(shell.corners, node)), 1.0, move)
        put(work.position[node], 0, position)
        along = plus(along, shell.centre_gradient[node, 0], position)
        across = plus(across, shell.centre_gradient[node, 1], position)
        centre = plus(centre, 0.25, position)
    normal = unit(cross(along, across))
    first = unit(plus(along, 1.0, cross(across, normal)))
    frame = (first, cross(normal, first), normal)

    u11, u12, u22 = dot(first, along), dot(first, across), dot(frame[1], across)  # the stretch
    work.stretch_trace = u11 + u22
    per_area, per_trace = 1 / (u11 * u22 - u12 * u12), 1 / (u11 + u22)
    for node in range(4):
        position = to_local(frame, plus(row(work.position, node), -1.0, centre))
        put(work.position[node], 0, position)
        put(work.deformation, 6 * node, plus(position, -1.0, row(shell.corners, node)))
        bx, by = shell.centre_gradient[node, 0], shell.centre_gradient[node, 1]
        work.spin[0, 6 * node + 2] = (u11 * by - u12 * bx) * per_area
        work.spin[1, 6 * node + 2] = (u12 * by - u22 * bx) * per_area
        work.spin[2, 6 * node] = -by * per_trace
        work.spin[2, 6 * node + 1] = bx * per_trace
    return frame


@kernel
def _subtract_spin_change(shell: Record, unbalance: Vector, work: Record) -> None:
    """The part of the tangent that comes from G changing as the element stretches."""
    g, matrix = work.spin, work.stiffness
    twist = unbalance[2] / work.stretch_trace
    for other in range(4):
        j = 6 * other
        tilt = g[0, j + 2] * unbalance[0] + g[1, j + 2] * unbalance[1]
        for i in range(0, 24, 6):
            for axis in range(2):
                stretch = twist * shell.centre_gradient[other, axis]
                matrix[i, j + axis] += g[2, i] * stretch
                matrix[i + 1, j + axis] += g[2, i + 1] * stretch
            matrix[i + 2, j] -= tilt * g[1, i + 2]
            matrix[i + 2, j + 1] += tilt * g[0, i + 2]


@kernel
def evaluate_shells(
    chosen: Indices,
    shells: Record,
    slots: Indices,
    old: Record,
    new: Record,
    displacement: Floats,
    quaternions: Floats,
    large: bool,
    scratch: Record,
    forces: Record,
    tangents: Record,
) -> None:
    """Fill the chosen batches' forces; and a tangent for each, unless that array is empty.

    A batch that cannot be solved gives NaN.
    """
    work, tangent = across_lanes(scratch[0]), len(tangents) > 0
    for place, batch in enumerate(chosen):
        corotation.gather(shells[batch], displacement, quaternions, scratch[0])
        shell = across_lanes(shells[batch])
        frame = _follow(shell, work) if large else corotation.initial_frame(shell)
        corotation.find_deformation(shell, large, frame, work)
        before, after = across_lanes(old[slots[batch]]), across_lanes(new[batch])
        prefetch_next(after, 0)
        if not shell_forces(shell, before, after, work, tangent):
            work.force[0] = math.nan
        for sixteenth in range(16):
            prefetch_next(forces[batch], sixteenth)
        unbalance = corotation.store_force(large, frame, work, across_lanes(forces[batch]).values)
        if tangent:
            shell_stiffness(shell, work)
            if large:
                corotation.project_rows(work)
                _subtract_spin_change(shell, unbalance, work)
            corotation.store_stiffness(large, frame, work, across_lanes(tangents[place]).values)
