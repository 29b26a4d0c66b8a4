"""From a file on disk to TOML tables, whichever editor saved it."""

import codecs
import re
import tomllib
from pathlib import Path
from typing import Any

from fepipe.case.limits import LARGEST_FILE_BYTES
from fepipe.case.spelling import printable
from fepipe.errors import InputError

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)

# What a line that is not TOML often holds, and the cure.
_SLIPS = (
    (r"^```", "Remove this line, which came with pasted text."),
    (r"[“”„«»‘’]", 'Use straight quotes (").'),
    (r"[−–—]\s*\d", "Use a plain hyphen for a minus sign."),
    (r"=\s*[-+]?\d+,\d", "Write decimals with a point, and no thousands separator."),
    (r"=\s*(?i:true|false|yes|no)\s*(#|$)", "Write true or false, in lower case."),
    (r"=\s*[-+]?(\.\d|\d+\.(\s|$))", "Put a digit on each side of the decimal point."),
    (r"=\s*[-+]?\d[\d.]*\s*[^\d\s#.]", "Write the number alone; its unit is in the key's name."),
    (r"=\s*\d+\s+\d", "Write the number without spaces."),
    (r"=\s*[^\W\d]", "Put text in double quotes."),
    (r'=\s*".*\\', "Double each backslash, or use single quotes."),
    (r"=\s*\[", "Write a list as [2.4, 4.8], with commas between its entries."),
)

# [1,8, 3,6] is valid TOML for four whole numbers, but its spacing shows that two were meant.
_DECIMAL_COMMAS = re.compile(r"^\s*(\w+)\s*=\s*(\[(?=[^]]*,\s+\d)[\d,\s]*\d,\d[\d,\s]*\])")


def read_text(path: Path, start: str = "") -> str:
    """`start` is advice for someone who has no such file yet."""
    return decode(read_bytes(path, start), path)


def read_bytes(path: Path, start: str = "") -> bytes:
    try:
        with path.open("rb") as file:
            content = file.read(LARGEST_FILE_BYTES + 1)
    except FileNotFoundError:
        cure = f"Check the path, or {start[0].lower()}{start[1:]}" if start else "Check the path."
        raise InputError(f"{path}: there is no such file. {cure}") from None
    except (OSError, ValueError) as error:
        if isinstance(error, OSError) and path.is_dir():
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
    if b"\0" in content[:2]:  # UTF-16 without a mark: the first character is ASCII
        return ("utf-16-be" if content[0] == 0 else "utf-16-le",)
    return ("utf-8", "cp1251")


def parse_toml(text: str, source: str) -> dict[str, Any]:
    # Text pasted from documents and mail brings no-break spaces and old line ends.
    text = re.sub(r"\r+\n?", "\n", text.lstrip("\ufeff").rstrip("\x1a"))
    text = re.sub("[\u00a0\u202f]", " ", text)
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{source}: is not valid TOML: {_explain(str(error), text)}") from None
    except (RecursionError, ValueError):
        raise InputError(
            f"{source}: holds a number too long or a list too deeply nested to read. Remove it."
        ) from None


def lists_with_decimal_commas(text: str) -> dict[str, str]:
    """Such lists as they were typed, by the last part of their key."""
    matches = (_DECIMAL_COMMAS.match(line[:200]) for line in text.splitlines())
    return {match[1]: match[2] for match in matches if match}


def _explain(error: str, text: str) -> str:
    place = re.search(r"at line (\d+)", error)
    lines = text.split("\n") if place else text.rstrip().split("\n")
    line = lines[int(place[1]) - 1 if place else -1].strip()
    if "overwrite" in error or "twice" in error:
        cure = "Give each key and each table once."
    else:
        cures = (cure for pattern, cure in _SLIPS if re.search(pattern, line[:200]))
        cure = next(cures, "Write key = value or [table], and close each quote and bracket.")
    return f"{error}.\n  {printable(line)}\n  {cure}"
