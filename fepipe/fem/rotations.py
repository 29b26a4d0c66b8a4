"""Vectors and finite rotations as tuples, which the compiler keeps in registers.

A quaternion is (w, x, y, z). A frame is its three axes, each in global coordinates.
"""

import math

from fepipe.fem.compiled import kernel
from fepipe.fem.lanes import anywhere, where
from fepipe.fem.structure import Floats

Vector = tuple[float, float, float]
Quaternion = tuple[float, float, float, float]
Frame = tuple[Vector, Vector, Vector]


@kernel
def dot(a: Vector, b: Vector) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


@kernel
def cross(a: Vector, b: Vector) -> Vector:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


@kernel
def plus(a: Vector, factor: float, b: Vector) -> Vector:
    """a + factor b."""
    return a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]


@kernel
def unit(a: Vector) -> Vector:
    scale = 1 / math.sqrt(dot(a, a))
    return a[0] * scale, a[1] * scale, a[2] * scale


@kernel
def row(table: Floats, index: int) -> Vector:
    """The first three entries of a row."""
    return table[index, 0], table[index, 1], table[index, 2]


@kernel
def take(values: Floats, start: int) -> Vector:
    return values[start], values[start + 1], values[start + 2]


@kernel
def put(values: Floats, start: int, a: Vector) -> None:
    values[start], values[start + 1], values[start + 2] = a


@kernel
def to_local(frame: Frame, a: Vector) -> Vector:
    return dot(frame[0], a), dot(frame[1], a), dot(frame[2], a)


@kernel
def to_global(frame: Frame, a: Vector) -> Vector:
    e1, e2, e3 = frame
    return (
        e1[0] * a[0] + e2[0] * a[1] + e3[0] * a[2],
        e1[1] * a[0] + e2[1] * a[1] + e3[1] * a[2],
        e1[2] * a[0] + e2[2] * a[1] + e3[2] * a[2],
    )


@kernel
def compose(a: Quaternion, b: Quaternion) -> Quaternion:
    """The rotation b, then a."""
    return (
        a[0] * b[0] - a[1] * b[1] - a[2] * b[2] - a[3] * b[3],
        a[0] * b[1] + a[1] * b[0] + a[2] * b[3] - a[3] * b[2],
        a[0] * b[2] - a[1] * b[3] + a[2] * b[0] + a[3] * b[1],
        a[0] * b[3] + a[1] * b[2] - a[2] * b[1] + a[3] * b[0],
    )


@kernel
def rotated(q: Quaternion, a: Vector) -> Vector:
    """A vector turned by a unit quaternion."""
    axis = (q[1], q[2], q[3])
    return plus(a, 2.0, cross(axis, plus(cross(axis, a), q[0], a)))


@kernel
def quaternion_of(frame: Frame) -> Quaternion:
    """The rotation from the global axes to the frame, at an arbitrary positive length."""
    (xx, yx, zx), (xy, yy, zy), (xz, yz, zz) = frame
    q = 1 + xx + yy + zz, zy - yz, xz - zx, yx - xy
    largest = q[0]
    for size, other in (
        (1 + xx - yy - zz, (zy - yz, 1 + xx - yy - zz, xy + yx, xz + zx)),
        (1 - xx + yy - zz, (xz - zx, xy + yx, 1 - xx + yy - zz, yz + zy)),
        (1 - xx - yy + zz, (yx - xy, xz + zx, yz + zy, 1 - xx - yy + zz)),
    ):
        is_longer, largest = size > largest, max(largest, size)
        q = (
            where(is_longer, other[0], q[0]),
            where(is_longer, other[1], q[1]),
            where(is_longer, other[2], q[2]),
            where(is_longer, other[3], q[3]),
        )
    return q


@kernel
def rotation_vector(q: Quaternion) -> Vector:
    """Axis times angle, the shorter way round. The quaternion may have any length."""
    scale = 1 / q[0]
    tan2 = (q[1] * q[1] + q[2] * q[2] + q[3] * q[3]) * scale * scale
    while anywhere(tan2 > 2e-3):  # halve the angle, until the series of its arctangent holds
        half = 1 / (1 + math.sqrt(1 + tan2))
        scale, tan2 = 2 * half * scale, half * half * tan2
    scale *= 2 - tan2 * (2 / 3 - tan2 * (2 / 5 - tan2 * (2 / 7 - tan2 * 2 / 9)))
    return scale * q[1], scale * q[2], scale * q[3]


@kernel
def _eta(angle2: float) -> float:
    """(1 - (a/2) cot(a/2))/a^2. The series is ample for rotations within an element."""
    return 1 / 12 + angle2 * (1 / 720 + angle2 * (1 / 30240 + angle2 / 1209600))


@kernel
def spin_moment(theta: Vector, moment: Vector) -> Vector:
    """The moment that works on a spin, from one that works on the rotation vector theta."""
    once = cross(theta, moment)
    return plus(plus(moment, 0.5, once), _eta(dot(theta, theta)), cross(theta, once))


@kernel
def spin_moment_change(theta: Vector, moment: Vector, change: Vector) -> Vector:
    """Derivative of `spin_moment` along a change of theta."""
    angle2 = dot(theta, theta)
    once, changed = cross(theta, moment), cross(change, moment)
    eta_change = (1 / 360 + angle2 * (1 / 7560 + angle2 / 201600)) * dot(theta, change)
    twice_changed = plus(cross(change, once), 1.0, cross(theta, changed))
    total = plus(plus((0.0, 0.0, 0.0), 0.5, changed), _eta(angle2), twice_changed)
    return plus(total, eta_change, cross(theta, once))


@kernel
def turn_nodes(quaternions: Floats, increment: Floats, turned: Floats) -> None:
    """Apply the spins in columns 3 to 5 of `increment` (nodes, 6) to quaternions (nodes, 4)."""
    for node in range(len(quaternions)):
        spin = take(increment[node], 3)
        half2 = dot(spin, spin) / 4
        if half2 < 1e-4:
            cosine = 1 - half2 * (1 / 2 - half2 * (1 / 24 - half2 / 720))
            scale = (1 - half2 * (1 / 6 - half2 * (1 / 120 - half2 / 5040))) / 2
        else:
            half = math.sqrt(half2)
            cosine, scale = math.cos(half), math.sin(half) / (2 * half)
        old, new = quaternions[node], turned[node]
        new[0], new[1], new[2], new[3] = compose(
            (cosine, scale * spin[0], scale * spin[1], scale * spin[2]),
            (old[0], old[1], old[2], old[3]),
        )
