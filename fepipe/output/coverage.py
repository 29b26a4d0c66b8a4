"""What a run's coverage and reserve say beside its verdict, on the terminal and in the report."""

from collections import Counter
from collections.abc import Iterator
from typing import get_args

from fepipe.output.language.wording import Wording
from fepipe.results.run import Assessment, PlaceStatus, RunResult
from fepipe.rules.statements import title


def coverage_lines(result: RunResult, words: Wording) -> Iterator[str]:
    if checks := [each for each in result.checks if each.basis and each.utilisation]:
        worst = max(checks, key=lambda each: each.utilisation or 0.0)
        use, name = words.number(worst.utilisation, ".3f"), words.sentence(title(worst.id))
        yield words.say("text.formulas_lead", worst.basis, use, name)
    if result.coverage:
        yield search_line(result, words)
        yield from margin_lines(result.governing_margin_percent, result.margin_percent, words)


def search_line(result: RunResult, words: Wording) -> str:
    """Count the positions and the places. A position of the rule need not be one of the places."""
    names = {patch.name for patch in result.patches}
    counts = Counter(
        "run" if place.status == "proved" and place.by in names else place.status
        for place in result.coverage
    )
    found = (words.say(f"count.{s}", counts[s]) for s in get_args(PlaceStatus) if counts[s])
    return words.say("text.coverage", len(names), len(result.coverage), "; ".join(found))


def margin_lines(governing: float | None, proved: float | None, words: Wording) -> Iterator[str]:
    """Yield the two margins, which always stand together."""
    if governing is not None:
        yield words.say("text.governing_margin", words.number(governing, "+.1f"))
    if proved is not None:
        yield words.say("text.proved_margin", words.number(proved, "+.1f"))
    elif governing is not None:
        yield words.say("text.no_proved_margin")


def lowered_reserve(result: Assessment, words: Wording) -> str | None:
    """Return a sentence if the case asks for less reserve than the method's default."""
    factors = result.reserve_factor, result.constants.get("reserve_factor", 1.0)
    if result.bases and result.bases[0].formulas_decide:  # such a class asks for no reserve
        factors = result.particulars.limits.get("reserve_factor", factors[1]), factors[1]
    is_asked = not (result.bases and all(each.formulas_decide for each in result.bases))
    if factors[0] >= factors[1] or not is_asked:
        return None
    return words.say("text.reserve", *(words.number(each, "g") for each in factors))
