"""A side cut into blocks, with the least counts in each: all that is known before any node is."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import chain

from fepipe.errors import OWN_MESH, InputError
from fepipe.inputs.limits import MOST_ELEMENTS
from fepipe.layout.patch import Patch
from fepipe.model.sizes import ELEMENTS_OVER_PRIMARY_WEB, MeshSettings, too_many
from fepipe.model.web_rows import rows_through
from fepipe.side import Side
from fepipe.side_model.geometry.mapping import HullMapping
from fepipe.side_model.geometry.steel_plan import Extents, SteelPlan, meshed_extents, plan_steel
from fepipe.side_model.meshing.edge_counts import EdgeCounts, TooFineError
from fepipe.side_model.meshing.excess import chief_cause
from fepipe.side_model.meshing.filler import Mesh
from fepipe.side_model.meshing.gathering import Gathering, gathering
from fepipe.side_model.meshing.grading import Grading, LeastCounts
from fepipe.side_model.meshing.mesh import FinalShapes, mesh_layout
from fepipe.side_model.meshing.size_limit import estimated_elements, largest, refuse_oversized
from fepipe.side_model.model import loaded_stations
from fepipe.side_model.partition.blocks import LAYOUTS_KEPT, Partition, cut_into_blocks
from fepipe.side_model.partition.snapping import NearMiss, describe, lined_up, near_misses

# Lining up one edge can show the next.
_LINING_UP_ROUNDS = 6
_TRIES_ROUND_HOLES = 4
# Near misses stay as they are drawn, up to this many times the elements of a simplified model.
_WORTH_SIMPLIFYING = 1.4
# An estimate that is this share of the limit may belong to a model that is over it.
_DOUBTFUL_SHARE = 0.2
# A detail floods the mesh if it leads to this multiple of what the sizes ask for, and to this many.
_FLOOD_MULTIPLE, _FLOOD_ELEMENTS = 10, 50_000

# Each job brings its own copy of the side. One mapping for them all lets them share layouts.
_mapping = lru_cache(2)(HullMapping)


@dataclass(frozen=True)
class Mesher:
    shape: HullMapping
    sizes: MeshSettings
    plan: SteelPlan
    layout: Partition
    demands: list[LeastCounts]
    gathering: Gathering

    def count(self) -> int:
        """Return the number of elements, before any block is refined for its shape."""
        return self._divisions.elements()

    @cached_property
    def _divisions(self) -> EdgeCounts:
        return self._divided(self.demands)

    def _divided(self, demands: list[LeastCounts], on_edges: Sequence[int] = ()) -> EdgeCounts:
        least = [(each.along_u, each.along_v) for each in demands]
        with self._naming_near_misses():
            return EdgeCounts(self.layout, least, on_edges)

    def mesh(self, final_shapes: FinalShapes, max_angle_deg: float) -> Mesh:
        """Mesh the side, and again if gmsh turns out to give too few rows round a hole."""
        self.refuse_flood()
        demands = list(self.demands)

        def meshed(divisions: EdgeCounts) -> Mesh:
            given = self.layout, demands, divisions, final_shapes, max_angle_deg, self.refuse_count
            with self._naming_near_misses():
                if self.gathering:  # gathered elements in a bracket may be too small to be bowed
                    with suppress(TooFineError):
                        return mesh_layout(*given, self.gathering)
                return mesh_layout(*given)

        for tries in range(_TRIES_ROUND_HOLES):
            mesh = meshed(self._divided(demands) if tries else self._divisions)
            if not (coarse := list(self._too_coarse_round_holes(mesh))):
                break
            for block in coarse:
                demands[block] = demands[block].finer()
        if (subdivision := self.sizes.subdivision) is None:
            return mesh
        counts, factor = list(mesh.edge_counts), subdivision.factor
        for block in range(len(demands)) if subdivision.blocks is None else subdivision.blocks:
            demands[block] = replace(demands[block], hole_size=demands[block].hole_size / factor)
            for edge in chain(*self.layout.blocks[block].sides):
                counts[edge] = math.floor(factor * mesh.edge_counts[edge] + 0.5)
        return meshed(self._divided(demands, counts))

    def _too_coarse_round_holes(self, mesh: Mesh) -> Iterator[int]:
        for index, plate in enumerate(self.layout.plates):
            if plate.holes:
                own = mesh.plate == index
                rows = rows_through(mesh.coordinates[mesh.elements[own]], plate.axes[0], True)
                blocks = set(mesh.block[own][rows < ELEMENTS_OVER_PRIMARY_WEB].tolist())
                yield from (block for block in blocks if self.layout.blocks[block].holes)

    @property
    def least_elements(self) -> int:
        return sum(each.along_u * each.along_v for each in self.demands)

    def refuse_count(self, elements: int) -> None:
        """Refuse a count over the limit. Blame a near miss if the sizes ask for far fewer."""
        if elements > MOST_ELEMENTS:
            if self.least_elements < _DOUBTFUL_SHARE * elements:
                self._refuse_near_miss(f"over {MOST_ELEMENTS:,} elements, which is the limit")
            raise too_many(elements, self.sizes)

    def refuse_flood(self) -> None:
        """Refuse a model that would take hours to solve for the sake of one small detail."""
        least = self.least_elements
        if (count := self.count()) > (most := max(_FLOOD_MULTIPLE * least, _FLOOD_ELEMENTS)):
            self._refuse_near_miss(f"over {most:,} elements")
            if cause := chief_cause(self.layout, self._divisions.excess(), least):
                raise InputError(
                    f"the model would need {count:,} elements or more, where the mesh sizes ask "
                    f"for {least:,}: {cause}. Make that part larger, move it clear of the steel "
                    f"beside it, or leave it out. {OWN_MESH}"
                )

    @contextmanager
    def _naming_near_misses(self) -> Iterator[None]:
        try:
            yield
        except TooFineError:
            self._refuse_near_miss("elements that are too small")
            raise

    def _refuse_near_miss(self, need: str) -> None:
        if misses := near_misses(self.layout):
            raise InputError(
                f"{describe(misses[0], self.plan, self.shape.side)}, and would need {need}; "
                f"put them in line, or move them apart. {OWN_MESH}"
            )


def prepare_mesher(side: Side, sizes: MeshSettings, patches: Sequence[Patch]) -> Mesher:
    """Cut the side into blocks for meshing. With no patch there is no fine zone."""
    refuse_oversized(side, sizes, patches)
    extents = meshed_extents(side, sizes, [loaded_stations(side, patch) for patch in patches])
    grading = Grading(side, patches, sizes)

    def prepared(*, closes_gaps: bool) -> Mesher:
        shape = _mapping(side, closes_gaps=closes_gaps)
        plan, layout = _lay_out(shape, replace(sizes, subdivision=None), extents)
        demands = grading.demands(layout)
        return Mesher(shape, sizes, plan, layout, demands, gathering(side, layout, grading))

    mesher = prepared(closes_gaps=False)
    if near_misses(mesher.layout, closes_gaps=True) and mesher.least_elements <= MOST_ELEMENTS:
        with suppress(InputError):
            simplified = prepared(closes_gaps=True)
            most = _WORTH_SIMPLIFYING * simplified.count()
            if near_misses(mesher.layout) or mesher.count() > most:
                mesher = simplified
    mesher.refuse_count(mesher.least_elements)
    return mesher


def check_element_limit(side: Side, sizes: MeshSettings, patches: Sequence[Patch]) -> None:
    """Refuse a model that is over the limit on elements, before any worker takes memory."""
    patch = largest(patches)
    if patch and estimated_elements(side, sizes, patch) > _DOUBTFUL_SHARE * MOST_ELEMENTS:
        mesher = prepare_mesher(side, sizes, [patch])
        mesher.refuse_flood()
        mesher.refuse_count(mesher.count())


@lru_cache(LAYOUTS_KEPT)
def _lay_out(
    shape: HullMapping, sizes: MeshSettings, extents: Extents
) -> tuple[SteelPlan, Partition]:
    plan = plan_steel(shape, sizes, extents)
    layout = _cut(shape, plan)
    for _ in range(_LINING_UP_ROUNDS):
        misses = near_misses(layout, closes_gaps=shape.closes_gaps)
        if not misses or not (better := _line_up(shape, plan, misses)):
            break
        plan, layout = better
    return plan, layout


def _line_up(
    shape: HullMapping, plan: SteelPlan, misses: list[NearMiss]
) -> tuple[SteelPlan, Partition] | None:
    """Close all near misses, or if parts would then share steel, the narrowest that allows it."""
    for chosen in (misses, *([miss] for miss in misses[:_LINING_UP_ROUNDS])):
        if moved := lined_up(shape, plan, chosen):
            with suppress(InputError):
                return moved, _cut(shape, moved)
    return None


def _cut(shape: HullMapping, plan: SteelPlan) -> Partition:
    bars = [(bar.start, bar.end) for bar in plan.bars]
    return cut_into_blocks(shape, plan.plates, plan.guides, bars)
