"""The results folder: a run's files are staged, then replace the earlier run's together.

A list of the files written, with their hashes, tells the program's files from the user's.
A file that is not on it, or has changed since, is never deleted or overwritten. Nor is a file
that the command has read as its input.
"""

import contextlib
import errno
import itertools
import os
import secrets
import shutil
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from datetime import datetime
from pathlib import Path

from filelock import Timeout

from fepipe.errors import InputError
from fepipe.inputs.opened import is_input
from fepipe.messages import message
from fepipe.results.record import RESULT_FILE
from fepipe.results.store import outdated
from fepipe.results.store.files import (
    STATE_FOLDER,
    digest,
    digests,
    flush_to_disk,
    is_among,
    link_or_copy,
    list_name,
    own_digests,
    write_list,
)
from fepipe.results.store.finished import JOBS_FILES
from fepipe.results.store.lock import locked
from fepipe.results.store.moving import move
from fepipe.results.store.outdated import RECORDS, REPORT_FILE
from fepipe.results.store.swap import Swap

_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


class ResultsFolder:
    """Write into `staging`, then call `publish`. Get one from `open_folder`."""

    def __init__(self, path: Path, record: str) -> None:
        self.path = path
        self.is_incomplete = False
        self.earlier_copy: Path | None = None  # where `publish` will keep what it replaces
        self.also_replaces: tuple[str, ...] = ()  # other records, whose successors will follow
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
        if self.earlier_copy is None or not self.is_incomplete:
            return ()
        return (message("warning.earlier_kept", folder=self.earlier_copy.name),)

    def make_way(self) -> tuple[str, ...]:
        """Once the record is staged, choose a subfolder for what it outdates, and say so."""
        if not self._outdated():
            return ()
        self.earlier_copy = self.earlier_copy or self._new_subfolder("earlier")
        return (f"The older files of {self.path} are moved to {self.earlier_copy}.",)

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
        records = (self._record_name, *outdated.rivals(self._record_name))
        if refusal := self._refusal(names, {*self._own_files(*records), *self._outdated()}):
            raise InputError(refusal)

    def mark_incomplete(self) -> None:
        """Note that a part of the work broke off, so that the earlier results are kept."""
        self.is_incomplete = True
        if self.earlier_copy is None and self.has_result:
            self.earlier_copy = self._new_subfolder("earlier")

    def publish(self) -> None:
        """Replace the earlier run's files by the staged ones, or else change nothing."""
        record, staged = self._record_name, digests(self.staging)
        own = self._own_files(record)
        self.make_way()
        stale = self._own_files(REPORT_FILE) if record in RECORDS and record in staged else {}
        old = {*own, *stale, *self._own_files(*self.also_replaces), *self._outdated()}
        if refusal := self._refusal(staged, old):
            raise InputError(f"{refusal} {self._set_aside()}")
        # What remains in the way is the user's own copy of the same bytes, and stays theirs.
        new = {
            name: known
            for name, known in staged.items()
            if not (self.path / name).exists() or is_among(self.path, name, old)
        }
        gone = (name for name in old if name in new or not is_input(self.path / name))
        # Records leave first and arrive last, so none ever stands beside another run's files.
        leaving = sorted(gone, key=lambda name: (name != record, name not in RECORDS, name))
        try:
            if self.earlier_copy is not None:
                self._copy(old, self.earlier_copy)
            if record in staged:
                flush_to_disk(self.staging / record)
                outdated.withdraw_summary(self.path, self.staging / record)
            write_list([*own.items(), *new.items()], self.path / list_name(record))
            self._swap.make(leaving, sorted(new, key=lambda name: name == record))
            if record in RECORDS and record in staged:
                outdated.forget_summary(self.path)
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
        """Try a name as deep as a job's files lie, since Windows limits a whole path's length."""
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

    def _copy(self, names: Collection[str], target: Path) -> None:
        """Copy these files and their lists, so that `target` is a results folder like any other."""
        draft, records = self._replaced / "copy", {self._record_name, *RECORDS, REPORT_FILE}
        homes = {Path(name).parent for name in names}
        lists = (str(home / list_name(each)) for home in homes for each in records)
        for name in (*names, *lists):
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

    def _refusal(self, names: Iterable[str], own: Collection[str]) -> str | None:
        """Say why files of these names cannot be written, if only `own` files may give way."""

        def changes(name: str) -> bool:
            present, staged = self.path / name, self.staging / name
            is_same = present.is_file() and staged.is_file() and digest(present) == digest(staged)
            return os.path.lexists(present) and not is_same

        changed = sorted(filter(changes, names))
        if inputs := [name for name in changed if is_input(self.path / name)]:
            return (
                f"{self.path / inputs[0]}: is an input of this command, and its results would "
                "replace it. Choose another --out."
            )
        if others := [name for name in changed if not is_among(self.path, name, own)]:
            return (
                f"{self.path}: fepipe would overwrite {', '.join(others)}, which it did not write "
                "or which changed since. Move that away, or use another folder."
            )
        return None

    def _outdated(self) -> set[str]:
        return outdated.outdated_files(
            self.path, self.staging / self._record_name, self.also_replaces
        )

    def _own_files(self, *records: str) -> dict[str, str]:
        return {k: v for record in records for k, v in own_digests(self.path, record).items()}


@contextlib.contextmanager
def open_folder(path: Path, record: str = RESULT_FILE) -> Iterator[ResultsFolder]:
    """Take the folder for one run. It is refused if it is in use or cannot be written."""
    folder = ResultsFolder(path, record)
    with contextlib.ExitStack() as stack:
        try:
            (path / STATE_FOLDER).mkdir(parents=True, exist_ok=True)
            stack.enter_context(locked(path / STATE_FOLDER))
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
) -> tuple[str, ...]:
    """Put a report's files in place of the last one's, and never over the user's own.

    `write` fills a folder while this one is locked, so no run can replace what it reads.
    `is_kept` tells by their names which of the last report's files stay. Returns any warnings.
    """
    with publishing(path, REPORT_FILE) as folder:
        write(folder.staging)
        for name in filter(is_kept, own_digests(path, REPORT_FILE)):
            link_or_copy(path / name, folder.staging / name)
        folder.refuse_if_blocked(each.name for each in folder.staging.iterdir())
        return folder.make_way()
