"""The pressure at which each kind of member first yields, from a linear solution."""

import numpy as np

from fepipe.case import Case
from fepipe.fem.path import LoadPath, Settings
from fepipe.model.build import Model, build_model
from fepipe.model.geometry.plates import SidePart
from fepipe.model.patch import Patch
from fepipe.passport.result import MemberKind, MeshCheck


def first_yields(case: Case, patch: Patch) -> dict[MemberKind, float]:
    """In MPa, at the most stressed point of each kind's shell elements."""
    return _solve(case, build_model(case, patch))


def mesh_checks(case: Case, patch: Patch) -> tuple[MeshCheck, ...]:
    """Solve again with elements of half the size under the patch."""
    model = build_model(case, patch)
    sizes = {"size_mm": model.sizes.fine / 2, "coarse_size_mm": model.sizes.coarse}
    finer = case.model_copy(update={"mesh": case.mesh.model_copy(update=sizes)})
    halved = first_yields(finer, patch)
    return tuple(
        MeshCheck(member, model.sizes.fine, pressure, halved[member])
        for member, pressure in _solve(case, model).items()
    )


def _solve(case: Case, model: Model) -> dict[MemberKind, float]:
    structure = model.structure
    with LoadPath(structure, Settings(linear_solver=case.analysis.linear_solver)) as path:
        earliest = path.first_yield()
        # The stresses that first_yield has just evaluated are those of the linear solution.
        stress = path.assembly.trial_stress()
    usage = (
        stress
        / np.array([steel.yield_stress for steel in structure.steels])[structure.shells.steel]
    )
    members = [_member(part) for part in model.parts]
    of_element = np.array(members)[model.element_part]
    return {
        member: float(earliest * usage.max() / usage[of_element == member].max())
        for member in dict.fromkeys(members)
        if member in of_element
    }


def _member(part: SidePart) -> MemberKind:
    if part.role == "plating":
        return "plating"
    is_local = part.member is not None and not part.member.is_primary
    return "frames" if is_local else "primary members"
