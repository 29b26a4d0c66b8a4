"""From a template to a page that needs no network."""

from collections.abc import Callable, Mapping
from typing import Any

import jinja2

from fepipe.output.report import typesetting


def render_page(
    package: str,
    template: str,
    values: Mapping[str, Any],
    filters: Mapping[str, Callable[..., Any]] | None = None,
) -> bytes:
    """A template of `package`, which may use the report's style sheet and its table."""
    loaders = [jinja2.PackageLoader(each) for each in (package, "fepipe.output.report")]
    environment = jinja2.Environment(
        loader=jinja2.ChoiceLoader(loaders), autoescape=True, trim_blocks=True, lstrip_blocks=True
    )
    environment.filters.update(symbols=typesetting.symbols, formula=typesetting.formula)
    environment.filters.update(filters or {})
    return environment.get_template(template).render(values).encode("utf-8", errors="replace")
