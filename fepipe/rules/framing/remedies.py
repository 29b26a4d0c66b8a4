"""The smallest change that makes a failing member pass, on a grid of round sizes."""

from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import chain

from fepipe.inputs.profiles.profile import Profile, ProfileKind, catalogue
from fepipe.rules.finding import PLATE_STEP_MM, ROUNDING, Finding, round_up
from fepipe.rules.result import Remedy
from fepipe.side import Member, Side
from fepipe.side.net import net_section

Demand = Callable[[Profile], Iterable[Finding]]  # what a rule finds of a net section

_THICKNESSES_MM = range(6, 61)
_HEIGHTS_MM = range(60, 1001, 10)
_FLANGE_WIDTHS_MM = range(40, 401, 10)
_FLANGE_OVER_WEB_THICKNESS = 2  # at most, so that the two can be welded together
_WIDTH_STEP_MM = 10.0
_PRIMARY_STEP_MM = 50
_THICKEST_PLATE_MM = 150.0
_FLANGE_WIDTH, _FLANGE_THICKNESS = ".flange_width", (".flange_outstand", ".flange_thickness")


def remedy_for(
    side: Side,
    group: Sequence[Member],
    strength: Sequence[Demand],
    proportions: Sequence[Demand],
    kind: ProfileKind,
) -> Remedy | None:
    """Return the smallest change that makes identical members meet every demand, if any does."""
    if group[0].is_plate:
        return _thicker_plate(group[0], [*strength, *proportions])
    if strength:
        return _lightest(side, group, proportions, strength, kind)
    return _stouter(group[0], proportions)


def _thicker_plate(member: Member, demands: Sequence[Demand]) -> Remedy | None:
    profile = member.given
    while any(
        finding.falls_short
        for finding in _findings(demands, net_section(profile, member.corrosion_addition))
    ):
        raised = round_up(profile.web_thickness_mm + 1e-3, PLATE_STEP_MM)
        if raised > _THICKEST_PLATE_MM:
            return None
        profile = replace(profile, web_thickness_mm=raised)
    return Remedy("thickness", profile.web_thickness_mm, "mm")


def _stouter(member: Member, proportions: Sequence[Demand]) -> Remedy | None:
    """Return the remedy for a member's proportions, raising only the sizes that fall short."""
    profile, addition = member.given, member.corrosion_addition
    is_low = any(
        each.falls_short and each.id.endswith(".web_height")
        for each in _findings(proportions, member.section)
    )
    if profile.kind == "GOST" or (profile.is_bulb and is_low):  # one size cannot change alone
        profile = profile.as_plates().rounded()
    webs = (".web_slenderness", ".stiffened_web", ".web_to_shell", ".web_thickness")
    # In this order, because a thicker web needs a wider flange, and that a thicker one.
    for size, quantities, step, most in (
        ("web_height_mm", ".web_height", _WIDTH_STEP_MM, 10 * _THICKEST_PLATE_MM),
        ("web_thickness_mm", webs, PLATE_STEP_MM, _THICKEST_PLATE_MM),
        ("flange_width_mm", _FLANGE_WIDTH, _WIDTH_STEP_MM, 10 * _THICKEST_PLATE_MM),
        ("flange_thickness_mm", _FLANGE_THICKNESS, PLATE_STEP_MM, _THICKEST_PLATE_MM),
    ):
        while any(
            finding.falls_short and finding.id.endswith(quantities)
            for finding in _findings(proportions, net_section(profile, addition))
        ):
            if (raised := round_up(getattr(profile, size) + 1e-3, step)) > most:
                return None
            profile = replace(profile, **{size: raised})  # type: ignore[arg-type]
    findings = _findings(proportions, net_section(profile, addition))
    return None if any(each.falls_short for each in findings) else Remedy("profile", str(profile))


def _lightest(
    side: Side,
    group: Sequence[Member],
    proportions: Sequence[Demand],
    duties: Sequence[Demand],
    kind: ProfileKind,
) -> Remedy | None:
    """Return the lightest profile of a kind that passes every check, if any does.

    It is no deeper than the members that carry it, which would otherwise stop being supports. For
    the same reason, a primary member does not become shallower.
    """
    frame = group[0]
    carriers = (
        other.depth
        for each in group
        for other in side.crossing_primaries(each)
        if not other.is_plated_structure and other.depth >= each.depth and each.kind != "web_frame"
    )
    heights, deepest = _HEIGHTS_MM, float(_HEIGHTS_MM[-1])
    if frame.is_primary:
        least = round(frame.given.as_plates().web_height_mm)
        most = max(2 * least, _HEIGHTS_MM[-1])
        heights, deepest = range(least, most + 1, _PRIMARY_STEP_MM), 1.5 * most
    search = _Search(frame, kind, proportions, heights, min(carriers, default=deepest))
    # Few spans ever govern, so search with those, and add any other that the answer fails in.
    governing = list(duties[:1])
    while (profile := search.lightest(governing)) is not None:
        section = net_section(profile, frame.corrosion_addition)
        missed = next((duty for duty in duties if not _meets(duty(section))), None)
        if missed is None:
            return Remedy("profile", str(profile))
        governing.insert(0, missed)
    return None


