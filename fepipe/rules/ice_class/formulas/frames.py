"""Frames (3.10.4.3) and longitudinals (3.10.4.6), by the simplified route of 3.10.4.2.4.

That route fixes the factors that the full route works out from the fitted section. It asks for a
web area that is 10 % above the formula's, and takes the fitted modulus to equal the required one.
"""

import math

from fepipe.rules.ice_class.formulas.plating import reduced_spacing
from fepipe.rules.working import OutOfRange, Working

OMEGA = 1.15  # the allowance for wear in a modulus
K = 0.63  # the share of the modulus W0 that a clamped member needs
LEAST_K = 0.5  # the full route approaches it as the web grows
WEB_RESERVE = 1.1  # 3.10.4.3.3
KS = 1.4
FLAT_BAR_SUPPORTS_M = 1.3  # 3.10.4.3.6
ADDITIONAL_FRAMES_ABOVE_M = 2.0  # 3.10.2.3.3
_LEAST_HEIGHT_OVER_SPACING = 0.3


def frame_modulus(
    *, p: float, b: float, a: float, span: float, reh: float, j: float, k: int, kk: float, li: float
) -> Working:
    """Work out a frame's W.

    Of the four ends of two adjacent frames, k are supported and j are clamped. The strengthened
    shell covers `li` of the span.
    """
    b, f = min(b, span), _f(k)
    work = Working(p=p, b=b, a=a, l=span, ReH=reh, j=j, F=f, kk=kk, li=li, omega=OMEGA, E=1)
    y = work.let("Y", "1 - 0.5*b/l", 1 - 0.5 * b / span)
    e = 1.0
    if li < span / 2:
        e = work.let("E", "4*li*(l - li)/l^2", 4 * li * (span - li) / span**2)
    w0 = 250 / reh * p * b * a * span * y * kk * e * OMEGA
    work.let("W0", "250/ReH*p*b*a*l*Y*kk*E*omega", w0, "cm3")
    work.let("W", "W0/(F + 0.15*j)", w0 / (f + 0.15 * j), "cm3")
    return work


def least_share(*, j: float, k: int = 4) -> float:
    """Return the least share of the simplified W that the full route can ask for.

    There the wear allowance is at least 1, and a clamped end takes at most the plastic moment.
    """
    return (_f(k) + 0.15 * j) / (_f(k) + 0.25 * j) / OMEGA


def frame_area(
    *, p: float, b: float, a: float, span: float, reh: float, k: int, k4: float, h: float, ds: float
) -> Working:
    b = min(b, span)
    work = Working(p=p, b=b, a=a, l=span, ReH=reh, k2=4 / k, k4=k4, h=h, ds=ds)
    z = work.let("z", "(a/l)^2/(2*b/l)", (a / span) ** 2 / (2 * b / span))
    k3 = max(0.7, 1 / (1 + z + math.sqrt(2 * z) * (b / span) ** 2.5))
    work.let("k3", "max(0.7, 1/(1 + z + sqrt(2*z)*(b/l)^2.5))", k3)
    area = 8.7 * p * a * b * 4 / k * k3 * k4 / reh + 0.1 * h * ds
    work.let("A", "8.7*p*a*b*k2*k3*k4/ReH + 0.1*h*ds", area, "cm2")
    return work


def with_reserve(area: float) -> Working:
    work = Working(A=area)
    work.let("A_req", "1.1*A", WEB_RESERVE * area, "cm2")
    return work


def loaded_height(*, a: float, b: float) -> Working:
    """Work out b1, the height of the load that one longitudinal takes."""
    if b / a <= _LEAST_HEIGHT_OVER_SPACING:
        raise OutOfRange("patch_too_low")
    work = Working(a=a, b=b)
    formula, b2 = ("b*(1 - 0.25*b/a)", b * (1 - 0.25 * b / a)) if b / a < 2 else ("a", a)
    work.let("b2", formula, b2, "m")
    work.let("b1", "(1 - 0.3*a/b)*b2", (1 - 0.3 * a / b) * b2, "m")
    return work


