"""Exchange a folder's files for staged ones, in a way that can be undone after a kill."""

import json
from collections.abc import Sequence
from pathlib import Path

from fepipe.results.store.moving import move


class Swap:
    """Files leave `home` for `replaced`, then others arrive from `staging`.

    A note of the moves stands in `replaced` until the last one is made.
    """

    def __init__(self, home: Path, staging: Path, replaced: Path) -> None:
        self._home, self._staging = home, staging
        self._away, self._note = replaced / "files", replaced / "moves.json"

    def make(self, leaving: Sequence[str], arriving: Sequence[str]) -> None:
        """Move the files in the order given, or else change nothing."""
        stamps = {name: _stamp(self._staging / name) for name in arriving}
        self._away.mkdir(parents=True, exist_ok=True)
        self._note.write_text(json.dumps([list(leaving), stamps]), encoding="ascii")
        try:
            for name in leaving:
                _move(self._home / name, self._away / name)
            for name in arriving:
                _move(self._staging / name, self._home / name)
        except BaseException:
            self.undo()
            raise
        self._note.unlink()

    def undo(self) -> None:
        """Take back a swap that did not end. A file that the user has put here since stays."""
        try:
            leaving, stamps = json.loads(self._note.read_bytes())
        except (FileNotFoundError, ValueError):  # none was begun
            return
        for name in reversed(stamps):
            arrived, staged = self._home / name, self._staging / name
            if _is_inside(name) and not staged.exists() and _stamp(arrived) == stamps[name]:
                _move(arrived, staged)
        for name in reversed(leaving):
            away, home = self._away / name, self._home / name
            if _is_inside(name) and away.exists() and not home.exists():
                _move(away, home)
        self._note.unlink()


def _is_inside(name: str) -> bool:
    """Say whether a noted name stays inside the folder. Someone else may have written the note."""
    return not Path(name).anchor and ".." not in Path(name).parts


def _move(file: Path, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    move(file, target)


def _stamp(path: Path) -> list[int] | None:
    """Return the marks of a file that a move keeps and an edit changes."""
    if not path.is_file():
        return None
    status = path.stat()
    return [status.st_size, status.st_mtime_ns]
