"""What a run finds, as plain frozen data. Attribute names are the keys of result.json."""

from __future__ import annotations

from dataclasses import dataclass

from fepipe.results.position import AuditItem, PatchResult, Verdict

FORMAT = 1


@dataclass(frozen=True, kw_only=True)
class Loads:
    """The design ice load."""

    force_mn: float
    line_load_mn_per_m: float
    width_m: float
    height_m: float
    average_pressure_mpa: float
    area_factor: float
    peak_pressure_factor: float
    required_mpa: float


@dataclass(frozen=True, kw_only=True)
class Check:
    """One closed-form clause."""

    id: str
    clause: str
    required: float
    provided: float
    unit: str
    verdict: Verdict


@dataclass(frozen=True)
class NotApplicable:
    """A patch of the rule that this side has no member for."""

    name: str
    reason: str


@dataclass(frozen=True, kw_only=True)
class RunResult:
    """The whole case."""

    format: int = FORMAT
    fepipe: str
    name: str
    case_sha256: str
    rule_edition: str
    verdict: Verdict
    reason: str
    deviations: tuple[str, ...] = ()
    not_checked: tuple[str, ...] = ()
    left_out: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    loads: Loads
    checks: tuple[Check, ...] = ()
    not_applicable: tuple[NotApplicable, ...] = ()
    patches: tuple[PatchResult, ...]


@dataclass(frozen=True, kw_only=True)
class MeshSummary:
    """The model of one position, unsolved."""

    name: str
    x_m: float
    z_m: float
    nodes: int
    elements: int
    unknowns: int
    audit: tuple[AuditItem, ...]
