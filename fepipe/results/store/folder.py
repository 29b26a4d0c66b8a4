"""The results folder: a run's files are staged, then replace the earlier run's together.

A list of the files written, with their hashes, tells the program's files from the user's.
A file that is not on it, or has changed since, is never deleted or overwritten.
"""

import contextlib
import errno
import itertools
import os
import secrets
import shutil
from collections.abc import Callable, Iterable, Iterator, Mapping
from datetime import datetime
from pathlib import Path

from filelock import FileLock, Timeout

from fepipe.errors import InputError
from fepipe.messages import message
from fepipe.results.record import RESULT_FILE
from fepipe.results.ship import SHIP_FILE
from fepipe.results.store.files import (
    digest,
    digests,
    flush_to_disk,
    is_among,
    link_or_copy,
    own_files,
    write_list,
)
from fepipe.results.store.finished import JOBS_FILES
from fepipe.results.store.moving import move
from fepipe.results.store.swap import Swap
from fepipe.results.sweep import SWEEP_FILE

STATE_FOLDER = ".fepipe"
_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
_REPORT_FILE = "report.html"
_REPORTED = {RESULT_FILE, SWEEP_FILE, SHIP_FILE}  # any of them makes a report stale


class ResultsFolder:
    """Write into `staging`, then call `publish`. Get one from `open_folder`."""

    def __init__(self, path: Path, record: str) -> None:
        self.path = path
        self.is_incomplete = False
        self.earlier_copy: Path | None = None  # where `publish` will keep what it replaces
        self._record_name = record  # each kind of batch has its own, and its own list of files
        self.finished = path / STATE_FOLDER / f"finished-{Path(record).stem}"
        self.staging = path / STATE_FOLDER / "staging"
        self._replaced = path / STATE_FOLDER / "replaced"
        self._swap = Swap(path, self.staging, self._replaced)

    @property
    def has_result(self) -> bool:
        """Whether a finished run's result stands in the folder."""
        return (self.path / self._record_name).is_file()

    @property
    def warnings(self) -> tuple[str, ...]:
        """For the result, if the earlier one goes to a subfolder."""
        if self.earlier_copy is None:
            return ()
        return (message("warning.earlier_kept", folder=self.earlier_copy.name),)

    def reserve(self, patterns: Iterable[str], copies: Mapping[str, bytes]) -> None:
        """Stage `copies`, and refuse now if the run's files could not take their places."""
        names = set(copies)
        for pattern in patterns:
            self._try_name(Path(pattern.replace("*", "")))
            names |= {found.relative_to(self.path).as_posix() for found in self.path.glob(pattern)}
            if (subfolder := self.path / Path(pattern).parent).is_file():
                names.add(subfolder.name)
        for name, content in copies.items():
            (self.staging / name).write_bytes(content)
        self.refuse_if_blocked(names)

    def refuse_if_blocked(self, names: Iterable[str]) -> None:
        if blocked := self._blocked(names, self._own_files(self._record_name)):
            raise InputError(_in_the_way(self.path, blocked))

    def mark_incomplete(self) -> None:
        """A part of the work broke off, so its results must not cost the earlier ones."""
        self.is_incomplete = True
        if self.earlier_copy is None and self.has_result:
            self.earlier_copy = self._new_subfolder("earlier")

    def publish(self) -> None:
        """Replace the earlier run's files by the staged ones, or else change nothing."""
        record = self._record_name
        own, staged = self._own_files(record), digests(self.staging)
        if blocked := self._blocked(staged, own):
            raise InputError(f"{_in_the_way(self.path, blocked)} {self._set_aside()}")
        # What remains in the way is the user's own copy of the same bytes, and stays theirs.
        new = {
            name: known
            for name, known in staged.items()
            if not (self.path / name).exists() or is_among(self.path, name, own)
        }
        stale = self._own_files(_REPORT_FILE) if staged.keys() & _REPORTED else {}
        # The record leaves first and arrives last, so never stands beside another run's files.
        leaving = sorted(own | stale, key=lambda name: name != record)
        try:
            if self.earlier_copy is not None:
                self._copy(leaving, self.earlier_copy)
            if record in staged:
                flush_to_disk(self.staging / record)
            write_list([*own.items(), *new.items()], self.path / _list_name(record))
            self._swap.make(leaving, sorted(new, key=lambda name: name == record))
        except OSError as error:
            if error.errno in _NO_ROOM:
                raise
            raise InputError(
                f"{self.path}: the earlier results cannot be replaced: {error}. {self._set_aside()}"
            ) from error

    def clear_staging(self) -> None:
        """Drop whatever an unfinished run left, and bring back what it had moved away."""
        self._swap.undo()
        for folder in (self.staging, self._replaced):
            shutil.rmtree(folder, ignore_errors=True)

    def _try_name(self, file: Path) -> None:
        """As deep as a finished job's files lie, since Windows limits a whole path's length."""
        deeper = len(str(self.finished / JOBS_FILES)) - len(str(self.staging))
        name, probe = file.name, self.staging / ("p" * (deeper - 1))
        try:
            (probe / file).parent.mkdir(parents=True, exist_ok=True)
            (probe / file).touch()
        except UnicodeEncodeError as error:
            raise InputError(
                f"{self.path}: \"{name}\" cannot be a file's name in this system's encoding, "
                f"{error.encoding}. Set the variable PYTHONUTF8=1, or choose another name."
            ) from error
        except OSError as error:
            if error.errno in _NO_ROOM:
                raise
            raise InputError(
                f'{self.path}: "{name}" cannot be a file\'s name here: {error.strerror}. '
                "Choose another name, or a shorter --out."
            ) from error
        shutil.rmtree(probe)

    def _copy(self, names: Iterable[str], target: Path) -> None:
        """With their lists, so that the copy is a results folder like any other."""
        draft = self._replaced / "copy"
        for name in (*names, *map(_list_name, (self._record_name, _REPORT_FILE))):
            if (self.path / name).exists():
                link_or_copy(self.path / name, draft / name)
        draft.mkdir(parents=True, exist_ok=True)
        move(draft, target)

    def _set_aside(self) -> str:
        """Keep a finished run that cannot be published, and say where."""
        kept = self._new_subfolder("run")
        move(self.staging, kept)
        return f"This run's results are in {kept}."

    def _new_subfolder(self, word: str) -> Path:
        stem = f"{word}-{datetime.now():%Y%m%d-%H%M%S}"
        names = itertools.chain([stem], (f"{stem}-{number}" for number in itertools.count(2)))
        return next(self.path / name for name in names if not os.path.lexists(self.path / name))

    def _blocked(self, names: Iterable[str], own: Mapping[str, str]) -> list[str]:
        def is_free(name: str) -> bool:
            present, staged = self.path / name, self.staging / name
            if not os.path.lexists(present) or is_among(self.path, name, own):
                return True
            return present.is_file() and staged.is_file() and digest(present) == digest(staged)

        return sorted(name for name in names if not is_free(name))

    def _own_files(self, record: str) -> dict[str, str]:
        return own_digests(self.path, record)


