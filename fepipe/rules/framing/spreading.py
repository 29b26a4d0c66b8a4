"""How far a load-distributing stringer really spreads the load. Forces are in N, lengths in mm.

The rule lowers its demands wherever there is such a stringer, and gives it no size. So it counts in
the share of that relief which it can hand from a loaded frame to the frames on both sides.
"""

from collections.abc import Iterable
from typing import NamedTuple

from fepipe.inputs.profiles.profile import Profile
from fepipe.rules.framing.restraint import SHEAR_OVER_YIELD, stable


class Tie(NamedTuple):
    """A load-distributing stringer where it crosses a span."""

    section: Profile
    yield_mpa: float
    location: float  # along the span, from 0 to 1

    def force(self, spacing: float) -> float:
        """Return the force at one frame under which the tie collapses between its neighbours.

        It has three hinges, and the plating is its outer flange.
        """
        section = stable(self.section, self.yield_mpa)
        web = section.web_height_mm * section.web_thickness_mm
        flange = section.flange_width_mm * section.flange_thickness_mm
        moment = self.yield_mpa * (web / 2 + flange) * section.web_height_mm
        return min(4 * moment / spacing, 2 * SHEAR_OVER_YIELD * self.yield_mpa * web)


def share_spread(ties: Iterable[Tie], spacing: float, relief: float) -> float:
    """Return the share, up to 1, of a force at mid-span that the ties take off a frame.

    A tie near a support moves little as the frame gives way, and so helps little.
    """
    taken = sum(tie.force(spacing) * 2 * min(tie.location, 1 - tie.location) for tie in ties)
    return min(taken / relief, 1.0)