class _Search:
    def __init__(
        self,
        frame: Member,
        kind: ProfileKind,
        proportions: Sequence[Demand],
        heights_mm: range,
        deepest_mm: float,
    ) -> None:
        self._proportions, self._heights_mm, self._deepest_mm = proportions, heights_mm, deepest_mm
        self._kind, self._addition = kind, frame.corrosion_addition
        self._is_bulb = kind in ("HP", "GOST")
        self._least_mm = frame.given.web_height_mm if frame.is_primary else 0.0
        self._flanges = cache(self._sound_flanges)

    def lightest(self, duties: Sequence[Demand]) -> Profile | None:
        if self._is_bulb:
            return next((b for b in catalogue(self._kind) if self._passes(b, duties)), None)
        best, best_area = None, float("inf")
        for thickness in _THICKNESSES_MM:
            if thickness > self._addition + 1:
                found = self._lightest_with(thickness, duties, best_area)
                if found is not None:
                    best, best_area = found, found.area_mm2
        return best

    def _lightest_with(
        self, thickness: int, duties: Sequence[Demand], area: float
    ) -> Profile | None:
        """Return the lightest profile with this web thickness, if its area is below `area`."""
        best = None
        for height in reversed(self._heights_mm):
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
                fitting = self._wide_enough(profile(fitting[0]), fitting)
                if not (fitting and self._is_stable(profile(fitting[0]))):
                    continue
            # A larger flange is stronger, until it outgrows the formula for the modulus.
            first = bisect_left(fitting, True, key=lambda f: self._suffices(profile(f), duties))
            if first < len(fitting) and self._passes(profile(fitting[first]), duties):
                best = profile(fitting[first])
                area = best.area_mm2
            elif not self._suffices(profile(flanges[-1]), duties):
                break  # a lower web is weaker still
        return best

    def _wide_enough(self, tried: Profile, flanges: list[tuple[int, int]]) -> list[tuple[int, int]]:
        """Return the flanges that suit a web, under a rule whose least width follows its height."""

        def short(profile: Profile) -> list[Finding]:
            found = _findings(self._proportions, net_section(profile, self._addition))
            return [each for each in found if each.falls_short]

        @cache
        def least(thickness: int) -> float:
            found = short(replace(tried, flange_width_mm=1.0, flange_thickness_mm=thickness))
            return max(
                (f.required or 0.0 for f in found if f.id.endswith(_FLANGE_WIDTH)), default=0
            )

        if not all(each.id.endswith(_FLANGE_WIDTH) for each in short(tried)):
            return []
        return [flange for flange in flanges if flange[0] >= least(flange[1])]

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
            found = list(_findings(self._proportions[:1], section))
            if not any(each.falls_short for each in found if each.id.endswith(_FLANGE_WIDTH)):
                # The findings may be net or as built, so only what they lack is carried over.
                lacks = (
                    (each.required or 0.0) - (each.provided or 0.0)
                    for each in found
                    if each.id.endswith(_FLANGE_THICKNESS)
                )
                least = web_mm + max(lacks, default=0.0) - ROUNDING
                flanges += [(width, t) for t in thicknesses if t >= least]
        return sorted(flanges, key=lambda flange: flange[0] * flange[1])

    def _is_stable(self, profile: Profile) -> bool:
        section = net_section(profile, self._addition)
        return _meets(_findings(self._proportions, section))

    def _suffices(self, profile: Profile, duties: Sequence[Demand]) -> bool:
        return not any(finding.falls_short for finding in self._findings(profile, duties))

    def _passes(self, profile: Profile, duties: Sequence[Demand]) -> bool:
        if profile.is_bulb and (
            not self._least_mm <= profile.web_height_mm <= self._deepest_mm
            or profile.web_thickness_mm <= self._addition + 1
        ):
            return False
        return self._is_stable(profile) and _meets(self._findings(profile, duties))

    def _findings(self, profile: Profile, duties: Sequence[Demand]) -> Iterator[Finding]:
        return _findings(duties, net_section(profile, self._addition))


def _findings(demands: Sequence[Demand], section: Profile) -> Iterator[Finding]:
    return chain.from_iterable(demand(section) for demand in demands)


def _meets(findings: Iterable[Finding]) -> bool:
    """Say whether the findings pass, apart from doubts about ends, which no profile can cure."""
    return all(not finding.falls_short and finding.utilisation is not None for finding in findings)
