"""The verdict as the report opens with it: its reasons, both margins and what governs."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from fepipe.output.coverage import lowered_reserve, search_line
from fepipe.output.highest_class import class_lines
from fepipe.output.language.wording import Wording
from fepipe.output.report.position_tables import margin_percent
from fepipe.output.report.remarks import stations
from fepipe.output.report.rule_tables import heading_of
from fepipe.output.stored import Stored
from fepipe.results.governing import governing_position
from fepipe.results.position import PatchResult
from fepipe.results.run import RunResult
from fepipe.results.sweep import known_weakest
from fepipe.rules.result import Check
from fepipe.verdicts import WORST_FIRST, Verdict

Fact = tuple[str, str]  # a key of the catalogue's [fact], and the text beside it
CAVEATS = ("marginal", "eased", "reserve")


class Banner(NamedTuple):
    verdict: Verdict
    caveats: list[str]  # what a reader of PASS alone must not miss; keys of [verdict]
    reasons: list[str]
    facts: list[Fact]


class Checks(NamedTuple):
    severity: tuple[int, float]  # of the governing check; the worst sorts first
    governing: str
    met: int
    total: int


def banner(stored: Stored, words: Wording) -> Banner:
    result = stored.result
    marginal = [patch.name for patch in stored.solved if patch.marginal]
    reserve = lowered_reserve(result, words)
    found = zip(CAVEATS, (marginal, result.eased, reserve), strict=True)
    caveats = [name for name, holds in found if holds and result.verdict == "pass"]

    reasons = list(_reasons(stored, words))
    if len(result.bases) > 1:
        reasons += (
            f"{words.say('row.under', load_case.name)}. {words.sentence(load_case.reason)}"
            for load_case in result.bases
        )
    if classes := [each.name for each in result.bases if each.formulas_decide]:
        reasons.append(words.say("text.supporting", ", ".join(classes)))

    facts = list(checks(checks_of(result, words), words))
    if result.coverage:
        facts += margins(result.governing_margin_percent, result.margin_percent, words)
    if (patch := governing_position(stored.solved)) is not None:
        facts += _governing(patch, result, words)
    if result.coverage:
        facts.append(("search", search_line(result, words)))
    if lines := list(_highest_classes(result, words)):
        facts.append(("highest", " ".join(lines)))
    return Banner(result.verdict, caveats, reasons, facts)


def margins(governing: float | None, proved: float | None, words: Wording) -> Iterator[Fact]:
    """Yield the two margins, which always stand together."""
    if governing is not None:
        yield "governing_margin", f"{words.number(governing, '+.1f')} %"
    at_least = words.say("text.at_least", f"{words.number(proved, '+.1f')} %")
    yield "proved_margin", words.say("text.not_proved") if proved is None else at_least


def _reasons(stored: Stored, words: Wording) -> Iterator[str]:
    result, sweep = stored.result, stored.sweep
    reason = words.sentence(result.reason)
    if sweep is None:
        yield reason
        return
    if stored.run is None:
        yield from (reason, words.say("text.sweep_only"))
    else:
        yield words.say("text.run", reason)
        yield words.say("text.sweep", words.sentence(sweep.reason))
        if known_weakest(sweep):
            yield words.say("text.sweep_weakest", words.name(sweep.weakest))
    if sweep.basis:
        yield words.say("text.swept_under", sweep.basis)


def checks_of(result: RunResult, words: Wording, side: str = "") -> list[Checks]:
    """Return the summary of a result's closed-form checks, if it has any."""

    def severity(check: Check) -> tuple[int, float]:
        return WORST_FIRST.index(check.verdict), -(check.utilisation or 0)

    if (worst := min(result.checks, key=severity, default=None)) is None:
        return []
    name = ". ".join(filter(None, [side, heading_of(result, worst, words)]))
    text = words.say("text.governing_check", name, words.clause(worst.clause))
    if worst.utilisation is not None:
        text += " " + words.say("text.utilisation", words.number(worst.utilisation, ".3f"))
    if worst.verdict != "pass" and worst.statement is not None and not worst.required_grade:
        text += " " + words.phrase(worst.statement.text)
    met = sum(check.verdict == "pass" for check in result.checks)
    return [Checks(severity(worst), text, met, len(result.checks))]


def checks(each_side: Sequence[Checks], words: Wording) -> Iterator[Fact]:
    """Yield how many closed-form checks are met, and the one that governs."""
    if each_side:
        met, total = sum(each.met for each in each_side), sum(each.total for each in each_side)
        yield "checks", f"{words.say('text.checks_met', met, total)} {min(each_side).governing}"


def _governing(patch: PatchResult, result: RunResult, words: Wording) -> Iterator[Fact]:
    x, z = patch.x_m + result.origin_x_m, patch.z_m + result.origin_z_m
    place = words.number(x, ".2f"), words.number(z, ".2f")
    member = words.phrase(patch.governing_member)
    key = "text.governing_on_expansion" if stations(result, words) else "text.governing"
    yield "governing", words.say(key, words.name(patch.name), *place, member)
    yield "capacity", _capacity(patch, words)
    if patch.governed_by:
        yield "mode", words.sentence(patch.governed_by)


def _capacity(patch: PatchResult, words: Wording) -> str:
    capacity, error, allowable, required, bound, held = (
        words.number(getattr(patch, f"{name}_mpa"), ".3f")
        for name in (
            *("capacity", "capacity_error", "allowable", "required", "capacity_lower_bound"),
            "held",
        )
    )
    found = []
    if patch.held_mpa is not None:
        found.append(words.say("text.held", held, error))
    elif patch.capacity_mpa is not None:
        found.append(words.say("text.capacity", capacity, error))
    elif patch.is_proved:  # otherwise its reason, below, has the bound
        found.append(words.say("text.bound", bound, words.phrase(patch.stop_reason)))
    if patch.allowable_mpa:
        by = words.say(f"allowable.{patch.allowable_by}")
        margin = words.number(margin_percent(patch), "+.1f")
        found.append(words.say("text.margin", allowable, by, required, margin))
    if patch.verdict != "pass" and getattr(patch.reason, "id", "") != "capacity.below":
        found.append(words.sentence(patch.reason))
    return " ".join(found)


def _highest_classes(result: RunResult, words: Wording) -> Iterator[str]:
    if classes := class_lines(result.highest_classes, in_full=False):
        yield from map(words.sentence, classes)
        has_polar_class = not all(each.borrows_method for each in result.bases)
        if has_polar_class and not any(each.confirmed for each in result.highest_classes):
            yield words.say("text.formulas_alone")
    elif result.highest_class:
        yield words.say("text.highest_class", result.highest_class)
