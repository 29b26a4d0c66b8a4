"""Stress resultants of a shell at its four Gauss points, with the enhanced membrane modes.

The four modes are those of Simo and Rifai (1990). They are solved within the element at every
call, so the element's force is a function of its displacements and committed state alone.
"""

import math

import numpy as np
from numpy.typing import NDArray

from fepipe.fem import material
from fepipe.fem.compiled import Record, kernel
from fepipe.fem.lanes import LANES, anywhere, where
from fepipe.fem.linear.pointers import prefetch_next
from fepipe.fem.material import Constants, elastic_stress, von_mises_squared
from fepipe.fem.rotations import Vector, dot, plus, put, row, take
from fepipe.fem.structure import Floats

# Simpson's rule on five points is exact for both the elastic and the fully plastic moment.
LAYERS = 5
MID_LAYER = 2
_POINTS = 4 * LAYERS  # layer by layer
_LAYER_HEIGHT = (-1 / 2, -1 / 4, 0.0, 1 / 4, 1 / 2)
LAYER_SHARE = (1 / 12, 4 / 12, 2 / 12, 4 / 12, 1 / 12)

STATE = np.dtype(
    [
        ("yielded", "f8"),  # while a whole batch has 0, its plastic strains are not written
        ("von_mises", "f8"),  # the largest in the element
        ("modes", "f8", 4),  # enhanced amplitudes, less their elastic values
        ("plastic", "f8", (4, _POINTS)),  # material.PointState
    ]
)

SECTION_WORK = [
    ("strain", "f8", (4, 6)),  # Gauss point; three membrane strains, three curvatures
    ("resultant", "f8", (4, 6)),  # forces and moments per length
    ("moduli", "f8", (4, 3, 6)),  # Gauss point; membrane, coupling, bending; material.Moduli
    ("trial", "f8", (4, _POINTS)),  # material.Trial; before that, the strains
    ("flow", "f8", _POINTS),
    ("unsettled", "i8", _POINTS),  # the points whose return goes on
    ("returned", "f8", (10, _POINTS)),  # three stresses, six moduli, and von Mises squared
    ("modes", "f8", 4),
    ("elastic_modes", "f8", 4),
    ("mode_force", "f8", 4),
    ("mode_step", "f8", 4),
    ("mode_inverse", "f8", (4, 4)),
]

_MODE_TOLERANCE = 1e-4  # of the yield strain; the step that follows leaves about its square


def plastic_strains(state: NDArray[np.void]) -> Floats:
    """A view of STATE records: (batch, material.PointState, layer, Gauss point, lane)."""
    return np.asarray(state["plastic"].reshape(len(state), 4, LAYERS, 4, LANES))


@kernel
def times_moduli(work: Record, point: int, block: int, strain: Vector) -> Vector:
    """One 3 x 3 block of the section's tangent, times a strain."""
    c = work.moduli[point, block]
    return (
        dot((c[0], c[1], c[2]), strain),
        dot((c[1], c[3], c[4]), strain),
        dot((c[2], c[4], c[5]), strain),
    )


@kernel
def _membrane_strain(shell: Record, work: Record, point: int) -> Vector:
    strain = take(work.strain[point], 0)
    for mode in range(4):
        amplitude = work.modes[mode] * shell.mode_shape[point, mode % 2]
        strain = plus(strain, amplitude, row(shell.mode_strain, mode))
    return strain


@kernel
def _sum_mode_forces(shell: Record, work: Record) -> None:
    for mode in range(4):
        total = 0.0
        for point in range(4):
            share = shell.weight[point] * shell.mode_shape[point, mode % 2]
            total += share * dot(row(shell.mode_strain, mode), take(work.resultant[point], 0))
        work.mode_force[mode] = total


@kernel
def _respond_elastically(shell: Record, steel: Constants, work: Record) -> float:
    """Modes and resultants of a virgin element. Returns the largest equivalent stress."""
    thickness = shell.thickness
    for point in range(4):
        put(work.resultant[point], 0, elastic_stress(steel, take(work.strain[point], 0)))
    _sum_mode_forces(shell, work)
    for mode in range(4):
        total = 0.0
        for other in range(4):
            total -= shell.mode_flexibility[mode, other] * work.mode_force[other]
        work.modes[mode] = work.elastic_modes[mode] = total * thickness

    largest = 0.0
    for point in range(4):
        prefetch_next(shell, 8 + point)
        middle = elastic_stress(steel, _membrane_strain(shell, work, point))
        slope = elastic_stress(steel, take(work.strain[point], 3))
        for k in range(3):
            work.resultant[point, k] = thickness * middle[k]
            work.resultant[point, 3 + k] = thickness * thickness * thickness / 12 * slope[k]
        top, bottom = plus(middle, thickness / 2, slope), plus(middle, -thickness / 2, slope)
        largest = max(largest, max(von_mises_squared(top), von_mises_squared(bottom)))
    return math.sqrt(largest)


