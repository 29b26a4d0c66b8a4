"""What a run's coverage and reserve say beside its verdict, on the terminal and in the report."""

from collections import Counter
from collections.abc import Iterator
from typing import get_args

from fepipe.output.language.wording import Wording
from fepipe.readings import RESERVE_FACTOR
from fepipe.results.run import PlaceStatus, RunResult, with_margins
from fepipe.results.sweep import SweepResult


def coverage_lines(result: RunResult, words: Wording) -> Iterator[str]:
    if places := result.coverage:
        counts = Counter(place.status for place in places)
        yield words.say("text.coverage", len(places), *(counts[s] for s in get_args(PlaceStatus)))
        stated = with_margins(result)  # a result of release 0.2 does not hold them
        yield from margin_lines(stated.governing_margin_percent, stated.margin_percent, words)


def margin_lines(governing: float | None, proved: float | None, words: Wording) -> Iterator[str]:
    """The two margins, which always stand together."""
    if governing is not None:
        yield words.say("text.governing_margin", words.number(governing, "+.1f"))
    if proved is not None:
        yield words.say("text.proved_margin", words.number(proved, "+.1f"))
    elif governing is not None:
        yield words.say("text.no_proved_margin")


def lowered_reserve(result: RunResult | SweepResult, words: Wording) -> str | None:
    if (factor := result.reserve_factor or RESERVE_FACTOR) >= RESERVE_FACTOR:
        return None
    return words.say("text.reserve", words.number(factor, "g"))
