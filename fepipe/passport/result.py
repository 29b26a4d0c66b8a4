"""A passport, as plain frozen data. Attribute names are the keys of passport.json."""

from dataclasses import dataclass
from typing import Literal

from fepipe.passport.resistance import Stop
from fepipe.verdicts import Verdict

MemberKind = Literal["plating", "frames", "primary members"]


@dataclass(frozen=True)
class Going:
    """One kind of ice. Each tuple has an entry for each of the passport's thicknesses."""

    kind: Literal["level", "floes", "channel"]
    label: str
    resistance_at_2_knots_kn: tuple[float, ...]
    speed_knots: tuple[float | None, ...]  # None where the ship cannot keep moving


@dataclass(frozen=True)
class Performance:
    shape_function: float
    bollard_pull_kn: float
    limiting_thickness_m: float
    open_water_speed_knots: float
    conditions: tuple[Going, ...]
    doubts: tuple[str, ...]


@dataclass(frozen=True)
class Distance(Stop):
    thickness_m: float  # 0 for a clear channel
    speed_knots: float
    safe_distance_m: float


@dataclass(frozen=True)
class Distances:
    margin_m: float
    points: tuple[Distance, ...]
    doubts: tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class Strength:
    """One point of p(b): the uniform pressure that a kind of member bears over a height."""

    member: MemberKind
    source: Literal["closed form", "solver"]
    height_m: float
    length_m: float | None = None  # of the solver's patch; the closed forms hold for any
    first_yield_mpa: float | None
    ultimate_mpa: float | None = None  # None where this source does not give one


@dataclass(frozen=True)
class MeshCheck:
    """First yield under one patch, with the case's own mesh and one of half the size."""

    member: MemberKind
    size_mm: float
    first_yield_mpa: float
    at_half_size_mpa: float


@dataclass(frozen=True)
class SectionStrength:
    name: str
    points: tuple[Strength, ...]
    doubts: tuple[str, ...]
    mesh_checks: tuple[MeshCheck, ...] = ()
    case_sha256: str | None = None  # of the side's case file
    deviations: tuple[str, ...] = ()
    unsolved: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Limit:
    """A speed that must not be passed, and the impact that sets it."""

    speed_knots: float
    section: str
    member: MemberKind
    normal_speed_m_per_s: float
    allowed_peak_pressure_mpa: float
    peak_force_mn: float
    contact_length_m: float  # at the moment when the pressure reaches the allowed one
    penetration_m: float
    ice_buckles: bool


@dataclass(frozen=True)
class SpeedCurves:
    """An entry for each thickness; None where a strength is not known."""

    section: str | None  # None for the whole ship
    permissible: tuple[Limit | None, ...]
    dangerous: tuple[Limit | None, ...]


@dataclass(frozen=True)
class SafeSpeeds:
    ship: SpeedCurves
    sections: tuple[SpeedCurves, ...]
    doubts: tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class SeaCheck:
    sea: str
    in_service: bool  # whether it counts in the verdict
    limiting_thickness_m: float
    height_m: float
    pressure_mpa: float
    plating_capacity_mpa: float | None
    line_load_mn_per_m: float
    framing_capacity_mn_per_m: float | None
    verdict: Verdict
    reason: str


@dataclass(frozen=True)
class CompressionCheck:
    section: str
    seas: tuple[SeaCheck, ...]
    doubts: tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class PassportResult:
    """A part is None where the file does not ask for it."""

    format: int = 1
    fepipe: str
    name: str
    case_sha256: str
    verdict: Verdict | None  # None where there is nothing to judge, and nothing is amiss
    reason: str
    deviations: tuple[str, ...]
    warnings: tuple[str, ...]
    thicknesses_m: tuple[float, ...]
    performance: Performance | None
    safe_distance: Distances | None
    strength: tuple[SectionStrength, ...]
    safe_speed: SafeSpeeds | None
    compression: CompressionCheck | None
