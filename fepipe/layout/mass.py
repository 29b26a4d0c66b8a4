"""The mass of a structure."""

from typing import TypedDict


class Mass(TypedDict):
    """The keys are those of a result."""

    mass_t: float
    mass_by_group_t: dict[str, float]
    mass_scantlings: str  # "as-built" or "net"
