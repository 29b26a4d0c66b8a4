"""Whole grillages against curves from CalculiX."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from fepipe.case import Case, read_case
from fepipe.fem.structure import Floats
from fepipe.planning.plans import plan_of
from fepipe.results.position import Curve, PatchResult
from fepipe.rules.load_cases import load_cases
from fepipe.verify.comparison import Comparison

REFERENCES = Path(__file__).parent / "references"
_SOLVERS = {
    "calculix": "CalculiX S4",
    "calculix-quadratic": "CalculiX S8R",
}


@dataclass(frozen=True)
class ReferenceGrillage:
    """A case file with one patch of its own, and what another solver found for it."""

    name: str
    solver: str
    up_to_mm: float
    tolerance: float
    capacity_mpa: float | None

    @property
    def case(self) -> Case:
        return read_case(REFERENCES / f"{self.name}.toml")

    def compare(self, result: PatchResult | None = None) -> list[Comparison]:
        result = result or solve_own_patch(self.case)
        source = _SOLVERS[self.solver]
        table = np.loadtxt(REFERENCES / f"{self.name}.{self.solver}.csv", delimiter=",", skiprows=3)
        reference, found = worst_pressure(table[table[:, 1] <= self.up_to_mm], result.curve)
        label = f"{self.name}: worst pressure up to {self.up_to_mm:g} mm"
        rows = [Comparison(label, source, reference, found, self.tolerance)]
        if self.capacity_mpa is not None:
            capacity, label = result.capacity_mpa or 0.0, f"{self.name}: P_ult"
            rows.append(Comparison(label, source, self.capacity_mpa, capacity, self.tolerance))
        return rows


GRILLAGES = {
    grillage.name: grillage
    for grillage in (
        ReferenceGrillage("s1-small", "calculix", 40, 0.03, 3.78),
        ReferenceGrillage("s1", "calculix-quadratic", 38, 0.03, 3.64),
        ReferenceGrillage("s2", "calculix-quadratic", 4.6, 0.02, 1.833),
        ReferenceGrillage("g1-uniform", "calculix", 80, 0.04, 3.44),
        ReferenceGrillage("g1-timing", "calculix", 28, 0.02, None),
    )
}


def solve_own_patch(case: Case) -> PatchResult:
    """Solve the first patch that the case itself names."""
    plan = plan_of(load_cases(case)[0], [case.patch[0].name])
    return plan.job(plan.positions.patches[0], with_fields=False).perform(1, None)[0]


def worst_pressure(reference: Floats, curve: Curve) -> tuple[float, float]:
    """The two pressures that differ most at equal deflection; rows are (MPa, mm)."""
    found = np.interp(reference[:, 1], curve.deflection_mm, curve.pressure_mpa)
    worst = np.abs(found / reference[:, 0] - 1).argmax()
    return float(reference[worst, 0]), float(found[worst])
