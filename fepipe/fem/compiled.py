"""Compilation of the numba kernels, and their cache on disk."""

import contextlib
import hashlib
import os
import pickle
import sys
import tempfile
from collections.abc import Callable, Iterator
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any, TypeVar, cast

import platformdirs

Record = Any  # one item of a structured array; the compiler knows the shapes of its fields
Function = TypeVar("Function", bound=Callable[..., Any])

# Everything but the assumption of finite numbers: a diverged iteration must show as NaN.
_FAST_MATH = {"contract", "reassoc", "arcp", "nsz"}
_MARKER = "complete"


@cache
def cache_folder() -> Path | None:
    """A writable folder named after the kernels' source, or None if there is none.

    numba itself does not notice when a called function in another file changes.
    """
    digest = hashlib.sha256(f"{sys.version} {version('numba')} {__file__}".encode())
    for source in sorted(Path(__file__).parent.rglob("*.py")):
        text = source.read_bytes()
        if b"@kernel" in text or b"llvmlite" in text:
            digest.update(text)
    for root in _cache_roots():
        folder = root / f"kernels-{digest.hexdigest()[:16]}"
        try:
            folder.mkdir(parents=True, exist_ok=True)
            (probe := folder / f"probe-{os.getpid()}").touch()
            probe.unlink()
            _drop_if_damaged(folder)
        except OSError:
            continue
        return folder
    return None


def _drop_if_damaged(folder: Path) -> None:
    """A power cut can leave a file short, and numba would then fail on it at every run."""

    def is_whole(path: Path) -> bool:
        with path.open("rb") as file:
            file.seek(max(file.seek(0, os.SEEK_END) - 1, 0))
            return file.read() == pickle.STOP

    files = list(folder.glob("*/*.nb[ci]"))
    if not all(map(is_whole, files)):
        for path in (folder / _MARKER, *files):
            path.unlink(missing_ok=True)


def _cache_roots() -> Iterator[Path]:
    """The user's cache, the installation, and where both are read-only the temporary folder."""
    with contextlib.suppress(RuntimeError):  # a user with no home
        if (users := platformdirs.user_cache_path("fepipe")).is_absolute():
            yield users
    yield Path(__file__).parent / "__pycache__"
    with contextlib.suppress(OSError):
        user = os.getuid() if hasattr(os, "getuid") else None  # on Windows the folder is private
        root = Path(tempfile.gettempdir(), "fepipe-cache" + ("" if user is None else f"-{user}"))
        root.mkdir(mode=0o700, exist_ok=True)
        status = root.lstat()
        # The cache is code, so it must not be one that another user could have filled.
        if user is None or (status.st_uid == user and not status.st_mode & 0o077):
            yield root


def is_compiled() -> bool:
    """Whether a new process will find the kernels ready."""
    folder = cache_folder()
    return folder is not None and (folder / _MARKER).exists()


def mark_compiled() -> None:
    """Record that every kernel is in the cache."""
    if folder := cache_folder():
        (folder / _MARKER).touch()


def kernel(function: Function, *, is_inlined: bool = True) -> Function:
    """Compile a function that allocates nothing, so needs no reference counts and no GIL."""
    import numba

    options: dict[str, Any] = {"_nrt": False, "no_cfunc_wrapper": True, "forceinline": is_inlined}
    compiled = numba.njit(nogil=True, error_model="numpy", fastmath=_FAST_MATH, **options)(function)
    if folder := cache_folder():
        _cache_in(folder, compiled)
    return cast(Function, compiled)


def _cache_in(folder: Path, compiled: Any) -> None:
    import numba

    config: Any = numba.config
    users_folder, config.CACHE_DIR = config.CACHE_DIR, str(folder)
    try:
        compiled.enable_caching()
    finally:
        config.CACHE_DIR = users_folder
    # The public method first loads the whole compiler, which finished machine code does not need.
    # That takes a tenth of a short run.
    stored = compiled._cache
    stored.load_overload = stored._guard_against_spurious_io_errors()(stored._load_overload)


def kernel_apart(function: Function) -> Function:
    """A kernel of long loops. Inlining it would gain nothing, and take seconds to compile."""
    return kernel(function, is_inlined=False)
