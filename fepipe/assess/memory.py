"""The memory to allow for one position."""

from collections.abc import Sequence

from fepipe.assess.job import Job
from fepipe.case import Case
from fepipe.model.sizes import frame_spacing, mesh_sizes
from fepipe.side import build_side

_LEAST_BYTES = 1.5e9  # room for an ordinary side, and for its repeat on a finer mesh
_BYTES_AT_START = 0.3e9
# Above what was measured (docs/batches.md), since a factor grows faster than its model.
_BYTES_PER_ELEMENT = {"pardiso": 40e3, "scipy": 120e3}


def job_bytes(jobs: Sequence[Job], ample_bytes: float) -> float:
    """For the largest job. It is meshed only if a generous guess exceeds `ample_bytes`."""
    by_case = {id(job.case): job for job in jobs}.values()
    guess, job = max(((_generous_count(job.case), job) for job in by_case), key=lambda x: x[0])
    if (guessed := _bytes(job.case, guess)) <= max(ample_bytes, _LEAST_BYTES):
        return guessed
    from fepipe.model.build import build_model

    try:
        return _bytes(job.case, len(build_model(job.case, job.patch).element_part))
    except Exception:  # the job meets the same error, and reports it as its own
        return guessed


def _generous_count(case: Case) -> float:
    """Elements of the fine size over all of the steel."""
    side = build_side(case)
    sizes = mesh_sizes(frame_spacing(side), case.mesh.size_mm, case.mesh.coarse_size_mm)
    shells = side.length * side.height * (1 if side.inner is None else 2)
    members = sum((m.end - m.start) * (m.depth + m.flange_width) for m in side.members)
    return (shells + members) / sizes.fine**2


def _bytes(case: Case, elements: float) -> float:
    from fepipe.fem import pardiso

    has_pardiso = case.analysis.linear_solver != "scipy" and pardiso.library() is not None
    each = _BYTES_PER_ELEMENT["pardiso" if has_pardiso else "scipy"]
    return max(_LEAST_BYTES, _BYTES_AT_START + each * elements)
