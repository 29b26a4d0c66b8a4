"""What transverse and bottom frames (1.2.6) and side longitudinals (1.2.7) have to provide.

a is the span, s the spacing and b the patch's height, in m. p is AF PPF Pavg and sy the yield
stress, in MPa. Areas are in cm2 and moduli in cm3.
"""

from math import sqrt

from fepipe.rules.section import Section, shear_area
from fepipe.rules.working import OutOfRange, Working

LEAST_HEIGHT_OVER_SPACING = 0.3


def transverse_shear_area(*, a: float, s: float, b: float, p: float, sy: float) -> Working:
    """Work out At, the shear area that a transverse frame needs (1.2.6.2)."""
    work = Working(a=a, s=s, b=b, p=p, sy=sy)
    loaded = work.let("LL", "min(a, b)", min(a, b), "m")
    area = 100**2 * 0.5 * loaded * s * p / (0.577 * sy)
    work.let("At", "100^2*0.5*LL*s*p/(0.577*sy)", area, "cm2")
    return work


def transverse_modulus(
    section: Section,
    *,
    a: float,
    b: float,
    p: float,
    sy: float,
    required_area: float,
    fitted_modulus: float,
    fixed_ends: float = 2,
    far_fixity: float = 1,
    end_brackets: bool = False,
) -> Working:
    """Work out Zpt (1.2.6.3), for the worse of a load at mid-span (A1A) or a support (A1B).

    An end that takes a part of the frame's plastic moment counts as that part of a fixed one. In
    A1B the web shears at one end, and 0.25 of the 0.275 stands for a hinge at the other.
    """
    s, j, loaded = section.s, fixed_ends, min(a, b)
    work, a1, kw = _shear_interaction(
        section, "a1", "At", required_area, a=a, s=s, p=p, sy=sy, j=j, LL=loaded, Zp=fitted_modulus
    )
    y = work.let("Y", "1 - 0.5*LL/a", 1 - 0.5 * loaded / a)
    if end_brackets:
        kz = work.let("kz", "0", 0.0)
    else:
        own = (section.bf * section.tfn**2 / 4 + 500 * s * section.tpn**2 / 4) / 1000
        work.let("zp", "(bf*tfn^2/4 + 500*s*tpn^2/4)/1000", own, "cm3")
        kz = work.let("kz", "zp/Zp", own / fitted_modulus)
    centre = work.let(
        "A1A",
        "1/(1 + j/2 + kw*(j/2)*(sqrt(1 - a1^2) - 1))",
        1 / (1 + j / 2 + kw * (j / 2) * (sqrt(1 - a1**2) - 1)),
    )
    hinge = 0.275 - 0.25 * (1 - far_fixity)
    near_end = work.let(
        "A1B",
        f"(1 - 1/(2*a1*Y))/({hinge:.5g} + 1.44*kz^0.7)",
        (1 - 1 / (2 * a1 * y)) / (hinge + 1.44 * kz**0.7),
    )
    factor = work.let("A1", "max(A1A, A1B)", max(centre, near_end))
    modulus = 100**3 * loaded * y * s * p * a * factor / (4 * sy)
    work.let("Zpt", "100^3*LL*Y*s*p*a*A1/(4*sy)", modulus, "cm3")
    return work


def loaded_height(*, s: float, b: float) -> Working:
    """Work out b1, the part of the patch's height that one longitudinal carries (1.2.7.2)."""
    if b / s <= LEAST_HEIGHT_OVER_SPACING:
        raise OutOfRange("patch_too_low")
    work = Working(s=s, b=b)
    if b / s < 2:
        b2 = work.let("b2", "b*(1 - 0.25*b/s)", b * (1 - 0.25 * b / s), "m")
    else:
        b2 = work.let("b2", "s", s, "m")
    work.let("b1", "(1 - 0.3*s/b)*b2", (1 - 0.3 * s / b) * b2, "m")
    return work


def longitudinal_shear_area(*, a: float, b1: float, p: float, sy: float) -> Working:
    """Work out AL, the shear area that a longitudinal needs (1.2.7.2)."""
    work = Working(a=a, b1=b1, p=p, sy=sy)
    work.let("AL", "100^2*p*0.5*b1*a/(0.577*sy)", 100**2 * p * 0.5 * b1 * a / (0.577 * sy), "cm2")
    return work


def longitudinal_modulus(
    section: Section,
    *,
    a: float,
    b1: float,
    p: float,
    sy: float,
    required_area: float,
    fixed_ends: float = 2,
) -> Working:
    """Work out ZpL (1.2.7.3). The rule has only fixed ends, so j enters as it does in A1A."""
    work, a4, kw = _shear_interaction(
        section, "a4", "AL", required_area, a=a, b1=b1, p=p, sy=sy, j=fixed_ends
    )
    formula = "1/(2 + kw*(sqrt(1 - a4^2) - 1))"
    if fixed_ends != 2:
        formula = "1/(1 + j/2 + kw*(j/2)*(sqrt(1 - a4^2) - 1))"
    half = fixed_ends / 2
    factor = work.let("A4", formula, 1 / (1 + half + kw * half * (sqrt(1 - a4**2) - 1)))
    work.let("ZpL", "100^3*p*b1*a^2*A4/(8*sy)", 100**3 * p * b1 * a**2 * factor / (8 * sy), "cm3")
    return work


def _shear_interaction(
    section: Section, ratio: str, area: str, required_area: float, **known: float
) -> tuple[Working, float, float]:
    """Work out the share of the web that shear uses, and kw, the web's share of the moment."""
    aw, afn = shear_area(section).value, section.flange_area_cm2
    if required_area > aw:
        raise OutOfRange("web_overloaded")
    sizes = {"bf": section.bf, "tfn": section.tfn, "tpn": section.tpn, "Aw": aw, "Afn": afn}
    work = Working(**{area: required_area}, **sizes, **known)
    share = work.let(ratio, f"{area}/Aw", required_area / aw)
    return work, share, work.let("kw", "1/(1 + 2*Afn/Aw)", 1 / (1 + 2 * afn / aw))
