"""The moment and the force that the ends of a span can take, by plastic beam theory.

Forces are in N and lengths in mm. The plating is the outer flange of every section, so a bracket's
force has its lever from the shell.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

from fepipe.inputs.profiles.profile import Profile
from fepipe.rules.framing.ends import Bar, BarSpan, Bracket, Carrier, End, NextSpan
from fepipe.rules.section import (
    FLAT_BAR_SLENDERNESS,
    WEB_SLENDERNESS,
    Section,
    plastic_modulus,
    shear_area,
)
from fepipe.rules.working import OutOfRange
from fepipe.units import MM_PER_M

SHEAR_OVER_YIELD = 0.577


@dataclass(frozen=True)
class Restraint:
    """The ends of one span under one load, whichever profile is fitted there."""

    section_of: Callable[[Profile], Section]  # with the span's own plating
    yield_mpa: float
    spacing: float
    loaded_frames: float  # how many frames the patch covers
    spare_force: Callable[[Carrier], float]  # what a frame takes on top of its own ice load

    def fixity(self, end: End, profile: Profile) -> float:
        """Return the share of the frame's plastic moment that the end takes, from 0 to 1."""
        if end.is_clamped:
            return 1.0
        taken = self._moment_beyond(end.beyond, profile) if end.beyond else 0.0
        taken += self._moment_into_support(end, profile)
        return min(taken / self.moment(profile), 1.0) if taken else 0.0

    def shortening(self, end: End, profile: Profile, shear: float) -> float:
        """Return how far a bracket moves the hinge from the support.

        From the hinge to the support the moment grows by the shear force times the distance. The
        bracket has to carry that growth, and so has what lies beyond the support.
        """
        if end.bracket is None:
            return 0.0
        length, depth = end.bracket.length, profile.depth_mm
        force, height = _strut(end.bracket)
        # The share of the bracket's height at the section that yields first.
        share = min(max((length * shear - force * depth) / (force * height), 0.0), 1.0)
        moved = length * (1 - share) + bracket_moment(end.bracket, depth, share) / shear
        if end.is_clamped:
            return moved
        beyond = self._moment_beyond(end.beyond, profile) if end.beyond else 0.0
        beyond += self._moment_into_support(end, profile)
        return min(moved, max(beyond - self.moment(profile), 0.0) / shear)

    def reaction(self, bar: Bar | None) -> float:
        """Return the force per loaded frame at which the bar gives way. Plating takes none."""
        return max((self._reaction(bar, span) for span in bar.spans), default=0.0) if bar else 0.0

    def moment(self, profile: Profile, yield_mpa: float | None = None) -> float:
        """Return the plastic moment. Beyond the formula, no more flange counts than plating."""
        section = self.section_of(profile)
        try:
            modulus = plastic_modulus(section).value
        except OutOfRange:
            width = min(section.bf, MM_PER_M * section.s * section.tpn / section.tfn)
            modulus = plastic_modulus(replace(section, bf=width, bw=0.0)).value
        return 1000 * modulus * (yield_mpa or self.yield_mpa)

    def shear(self, profile: Profile, yield_mpa: float | None = None) -> float:
        area = 100 * shear_area(self.section_of(profile)).value
        return area * SHEAR_OVER_YIELD * (yield_mpa or self.yield_mpa)

    def _moment_beyond(self, span: NextSpan, profile: Profile) -> float:
        """Return the end moment that the next span can take without any piece yielding.

        The moment varies linearly along that span. A fixed far end is bent the other way, as far as
        the weakest piece allows.
        """
        limits = [] if span.is_supported else [self.reaction(span.bar) * span.length]
        sections = [stable(own, sy) if own else profile for own, sy, _ in span.pieces]
        moments = [
            self.moment(own, each.yield_mpa)
            for own, each in zip(sections, span.pieces, strict=True)
        ]
        far = min(moments) if span.is_fixed else 0.0
        for own, moment, (*_, distance) in zip(sections, moments, span.pieces, strict=True):
            locations = [(distance, moment)]
            if span.bracket and distance == 0:
                locations = [
                    (
                        (1 - share) * span.bracket.length,
                        moment + bracket_moment(span.bracket, own.depth_mm, share),
                    )
                    for share in (1.0, 0.75, 0.5, 0.25, 0.0)
                ]
            limits += [
                (most * span.length + far * at) / (span.length - at)
                for at, most in locations
                if at < span.length
            ]
        return min(limits)

    def _moment_into_support(self, end: End, profile: Profile) -> float:
        """Return the moment that a bracket can hand over and its support can take in torsion.

        That member's web bends at the shell, and again at the bracket if its far edge is held.
        A flange holds that edge by bending sideways, for all the loaded frames together.
        """
        if end.bracket is None:
            return 0.0
        handed = bracket_moment(end.bracket, profile.depth_mm)
        if end.support is None:
            return handed
        section, yield_mpa, bay, stiffener = end.support
        hinge = yield_mpa * section.web_thickness_mm**2 / 4 * self.spacing
        second = hinge + (self.moment(stable(*stiffener), stiffener[1]) if stiffener else 0.0)
        if bay is not None:
            flange = yield_mpa * section.flange_thickness_mm * section.flange_width_mm**2 / 4
            second = min(second, 8 * flange / bay * section.depth_mm / max(self.loaded_frames, 1.0))
        return min(handed, hinge + second)

    def _reaction(self, bar: Bar, span: BarSpan) -> float:
        """Return the force per frame that gives a bar three hinges, or shears one of its ends."""
        count = max(min(self.loaded_frames, span.frames), 1.0)
        spread = min((count - 1) * self.spacing / span.length, 1.0)
        section = stable(bar.section, bar.yield_mpa)
        hinges = self.moment(section, bar.yield_mpa) * (1 + span.fixed_ends / 2)
        bending = 4 * hinges / (span.length * (1 - spread / 2))
        shear = self.shear(section, bar.yield_mpa) * (1 + spread)
        return min(bending, shear, *map(self.spare_force, span.carriers)) / count


def bracket_moment(bracket: Bracket, frame_depth: float, share: float = 1.0) -> float:
    """Return the moment that a bracket adds to the frame's, where it has `share` of its height."""
    force, height = _strut(bracket)
    return force * share * (frame_depth + height * share / 2)


def _strut(bracket: Bracket) -> tuple[float, float]:
    """Return the force along the frame, and the height, of a bracket's strongest triangle.

    The triangle yields parallel to its free edge. One that is steeper than 45 degrees gives less
    force, and one whose throat is more slender than a web may be buckles first.
    """
    length, thickness, yield_mpa = bracket.length, bracket.thickness, bracket.yield_mpa
    height = min(bracket.height, length)
    throat = _stable_height(thickness, yield_mpa, is_flanged=bracket.is_flanged)
    if throat < length:
        height = min(height, throat * length / math.sqrt(length**2 - throat**2))
    return yield_mpa * thickness * height * length**2 / (length**2 + height**2), height


def stable(profile: Profile, yield_mpa: float) -> Profile:
    """Cut a web down to its stable height, since no buckling is checked outside the ice."""
    most = _stable_height(profile.web_thickness_mm, yield_mpa, is_flanged=profile.has_flange)
    return replace(profile, web_height_mm=most) if most < profile.web_height_mm else profile


def _stable_height(thickness: float, yield_mpa: float, *, is_flanged: bool) -> float:
    slenderness = WEB_SLENDERNESS if is_flanged else FLAT_BAR_SLENDERNESS
    return thickness * slenderness / math.sqrt(yield_mpa)
