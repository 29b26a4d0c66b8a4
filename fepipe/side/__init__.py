"""The side as the drawings show it, resolved from a case into explicit plates and members.

Lengths are in mm and thicknesses are net. Locations are in model axes: x forward from the aft
boundary and z up from the lower one, both measured in ship axes and not along the shell.
"""

from fepipe.side.details.kinds import (
    Collar,
    EndBracket,
    Opening,
    Slot,
    TrippingBracket,
    WebInsert,
    WebStiffener,
)
from fepipe.side.members import Kind, Member, Steel
from fepipe.side.structure import Boundaries, InnerSide, Side, Strake, Zone

__all__ = [
    "Boundaries",
    "Collar",
    "EndBracket",
    "InnerSide",
    "Kind",
    "Member",
    "Opening",
    "Side",
    "Slot",
    "Steel",
    "Strake",
    "TrippingBracket",
    "WebInsert",
    "WebStiffener",
    "Zone",
]
