"""All that a side's models are made from. It is small, so it travels to the workers."""

from dataclasses import dataclass, replace

from fepipe.case import Case
from fepipe.fem.structure import Steel
from fepipe.side import Side
from fepipe.side_model.meshing.sizes import MeshSettings, Subdivision, frame_spacing, mesh_sizes


@dataclass(frozen=True)
class ModelSource:
    side: Side
    mesh: MeshSettings
    steel: Steel  # each plate and bar has its own yield stress
    large_displacement: bool
    has_imperfection: bool
    imperfection_scales: tuple[float, float]  # of the bow and of the sweep

    def refined(self, fine: float, coarse: float = 1.0) -> "ModelSource":
        return replace(self, mesh=self.mesh.refined(fine, coarse))

    def subdivided(self, factor: float, blocks: frozenset[int] | None = None) -> "ModelSource":
        return replace(self, mesh=replace(self.mesh, subdivision=Subdivision(factor, blocks)))


def model_source(case: Case, side: Side) -> ModelSource:
    mesh, material, analysis = case.mesh, case.material, case.analysis
    sizes = mesh_sizes(frame_spacing(side), mesh.size_mm, mesh.coarse_size_mm)
    young, tangent = material.youngs_modulus_mpa, material.tangent_modulus_mpa
    return ModelSource(
        side=side,
        mesh=replace(sizes, beams_outside_belt=mesh.beams_outside_belt),
        steel=Steel(young, material.poisson, tangent_modulus=tangent),
        large_displacement=analysis.geometry == "large",
        has_imperfection=analysis.imperfection != "none",
        imperfection_scales=(analysis.bow_imperfection_scale, analysis.sweep_imperfection_scale),
    )
