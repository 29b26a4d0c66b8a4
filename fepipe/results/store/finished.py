"""Jobs that have finished, kept so that a batch that is killed can resume.

Each is a folder that appears whole or not at all, and holds plain data, never code.
"""

import json
import shutil
from collections.abc import Callable
from pathlib import Path

from fepipe.results.json import Record, from_plain
from fepipe.results.record import write_result
from fepipe.results.store.files import digests, link_or_copy
from fepipe.results.store.moving import move

_RESULT, _HASHES, _FILES = "result.json", "hashes.json", "files"
JOBS_FILES = Path("k" * 32, _FILES)  # where they lie, with a key of the real length


class Finished:
    """Results by key, each with the files that belong to it."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._asked: set[str] = set()

    def save(self, key: str, result: object, write_files: Callable[[Path], None]) -> None:
        draft = self._path / "draft"
        for stale in (draft, self._path / key):
            shutil.rmtree(stale, ignore_errors=True)
        (draft / _FILES).mkdir(parents=True)
        write_files(draft / _FILES)
        write_result(result, draft / _RESULT)
        (draft / _HASHES).write_text(json.dumps(_hashes(draft)), encoding="ascii")
        move(draft, self._path / key)

    def load(self, key: str, kind: type[Record]) -> Record | None:
        """Return a stored result, or None if it is missing or damaged, as by a power cut."""
        entry = self._path / key
        self._asked.add(key)
        try:
            if json.loads((entry / _HASHES).read_bytes()) != _hashes(entry):
                return None
            return from_plain(json.loads((entry / _RESULT).read_bytes()), kind)
        except (OSError, ValueError):
            return None

    def drop_others(self) -> None:
        """Delete the jobs that nobody has asked for."""
        for entry in self._path.glob("*"):
            if entry.name not in self._asked:
                shutil.rmtree(entry, ignore_errors=True)

    def copy_files(self, key: str, target: Path) -> None:
        files = self._path / key / _FILES
        for path in files.rglob("*"):
            if path.is_file():
                link_or_copy(path, target / path.relative_to(files))


def _hashes(entry: Path) -> dict[str, str]:
    return {name: known for name, known in digests(entry).items() if name != _HASHES}
