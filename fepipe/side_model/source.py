"""The parametric side as a source of models."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from fepipe.fem.structure import Floats, Steel
from fepipe.layout.description import Description
from fepipe.layout.mass import Mass
from fepipe.layout.patch import Patch
from fepipe.messages import message
from fepipe.model.model import Model
from fepipe.model.modelling import usual_variants, working_blocks
from fepipe.model.sizes import Subdivision, mesh_sizes
from fepipe.model.source import Variant
from fepipe.side import summary
from fepipe.side.mass import mass_of
from fepipe.side_model.build import SideModelling, build_model
from fepipe.side_model.description import describe
from fepipe.side_model.meshing.mesher import check_element_limit
from fepipe.side_model.meshing.sizes import frame_spacing
from fepipe.side_model.model import SideModel

if TYPE_CHECKING:  # a worker needs no case, and so no schema
    from fepipe.rules.load_case import CaseLoad


@dataclass(frozen=True, kw_only=True)
class SideSource(SideModelling):
    scantlings: str  # "net" or "as-built", as the case gives them

    @property
    def fine_size_mm(self) -> float:
        return self.mesh.fine

    def model(self, patches: Sequence[Patch]) -> SideModel:
        return build_model(self, patches)

    def with_subdivision(self, factor: float, blocks: frozenset[int] | None = None) -> "SideSource":
        return replace(self, mesh=replace(self.mesh, subdivision=Subdivision(factor, blocks)))

    def subdivided(self, model: Model, density: Floats, factor: float) -> "SideSource":
        assert isinstance(model, SideModel)
        return self.with_subdivision(factor, working_blocks(model, model.element_block, density))

    def variants(self) -> Iterator[Variant]:
        return usual_variants(self)

    def elements_at_most(self) -> float:
        """Return the count if all of the steel had elements of the fine size."""
        side = self.side
        shells = side.length * side.height * (1 if side.inner is None else 2)
        members = sum((m.end - m.start) * (m.depth + m.flange_width) for m in side.members)
        return (shells + members) / self.mesh.fine**2

    def refuse_oversized(self, patches: Sequence[Patch]) -> None:
        check_element_limit(self.side, self.mesh, patches)

    def mass(self) -> Mass:
        return mass_of(self.side, self.scantlings)

    def description(self) -> Description:
        return describe(self.side, self.scantlings)

    def left_out(self) -> tuple[str, ...]:
        return (*summary.left_out(self.side), message("left_out.always"))


def side_source(load_case: "CaseLoad") -> SideSource:
    case, side = load_case.case, load_case.side
    mesh, material, analysis = case.mesh, case.material, case.analysis
    sizes = mesh_sizes(frame_spacing(side), mesh.size_mm, mesh.coarse_size_mm)
    young, tangent = material.youngs_modulus_mpa, material.tangent_modulus_mpa
    return SideSource(
        side=side,
        layout=load_case.layout,
        scantlings=case.grillage.scantlings,
        mesh=replace(sizes, beams_outside_belt=mesh.beams_outside_belt),
        steel=Steel(young, material.poisson, tangent_modulus=tangent),
        large_displacement=analysis.geometry == "large",
        has_imperfection=analysis.imperfection != "none",
        imperfection_scales=(analysis.bow_imperfection_scale, analysis.sweep_imperfection_scale),
    )
