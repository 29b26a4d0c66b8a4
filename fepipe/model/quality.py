"""Measures of element shape. `corners` is (elements, 4, 2 or 3); a triangle repeats its third."""

import numpy as np

from fepipe.fem.structure import Flags, Floats

MAX_ASPECT_RATIO = 3.0  # 1.2.17.2
MAX_ANGLE_DEG = 150.0  # the rule asks for near squares, and gives no figure


def aspect_ratios(corners: Floats) -> Floats:
    """Longest edge over shortest."""
    lengths = np.linalg.norm(np.roll(corners, -1, axis=1) - corners, axis=2)
    shortest = np.where(lengths > 0, lengths, np.inf).min(axis=1)
    return np.asarray(lengths.max(axis=1) / shortest)


def largest_angles(corners: Floats) -> Floats:
    """In degrees; over 180 where an element is not convex. Plane ones must run anticlockwise."""
    ahead = np.roll(corners, -1, axis=1) - corners
    behind = np.roll(corners, 1, axis=1) - corners
    if corners.shape[2] == 2:
        sine = ahead[..., 0] * behind[..., 1] - ahead[..., 1] * behind[..., 0]
    else:
        normals = np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1])
        normals /= np.linalg.norm(normals, axis=1, keepdims=True)
        sine = (np.cross(ahead, behind) * normals[:, None]).sum(axis=2)
    angles = np.degrees(np.arctan2(sine, (ahead * behind).sum(axis=2))) % 360
    return np.asarray(angles.max(axis=1))


def is_folded(before: Floats, after: Floats) -> Flags:
    """Whether a move has turned any corner of each element inside out."""
    normals = [
        np.cross(np.roll(c, -1, axis=1) - c, np.roll(c, 1, axis=1) - c) for c in (before, after)
    ]
    return np.asarray(((normals[0] * normals[1]).sum(axis=2) < 0).any(axis=1))


def areas(corners: Floats) -> Floats:
    """Of elements in space."""
    normals = np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1])
    return np.asarray(np.linalg.norm(normals, axis=1) / 2)
