"""Symbols and formulas, from the plain text in which they are stored to the page."""

import re

from markupsafe import Markup, escape

_GREEK = {"alpha": "α", "beta": "β", "gamma": "γ", "phi": "φ", "eta": "η", "Delta": "Δ"}
_SIGNS = _GREEK | {"Omega": "Ω", "sqrt": "√", "sy": "σy", "su": "σu"}
_WORD = re.compile(r"[A-Za-z]+")
_UNIT_GAP = re.compile(r"(?<=\d) (?=%|(?:MPa|mm?|МПа|мм?)\b)|(?<=\b[xz] =) |(?<=\b[xz]) (?==)")
_POWER = re.compile(r"\^(?:\(([^()]*)\)|(\d+(?:[.,]\d+)?))")


def symbols(text: str) -> Markup:
    text = _UNIT_GAP.sub("\N{NO-BREAK SPACE}", text)
    return escape(text).replace("P_ult", Markup("P<sub>ult</sub>"))


def formula(text: str) -> Markup:
    text = _WORD.sub(lambda word: _SIGNS.get(word[0], word[0]), text)
    safe = str(escape(text.replace("*", "·").replace("-", "−")))
    return Markup(_POWER.sub(lambda power: f"<sup>{power[1] or power[2]}</sup>", safe))
