"""Stringers and web frames (3.10.4.4, 3.10.4.5 and 3.10.4.7), by the simplified route.

The main formulas are cut short in our copy of the Rules. They are taken from the Korean Register's
copy, GC-14-E, with the Register's own factors. a1 is the spacing of web frames, ln the length of
the load, m the number of stringers, and n the number of frames between two web frames.
"""

import math
from typing import Literal

from fepipe.rules.ice_class.formulas.frames import OMEGA, K
from fepipe.rules.working import Working

GAMMA = 0.9  # the required web area over the fitted one
KS = 2.0  # of a web frame: 1/(1.25 Wf/W - 0.75), with Wf = W
VERDICT_UP_TO_STRINGERS = 2
FlangeCase = Literal["stringer", "stiffened_across", "other"]

# C1 to C6 of 3.10.4.4.1, for one stringer and for more.
_Q = ((0.003, 0.132, 0.398, 0.584, -0.785, 0.320), (0.363, 0.11, -0.078, 0.186, -0.202, 0.358))
_KM = (0.0, 1.0, 1.33, 2.0, 2.4, 3.0, 3.43)  # table 3.10.4.5.1-1
_CM = {3: (0.5, 0.25), 4: (0.417, 0.167), 5: (0.333, 0.111), 6: (0.292, 0.083)}
_FLANGES = {
    "stringer": (0.0165, 2.6, 7.5),
    "stiffened_across": (0.0039, 1.4, 5.0),
    "other": (0.0182, 2.6, 10.0),
}


def stringer_share(*, m: int, b: float, span: float) -> Working:
    """Work out Q, the share of a frame's load that reaches a stringer. The span is the frame's."""
    _, c2, *_, c6 = _Q[m > 1]
    work = Working(b=b, l=span)
    work.let("Q", f"{c6} + {c2}*b/l", c6 + c2 * b / span)
    return work


def full_stringer_share(*, m: int, b: float, span: float, psi: float, gamma: float) -> float:
    """Return Q by the full route, in which frames with strength to spare relieve the stringer.

    The coefficients are the rule's, but the form is recalled. It gives both printed values of C6.
    """
    c1, c2, c3, c4, c5, _ = _Q[m > 1]
    return max(c1 + c2 * b / span + c3 * psi + (c4 + c5 * psi) / gamma, 0.0)


def stringer_length_factor(*, a1: float, ln: float) -> Working:
    work = Working(a1=a1, ln=ln)
    if ln >= a1:
        work.let("kc", "max(0.6, 0.82 - 0.55*a1/ln)", max(0.6, 0.82 - 0.55 * a1 / ln))
    else:
        work.let("kc", "0.6*ln/a1", 0.6 * ln / a1)  # the rule's other term is always less
    return work


def stringer_modulus(*, kc: float, p: float, a1: float, b: float, q: float, reh: float) -> Working:
    work = Working(kc=kc, p=p, a1=a1, b=b, Q=q, ReH=reh, omega=OMEGA)
    modulus = K * 125 / reh * kc * p * a1**2 * b * q * OMEGA
    work.let("W", "0.63*125/ReH*kc*p*a1^2*b*Q*omega", modulus, "cm3")
    return work


def stringer_area(
    *, kc: float, p: float, a: float, b: float, q: float, n: float, reh: float, h: float, ds: float
) -> Working:
    work = Working(kc=kc, p=p, a=a, b=b, Q=q, n=n, ReH=reh, h=h, ds=ds)
    area = 8.7 * kc * p * a * b * q * n / reh + 0.1 * h * ds
    work.let("A", "8.7*kc*p*a*b*Q*n/ReH + 0.1*h*ds", area, "cm2")
    return work


def web_frame_length_factor(*, a1: float, ln: float) -> Working:
    work = Working(a1=a1, ln=ln)
    if ln >= 2 * a1:
        work.let("kr", "max(0.6, 0.82*(1 - a1/ln))", max(0.6, 0.82 * (1 - a1 / ln)))
    else:
        work.let("kr", "0.3*ln/a1", 0.3 * ln / a1)  # the rule's other term is always less
    return work


def stringer_reaction(*, m: int, n: float, b: float, span: float) -> Working:
    """Work out G, the load that the stringers bring to a web frame.

    With more than two stringers the place of the rule's kd = 1.2 is lost, and it multiplies G.
    """
    if m <= VERDICT_UP_TO_STRINGERS:
        q = stringer_share(m=m, b=b, span=span).value if m else 0.0
        work = Working(n=n, Q=q)
        work.let("G", "n*Q", n * q)
        return work
    cm1, cm2 = _CM[min(m, max(_CM))]
    work = Working(n=n, b=b, l=span, Cm1=cm1, Cm2=cm2, psi=K)
    qm = cm1 + cm2 * (0.5 * b / span * (K - 0.5) - K)
    work.let("Qm", "Cm1 + Cm2*(0.5*b/l*(psi - 0.5) - psi)", qm)
    work.let("G", "1.2*n*Qm", 1.2 * n * qm)
    return work


