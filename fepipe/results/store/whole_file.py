"""A single file that appears whole or not at all, even on a full disk."""

import contextlib
import secrets
from collections.abc import Iterator
from pathlib import Path

from fepipe.errors import InputError
from fepipe.results.store.moving import move


@contextlib.contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Give a file to write, which takes the place of `path` only if the block ends well."""
    draft = path.parent / f".fepipe-{secrets.token_hex(8)}{path.suffix}"
    try:
        yield draft
        move(draft, path)
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()


@contextlib.contextmanager
def draft_of(path: Path) -> Iterator[Path]:
    """Yield a draft that then replaces a file which the user named. A fault is bad input."""
    try:
        with replacing(path) as draft:
            yield draft
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror or error}.") from error


def write_whole(path: Path, content: bytes) -> None:
    with draft_of(path) as draft:
        draft.write_bytes(content)
