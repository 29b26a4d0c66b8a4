"""The smallest change that makes a failing member pass, on a grid of round sizes."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import chain

from fepipe.inputs.profiles.profile import Profile, catalogue
from fepipe.rules.finding import PLATE_STEP_MM, Finding, round_up
from fepipe.rules.polar.checks.context import CheckContext
from fepipe.rules.polar.checks.frames import Duty
from fepipe.rules.polar.checks.stability import Setting, proportions
from fepipe.rules.result import Remedy
from fepipe.side import Member
from fepipe.side.net import net_section

_THICKNESSES_MM = range(6, 61)
_HEIGHTS_MM = range(60, 1001, 10)
_FLANGE_WIDTHS_MM = range(40, 401, 10)
_FLANGE_OVER_WEB_THICKNESS = 2  # at most, so that the two can be welded together
_WIDTH_STEP_MM = 10.0


def stouter_member(context: CheckContext, member: Member, settings: Sequence[Setting]) -> Remedy:
    """Return the remedy for a member's proportions, raising only the sizes that fall short."""
    profile, addition = member.given, member.corrosion_addition
    if profile.kind == "GOST":  # its web cannot be had thicker alone
        profile = profile.as_plates().rounded()
    # In this order, because a thicker web needs a wider flange, and that a thicker one.
    for size, quantities, step in (
        ("web_thickness_mm", ("web_slenderness", "stiffened_web", "web_to_shell"), PLATE_STEP_MM),
        ("flange_width_mm", ("flange_width",), _WIDTH_STEP_MM),
        ("flange_thickness_mm", ("flange_outstand",), PLATE_STEP_MM),
    ):
        while any(
            finding.verdict == "fail" and finding.id.endswith(quantities)
            for setting in settings
            for finding in proportions(context, setting, net_section(profile, addition))
        ):
            raised = round_up(getattr(profile, size) + 1e-3, step)
            profile = replace(profile, **{size: raised})  # type: ignore[arg-type]
    if member.is_plate:
        return Remedy("thickness", profile.web_thickness_mm, "mm")
    return Remedy("profile", str(profile))


def lightest_frame(
    context: CheckContext,
    frames: Sequence[Member],
    settings: Sequence[Setting],
    duties: Sequence[Duty],
) -> Remedy | None:
    """Return the lightest profile of the frames' own kind that passes every check, if any does.

    It is no deeper than the members that carry it, which would otherwise stop being supports.
    """
    side, frame = context.side, frames[0]
    carriers = (
        other.depth
        for each in frames
        for other in side.crossing_primaries(each)
        if other.kind != "deck" and other.depth >= each.depth
    )
    search = _Search(context, frame, settings, min(carriers, default=float(_HEIGHTS_MM[-1])))
    # Few spans ever govern, so search with those, and add any other that the answer fails in.
    governing = list(duties[:1])
    while (profile := search.lightest(governing)) is not None:
        section = net_section(profile, frame.corrosion_addition)
        missed = next((duty for duty in duties if not _meets(duty.findings(section))), None)
        if missed is None:
            return Remedy("profile", str(profile))
        governing.insert(0, missed)
    return None


class _Search:
    def __init__(
        self, context: CheckContext, frame: Member, settings: Sequence[Setting], deepest_mm: float
    ) -> None:
        self._context, self._settings, self._deepest_mm = context, settings, deepest_mm
        self._kind, self._addition = frame.given.kind, frame.corrosion_addition
        self._is_bulb = frame.given.is_bulb
        self._flanges = cache(self._sound_flanges)

    def lightest(self, duties: Sequence[Duty]) -> Profile | None:
        if self._is_bulb:
            return next((b for b in catalogue(self._kind) if self._passes(b, duties)), None)
        best, best_area = None, float("inf")
        for thickness in _THICKNESSES_MM:
            if thickness > self._addition + 1:
                found = self._lightest_with(thickness, duties, best_area)
                if found is not None:
                    best, best_area = found, found.area_mm2
        return best

    def _lightest_with(self, thickness: int, duties: Sequence[Duty], area: float) -> Profile | None:
        """Return the lightest profile with this web thickness, if its area is below `area`."""
        best = None
        for height in reversed(_HEIGHTS_MM):
            if height * thickness >= area or height > self._deepest_mm:
                continue
            flanges = self._flanges(thickness)
            lighter = bisect_left(flanges, area - height * thickness, key=lambda f: f[0] * f[1])
            fitting = [f for f in flanges[:lighter] if height + f[1] / 2 <= self._deepest_mm]
            if not fitting:
                continue

            def profile(flange: tuple[int, int], height: int = height) -> Profile:
                return Profile(self._kind, height, thickness, *flange)

            if not self._is_stable(profile(fitting[0])):
                continue
            # A larger flange is stronger, until it outgrows the formula for the modulus.
            first = bisect_left(fitting, True, key=lambda f: self._suffices(profile(f), duties))
            if first < len(fitting) and self._passes(profile(fitting[first]), duties):
                best = profile(fitting[first])
                area = best.area_mm2
            elif not self._suffices(profile(flanges[-1]), duties):
                break  # a lower web is weaker still
        return best

    def _sound_flanges(self, web_mm: int) -> list[tuple[int, int]]:
        """Return the width and thickness of each stable flange on this web, lightest first."""
        if self._kind == "FB":
            return [(0, 0)]
        thicknesses = range(
            web_mm, min(_FLANGE_OVER_WEB_THICKNESS * web_mm, _THICKNESSES_MM[-1]) + 1
        )
        flanges = []
        for width in _FLANGE_WIDTHS_MM:
            stub = Profile(self._kind, _HEIGHTS_MM[0], web_mm, width, web_mm)
            section = net_section(stub, self._addition)
            *_, wide, thick = proportions(self._context, self._settings[0], section)
            if wide.verdict == "pass" and thick.required is not None:
                flanges += [(width, t) for t in thicknesses if t - self._addition >= thick.required]
        return sorted(flanges, key=lambda flange: flange[0] * flange[1])

    def _is_stable(self, profile: Profile) -> bool:
        section = net_section(profile, self._addition)
        return all(_meets(proportions(self._context, each, section)) for each in self._settings)

    def _suffices(self, profile: Profile, duties: Sequence[Duty]) -> bool:
        return all(finding.verdict != "fail" for finding in self._findings(profile, duties))

    def _passes(self, profile: Profile, duties: Sequence[Duty]) -> bool:
        if profile.is_bulb and (
            profile.web_height_mm > self._deepest_mm
            or profile.web_thickness_mm <= self._addition + 1
        ):
            return False
        return self._is_stable(profile) and _meets(self._findings(profile, duties))

    def _findings(self, profile: Profile, duties: Sequence[Duty]) -> Iterator[Finding]:
        section = net_section(profile, self._addition)
        return chain.from_iterable(duty.findings(section) for duty in duties)


def _meets(findings: Iterator[Finding]) -> bool:
    """Say whether the findings pass, apart from doubts about ends, which no profile can cure."""
    return all(
        finding.verdict != "fail" and finding.utilisation is not None for finding in findings
    )
