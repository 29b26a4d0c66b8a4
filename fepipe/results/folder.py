"""The results folder: a run's files are staged, then replace the earlier run's together.

A list of the files written, with their hashes, tells the program's files from the user's.
A file that is not on it, or has changed since, is never deleted or overwritten.
"""

import contextlib
import errno
import hashlib
import json
import os
import shutil
import tempfile
from collections.abc import Callable, Iterable, Iterator, Mapping
from pathlib import Path

from fepipe.errors import InputError
from fepipe.results.lock import try_lock
from fepipe.results.record import RESULT_FILE
from fepipe.results.swap import Swap

STATE_FOLDER = ".fepipe"
_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
_REPORT_FILE = "report.html"  # it speaks of a run and a sweep together, so either makes it stale


class ResultsFolder:
    """Write into `staging`, then call `publish`. Get one from `open_folder`."""

    def __init__(self, path: Path, record: str) -> None:
        self.path = path
        self._record_name = record  # each kind of batch has its own, and its own list of files
        self.finished = path / STATE_FOLDER / f"finished-{Path(record).stem}"
        self.staging = path / STATE_FOLDER / "staging"
        self._replaced = path / STATE_FOLDER / "replaced"
        self._swap = Swap(path, self.staging, self._replaced)
        self._list = path / STATE_FOLDER / f"files-{record}"

    @property
    def has_result(self) -> bool:
        """Whether a finished run's result stands in the folder."""
        return (self.path / self._record_name).is_file()

    def reserve(self, patterns: Iterable[str], copies: Mapping[str, bytes]) -> None:
        """Stage `copies`, and refuse now if the user's files stand where the run's will go."""
        for name, content in copies.items():
            (self.staging / name).write_bytes(content)
        names = {
            found.relative_to(self.path).as_posix()
            for pattern in patterns
            for found in self.path.glob(pattern)
        }
        if blocked := self._blocked({*names, *copies}, self._own_files()):
            raise InputError(_in_the_way(self.path, blocked))

    def publish(self) -> None:
        """Replace the earlier run's files by the staged ones, or else change nothing."""
        own = self._own_files()
        stale = ResultsFolder(self.path, _REPORT_FILE)._own_files()
        staged = {
            path.relative_to(self.staging).as_posix(): _digest(path)
            for path in self.staging.rglob("*")
            if path.is_file()
        }
        if blocked := self._blocked(staged, own):
            raise InputError(f"{_in_the_way(self.path, blocked)} {self._set_aside()}")
        # What remains in the way is the user's own copy of the same bytes, and stays theirs.
        new = {
            name: digest
            for name, digest in staged.items()
            if name in own or not (self.path / name).exists()
        }
        try:
            self._record([*own.items(), *new.items()])
            # The record leaves first and arrives last, so never stands beside another run's files.
            self._swap.make(
                sorted(own | stale, key=lambda name: name != self._record_name),
                sorted(new, key=lambda name: name == self._record_name),
            )
        except OSError as error:
            raise InputError(
                f"{self.path}: the earlier results cannot be replaced: {error}. {self._set_aside()}"
            ) from error

    def clear_staging(self) -> None:
        """Drop whatever an unfinished run left, and bring back what it had moved away."""
        self._swap.undo()
        for folder in (self.staging, self._replaced):
            shutil.rmtree(folder, ignore_errors=True)

    def _set_aside(self) -> str:
        """Keep a finished run that cannot be published, and say where."""
        kept = Path(tempfile.mkdtemp(prefix="run-", dir=self.path))
        for path in list(self.staging.iterdir()):
            path.rename(kept / path.name)
        return f"This run's results are in {kept}."

    def _blocked(self, names: Iterable[str], own: Mapping[str, str]) -> list[str]:
        def is_free(name: str) -> bool:
            present, staged = self.path / name, self.staging / name
            if name in own or not os.path.lexists(present):
                return True
            return present.is_file() and staged.is_file() and _digest(present) == _digest(staged)

        return sorted(name for name in names if not is_free(name))

    def _own_files(self) -> dict[str, str]:
        """Hashes, by name, of the files that the program wrote and nobody has changed."""
        try:
            listed = [(str(name), digest) for name, digest in json.loads(self._list.read_bytes())]
        except (OSError, ValueError, TypeError):
            return {}
        root = self.path.resolve()
        return {
            name: digest
            for name, digest in listed
            if (path := self.path / name).is_file()
            and not path.is_symlink()
            and path.resolve().is_relative_to(root)
            and _digest(path) == digest
        }

    def _record(self, files: list[tuple[str, str]]) -> None:
        draft = self._list.with_suffix(".new")
        draft.write_text(json.dumps(sorted(set(files))), encoding="ascii")
        _flush_to_disk([draft, self.staging / self._record_name])
        draft.replace(self._list)


@contextlib.contextmanager
def open_folder(path: Path, record: str = RESULT_FILE) -> Iterator[ResultsFolder]:
    """Take the folder for one run. It is refused if it is in use or cannot be written."""
    folder = ResultsFolder(path, record)
    with contextlib.ExitStack() as stack:
        try:
            (path / STATE_FOLDER).mkdir(parents=True, exist_ok=True)
            lock = stack.enter_context((path / STATE_FOLDER / "lock").open("ab"))
            if not try_lock(lock):
                raise InputError(
                    f"{path}: another run is writing here. Wait for it, or choose another --out."
                )
            stack.callback(folder.clear_staging)
            folder.clear_staging()
            # The state folder may be writable where the folder itself no longer is.
            Path(tempfile.mkdtemp(prefix=STATE_FOLDER, dir=path)).rmdir()
            folder.staging.mkdir()
        except OSError as error:
            raise InputError(
                f"{path}: results cannot be written here: {error.strerror}. Choose another --out."
            ) from error
        try:
            yield folder
        except OSError as error:
            if error.errno in _NO_ROOM:
                error.add_note(f"Nothing in {path} was replaced. Make room, and run this again.")
            raise


def add_report(path: Path, render: Callable[[], Mapping[str, bytes]]) -> None:
    """Put a report's files in place of the last one's, and never over the user's own.

    `render` is called with the folder locked, so no run can replace the results that it reads.
    """
    with open_folder(path, _REPORT_FILE) as folder:
        folder.reserve((), render())
        folder.publish()


def _in_the_way(folder: Path, names: list[str]) -> str:
    return (
        f"{folder}: fepipe would overwrite {', '.join(names)}, which it did not write or which "
        "changed since. Move that away, or choose another --out."
    )


def _digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _flush_to_disk(paths: Iterable[Path]) -> None:
    for path in paths:
        if path.exists():
            with path.open("r+b") as file:
                os.fsync(file.fileno())
