"""The web area and the plastic modulus of a member as fitted (3.10.4.2.5 and 3.10.4.2.6)."""

import math
from dataclasses import dataclass

from fepipe.rules.working import Working


@dataclass(frozen=True)
class Section:
    """A member with its attached plating. All sizes are in mm."""

    hw: float  # the web's clear height
    tw: float
    bf: float
    tf: float
    bp: float
    tp: float
    web_angle_deg: float = 90.0
    is_rolled: bool = False


def web_area(section: Section, cut_out_mm: float = 0.0) -> Working:
    """Work out Af. It takes in the flange and the plating over the web's thickness."""
    hw, tw, tf, tp, phi = section.hw, section.tw, section.tf, section.tp, section.web_angle_deg
    work = Working(hw=hw, tw=tw, tf=tf, tp=tp, hc=cut_out_mm, phi=phi)
    area = (hw + tf + tp - min(cut_out_mm, hw)) * tw * math.sin(math.radians(phi)) / 100
    height = "hw + tf + tp - hc" if cut_out_mm else "hw + tf + tp"
    work.let("Af", f"({height})*tw{_leaning(phi)}/100", area, "cm2")
    return work


def plastic_modulus(section: Section) -> Working:
    """Work out Wf.

    The rule takes off a term C where the profile outweighs the plating. That term is lost from our
    copy, so the exact loss of plastic modulus, dW, stands in its place.
    """
    hw, tw, tf, tp, phi = section.hw, section.tw, section.tf, section.tp, section.web_angle_deg
    web, flange = hw * tw, section.bf * tf
    lever = hw + (tp + tf) / 2
    about_plating = web * (hw + tp) / 2 + flange * lever
    loss = 0.0
    if web + flange > section.bp * tp:
        loss = max(about_plating - _exact_modulus(section), 0.0) / 1000
    fpr, fw, h = (web + flange) / 100, web / 100, lever / 10
    y0 = (about_plating / (web + flange) - tp / 2) / 10
    work = Working(h=h, fpr=fpr, fw=fw, y0=y0, tp=tp, dW=loss, phi=phi)
    formula, modulus = "h*(fpr - 0.5*fw)", h * (fpr - 0.5 * fw)
    if section.is_rolled or not flange:
        formula, modulus = "fpr*(y0 + 0.05*tp)", about_plating / 1000
    if loss:
        formula = f"({formula} - dW)"
    work.let("Wf", formula + _leaning(phi), (modulus - loss) * math.sin(math.radians(phi)), "cm3")
    return work


def _exact_modulus(section: Section) -> float:
    """Return the plastic modulus in mm3, about the axis that halves the area."""
    layers = ((section.bp, section.tp), (section.tw, section.hw), (section.bf, section.tf))
    left, axis = sum(width * height for width, height in layers) / 2, 0.0
    for width, height in layers:
        taken = min(height, left / width) if width else 0.0
        left, axis = left - taken * width, axis + taken
    modulus, low = 0.0, -axis
    for width, height in layers:
        high = low + height
        modulus += width * (high * abs(high) - low * abs(low)) / 2
        low = high
    return modulus


def _leaning(phi: float) -> str:
    return "" if phi == 90 else "*sin(phi)"
