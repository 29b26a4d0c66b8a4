"""An elastic estimate of how hard a patch works its member. It orders work, and gives no result.

One factorisation of a mesh that favours no position serves every patch. Stresses are averaged
over cuts through the whole web, so a hot spot or a small element does not count. As in a plastic
mechanism, the two ends of a span share the shear, and hogging and sagging share the bending.
"""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fepipe.assess.capacity.deflections import ON_SUPPORT_MM
from fepipe.fem.membrane import MembraneStress
from fepipe.fem.settings import SolverName
from fepipe.fem.static import LinearStatic
from fepipe.fem.structure import Floats, Shells
from fepipe.model.build import build_model
from fepipe.model.meshing.quality import areas
from fepipe.model.patch_load import patch_load
from fepipe.model.side_model import SideModel
from fepipe.model.source import ModelSource
from fepipe.patch import Patch
from fepipe.side import Member

_CUTS_PER_DEPTH = 8
# Buckling factors of a long web: in shear, and pressed from the shell against a flexible flange.
_SHEAR_BUCKLING, _CRUSHING_BUCKLING = 5.34, 2.0


def stress_indices(
    source: ModelSource, patches: Sequence[Patch], solver: SolverName, threads: int
) -> list[float]:
    """For 1 MPa on each patch, its member's stress over the stress that the web can take."""
    model = build_model(replace(source, large_displacement=False), None)
    webs: dict[Member, _Web] = {}
    indices = []
    with LinearStatic(model.structure, solver, threads) as static:
        for patch in patches:
            displacement = static.solve(patch_load(model, patch))
            member = model.side.nearest(patch.member, *patch.on_member_mm)
            if member not in webs:
                webs[member] = _Web(model, member)
            indices.append(webs[member].stress_index(displacement, member.along(*patch.centre_mm)))
    if not all(0 <= index < math.inf for index in indices):
        raise ArithmeticError("the elastic solution is not finite")
    return indices


class _Web:
    """The shells of one member's web, and the cuts across it."""

    def __init__(self, model: SideModel, member: Member) -> None:
        side, shells = model.side, model.structure.shells
        is_own = np.array([p.role == "web" and p.member == member for p in model.side_parts])
        elements = np.flatnonzero(is_own[model.element_part])
        nodes = shells.nodes[elements]
        self._steel = model.structure.steels[shells.steel[elements[0]]]
        self._member, self._supports = member, np.array(side.supports(member))

        corners = model.nominal[nodes]
        centres = corners.mean(axis=1)
        stations = model.parametric[nodes, 2 if member.direction == "vertical" else 0]
        middles = np.clip(stations.mean(axis=1), member.start, member.end)
        feet = np.array([member.place(station) for station in middles.tolist()]).T
        along = side.surface.tangent(member.direction, *feet)
        up = side.web_direction(member, middles)
        levels = np.einsum("ei,ei->e", centres - side.surface.point(*feet), up)

        own = Shells(nodes, shells.thickness[elements], shells.steel[elements])
        self._stress = MembraneStress(replace(model.structure, shells=own), along, up)

        count = math.ceil((member.end - member.start) / member.depth * _CUTS_PER_DEPTH)
        cuts = np.linspace(member.start, member.end, 2 * count + 1)[1::2]
        low, high = stations.min(axis=1), stations.max(axis=1)
        # Just off the cut, so that one on a line of nodes takes one row of elements and not two.
        is_cut = (low < cuts[:, None] + 0.01) & (cuts[:, None] + 0.01 <= high)
        weights = is_cut * (areas(corners) / (high - low) * shells.thickness[elements])
        has_steel = weights.any(axis=1)
        self._cuts = cuts[has_steel]
        self._mean = weights[has_steel] / weights[has_steel].sum(axis=1, keepdims=True)
        # The straight line that fits the stress over a cut best, read at the web's outer edge.
        centroids = (self._mean @ levels)[:, None]
        arms = levels - centroids
        spread = np.maximum((self._mean * arms**2).sum(axis=1, keepdims=True), 1.0)
        self._edge = self._mean * (1 + arms * (member.depth - centroids) / spread)

    def stress_index(self, displacement: Floats, station: float) -> float:
        """Over the span that holds the station, or both that meet there."""
        steel, (along, across, shearing) = self._steel, self._stress(displacement).T
        modulus = steel.youngs_modulus / (1 - steel.poisson**2)

        supports = self._supports
        start = supports[supports < station - ON_SUPPORT_MM].max(initial=supports[0])
        end = supports[supports > station + ON_SUPPORT_MM].min(initial=supports[-1])
        span = (start < self._cuts) & (self._cuts < end)
        shear = self._mean[span] @ shearing
        bending = self._edge[span] @ along
        crushing = self._mean[span] @ across

        slenderness = self._member.depth / self._member.web_thickness
        euler = math.pi**2 * modulus / 12 / slenderness**2
        return math.hypot(
            np.ptp(shear) / 2 / _strength(steel.yield_stress / 3**0.5, _SHEAR_BUCKLING * euler),
            np.ptp(bending) / 2 / steel.yield_stress,
            crushing.min() / _strength(steel.yield_stress, _CRUSHING_BUCKLING * euler),
        )


def _strength(yielding: float, buckling: float) -> float:
    """A plate's strength after buckling, by von Karman's effective width."""
    return min(yielding, math.sqrt(yielding * buckling))
