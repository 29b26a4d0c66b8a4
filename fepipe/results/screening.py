"""What the screening finds, as plain frozen data. Attributes are keys of result.json."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True, kw_only=True)
class ScreenedBay:
    """A web frame's panel or a stringer's bay, between the primary members that cross it."""

    member: str
    kind: str  # "web_frame" or "stringer"
    from_m: float
    to_m: float
    x_m: float  # the centre of the patch that loads it worst
    z_m: float
    index: float  # the elastic estimate, over that of the worst bay. It is no utilisation
    status: Literal["run", "mirrored", "screened"]
    patch: str | None = None  # the full run on this bay, or on its mirror image
