"""What the convergence study finds, as plain frozen data. Attributes are keys of result.json."""

from __future__ import annotations

from dataclasses import dataclass

from fepipe.checks.result import Verdict


@dataclass(frozen=True, kw_only=True)
class Repeat:
    """The governing position, solved again with one setting changed."""

    id: str
    change: str  # in words
    elements: int
    capacity_mpa: float | None
    capacity_change_percent: float | None  # from the run's own capacity
    verdict: Verdict
    reason: str
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Convergence:
    """How the capacity moves with the mesh, the step and the imperfection."""

    patch: str
    verdict_survives: bool  # every repeat gives the position's own verdict
    reason: str
    repeats: tuple[Repeat, ...]
