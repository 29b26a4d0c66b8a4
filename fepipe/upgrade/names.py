"""The names that earlier versions stored as plain English, and what can be read from them."""

import re
from collections.abc import Collection
from dataclasses import replace
from typing import TypeVar

from fepipe.layout.patch import position_name
from fepipe.messages import Message
from fepipe.results.json import map_text
from fepipe.results.run import Assessment, RunResult
from fepipe.rules.statements import title

Result = TypeVar("Result", bound=Assessment)

_GENERATED = re.compile(
    r"(?P<prefix>.+-)??(?:(?P<rule>belt-top|belt-bottom|web-frame-midspan|stringer-midspan)"
    r"(?P<area>-.+)?|(?P<search>place|screened|web-frame|stringer|deck)-(?P<number>\d+))"
)
_GROUPS = {
    "inner-side": "inner",
    "other": "bracket|stiffener|collar",
    "flanges": "flange of",
    "web-frames": "web frame",
    "stringers": "stringer",
    "frames": "frame",
    "shell": "shell",
}


def with_coded_names(result: Result, own: Collection[str]) -> Result:
    """Give each generated name its Russian, and its position an origin. `own` are the user's."""
    origins: dict[str, str] = {}

    def coded(text: str) -> str:
        found = _GENERATED.fullmatch(text)
        if not found or text in own or text.removeprefix(found["prefix"] or "") in own:
            return text
        origins[text] = stem = found["rule"] or found["search"]
        return position_name(stem, found["area"] or found["number"] or "", found["prefix"] or "")

    result = map_text(result, coded)
    patches = (replace(each, origin=origins.get(each.name, "")) for each in result.patches)
    return replace(result, patches=tuple(patches))


def with_titles(run: RunResult) -> RunResult:
    """Return the run with each check's title in its reasons, in place of the check's id."""
    ids = {check.id for check in run.checks}

    def titled(word: str) -> str:
        return title(word) if word in ids else word

    def reason(text: str) -> str:
        english = re.sub(r"\w+\.\w+", lambda word: titled(word[0]), text)
        if not isinstance(text, Message):
            return english
        return Message(english, text.id, map_text(text, titled).arguments)

    bases = tuple(replace(each, reason=reason(each.reason)) for each in run.bases)
    return replace(run, reason=reason(run.reason), bases=bases)


def group_of(part: str) -> str:
    """Return the viewer's group for the name of a part."""
    own_words = part.partition(" (")[0]  # the rest may be the user's name for a deck
    return next((g for g, words in _GROUPS.items() if re.search(words, own_words)), "other")


def is_web_of(part: str, member: str) -> bool:
    """Say whether a part is a member's web. The member's name may go on to name a span."""
    web = part.removeprefix("web of the ")
    return member == web or member.startswith((f"{web},", f"{web} "))
