"""The net thickness and the steel of each element of a yard's mesh, under one load case."""

from dataclasses import dataclass, replace

import numpy as np

from fepipe.errors import InputError
from fepipe.fem.structure import BeamSection, Floats, Indices, Rectangle
from fepipe.side import Steel
from fepipe.side.net import LEAST_NET_MM
from fepipe.yard_model.steelwork import Steelwork


@dataclass(frozen=True, eq=False)
class NetScantlings:
    is_as_built: bool  # whether the file's own are
    thickness: Floats  # (shells,)
    sections: tuple[BeamSection, ...]  # in place of those of the bars
    steels: tuple[Steel, ...]
    shell_steel: Indices  # into `steels`
    bar_steel: Indices


def net_thickness(work: Steelwork, additions: Floats) -> Floats:
    net = (work.thickness - additions).round(6)
    if (is_thin := (additions > 0) & (net < LEAST_NET_MM)).any():
        element = int(is_thin.argmax())
        raise InputError(
            f"model.scantlings: an addition of {additions[element]:g} mm leaves less than "
            f"{LEAST_NET_MM:g} mm of the {work.thickness[element]:g} mm of "
            f'{work.shell_label(element)}. Write "net" if the thicknesses are net already.'
        )
    return np.asarray(net)


def net_sections(work: Steelwork, addition: float) -> tuple[BeamSection, ...]:
    """Return the bars' sections less a corrosion addition. A rigid link has none."""
    bars = work.bars
    links = set(bars.section[bars.is_link].tolist())
    return tuple(
        section if not addition or number in links else _thinned(section, addition)
        for number, section in enumerate(bars.sections)
    )


def _thinned(section: BeamSection, addition: float) -> BeamSection:
    """Take the addition off each rectangle's thickness, from a face that touches no other.

    A rod has no known thickness, so it loses as much as a plate of 10 mm does.
    """
    found: list[Rectangle] = []
    for own, other in zip(section.rectangles, section.rectangles[::-1], strict=True):
        box = np.reshape(own, (2, 2))
        axis = int(np.diff(box).argmin())
        thickness = float(np.diff(box[axis])[0])
        lost = addition * (thickness / 10 if section.rod else 1.0)
        touches = np.isclose(box[axis], np.reshape(other, (2, 2))[axis, ::-1])
        shares = touches[::-1] if touches.any() else np.array([0.5, 0.5])
        box[axis] += min(lost, 0.9 * thickness) * shares * (1, -1)
        a, b, c, d = box.ravel().tolist()
        found.append((a, b, c, d))
    return replace(section, rectangles=tuple(found))
