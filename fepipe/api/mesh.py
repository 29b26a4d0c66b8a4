"""`fepipe.mesh`."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from fepipe.api import PathLike
from fepipe.assess.meshes import build_meshes
from fepipe.case.sides import read_sides
from fepipe.inputs.opened import guarding_inputs
from fepipe.planning.plans import plans_of
from fepipe.results.run import MeshSummary
from fepipe.workers.events import Event, Listener, ignore


@guarding_inputs()
def mesh(
    case: PathLike,
    *,
    out: PathLike | None = None,
    patches: Sequence[str] = (),
    side: str | None = None,
    progress: Listener | None = None,
) -> tuple[MeshSummary, ...]:
    """Build and audit the model of each position, without solving.

    `out` is a folder for the meshes as VTU, and `patches` names the positions (all by default).
    Of a ship file it takes every side, or else `side`, and each gets a folder within `out`.
    """
    listener, found = progress or ignore, list[MeshSummary]()
    sides = {f.folder: plans_of(f.file, f.path, patches) for f in read_sides(Path(case), side)}
    for name, plans in sides.items():
        for warning in dict.fromkeys(each for plan in plans for each in plan.warnings):
            listener(Event("warning", f"{name}: {warning}" if name else warning))
        meshes = build_meshes(plans, None if out is None else Path(out) / name)
        structure = plans[0].source.description() if plans[0].mesh_sha256 else None
        found += (replace(each, side=name or None, found=structure) for each in meshes)
    return tuple(found)
