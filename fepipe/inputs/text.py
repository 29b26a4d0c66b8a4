"""From a file on disk to its text, whichever editor saved it."""

import codecs
import contextlib
from pathlib import Path
from typing import NamedTuple

from fepipe.errors import InputError
from fepipe.inputs.limits import LARGEST_FILE_BYTES

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)


class TextFile(NamedTuple):
    """From one reading, so that a hash or a copy is of the very text that was used."""

    content: bytes
    text: str


def read_file(path: Path, start: str = "") -> TextFile:
    """`start` is advice for someone who has no such file yet."""
    content = read_bytes(path, start)
    return TextFile(content, decode(content, path))


def read_text(path: Path, start: str = "") -> str:
    return read_file(path, start).text


def read_bytes(path: Path, start: str = "") -> bytes:
    try:
        with path.open("rb") as file:
            content = file.read(LARGEST_FILE_BYTES + 1)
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
    if len(content) > LARGEST_FILE_BYTES:
        limit = f"{LARGEST_FILE_BYTES / 1e6:g} MB"
        raise InputError(f"{path}: is over {limit}, too large for an input file. Check the path.")
    return content


def decode(content: bytes, path: Path) -> str:
    for encoding in _encodings(content):
        try:
            text = content.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            return text
    raise InputError(f"{path}: is not a text file. Save it as plain text, in UTF-8.")


def _encodings(content: bytes) -> tuple[str, ...]:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return (encoding,)
    # UTF-16 without a mark: each digit, space and line end has a zero byte.
    even, odd = content[::2].count(0), content[1::2].count(0)
    if b"\0" in content[:2] or even + odd > len(content) / 20:
        return ("utf-16-be" if even > odd else "utf-16-le",)
    return ("utf-8", "cp1251")
