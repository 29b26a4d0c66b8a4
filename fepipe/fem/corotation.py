"""Large rotations for a small-strain element, by a frame that moves with it.

The element-independent formulation of Rankin and Nour-Omid, in the terms of Felippa and Haugen
(2005): G gives the frame's spin from the nodal moves, S gives rigid moves from a spin, and the
projector is P = I - S G. Each element supplies its own frame and G; the rest is here.
The functions work on `position`, `deformation`, `force`, `stiffness` and `spin` (G) of `work`.
"""

from typing import Any

from fepipe.fem.compiled import Record, kernel
from fepipe.fem.lanes import LANES
from fepipe.fem.rotations import (
    Frame,
    Quaternion,
    Vector,
    compose,
    cross,
    plus,
    put,
    quaternion_of,
    rotation_vector,
    row,
    spin_moment,
    spin_moment_change,
    take,
    to_global,
    to_local,
)
from fepipe.fem.structure import Floats

AXES = ((1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0))


def corotation_work(nodes: int) -> list[tuple[Any, ...]]:
    """Scratch fields for an element with so many nodes."""
    return [
        ("move", "f8", (nodes, 6)),  # in global axes
        ("turn", "f8", (nodes, 4)),  # quaternions
        ("position", "f8", (nodes, 3)),  # in the moving frame
        ("spin", "f8", (3, 6 * nodes)),
        ("projected", "f8", 6 * nodes),  # the force after projection
        ("block", "f8", (3, 6 * nodes)),
    ]


@kernel
def initial_frame(element: Record) -> Frame:
    return row(element.frame, 0), row(element.frame, 1), row(element.frame, 2)


@kernel
def gather(batch: Record, displacement: Floats, quaternions: Floats, work: Record) -> None:
    """Fill `move` and `turn`. Both records are plain, with the lanes as an axis."""
    for node in range(len(batch.nodes)):
        for lane in range(LANES):
            at = batch.nodes[node, lane]
            for k in range(6):
                work.move[node, k, lane] = displacement[at, k]
            for k in range(4):
                work.turn[node, k, lane] = quaternions[at, k]


@kernel
def find_deformation(element: Record, large: bool, frame: Frame, work: Record) -> None:
    """Each node's rotation relative to the moving frame.

    In small-displacement theory the frame stands still, and the translations are filled too.
    """
    start: Quaternion = quaternion_of(initial_frame(element))
    w, x, y, z = quaternion_of(frame)
    for node in range(len(work.position)):
        if large:
            q = work.turn[node]
            relative = compose((w, -x, -y, -z), compose((q[0], q[1], q[2], q[3]), start))
            put(work.deformation, 6 * node + 3, rotation_vector(relative))
        else:
            for first in (0, 3):
                move = take(work.move[node], first)
                put(work.deformation, 6 * node + first, to_local(frame, move))


@kernel
def _project_forces(work: Record) -> Vector:
    """Fill `work.projected`, in balance on the deformed element. Returns the moment removed."""
    unbalance = (0.0, 0.0, 0.0)
    for node in range(len(work.position)):
        force = take(work.force, 6 * node)
        moment = spin_moment(take(work.deformation, 6 * node + 3), take(work.force, 6 * node + 3))
        put(work.projected, 6 * node, force)
        put(work.projected, 6 * node + 3, moment)
        unbalance = plus(plus(unbalance, 1.0, moment), 1.0, cross(row(work.position, node), force))
    for k in range(len(work.projected)):
        for axis in range(3):
            work.projected[k] -= work.spin[axis, k] * unbalance[axis]
    return unbalance


@kernel
def _turn_rows(work: Record, start: int, images: Frame) -> None:
    """Multiply three rows of the stiffness by the matrix whose columns are `images`."""
    matrix = work.stiffness
    for k in range(len(work.force)):
        old = (matrix[start, k], matrix[start + 1, k], matrix[start + 2, k])
        matrix[start, k], matrix[start + 1, k], matrix[start + 2, k] = to_global(images, old)


