"""`fepipe.mesh`."""

from collections.abc import Sequence
from pathlib import Path

from fepipe.api import PathLike
from fepipe.assess.meshes import build_meshes
from fepipe.assess.placement.plan import make_plans
from fepipe.results.run import MeshSummary
from fepipe.workers.events import Event, Listener, ignore


def mesh(
    case: PathLike,
    *,
    out: PathLike | None = None,
    patches: Sequence[str] = (),
    progress: Listener | None = None,
) -> tuple[MeshSummary, ...]:
    """Build and audit the model of each position, without solving.

    `out` is a folder for the meshes as VTU, and `patches` names the positions (all by default).
    """
    plans = make_plans(Path(case), patches)
    listener = progress or ignore
    for warning in dict.fromkeys(each for plan in plans for each in plan.warnings):
        listener(Event("warning", warning))
    return build_meshes(plans, None if out is None else Path(out))
