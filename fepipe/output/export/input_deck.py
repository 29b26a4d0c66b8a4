"""What every deck holds, in the groups that solvers give properties to."""

import textwrap
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from fepipe.fem.structure import Flags, Floats, Indices, Structure

INCREMENTS = 20  # to the last pressure; a solver cuts them back where it must


@dataclass(frozen=True)
class InputDeck:
    """A structure, its load, and how far to load it."""

    structure: Structure
    load: Floats  # (nodes, 6), of 1 MPa on the patch
    pressure_mpa: float
    line: Indices  # the nodes whose largest deflection makes the curve
    notes: tuple[str, ...]
    is_plating: Flags | None = None  # the shells of the outer plating, which get their own groups

    def comments(self, mark: str) -> list[str]:
        """Return the notes as short ASCII lines, so that no user's text can become a card."""
        plain = (
            note.encode("unicode_escape").decode("ascii")
            for note in (*self.notes, *self._plating_note())
        )
        return [f"{mark} {line}" for note in plain for line in textwrap.wrap(note, 69)]

    def _plating_note(self) -> Iterator[str]:
        """Name the properties that a case needs in `model.shell`, to read the deck back."""
        if self.is_plating is not None:
            groups = enumerate(shell_groups(self.structure, self.is_plating), 1)
            own = [number for number, group in groups if self.is_plating[group.numbers[0] - 1]]
            yield f"The outer plating has the properties {own}."


@dataclass(frozen=True)
class ShellGroup:
    """Shells of one shape, thickness and steel."""

    numbers: Indices  # from 1, in the structure's order
    nodes: Indices  # (elements, 3 or 4)
    thickness: float
    steel: int


@dataclass(frozen=True)
class BarGroup:
    """One rectangle of a section along beams that share their `up`, or rods of one area."""

    nodes: Indices  # (elements, 2)
    up: Floats  # (3,)
    height: float  # along `up`
    width: float
    centre_up: float  # the rectangle's centre, from the line of the nodes
    centre_sideways: float
    steel: int
    rod: bool

    @property
    def is_eccentric(self) -> bool:
        return bool(self.centre_up or self.centre_sideways)


def shell_normals(structure: Structure) -> Floats:
    """Return twice each shell's area, along its normal."""
    corners = structure.coordinates[structure.shells.nodes]
    return np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1])


def shell_groups(structure: Structure, is_plating: Flags | None = None) -> list[ShellGroup]:
    """Group the shells, facing one way in each plane so that CalculiX adds no rigid knots."""
    shells, normals = structure.shells, shell_normals(structure)
    # A skew direction, to which no plate of a side is edge-on.
    backwards = normals @ np.array([0.31, 1.0, 0.13]) < 0
    corner_counts = np.where(shells.nodes[:, 2] == shells.nodes[:, 3], 3, 4)
    apart = np.zeros(len(normals)) if is_plating is None else is_plating
    keys = np.column_stack([corner_counts, shells.thickness, shells.steel, apart])
    groups = []
    for key in np.unique(keys, axis=0):
        chosen = np.flatnonzero((keys == key).all(axis=1))
        nodes = shells.nodes[chosen, : int(key[0])]
        nodes = np.where(backwards[chosen, None], nodes[:, ::-1], nodes)
        groups.append(ShellGroup(chosen + 1, nodes, float(key[1]), int(key[2])))
    return groups


def bar_groups(structure: Structure) -> list[BarGroup]:
    """Group the beams, one for each rectangle of a section, which every solver can yield."""
    beams = structure.beams
    if beams is None or not len(beams.nodes):
        return []
    ups = beams.up / np.linalg.norm(beams.up, axis=1, keepdims=True)
    keys = np.column_stack([beams.section, beams.steel, ups.round(4)])
    groups = []
    for key in np.unique(keys, axis=0):
        nodes, up = beams.nodes[(keys == key).all(axis=1)], key[2:]
        section, steel = beams.sections[int(key[0])], int(key[1])
        shapes = [
            (top - foot, right - left, (top + foot) / 2, (right + left) / 2)
            for left, right, foot, top in section.rectangles
        ]
        if section.rod:
            side = sum(height * width for height, width, *_ in shapes) ** 0.5
            shapes = [(side, side, 0.0, 0.0)]
        groups += [BarGroup(nodes, up, *shape, steel, section.rod) for shape in shapes]
    return groups


@dataclass(frozen=True)
class LinkedBars:
    """Beams moved to their centroids, on nodes of their own that rigid links tie to the mesh."""

    coordinates: Floats  # the structure's nodes, then the new ones
    nodes: list[Indices]  # for each group
    links: list[tuple[int, int]]  # the structure's node, and the one that follows it


def link_bars(structure: Structure, groups: list[BarGroup]) -> LinkedBars:
    points = structure.coordinates
    places: list[Floats] = []
    links: list[tuple[int, int]] = []
    known: dict[tuple[float, ...], int] = {}

    def follower(node: int, offset: Floats) -> int:
        key = (node, *offset.round(2).tolist())
        if key not in known:
            known[key] = len(points) + len(places)
            places.append(points[node] + offset)
            links.append((node, known[key]))
        return known[key]

    moved = []
    for group in groups:
        if not group.is_eccentric:
            moved.append(group.nodes)
            continue
        sideways = np.cross(group.up, points[group.nodes[:, 1]] - points[group.nodes[:, 0]])
        sideways /= np.linalg.norm(sideways, axis=1, keepdims=True)
        offsets = group.centre_up * group.up + group.centre_sideways * sideways
        pairs = zip(group.nodes.tolist(), offsets, strict=True)
        moved.append(np.array([[follower(n, offset) for n in ends] for ends, offset in pairs]))
    return LinkedBars(np.vstack([points, *places]), moved, links)


def axes_groups(fixed: Flags, support_axes: Floats | None) -> list[tuple[Floats, Indices]]:
    """Return each set of support axes that are not the ship's, (3, 3), with its nodes."""
    if support_axes is None:
        return []
    nodes = np.flatnonzero(fixed.any(axis=1) & (support_axes != np.eye(3)).any(axis=(1, 2)))
    kinds, kind = np.unique(support_axes[nodes].round(12), axis=0, return_inverse=True)
    return [(axes, nodes[kind.ravel() == number]) for number, axes in enumerate(kinds)]


def without_drilling(structure: Structure) -> Flags:
    """Return the supports, less the rotation about the normal where a node has only one plane."""
    facing = np.zeros((len(structure.coordinates), 3), bool)
    normals, corners = shell_normals(structure)[:, None], structure.shells.nodes
    if structure.support_axes is not None:
        normals = (structure.support_axes[corners] @ normals[..., None])[..., 0]
    facing[corners, np.abs(normals).argmax(axis=2)] = True
    drilling = facing & (facing.sum(axis=1) == 1)[:, None]
    fixed = structure.fixed.copy()
    fixed[:, 3:] &= ~drilling
    return fixed
