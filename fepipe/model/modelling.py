"""The settings from which any source makes its models, and the variants of those settings."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Self, cast

import numpy as np

from fepipe.fem.structure import Floats, Indices, Steel
from fepipe.layout.layout import Layout
from fepipe.messages import message
from fepipe.model.model import Model
from fepipe.model.quality import areas
from fepipe.model.sizes import MeshSettings
from fepipe.model.source import ModelSource, Variant
from fepipe.readings import REFINED_WORK

_MESH_FACTORS = {"finer-mesh": 0.7, "finest-mesh": 0.5}  # of both element sizes
_IMPERFECTION_FACTORS = {"half": 0.5, "double": 2.0, "reversed": -1.0}


@dataclass(frozen=True, kw_only=True)
class Modelling:
    layout: Layout
    mesh: MeshSettings
    steel: Steel  # each plate and bar has its own yield stress
    large_displacement: bool
    has_imperfection: bool
    imperfection_scales: tuple[float, float]  # of the bow and of the sweep
    has_other_bows: bool = False  # see `Ways.in_other_shapes`

    def refined(self, fine: float, coarse: float = 1.0) -> Self:
        """Return the source with each of its two element sizes multiplied by a factor."""
        return replace(self, mesh=self.mesh.refined(fine, coarse))

    def other_imperfections(self) -> Iterator[Self]:
        bow, sweep = self.imperfection_scales
        for scale in (bow, -bow) if self.has_imperfection and bow else ():
            yield replace(self, has_other_bows=True, imperfection_scales=(scale, sweep))


def usual_variants(source: Modelling) -> Iterator[Variant]:
    """Yield two finer meshes and three other imperfections of a source."""
    for id_, factor in _MESH_FACTORS.items():
        finer = source.refined(factor, factor)
        change = message("convergence.mesh", size=finer.mesh.fine, usual=source.mesh.fine)
        yield Variant(id_, change, cast(ModelSource, finer), is_finer=True)
    bow, sweep = source.imperfection_scales
    for word, factor in _IMPERFECTION_FACTORS.items():
        scales = factor * bow, factor * sweep
        other = replace(source, has_imperfection=True, imperfection_scales=scales)
        change = message(f"convergence.{word}")
        yield Variant(f"{word}-imperfection", change, cast(ModelSource, other))


def working_blocks(
    model: Model, blocks: Indices, density: Floats, share: float = REFINED_WORK
) -> frozenset[int]:
    """Return the fewest blocks of the mesh that hold this share of the work, and the densest one.

    `blocks` has the block of each shell. Any shells that come after those are in no block.
    """
    shells = model.structure.shells
    work = density * areas(model.structure.coordinates[shells.nodes]) * shells.thickness
    by_block = np.bincount(blocks, work[: len(blocks)])
    order = np.argsort(-by_block, kind="stable")
    count = np.searchsorted(by_block[order].cumsum(), share * by_block.sum()) + 1
    return frozenset([*order[:count].tolist(), int(blocks[density[: len(blocks)].argmax()])])
