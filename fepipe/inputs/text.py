"""From a file on disk to its text, whichever editor saved it."""

import contextlib
from pathlib import Path
from typing import Any, NamedTuple

from charset_normalizer import from_bytes

from fepipe.errors import InputError
from fepipe.inputs.limits import LARGEST_FILE_BYTES
from fepipe.inputs.opened import note_input
from fepipe.messages import message

_ENCODINGS = ["utf_8", "utf_16", "utf_16_le", "utf_16_be", "utf_32", "cp1251"]
# A short file gives the library too little to rank its readings by. Read in either of these two,
# a file in any other has zero bytes.
_RANKS = {"utf_8": 0, "cp1251": 1}
# A table of numbers is in no language, so no reading is dropped for how it looks.
_NO_LANGUAGE: dict[str, Any] = {
    "threshold": 100,
    "language_threshold": 2,
    "preemptive_behaviour": False,
}


class TextFile(NamedTuple):
    """From one reading, so that a hash or a copy is of the very text that was used."""

    content: bytes
    text: str
    warnings: tuple[str, ...] = ()


def read_file(path: Path, start: str = "") -> TextFile:
    """Read a text file. `start` is advice for someone who has no such file yet."""
    return decode(read_bytes(path, start), path)


def read_bytes(path: Path, start: str = "", largest: int = LARGEST_FILE_BYTES) -> bytes:
    try:
        with path.open("rb") as file:
            content = file.read(largest + 1)
    except FileNotFoundError:
        cure = f"Check the path, or {start[0].lower()}{start[1:]}" if start else "Check the path."
        raise InputError(f"{path}: there is no such file. {cure}") from None
    except (OSError, ValueError) as error:
        with contextlib.suppress(OSError):  # a path that cannot be opened may not be examined
            if path.is_dir():
                raise InputError(f"{path}: this is a folder. Name the file in it.") from None
        reason = getattr(error, "strerror", None) or error
        raise InputError(
            f"{path}: cannot be read ({reason}). Check the path and the file's permissions."
        ) from None
    if len(content) > largest:
        limit = f"{largest / 1e6:g} MB"
        raise InputError(f"{path}: is over {limit}, too large for an input file. Check the path.")
    note_input(path)
    return content


def decode(content: bytes, path: Path) -> TextFile:
    readings = from_bytes(content, cp_isolation=_ENCODINGS, **_NO_LANGUAGE)
    texts = {each.encoding: str(each) for each in readings if "\0" not in str(each)}
    encoding = min(texts, key=lambda name: _RANKS.get(name, len(_RANKS)), default=None)
    if encoding is None:
        raise InputError(f"{path}: is not a text file. Save it as plain text, in UTF-8.")
    warning = message("warning.windows_1251", file=path.name)
    return TextFile(content, texts[encoding], (warning,) if encoding == "cp1251" else ())
