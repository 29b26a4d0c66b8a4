"""What has to be the same before one result may stand for another."""

import dataclasses
import hashlib
import platform
from collections.abc import Iterator, Sequence
from functools import cache
from importlib.metadata import version
from pathlib import Path

import numpy as np

_NUMERICAL_LIBRARIES = ("gmsh", "numba", "numpy", "scipy")


@cache
def code_hash() -> str:
    """Hash the package's code, which includes its version, alike on every system."""
    home = Path(__file__).parents[1]
    digest = hashlib.sha256()
    files = (*home.rglob("*.py"), home / "messages" / "en.toml")
    for name in sorted(path.relative_to(home).as_posix() for path in files):
        digest.update(f"\0{name}\0".encode())
        digest.update((home / name).read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()


def task_key(task: object) -> str:
    """Hash all that the task holds, together with the program that would perform it."""
    return task_keys([task])[0]


def task_keys(tasks: Sequence[object]) -> list[str]:
    """Return each task's key. What several of them hold, such as a source, is hashed once."""
    known: dict[int, bytes] = {}
    program = code_hash(), tuple(versions().values())
    return [_digest((program, task), known).hex()[:32] for task in tasks]


def _digest(value: object, known: dict[int, bytes]) -> bytes:
    digest = hashlib.sha256()
    for piece in _contents(value, known):
        digest.update(len(piece).to_bytes(8) + piece)
    return digest.digest()


def _contents(value: object, known: dict[int, bytes]) -> Iterator[bytes]:
    """Yield a value's bytes: equal for equal values, unlike a pickle, and never abbreviated.

    `known` has the digests of the dataclasses that were met before, by their identities.
    """
    if isinstance(value, np.generic):
        value = value.item()
    if type(value) is int:  # a stored result may give a count back as a float
        value = float(value)
    kind = str if isinstance(value, str) else type(value)  # a message counts as its text
    yield f"{kind.__module__}.{kind.__qualname__}".encode()
    if isinstance(value, str | int | float | None):
        yield ascii(value).encode()
    elif isinstance(value, np.ndarray):
        yield from (f"{value.dtype} {value.shape}".encode(), value.tobytes())
    elif dataclasses.is_dataclass(value):
        if id(value) not in known:
            fields = [getattr(value, field.name) for field in dataclasses.fields(value)]
            known[id(value)] = _digest(fields, known)
        yield known[id(value)]
    elif isinstance(value, dict):
        yield from _contents(list(value.items()), known)
    elif isinstance(value, tuple | list):
        yield len(value).to_bytes(8)
        for item in value:
            yield from _contents(item, known)
    else:
        raise TypeError(f"a task cannot be known by a {type(value).__name__} that it holds")


@cache
def versions() -> dict[str, str]:
    """Return the versions of Python and of the libraries on which the numbers depend."""
    return {"python": platform.python_version()} | {n: version(n) for n in _NUMERICAL_LIBRARIES}
