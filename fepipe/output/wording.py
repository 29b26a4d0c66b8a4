"""English or Russian for all that a reader sees.

`messages.toml` has the report's own text, by key. Results are stored in English, so their
sentences are matched against the patterns of `phrases.ru.toml`; one that fits none stays English.
"""

import functools
import re
import tomllib
from importlib import resources
from typing import Any, NamedTuple

from fepipe.errors import InputError
from fepipe.rules import readings

LANGUAGES = ("en", "ru")
ABSENT = "–"

_METHOD = {
    "near": readings.CAPACITY_POINTS_PERCENT[0],
    "far": readings.CAPACITY_POINTS_PERCENT[1],
    "bound": 100 * readings.LOWER_BOUND_SHARE,
    "depths": readings.LONGEST_SPAN_DEPTHS,
    "hardening": readings.HARDENING_RATIO,
    "bow": readings.BOW_RATIO,
    "sweep": readings.SWEEP_RATIO,
    "fall": 100 * readings.COLLAPSE_FALL,
    "strain_limit": 100 * readings.STRAIN_LIMIT,
    "strain_guard": 100 * readings.STRAIN_GUARD,
    "fold": readings.FOLD_THICKNESSES,
    "unstable": 100 * (readings.MARGIN_UNSTABLE - 1),
    "buckled": 100 * (readings.MARGIN_BUCKLED - 1),
}
_NUMBER = r"[-+]?\d[\d,]*(?:\.\d+)?(?:e[-+]?\d+)?"
_HOLES = {"{#}": f"({_NUMBER})", "{=}": "(.+?)", "{}": "(.+?)"}
_HOLE = re.compile(r"(\{[#=]?\})")
_SLOT = re.compile(r"\{(\d+)(:of)?\}")
_DECIMAL_POINT = re.compile(r"(?<![\d.])(\d+)\.(\d+)(?![\d.]*\d)")  # spares a clause's number
_JOINTS = (re.compile(r"(?<=\.)( )(?=[A-Z])"), re.compile("(; )"), re.compile("(, )"))
_NAME_SECTIONS = ("units", "places", "parts")
_LONGEST_MATCHED = 4000  # characters; a longer text is no sentence of the program's


class _Pattern(NamedTuple):
    english: re.Pattern[str]
    holes: list[str]
    russian: str
    is_name: bool


class Wording:
    """One language. `untranslated` gathers the stored sentences that had to stay in English."""

    def __init__(self, lang: str) -> None:
        if lang not in LANGUAGES:
            raise InputError(f"--lang is {lang!r}, but must be one of {', '.join(LANGUAGES)}.")
        self.lang = lang
        self.untranslated: set[str] = set()
        self._method = {name: self.number(value, "g") for name, value in _METHOD.items()}

    def say(self, key: str, *values: object) -> str:
        """The report's own text."""
        section, name = key.split(".", 1)
        text: str = catalogue("messages.toml")[section][name][LANGUAGES.index(self.lang)]
        return text.format(*values, **self._method)

    def keys(self, section: str) -> list[str]:
        return [f"{section}.{name}" for name in catalogue("messages.toml")[section]]

    def number(self, value: float | None, spec: str = ".4g") -> str:
        return ABSENT if value is None else self.formula(format(value, spec))

    def formula(self, text: str) -> str:
        """Symbols and numbers, with the language's decimal sign."""
        if self.lang == "en":
            return text
        return _DECIMAL_POINT.sub(r"\1,\2", text.replace(", ", "; "))

    def phrase(self, text: str) -> str:
        """A stored sentence or name. Each sentence is translated whole or not at all."""
        if self.lang == "en" or not text:
            return text
        if (russian := _russian(text)) is not None:
            return russian
        sentences = _JOINTS[0].split(text)[::2]
        self.untranslated.update(each for each in sentences if _russian(each) is None)
        return " ".join(_russian(each) or each for each in sentences)


def capitalised(text: str) -> str:
    """With a capital first letter, unless the text opens with a key of the case or a symbol."""
    first = text.partition(" ")[0].rstrip(":,;.")
    return text[:1].upper() + text[1:] if first.isalpha() and first.islower() else text


@functools.cache
def catalogue(name: str) -> dict[str, Any]:
    return tomllib.loads(resources.files("fepipe.output").joinpath(name).read_text("utf-8"))


@functools.cache
def _patterns() -> list[_Pattern]:
    """Those with the most fixed text first, so that the closest fit wins."""
    entries = [
        (english, russian, title in _NAME_SECTIONS)
        for title, section in catalogue("phrases.ru.toml").items()
        if title != "genitive"
        for english, russian in section.items()
    ]
    patterns = []
    for english, russian, is_name in sorted(entries, key=lambda e: -len(_HOLE.sub("", e[0]))):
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
        return _DECIMAL_POINT.sub(r"\1,\2", text)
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
    forms: dict[str, str] = catalogue("phrases.ru.toml")["genitive"]
    head = max((head for head in forms if name.startswith(head)), key=len, default=None)
    return name if head is None else forms[head] + name.removeprefix(head)
