"""What a finished folder was made of, so that work whose input has not changed can stand."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from fepipe.results.store.files import STATE_FOLDER, own_digests
from fepipe.results.store.whole_file import write_whole


@dataclass(frozen=True)
class Stamp:
    folder: Path
    records: Sequence[str]
    key: str  # of the input and the program

    def holds(self) -> bool:
        """Say whether the stamp was written for this key, and the records' files are unchanged."""
        return self._path.is_file() and self._path.read_bytes() == self._content()

    def write(self) -> None:
        write_whole(self._path, self._content())

    @property
    def _path(self) -> Path:
        return self.folder / STATE_FOLDER / "made-of"

    def _content(self) -> bytes:
        files = [sorted(own_digests(self.folder, record).items()) for record in self.records]
        return ascii((self.key, files)).encode()
