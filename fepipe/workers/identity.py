"""What has to be the same before one result may stand for another."""

import hashlib
from functools import cache
from importlib.metadata import version
from pathlib import Path

from fepipe.assess.batch.job import Job

_NUMERICAL_LIBRARIES = ("gmsh", "numba", "numpy", "scipy")


@cache
def source_hash() -> str:
    """Of the package's code, which includes its version. It is the same on every system."""
    home = Path(__file__).parents[1]
    digest = hashlib.sha256()
    for name in sorted(path.relative_to(home).as_posix() for path in home.rglob("*.py")):
        digest.update(f"\0{name}\0".encode())
        digest.update((home / name).read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()


def job_key(job: Job, case_sha256: str) -> str:
    """The parsed case counts as well as its file, since a study changes it in memory."""
    solver = getattr(job.solver, "__module__", "")
    program = (source_hash(), _library_versions(), solver)
    task = (case_sha256, job.case, job.patch, job.required_mpa, job.with_fields)
    return hashlib.sha256(ascii((program, task)).encode()).hexdigest()[:32]


@cache
def _library_versions() -> tuple[str, ...]:
    return tuple(version(name) for name in _NUMERICAL_LIBRARIES)
