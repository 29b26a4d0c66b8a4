"""The shell's mid-surface: where the point with the stations x and z lies in the ship.

A flat side is laid out and checked without arrays, and importing NumPy would be a third of
`fepipe check`. So this module imports it only where it is used.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from typing import TYPE_CHECKING, Any

from fepipe.layout.directions import Direction, Point, other_way, point_on

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import ArrayLike, NDArray

    Floats = NDArray[np.float64]

_ARC_POINTS, _AREA_POINTS = 24, 8


@dataclass(frozen=True)
class Surface:
    """A spline that passes through the ship's point `points[i][j]` at the stations `x[i]`, `z[j]`.

    With no points it is the plane y = 0. Methods take numbers or arrays, in mm. Vectors have the
    ship's x, y and z in their last axis.
    """

    x: tuple[float, ...] = ()
    z: tuple[float, ...] = ()
    points: tuple[tuple[tuple[float, float, float], ...], ...] = ()
    degree: int = 3  # 1 gives flat facets that meet in knuckles
    inboard: int = 1  # -1 on a port side, whose members stand towards falling y

    @classmethod
    def of_offsets(
        cls, x: Sequence[float], z: Sequence[float], offsets: Sequence[Sequence[float]]
    ) -> Surface:
        """Return the side that lies `offsets[i][j]` inboard at the ship's `x[i]` and `z[j]`."""
        points = tuple(
            tuple((along, y, up) for y, up in zip(row, z, strict=True))
            for along, row in zip(x, offsets, strict=True)
        )
        return cls(tuple(x), tuple(z), points)

    @property
    def is_flat(self) -> bool:
        """Whether it is the plane y = 0, on which stations are true lengths."""
        return not self.points

    def point(self, x: ArrayLike, z: ArrayLike) -> Floats:
        import numpy as np

        return np.stack(np.broadcast_arrays(x, 0.0, z), axis=-1) + self._shift(x, z, (0, 0))

    def rate(self, direction: str, x: ArrayLike, z: ArrayLike) -> Floats:
        """Return how far the point moves for each unit of station in this direction."""
        if direction == "vertical":
            return self._shift(x, z, (0, 1)) + (0.0, 0.0, 1.0)  # noqa: RUF005
        return self._shift(x, z, (1, 0)) + (1.0, 0.0, 0.0)  # noqa: RUF005

    def tangent(self, direction: str, x: ArrayLike, z: ArrayLike) -> Floats:
        """Return the unit tangent of a frame line ("vertical") or a waterline ("horizontal")."""
        return unit(self.rate(direction, x, z))

    def area_vector(self, x: ArrayLike, z: ArrayLike) -> Floats:
        """Return the inboard normal, whose length is the true area of a unit square of stations."""
        import numpy as np

        up, forward = self.rate("vertical", x, z), self.rate("horizontal", x, z)
        return np.asarray(self.inboard * np.cross(up, forward))

    def normal(self, x: ArrayLike, z: ArrayLike) -> Floats:
        """Return the unit normal, which points inboard."""
        return unit(self.area_vector(x, z))

    def sideways(self, direction: str, x: ArrayLike, z: ArrayLike) -> Floats:
        """Return the unit vector on the shell that is square to `tangent`, forward or up."""
        import numpy as np

        across = np.cross(self.normal(x, z), self.tangent(direction, x, z))
        return np.asarray(across * self.inboard * (1 if direction == "vertical" else -1))

    def arc_length(self, direction: Direction, position: float, start: float, end: float) -> float:
        """Return the signed girth of the frame line x = position, or the waterline z = position."""
        if self.is_flat:
            return end - start
        import numpy as np

        points, weights = _gauss_rule(_ARC_POINTS)
        stations: Any = (start + end) / 2 + (end - start) / 2 * points
        rates = self.rate(direction, *point_on(direction, position, stations))
        return float(weights @ np.linalg.norm(rates, axis=-1)) * (end - start) / 2

    def advance(self, direction: Direction, position: float, start: float, length: float) -> float:
        """Return the station that lies a signed girth `length` on from `start`."""
        end = start + length
        if self.is_flat or length == 0:
            return end
        for _ in range(50):
            ratio = length / self.arc_length(direction, position, start, end)
            end = start + (end - start) * ratio
            if abs(ratio - 1) < 1e-12:
                break
        return end

    def girth_per_station(self, direction: Direction, point: Point) -> float:
        """Return the true length of one unit of station in this direction."""
        if self.is_flat:
            return 1.0
        rate = self.rate(direction, *point)
        return float(rate @ rate) ** 0.5

    def area(self, x: tuple[float, float], z: tuple[float, float]) -> float:
        """Return the true area between two stations in x and two in z."""
        import numpy as np

        points, weights = _gauss_rule(_AREA_POINTS)
        xs, zs = ((low + high) / 2 + (high - low) / 2 * points for low, high in (x, z))
        ratios = np.linalg.norm(self.area_vector(xs[:, None], zs[None]), axis=-1)
        return float(weights @ ratios @ weights) * (x[1] - x[0]) * (z[1] - z[0]) / 4

    def gap(self, direction: Direction, first: float, second: float, station: float) -> float:
        """Return the distance on the shell between two parallel lines, square to them."""
        if self.is_flat:
            return abs(second - first)
        middle = point_on(direction, (first + second) / 2, station)
        cosine = float(self.tangent("vertical", *middle) @ self.tangent("horizontal", *middle))
        girth = self.arc_length(other_way(direction), station, first, second)
        return abs(girth) * math.sqrt(1 - cosine**2)

    def _shift(self, x: ArrayLike, z: ArrayLike, derivative: tuple[int, int]) -> Floats:
        """Return how far the shell lies from its flat layout, or a derivative of that."""
        import numpy as np

        shape = np.broadcast(x, z).shape
        if self.is_flat:
            return np.zeros((*shape, 3))
        stations = np.empty((*shape, 2))
        stations[..., 0], stations[..., 1] = x, z
        return _evaluated(self._spline, stations.tobytes(), derivative).reshape(*shape, 3)

    @cached_property
    def _spline(self) -> Any:
        import numpy as np
        from scipy.interpolate import NdBSpline, make_interp_spline

        flat = np.stack(np.broadcast_arrays(np.array(self.x)[:, None], 0.0, self.z), axis=-1)
        degrees = tuple(min(self.degree, len(grid) - 1) for grid in (self.x, self.z))
        over_z = make_interp_spline(self.z, np.array(self.points) - flat, degrees[1], axis=1)
        over_x = make_interp_spline(self.x, over_z.c, degrees[0], axis=1)
        return NdBSpline((over_x.t, over_z.t), over_x.c, degrees)


@lru_cache(4)
def _evaluated(spline: Any, stations: bytes, derivative: tuple[int, int]) -> Floats:
    """Keep the last results, since tangents and normals are asked for at the same points."""
    import numpy as np

    return np.asarray(spline(np.frombuffer(stations).reshape(-1, 2), nu=derivative))


@cache
def _gauss_rule(points: int) -> tuple[Floats, Floats]:
    import numpy as np

    return np.polynomial.legendre.leggauss(points)


def unit(vectors: Floats) -> Floats:
    import numpy as np

    lengths: Floats = np.linalg.norm(vectors, axis=-1, keepdims=True)
    return vectors / lengths
