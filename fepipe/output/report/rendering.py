"""From a template to a page that needs no network."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from typing import Any

import jinja2

from fepipe.output.language.wording import Wording
from fepipe.output.report import typesetting
from fepipe.output.report.cells import outcome
from fepipe.output.tables import without_blanks
from fepipe.results.run import Heading

_PACKAGE = "fepipe.output.report"


class Numbering:
    """Numbers the figures and tables of one document."""

    def __init__(self, words: Wording) -> None:
        self._words, self._counts = words, Counter[str]()

    def __call__(self, kind: str, caption: str) -> str:
        self._counts[kind] += 1
        return self._words.say(f"text.{kind}", self._counts[kind], caption)


def title_block(
    document: Mapping[str, str], result: Heading, words: Wording
) -> list[tuple[str, str]]:
    """Return the labels and the entries. Those for signatures stand even when they are empty."""
    entries = {"subject": result.name, **document}
    entries |= {key: document.get(key, "") for key in ("prepared_by", "checked_by")}
    entries |= {"rule": words.name(result.rule_edition), "program": f"fepipe {result.fepipe}"}
    return [(words.say(f"document.{key}"), text) for key, text in entries.items()]


def render_page(package: str, template: str, values: Mapping[str, Any]) -> bytes:
    """Render a template of `package`, which may use the report's style sheet and its table."""
    return b"".join(_pieces(package, template, values, {}))


def page_pieces(
    template: str, words: Wording, values: Mapping[str, Any], *, stamp: str, package: str = _PACKAGE
) -> Iterator[bytes]:
    """Render a template in one language, piece by piece. `stamp` is for the footer."""
    # That is a string in the style sheet, where HTML's escapes do not protect.
    own = {"words": words, "say": words.say, "stamp": re.sub(r"[^\w. ,+-]", "", stamp)}
    filters = {"number": words.number, "sentence": words.sentence, "outcome": outcome}
    return _pieces(package, template, {**values, **own}, filters)  # type: ignore[arg-type]


def _pieces(
    package: str,
    template: str,
    values: Mapping[str, Any],
    filters: Mapping[str, Callable[..., Any]],
) -> Iterator[bytes]:
    loaders = [jinja2.PackageLoader(each) for each in (package, _PACKAGE)]
    environment = jinja2.Environment(
        loader=jinja2.ChoiceLoader(loaders), autoescape=True, trim_blocks=True, lstrip_blocks=True
    )
    environment.filters.update(symbols=typesetting.symbols, formula=typesetting.formula)
    environment.filters.update(without_blanks=without_blanks, **filters)
    pieces = environment.get_template(template).generate(values)
    return (piece.encode("utf-8", errors="replace") for piece in pieces)
