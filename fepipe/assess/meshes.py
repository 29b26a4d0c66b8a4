"""Each position's model, built and audited but not solved."""

import contextlib
from collections.abc import Sequence
from pathlib import Path

from fepipe.assess.model_fields import model_fields
from fepipe.assess.plan import Plan
from fepipe.errors import InputError, input_from
from fepipe.layout.patch import Patch
from fepipe.model.model import Model, X, Z
from fepipe.model.patch_load import contact_of
from fepipe.results.run import MeshSummary
from fepipe.results.store.folder import ResultsFolder, publishing
from fepipe.results.vtu import write_part_names, write_vtu


def build_meshes(plans: Sequence[Plan], out: Path | None) -> tuple[MeshSummary, ...]:
    """Summarise each model, and write it into `out` if that is given."""
    patches = [(plan, patch) for plan in plans for patch in plan.positions.patches]
    summaries = []
    with contextlib.nullcontext() if out is None else publishing(out, keep_finished=True) as folder:
        if folder is not None:
            _reserve(folder, [patch.name for _, patch in patches])
        for plan, patch in patches:
            with input_from(plan.path):
                model = plan.source.model([patch])
            summaries.append(_summary(patch, model))
            if folder is not None:
                fields = model_fields(model, contact_of(model, plan.layout, patch))
                write_vtu(fields, None, folder.staging / f"{patch.name}.vtu")
                write_part_names(fields, folder.staging / f"{patch.name}.parts.txt")
    return tuple(summaries)


def _reserve(folder: ResultsFolder, stems: list[str]) -> None:
    if folder.has_result:
        raise InputError(
            f"{folder.path}: holds a run's results, which the meshes would replace. "
            "Choose another --out."
        )
    endings = (".vtu", ".parts.txt", ".parts.json")
    folder.reserve([stem + ending for stem in stems for ending in endings], {})


def _summary(patch: Patch, model: Model) -> MeshSummary:
    structure = model.structure
    return MeshSummary(
        name=patch.name,
        x_m=patch.x_m,
        z_m=patch.z_m,
        nodes=len(structure.coordinates),
        elements=len(structure.shells.nodes),
        unknowns=int((~structure.fixed).sum()),
        audit=model.audit,
        origin_x_m=model.drawing_m(X, 0),
        origin_z_m=model.drawing_m(Z, 0),
    )
