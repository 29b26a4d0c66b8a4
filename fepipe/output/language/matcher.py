"""Russian for the results of release 0.1, which hold English alone. Its patterns are frozen."""

import functools
import re
from typing import NamedTuple

from fepipe.output.language.catalogue import catalogue, with_commas

_NUMBER = r"[-+]?\d[\d,]*(?:\.\d+)?(?:e[-+]?\d+)?"
_HOLES = {"{#}": f"({_NUMBER})", "{=}": "(.+?)", "{}": "(.+?)"}
_HOLE = re.compile(r"(\{[#=]?\})")
_SLOT = re.compile(r"\{(\d+)(:of)?\}")
_JOINTS = (re.compile(r"(?<=\.)( )(?=[A-Z])"), re.compile("(; )"), re.compile("(, )"))
_NAME_SECTIONS = ("units", "places", "parts")
_LONGEST_MATCHED = 4000  # characters; a longer text is no sentence of the program's


class _Pattern(NamedTuple):
    english: re.Pattern[str]
    holes: list[str]
    russian: str
    is_name: bool


def translate(text: str) -> tuple[str, list[str]]:
    """The text, and those of its sentences that fit no pattern and so stay whole in English."""
    if (russian := _russian(text)) is not None:
        return russian, []
    sentences = _JOINTS[0].split(text)[::2]
    left = [each for each in sentences if _russian(each) is None]
    return " ".join(_russian(each) or each for each in sentences), left


@functools.cache
def _patterns() -> list[_Pattern]:
    """Those with the most fixed text first, so that the closest fit wins.

    The article comes off before all else, or it would hide the pattern that fits the name.
    """
    entries = [
        (english, russian, title in _NAME_SECTIONS)
        for title, section in catalogue("patterns.ru.toml").items()
        if title != "genitive"
        for english, russian in section.items()
    ]
    entries.sort(key=lambda entry: (entry[0] != "the {}", -len(_HOLE.sub("", entry[0]))))
    patterns = []
    for english, russian, is_name in entries:
        pieces = _HOLE.split(english)
        expression = "".join(_HOLES.get(piece) or re.escape(piece) for piece in pieces)
        patterns.append(_Pattern(re.compile(expression, re.DOTALL), pieces[1::2], russian, is_name))
    return patterns


@functools.lru_cache(maxsize=4096)
def _russian(text: str, name_only: bool = False) -> str | None:
    """A name holds only names, or "web of the" could take a whole sentence for its member."""
    if len(text) > _LONGEST_MATCHED:
        return None
    if not re.search("[A-Za-z]", text):
        return with_commas(text)
    # Several sentences go one by one first, or a hole that is copied could swallow the rest.
    if not name_only and (joined := _piece_by_piece(text, _JOINTS[0])) is not None:
        return joined
    for pattern in _patterns():
        if (pattern.is_name or not name_only) and (found := pattern.english.fullmatch(text)):
            pieces = zip(pattern.holes, found.groups(), strict=True)
            filled = [_filling(hole, piece, pattern.is_name) for hole, piece in pieces]
            if None not in filled:
                return _fill(pattern.russian, [each or "" for each in filled])
    if name_only:
        return None
    return _piece_by_piece(text, _JOINTS[1]) or _piece_by_piece(text, _JOINTS[2])


def _filling(hole: str, text: str, name_only: bool) -> str | None:
    if hole == "{#}":
        return text.replace(",", "\N{NO-BREAK SPACE}").replace(".", ",")
    return text if hole == "{=}" else _russian(text, name_only)


def _piece_by_piece(text: str, joint: re.Pattern[str]) -> str | None:
    pieces = joint.split(text)
    if len(pieces) == 1:
        return None
    for index in range(0, len(pieces), 2):
        if (russian := _russian(pieces[index])) is None:
            return None
        pieces[index] = russian
    return "".join(pieces)


def _fill(russian: str, values: list[str]) -> str:
    def value(slot: re.Match[str]) -> str:
        text = values[int(slot[1])]
        return _genitive(text) if slot[2] else text

    return _SLOT.sub(value, russian)


def _genitive(name: str) -> str:
    forms: dict[str, str] = catalogue("patterns.ru.toml")["genitive"]
    head = max((head for head in forms if name.startswith(head)), key=len, default=None)
    return name if head is None else forms[head] + name.removeprefix(head)
