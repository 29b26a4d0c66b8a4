"""A span whose tip is no support, by plastic beam theory."""

from math import sqrt

from fepipe.rules.section import Section, shear_area
from fepipe.rules.working import Working


def cantilever(
    section: Section,
    *,
    a: float,
    q: float,
    loaded: float,
    far: float,
    plastic_moment: float,
    fixity: float,
    shear: float,
    reaction: float,
) -> tuple[Working, Working]:
    """Work out the load on a span whose tip is no support, and its collapse load, in kN.

    No rule has a formula for this. The line load q covers the length `loaded`, out to `far` from
    the root. The root yields in bending, less what shear takes of the web, or in shear. The tip
    gives way against `reaction`.
    """
    load = Working(q=q, LL=loaded)
    force = load.let("F", "q*LL", q * loaded, "kN")
    kw = 1 / (1 + 2 * section.flange_area_cm2 / shear_area(section).value)
    known = {"Mp": plastic_moment, "m": fixity, "Vp": shear, "R": reaction}
    work = Working(a=a, LL=loaded, c=far, F=force, kw=kw, **known)
    arm = work.let("e", "c - LL/2", far - loaded / 2, "m")
    used = min(max(force - reaction, 0.0) / shear, 1.0) if shear else 1.0
    work.let("a1", "min(max(F - R, 0)/Vp, 1)", used)
    root = plastic_moment * min(fixity, 1 + kw * (sqrt(1 - used**2) - 1))
    work.let("M", "Mp*min(m, 1 + kw*(sqrt(1 - a1^2) - 1))", root, "kN m")
    work.let(
        "Fp", "min((M + R*a)/e, Vp + R)", min((root + reaction * a) / arm, shear + reaction), "kN"
    )
    return load, work
