"""The worst direction of a force. Squared von Mises stress is a quadratic form of its direction."""

from typing import NamedTuple

import numpy as np

from fepipe.deck.loads import Range
from fepipe.fem.structure import Floats

_VON_MISES = np.array([[1.0, -0.5, 0.0], [-0.5, 1.0, 0.0], [0.0, 0.0, 3.0]])
_FIRST_STEP_DEG = 3.0
_ZOOMS = 8  # each halves the step, which ends near 0.01 degrees
_AT_ONCE = 1000


class Worst(NamedTuple):
    """For each gauge."""

    von_mises: Floats
    heading_deg: Floats
    elevation_deg: Floats


def direction(heading_deg: Floats | float, elevation_deg: Floats | float) -> Floats:
    """Unit vectors in the last axis: forward, to port and up."""
    heading, elevation = np.broadcast_arrays(np.radians(heading_deg), np.radians(elevation_deg))
    level = np.cos(elevation)
    return np.stack([level * np.cos(heading), level * np.sin(heading), np.sin(elevation)], axis=-1)


def von_mises(stress: Floats) -> Floats:
    return np.sqrt(np.einsum("...i,ij,...j", stress, _VON_MISES, stress))


def worst_directions(stresses: Floats, headings: Range, elevations: Range) -> Worst:
    """`stresses` is (3, gauges, 3), for the force forward, to port and up."""
    forms = np.einsum("agi,ij,bgj->gab", stresses, _VON_MISES, stresses, optimize=True)
    grid = _pairs(*(_steps(*ends) for ends in (headings, elevations)))
    vectors = direction(*grid.T)
    squares = (vectors[:, :, None] * vectors[:, None, :]).reshape(-1, 9).T
    parts = np.array_split(forms.reshape(-1, 9), len(forms) // _AT_ONCE + 1)
    best = grid[np.concatenate([(part @ squares).argmax(axis=1) for part in parts])]

    low, high = np.transpose([headings, elevations])
    if high[0] - low[0] >= 360:  # no end to stop at
        low[0], high[0] = low[0] - 360, high[0] + 360
    around, each = _pairs(*[np.array([0.0, -1.0, 1.0])] * 2), np.arange(len(forms))
    for zoom in range(1, _ZOOMS + 1):
        trials = np.clip(best[:, None] + around * _FIRST_STEP_DEG / 2**zoom, low, high)
        vectors = direction(trials[..., 0], trials[..., 1])
        values = ((vectors @ forms) * vectors).sum(axis=-1)
        best = trials[each, values.argmax(axis=1)]
    return Worst(np.sqrt(values.max(axis=1).clip(0)), best[:, 0] % 360, best[:, 1])


def _steps(low: float, high: float) -> Floats:
    return np.linspace(low, high, int(np.ceil((high - low) / _FIRST_STEP_DEG)) + 1)


def _pairs(first: Floats, second: Floats) -> Floats:
    return np.stack(np.meshgrid(first, second), axis=-1).reshape(-1, 2)
