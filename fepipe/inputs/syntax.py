"""From text to TOML tables, with the cure for each usual slip in the syntax."""

import re
import tomllib
from collections.abc import Iterator
from typing import Any

from fepipe.errors import InputError
from fepipe.inputs.spelling import printable
from fepipe.messages import message

# Their text often starts with a digit, as a drawing's number does.
_KEYS_OF_TEXT = "name|ship|number|revision|date|drawings|profile|steel|grade|\\w*file"
# What a line that is not TOML often holds, and the cure.
_SLIPS = (
    (r"^```", "Remove this line, which came with pasted text."),
    (r"^[^=#\"']*(?![\x00-\x7f])\w", "Type the key in Latin letters. A comment starts with #."),
    (r"[“”„«»‘’]", 'Use straight quotes (").'),
    (rf"^(\w+\.)*({_KEYS_OF_TEXT})\s*=\s*\[?\s*[^\s\"'\[]", "Put text in double quotes."),
    (r"[−–—]\s*\d", "Use a plain hyphen for a minus sign."),
    (r"=\s*[-+]?\d+,\d", "Write decimals with a point, and no thousands separator."),
    (r"=\s*(?i:true|false|yes|no)\s*(#|$)", "Write true or false, in lower case."),
    (r"=\s*[-+]?(\.\d|\d+\.(\s|$))", "Put a digit on each side of the decimal point."),
    (r"=\s*\d[\d.]*\s*[-/]\s*\d", "Write one number, or put text in double quotes."),
    (r"=\s*[-+]?\d[\d.]*\s*[^\d\s#.]", "Write the number alone; its unit is in the key's name."),
    (r"=\s*\d+\s+\d", "Write the number without spaces."),
    (r"=\s*[^\W\d]", "Put text in double quotes."),
    (r'=\s*".*\\', "Double each backslash, or use single quotes."),
    (r"=\s*\[", "Write a list as [2.4, 4.8], with commas between its entries."),
)

_WHOLE_NUMBERS = re.compile(r"""(?<!\w)(\w+)["']?\s*=\s*(\[[\d,\s]{1,5000}\])""")
_COORDINATE_KEYS = ("x_m", "z_m", "at_m", "member_at_m")
# tomllib takes time and memory by the square of a key's parts.
_DEEP_KEY = re.compile(r"""(?:\.[ \t]*+(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')[ \t]*+){30}""")


def plain_line_ends(text: str) -> str:
    return re.sub(r"\r+\n?", "\n", text)


def plain_text(text: str) -> str:
    """Remove the no-break spaces and old line ends that come with pasted text."""
    return re.sub("[\u00a0\u202f]", " ", plain_line_ends(text.lstrip("\ufeff").rstrip("\x1a")))


def parse_toml(text: str, file_name: str) -> dict[str, Any]:
    text = plain_text(text)
    if deep := _DEEP_KEY.search(text):
        line = text.count("\n", 0, deep.start()) + 1
        raise InputError(
            f"{file_name}: line {line} has a key too deeply nested to read. Remove it."
        )
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{file_name}: is not valid TOML: {_explain(str(error), text)}") from None
    except (RecursionError, ValueError):
        raise InputError(
            f"{file_name}: holds a number too long or a list too deeply nested to read. Remove it."
        ) from None


def lists_with_decimal_commas(text: str) -> Iterator[tuple[str, str]]:
    """Yield each list that seems to have decimal commas, with the last part of its key.

    [1,8, 3,6] is valid TOML for four whole numbers, but its spacing shows that two were meant.
    """
    for name, typed in _lists_of_whole_numbers(text):
        is_wrapped = len(typed.splitlines()) > 1 and re.search(r"\d,\d+,\d", typed)
        if re.search(r"\d,\d", typed) and re.search(r",\s+\d", typed) and not is_wrapped:
            yield name, " ".join(typed.split())


def list_warnings(text: str) -> Iterator[str]:
    """Yield a warning for a list such as [2,5], which is valid but may be meant as 2.5."""
    for name, typed in _lists_of_whole_numbers(text):
        if name in _COORDINATE_KEYS and re.search(r"\d,\d", typed):
            written = "".join(typed.split())
            yield (message("warning.whole_numbers", key=name, typed=written))


def _lists_of_whole_numbers(text: str) -> list[tuple[str, str]]:
    return _WHOLE_NUMBERS.findall(re.sub(r"#[^\r\n]*", "", text))


def _explain(error: str, text: str) -> str:
    at_line = re.search(r"at line (\d+)", error)
    lines = text.split("\n") if at_line else text.rstrip().split("\n")
    line = lines[int(at_line[1]) - 1 if at_line else -1].strip()
    if "overwrite" in error or "twice" in error:
        cure = "Give each key and each table once."
    else:
        cures = (cure for pattern, cure in _SLIPS if re.search(pattern, line[:200]))
        cure = next(cures, "Write key = value or [table], and close each quote and bracket.")
    return f"{error}.\n  {printable(line)}\n  {cure}"
