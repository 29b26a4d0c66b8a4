"""What `fepipe power` finds, as plain frozen data."""

from dataclasses import dataclass

from fepipe.power.classes import IceClass
from fepipe.power.formulas import ChannelPower, DisplacementPower
from fepipe.verdicts import Verdict


@dataclass(frozen=True)
class Validity:
    """One range within which the channel's formula is known to hold."""

    quantity: str
    value: float
    least: float
    most: float
    ok: bool


@dataclass(frozen=True)
class WaterlinePower(ChannelPower):
    waterline: str  # "upper" or "lower"
    clause: str
    validity: tuple[Validity, ...]

    @property
    def is_in_range(self) -> bool:
        return all(row.ok for row in self.validity)


@dataclass(frozen=True, kw_only=True)
class PowerResult:
    """Attribute names are the keys that `fepipe power --json` prints."""

    format: int = 1
    fepipe: str
    name: str
    ice_class: IceClass
    verdict: Verdict | None  # None where there is no shaft power to judge, and nothing is amiss
    reason: str
    required_kw: float | None  # None where it rests on a formula outside the rule's range
    governed_by: str | None  # a clause, or "floor"
    shaft_power_kw: float | None
    floor_kw: float
    by_displacement: DisplacementPower | None  # None where the rule does not use it
    by_channel: tuple[WaterlinePower, ...]
    doubts: tuple[str, ...]
    warnings: tuple[str, ...]
