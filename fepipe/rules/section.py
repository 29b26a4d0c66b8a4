"""The shear area and plastic modulus of a frame as fitted, as IACS UR I2.5 works them out."""

from dataclasses import dataclass
from math import cos, radians, sin

from fepipe.rules.working import OutOfRange, Working

# The greatest stable height of a web over its thickness, times the root of its yield stress.
FLAT_BAR_SLENDERNESS, WEB_SLENDERNESS = 282.0, 805.0
_SQUARE_FROM_DEG = 75.0


@dataclass(frozen=True)
class Section:
    """A frame with its plating, net, in the rule's symbols. All are in mm, but s is in m."""

    hw: float  # the web's height, without the flange
    twn: float
    bf: float
    tfn: float
    bw: float  # from the web's mid-plane to the flange's centre
    tpn: float
    s: float
    web_angle_deg: float = 90.0

    @property
    def phi(self) -> float:
        return 90.0 if self.web_angle_deg >= _SQUARE_FROM_DEG else self.web_angle_deg

    @property
    def flange_area_cm2(self) -> float:
        return self.bf * self.tfn / 100


def shear_area(section: Section) -> Working:
    """Work out Aw, the shear area over the frame's whole height."""
    h, twn, phi = section.hw + section.tfn, section.twn, section.phi
    work = Working(h=h, twn=twn, phi=phi)
    work.let("Aw", "h*twn*sin(phi)/100", h * twn * sin(radians(phi)) / 100, "cm2")
    return work


def plastic_modulus(section: Section) -> Working:
    """Work out Zp. The neutral axis is at the web's foot, unless the frame outweighs the shell."""
    hw, twn, bw, tpn, s = section.hw, section.twn, section.bw, section.tpn, section.s
    afn, hfc = section.flange_area_cm2, hw + section.tfn / 2
    sine, cosine = sin(radians(section.phi)), cos(radians(section.phi))
    work = Working(hw=hw, twn=twn, Afn=afn, hfc=hfc, bw=bw, tpn=tpn, s=s, phi=section.phi)
    apn = work.let("Apn", "hw*twn/100 + Afn", hw * twn / 100 + afn, "cm2")
    if apn <= 10 * tpn * s:
        formula = "Apn*tpn/20 + hw^2*twn*sin(phi)/2000 + Afn*(hfc*sin(phi) - bw*cos(phi))/10"
        modulus = apn * tpn / 20 + hw**2 * twn * sine / 2000 + afn * (hfc * sine - bw * cosine) / 10
    else:
        zna = (100 * afn + hw * twn - 1000 * tpn * s) / (2 * twn)
        if zna > hw:
            raise OutOfRange("flange_outside_formula")
        work.let("zna", "(100*Afn + hw*twn - 1000*tpn*s)/(2*twn)", zna, "mm")
        formula = (
            "tpn*s*(zna + tpn/2)*sin(phi) + ((hw - zna)^2 + zna^2)*twn*sin(phi)/2000"
            " + Afn*((hfc - zna)*sin(phi) - bw*cos(phi))/10"
        )
        modulus = (
            tpn * s * (zna + tpn / 2) * sine
            + ((hw - zna) ** 2 + zna**2) * twn * sine / 2000
            + afn * ((hfc - zna) * sine - bw * cosine) / 10
        )
    if modulus <= 0:  # a wide flange on a short web that leans far over
        raise OutOfRange("flange_outside_formula")
    work.let("Zp", formula, modulus, "cm3")
    return work
