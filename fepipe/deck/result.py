"""What `fepipe deck` finds, as plain frozen data. Attribute names are the keys of deck.json."""

from dataclasses import dataclass

from fepipe.audit_item import AuditItem
from fepipe.deck.formulas import EDITION
from fepipe.deck.loads import Equipment, Range
from fepipe.results.run import FORMAT
from fepipe.verdicts import Verdict


@dataclass(frozen=True, kw_only=True)
class LoadResult:
    """One design load on one fitting, in its worst direction."""

    fitting: str
    load: str
    clause: str
    force_kn: float
    height_m: float  # above the fitting's base
    base_moment_kn_m: float  # of a level pull
    heading_range_deg: Range
    elevation_range_deg: Range
    heading_deg: float
    elevation_deg: float
    load_point_m: tuple[float, ...]  # x, y and z
    von_mises_mpa: float
    permissible_mpa: float
    utilisation: float
    part: str
    place_m: tuple[float, ...]
    deflection_mm: float  # the largest up or down, in that direction
    verdict: Verdict


@dataclass(frozen=True, kw_only=True)
class DeckResult:
    format: int = FORMAT
    fepipe: str
    name: str
    case_sha256: str
    rule_edition: str = EDITION
    verdict: Verdict
    reason: str
    equipment: Equipment | None
    permissible_normal_mpa: float  # of the main steel, for a check by beam theory
    permissible_shear_mpa: float
    loads: tuple[LoadResult, ...]
    elements: int
    audit: tuple[AuditItem, ...]
    deviations: tuple[str, ...]
    doubts: tuple[str, ...]
    not_checked: tuple[str, ...]
    warnings: tuple[str, ...]
