"""Beams at large displacements."""

import numpy as np

from fepipe.fem.structure import Beams, BeamSection, Floats, Shells, Steel, Structure
from fepipe.verify.comparison import Comparison, worst_point
from fepipe.verify.tracing import displacements_at_tenths


def cantilever(nodes: Floats, section: BeamSection, steel: Steel) -> Structure:
    """Return beams through the nodes, with z upwards, clamped at the first node."""
    count = len(nodes) - 1
    first = np.zeros(count, np.int64)
    pairs = np.arange(count)[:, None] + (0, 1)
    beams = Beams(pairs, np.tile([0.0, 0.0, 1.0], (count, 1)), first, first, (section,))
    fixed = np.zeros((count + 1, 6), bool)
    fixed[0] = True
    no_shells = Shells(np.zeros((0, 4), np.int64), np.zeros(0), first[:0])
    return Structure(nodes, no_shells, (steel,), fixed, beams=beams)


def forty_five_degree_bend() -> list[Comparison]:
    angle = np.linspace(0, np.pi / 4, 17)
    nodes = 100 * np.column_stack([np.sin(angle), 1 - np.cos(angle), 0 * angle])
    structure = cantilever(nodes, BeamSection(((-0.5, 0.5, -0.5, 0.5),)), Steel(1e7, 0.0))
    load = np.zeros(structure.fixed.shape)
    load[-1, 2] = 600
    tip = np.abs(displacements_at_tenths(structure, load, -1)[-1, :3])
    name = "45 degree bend, 16 beams, worst component at the tip"
    return [worst_point(name, "Bathe and Bolourchi 1979", (23.5, 13.4, 53.4), tip, 0.02)]
