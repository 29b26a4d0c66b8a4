"""Words as people type them, and values as messages show them."""

import unicodedata
from collections.abc import Iterable
from difflib import get_close_matches

# Cyrillic letters that look like Latin ones, in either case.
_LOOK_ALIKES = str.maketrans("авсенікмортху", "abcehikmoptxy")
_LONGEST_SHOWN = 60


def fold(text: str) -> str:
    """Return the text in lower case, with look-alike letters and unusual spaces made plain."""
    return unicodedata.normalize("NFKC", text).casefold().translate(_LOOK_ALIKES)


def skeleton(word: str) -> str:
    """Return what stays the same in `PC6`, `pc 6`, `PC-6` and Cyrillic `РС6`."""
    return "".join(letter for letter in fold(word) if not (letter.isspace() or letter in "-_–‐"))


def did_you_mean(word: str, known: Iterable[str]) -> str:
    """Return a sentence, after a space, that suggests the nearest known word; or nothing."""
    match = nearest(word, known)
    return f" Did you mean {match}?" if match else ""


def nearest(word: str, known: Iterable[str]) -> str | None:
    by_skeleton = {skeleton(each): each for each in known}
    matches = get_close_matches(skeleton(word[:_LONGEST_SHOWN]), by_skeleton, n=1, cutoff=0.65)
    return by_skeleton[matches[0]] if matches else None


def printable(text: str) -> str:
    """Return the text as one short line, without characters that a terminal would act on."""
    line = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text[:_LONGEST_SHOWN])
    return f"{line}..." if len(text) > _LONGEST_SHOWN else line


def show(value: object) -> str:
    """Return a value in the case file's own notation."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, str):
        return f'"{printable(value)}"'
    if isinstance(value, float):
        return f"{value:.10g}"
    if isinstance(value, dict):
        return "a table"
    if isinstance(value, list | tuple):
        return "a list"
    if isinstance(value, int) and value.bit_length() > 64:
        return "a huge number"
    return printable(str(value))
