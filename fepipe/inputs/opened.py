"""The files that the present command has read, which it must never delete or replace."""

import contextlib
import os
from collections.abc import Iterator
from contextvars import ContextVar
from pathlib import Path

_opened: ContextVar[set[Path] | None] = ContextVar("opened", default=None)


@contextlib.contextmanager
def guarding_inputs() -> Iterator[None]:
    """Mark the extent of one command. A command within another shares its inputs."""
    outer = _opened.get()
    token = _opened.set(set() if outer is None else outer)
    try:
        yield
    finally:
        _opened.reset(token)


def note_input(path: Path) -> None:
    if (opened := _opened.get()) is not None:
        opened.add(Path(os.path.realpath(path)))


def is_input(path: Path) -> bool:
    """Say whether the path is an input, even through a link or in another letter case."""
    real = os.path.realpath(path).casefold()
    alike = (each for each in _opened.get() or () if str(each).casefold() == real)
    return path.exists() and any(each.exists() and path.samefile(each) for each in alike)