@kernel
def _set_elastic_moduli(shell: Record, steel: Constants, work: Record) -> None:
    bulk, shear = steel[0], steel[1]
    moduli = (bulk + shear, bulk - shear, 0 * bulk, bulk + shear, 0 * bulk, shear)
    inertia = shell.thickness * shell.thickness * shell.thickness / 12
    for point in range(4):
        for k in range(6):
            work.moduli[point, 0, k] = moduli[k] * shell.thickness
            work.moduli[point, 1, k] = 0.0
            work.moduli[point, 2, k] = moduli[k] * inertia
    for mode in range(4):
        for other in range(4):
            work.mode_inverse[mode, other] = shell.mode_flexibility[mode, other]


@kernel
def _four(table: Floats, at: int) -> tuple[float, float, float, float]:
    return table[0, at], table[1, at], table[2, at], table[3, at]


@kernel
def _return_points(steel: Constants, old: Record, new: Record, work: Record) -> None:
    """Each stage is a loop of its own over the points, so that the processor overlaps them."""
    trials, out, unsettled, left = work.trial, work.returned, work.unsettled[:, 0], 0
    for at in range(_POINTS):
        strain = trials[0, at], trials[1, at], trials[2, at]
        trial = material.trial_state(steel, strain, _four(old.plastic, at))
        trials[0, at], trials[1, at], trials[2, at], trials[3, at] = trial
        work.flow[at] = material.first_flow(steel, trial)
        unsettled[left] = at
        left += anywhere(work.flow[at] > 0)
    for _ in range(material.MOST_RETURN_STEPS):
        count, left = left, 0
        for place in range(count):
            at = unsettled[left] = unsettled[place]
            work.flow[at], goes_on = material.better_flow(steel, _four(trials, at), work.flow[at])
            left += anywhere(goes_on)
        if not left:
            break
    for at in range(_POINTS):
        prefetch_next(old, at % 16)
        prefetch_next(new, at % 16)
        before = _four(old.plastic, at)
        stress, c, state = material.returned(steel, _four(trials, at), work.flow[at], before)
        new.plastic[0, at], new.plastic[1, at], new.plastic[2, at], new.plastic[3, at] = state
        out[0, at], out[1, at], out[2, at] = stress
        out[3, at], out[4, at], out[5, at], out[6, at], out[7, at], out[8, at] = c
        out[9, at] = von_mises_squared(stress)


@kernel
def _moments(values: Floats, point: int, thickness: float) -> Vector:
    """The integrals through the thickness of a value times 1, z and z^2."""
    area = first = second = 0.0
    for layer in range(LAYERS):
        z, value = _LAYER_HEIGHT[layer], LAYER_SHARE[layer] * values[4 * layer + point]
        area, first, second = area + value, first + z * value, second + z * z * value
    square = thickness * thickness
    return area * thickness, first * square, second * (square * thickness)


@kernel
def _integrate_layers(
    shell: Record, steel: Constants, old: Record, new: Record, work: Record
) -> None:
    thickness, out = shell.thickness, work.returned
    for point in range(4):
        membrane, curvature = _membrane_strain(shell, work, point), take(work.strain[point], 3)
        for layer in range(LAYERS):
            at = 4 * layer + point
            strain = plus(membrane, _LAYER_HEIGHT[layer] * thickness, curvature)
            work.trial[0, at], work.trial[1, at], work.trial[2, at] = strain
    _return_points(steel, old, new, work)
    for point in range(4):
        resultant, moduli = work.resultant[point], work.moduli[point]
        for k in range(3):
            resultant[k], resultant[3 + k], _ = _moments(out[k], point, thickness)
        for k in range(6):
            moduli[0, k], moduli[1, k], moduli[2, k] = _moments(out[3 + k], point, thickness)


