"""Symbols and formulas, from the plain text in which they are stored to the page."""

import re

from markupsafe import Markup, escape

_GREEK = {"alpha": "α", "beta": "β", "gamma": "γ", "phi": "φ", "eta": "η", "Delta": "Δ"}
_SIGNS = _GREEK | {"Omega": "Ω", "omega": "ω", "sqrt": "√", "sy": "σy", "su": "σu"}
_SIGNS["betaN"] = "β′"  # the normal frame angle
_WORD = re.compile(r"[A-Za-z]+")
_UNIT_GAP = re.compile(
    r"(?<=\d) (?=%|(?:MPa|mm?|МПа|мм?)\b)|(?<=\b[xz] =) |(?<=\b[xz]) (?==)|(?<=\bшп\.) "
)
_POWER = re.compile(r"\^(?:\(([^()]*)\)|(\d+(?:[.,]\d+)?))")
_INDEX = re.compile(r"\b([^\W_]{1,3})_([^\W_]+)\b")
_UNIT_POWER = re.compile(r"(?<!\S)(c?m)([234])(?![^\s.,])")


def symbols(text: str) -> Markup:
    text = _unit_powers(_UNIT_GAP.sub("\N{NO-BREAK SPACE}", text))
    return escape(text).replace("P_ult", Markup("P<sub>ult</sub>"))


def formula(text: str) -> Markup:
    text = _WORD.sub(lambda word: _SIGNS.get(word[0], word[0]), text)
    steps, gap, unit = text.rpartition(" ")  # before its unit, an m2 is a symbol
    text = steps + gap + _unit_powers(unit)
    safe = _INDEX.sub(r"\1<sub>\2</sub>", str(escape(text.replace("*", "·").replace("-", "−"))))
    return Markup(_POWER.sub(lambda power: f"<sup>{power[1] or power[2]}</sup>", safe))


def css_string(text: str) -> Markup:
    """Quote any text for the style sheet, where HTML's escapes do not protect."""
    escaped = (c if c.isalnum() or c in " .,-" else f"\\{ord(c):06x} " for c in text)
    return Markup(f'"{"".join(escaped)}"')


def _unit_powers(text: str) -> str:
    return _UNIT_POWER.sub(lambda unit: unit[1] + {"2": "²", "3": "³", "4": "⁴"}[unit[2]], text)
