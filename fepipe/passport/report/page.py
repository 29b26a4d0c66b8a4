"""The passport's report: one HTML file that needs no network."""

import base64
from collections.abc import Mapping

from fepipe.output.report.rendering import render_page
from fepipe.passport.report.chapters import chapters
from fepipe.passport.result import PassportResult


def render(result: PassportResult, plots: Mapping[str, bytes], case_text: str) -> bytes:
    values = {
        "result": result,
        "chapters": list(chapters(result)),
        "plots": {name: base64.b64encode(png).decode("ascii") for name, png in plots.items()},
        "case_text": case_text,
    }
    return render_page("fepipe.passport.report", "passport.html.j2", values)