@kernel
def _turn_columns(work: Record, start: int, images: Frame) -> None:
    for k in range(len(work.force)):
        put(work.stiffness[k], start, to_global(images, take(work.stiffness[k], start)))


@kernel
def project_rows(work: Record) -> None:
    """First half of the tangent: how the projected force changes with the deformation.

    The element then subtracts the change of its G times the unbalance, and calls
    `store_stiffness`.
    """
    nodes, size = len(work.position), len(work.force)
    for node in range(nodes):
        start = 6 * node + 3
        theta, moment = take(work.deformation, start), take(work.force, start)
        images = (
            spin_moment(theta, AXES[0]),
            spin_moment(theta, AXES[1]),
            spin_moment(theta, AXES[2]),
        )
        _turn_rows(work, start, images)
        for axis in range(3):
            change = spin_moment_change(theta, moment, AXES[axis])
            for k in range(3):
                work.stiffness[start + k, start + axis] += change[k]
        _turn_columns(work, start, images)

    matrix = work.stiffness
    for k in range(size):  # `block` is the change of the unbalance
        total = (0.0, 0.0, 0.0)
        for node in range(nodes):
            i = 6 * node
            lever = cross(
                row(work.position, node), (matrix[i, k], matrix[i + 1, k], matrix[i + 2, k])
            )
            total = plus(total, 1.0, (matrix[i + 3, k], matrix[i + 4, k], matrix[i + 5, k]))
            total = plus(total, 1.0, lever)
        work.block[0, k], work.block[1, k], work.block[2, k] = total
    for node in range(nodes):
        for axis in range(3):
            lever = cross(AXES[axis], take(work.force, 6 * node))
            for k in range(3):
                work.block[k, 6 * node + axis] += lever[k]
    for i in range(size):
        a, b, c = work.spin[0, i], work.spin[1, i], work.spin[2, i]
        for k in range(size):
            matrix[i, k] -= a * work.block[0, k] + b * work.block[1, k] + c * work.block[2, k]


@kernel
def _project_columns(work: Record) -> None:
    """Second half of the tangent: from deformation to nodal moves, and the turning of the force."""
    size = len(work.force)
    for i in range(size):
        line = work.stiffness[i]
        total = cross(AXES[i % 3], take(work.projected, i - i % 3))
        for node in range(len(work.position)):
            total = plus(total, 1.0, cross(row(work.position, node), take(line, 6 * node)))
            total = plus(total, 1.0, take(line, 6 * node + 3))
        a, b, c = total
        for k in range(size):
            line[k] -= a * work.spin[0, k] + b * work.spin[1, k] + c * work.spin[2, k]


@kernel
def store_force(large: bool, frame: Frame, work: Record, out: Floats) -> Vector:
    """The element's force in global axes. Returns the unbalance that the projection removed."""
    unbalance = _project_forces(work) if large else (0.0, 0.0, 0.0)
    for start in range(0, len(work.force), 3):
        local = take(work.projected, start) if large else take(work.force, start)
        put(out, start, to_global(frame, local))
    return unbalance


@kernel
def store_stiffness(large: bool, frame: Frame, work: Record, out: Floats) -> None:
    """The symmetric part of the element's tangent, in global axes."""
    if large:
        _project_columns(work)
    matrix = work.stiffness
    for i in range(0, len(work.force), 3):
        for j in range(i, len(work.force), 3):
            first = to_global(frame, _symmetric_part(matrix, i, j))
            second = to_global(frame, _symmetric_part(matrix, i + 1, j))
            third = to_global(frame, _symmetric_part(matrix, i + 2, j))
            for k in range(3):
                column = to_global(frame, (first[k], second[k], third[k]))
                put(out[j + k], i, column)
                out[i, j + k], out[i + 1, j + k], out[i + 2, j + k] = column


@kernel
def _symmetric_part(matrix: Floats, i: int, j: int) -> Vector:
    """Three entries of its row i, from column j on."""
    return (
        0.5 * (matrix[i, j] + matrix[j, i]),
        0.5 * (matrix[i, j + 1] + matrix[j + 1, i]),
        0.5 * (matrix[i, j + 2] + matrix[j + 2, i]),
    )
