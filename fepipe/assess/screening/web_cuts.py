"""The elastic stresses in a member's web, as means over cuts through its whole depth.

A hot spot or a small element therefore does not count.
"""

import math
from dataclasses import replace

import numpy as np

from fepipe.fem.membrane import MembraneStress
from fepipe.fem.structure import Flags, Floats, Shells
from fepipe.layout.layout import Layout
from fepipe.layout.member import Member
from fepipe.model.model import Model
from fepipe.model.quality import areas
from fepipe.model.source import ModelSource

_CUTS_PER_DEPTH = 8
# Buckling factors of a long web: in shear, and pressed from the shell against a flexible flange.
_SHEAR_BUCKLING, _CRUSHING_BUCKLING = 5.34, 2.0


def elastic_model(source: ModelSource) -> Model:
    """Build the model that favours no position, for linear solutions."""
    model = source.model(())
    return replace(model, structure=replace(model.structure, large_displacement=False))


class WebCuts:
    """The shells of one member's web, and the cuts across it."""

    def __init__(self, model: Model, layout: Layout, member: Member) -> None:
        shells, web = model.structure.shells, model.member(member.id)
        elements = np.flatnonzero(model.elements_of("web", web))
        nodes = shells.nodes[elements]
        self._steel = model.structure.steels[shells.steel[elements[0]]]
        self.depth, self._thickness = web.depth, web.web_thickness

        corners, stations = model.structure.coordinates[nodes], model.parametric[nodes, web.axis]
        middles = np.clip(stations.mean(axis=1), member.start, member.end)
        feet = np.array([member.point_at(station) for station in middles.tolist()]).T
        along, up = web.web_axes.at(middles)
        levels = np.einsum("ei,ei->e", corners.mean(axis=1) - layout.surface.point(*feet), up)

        own = Shells(nodes, shells.thickness[elements], shells.steel[elements])
        self._stress = MembraneStress(replace(model.structure, shells=own), along, up)

        count = math.ceil((member.end - member.start) / web.depth * _CUTS_PER_DEPTH)
        cuts = np.linspace(member.start, member.end, 2 * count + 1)[1::2]
        low, high = stations.min(axis=1), stations.max(axis=1)
        # Just off the cut, so that one on a line of nodes takes one row of elements and not two.
        is_cut = (low < cuts[:, None] + 0.01) & (cuts[:, None] + 0.01 <= high)
        weights = is_cut * (areas(corners) / (high - low) * shells.thickness[elements])
        has_steel = weights.any(axis=1)
        self.stations = cuts[has_steel]
        self._mean = weights[has_steel] / weights[has_steel].sum(axis=1, keepdims=True)
        # The straight line that fits the stress over a cut best, read at the web's outer edge.
        centroids = (self._mean @ levels)[:, None]
        arms = levels - centroids
        spread = np.maximum((self._mean * arms**2).sum(axis=1, keepdims=True), 1.0)
        self._edge = self._mean * (1 + arms * (web.depth - centroids) / spread)

    def usage(self, displacement: Floats) -> Floats:
        """Return shear, bending and crushing at each cut, over the stresses that the web takes.

        The result is (3, cuts) for a displacement (nodes, 6), and a stack of those for a stack.
        """
        steel = self._steel
        along, across, shearing = np.moveaxis(self._stress(displacement), -1, 0)
        modulus = steel.youngs_modulus / (1 - steel.poisson**2)
        slenderness = self.depth / self._thickness
        euler = math.pi**2 * modulus / 12 / slenderness**2
        in_shear = _strength(steel.yield_stress / 3**0.5, _SHEAR_BUCKLING * euler)
        in_crushing = _strength(steel.yield_stress, _CRUSHING_BUCKLING * euler)
        return np.stack(
            [
                shearing @ self._mean.T / in_shear,
                along @ self._edge.T / steel.yield_stress,
                across @ self._mean.T / in_crushing,
            ],
            axis=-2,
        )

    def between(self, start: float, end: float) -> Flags:
        """Say which cuts lie between two stations."""
        return (start < self.stations) & (self.stations < end)


def span_index(usage: Floats) -> Floats:
    """Return how hard a span works, from the usage at its cuts, (..., 3, cuts).

    As in a plastic mechanism, its two ends share the shear, and hogging and sagging the bending.
    """
    shear, bending, crushing = np.moveaxis(usage, -2, 0)
    parts = np.ptp(shear, axis=-1) / 2, np.ptp(bending, axis=-1) / 2, crushing.min(axis=-1)
    return np.asarray(np.linalg.norm(parts, axis=0))


def _strength(yielding: float, buckling: float) -> float:
    """Return a plate's strength after buckling, by von Karman's effective width."""
    return min(yielding, math.sqrt(yielding * buckling))
