"""The verdict as the report opens with it, and all that qualifies it."""

from collections.abc import Iterator
from typing import NamedTuple

from fepipe.output.coverage import coverage_lines, lowered_reserve
from fepipe.output.highest_class import class_lines
from fepipe.output.language.wording import Wording
from fepipe.output.report.position_tables import margin_percent
from fepipe.output.stored import Stored
from fepipe.results.governing import governing_position
from fepipe.results.position import PatchResult
from fepipe.results.sweep import known_weakest


class Banner(NamedTuple):
    headline: str
    style: str
    findings: list[str]


def banner(stored: Stored, words: Wording, warnings: int) -> Banner:
    """Return the banner. Its headline holds what a reader of PASS alone must not miss."""
    result = stored.result
    marginal = [patch.name for patch in stored.solved if patch.marginal]
    reserve = lowered_reserve(result, words)
    found = {"marginal": marginal, "eased": result.eased, "reserve": reserve}
    caveats = [name for name in found if found[name] and result.verdict == "pass"]

    lines = list(_reasons(stored, words))
    if len(result.bases) > 1:
        lines += (
            f"{words.say('row.under', load_case.name)}. {words.sentence(load_case.reason)}"
            for load_case in result.bases
        )
    lines += map(words.sentence, stored.notices)
    lines += coverage_lines(result, words)
    if reserve:
        lines.append(reserve)
    if result.eased:
        lines.append(words.say("text.eased"))
    if (patch := governing_position(stored.solved)) is not None:
        lines.append(_governing(patch, words))
    if marginal:
        lines.append(words.say("text.marginal", ", ".join(map(words.name, marginal))))
    if classes := class_lines(result.highest_classes, in_full=False):
        lines += map(words.sentence, classes)
        has_polar_class = not all(each.borrows_method for each in result.bases)
        if has_polar_class and not any(each.confirmed for each in result.highest_classes):
            lines[-1] += " " + words.say("text.formulas_alone")
    elif result.highest_class:
        lines.append(words.say("text.highest_class", result.highest_class))
    if warnings:
        lines.append(words.say("text.warnings", warnings))
    headline = ", ".join(words.say(f"verdict.{key}") for key in (result.verdict, *caveats))
    return Banner(headline, "marginal" if caveats else result.verdict, lines)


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


def _governing(patch: PatchResult, words: Wording) -> str:
    required = words.number(patch.required_mpa, ".3f")
    capacity, error, allowable = (
        words.number(mpa, ".3f")
        for mpa in (patch.capacity_mpa, patch.capacity_error_mpa, patch.allowable_mpa)
    )
    margin = words.number(margin_percent(patch), "+.1f")
    if patch.held_mpa is not None:
        found = words.say("text.held", words.number(patch.held_mpa, ".3f"), error)
    elif patch.capacity_mpa is None:
        bound = words.number(patch.capacity_lower_bound_mpa, ".3f")
        found = words.say("text.no_capacity", bound, required)
    else:
        found = words.say("text.capacity", capacity, error)
    if patch.allowable_mpa:
        by = words.say(f"allowable.{patch.allowable_by}")
        found += " " + words.say("text.margin", allowable, by, required, margin)
    member = words.phrase(patch.governing_member)
    return f"{words.say('text.governing', words.name(patch.name), member)} {found}"
