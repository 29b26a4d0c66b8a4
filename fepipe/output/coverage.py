"""What a run's coverage and reserve say beside its verdict, on the terminal and in the report."""

import math
from collections import Counter
from collections.abc import Iterator
from typing import get_args

from fepipe.output.language.wording import Wording
from fepipe.results.run import PlaceStatus, RunResult
from fepipe.results.sweep import SweepResult
from fepipe.rules.readings import RESERVE_FACTOR


def coverage_lines(result: RunResult, words: Wording) -> Iterator[str]:
    if places := result.coverage:
        counts = Counter(place.status for place in places)
        yield words.say("text.coverage", len(places), *(counts[s] for s in get_args(PlaceStatus)))
        least = min(place.cleared_to_mpa / place.required_mpa for place in places)
        if least >= 1:
            yield words.say("text.cleared", math.floor(100 * (least - 1) + 1e-6))


def lowered_reserve(result: RunResult | SweepResult, words: Wording) -> str | None:
    if (factor := result.reserve_factor or RESERVE_FACTOR) >= RESERVE_FACTOR:
        return None
    return words.say("text.reserve", words.number(factor, "g"))
