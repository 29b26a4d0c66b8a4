"""Colour scales in bands, shared by the report and the viewer."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from fepipe.fem.structure import Indices
from fepipe.results.position import Fields, FieldStep

UNITS = {"plastic-strain": "%", "stress": "MPa", "displacement": "mm", "thickness": "mm"}
QUANTITIES = tuple(UNITS)

_RISING = ("#4a6fc4", "#5b9bd9", "#7cc4e4", "#9fdcc8", "#c4e69a", "#f2ec7a", "#fbc55a", "#f7943f")
_YIELDED = "#d7191c"
_ELASTIC = "#e9ecf0"
_PLASTIC = ("#8ecbf0", "#7fd08a", "#f4e551", "#fbab3c", "#f0622a", "#d0101c", "#a0148c", "#3d0a5c")
_STRAIN_EDGES_PERCENT = (0.05, 0.1, 0.2, 0.5, 1.0, 2.0, 5.0)
_PLATES = (
    *("#8fb8de", "#f2c572", "#9ed39b", "#e8998d", "#bfa8dc", "#7fd1cf"),
    *("#d9d97a", "#e3a8cd", "#b8a58c", "#5f8fc0", "#d9964a", "#62a86b"),
)


@dataclass(frozen=True)
class Scale:
    """A value takes the colour after the last edge that it reaches."""

    edges: tuple[float, ...]
    colours: tuple[str, ...]  # one more than the edges
    labels: tuple[str, ...]  # one for each colour
    labels_at_edges: bool  # each label is its band's lower end, and not the band's name

    def bands(self, values: ArrayLike) -> Indices:
        return np.searchsorted(self.edges, values, side="right")


def values(quantity: str, fields: Fields, step: FieldStep | None) -> np.ndarray:
    """Return one value for each shell element, in the unit of the quantity's scale."""
    if quantity == "thickness":
        return fields.thickness_mm
    if step is None:
        return np.zeros(len(fields.quads))
    if quantity == "displacement":
        return np.linalg.norm(step.displacement_mm, axis=1)[fields.quads].max(axis=1)
    return step.von_mises_mpa if quantity == "stress" else 100 * step.plastic_strain


def scale(quantity: str, fields: Fields, yield_mpa: float | None) -> Scale:
    """Return a scale that is the same at every step, so that pictures can be compared."""
    if quantity == "thickness":
        return _thickness(fields.thickness_mm)
    if quantity == "plastic-strain":
        # Any yielding at all leaves the grey, and the bands grow so that a peak hides nothing.
        edges = (float(np.finfo(np.float32).tiny), *_STRAIN_EDGES_PERCENT)
        labels = ("", "0", *(f"{edge:g}" for edge in edges[1:]))
        return Scale(edges, (_ELASTIC, *_PLASTIC), labels, labels_at_edges=True)
    if quantity == "stress" and yield_mpa:
        levels = np.linspace(0, yield_mpa, len(_RISING) + 1)
        labels = (*(f"{level:.0f}" for level in levels[:-1]), f"{yield_mpa:g}")
        # Single precision must not drop a yielded element out of the top band.
        return Scale(tuple(levels[1:] * (1 - 1e-6)), (*_RISING, _YIELDED), labels, True)
    most = max((values(quantity, fields, step).max() for step in fields.steps), default=0.0)
    return _even(0.0, float(most) or 1.0)


def _even(least: float, most: float) -> Scale:
    levels = np.linspace(least, most, len(_RISING) + 1)[:-1]
    return Scale(tuple(levels[1:]), _RISING, tuple(f"{level:.3g}" for level in levels), True)


def _thickness(thickness_mm: np.ndarray) -> Scale:
    found = np.unique(thickness_mm.round(2))
    if len(found) > len(_PLATES):
        return _even(found[0], found[-1])
    edges = tuple((thin + thick) / 2 for thin, thick in pairwise(found))
    labels = tuple(f"{value:g}" for value in found)
    return Scale(edges, _PLATES[: len(found)], labels, labels_at_edges=False)
