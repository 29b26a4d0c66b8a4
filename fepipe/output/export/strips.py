"""Beams as strips of shells, for CalculiX, which does not converge with offset beams on shells."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np

from fepipe.errors import InputError
from fepipe.fem.structure import Beams, Floats, Rectangle, Shells
from fepipe.output.export.input_deck import InputDeck

_WIDEST_GAP_MM = 30.0  # between the nodes and a web that stands on the face of their plate
_ON_LINE_MM = 1.0
_ONE_NODE = 0.3  # of its offset: by so much may two beams on a curve differ about a node

_Place = tuple[float, ...]  # sideways and upwards
_Strip = tuple[_Place, _Place, float]  # its two edges, and its thickness


def with_beams_as_shells(deck: InputDeck) -> InputDeck:
    """Return the deck with a row of shells for each plate of each beam. Rods stay as they are."""
    structure, beams = deck.structure, deck.structure.beams
    if beams is None:
        return deck
    is_rod = np.array([each.rod for each in beams.sections])[beams.section]
    whole: dict[tuple[int, ...], list[int]] = defaultdict(list)  # one beam may be several bars
    for bar in np.flatnonzero(~is_rod).tolist():
        whole[*beams.nodes[bar].tolist(), *(beams.up[bar] * 100).round().tolist()].append(bar)
    nodes, cells, sizes = _Nodes(structure.coordinates), [], []
    for bars in whole.values():
        ends, steel = beams.nodes[bars[0]].tolist(), int(beams.steel[bars[0]])
        plates = [plate for bar in bars for plate in beams.sections[beams.section[bar]].rectangles]
        strips = list(_strips(plates))
        if not strips or not np.isfinite(structure.steels[steel].yield_stress):
            x, y, z = structure.coordinates[ends].mean(axis=0) / 1000
            raise InputError(
                f"--to calculix: the beam or rigid link near x = {x:z.2f} m, y = {y:z.2f} m, "
                f"z = {z:z.2f} m is no flat bar, angle, T or I on its nodes, so it cannot be "
                "written as shells. Export the mesh to Abaqus or Nastran."
            )
        along = np.diff(structure.coordinates[ends], axis=0)[0]
        axes = np.array([np.cross(beams.up[bars[0]], along), beams.up[bars[0]]])
        axes /= np.linalg.norm(axes, axis=1, keepdims=True)
        for first, second, thickness in strips:
            near, far = ([nodes.beside(end, at, axes) for end in ends] for at in (first, second))
            cells.append([*near, *far[::-1]])
            sizes.append((thickness, steel))
    if not cells:
        return deck
    shells, roots, (thickness, steels) = structure.shells, nodes.roots, np.transpose(sizes)
    own = beams.nodes[is_rod], beams.up[is_rod], beams.section[is_rod], beams.steel[is_rod]
    return replace(
        deck,
        structure=replace(
            structure,
            coordinates=nodes.coordinates(),
            shells=Shells(
                np.vstack([shells.nodes, cells]),
                np.append(shells.thickness, thickness),
                np.append(shells.steel, steels.astype(np.int64)),
            ),
            beams=Beams(*own, beams.sections) if is_rod.any() else None,
            fixed=structure.fixed[roots],
            support_axes=None if structure.support_axes is None else structure.support_axes[roots],
        ),
        load=np.pad(deck.load, ((0, len(roots) - len(deck.load)), (0, 0))),
        is_plating=None if deck.is_plating is None else np.pad(deck.is_plating, (0, len(cells))),
    )


class _Nodes:
    """The structure's nodes, and the new ones. Each of those is held as its root is."""

    def __init__(self, points: Floats) -> None:
        self._points, self.roots = points, list(range(len(points)))
        self._offsets: list[Floats] = []
        self._known: dict[tuple[float, ...], list[int]] = defaultdict(list)  # rows of `_offsets`

    def beside(self, root: int, place: _Place, axes: Floats) -> int:
        """Return the node at a place in a section, which has these two axes."""
        if not any(place):
            return root
        offset, alike = place @ axes, self._known[root, *np.abs(place).round()]
        near = min(_ONE_NODE * math.hypot(*place), *(abs(each) for each in place if each))
        for row in alike:
            if np.linalg.norm(self._offsets[row] - offset) < near:
                return len(self._points) + row
        alike.append(len(self._offsets))
        self._offsets.append(offset)
        self.roots.append(root)
        return len(self.roots) - 1

    def coordinates(self) -> Floats:
        return np.vstack(
            [self._points, self._points[self.roots[len(self._points) :]] + self._offsets]
        )


def _strips(plates: list[Rectangle]) -> Iterator[_Strip]:
    """Yield the strips of one web that reaches the nodes and of its flanges, or else none.

    The web runs to the nodes and to the middle of each flange, and keeps its area.
    """
    boxes = np.reshape(plates, (-1, 2, 2))
    sizes, middles = np.diff(boxes)[..., 0], boxes.mean(axis=2)
    for web, axis in enumerate(sizes.argmax(axis=1).tolist()):
        flanges, aside = np.delete(np.arange(len(boxes)), web), 1 - axis
        reach = boxes[[web, *flanges], aside] * (1, -1)
        gap = max(boxes[:, axis, 0].min(), -boxes[:, axis, 1].max())
        if (
            reach.max() > _ON_LINE_MM
            or gap > _WIDEST_GAP_MM
            or (sizes[flanges].argmax(1) == axis).any()
        ):
            continue
        levels = [0.0, *middles[flanges, axis].round(3).tolist()]
        low, high = boxes[web, axis].tolist()
        least = float(sizes[web, aside])  # a shorter end of the web is no strip of its own
        levels += [low] * (low < min(levels) - least) + [high] * (high > max(levels) + least)
        order, levels = 1 if axis else -1, sorted(set(levels))
        thickness = sizes[web].prod() / (levels[-1] - levels[0])
        for low, high in pairwise(levels):
            yield (0.0, low)[::order], (0.0, high)[::order], thickness
        for flange in flanges.tolist():
            level = float(middles[flange, axis].round(3))
            edges = [at for at in boxes[flange, aside].tolist() if abs(at) > least]
            for edge in edges:
                thickness = sizes[flange].prod() / np.abs(edges).sum()
                yield (0.0, level)[::order], (edge, level)[::order], thickness
        return
