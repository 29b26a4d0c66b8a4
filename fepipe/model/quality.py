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
    lengths = np.linalg.norm(corners[:, _NEXT] - corners, axis=2)
    shortest = np.where(lengths > 0, lengths, np.inf).min(axis=1)
    return np.asarray(lengths.max(axis=1) / shortest)


def corner_angles(corners: Floats) -> Floats:
    """In degrees; over 180 where an element is not convex. Plane ones must run anticlockwise."""
    ahead = corners[:, _NEXT] - corners
    behind = corners[:, _PREVIOUS] - corners
    triangle = (corners[:, 2] == corners[:, 3]).all(axis=1)
    ahead[triangle, 2], behind[triangle, 3] = ahead[triangle, 3], behind[triangle, 2]
    if corners.shape[2] == 2:
        sine = ahead[..., 0] * behind[..., 1] - ahead[..., 1] * behind[..., 0]
    else:
        normals = np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1])
        normals /= np.linalg.norm(normals, axis=1, keepdims=True)
        sine = (np.cross(ahead, behind) * normals[:, None]).sum(axis=2)
    return np.asarray(np.degrees(np.arctan2(sine, (ahead * behind).sum(axis=2))) % 360)


def largest_angles(corners: Floats) -> Floats:
    return np.asarray(corner_angles(corners).max(axis=1))


def badness(corners: Floats) -> Floats:
    """1 for a plane element at the target for its aspect ratio or for its angles."""
    angles = (largest_angles(corners) - 90) / (_ANGLE_TARGET_DEG - 90)
    return np.maximum(aspect_ratios(corners) / (ASPECT_TARGET + 1e-4), angles)


def is_folded(before: Floats, after: Floats) -> Flags:
    """Whether a move has turned a corner of each element inside out. A straight one is ignored."""
    normals = [np.cross(c[:, _NEXT] - c, c[:, _PREVIOUS] - c) for c in (before, after)]
    lengths = np.linalg.norm(before[:, _NEXT] - before, axis=2)
    is_bent = np.linalg.norm(normals[0], axis=2) > _STRAIGHT_SINE * lengths * lengths[:, _PREVIOUS]
    return np.asarray((((normals[0] * normals[1]).sum(axis=2) < 0) & is_bent).any(axis=1))


def areas(corners: Floats) -> Floats:
    """Of elements in space."""
    normals = np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1])
    return np.asarray(np.linalg.norm(normals, axis=1) / 2)
