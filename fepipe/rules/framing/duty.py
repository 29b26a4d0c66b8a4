"""One load on one span of a frame, with the guards that hold under every rule."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache, cached_property

from fepipe.inputs.profiles.profile import Profile
from fepipe.rules.finding import Finding, Requirement
from fepipe.rules.framing.cantilever import cantilever
from fepipe.rules.framing.ends import Carrier
from fepipe.rules.framing.restraint import Restraint
from fepipe.rules.framing.spans import Span
from fepipe.rules.section import Section
from fepipe.side import Side
from fepipe.units import MM_PER_M


class Duty(ABC):
    """The demands of one load on one span, whichever net profile is fitted there.

    A rule gives its formulas in `strength`. They take the span from `design_span` and the ends
    from `fixities`, and never from what the case says of them.
    """

    support_clause: str  # the clause which assumes that both ends are supported
    # `Scantlings` sets these two. Without the second, no neighbour helps to support a bar.
    members: tuple[str, ...] = ()
    duties_of: Callable[[Carrier], tuple[Sequence[Span], Sequence[Duty]]] | None = None

    def __init__(self, side: Side, span: Span, yield_mpa: float, region: str) -> None:
        self.side, self.span, self.yield_mpa, self.region = side, span, yield_mpa, region
        self.shell_mm = min(side.strakes[index].thickness for index in span.strakes)

    @abstractmethod
    def strength(self, profile: Profile) -> Iterator[Finding]:
        """Yield the findings of the rule's formulas."""

    @abstractmethod
    def line_load(self) -> Requirement:
        """Work out the line load on one frame, in kN/m."""

    @abstractmethod
    def loaded_length(self, most: float) -> float:
        """Return the length of the frame that the patch covers, in m, up to `most`."""

    @abstractmethod
    def loaded_frames(self) -> float:
        """Return how many frames the patch covers."""

    def findings(self, profile: Profile) -> Iterator[Finding]:
        yield from self.strength(profile)
        for index, end in enumerate(self.span.ends):
            if not end.is_supported:
                yield self._support(profile, index)

    @cached_property
    def restraint(self) -> Restraint:
        spacing = self.span.spacing * MM_PER_M
        spare_force = cache(self._spare_force)
        return Restraint(self.section, self.yield_mpa, spacing, self.loaded_frames(), spare_force)

    def fixities(self, profile: Profile) -> tuple[float, float]:
        """Return the share of the frame's plastic moment that each end takes, from 0 to 1."""
        first, second = (self.restraint.fixity(end, profile) for end in self.span.ends)
        return first, second

    def section(self, profile: Profile) -> Section:
        twn, bf = profile.web_thickness_mm, profile.flange_width_mm
        offset = (bf - twn) / 2 if profile.kind == "L" else 0.0
        return Section(
            profile.web_height_mm,
            twn,
            bf,
            profile.flange_thickness_mm,
            offset,
            self.shell_mm,
            self.span.spacing,
            self.span.web_angle_deg,
        )

    def design_span(self, profile: Profile) -> float:
        """Return the span. A given one grows by as much as its brackets fail to take off."""
        span, given = self.span, self.span.given_length
        if given is None or not span.bracketed:
            return given or span.length
        shear = 1000 * self.line_load().value * self.loaded_length(span.length) / 2
        taken = sum(self.restraint.shortening(end, profile, shear) for end in span.ends) / MM_PER_M
        return max(given, round(min(given + span.bracketed, span.length) - taken, 6))

    def _support(self, profile: Profile, index: int) -> Finding:
        """Check the frame as a cantilever from its other end, helped by any bar at this end."""
        span, restraint = self.span, self.restraint
        assert span.reach
        root, far = span.ends[1 - index], span.reach[1 - index]
        line_load, loaded = self.line_load(), self.loaded_length(far)
        bar_kn = restraint.reaction(span.ends[index].bar) / 1000
        shear_kn = restraint.shear(profile) / 1000
        if not root.is_supported:
            shear_kn = min(shear_kn, restraint.reaction(root.bar) / 1000)
        load, capacity = cantilever(
            self.section(profile),
            a=span.length,
            q=line_load.value,
            loaded=loaded,
            far=far,
            plastic_moment=restraint.moment(profile) / 1e6,
            fixity=restraint.fixity(root, profile),
            shear=shear_kn,
            reaction=bar_kn,
        )
        found = Finding(
            "frame.support",
            self.support_clause,
            load.value,
            capacity.value or None,
            "kN",
            (*line_load.workings, load, capacity),
            line_load.values,
            self.members,
            self.region,
        )
        return found if found.verdict == "pass" else replace(found, doubt="no_support")

    def _spare_force(self, carrier: Carrier) -> float:
        """Return the force in N that a neighbour under the same patch can take at a bar."""
        if self.duties_of is None:
            return 0.0
        frame, (start, end), station = carrier
        side, (spans, duties) = self.side, self.duties_of(carrier)
        findings = (each for duty in duties for each in duty.findings(frame.section))
        used = max((each.utilisation or 1.0 for each in findings), default=0.0)
        below, above = (
            side.true_length(frame, start, station),
            side.true_length(frame, station, end),
        )
        restraint = replace(
            self.restraint, yield_mpa=frame.steel.yield_mpa, spare_force=lambda _: 0.0
        )
        first, second = (
            min((restraint.fixity(span.ends[index], frame.section) for span in spans), default=0.0)
            for index in (0, 1)
        )
        bending = restraint.moment(frame.section) * ((1 + first) / below + (1 + second) / above)
        return max(1 - used, 0.0) * min(bending, restraint.shear(frame.section))
