"""A cheap model of one place's strength, which each nonlinear run corrects.

The logarithm of the strength is a sum over the scantlings. Each adds a weighted logarithm of its
own collapse load as a clamped beam, and of its shear area, modulus and thickness. The weights start
from the member's role, and are fitted to the runs by Bayesian linear regression, in which a run
counts for less the further it lies from the design at hand.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fepipe.fem.structure import Floats
from fepipe.inputs.profiles.profile import Profile
from fepipe.layout.patch import Patch
from fepipe.readings import LONGEST_SPAN_DEPTHS
from fepipe.side import Member, Side
from fepipe.side.net import net_section
from fepipe.sizing.scantlings import Design, Scantling, Size
from fepipe.units import MM_PER_M

# The first guess of each weight, with its standard deviation. They steer the search, and no more.
_OWN, _CROSSING, _LOCAL, _REMOTE = (0.7, 0.2), (0.2, 0.15), (0.12, 0.08), (0.02, 0.03)
_PLATE_EXPONENT = 1.5  # of a plate web's thickness, between yielding and buckling
_SPREAD_MM = 300.0  # that the plating and frames add to the loaded length of a web
_STOCKY = 40.0  # a web's height over its thickness, at which it begins to cripple early
_SCATTER = 0.004  # of one run, which comes with its own mesh
_CURVATURE = 0.25  # what the model misses, over the square of the distance


@dataclass(frozen=True)
class _Role:
    """The part that one scantling plays at a place. Lengths are in mm."""

    scantling: Scantling
    weight: tuple[float, float]
    span: float
    loaded: float

    def features(self, sizes: Floats) -> Floats:
        """Return the logarithms that the model weighs, for each row of `net_sizes`."""
        height, web, width, flange = sizes.T
        if not isinstance(self.scantling.start, Profile):
            return np.log(web)[:, None] * (
                1 if self.scantling.group == "plating" else _PLATE_EXPONENT
            )
        area, modulus = height * web, width * flange * height + web * height**2 / 2
        span = np.minimum(self.span, 2 * LONGEST_SPAN_DEPTHS * height)
        bending = 8 * modulus / (span - np.minimum(self.loaded, span) / 2)
        crushing = web * (self.loaded + _SPREAD_MM) / np.hypot(1, height / web / _STOCKY) * 2
        collapse = sum(load**-3.0 for load in (bending, 2 * area / math.sqrt(3), crushing)) ** (
            -1 / 3
        )
        return np.log(np.column_stack([collapse, area, modulus, web]))

    def prior(self) -> list[tuple[float, float]]:
        others = 3 if isinstance(self.scantling.start, Profile) else 0
        return [self.weight, *[(0.0, self.weight[1] / 2)] * others]


class CapacityModel:
    def __init__(self, side: Side, patch: Patch, scantlings: Sequence[Scantling]) -> None:
        own = side.members_by_id[patch.member_id]
        self._roles = [_role(side, patch, own, each) for each in scantlings]
        self._mean, self._deviation = np.array(
            [(0.0, 10.0), *(pair for role in self._roles for pair in role.prior())]
        ).T
        self._weights, self._covariance = self._mean, np.diag(self._deviation**2)
        self._origin = np.zeros(len(self._mean))

    def fit(self, strengths: dict[Design, float], centre: Design) -> None:
        """Fit the weights to the runs. With no run yet, the centre's strength is taken as 1."""
        self._origin = np.append(0.0, self._row(centre)[1:])
        precision = np.diag(self._deviation**-2.0)
        evidence = precision @ self._mean
        for design, strength in strengths.items():
            row = self._row(design) - self._origin
            noise = _SCATTER + _CURVATURE * float(
                np.sum((self._deviation[1:] / _OWN[1] * row[1:]) ** 2)
            )
            precision += np.outer(row, row) / noise**2
            evidence += row * math.log(strength) / noise**2
        self._covariance = np.linalg.inv(precision)
        self._weights = self._covariance @ evidence

    def predict(self, design: Design) -> tuple[float, float]:
        """Return the logarithm of the strength, and its standard deviation."""
        row = self._row(design) - self._origin
        return float(self._weights @ row), math.sqrt(row @ self._covariance @ row + _SCATTER**2)

    @property
    def constant(self) -> float:
        return float(self._weights[0] - self._weights @ self._origin)

    def terms(self, number: int, sizes: Floats) -> Floats:
        """Return what each of these `net_sizes` of one scantling would add to `constant`."""
        first = 1 + sum(len(role.prior()) for role in self._roles[:number])
        features = self._roles[number].features(sizes)
        return features @ self._weights[first : first + features.shape[1]]

    def _row(self, design: Design) -> Floats:
        pairs = zip(self._roles, design, strict=True)
        rows = (role.features(net_sizes(role.scantling, [size]))[0] for role, size in pairs)
        return np.concatenate([[1.0], *rows])


def net_sizes(scantling: Scantling, sizes: Sequence[Size]) -> Floats:
    """Return a row for each size: net web height and thickness, flange width and thickness."""
    sections = (
        net_section(s if isinstance(s, Profile) else Profile("FB", 0.0, s), scantling.addition_mm)
        for s in sizes
    )
    return np.array(
        [
            (s.web_height_mm, s.web_thickness_mm, s.flange_width_mm, s.flange_thickness_mm)
            for s in sections
        ]
    )


def _role(side: Side, patch: Patch, own: Member, scantling: Scantling) -> _Role:
    members = [m for m in side.members if any(map(scantling.sizes, m.sections))]
    if not members:
        return _Role(scantling, _LOCAL, 0.0, 0.0)
    centre = patch.centre_mm
    member = (
        own if own in members else min(members, key=lambda m: abs(m.across(*centre) - m.position))
    )
    station, supports = member.along(*centre), side.supports(member)
    start = max((at for at in supports[:-1] if at <= station), default=supports[0])
    span = min(at for at in supports if at > start) - start
    loaded = member.along(patch.width_m, patch.height_m) * MM_PER_M
    if member == own:
        return _Role(scantling, _OWN, span, loaded)
    if not member.is_primary:
        return _Role(scantling, _LOCAL, span, loaded)
    return _Role(scantling, _CROSSING if member.crosses(own) else _REMOTE, span, loaded)
