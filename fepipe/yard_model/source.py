"""A yard's own mesh as a source of models."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from fepipe.fem.structure import Floats, Steel
from fepipe.layout.description import Description
from fepipe.layout.mass import Mass
from fepipe.layout.patch import Patch
from fepipe.messages import message
from fepipe.model.model import Model
from fepipe.model.modelling import usual_variants, working_blocks
from fepipe.model.quality import areas
from fepipe.model.sizes import Subdivision, mesh_sizes
from fepipe.model.source import Variant
from fepipe.rules.load_case import CaseLoad
from fepipe.side.measured import MeasuredCase
from fepipe.yard_model.audit import file_audit
from fepipe.yard_model.build import YardModelling, build_model, edge_counts
from fepipe.yard_model.description import describe, mass_of
from fepipe.yard_model.measured.side import YardSide
from fepipe.yard_model.model import YardModel


@dataclass(frozen=True, kw_only=True)
class YardSource(YardModelling):
    described: Description

    @property
    def fine_size_mm(self) -> float:
        return self.mesh.fine

    def model(self, patches: Sequence[Patch]) -> YardModel:
        return build_model(self, patches)

    def subdivided(self, model: Model, density: Floats, factor: float) -> "YardSource":
        assert isinstance(model, YardModel)
        finer = Subdivision(factor, working_blocks(model, model.parent, density))
        return replace(self, mesh=replace(self.mesh, subdivision=finer))

    def variants(self) -> Iterator[Variant]:
        return usual_variants(self)

    def elements_at_most(self) -> float:
        """Return the count if all of the steel had elements of the fine size."""
        work = self.found.work
        return float((areas(work.points[work.shells]) / self.mesh.fine**2).clip(min=1).sum())

    def refuse_oversized(self, patches: Sequence[Patch]) -> None:
        largest = sorted(patches, key=lambda patch: patch.width_m * patch.height_m)[-1:]
        edge_counts(self, self.found.edges, largest)

    def mass(self) -> Mass:
        return mass_of(self.found, self.net.is_as_built)

    def description(self) -> Description:
        return self.described

    def left_out(self) -> tuple[str, ...]:
        return message("left_out.not_meshed"), message("left_out.always")


def yard_source(load_case: CaseLoad) -> YardSource:
    case, side = load_case.case, load_case.side
    assert isinstance(case, MeasuredCase) and isinstance(side, YardSide)
    material, analysis, found = case.material, case.analysis, side.found
    young, tangent = material.youngs_modulus_mpa, material.tangent_modulus_mpa
    by_file = case.model.supports == "file"
    holds_belt = not side.boundaries_in_belt
    return YardSource(
        found=found,
        net=side.net,
        takes_file_supports=by_file,
        audit=(*file_audit(found, side.layout, side.net, holds_belt), *side.survey),
        described=describe(side, case.model.file, by_file),
        layout=side.layout,
        mesh=mesh_sizes(found.frame_spacing, case.mesh.size_mm, case.mesh.coarse_size_mm),
        steel=Steel(young, material.poisson, tangent_modulus=tangent),
        large_displacement=analysis.geometry == "large",
        has_imperfection=analysis.imperfection != "none",
        imperfection_scales=(analysis.bow_imperfection_scale, analysis.sweep_imperfection_scale),
    )
