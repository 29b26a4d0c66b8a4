"""The report's files of text, and numbers within text as Russian writes them."""

import functools
import re
import tomllib
from importlib import resources
from typing import Any

_DECIMAL_POINT = re.compile(r"(?<![\d.])(\d+)\.(\d+)(?![\d.]*\d)")  # spares a clause's number


@functools.cache
def catalogue(name: str) -> dict[str, Any]:
    return tomllib.loads(
        resources.files("fepipe.output.language").joinpath(name).read_text("utf-8")
    )


def with_commas(text: str) -> str:
    return _DECIMAL_POINT.sub(r"\1,\2", text)
