"""The thickness below which steel is renewed (1.2.11.4)."""

import math
from bisect import bisect_left
from collections.abc import Collection, Iterator
from dataclasses import replace

from fepipe.rules.framing.loaded_side import identical
from fepipe.rules.framing.spans import Spans
from fepipe.rules.polar.checks.context import CheckContext
from fepipe.rules.polar.checks.scantlings import PolarScantlings
from fepipe.rules.polar.formulas.wear import RENEWAL_MARGIN_MM
from fepipe.rules.result import Check, Renewal

_STEPS_PER_MM = 100  # as it is printed
_RESTING_ON_THE_SHELL = ("frame.shear_area", "frame.plastic_modulus", "frame.support")


def renewal(context: CheckContext, layout: Spans, checks: tuple[Check, ...]) -> Iterator[Renewal]:
    """Yield the renewal thicknesses. The shell is also a flange; a member keeps its own."""
    for check in checks:
        if check.id == "plating.net_thickness" and check.required is not None:
            net_mm = _least_shell(context, layout, check.members, check.required)
            yield Renewal(check.members, "plating", net_mm, net_mm + RENEWAL_MARGIN_MM)
    for group in identical(context.checked_members(layout)):
        first, names = group[0], tuple(member.name for member in group)
        web_mm, flange_mm = first.web_thickness, first.flange_thickness
        yield Renewal(names, "web", web_mm, web_mm + RENEWAL_MARGIN_MM)
        if first.is_flanged and not first.given.is_bulb:
            yield Renewal(names, "flange", flange_mm, flange_mm + RENEWAL_MARGIN_MM)


def _least_shell(
    context: CheckContext, layout: Spans, names: Collection[str], required_mm: float
) -> float:
    """Return the least net thickness of these strakes at which no further member fails."""
    side = context.side

    def failures(thickness: float | None) -> int:
        strakes = tuple(
            replace(each, thickness=thickness) if thickness and each.name in names else each
            for each in side.strakes
        )
        worn = CheckContext(context.case, replace(side, strakes=strakes))
        checks = PolarScantlings(worn, layout).member_checks(remedies=False)
        return sum(c.members_not_passing for c in checks if c.id in _RESTING_ON_THE_SHELL)

    has_mm = min(strake.thickness for strake in side.strakes if strake.name in names)
    if has_mm <= required_mm or failures(required_mm) <= (now := failures(None)):
        return required_mm
    steps = range(math.ceil(required_mm * _STEPS_PER_MM), math.floor(has_mm * _STEPS_PER_MM) + 1)
    first = bisect_left(steps, True, key=lambda step: failures(step / _STEPS_PER_MM) <= now)
    return steps[first] / _STEPS_PER_MM if first < len(steps) else has_mm
