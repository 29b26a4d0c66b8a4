"""Plane-stress von Mises plasticity with linear isotropic hardening, at one point.

Backward-Euler return and consistent tangent after Simo and Taylor (1986), written in the
stresses that diagonalise it: p = (sxx + syy)/2, q = (sxx - syy)/2 and t = sxy.
Strains are (exx, eyy, engineering shear).
"""

import math

from fepipe.fem.compiled import kernel
from fepipe.fem.structure import Steel

Triple = tuple[float, float, float]
Constants = tuple[float, float, float, float]  # plane bulk and shear moduli, yield, hardening
PointState = tuple[float, float, float, float]  # three plastic strains, then the equivalent one
Moduli = tuple[float, float, float, float, float, float]  # entries 00, 01, 02, 11, 12, 22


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
def update_stress(
    steel: Constants, strain: Triple, old: PointState
) -> tuple[Triple, Moduli, PointState]:
    """Stress, consistent tangent and new state, from the total strain and the old state."""
    bulk, shear, initial_yield, hardening = steel
    exx, eyy = strain[0] - old[0], strain[1] - old[1]
    p, q, t = bulk * (exx + eyy), shear * (exx - eyy), shear * (strain[2] - old[2])
    strength = initial_yield + hardening * old[3]
    mean2, deviator2 = p * p, 3 * (q * q + t * t)
    if mean2 + deviator2 <= strength * strength:
        return (p + q, p - q, t), (bulk + shear, bulk - shear, 0.0, bulk + shear, 0.0, shear), old

    # g is the plastic strain increment over the equivalent stress. The inverse of that stress
    # is concave and almost linear in g, so Newton's method climbs to the root from below.
    excess = math.sqrt(mean2 + deviator2) / strength
    g = (excess - 1) / (3 * shear + hardening * excess)
    a = b = equivalent = 0.0
    for _ in range(30):
        a, b = 1 / (1 + bulk * g), 1 / (1 + 3 * shear * g)
        equivalent = math.sqrt(mean2 * a * a + deviator2 * b * b)
        miss = (1 - hardening * g) * equivalent - strength
        if abs(miss) < 1e-11 * strength:
            break
        fall = (mean2 * bulk * a * a * a + deviator2 * 3 * shear * b * b * b) * strength
        g += miss * equivalent**2 / (fall + hardening * equivalent**3)

    p, q, t = p * a, q * b, t * b
    bulk, shear = bulk * a, shear * b
    n_p, n_q, n_t = bulk * p, 3 * shear * q, 3 * shear * t
    scale = 1 / (
        n_p * p + 3 * (n_q * q + n_t * t) + hardening * equivalent**2 / (1 - hardening * g)
    )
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
        old[3] + g * equivalent,
    )
    return (p + q, p - q, t), moduli, new
