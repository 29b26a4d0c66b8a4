"""The strength and the web thickness of a frame in one of its spans (4.4.2 to 4.4.4)."""

from collections.abc import Iterator
from functools import cached_property

from fepipe.inputs.profiles.profile import Profile
from fepipe.rules.baltic.checks import comparing
from fepipe.rules.baltic.checks.comparing import by_framing, compared, worked
from fepipe.rules.baltic.checks.plating import net_thickness
from fepipe.rules.baltic.checks.survey import Survey
from fepipe.rules.baltic.formulas import frames, section
from fepipe.rules.finding import Finding, Requirement
from fepipe.rules.framing.duty import Duty
from fepipe.rules.framing.loaded_side import as_built
from fepipe.rules.framing.spans import Span
from fepipe.rules.working import Working
from fepipe.side import Member
from fepipe.units import MM_PER_M


class BalticDuty(Duty):
    support_clause = "4.4.2"

    def __init__(self, survey: Survey, frame: Member, span: Span, *, is_whole_height: bool) -> None:
        super().__init__(survey.side, span, frame.steel.yield_mpa, survey.ice.region)
        self._ice, self._frame, self._is_whole_height = survey.ice, frame, is_whole_height
        self._is_across = comparing.is_transverse(span.angle_deg)
        # The rule measures the span between the supports, whatever brackets there are (4.1).
        self._length = max(span.length, span.given_length or 0.0)
        self._p_across = self._ice.pressure(span.spacing)
        self._p_along = self._ice.pressure(self._length)

    def strength(self, profile: Profile) -> Iterator[Finding]:
        span, built = self.span, as_built(profile, self._frame)
        clause, layers = "4.4.2.1" if self._is_across else "4.4.3", comparing.layers(built)
        area = worked(section.shear_area(layers[:1], span.web_angle_deg))
        yield compared("frame.shear_area", clause, self._area, area, self.members, self.region)
        modulus = comparing.fitted_modulus(
            layers,
            self.yield_mpa,
            section.frame_breadth(span=span.length, spacing=span.spacing),
            (self.side.strakes[index] for index in span.strakes),
            span.web_angle_deg,
        )
        required = self._modulus(self.fixities(profile))
        yield compared(
            "frame.section_modulus", clause, required, modulus, self.members, self.region
        )

    def line_load(self) -> Requirement:
        p, width = self._p_across, self.span.spacing
        if not self._is_across:
            p, width = self._p_along, self._ice.h
        work = Working(p=p.value, b=width)
        work.let("q", "1000*p*b", 1000 * p.value * width, "kN/m")
        return worked(p, work)

    def loaded_length(self, most: float) -> float:
        return min(self._ice.h, most) if self._is_across else most

    def loaded_frames(self) -> float:
        """The rule's load is one spacing long, but real ice is longer and loads a whole bay."""
        length = self.span.web_frame_spacing if self._is_across else self._ice.h
        return length / self.span.spacing

    @cached_property
    def _known(self) -> dict[str, float]:
        return {"s": self.span.spacing, "h": self._ice.h, "sy": self.yield_mpa}

    @cached_property
    def _area(self) -> Requirement:
        along, across, known = self._p_along, self._p_across, self._known
        return by_framing(
            self.span.angle_deg,
            lambda: worked(
                along, frames.longitudinal_shear_area(p=along.value, span=self._length, **known)
            ),
            lambda: worked(across, frames.transverse_shear_area(p=across.value, **known)),
        )

    def _modulus(self, fixities: tuple[float, float]) -> Requirement:
        span, known = self.span, {"span": self._length, **self._known}

        def along() -> Requirement:
            brackets = (end.bracket.length / MM_PER_M if end.bracket else 0.0 for end in span.ends)
            p = self._p_along
            m = comparing.boundary_factor(self._ice.keys, fixities, brackets, self._length)
            return worked(p, m, frames.longitudinal_modulus(p=p.value, m=m.value, **known))

        def across() -> Requirement:
            p, m0 = self._p_across, self._m0(*fixities)
            return worked(p, m0, frames.transverse_modulus(p=p.value, m0=m0.value, **known))

        return by_framing(span.angle_deg, along, across)

    def _m0(self, lower: float, upper: float) -> Working:
        """Work out m0. A frame with one span is continuous nowhere that the case shows."""
        if not self._is_whole_height:
            return frames.continuous_m0(min(lower, upper))
        ends = self.side.boundaries
        on_tank_top = lower if ends.is_stated and ends.bottom == "double_bottom" else 0.0
        return frames.single_span_m0(on_tank_top, upper if self._ice.keys.top_wing_tank else 0.0)


class WebThickness:
    """The least web of frames with one spacing, or of a plate that stands in for a frame."""

    def __init__(
        self,
        survey: Survey,
        member: Member,
        spacing: float,
        angle_deg: float,
        names: tuple[str, ...],
        frame_height_mm: float | None = None,
    ) -> None:
        self._member, self._names, self._frame_height_mm = member, names, frame_height_mm
        self._shell = net_thickness(survey.ice, spacing, angle_deg, member.steel.yield_mpa)
        self._region = survey.ice.region

    def __call__(self, profile: Profile) -> Iterator[Finding]:
        member, built = self._member, as_built(profile, self._member)
        own = built.height_mm if member.given.is_bulb else built.web_height_mm
        work = frames.web_thickness(
            hw=self._frame_height_mm or own,
            sy=member.steel.yield_mpa,
            is_flat_bar=member.kind == "frame" and not built.has_flange,
            shell_net=self._shell.value,
        )
        required = worked(*self._shell.workings, work)
        fitted = Requirement(round(built.web_thickness_mm, 6), (), ())
        check_id = f"{member.kind}.web_thickness"
        yield compared(check_id, "4.4.4.2", required, fitted, self._names, self._region)
