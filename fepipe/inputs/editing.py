"""Change a valid TOML text, and leave its comments and order.

tomlkit gathers the entries of an array of tables, and leaves their comments behind. So it is given
no more of the text than has to change.
"""

import re
import tomllib
from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from typing import Any

import tomlkit

from fepipe.inputs.problems import Key, dotted

_BEFORE_HEADER_OR_COMMENT = re.compile(r"^(?=[ \t]*[\[#])", re.MULTILINE)


def with_values(text: str, values: Mapping[Key, object]) -> str:
    """Return the text with new values for these keys, which it has to contain already."""
    pieces = list(_pieces(text))
    tables = [tomllib.loads(piece) for piece in pieces]
    for key, value in values.items():
        number, (*parents, last) = _find(tables, key)
        table: Any = (document := tomlkit.parse(pieces[number]))
        for part in parents:
            table = table[part]
        table[last] = value
        pieces[number] = tomlkit.dumps(document)
    return "".join(pieces)


def inline(value: Any) -> Any:
    """Return the value in brackets and braces, a form that may stand wherever a key may."""
    if isinstance(value, dict):
        table = tomlkit.inline_table()
        table.update({key: inline(each) for key, each in value.items()})
        return table
    if isinstance(value, list):
        array = tomlkit.array()
        array.extend(map(inline, value))
        return array.multiline(any(isinstance(each, dict) for each in value))
    return value


def cut_after(text: str, names: Collection[str]) -> tuple[str, str]:
    """Split the text after the keys at the top and the last table of any of these names."""
    pieces = list(_pieces(text))
    found = (n for n, piece in enumerate(pieces) if tomllib.loads(piece).keys() & names)
    end = max(found, default=0) + 1
    return "".join(pieces[:end]), "".join(pieces[end:])


def _pieces(text: str) -> Iterator[str]:
    """Yield the keys at the top, and then each table with the comments above it."""
    piece = comments = ""
    for lines in _BEFORE_HEADER_OR_COMMENT.split(text):
        if all(line.strip()[:1] in ("", "#") for line in lines.split("\n")):
            comments += lines
            continue
        if lines.lstrip().startswith("["):
            with suppress(tomllib.TOMLDecodeError):  # then the line is inside a list or a string
                tomllib.loads(piece)
                yield piece
                piece = ""
        piece, comments = piece + comments + lines, ""
    yield piece + comments


def _find(tables: list[dict[str, Any]], key: Key) -> tuple[int, Key]:
    """Return the piece that has the key, and the key with entries counted within that piece."""
    parts = list(key)
    for number, table in enumerate(tables):
        found: Any = table
        for depth, part in enumerate(parts):
            if isinstance(part, int) and part >= len(found):
                parts[depth] = part - len(found)
                break
            if isinstance(part, str) and part not in found:
                break
            found = found[part]
        else:
            return number, tuple(parts)
    raise KeyError(dotted(key))
