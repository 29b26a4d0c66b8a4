"""English or Russian for all that a reader sees.

`report.toml` has the report's own text, by key. The sentences and names of results are
messages, which bring their own Russian.
"""

import contextlib
import re
from collections.abc import Sequence

from fepipe import readings
from fepipe.errors import InputError
from fepipe.messages import Message, templates
from fepipe.output.language.catalogue import catalogue, with_commas
from fepipe.rules.polar.citations import Rules, cite

LANGUAGES = ("en", "ru")
ABSENT = "–"

_POSITION = re.compile(
    r"\b(?:belt-top|belt-bottom|web-frame-midspan|stringer-midspan)\b"
    r"|\b(?:place|screened|bay|web-frame|stringer|deck)-(?=\d)"
)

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
    "frame_set": 100 * readings.FRAME_SET_SHARE,
    "longitudinal_set": 100 * readings.LONGITUDINAL_SET_SHARE,
    "support": 100 * readings.SUPPORT_FROM_DEPTH,
    "reserve": readings.RESERVE_FACTOR,
    "proof": 100 * (readings.PROOF_FACTOR - 1),
    "twin": readings.TWIN_ALLOWANCE,
    "fold": readings.FOLD_THICKNESSES,
    "gauge": readings.STRAIN_GAUGE_MM,
    "error_factor": readings.ERROR_FACTOR,
    "least_error": 100 * readings.LEAST_ERROR,
    "worst_error": 100 * readings.WORST_ERROR,
}


class Wording:
    """One language. `untranslated` gathers the stored sentences that had to stay in English."""

    def __init__(self, lang: str, *, uncoded: bool = False, rules: Rules = "RS") -> None:
        """`uncoded` is for results that hold no ids, whose English must be matched to patterns."""
        if lang not in LANGUAGES:
            raise InputError(f"--lang is {lang!r}, but must be one of {', '.join(LANGUAGES)}.")
        self.lang, self._uncoded = lang, uncoded
        self._rules = rules
        self.untranslated: set[str] = set()
        self._method = {name: self.number(value, "g") for name, value in _METHOD.items()}

    def say(self, key: str, *values: object) -> str:
        """The report's own text."""
        section, name = key.split(".", 1)
        texts = catalogue("report.toml")
        if own := self._rules == "IACS" and texts["under_iacs"].get(f"{section}_{name}"):
            text: str = own[LANGUAGES.index(self.lang)]
        else:
            text = self.cite(texts[section][name][LANGUAGES.index(self.lang)])
        return text.format(*values, **self._method)

    def cite(self, text: str) -> str:
        return cite(text, self._rules)

    def method(self, section: str, earlier: Sequence[str] = ()) -> list[str]:
        """A section of the method statement, as the release that made the results had it.

        `earlier` names that release and those after it, such as "0_2".
        """
        texts = catalogue("report.toml")
        sections = [*(f"{section}_of_{release}" for release in earlier), section]
        names = [name for name in texts[section] if name != "editions" or self._rules == "RS"]
        homes = (next(each for each in sections if name in texts.get(each, ())) for name in names)
        said = (self.say(f"{home}.{name}") for home, name in zip(homes, names, strict=True))
        return list(filter(None, said))

    def keys(self, section: str) -> list[str]:
        return [f"{section}.{name}" for name in catalogue("report.toml")[section]]

    def number(self, value: float | None, spec: str = ".4g") -> str:
        return ABSENT if value is None else self.formula(format(value, spec))

    def formula(self, text: str) -> str:
        """Symbols and numbers, with the language's decimal sign."""
        return text if self.lang == "en" else with_commas(text.replace(", ", "; "))

    def position(self, text: str) -> str:
        """With the names that the program gives to positions in this language."""
        return _POSITION.sub(lambda name: self.say(f"position_name.{name[0]}"), text)

    def phrase(self, text: str) -> str:
        """A stored sentence or name. Each sentence is translated whole or not at all."""
        return text if self.lang == "en" or not text else self.position(self._in_russian(text))

    def _in_russian(self, text: str) -> str:
        if isinstance(text, Message):
            # A later release may have stored an id or an argument that this one does not know.
            with contextlib.suppress(KeyError, TypeError, ValueError):
                return text.in_russian()
        elif not re.search("[A-Za-z]", text):
            return with_commas(text)
        elif self._uncoded:
            from fepipe.output.language.matcher import translate

            translated, left = translate(text)
            self.untranslated.update(left)
            return translated
        self.untranslated.add(text)
        return text

    def unit(self, symbol: str) -> str:
        return str(templates(self.lang).get(f"unit.{symbol}", symbol))

    def sentence(self, text: str) -> str:
        return capitalised(self.phrase(text))


def capitalised(text: str) -> str:
    """With a capital first letter, unless the text opens with a key of the case or a symbol."""
    first = text.partition(" ")[0].rstrip(":,;.")
    return text[:1].upper() + text[1:] if first.isalpha() and first.islower() else text