@kernel
def _invert_mode_stiffness(shell: Record, work: Record) -> None:
    matrix = work.mode_inverse
    for mode in range(4):
        for other in range(4):
            matrix[mode, other] = shell.mode_spring[mode, other]
    for point in range(4):
        for mode in range(4):
            force = times_moduli(work, point, 0, row(shell.mode_strain, mode))
            share = shell.weight[point] * shell.mode_shape[point, mode % 2]
            for other in range(4):
                overlap = share * shell.mode_shape[point, other % 2]
                matrix[mode, other] += overlap * dot(force, row(shell.mode_strain, other))
    for pivot in range(4):  # Gauss-Jordan in place; the matrix is positive definite
        scale = 1 / matrix[pivot, pivot]
        matrix[pivot, pivot] = 1.0
        for column in range(4):
            matrix[pivot, column] *= scale
        for line in range(4):
            if line != pivot:
                factor = matrix[line, pivot]
                matrix[line, pivot] = 0.0
                for column in range(4):
                    matrix[line, column] -= factor * matrix[pivot, column]


@kernel
def _respond_plastically(
    shell: Record, steel: Constants, old: Record, new: Record, work: Record
) -> bool:
    """Newton's method on the modes, drawing back whenever it overshoots the least energy."""
    tolerance = _MODE_TOLERANCE * steel[2] / (steel[0] + steel[1])
    for mode in range(4):
        work.modes[mode] += new.modes[mode]
        work.mode_step[mode] = 0.0
    descent = 0 * shell.thickness
    for _ in range(200):
        _integrate_layers(shell, steel, old, new, work)
        _sum_mode_forces(shell, work)
        slope = 0.0
        for mode in range(4):
            for other in range(4):
                work.mode_force[mode] += shell.mode_spring[mode, other] * work.modes[other]
            slope += work.mode_force[mode] * work.mode_step[mode]
        overshot = slope > 0.1 * descent
        kept = min(max(descent / (descent + slope), 0.1), 0.8)
        _invert_mode_stiffness(shell, work)
        size = gain = 0.0
        for mode in range(4):
            step = 0.0
            for other in range(4):
                step -= work.mode_inverse[mode, other] * work.mode_force[other]
            work.modes[mode] -= where(overshot, work.mode_step[mode], 0.0)
            work.mode_step[mode] = where(overshot, kept * work.mode_step[mode], step)
            gain -= step * work.mode_force[mode]
            size += abs(step)
        descent = where(overshot, kept * descent, gain)
        goes_on = overshot | ~(size < tolerance)
        if not anywhere(goes_on):
            _finish_modes(shell, new, work)
            return True
        for mode in range(4):  # a lane that has settled waits where it is
            work.modes[mode] += where(goes_on, work.mode_step[mode], 0.0)
    return False


@kernel
def _finish_modes(shell: Record, new: Record, work: Record) -> None:
    """Carry the last, tiny step of the modes into the resultants by the tangent."""
    largest = 0.0
    for at in range(_POINTS):
        largest = max(largest, work.returned[9, at])
    new.von_mises = math.sqrt(largest)
    for mode in range(4):
        new.modes[mode] = work.modes[mode] + work.mode_step[mode] - work.elastic_modes[mode]
    for point in range(4):
        strain = (0.0, 0.0, 0.0)
        for mode in range(4):
            amplitude = work.mode_step[mode] * shell.mode_shape[point, mode % 2]
            strain = plus(strain, amplitude, row(shell.mode_strain, mode))
        for block in range(2):
            change = times_moduli(work, point, block, strain)
            for k in range(3):
                work.resultant[point, 3 * block + k] += change[k]


@kernel
def respond(shell: Record, old: Record, new: Record, work: Record, tangent: bool) -> bool:
    """From `work.strain`, fill the resultants, the new state and, if asked, the moduli.

    Returns False if the enhanced modes found no equilibrium.
    """
    steel = (shell.steel[0], shell.steel[1], shell.steel[2], shell.steel[3])
    largest = _respond_elastically(shell, steel, work)
    new.yielded = where(largest > steel[2], 1.0, old.yielded)
    if not anywhere(new.yielded > 0):
        new.von_mises = largest
        if tangent:
            _set_elastic_moduli(shell, steel, work)
        return True
    return _respond_plastically(shell, steel, old, new, work)