def own_digests(path: Path, record: str) -> dict[str, str]:
    """Of the files that came with this record, and that nobody has changed."""
    return own_files(path, path / _list_name(record))


@contextlib.contextmanager
def open_folder(path: Path, record: str = RESULT_FILE) -> Iterator[ResultsFolder]:
    """Take the folder for one run. It is refused if it is in use or cannot be written."""
    folder = ResultsFolder(path, record)
    with contextlib.ExitStack() as stack:
        try:
            (path / STATE_FOLDER).mkdir(parents=True, exist_ok=True)
            stack.enter_context(FileLock(path / STATE_FOLDER / "lock", timeout=0))
            stack.callback(folder.clear_staging)
            folder.clear_staging()
            # The state folder may be writable where the folder itself no longer is.
            # `tempfile` would try for ever on Windows.
            (probe := path / f"{STATE_FOLDER}-{secrets.token_hex(8)}").mkdir()
            probe.rmdir()
            folder.staging.mkdir()
        except Timeout:
            raise InputError(
                f"{path}: another run is writing here. Wait for it, or choose another --out."
            ) from None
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


@contextlib.contextmanager
def publishing(
    path: Path,
    record: str = RESULT_FILE,
    patterns: Iterable[str] = (),
    copies: Mapping[str, bytes] | None = None,
    *,
    keep_finished: bool = False,
) -> Iterator[ResultsFolder]:
    """Take the folder, reserve the files' names, and publish what is staged if the block ends well.

    Finished jobs are then dropped, unless a rerun has something to resume.
    """
    with open_folder(path, record) as folder:
        folder.reserve(patterns, copies or {})
        yield folder
        folder.publish()
        if not (keep_finished or folder.is_incomplete):
            shutil.rmtree(folder.finished, ignore_errors=True)


def add_report(
    path: Path, write: Callable[[Path], object], is_kept: Callable[[str], bool] = lambda _: False
) -> None:
    """Put a report's files in place of the last one's, and never over the user's own.

    `write` fills a folder while this one is locked, so no run can replace what it reads.
    `is_kept` tells by their names which of the last report's files stay.
    """
    with publishing(path, _REPORT_FILE) as folder:
        write(folder.staging)
        for name in filter(is_kept, own_digests(path, _REPORT_FILE)):
            link_or_copy(path / name, folder.staging / name)
        folder.refuse_if_blocked(each.name for each in folder.staging.iterdir())


def _in_the_way(folder: Path, names: list[str]) -> str:
    return (
        f"{folder}: fepipe would overwrite {', '.join(names)}, which it did not write or which "
        "changed since. Move that away, or use another folder."
    )


def _list_name(record: str) -> str:
    return f"{STATE_FOLDER}/files-{record}"
