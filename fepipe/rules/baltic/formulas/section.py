"""The elastic properties of a member as fitted, with its attached plating.

The rule leaves the plating's breadth to the society (4.1). It is that of the Register's Part II,
1.6.3. Sizes are in mm.
"""

from collections.abc import Sequence
from math import radians, sin
from typing import NamedTuple

from fepipe.rules.working import Working, interpolated

# Table 1.6.3.4. Below its first column, the breadth falls to zero with the span.
_SPAN_OVER_SPACING = (0, 1, 2, 3, 4, 5, 6, 7)
_SIX_OR_MORE_CARRIED = (0.0, 0.38, 0.62, 0.79, 0.88, 0.94, 0.98, 1.0)
_THREE_OR_FEWER_CARRIED = (0.0, 0.21, 0.40, 0.53, 0.64, 0.72, 0.78, 0.80)


class Layer(NamedTuple):
    """A rectangle of a section. Its levels are distances from the shell's inner face."""

    low: float
    high: float
    width: float

    @property
    def area(self) -> float:
        return (self.high - self.low) * self.width


def frame_breadth(*, span: float, spacing: float) -> Working:
    work = Working(l=span, s=spacing)
    work.let("be", "1000*min(l/6, s)", 1000 * min(span / 6, spacing), "mm")
    return work


def primary_breadth(*, span: float, spacing: float, carried: int) -> Working:
    """Work out the breadth for a member with fixed ends, which have the narrower one."""
    work = Working(l=span, c=spacing, n=carried)
    few, many = (
        interpolated(0.6 * span / spacing, _SPAN_OVER_SPACING, row)
        for row in (_THREE_OR_FEWER_CARRIED, _SIX_OR_MORE_CARRIED)
    )
    k = work.let("ke", "ke(0.6*l/c, n)", interpolated(carried, (3, 6), (few, many)))
    work.let("be", "1000*ke*c", 1000 * k * spacing, "mm")
    return work


def shear_area(web: Sequence[Layer], angle_deg: float = 90.0) -> Working:
    """Work out the area of the web alone, square to the shell."""
    height = sum(layer.high - layer.low for layer in web)
    area = sum(layer.area for layer in web)
    work = Working(hw=height, tw=area / height, phi=angle_deg)
    work.let("Aw", "hw*tw*sin(phi)/100", area * sin(radians(angle_deg)) / 100, "cm2")
    return work


def elastic_modulus(
    member: Sequence[Layer],
    *,
    breadth: float,
    shell: float,
    yield_ratio: float = 1.0,
    angle_deg: float = 90.0,
) -> Working:
    """Work out the least modulus. `yield_ratio` is the shell's yield stress over the member's."""
    layers = (Layer(-shell, 0.0, breadth), *member)
    area = sum(layer.area for layer in layers)
    axis = sum(layer.area * (layer.low + layer.high) / 2 for layer in layers) / area
    inertia = sum(w * ((high - axis) ** 3 - (low - axis) ** 3) / 3 for low, high, w in layers)
    to_edge, to_shell = max(layer.high for layer in layers) - axis, axis + shell
    ratio = min(yield_ratio, 1.0)
    work = Working(be=breadth, tp=shell, ky=ratio, phi=angle_deg)
    work.let("I", "I(be, tp)", inertia / 1e4, "cm4")
    work.let("e1", "e1(be, tp)", to_edge / 10, "cm")
    work.let("e2", "e2(be, tp)", to_shell / 10, "cm")
    modulus = inertia * sin(radians(angle_deg)) / max(to_edge, to_shell / ratio) / 1000
    work.let("Z", "I*sin(phi)/max(e1, e2/ky)", modulus, "cm3")
    return work
