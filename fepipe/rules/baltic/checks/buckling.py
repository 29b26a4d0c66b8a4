"""Whether a primary web stays flat under the stresses that 4.5 and 4.6 work out.

The rule has no formula for this. So the stresses are those of elastic, simply supported plates, and
a web that misses them is inconclusive.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from math import pi, sqrt

from fepipe.inputs.profiles.profile import Profile
from fepipe.rules.finding import Finding
from fepipe.rules.framing.web_panels import WebPanel, inertia
from fepipe.rules.working import Working
from fepipe.side import Member, WebStiffener

_PLATE_MPA = round(pi**2 * 206_000 / (12 * (1 - 0.3**2)))
_HOLDS_FROM_WIDTH = 5.0  # of the web's thickness: a narrower flange leaves its edge free


def holds_web(bar: WebStiffener) -> bool:
    """Say whether a stiffener has the inertia h t^3, eleven times that of the web's own height."""
    t, height = bar.member.given.web_thickness_mm, bar.member.section.web_height_mm
    return bar.element == "shell" and inertia(bar.section, height / 6, t) >= height * t**3


def web_buckling(
    piece: Member,
    built: Profile,
    panels: Iterable[WebPanel],
    sy: float,
    shear: Finding,
    bending: Finding,
) -> Iterator[Finding]:
    """Yield a finding for each panel that buckles before it takes its share of the yield stress."""
    t, whole = built.web_thickness_mm, built.web_height_mm
    is_held = piece.is_plate or built.flange_width_mm >= _HOLDS_FROM_WIDTH * t
    for height, length, _ in panels:
        b, a = sorted((whole if height == piece.section.web_height_mm else height, length))
        modes = [(shear, "u*sy/sqrt(3)", sy / sqrt(3), b, a, 5.34, 4)]
        if not is_held:
            modes.append((bending, "u*sy", sy, whole, length, 0.425, 1))
        for found, formula, at_yield, b, a, long, short in modes:
            used = min(found.utilisation or 1.0, 1.0)
            work = Working(u=used, sy=sy, t=t, b=b, a=a)
            stress = work.let("s", formula, used * at_yield, "MPa")
            k = work.let("k", f"{long} + {short}*(b/a)^2", long + short * (b / a) ** 2)
            work.let("s_e", f"{_PLATE_MPA}*k*(t/b)^2", _PLATE_MPA * k * (t / b) ** 2, "MPa")
            if work.value < stress:
                yield replace(
                    shear,
                    id=f"{piece.kind}.buckling_stress",
                    required=stress,
                    provided=work.value,
                    unit="MPa",
                    workings=(work,),
                    if_missed="baltic_web_buckles",
                )
