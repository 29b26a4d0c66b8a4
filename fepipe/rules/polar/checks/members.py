"""Every member in the strengthened area: its strength if it is a frame, and its proportions."""

from collections.abc import Iterator

from fepipe.rules.finding import fold, with_remedy
from fepipe.rules.polar.checks.context import CheckContext, identical
from fepipe.rules.polar.checks.frames import duties
from fepipe.rules.polar.checks.remedies import lightest_frame, stouter_member
from fepipe.rules.polar.checks.spans import Spans
from fepipe.rules.polar.checks.stability import proportions, settings
from fepipe.rules.result import Check, Remedy
from fepipe.side import Member


def checked_members(context: CheckContext, layout: Spans) -> list[Member]:
    """Return the members to check, frames first. A deck is a plated structure (1.2.10)."""
    frames = [
        frame
        for frame, spans in layout.spans.items()
        if any(context.loads(span.region) for span in spans)
    ]
    others = (each for each in context.pieces.items() if each[1].kind not in ("frame", "deck"))
    return frames + [piece for piece, member in others if context.is_in_ice(member)]


def member_checks(context: CheckContext, layout: Spans, *, remedies: bool) -> Iterator[Check]:
    for group in identical(checked_members(context, layout)):
        first = group[0]
        loaded = list(duties(context, layout, group)) if first.kind == "frame" else []
        placed = settings(context, group)
        findings = [finding for duty in loaded for finding in duty.findings(first.section)]
        for setting, names in placed.items():
            findings += proportions(context, setting, first.section, names)
        checks = fold(findings)
        remedy: Remedy | None = None
        if remedies and any(check.verdict == "fail" for check in checks):
            if loaded:
                remedy = lightest_frame(context, group, list(placed), loaded)
            else:
                remedy = stouter_member(context, first, list(placed))
        yield from with_remedy(checks, remedy)
