"""Raise the counts of a layout until all its elements are well shaped, within a bounded effort.

A flat side is first given more elements wherever a block is bad. A slanted shape does not improve
with size, so every other side, and a flat one that grows too far, has its nodes moved first.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from fepipe.fem.structure import Floats
from fepipe.model.quality import MAX_ASPECT_RATIO, aspect_ratios, largest_angles
from fepipe.side_model.meshing.edge_counts import EdgeCounts
from fepipe.side_model.meshing.face_bars import under_stretched_bars
from fepipe.side_model.meshing.filler import Filler, Mesh
from fepipe.side_model.meshing.gathering import Gathering
from fepipe.side_model.meshing.gmsh_grids import gmsh_session
from fepipe.side_model.meshing.grading import LeastCounts
from fepipe.side_model.meshing.smoothing import smoothed
from fepipe.side_model.partition.blocks import Partition

# An attempt ends after so many fillings, so many looks at the shapes in the ship, or at this
# multiple of its first count. Elements that are still bad then fail the audit.
_MOST_FILLINGS = 150
_MOST_FILLINGS_WITH_SMOOTHING = 80
_MOST_LOOKS = 20
_MOST_LOOKS_WITH_SMOOTHING = 10
_MOST_GROWTH = 2.5
_TRIES_WITH_TRANSITION = 2

FinalShapes = Callable[[Mesh], tuple[Floats, Floats]]


def mesh_layout(
    layout: Partition,
    demands: Sequence[LeastCounts],
    divisions: EdgeCounts,
    final_shapes: FinalShapes,
    max_angle_deg: float,
    refuse_count: Callable[[int], None],
    gathering: Gathering | None = None,
) -> Mesh:
    """Mesh the partition, and refine it until the elements are well shaped.

    `final_shapes` puts a mesh's nodes in the ship, without and with the imperfection. Elements keep
    their angles in the first, and their aspect ratio in the second. `refuse_count` is told the
    number of elements each time, before they are made.
    """
    attempt = partial(_attempt, layout, final_shapes, max_angle_deg, refuse_count)
    with gmsh_session() as gmsh:
        for will_smooth in (False, True) if layout.shape.is_flat else (True,):
            filler = Filler(gmsh, layout, demands, gathering or {})
            mesh, is_sound = attempt(divisions.copy(), filler, will_smooth)
            if is_sound:
                break
    return mesh


def _attempt(
    layout: Partition,
    final_shapes: FinalShapes,
    max_angle_deg: float,
    refuse_count: Callable[[int], None],
    divisions: EdgeCounts,
    filler: Filler,
    will_smooth: bool,
) -> tuple[Mesh, bool]:
    """Refine the mesh, and return it with whether all its elements are within the limits."""
    most = _MOST_GROWTH * divisions.elements()
    looks = _MOST_LOOKS_WITH_SMOOTHING if will_smooth else _MOST_LOOKS
    fillings = _MOST_FILLINGS_WITH_SMOOTHING if will_smooth else _MOST_FILLINGS
    shortened = np.zeros(len(layout.blocks), np.int64)
    while True:
        refuse_count(elements := divisions.elements())
        filler.fill(divisions.counts())
        fillings -= 1
        is_last = not fillings or elements > most
        if not is_last and (bad := filler.bad_blocks(will_smooth=will_smooth)):
            divisions.refine(bad)
            filler.relax(bad)
            continue
        mesh = replace(filler.mesh(), excess=divisions.excess())
        shapes = final_shapes(mesh)
        if will_smooth:
            mesh, shapes = smoothed(mesh, layout, shapes, final_shapes, max_angle_deg)
        perfect, imperfect = (nodes[mesh.elements] for nodes in shapes)
        stretched = np.unique(mesh.block[aspect_ratios(imperfect) > MAX_ASPECT_RATIO])
        skewed = np.unique(mesh.block[largest_angles(perfect) > max_angle_deg])
        stretched = np.union1d(stretched, under_stretched_bars(mesh, layout, shapes))
        is_sound = not len(stretched) + len(skewed)
        looks -= 1
        if is_sound or is_last or not looks:
            return mesh, is_sound
        # A transition keeps its shape at any size, so on a sheared web it has to go.
        shortened[stretched] += 1
        divisions.even_up(stretched[shortened[stretched] > _TRIES_WITH_TRANSITION].tolist())
        divisions.shorten(stretched.tolist())
        divisions.refine(skewed.tolist())
        filler.relax([*stretched.tolist(), *skewed.tolist()])
