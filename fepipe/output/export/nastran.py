"""A deck for SOL 400 of MSC Nastran, in large fields."""

import math
from collections.abc import Iterator
from itertools import product

import numpy as np

from fepipe.fem.structure import Structure
from fepipe.output.export.input_deck import (
    INCREMENTS,
    BarGroup,
    InputDeck,
    LinkedBars,
    axes_groups,
    bar_groups,
    link_bars,
    shell_groups,
)

_SET = 1  # the number of the supports, the load and the stepping alike
_VON_MISES, _ISOTROPIC = 1, 1
_MAXDIV = -3  # a positive one carries on past collapse, and prints points that did not converge

Field = int | float | str | None


def nastran_deck(deck: InputDeck) -> Iterator[str]:
    structure = deck.structure
    bars = bar_groups(structure)
    linked = link_bars(structure, bars)
    yield from deck.comments("$")
    yield from ("SOL 400", "CEND", "ECHO = NONE")
    if linked.links:
        yield "RIGID = LAGRAN"  # so that the links follow large rotations
    *others, last = (deck.line + 1).tolist()
    yield from ("SET 1 = " + "\n    ".join([*(f"{n}," for n in others), str(last)])).split("\n")
    yield from ("SUBCASE 1", "  ANALYSIS = NLSTATIC", "  DISPLACEMENT = 1")
    yield from ("  STRESS = ALL", "  NLSTRESS = ALL")
    yield from (f"  {name} = {_SET}" for name in ("NLPARM", "SPC", "LOAD"))
    yield "BEGIN BULK"
    for card in _bulk(deck, bars, linked):
        yield from _lines(*card)
    yield "ENDDATA"


def _bulk(deck: InputDeck, bars: list[BarGroup], linked: LinkedBars) -> Iterator[tuple[Field, ...]]:
    structure = deck.structure
    yield "PARAM", "LGDISP", 1 if structure.large_displacement else -1
    yield "NLPARM", _SET, INCREMENTS, None, "FNT", None, None, None, "YES", *[None] * 3, _MAXDIV
    system_of: dict[int, int] = {}
    systems = axes_groups(structure.fixed, structure.support_axes)
    for system, (axes, supported) in enumerate(systems, start=1):
        # An origin, a point on the z axis, and a point on the x axis
        yield "CORD2R", system, None, 0.0, 0.0, 0.0, *axes[2].tolist(), *axes[0].tolist()
        system_of |= dict.fromkeys((supported + 1).tolist(), system)
    for node, point in enumerate(linked.coordinates.tolist(), start=1):
        yield "GRID", node, None, *map(float, point), system_of.get(node)
    yield from _materials(structure)

    shells = shell_groups(structure, deck.is_plating)
    for section, group in enumerate(shells, start=1):
        steel = group.steel + 1
        # MID3 may not be plastic. Without it a plate has no transverse shear, as in fepipe.
        yield "PSHELL", section, steel, group.thickness, steel
        kind = "CQUAD4" if group.nodes.shape[1] == 4 else "CTRIA3"
        for number, nodes in zip(group.numbers.tolist(), (group.nodes + 1).tolist(), strict=True):
            yield kind, number, section, *nodes

    number = len(structure.shells.nodes)
    for section, (bar, ends) in enumerate(zip(bars, linked.nodes, strict=True), len(shells) + 1):
        height, width = float(bar.height), float(bar.width)
        if bar.rod:
            yield "PROD", section, bar.steel + 1, height * width
        else:
            steel = len(structure.steels) + bar.steel + 1
            yield "PBEAML", section, steel, None, "BAR", *[None] * 4, width, height
        for pair in (ends + 1).tolist():
            number += 1
            # Without BGG, the orientation would be read in the axes of the first node's support.
            orientation = () if bar.rod else (*bar.up.tolist(), "BGG" * (pair[0] in system_of))
            yield "CROD" if bar.rod else "CBEAM", number, section, *pair, *orientation
    for link, (leader, follower) in enumerate(linked.links, start=number + 1):
        yield "RBE2", link, leader + 1, 123456, follower + 1

    for node in np.flatnonzero(structure.fixed.any(axis=1)).tolist():
        held = "".join(str(axis + 1) for axis in np.flatnonzero(structure.fixed[node]))
        yield "SPC1", _SET, held, node + 1
    for kind, load in (("FORCE", deck.load[:, :3]), ("MOMENT", deck.load[:, 3:])):
        for node in np.flatnonzero(load.any(axis=1)).tolist():
            yield kind, _SET, node + 1, None, float(deck.pressure_mpa), *load[node].tolist()


def _materials(structure: Structure) -> Iterator[tuple[Field, ...]]:
    """Yield each steel, and then each again for beams, whose plastic hinges cannot harden."""
    pairs = product((True, False), structure.steels)
    for number, (hardens, steel) in enumerate(pairs, start=1):
        yield "MAT1", number, float(steel.youngs_modulus), None, float(steel.poisson)
        if math.isfinite(steel.yield_stress):
            hardening, limit = float(steel.plastic_modulus * hardens), float(steel.yield_stress)
            yield "MATS1", number, None, "PLASTIC", hardening, _VON_MISES, _ISOTROPIC, limit


def _lines(name: Field, *fields: Field) -> Iterator[str]:
    """Lay a card out as pairs of lines, each with four fields of 16 characters."""
    texts = [_text(field).rjust(16) for field in fields]
    for first in range(0, math.ceil(len(texts) / 8) * 8, 4):
        lead = "*" if first else f"{name}*"
        yield (lead.ljust(8) + "".join(texts[first : first + 4])).rstrip()


def _text(field: Field) -> str:
    if isinstance(field, float):
        # An exponent of three digits would overflow the field.
        return f"{field if abs(field) > 1e-90 else 0.0:.9E}"
    return "" if field is None else str(field)
