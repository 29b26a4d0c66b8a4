"""English or Russian for all that a reader sees.

`report.toml` has the report's own text, by key. The sentences and names of results are
messages, which bring their own Russian.
"""

import contextlib
import re
import string
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence

from fepipe.errors import InputError
from fepipe.messages import Message, templates
from fepipe.output.language.catalogue import catalogue, with_commas
from fepipe.rules.polar.citations import Rules, cite

LANGUAGES = ("en", "ru")
ABSENT = "–"

Texts = Mapping[str, Sequence[str]]  # the English and the Russian, by key


class Wording:
    """One language. `untranslated` gathers the stored sentences that had to stay in English."""

    def __init__(
        self,
        lang: str,
        rules: Rules = "RS",
        constants: Mapping[str, float] | None = None,
        texts: Texts | None = None,
    ) -> None:
        """Quote a result's `constants`, and say its own `texts` in place of the catalogue's."""
        if lang not in LANGUAGES:
            raise InputError(f"--lang is {lang!r}, but must be one of {', '.join(LANGUAGES)}.")
        self.lang, self._rules, self._texts = lang, rules, texts or {}
        self.untranslated: set[str] = set()
        quoted = {name: self.number(value, "g") for name, value in (constants or {}).items()}
        self._constants = defaultdict(lambda: ABSENT, quoted)

    def say(self, key: str, *values: object) -> str:
        """Return the report's own text for a key, with these values put in."""
        section, name = key.split(".", 1)
        texts, column = catalogue("report.toml"), LANGUAGES.index(self.lang)
        if own := self._rules == "IACS" and texts["under_iacs"].get(f"{section}_{name}"):
            text: str = own[column]
        else:
            text = self.cite(self._texts.get(key, texts[section][name])[column])
        return string.Formatter().vformat(text, values, self._constants)

    def cite(self, text: str) -> str:
        return cite(text, self._rules)

    def method(self, section: str, without: Collection[str] = ()) -> list[str]:
        """Return the paragraphs of one section of the method statement, but for those named."""
        keys = (key for key in self.keys(section) if key.partition(".")[2] not in without)
        return list(filter(None, map(self.say, keys)))

    def keys(self, section: str) -> list[str]:
        return [f"{section}.{name}" for name in catalogue("report.toml")[section]]

    def number(self, value: float | None, spec: str = ".4g") -> str:
        return ABSENT if value is None else self.formula(format(value, spec))

    def formula(self, text: str) -> str:
        """Return symbols and numbers with the language's decimal sign."""
        return text if self.lang == "en" else with_commas(text.replace(", ", "; "))

    def name(self, text: str) -> str:
        """Translate a name that the program gave. A user's own words stay as they are."""
        return self.phrase(text) if isinstance(text, Message) else text

    def phrase(self, text: str) -> str:
        """Translate a stored sentence or name, either whole or not at all."""
        return text if self.lang == "en" or not text else self._in_russian(text)

    def clause(self, text: str) -> str:
        """Translate a citation. Clause 4.1 is not a decimal number, and keeps its point."""
        return self.phrase(text) if re.search("[A-Za-z]", text) else text

    def _in_russian(self, text: str) -> str:
        if isinstance(text, Message):
            # A later release may have stored an id or an argument that this one does not know.
            with contextlib.suppress(KeyError, TypeError, ValueError):
                return text.in_russian()
        elif not re.search("[A-Za-z]", text):
            return with_commas(text)
        self.untranslated.add(text)
        return text

    def unit(self, symbol: str) -> str:
        return str(templates(self.lang).get(f"unit.{symbol}", symbol))

    def sentence(self, text: str) -> str:
        return capitalised(self.phrase(text))


def capitalised(text: str) -> str:
    """Capitalise the first letter, unless the text opens with a key of the case or a symbol."""
    first = text.partition(" ")[0].rstrip(":,;.").removesuffix("'s")
    return text[:1].upper() + text[1:] if first.isalpha() and first.islower() else text
