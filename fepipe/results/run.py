"""What a run finds, as plain frozen data. Attribute names are the keys of result.json."""

from __future__ import annotations

from dataclasses import dataclass, field, fields, replace
from typing import Literal

from fepipe.audit_item import AuditItem
from fepipe.layout.description import Description
from fepipe.layout.layout import Layout
from fepipe.results.governing import allowable_share, rounded_margin
from fepipe.results.highest_class import HighestClass
from fepipe.results.particulars import Particulars
from fepipe.results.position import PatchResult
from fepipe.rules.design_load import DesignLoad
from fepipe.rules.polar.citations import Rules
from fepipe.rules.result import Check, Eased, Renewal
from fepipe.rules.standing import RuleValue
from fepipe.verdicts import Verdict

FORMAT = 1
PlaceStatus = Literal["run", "proved", "twin", "open"]


@dataclass(frozen=True, kw_only=True)
class ScreenedBay:
    """A web frame's panel or a stringer's bay, between the primary members that cross it."""

    member: str
    kind: str  # "web_frame", "stringer", "deck" or "bulkhead"
    from_m: float
    to_m: float
    x_m: float  # the centre of the patch that loads it worst
    z_m: float
    index: float  # the elastic estimate, over that of the worst bay. It is no utilisation
    status: Literal["run", "mirrored", "screened"]
    patch: str | None = None  # the full run on this bay, or on its mirror image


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


@dataclass(frozen=True, kw_only=True)
class CoveredPlace:
    """One place of the rule's patch, by its centre, and how it was cleared."""

    x_m: float
    z_m: float
    width_m: float | None = None
    height_m: float | None = None
    member: str
    status: PlaceStatus
    by: str | None  # the path that was traced here or, for a twin, on its mirror image
    cleared_to_mpa: float
    required_mpa: float

    @property
    def cleared_share(self) -> float:
        """The pressure to which the place is cleared, over the required one."""
        return self.cleared_to_mpa / self.required_mpa


@dataclass(frozen=True, kw_only=True)
class Loads:
    """The design ice load in the ice belt. Each patch has its own size and required pressure."""

    force_mn: float
    line_load_mn_per_m: float
    width_m: float
    height_m: float
    average_pressure_mpa: float
    area_factor: float
    peak_pressure_factor: float
    required_mpa: float
    values: tuple[RuleValue, ...] = ()  # the steps that lead to these


@dataclass(frozen=True)
class NotApplicable:
    """A patch of the rule that this side has no member for."""

    name: str
    reason: str


@dataclass(frozen=True, kw_only=True)
class LoadCaseResult:
    """A Polar Class, another ice class or a given load, with its own verdict."""

    name: str
    kind: str
    covers_scantlings: bool = True  # its closed-form checks judge the plating and the frames
    borrows_method: bool = False  # its own rule has no nonlinear calculation
    formulas_decide: bool = False  # the nonlinear calculation only looks for a collapse
    readings: tuple[str, ...] = ()  # of its own rule, for the method statement
    rule_edition: str
    verdict: Verdict
    reason: str
    loads: Loads
    patches: tuple[str, ...]  # by name
    checks: tuple[str, ...] = ()  # by id
    not_checked: tuple[str, ...] = ()
    coverage: tuple[CoveredPlace, ...] = ()
    screening: tuple[ScreenedBay, ...] = ()
    convergence: Convergence | None = None
    layout: Layout | None = None  # with the hull areas of this load case


@dataclass(frozen=True, kw_only=True)
class Heading:
    """The keys that open the result of a check, a run, a sweep or a ship."""

    format: int = FORMAT
    fepipe: str
    name: str
    rules: Rules = "RS"
    rule_edition: str
    verdict: Verdict


@dataclass(frozen=True, kw_only=True)
class Assessment(Heading):
    """What a run and a sweep both hold. The rule and the loads are the first load case's."""

    case_sha256: str
    mesh_sha256: str | None = None  # of the files of a yard's own mesh
    reason: str
    eased: tuple[Eased, ...] = ()
    deviations: tuple[str, ...] = ()
    left_out: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    reserve_factor: float = 1.0  # against collapse
    origin_x_m: float = 0.0  # add these to a position to get the drawing's coordinates
    origin_z_m: float = 0.0
    loads: Loads
    patches: tuple[PatchResult, ...]  # the full paths
    bases: tuple[LoadCaseResult, ...] = ()
    description: Description | None = None
    particulars: Particulars = field(default_factory=Particulars)
    constants: dict[str, float] = field(default_factory=dict)  # of the method
    versions: dict[str, str] = field(default_factory=dict)  # of Python and numerical libraries


@dataclass(frozen=True, kw_only=True)
class RunResult(Assessment):
    """The whole case. The screening and the convergence study are its first load case's."""

    governing_margin_percent: float | None = None  # the least of the positions with a full curve
    margin_percent: float | None = None  # to which every place is proved; never the larger
    not_checked: tuple[str, ...] = ()
    highest_class: str | None = None  # by the closed-form checks alone
    highest_classes: tuple[HighestClass, ...] = ()  # in every family
    mass_t: float | None = None
    mass_by_group_t: dict[str, float] = field(default_factory=dict)
    mass_scantlings: str | None = None
    checks: tuple[Check, ...] = ()
    renewal: tuple[Renewal, ...] = ()
    not_applicable: tuple[NotApplicable, ...] = ()
    coverage: tuple[CoveredPlace, ...] = ()
    screening: tuple[ScreenedBay, ...] = ()
    convergence: Convergence | None = None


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
    origin_x_m: float = 0.0  # the drawing's coordinates of the model's origin
    origin_z_m: float = 0.0
    side: str | None = None  # of a ship, by the name of its folder
    found: Description | None = None  # the structure that was found in a yard's own mesh


def with_margins(run: RunResult) -> RunResult:
    """Return the run with the two margins of its positions and places, both rounded down."""
    governing = min(map(allowable_share, run.patches), default=0.0)
    # An open place is cleared to nothing, so then no margin holds for every place.
    cleared = min((place.cleared_share for place in run.coverage), default=0)
    if run.verdict == "fail":  # the search ends there, before it has found the weakest place
        cleared = 0
    first, second = map(rounded_margin, (governing, min(cleared, governing)))
    return replace(run, governing_margin_percent=first, margin_percent=second)


def stored_loads(load: DesignLoad) -> Loads:
    return Loads(**{each.name: getattr(load, each.name) for each in fields(Loads)})
