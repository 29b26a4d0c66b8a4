"""What identifies a report: its title block, the ship's particulars and each page's margins."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from fepipe.output.language.wording import Wording
from fepipe.results.particulars import Particulars
from fepipe.results.run import Heading

Entries = list[tuple[str, str]]  # a label and its text

_DIMENSIONS = (
    *("length_m", "ice_length_m", "breadth_m", "depth_m", "draught_m", "displacement_t"),
    *("upper_ice_waterline_m", "lower_ice_waterline_m", "power_kw"),
)
_LONGEST_HEADER = 60  # characters of one entry


class TitleBlock(NamedTuple):
    rows: list[Entries]
    signatures: Entries
    header: tuple[str, str]  # on the left and on the right of each printed page


def title_block(
    result: Heading, given: Particulars, classes: list[str], words: Wording
) -> TitleBlock:
    """Return the block. The document's own entries stand even when empty, to be written in."""

    def entries(*keys: str) -> Entries:
        return [(words.say(f"document.{key}"), known.get(key, "")) for key in keys]

    known = {"subject": result.name, "ice_class": ", ".join(classes), **given.document}
    known |= {"rule": words.name(result.rule_edition), "program": f"fepipe {result.fepipe}"}
    names = entries(*filter(known.get, ("ship", "ice_class")), "number", "revision", "date")
    sizes = [(words.say(f"row.{key}"), words.number(v, ".7g")) for key, v in dimensions(given)]
    rows = [entries("subject"), *([names, sizes] if len(sizes) > 1 else [sizes + names])]
    marks = (f"{label} {_short(text)}" for label, text in entries("number", "revision") if text)
    return TitleBlock(
        [*rows, entries("rule", "program")],
        entries("prepared_by", "checked_by", "approved_by"),
        (_short(known.get("ship") or result.name), " · ".join(marks)),
    )


def dimensions(given: Particulars) -> list[tuple[str, float]]:
    """Return the main dimensions that are given, each with its key in the catalogue's [row]."""
    girder = given.hull_girder
    of_girder = {"ice_length_m": girder.get("length_m"), "breadth_m": girder.get("breadth_m")}
    values: Mapping[str, Any] = of_girder | given.ship
    return [(key, values[key]) for key in _DIMENSIONS if values.get(key)]


def _short(text: str) -> str:
    return text if len(text) <= _LONGEST_HEADER else text[: _LONGEST_HEADER - 1] + "…"
