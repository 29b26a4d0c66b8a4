"""The passport's report: one HTML file that needs no network."""

import base64
from collections.abc import Mapping

import jinja2

from fepipe.passport.report.chapters import chapters, is_number
from fepipe.passport.result import PassportResult


def render(result: PassportResult, plots: Mapping[str, bytes], case_text: str) -> bytes:
    # The second loader holds the style sheet of the grillage's report.
    loaders = [
        jinja2.PackageLoader("fepipe.passport.report", "."),
        jinja2.PackageLoader("fepipe.output.report"),
    ]
    environment = jinja2.Environment(
        loader=jinja2.ChoiceLoader(loaders),
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
        undefined=jinja2.StrictUndefined,
    )
    page = environment.get_template("passport.html.j2").render(
        result=result,
        chapters=list(chapters(result)),
        plots={name: base64.b64encode(picture).decode("ascii") for name, picture in plots.items()},
        case_text=case_text,
        is_number=is_number,
    )
    return page.encode("utf-8", errors="replace")
