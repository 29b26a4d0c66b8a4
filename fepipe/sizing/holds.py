"""What keeps each scantling from going further."""

import math
from collections.abc import Iterator, Sequence

from fepipe.messages import message
from fepipe.rules.statements import title
from fepipe.sizing.choice import Chooser
from fepipe.sizing.scantlings import Design
from fepipe.sizing.search import NARROW, WatchedPlace

_NEARLY = 0.015  # in strength


def held_by(
    chooser: Chooser, places: Sequence[WatchedPlace], design: Design, number: int
) -> Iterator[str]:
    """Yield, for each dimension of a scantling, what keeps it from being one step smaller."""
    for dimension, step in chooser.stocks[number].steps(design[number], -1):
        cause = step
        if not isinstance(step, str):
            cause = _met(chooser, places, (*design[:number], step, *design[number + 1 :]))
        yield message("sizing.held", size=message(f"sizing.{dimension}"), cause=cause)


def bounds_reached(chooser: Chooser, design: Design) -> list[str]:
    """Return the keys of the bounds that allow nothing heavier."""
    pairs = zip(chooser.stocks, design, strict=True)
    steps = (step for stock, size in pairs for _, step in stock.steps(size, +1))
    return list(dict.fromkeys(step for step in steps if isinstance(step, str)))


def _met(chooser: Chooser, places: Sequence[WatchedPlace], design: Design) -> str:
    if (variant := chooser.variant(design)) is None:
        return message("sizing.fit")
    for check in variant.unmet:
        return message("clause.cited", text=title(check.id), clause=check.clause)
    weakest = min(places, key=lambda place: place.model.predict(design))
    if weakest.model.predict(design)[0] < math.log(NARROW) + _NEARLY:
        return message("sizing.capacity", name=weakest.patch.name)
    return message("sizing.slight")
