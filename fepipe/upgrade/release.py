"""The method of each version whose results do not hold their own."""

import tomllib
from pathlib import Path
from typing import NamedTuple

from fepipe.messages import message
from fepipe.output.language.wording import Texts


class Release(NamedTuple):
    constants: dict[str, float]
    texts: Texts
    notices: tuple[str, ...]
    default_areas: bool  # False if it strengthened only the hull areas that the case named


def release_of(version: str) -> Release:
    table = tomllib.loads(Path(__file__).with_name("releases.toml").read_text("utf-8"))["release"]
    age = next((n for n, each in enumerate(table) if version.startswith(each["version"])), 0)
    own = table[age]
    texts = {key: text for each in table[: age + 1] for key, text in each["texts"].items()}
    notices = (message(own["caution"], version=version),) if "caution" in own else ()
    return Release(own["constants"], texts, notices, own["default_areas"])
