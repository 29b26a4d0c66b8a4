"""Measures of element shape. `corners` is (elements, 4, 2 or 3); a triangle repeats its third."""

import numpy as np

from fepipe.fem.structure import Flags, Floats

MAX_ASPECT_RATIO = 3.0  # 1.2.17.2
MAX_ANGLE_DEG = 150.0  # the rule asks for near squares, and gives no figure
MAX_SLANTED_ANGLE_DEG = 170.0  # where the shell's slope or a web's angle skews whole plates
# These leave room for the imperfection, which distorts elements a little.
ASPECT_TARGET = MAX_ASPECT_RATIO - 0.01
_ANGLE_TARGET_DEG = MAX_ANGLE_DEG - 1
_STRAIGHT_SINE = 0.17  # of the largest angle that an element may keep
_NEXT, _PREVIOUS = np.array([1, 2, 3, 0]), np.array([3, 0, 1, 2])


def aspect_ratios(corners: Floats) -> Floats:
    """Longest edge over shortest."""
    points = _by_axis(corners)
    lengths = _length(points[:, _NEXT] - points)
    shortest = np.where(lengths > 0, lengths, np.inf).min(axis=0)
    return np.asarray(lengths.max(axis=0) / shortest)


def corner_angles(corners: Floats) -> Floats:
    """In degrees; over 180 where an element is not convex. Plane ones must run anticlockwise."""
    points = _by_axis(corners)
    ahead, behind = points[:, _NEXT] - points, points[:, _PREVIOUS] - points
    if (triangle := (points[:, 2] == points[:, 3]).all(axis=0)).any():
        ahead[:, 2, triangle] = ahead[:, 3, triangle]
        behind[:, 3, triangle] = behind[:, 2, triangle]
    if len(points) == 2:
        sine = ahead[0] * behind[1] - ahead[1] * behind[0]
    else:
        normals = _normals(points)
        sine = (_cross(ahead, behind) * (normals / _length(normals))[:, None]).sum(axis=0)
    angles = np.degrees(np.arctan2(sine, (ahead * behind).sum(axis=0)))
    return np.where(angles < 0, angles + 360, angles).T


def largest_angles(corners: Floats) -> Floats:
    return np.asarray(corner_angles(corners).max(axis=1))


def badness(corners: Floats) -> Floats:
    """1 for a plane element at the target for its aspect ratio or for its angles."""
    angles = (largest_angles(corners) - 90) / (_ANGLE_TARGET_DEG - 90)
    return np.maximum(aspect_ratios(corners) / (ASPECT_TARGET + 1e-4), angles)


def is_folded(before: Floats, after: Floats) -> Flags:
    """Whether a move has turned a corner of each element inside out. A straight one is ignored."""
    old, new = (points[:, _NEXT] - points for points in map(_by_axis, (before, after)))
    normals, lengths = _cross(old[:, _PREVIOUS], old), _length(old)
    is_bent = _length(normals) > _STRAIGHT_SINE * lengths * lengths[_PREVIOUS]
    is_turned = (normals * _cross(new[:, _PREVIOUS], new)).sum(axis=0) < 0
    return np.asarray((is_turned & is_bent).any(axis=0))


def areas(corners: Floats) -> Floats:
    """Of elements in space."""
    return _length(_normals(_by_axis(corners))) / 2


def _by_axis(corners: Floats) -> Floats:
    """Return (axes, 4, elements), since NumPy is slow along a short last axis."""
    return np.ascontiguousarray(corners.T)


def _length(vectors: Floats) -> Floats:
    return np.asarray(np.sqrt((vectors * vectors).sum(axis=0)))


def _cross(a: Floats, b: Floats) -> Floats:
    return np.array([a[i - 2] * b[i - 1] - a[i - 1] * b[i - 2] for i in range(3)])


def _normals(points: Floats) -> Floats:
    return _cross(points[:, 2] - points[:, 0], points[:, 3] - points[:, 1])
