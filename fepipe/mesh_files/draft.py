"""What a reader has found, in the file's own units, and the steps that both readers share."""

from collections import Counter
from dataclasses import dataclass, field

import numpy as np

from fepipe.fem.structure import Flags, Floats, Indices
from fepipe.mesh_files.mesh import FileBeams, FileMaterial, FileShells, NamedSet, RigidLinks
from fepipe.mesh_files.numbering import Numbering, check_count
from fepipe.mesh_files.systems import unit
from fepipe.messages import message

NO_ROWS: Indices = np.zeros(0, np.int64)
ALL_FREEDOMS: Flags = np.ones(6, bool)
_SHORTEST_BEAM = 1e-9  # in either unit
NOT_READ = (
    "this may carry load, and it cannot be read. A mesh may hold shells, beams, rods, rigid links "
    "and supports. Model the part with those, or delete it if it is not structure."
)
SPREADS_LOAD = (
    "its reference node is supported or belongs to other elements, so it carries load, and it "
    "cannot be read. Join the parts by shared nodes or by a rigid link."
)


class Constraints:
    """Collects the supports and the rigid links."""

    def __init__(self, nodes: int) -> None:
        self.fixed = np.zeros((nodes, 6), bool)
        self._links = [(np.zeros(0, object), NO_ROWS, NO_ROWS, NO_ROWS, np.zeros((0, 6), bool))]
        self._count = 0

    def link(self, card: str, place: int, leader: int, followers: Indices, tied: Flags) -> None:
        followers = followers[followers != leader]
        count = len(followers)
        self._count += count
        check_count(self._count, 0)
        ties = np.tile(tied, (count, 1))
        origin = np.full(count, card, object), np.full(count, place)
        self._links.append((*origin, np.full(count, leader), followers, ties))

    def links(self) -> RigidLinks:
        return RigidLinks(*map(np.concatenate, zip(*self._links, strict=True)))


@dataclass
class Remarks:
    """Collects what was ignored or simplified."""

    ignored: Counter[str] = field(default_factory=Counter)  # by the name of the card
    counts: Counter[str] = field(default_factory=Counter)  # by the key of the message

    def notes(self) -> tuple[str, ...]:
        cards = tuple(f"{name} ({count})" for name, count in sorted(self.ignored.items()))
        notes = [message("mesh_file.ignored", cards=cards)] if cards else []
        return (*notes, *(message(f"mesh_file.{k}", count=n) for k, n in self.counts.items() if n))


@dataclass
class Draft:
    """As `FileMesh`, but with every node of the file, and with quadratic elements still whole."""

    nodes: Numbering
    coordinates: Floats
    axes: Floats | None
    shells: FileShells
    shell_middles: Indices  # (shells, 4): the node on the edge after each corner, or -1
    beams: FileBeams
    beam_middles: Indices  # (beams,), or -1
    constraints: Constraints
    materials: tuple[FileMaterial, ...]
    sets: dict[str, NamedSet]
    remarks: Remarks


def used_nodes(count: int, links: RigidLinks, *connections: Indices) -> Flags:
    used = np.zeros(count, bool)
    for rows in (links.leader, links.follower, *connections):
        used[rows[rows >= 0]] = True
    return used


def checked_corners(nodes: Indices, elements: Numbering, rows: Indices) -> Indices:
    """Return the corners of shells (corners, then middles), with any repeated corner last."""
    corners, middles = nodes[:, :4].copy(), (nodes[:, 4:] >= 0).sum(axis=1)
    elements.refuse(rows[(corners < 0).any(axis=1)], "one of its corners has no node.")
    distinct = 1 + (np.diff(np.sort(corners, axis=1), axis=1) != 0).sum(axis=1)
    repeats = corners == np.roll(corners, -1, axis=1)
    is_bad = (distinct < 3) | ((distinct == 3) & ~repeats.any(axis=1))
    elements.refuse(rows[is_bad], "it names a node twice, so it has no area.")
    is_odd = (middles != distinct) | (repeats & (nodes[:, 4:] >= 0)).any(axis=1)
    elements.refuse(
        rows[(middles > 0) & (is_odd | repeats[:, [0, 1, 3]].any(axis=1))],
        "it needs one mid-side node on every edge, or none at all.",
    )
    for edge in (0, 1, 3):
        corners[repeats[:, edge]] = np.roll(corners[repeats[:, edge]], 2 - edge, axis=1)
    return corners


def square_to_axis(
    vectors: Floats, ends: Floats, is_rod: Flags, elements: Numbering, rows: Indices
) -> Floats:
    """Return the unit part of each vector that is square to its beam. A rod gets any such."""
    axis = unit(ends[:, 1] - ends[:, 0])
    is_point = np.abs(ends[:, 1] - ends[:, 0]).max(axis=1) < _SHORTEST_BEAM
    elements.refuse(rows[is_point], "its two ends are at one point.")
    vectors = unit(np.where(is_rod[:, None], np.eye(3)[np.abs(axis).argmin(axis=1)], vectors))
    square = vectors - axis * (vectors * axis).sum(axis=1, keepdims=True)
    elements.refuse(
        rows[np.linalg.norm(square, axis=1) < 1e-4],
        "its orientation is missing or lies along the beam, so the section has no direction.",
    )
    return unit(square)


def named_set(elements: Indices, shell_of: Indices, beam_of: Indices) -> NamedSet:
    """`shell_of` and `beam_of` give each element's row among the shells and the beams, or -1."""
    shells, beams = shell_of[elements], beam_of[elements]
    return NamedSet(*(np.unique(rows[rows >= 0]) for rows in (shells, beams)))


def ranks(chosen: Flags) -> Indices:
    """Return each chosen row's place among the chosen, and -1 for the others."""
    return np.where(chosen, np.cumsum(chosen) - 1, -1)
