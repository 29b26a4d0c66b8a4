"""The proportions of webs and flanges (1.2.9), each as a least size in mm.

The coefficients that a case may override are arguments.
"""

from math import sqrt

from fepipe.rules.working import Working

PENETRATION_FACTOR = 0.8
WEB_TO_SHELL_THICKNESS = 0.35
FLANGE_WIDTH_TO_WEB_THICKNESS = 5.0
FLANGE_SLENDERNESS = 155.0


def web_thickness(*, hw: float, sy: float, slenderness: float) -> Working:
    """Work out the least web thickness, from hw/twn <= C/sqrt(sy) (1.2.9.1)."""
    work = Working(hw=hw, sy=sy, C=slenderness)
    work.let("twn", "hw*sqrt(sy)/C", hw * sqrt(sy) / slenderness, "mm")
    return work


def stiffened_web_thickness(
    *, hw: float, h: float, c2: float, sy: float, penetration: float = PENETRATION_FACTOR
) -> Working:
    """Work out the least thickness of a web that frames cross and stiffeners support (1.2.9.2)."""
    work = Working(hw=hw, h=h, c2=c2, sy=sy, C=penetration)
    c1 = work.let("c1", "max(hw - C*h, 0)", max(hw - penetration * h, 0.0), "mm")
    thickness = 2.63e-3 * c1 * sqrt(sy / (5.34 + 4 * (c1 / c2) ** 2))
    work.let("twn", "0.00263*c1*sqrt(sy/(5.34 + 4*(c1/c2)^2))", thickness, "mm")
    return work


def web_thickness_for_shell(
    *, tpn: float, shell_sy: float, ratio: float = WEB_TO_SHELL_THICKNESS
) -> Working:
    """Work out the least web thickness that the shell's thickness calls for (1.2.9.3)."""
    work = Working(tpn=tpn, sy_shell=shell_sy, C=ratio)
    work.let("twn", "C*tpn*sqrt(sy_shell/235)", ratio * tpn * sqrt(shell_sy / 235), "mm")
    return work


def flange_width(*, twn: float, ratio: float = FLANGE_WIDTH_TO_WEB_THICKNESS) -> Working:
    """Work out the least flange width (1.2.9.4)."""
    work = Working(twn=twn, C=ratio)
    work.let("bf", "C*twn", ratio * twn, "mm")
    return work


def flange_thickness(
    *, outstand: float, sy: float, slenderness: float = FLANGE_SLENDERNESS
) -> Working:
    """Work out the least flange thickness, from bout/tfn <= C/sqrt(sy) (1.2.9.4)."""
    work = Working(bout=outstand, sy=sy, C=slenderness)
    work.let("tfn", "bout*sqrt(sy)/C", outstand * sqrt(sy) / slenderness, "mm")
    return work
