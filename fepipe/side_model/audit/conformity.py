"""Count the cracks in a mesh, by probing beside its edges for steel that has no element."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from fepipe.fem.structure import Flags, Floats, Indices
from fepipe.model.audit import element_edges
from fepipe.side_model.geometry.plates import Box, Plate
from fepipe.units import ROUNDING_MM

_PROBE_MM = 0.05
_POLYGON_OVER_CIRCLE = 1.09  # an octagon's corners, and a little


def count_cracks(plates: Sequence[Plate], flat: Floats, elements: Indices) -> int:
    """Count the edges that are free inside a plate, or that lie on a plate but are not its own."""
    planes: dict[tuple[int, float], list[Plate]] = defaultdict(list)
    for plate in plates:
        if plate.corner is None:  # a bracket's welds are checked from the steel that it stands on
            planes[plate.normal, plate.offset].append(plate)
    every = np.unique(element_edges(elements, len(flat))[0], return_counts=True)[0]  # by sorting
    starts, ends = np.divmod(every, len(flat))
    by_axis, first_corners = flat.T.copy(), elements[:, 0].copy()
    cracks = 0
    for (normal, offset), own in planes.items():
        in_plane = abs(by_axis[normal] - offset) < ROUNDING_MM
        faces = elements[in_plane[first_corners]]
        faces = faces[in_plane[faces].all(axis=1)]
        keys, owner = element_edges(faces, len(flat))
        unique, first, uses = np.unique(keys, return_index=True, return_counts=True)

        free = flat[np.column_stack(np.divmod(unique[uses == 1], len(flat)))]
        out = np.cross(free[:, 1] - free[:, 0], np.eye(3)[normal])
        inward = flat[faces[owner[first[uses == 1]]]].mean(axis=1) - free.mean(axis=1)
        out *= -np.sign((out * inward).sum(axis=1, keepdims=True))
        probes = free.mean(axis=1) + _PROBE_MM * out / np.linalg.norm(out, axis=1, keepdims=True)
        cracks += int(_on_steel(own, probes).sum() + (uses > 2).sum())

        lying = np.flatnonzero(in_plane[starts])
        lying = lying[in_plane[ends[lying]]]
        if len(lying) > len(unique):  # the faces' own edges are among them
            lying = lying[~np.isin(every[lying], unique, assume_unique=True)]
            foreign = (flat[starts[lying]] + flat[ends[lying]]) / 2
            found = _on_steel(own, foreign + _PROBE_MM) | _on_steel(own, foreign - _PROBE_MM)
            cracks += int(found.sum())
    return cracks


def _on_steel(plates: Sequence[Plate], points: Floats) -> Flags:
    found = np.zeros(len(points), dtype=bool)
    for plate in plates:
        locations = points[:, plate.axes]
        u, v = plate.box
        if plate.taper is not None:  # only what both its heights cover
            root = v[v[0] == plate.taper[0]]
            edge = min(plate.taper, key=lambda edge: abs(edge - root))
            v = min(root, edge), max(root, edge)
        inside = _inside(locations, (u, v))
        for void in plate.voids:
            inside &= ~_inside(locations, void)
        for hole in plate.holes:
            offsets = abs(hole.offsets(locations)) - hole.half_sides
            inside &= np.hypot(*np.maximum(offsets, 0).T) > _POLYGON_OVER_CIRCLE * hole.radius
        found |= inside
    return found


def _inside(locations: Floats, box: Box) -> Flags:
    low, high = np.transpose(box)
    return np.asarray(((locations > low) & (locations < high)).all(axis=1))
