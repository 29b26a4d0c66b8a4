"""The verdict as the report opens with it, and all that qualifies it."""

import re
from collections.abc import Collection, Iterator
from typing import NamedTuple

from fepipe.messages import Message
from fepipe.output.coverage import coverage_lines, lowered_reserve
from fepipe.output.language.wording import Wording
from fepipe.output.report.position_tables import margin_percent
from fepipe.output.stored import Stored
from fepipe.results.governing import governing_position
from fepipe.results.position import PatchResult
from fepipe.results.run import RunResult
from fepipe.results.sweep import known_weakest
from fepipe.rules.polar.formulas.hull import POLAR_CLASSES
from fepipe.rules.statements import title


class Banner(NamedTuple):
    headline: str
    style: str
    findings: list[str]


def banner(stored: Stored, words: Wording, warnings: int) -> Banner:
    """The headline holds what a reader of the word PASS alone must not miss."""
    result = stored.result
    marginal = [patch.name for patch in stored.runs if patch.marginal]
    reserve = lowered_reserve(result, words)
    found = {"marginal": marginal, "eased": result.eased, "reserve": reserve}
    caveats = [name for name in found if found[name] and result.verdict == "pass"]

    lines = list(_reasons(stored, words))
    if len(result.bases) > 1:
        lines += (
            f"{words.say('row.under', load_case.name)}. {_reason(load_case.reason, result, words)}"
            for load_case in result.bases
        )
    if earlier := stored.earlier_releases:
        lines.append(words.say(f"text.run_again_of_{earlier[0]}", result.fepipe))
    lines += coverage_lines(result, words)
    if reserve:
        lines.append(reserve)
    if result.eased:
        lines.append(words.say("text.eased"))
    if stored.holds_another_case:
        lines.append(words.say("text.other_case"))
    if (patch := governing_position(stored.runs)) is not None:
        lines.append(_governing(patch, words))
    if marginal:
        lines.append(words.say("text.marginal", words.position(", ".join(marginal))))
    if result.highest_class:
        lines.append(words.say("text.highest_class", result.highest_class))
    if result.unconfirmed:
        lines.append(words.say("text.unconfirmed"))
    if warnings:
        lines.append(words.say("text.warnings", warnings))
    headline = ", ".join(words.say(f"verdict.{key}") for key in (result.verdict, *caveats))
    return Banner(headline, "marginal" if caveats else result.verdict, lines)


def _reasons(stored: Stored, words: Wording) -> Iterator[str]:
    result, sweep = stored.result, stored.sweep
    reason = _reason(result.reason, result, words)
    if sweep is None:
        yield reason
        return
    if stored.sweep_only:
        yield from (reason, words.say("text.sweep_only"))
    else:
        yield words.say("text.run", reason)
        yield words.say("text.sweep", words.sentence(sweep.reason))
        if known_weakest(sweep):
            yield words.say("text.sweep_weakest", words.position(sweep.weakest or ""))
    if sweep.basis and (len(result.bases) > 1 or sweep.basis not in POLAR_CLASSES):
        yield words.say("text.swept_under", sweep.basis)


def _reason(stored: str, result: RunResult, words: Wording) -> str:
    return words.sentence(_titled(stored, {check.id for check in result.checks}))


def _titled(text: str, ids: Collection[str]) -> str:
    """With each check's title in place of its id."""
    if text in ids:
        return title(text)
    english = re.sub(r"\w+\.\w+", lambda word: title(word[0]) if word[0] in ids else word[0], text)
    if not isinstance(text, Message):
        return english
    lists = {
        name: tuple(_titled(item, ids) for item in value)
        for name, value in text.arguments.items()
        if isinstance(value, tuple)
    }
    return Message(english, text.id, {**text.arguments, **lists})


def _governing(patch: PatchResult, words: Wording) -> str:
    required = words.number(patch.required_mpa, ".3f")
    capacity, error, allowable = (
        words.number(mpa, ".3f")
        for mpa in (patch.capacity_mpa, patch.capacity_error_mpa, patch.allowable_mpa)
    )
    margin = words.number(margin_percent(patch), "+.1f")
    if patch.capacity_mpa is None:
        bound = words.number(patch.capacity_lower_bound_mpa, ".3f")
        found = words.say("text.no_capacity", bound, required)
    elif patch.allowable_mpa is None:
        found = words.say("text.margin_of_0_1", capacity, required, margin)
    else:
        found = words.say("text.capacity", capacity, error)
    if patch.allowable_mpa:
        by = words.say(f"allowable.{patch.allowable_by}")
        found += " " + words.say("text.margin", allowable, by, required, margin)
    member = words.phrase(patch.governing_member)
    return f"{words.say('text.governing', words.position(patch.name), member)} {found}"
