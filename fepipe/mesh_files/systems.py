"""Rectangular, cylindrical and spherical coordinate systems."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from fepipe.fem.structure import Floats


@dataclass(frozen=True)
class System:
    kind: str  # "R", "C" or "S"
    origin: Floats
    axes: Floats  # (3, 3): the rows are its unit axes

    def to_basic(self, points: Floats) -> Floats:
        """Angles are in degrees. A sphere's are from the z axis, and then round it."""
        radius, first, second = points[:, 0], *np.radians(points[:, 1:]).T
        if self.kind == "C":
            points = np.column_stack([radius * np.cos(first), radius * np.sin(first), points[:, 2]])
        elif self.kind == "S":
            flat, height = radius * np.sin(first), radius * np.cos(first)
            points = np.column_stack([flat * np.cos(second), flat * np.sin(second), height])
        return self.origin + points @ self.axes

    def axes_at(self, points: Floats) -> Floats:
        """Return the directions in which its coordinates grow at basic points, (points, 3, 3)."""
        if self.kind == "R":
            return np.tile(self.axes, (len(points), 1, 1))
        x, y, z = self.axes @ (points - self.origin).T
        turn, tilt = np.arctan2(y, x), np.arctan2(np.hypot(x, y), z)[:, None]
        outward = np.column_stack([np.cos(turn), np.sin(turn), 0 * turn])
        along = np.zeros_like(outward) + np.array([0.0, 0.0, 1.0])
        round_ = np.cross(along, outward)
        if self.kind == "C":
            return np.stack([outward, round_, along], axis=1) @ self.axes
        radial = np.sin(tilt) * outward + np.cos(tilt) * along
        return np.stack([radial, np.cross(round_, radial), round_], axis=1) @ self.axes


BASIC = System("R", np.zeros(3), np.eye(3))


def axes_along(first: ArrayLike, towards: ArrayLike) -> Floats:
    """Return right-handed unit axes: one along `first`, and the next on the side of `towards`."""
    one, other = np.asarray(first, float), np.asarray(towards, float)
    third = np.cross(one, other)
    if np.linalg.norm(third) <= 1e-9 * np.linalg.norm(one) * np.linalg.norm(other):
        raise ValueError("its points lie on one line, so they give no axes.")
    return unit(np.array([one, np.cross(third, one), third]))


def unit(vectors: Floats) -> Floats:
    """A vector of no length stays so."""
    lengths = np.linalg.norm(vectors, axis=-1, keepdims=True)
    return np.asarray(vectors / np.where(lengths > 0, lengths, 1.0))
