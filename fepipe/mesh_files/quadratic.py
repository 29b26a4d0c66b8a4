"""Quadratic elements split into linear ones, which keeps their curvature and their joints."""

from dataclasses import fields, replace
from typing import TypeVar

import numpy as np

from fepipe.fem.structure import Indices
from fepipe.mesh_files.draft import Draft, ranks
from fepipe.mesh_files.mesh import FileBeams, FileShells, NamedSet, Numbers
from fepipe.mesh_files.numbering import Numbering
from fepipe.mesh_files.systems import unit

Elements = TypeVar("Elements", FileShells, FileBeams)

# Columns 0 to 3 are the corners, 4 to 7 the middles of the edges, and 8 the centre.
_QUARTERS = np.array([[0, 4, 8, 7], [4, 1, 5, 8], [8, 5, 2, 6], [7, 8, 6, 3]])
_TRIANGLE_QUARTERS = np.array([[0, 4, 7, 7], [4, 1, 5, 5], [7, 5, 2, 2], [4, 5, 7, 7]])


def split_quadratic(draft: Draft) -> None:
    """Make four shells of each quadratic shell, and two beams of each quadratic beam."""
    shell_ranks, beam_ranks = ranks(draft.shell_middles[:, 0] >= 0), ranks(draft.beam_middles >= 0)
    shells, beams = np.flatnonzero(shell_ranks >= 0), np.flatnonzero(beam_ranks >= 0)
    if not len(shells) + len(beams):
        return
    draft.remarks.counts["quadratic"] = len(shells) + len(beams)
    _split_shells(draft, shells)
    _split_beams(draft, beams)
    draft.sets = {
        name: NamedSet(
            _with_pieces(each.shells, shell_ranks, 3),
            _with_pieces(each.beams, beam_ranks, 1),
        )
        for name, each in draft.sets.items()
    }


def _split_shells(draft: Draft, rows: Indices) -> None:
    corners, middles = draft.shells.nodes[rows], draft.shell_middles[rows]
    is_quad, points = corners[:, 2] != corners[:, 3], draft.coordinates
    centres = points[middles[is_quad]].sum(axis=1) / 2 - points[corners[is_quad]].sum(axis=1) / 4
    nodes = np.column_stack([corners, middles, len(points) + ranks(is_quad)])
    pieces = np.where(is_quad[:, None, None], nodes[:, _QUARTERS], nodes[:, _TRIANGLE_QUARTERS])
    draft.shells = _repeated(draft.shells, rows, pieces)

    old, count = draft.nodes, len(centres)
    keys = np.append(old.keys, old.keys.max() + 1 + np.arange(count))
    places = np.append(old.places, old.places[corners[is_quad, 0]])
    draft.nodes = Numbering(old.sources, old.noun, keys, places, *old.instances)
    draft.coordinates = np.vstack([points, centres])
    draft.constraints.fixed = np.vstack([draft.constraints.fixed, np.zeros((count, 6), bool)])
    if draft.axes is not None:
        draft.axes = np.vstack([draft.axes, np.tile(np.eye(3), (count, 1, 1))])


def _split_beams(draft: Draft, rows: Indices) -> None:
    nodes = np.column_stack([draft.beams.nodes[rows], draft.beam_middles[rows]])
    beams = _repeated(draft.beams, rows, nodes[:, [[0, 2], [2, 1]]])
    ends = draft.coordinates[beams.nodes] + beams.offsets
    axis = unit(ends[:, 1] - ends[:, 0])
    up = beams.up - axis * (beams.up * axis).sum(axis=1, keepdims=True)
    draft.beams = replace(beams, up=unit(up))


def _repeated(elements: Elements, rows: Indices, pieces: Indices) -> Elements:
    """The first piece of each element takes its row, and the others go to the end."""
    parents = np.append(np.arange(len(elements.nodes)), np.repeat(rows, pieces.shape[1] - 1))
    values = {each.name: getattr(elements, each.name) for each in fields(elements)}
    values |= {name: each[parents] for name, each in values.items() if isinstance(each, np.ndarray)}
    values["nodes"][rows] = pieces[:, 0]
    values["nodes"][len(elements.nodes) :] = pieces[:, 1:].reshape(-1, pieces.shape[2])
    old = elements.numbers
    values["numbers"] = Numbers(old.values[parents], old.instance[parents], old.instances)
    return type(elements)(**values)


def _with_pieces(rows: Indices, split_ranks: Indices, added: int) -> Indices:
    split = split_ranks[rows][split_ranks[rows] >= 0]
    return np.append(rows, len(split_ranks) + added * split[:, None] + np.arange(added))