def least_reaction(*, m: int, n: float, b: float, span: float, psi: float, gamma: float) -> float:
    """Return the least G of the full route, 2 n Q (1 - R), however strong the stringers are.

    R is recalled as 0.5 sqrt(2 psi - (psi gamma)^2) of the stringer, with gamma at least 0.7. That
    gives the simplified route's 0.5, and never exceeds 0.5/0.7.
    """
    if not 0 < m <= VERDICT_UP_TO_STRINGERS:
        return 0.0
    return 2 * n * full_stringer_share(m=m, b=b, span=span, psi=psi, gamma=gamma) * (1 - 0.5 / 0.7)


def web_frame_modulus(
    *, kr: float, p: float, a: float, b: float, lr: float, m: int, g: float, reh: float
) -> Working:
    km = _KM[m] if m < len(_KM) else (m + 1) / 2  # as the table has it for odd numbers
    work = Working(kr=kr, p=p, a=a, b=b, lr=lr, km=km, G=g, ReH=reh, omega=OMEGA)
    modulus = K * 250 / reh * kr * p * a * b * lr * (1 - 0.5 * b / lr + km * g) * OMEGA
    work.let("W", "0.63*250/ReH*kr*p*a*b*lr*(1 - 0.5*b/lr + km*G)*omega", modulus, "cm3")
    return work


def web_frame_area(
    *, kr: float, p: float, a: float, b: float, m: int, g: float, reh: float, h: float, ds: float
) -> Working:
    work = Working(kr=kr, p=p, a=a, b=b, m=m, G=g, ReH=reh, h=h, ds=ds)
    area = 8.7 * p * a * b * kr * (1 + m * g) / reh + 0.1 * h * ds
    work.let("A", "8.7*p*a*b*kr*(1 + m*G)/ReH + 0.1*h*ds", area, "cm2")
    return work


def web_frame_modulus_under_longitudinals(
    *, kr: float, p: float, a: float, b: float, b1: float, a1: float, count: int, reh: float
) -> Working:
    """Work out W of a web frame that has `count` longitudinals in its span (3.10.4.7.1)."""
    e = b / a + 1
    work = Working(kr=kr, p=p, a=a, b=b, b1=b1, l=a1, k=count, e=e, ReH=reh, omega=OMEGA)
    beta = work.let("beta", "b1*e/b", b1 * e / b)
    q, r = work.let("Q", "2 - 1.1*beta", 2 - 1.1 * beta), work.let("R", "0.33*beta", 0.33 * beta)
    kg = max(min(0.5 * (e * q / r - 1), 0.5 * (count - 0.25 * (e + 1))), 0.0)
    work.let("kg", "max(min(0.5*(e*Q/R - 1), 0.5*(k - 0.25*(e + 1))), 0)", kg)
    modulus = K * 500 / reh * p * a * b * kr * a1 * (1 + kg) * (q - kg * r / e) * OMEGA
    work.let("W", "0.63*500/ReH*p*a*b*kr*l*(1 + kg)*(Q - kg*R/e)*omega", modulus, "cm3")
    return work


def web_frame_area_under_longitudinals(
    *,
    kr: float,
    p: float,
    a: float,
    b: float,
    b1: float,
    a1: float,
    reh: float,
    h: float,
    ds: float,
) -> Working:
    work = Working(kr=kr, p=p, a=a, b=b, b1=b1, l=a1, ReH=reh, h=h, ds=ds)
    q = work.let("Q", "2 - 1.1*b1*(b/a + 1)/b", 2 - 1.1 * b1 * (b / a + 1) / b)
    area = 8.7 * p * b * kr * a1 * q / reh + 0.1 * h * ds
    work.let("A", "8.7*p*b*kr*l*Q/ReH + 0.1*h*ds", area, "cm2")
    return work


def buckling_thickness(
    *, c1: float, c2: float, reh: float, ds: float, gamma: float = GAMMA
) -> Working:
    """Work out the thickness of a panel of web, whose sides are c1 and c2 in m."""
    c1, c2 = sorted((c1, c2))
    work = Working(c1=c1, c2=c2, gamma=gamma, ReH=reh, ds=ds)
    thickness = 2.63 * c1 * math.sqrt(gamma * reh / (5.34 + 4 * (c1 / c2) ** 2)) + ds
    work.let("s", "2.63*c1*sqrt(gamma*ReH/(5.34 + 4*(c1/c2)^2)) + ds", thickness, "mm")
    return work


def flange_width(
    case: FlangeCase, *, reh: float, h: float, tw: float, tf: float, used: float = 1.0
) -> Working:
    """Work out the flange's width (3.10.4.4.7 and 3.10.4.5.6). `used` is W/Wf."""
    a1, a2, a3 = _FLANGES[case]
    work = Working(ReH=reh, h=h, tw=tw, tf=tf)
    width = max(a1 * reh * used * math.sqrt(tf * tw) * (h / tw - a2), a3 * tf)
    work.let("c", f"max({a1}*ReH*sqrt(tf*tw)*(h/tw - {a2}), {a3:g}*tf)", width, "mm")
    return work
