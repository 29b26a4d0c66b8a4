"""Plane-stress von Mises plasticity with linear isotropic hardening, at one point.

Backward-Euler return and consistent tangent after Simo and Taylor (1986), written in the
stresses that diagonalise it: p = (sxx + syy)/2, q = (sxx - syy)/2 and t = sxy.
Strains are (exx, eyy, engineering shear). The stages of the return have no branches, so that they
serve a batch of elements.
"""

import math

from fepipe.fem.compiled import kernel
from fepipe.fem.lanes import where
from fepipe.fem.structure import Steel

Triple = tuple[float, float, float]
Constants = tuple[float, float, float, float]  # plane bulk and shear moduli, yield, hardening
PointState = tuple[float, float, float, float]  # three plastic strains, then the equivalent one
Moduli = tuple[float, float, float, float, float, float]  # entries 00, 01, 02, 11, 12, 22
Trial = tuple[float, float, float, float]  # p, q, t and the yield stress

MOST_RETURN_STEPS = 30
_LAST_MISS = 3e-6  # of the yield stress; the step that follows leaves its square


def constants_of(steel: Steel) -> Constants:
    """The four numbers by which the kernels know a steel."""
    young, poisson = steel.youngs_modulus, steel.poisson
    return (
        young / (2 * (1 - poisson)),
        young / (2 * (1 + poisson)),
        float(steel.yield_stress),
        steel.plastic_modulus,
    )


@kernel
def elastic_stress(steel: Constants, strain: Triple) -> Triple:
    """Hooke's law in plane stress."""
    p = steel[0] * (strain[0] + strain[1])
    q = steel[1] * (strain[0] - strain[1])
    return p + q, p - q, steel[1] * strain[2]


@kernel
def von_mises_squared(stress: Triple) -> float:
    """Square of the equivalent stress."""
    return stress[0] * (stress[0] - stress[1]) + stress[1] * stress[1] + 3 * stress[2] * stress[2]


@kernel
def trial_state(steel: Constants, strain: Triple, old: PointState) -> Trial:
    """As if the step were elastic."""
    bulk, shear, initial_yield, hardening = steel
    exx, eyy = strain[0] - old[0], strain[1] - old[1]
    p, q, t = bulk * (exx + eyy), shear * (exx - eyy), shear * (strain[2] - old[2])
    return p, q, t, initial_yield + hardening * old[3]


@kernel
def first_flow(steel: Constants, trial: Trial) -> float:
    """A lower bound of g, the plastic strain increment over the equivalent stress."""
    p, q, t, strength = trial
    equivalent = math.sqrt(p * p + 3 * (q * q + t * t))
    g = (equivalent - strength) / (3 * steel[1] * strength + steel[3] * equivalent)
    return where(g > 0, g, 0.0)


@kernel
def _reductions(steel: Constants, g: float) -> tuple[float, float]:
    """What the return leaves of p, and of q and t."""
    mean, deviator = 1 + steel[0] * g, 1 + 3 * steel[1] * g
    inverse = 1 / (mean * deviator)
    return deviator * inverse, mean * inverse


@kernel
def better_flow(steel: Constants, trial: Trial, g: float) -> tuple[float, bool]:
    """One step of Newton's method, and whether another is needed.

    The inverse of the stress is concave and almost linear in g, so it climbs to the root.
    """
    bulk, shear, _, hardening = steel
    (p, q, t, strength), (a, b) = trial, _reductions(steel, g)
    mean2, deviator2 = p * p * a * a, 3 * (q * q + t * t) * b * b
    square = mean2 + deviator2
    equivalent = math.sqrt(square)
    miss = (1 - hardening * g) * equivalent - strength
    fall = (mean2 * bulk * a + deviator2 * 3 * shear * b) * strength
    step = miss * square / (fall + hardening * square * equivalent)
    return g + where(g > 0, step, 0.0), miss > _LAST_MISS * strength


@kernel
def returned(
    steel: Constants, trial: Trial, g: float, old: PointState
) -> tuple[Triple, Moduli, PointState]:
    """Stress, consistent tangent and new state."""
    a, b = _reductions(steel, g)
    bulk, shear, hardening = steel[0] * a, steel[1] * b, steel[3]
    p, q, t = trial[0] * a, trial[1] * b, trial[2] * b
    square = p * p + 3 * (q * q + t * t)
    n_p, n_q, n_t = bulk * p, 3 * shear * q, 3 * shear * t
    softening = 1 - hardening * g
    scale = softening / ((n_p * p + 3 * (n_q * q + n_t * t)) * softening + hardening * square)
    scale = where(g > 0, scale, 0.0)
    n_x, n_y = n_p + n_q, n_p - n_q
    moduli = (
        bulk + shear - scale * n_x * n_x,
        bulk - shear - scale * n_x * n_y,
        -scale * n_x * n_t,
        bulk + shear - scale * n_y * n_y,
        -scale * n_y * n_t,
        shear - scale * n_t * n_t,
    )
    new = (
        old[0] + g * (p + 3 * q) / 2,
        old[1] + g * (p - 3 * q) / 2,
        old[2] + 3 * g * t,
        old[3] + g * math.sqrt(square),
    )
    return (p + q, p - q, t), moduli, new


@kernel
def update_stress(
    steel: Constants, strain: Triple, old: PointState
) -> tuple[Triple, Moduli, PointState]:
    """All the stages at one point, from the total strain and the old state."""
    trial = trial_state(steel, strain, old)
    g = first_flow(steel, trial)
    for _ in range(MOST_RETURN_STEPS):
        g, goes_on = better_flow(steel, trial, g)
        if not goes_on:
            break
    return returned(steel, trial, g, old)
