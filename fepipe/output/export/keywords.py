"""Decks for CalculiX and Abaqus, which share their keywords but not their beams or their path."""

import math
from collections.abc import Iterable, Iterator

import numpy as np

from fepipe.errors import InputError
from fepipe.fem.structure import Flags, Floats, Indices, Steel
from fepipe.output.export.input_deck import (
    INCREMENTS,
    BarGroup,
    InputDeck,
    axes_groups,
    bar_groups,
    link_bars,
    shell_groups,
    without_drilling,
)
from fepipe.output.export.strips import with_beams_as_shells

_SHELL_TYPES = {3: "S3", 4: "S4", 6: "S6", 8: "S8R"}
_SMALLEST_INCREMENT = 1e-4
_SIMPSON_POINTS = 5
_LAST_DEFLECTION = 0.05  # of the span: well past the 1 % at which P_ult is read


def calculix_deck(deck: InputDeck, *, quadratic: bool = False) -> Iterator[str]:
    """Yield the lines of a CalculiX deck.

    S4 has two points through the thickness, so plates fold late. `quadratic` has four.
    """
    deck = with_beams_as_shells(deck)
    structure = deck.structure
    shells, bars = shell_groups(structure, deck.is_plating), bar_groups(structure)
    if bars and quadratic:
        raise InputError(
            "--quadratic: CalculiX takes no rod beside layered shells. Give the web stiffeners "
            'element = "shell", or leave out --quadratic.'
        )
    blocks = [group.nodes for group in shells]
    # Holding the drilling rotation too can lock CalculiX's shells.
    coordinates, fixed, load = structure.coordinates, without_drilling(structure), deck.load
    axes = structure.support_axes
    if quadratic:
        from fepipe.output.export.quadratic import Midsides

        midsides = Midsides(coordinates, blocks)
        load = midsides.forces(load[:, :3], blocks)
        axes = None if axes is None else midsides.support_axes(fixed, axes)
        coordinates, fixed = midsides.coordinates, midsides.fixed(fixed)
        blocks = [midsides.nodes(block) for block in blocks]

    yield from _opening(deck, coordinates)
    for number, (group, nodes) in enumerate(zip(shells, blocks, strict=True), start=1):
        name, steel = f"SHELLS{number}", _steel_name(group.steel)
        yield from _elements(_SHELL_TYPES[nodes.shape[1]], name, group.numbers, nodes)
        if quadratic:
            yield f"*SHELL SECTION,ELSET={name},COMPOSITE"
            yield from [f"{_row(group.thickness / 2)},,{steel}"] * 2
        else:
            yield f"*SHELL SECTION,ELSET={name},MATERIAL={steel}"
            yield _row(group.thickness)
    for name, bar, numbers, nodes in _named_bars(deck, bars, (bar.nodes for bar in bars)):
        yield from _elements("T3D2", name, numbers, nodes)
        yield from _bar_section(name, bar)
    systems = axes_groups(fixed, axes)
    yield from _boundary(fixed, systems)
    yield "*STEP,INC=1000" + (",NLGEOM" if structure.large_displacement else ",NLGEOM=NO")
    yield "*STATIC"
    yield _row(1 / INCREMENTS, 1.0, _SMALLEST_INCREMENT, 1 / INCREMENTS)
    yield from _loading(deck, load, systems)
    yield from ("*NODE FILE", "U", "*EL FILE", "S,PEEQ", "*END STEP")


def abaqus_deck(deck: InputDeck) -> Iterator[str]:
    """Yield the lines of an Abaqus deck, which loads by arc length so as to pass a peak."""
    structure = deck.structure
    bars = bar_groups(structure)
    linked = link_bars(structure, bars)
    yield from _opening(deck, linked.coordinates)
    for number, group in enumerate(shell_groups(structure, deck.is_plating), start=1):
        name = f"SHELLS{number}"
        yield from _elements(_SHELL_TYPES[group.nodes.shape[1]], name, group.numbers, group.nodes)
        yield f"*SHELL SECTION,ELSET={name},MATERIAL={_steel_name(group.steel)}"
        yield _row(group.thickness, _SIMPSON_POINTS)
    for name, bar, numbers, nodes in _named_bars(deck, bars, linked.nodes):
        yield from _elements("T3D2" if bar.rod else "B31", name, numbers, nodes)
        yield from _bar_section(name, bar)
    if linked.links:
        yield "*MPC"
        yield from (f"BEAM,{follower + 1},{leader + 1}" for leader, follower in linked.links)
    systems = axes_groups(structure.fixed, structure.support_axes)
    yield from _boundary(structure.fixed, systems)
    yield f"*STEP,INC=1000,NLGEOM={'YES' if structure.large_displacement else 'NO'}"
    yield "*STATIC,RIKS"
    yield _row(
        1 / INCREMENTS, 1.0, _SMALLEST_INCREMENT, 1 / INCREMENTS, 1.0, *_last_deflection(deck)
    )
    yield from _loading(deck, deck.load, systems)
    yield from ("*OUTPUT,FIELD,VARIABLE=PRESELECT", "*END STEP")


