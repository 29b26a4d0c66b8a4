"""The offsets of shells, which the model takes in by moving its nodes to the mid-surfaces."""

import numpy as np

from fepipe.fem.structure import Floats, Indices
from fepipe.yard_model.edges import face_normals

_ONE_PLATE = 0.05  # plates that turn by less than about 25 degrees at a node count as one


def to_mid_surfaces(points: Floats, shells: Indices, offsets: Floats) -> Floats:
    """Return the move that takes each node to the mid-surfaces of all its shells, (nodes, 3).

    `offsets` has a vector for each shell. A node on a seam takes the mean of the two plates.
    """
    moves = np.zeros_like(points)
    if not offsets.any():
        return moves
    normals, planes = face_normals(points[shells]), np.zeros((len(points), 3, 3))
    np.add.at(planes, shells, (normals[:, :, None] * normals[:, None])[:, None])
    np.add.at(moves, shells, offsets[:, None])
    moves = (np.linalg.pinv(planes, _ONE_PLATE, hermitian=True) @ moves[..., None])[..., 0]
    return np.asarray(moves.round(6))
