"""Nominal element sizes."""

import math
from dataclasses import dataclass, replace
from statistics import median_high

from fepipe.readings import FOLD_THICKNESSES
from fepipe.side import Side

# A primary web cripples within this many of its thicknesses from the shell.
CRIPPLING_THICKNESSES = 60.0
# The inner side, and all that is far from the fine zone, takes this multiple of the coarse size.
REMOTE_OVER_COARSE = 2.0
# A length is given one element more only when it overruns by this share of an element.
_OVERRUN = 0.2


@dataclass(frozen=True)
class Subdivision:
    """Multiplies the counts of elements that the sizes and the rule's minima have led to.

    A smaller nominal size would leave alone the many elements that something else has sized.
    """

    factor: float
    blocks: frozenset[int] | None = None  # None for all


@dataclass(frozen=True)
class MeshSettings:
    """Nominal element sizes in mm."""

    fine: float
    coarse: float
    beams_outside_belt: bool = True
    subdivision: Subdivision | None = None

    def refined(self, fine: float, coarse: float = 1.0) -> "MeshSettings":
        """Return the settings with each size multiplied by its factor."""
        return replace(self, fine=fine * self.fine, coarse=coarse * self.coarse)

    @property
    def uniform(self) -> bool:
        return self.coarse <= self.fine


def frame_spacing(side: Side) -> float:
    """Return the usual distance between frames in the ice belt."""
    bottom, top = side.ice_belt
    vertical = side.frame_direction == "vertical"
    station = (bottom + top) / 2 if vertical else side.length / 2
    frames = [m for m in side.of_kind("frame") if m.covers(station)]
    frames = [m for m in frames if vertical or bottom <= m.position <= top] or frames
    gaps = [gap for frame in frames for gap in side.spacings(frame, station)]
    return round(median_high(gaps or [side.length if vertical else side.height]), 3)


def mesh_sizes(frame_spacing: float, fine: float | None, coarse: float | None) -> MeshSettings:
    """Return the sizes that the case gives, or else the defaults."""
    if fine is None:
        fine = min(max(frame_spacing / 5, 50.0), 100.0, coarse or math.inf)
    return MeshSettings(fine, 3 * fine if coarse is None else coarse)


def loaded_web_share(thickness: float, frame_spacing: float) -> float:
    """Return the share of the fine size for a loaded primary web, which may buckle anywhere."""
    usual = mesh_sizes(frame_spacing, None, None).fine
    return min(max(FOLD_THICKNESSES * thickness / usual, 0.5), 1.0)


def count_along(length: float, size: float, overrun: float = _OVERRUN) -> int:
    return max(1, math.ceil(length / size - overrun - 1e-6))
