"""The elastic shear in the webs of local frames, which peaks with the patch near a support."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from scipy import sparse
from scipy.spatial import KDTree

from fepipe.fem.membrane import MembraneStress
from fepipe.fem.structure import Floats, Shells
from fepipe.layout.surface import unit
from fepipe.model.model import Model
from fepipe.model.quality import areas

_PIECE_MM = 200.0  # the shear is a mean over this length of a web, so a hot spot does not count
_ACROSS = 0.5  # a plate whose normal has more than this along a frame is no part of its web


def frame_shear(model: Model) -> Callable[[Floats], Floats] | None:
    """Return a reader of the largest shear in each half of each span, over its yield stress.

    It takes displacements (loads, nodes, 6) and gives (halves, loads). There is none if no frame
    has a web of shells.
    """
    spans, structure = model.frame_spans, model.structure
    if not spans:
        return None
    points, shells = structure.coordinates, structure.shells
    is_local = np.array([part.role == "web" and part.member is None for part in model.parts])
    webs = np.flatnonzero(is_local[model.element_part])
    corners = points[shells.nodes[webs]]

    feet = np.concatenate([span.nodes for span in spans])
    owners = np.repeat(range(len(spans)), [len(span.nodes) for span in spans])
    nearest = KDTree(points[feet]).query(corners.mean(axis=1))[1]
    chords = unit(np.diff(points[[span.supports for span in spans]], axis=1)[:, 0])
    normals = unit(np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1]))
    is_own = abs((normals * chords[owners[nearest]]).sum(axis=1)) < _ACROSS
    if not is_own.any():
        return None
    webs, corners, normals, nearest = (each[is_own] for each in (webs, corners, normals, nearest))
    owner, inboard = owners[nearest], model.normals[feet[nearest]]

    up = unit(inboard - normals * (normals * inboard).sum(axis=1, keepdims=True))
    along = np.cross(normals, up)
    along *= np.sign((along * chords[owner]).sum(axis=1, keepdims=True))
    own = Shells(shells.nodes[webs], shells.thickness[webs], shells.steel[webs])
    stress = MembraneStress(replace(structure, shells=own), along, up)

    share = np.concatenate([span.along for span in spans])[nearest]
    length = np.array([span.length for span in spans])[owner]
    keys = np.column_stack([2 * owner + (share > 0.5), share * length // _PIECE_MM])
    pieces, piece = np.unique(keys, axis=0, return_inverse=True)
    halves = np.unique(pieces[:, 0], return_index=True)[1]
    volume = areas(corners) * own.thickness
    strength = np.array([steel.yield_stress for steel in structure.steels])[own.steel] / 3**0.5
    weights = volume / np.bincount(piece, volume * strength)[piece]
    mean = sparse.csr_array((weights, (piece, np.arange(len(webs)))))
    return lambda moves: np.maximum.reduceat(abs(mean @ stress(moves)[..., 2].T), halves)
