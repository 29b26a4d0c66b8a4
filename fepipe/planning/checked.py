"""What `fepipe check` finds, as plain frozen data."""

from dataclasses import dataclass

from fepipe.case.profile_readings import ProfileReading
from fepipe.results.highest_class import HighestClass
from fepipe.results.run import Heading, Loads
from fepipe.results.ship import ShipResult
from fepipe.rules.polar.formulas.hull import PolarClass
from fepipe.rules.result import Check, Eased, Renewal, Statement
from fepipe.verdicts import Verdict


@dataclass(frozen=True, kw_only=True)
class CheckedLoadCase:
    """What the formulas find under one load case."""

    name: str
    kind: str
    covers_scantlings: bool  # only formulas that judge the plating and the frames can give a pass
    rule_edition: str
    verdict: Verdict
    loads: Loads | None
    checks: tuple[Check, ...]
    not_checked: tuple[Statement, ...]
    warnings: tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class CheckResult(Heading):
    """Attribute names are the keys that `fepipe check --json` prints."""

    eased: tuple[Eased, ...]
    polar_class: PolarClass | None
    highest_class: PolarClass | None
    highest_classes: tuple[HighestClass, ...]  # in every family
    loads: Loads | None  # None where no part of the side needs strengthening
    checks: tuple[Check, ...]
    not_checked: tuple[Statement, ...]
    renewal: tuple[Renewal, ...]
    warnings: tuple[str, ...]
    bases: tuple[CheckedLoadCase, ...]  # `loads` and `rule_edition` are those of the first
    profiles: tuple[ProfileReading, ...]
    mass_t: float
    mass_by_group_t: dict[str, float]
    mass_scantlings: str
    mesh_sha256: str | None = None  # of the files of a yard's own mesh


@dataclass(frozen=True, kw_only=True)
class ShipCheck(ShipResult):
    results: tuple[CheckResult, ...]  # for each side
    warnings: tuple[str, ...]
