"""The package's files of text."""

import functools
import tomllib
from importlib import resources
from typing import Any


@functools.cache
def catalogue(name: str) -> dict[str, Any]:
    return tomllib.loads(
        resources.files("fepipe.output.language").joinpath(name).read_text("utf-8")
    )