def _last_deflection(deck: InputDeck) -> tuple[int, int, float]:
    """Return the node, axis and displacement that end a path short of the last pressure."""
    points, forces = deck.structure.coordinates, deck.load[:, :3]
    centre = np.average(points, axis=0, weights=np.linalg.norm(forces, axis=1))
    node = deck.line[np.linalg.norm(points[deck.line] - centre, axis=1).argmin()]
    total = forces.sum(axis=0)
    axis = np.abs(total).argmax()
    span = np.linalg.norm(np.ptp(points[deck.line], axis=0))
    return int(node) + 1, int(axis) + 1, math.copysign(_LAST_DEFLECTION * span, total[axis])


def _opening(deck: InputDeck, coordinates: Floats) -> Iterator[str]:
    yield from deck.comments("**")
    yield "*NODE,NSET=NALL"
    yield from (_row(node, *point) for node, point in enumerate(coordinates.tolist(), start=1))
    yield "*NSET,NSET=LINE"
    yield from (f"{node + 1}," for node in deck.line.tolist())
    for index, steel in enumerate(deck.structure.steels):
        yield from _material(index, steel)


def _material(index: int, steel: Steel) -> Iterator[str]:
    yield f"*MATERIAL,NAME={_steel_name(index)}"
    yield from ("*ELASTIC", _row(steel.youngs_modulus, steel.poisson))
    if math.isfinite(steel.yield_stress):
        yield from ("*PLASTIC", _row(steel.yield_stress, 0.0))
        yield _row(steel.yield_stress + steel.plastic_modulus, 1.0)


def _steel_name(index: int) -> str:
    return f"STEEL{index + 1}"


def _elements(kind: str, name: str, numbers: Indices, nodes: Indices) -> Iterator[str]:
    yield f"*ELEMENT,TYPE={kind},ELSET={name}"
    yield from (_row(*row) for row in np.column_stack([numbers, nodes + 1]).tolist())


def _named_bars(
    deck: InputDeck, bars: list[BarGroup], blocks: Iterable[Indices]
) -> Iterator[tuple[str, BarGroup, Indices, Indices]]:
    last = len(deck.structure.shells.nodes)
    for number, (bar, nodes) in enumerate(zip(bars, blocks, strict=True), start=1):
        yield f"BARS{number}", bar, last + 1 + np.arange(len(nodes)), nodes
        last += len(nodes)


def _bar_section(name: str, bar: BarGroup) -> Iterator[str]:
    subject = f"ELSET={name},MATERIAL={_steel_name(bar.steel)}"
    if bar.rod:
        yield from (f"*SOLID SECTION,{subject}", _row(bar.height * bar.width))
    else:
        yield f"*BEAM SECTION,{subject},SECTION=RECT"
        yield from (_row(bar.height, bar.width), _row(*bar.up.tolist()))


def _boundary(fixed: Flags, systems: list[tuple[Floats, Indices]]) -> Iterator[str]:
    for number, (axes, nodes) in enumerate(systems, start=1):
        yield f"*NSET,NSET=AXES{number}"
        yield from (f"{node + 1}," for node in nodes.tolist())
        yield from (f"*TRANSFORM,NSET=AXES{number},TYPE=R", _row(*axes[:2].ravel().tolist()))
    yield "*BOUNDARY"
    yield from (_row(node, axis, axis) for node, axis in (np.argwhere(fixed) + 1).tolist())


def _loading(deck: InputDeck, load: Floats, systems: list[tuple[Floats, Indices]]) -> Iterator[str]:
    """Yield the loads and the request to print. Both programs take a node's own axes."""
    load = load.copy()
    for axes, nodes in systems:
        load[nodes] = (load[nodes].reshape(-1, 3) @ axes.T).reshape(len(nodes), -1)
    yield "*CLOAD"
    for node, axis in np.argwhere(load).tolist():
        yield _row(node + 1, axis + 1, float(load[node, axis] * deck.pressure_mpa))
    yield from ("*NODE PRINT,NSET=LINE,FREQUENCY=1" + ",GLOBAL=YES" * bool(systems), "U")


def _row(*values: float) -> str:
    """Format a row of data. CalculiX reads 20 characters of a number, and drops the rest."""
    return ",".join(f"{value + 0:.12g}" for value in values)
