"""Each element's thickness and steel, where its plate is not of one throughout."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fepipe.fem.structure import Floats
from fepipe.side_model.geometry.plates import Plate
from fepipe.side_model.meshing.filler import Mesh

SAME_JOINT_MM = 10.0  # an element's edge this near a joint lies on it


class Scantlings(NamedTuple):
    thickness: Floats  # (elements,)
    yield_mpa: Floats
    straddled: tuple[Plate, ...]  # those with a joint that the mesh does not follow


def scantlings(mesh: Mesh, plates: Sequence[Plate]) -> Scantlings:
    """Return each element's thickness and steel. One that lies across a joint takes the lesser."""
    values = np.array([(plate.thickness, plate.yield_mpa) for plate in plates])[mesh.plate]
    straddled = []
    for index, plate in enumerate(plates):
        if not plate.inlays:
            continue
        own = np.flatnonzero(mesh.plate == index)
        corners = mesh.coordinates[mesh.elements[own]][..., plate.axes]
        for inlay in plate.inlays:
            low, high = np.transpose(inlay.box)
            least, most = corners.min(axis=1), corners.max(axis=1)
            inside = ((least > low - SAME_JOINT_MM) & (most < high + SAME_JOINT_MM)).all(axis=1)
            touched = ((most > low + SAME_JOINT_MM) & (least < high - SAME_JOINT_MM)).all(axis=1)
            new = np.array([inlay.thickness, inlay.yield_mpa])
            partly = np.where(touched[:, None], np.minimum(values[own], new), values[own])
            values[own] = np.where(inside[:, None], new, partly)
            if (touched & ~inside).any():
                straddled.append(plate)
    return Scantlings(values[:, 0].copy(), values[:, 1].copy(), tuple(straddled))
