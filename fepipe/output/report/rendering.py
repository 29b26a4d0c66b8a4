"""From a template to a page that needs no network."""

import functools
from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any

import jinja2

from fepipe.output.language.wording import Wording
from fepipe.output.report import typesetting
from fepipe.output.report.cells import outcome
from fepipe.output.tables import without_blanks

_PACKAGE = "fepipe.output.report"


class Numbering:
    """Numbers the figures and tables of one document."""

    def __init__(self, words: Wording) -> None:
        self._words, self._counts = words, Counter[str]()

    def __call__(self, kind: str, caption: str) -> str:
        self._counts[kind] += 1
        return self._words.say(f"text.{kind}", self._counts[kind], caption)


def render_page(package: str, template: str, values: Mapping[str, Any]) -> bytes:
    """Render a template of `package`, which may use the report's style sheet and its table."""
    return b"".join(_pieces(package, template, values))


def page_pieces(
    template: str, words: Wording, values: Mapping[str, Any], *, stamp: str, package: str = _PACKAGE
) -> Iterator[bytes]:
    """Render a template in one language, piece by piece. `stamp` is for the footer."""
    return _pieces(package, template, {**values, "words": words, "say": words.say, "stamp": stamp})


def _pieces(package: str, template: str, values: Mapping[str, Any]) -> Iterator[bytes]:
    pieces = _environment(package).get_template(template).generate(values)
    return (piece.encode("utf-8", errors="replace") for piece in pieces)


@functools.cache
def _environment(package: str) -> jinja2.Environment:
    """Return the one environment of a package, so that each template is compiled once."""
    loaders = [jinja2.PackageLoader(each) for each in (package, _PACKAGE)]
    environment = jinja2.Environment(
        loader=jinja2.ChoiceLoader(loaders), autoescape=True, trim_blocks=True, lstrip_blocks=True
    )
    environment.filters.update(
        symbols=typesetting.symbols,
        formula=typesetting.formula,
        css_string=typesetting.css_string,
        without_blanks=without_blanks,
        outcome=outcome,
        number=jinja2.pass_context(lambda context, *given: context["words"].number(*given)),
        sentence=jinja2.pass_context(lambda context, text: context["words"].sentence(text)),
    )
    return environment
