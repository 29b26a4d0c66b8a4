"""An elastic estimate of how hard a patch works its member. It orders work, and gives no result.

One factorisation of a mesh that favours no position serves every patch. Stresses are averaged
over cuts through the whole web, so a hot spot or a small element does not count. As in a plastic
mechanism, the two ends of a span share the shear, and hogging and sagging share the bending.
"""

import contextlib
import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fepipe.case import Case
from fepipe.fem.assembly import Assembly, Configuration
from fepipe.fem.linear import linear_solver
from fepipe.fem.structure import Floats
from fepipe.model.build import Model, build_whole_model, patch_load
from fepipe.model.patch import Patch
from fepipe.side import Member

_ON_SUPPORT_MM = 0.5
_CUTS_PER_DEPTH = 8
# Buckling factors of a long web: in shear, and pressed from the shell against a flexible flange.
_SHEAR_BUCKLING, _CRUSHING_BUCKLING = 5.34, 2.0


def stress_indices(case: Case, patches: Sequence[Patch], threads: int) -> list[float]:
    """For 1 MPa on each patch, its member's stress over the stress that the web can take."""
    model = build_whole_model(case)
    structure = replace(model.structure, large_displacement=False)
    webs: dict[Member, _Web] = {}
    indices = []
    with contextlib.closing(Assembly(structure, threads)) as assembly:
        solver = linear_solver(assembly.pattern, case.analysis.linear_solver, threads)
        with contextlib.closing(solver):
            solver.factorise(assembly.tangent(Configuration.undeformed(len(structure.fixed))))
            for patch in patches:
                load = np.where(structure.fixed, 0.0, patch_load(model, patch))
                displacement = solver.solve(load.ravel()).reshape(-1, 6)[:, :3]
                member = model.side.nearest(patch.member, *patch.centre_mm)
                if member not in webs:
                    webs[member] = _Web(model, member)
                indices.append(webs[member].index(displacement, member.along(*patch.centre_mm)))
    if not all(0 <= index < math.inf for index in indices):
        raise ArithmeticError("the elastic solution is not finite")
    return indices


class _Web:
    """The shells of one member's web, and the cuts across it."""

    def __init__(self, model: Model, member: Member) -> None:
        side, shells = model.side, model.structure.shells
        is_own = np.array([part.role == "web" and part.member == member for part in model.parts])
        elements = np.flatnonzero(is_own[model.element_part])
        self._nodes = shells.nodes[elements]
        self._steel = model.structure.steels[shells.steel[elements[0]]]
        self._member, self._supports = member, np.array(side.supports(member))

        corners = model.shape[self._nodes]
        centres = corners.mean(axis=1)
        stations = model.perfect[self._nodes, 2 if member.direction == "vertical" else 0]
        middles = np.clip(stations.mean(axis=1), member.start, member.end)
        feet = np.array([member.place(station) for station in middles.tolist()]).T
        self._along = side.surface.tangent(member.direction, *feet)
        self._up = side.web_direction(member, middles)
        levels = np.einsum("ei,ei->e", centres - side.surface.point(*feet), self._up)

        # The mean gradient of each shape function, which holds for a triangle too.
        s, h = (np.einsum("eni,ei->en", corners, axis) for axis in (self._along, self._up))
        by_s, by_h = np.roll(h, -1, 1) - np.roll(h, 1, 1), np.roll(s, 1, 1) - np.roll(s, -1, 1)
        twice_area = (s * by_s).sum(axis=1, keepdims=True)
        self._by_s, self._by_h = by_s / twice_area, by_h / twice_area

        count = math.ceil((member.end - member.start) / member.depth * _CUTS_PER_DEPTH)
        cuts = np.linspace(member.start, member.end, 2 * count + 1)[1::2]
        low, high = stations.min(axis=1), stations.max(axis=1)
        # Just off the cut, so that one on a line of nodes takes one row of elements and not two.
        is_cut = (low < cuts[:, None] + 0.01) & (cuts[:, None] + 0.01 <= high)
        weights = is_cut * (abs(twice_area[:, 0]) / (high - low) * shells.thickness[elements])
        has_steel = weights.any(axis=1)
        self._cuts = cuts[has_steel]
        self._mean = weights[has_steel] / weights[has_steel].sum(axis=1, keepdims=True)
        # The straight line that fits the stress over a cut best, read at the web's outer edge.
        centroids = (self._mean @ levels)[:, None]
        arms = levels - centroids
        spread = np.maximum((self._mean * arms**2).sum(axis=1, keepdims=True), 1.0)
        self._edge = self._mean * (1 + arms * (member.depth - centroids) / spread)

    def index(self, displacement: Floats, station: float) -> float:
        """Over the span that holds the station, or both that meet there."""
        moves, steel = displacement[self._nodes], self._steel
        u, v = (np.einsum("eni,ei->en", moves, axis) for axis in (self._along, self._up))
        stretch, squeeze = (self._by_s * u).sum(axis=1), (self._by_h * v).sum(axis=1)
        slip = (self._by_h * u + self._by_s * v).sum(axis=1)
        modulus = steel.youngs_modulus / (1 - steel.poisson**2)

        supports = self._supports
        start = supports[supports < station - _ON_SUPPORT_MM].max(initial=supports[0])
        end = supports[supports > station + _ON_SUPPORT_MM].min(initial=supports[-1])
        span = (start < self._cuts) & (self._cuts < end)
        shear = self._mean[span] @ slip * modulus * (1 - steel.poisson) / 2
        bending = self._edge[span] @ (stretch + steel.poisson * squeeze) * modulus
        crushing = self._mean[span] @ (squeeze + steel.poisson * stretch) * modulus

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
