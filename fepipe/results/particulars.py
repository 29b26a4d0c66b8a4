"""What a report says of a case besides its structure and its loads."""

from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True, kw_only=True)
class SteelProperties:
    name: str = ""  # empty for the main steel
    grade: str | None = None
    yield_mpa: float
    youngs_modulus_mpa: float
    tangent_modulus_mpa: float
    poisson: float


@dataclass(frozen=True, kw_only=True)
class Particulars:
    """Each dictionary is the case's table of that name. The report leaves out what is empty."""

    ship: dict[str, Any] = field(default_factory=dict)
    ice_class: dict[str, Any] = field(default_factory=dict)
    hull_girder: dict[str, Any] = field(default_factory=dict)
    document: dict[str, str] = field(default_factory=dict)
    limits: dict[str, float] = field(default_factory=dict)
    analysis: dict[str, Any] = field(default_factory=dict)
    drawings: tuple[str, ...] = ()
    steels: tuple[SteelProperties, ...] = ()  # the main steel comes first
    mesh_sizes_mm: tuple[float, ...] = ()  # under the patch, and away from it

    @property
    def yield_mpa(self) -> float | None:
        """The yield stress of the main steel."""
        return self.steels[0].yield_mpa if self.steels else None