def longitudinal_modulus(
    *, p: float, b1: float, a: float, span: float, reh: float, j: float
) -> Working:
    """Work out a longitudinal's W.

    The rule takes both ends as clamped, which is j = 4. Looser ends raise W as they do a frame's.
    A case has no additional frames, so the rule's c is 1.
    The spacing counts for no more than the span, or else a short span would need no modulus.
    """
    a = min(a, span)
    work = Working(p=p, b1=b1, a=a, l=span, ReH=reh, j=j, omega=OMEGA)
    w0 = 125 / reh * p * b1 * span * (span - 0.5 * a) * OMEGA
    work.let("W0", "125/ReH*p*b1*l*(l - 0.5*a)*omega", w0, "cm3")
    formula = "0.63*W0" if j == 4 else "0.63*W0*1.6/(1 + 0.15*j)"
    work.let("W", formula, K * w0 * 1.6 / (1 + 0.15 * j), "cm3")
    return work


def longitudinal_area(
    *, p: float, b1: float, a: float, span: float, reh: float, h: float, ds: float
) -> Working:
    a0 = reduced_spacing(a, span)
    work = Working(p=p, b1=b1, a0=a0, l=span, ReH=reh, h=h, ds=ds)
    k1 = work.let("k1", "max(0.8, 1/(1 + 0.76*a0/l))", max(0.8, 1 / (1 + 0.76 * a0 / span)))
    area = 8.7 * p * b1 * span * k1 / reh + 0.1 * h * ds
    work.let("A", "8.7*p*b1*l*k1/ReH + 0.1*h*ds", area, "cm2")
    return work


def crushing_thickness(*, p: float, a: float, reh: float, ds: float, ks: float = KS) -> Working:
    """Work out the web's thickness under the load on its foot. For a longitudinal, `a` is b1."""
    work = Working(ks=ks, p=p, a=a, ReH=reh, ds=ds)
    work.let("s", "ks*p*a/ReH + ds", ks * p * a / reh + ds, "mm")
    return work


def buckling_thickness(
    *, reh: float, h: float, ds: float, is_longitudinal: bool, is_flat_bar: bool
) -> Working:
    """Work out the web's thickness for its height. A flat bar's follows from 3.10.4.3.6."""
    work = Working(ReH=reh, h=h, ds=ds)
    factor = 0.013 if is_longitudinal else 0.0114
    formula = f"{factor}*h*sqrt(ReH) + ds"
    if is_flat_bar:
        formula, factor = "h*sqrt(ReH)/23.4 + ds", 1 / 23.4
    work.let("s", formula, factor * h * math.sqrt(reh) + ds, "mm")
    return work


def flange_width(
    *, reh: float, h: float, tw: float, tf: float, tp: float, a: float, ls: float, used: float = 1.0
) -> Working:
    """Work out a welded flange's width. `used` is W/Wf, and `ls` the longest unheld length."""
    work = Working(ReH=reh, h=h, tw=tw, tf=tf, tp=tp, a=a, ls=ls)
    c1 = 0.0145 * reh * used * math.sqrt(tf * tw) * (h / tw - 0.98)
    work.let("c1", "0.0145*ReH*sqrt(tf*tw)*(h/tw - 0.98)", c1, "mm")
    alpha = max(1.0, (tw / tp) ** 2 + 0.01 * h * tp / (a * tw))
    work.let("alpha", "max(1, (tw/tp)^2 + 0.01*h*tp/(a*tw))", alpha)
    beta = max(0.055, (2 - alpha) * ls / (alpha * h))
    work.let("beta", "max(0.055, (2 - alpha)*ls/(alpha*h))", beta)
    c3 = 69.6 * tw * math.sqrt(h / tf * (beta**2 - 0.0029))
    work.let("c3", "69.6*tw*sqrt(h/tf*(beta^2 - 0.0029))", c3, "mm")
    work.let("c", "max(c1, 2.5*tf, c3)", max(c1, 2.5 * tf, c3), "mm")
    return work


def _f(k: int) -> float:
    return 1.0 if k == 4 else 0.5
