"""The strength of an ice stringer (4.5) or a web frame (4.6) in one of its spans."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from fepipe.inputs.profiles.profile import Profile
from fepipe.layout.directions import SAME_MM
from fepipe.layout.rectangle import Interval
from fepipe.rules.baltic.checks import comparing
from fepipe.rules.baltic.checks.buckling import holds_web, web_buckling
from fepipe.rules.baltic.checks.comparing import compared, worked
from fepipe.rules.baltic.checks.survey import Survey
from fepipe.rules.baltic.formulas import ice_load, primaries, section
from fepipe.rules.baltic.formulas.classes import BalticRegion
from fepipe.rules.baltic.formulas.primaries import Outside
from fepipe.rules.baltic.formulas.section import Layer
from fepipe.rules.finding import Finding, Requirement
from fepipe.rules.framing.loaded_side import as_built
from fepipe.rules.framing.plated_structures import IceBand, support_thickness_checks
from fepipe.rules.framing.primaries import PrimarySpan
from fepipe.rules.framing.web_panels import web_panels
from fepipe.rules.result import Check
from fepipe.rules.working import OutOfRange, Working
from fepipe.side import Member
from fepipe.units import MM_PER_M

Source = tuple[BalticRegion, Outside | None]  # a belt's region, and the stringer's place by it

_SAME_M = SAME_MM / MM_PER_M
_LEAST_WEB_SHARE = 0.001  # that openings are taken to leave, so that the section exists
_MM2_PER_CM2 = 100


def _belts(survey: Survey) -> list[tuple[BalticRegion, Interval]]:
    """Return the bands whose load reaches the primary members.

    Longitudinals are strengthened over the whole zone of the framing, and so is what carries them.
    """
    if survey.side.frame_direction == "horizontal":
        return [(survey.ice.region, survey.framing_m)]
    return [(area.loaded_as, area.band) for area in survey.plating_areas.values()]


def stringer_sources(survey: Survey, span: PrimarySpan) -> Iterator[Source]:
    """Yield each belt that loads a stringer."""
    z = span.z_m[0]
    for region, (bottom, top) in _belts(survey):
        if bottom - _SAME_M <= z <= top + _SAME_M:
            yield region, None
            continue
        outside = (
            Outside(bottom - z, span.gaps[1]) if z < bottom else Outside(z - top, span.gaps[0])
        )
        if outside.share > _SAME_M:
            yield region, outside


def support_checks(survey: Survey) -> Iterator[Check]:
    """Compare each deck and bulkhead with the reactions of the members that it supports."""
    ice = survey.ice

    def force(region: BalticRegion, length: float) -> float:
        spacing = length / MM_PER_M
        q = ice_load.line_load(p=ice.pressure(2 * spacing, region).value, h=ice.h)
        return 1e6 * primaries.web_frame_force(q=q.value, spacing=spacing).value

    zones = [(survey.zone("", band), region) for region, band in _belts(survey)]
    bands = [IceBand(zone, ice.h * MM_PER_M, partial(force, region)) for zone, region in zones]
    return support_thickness_checks(survey.side, bands, "4.4.4.1")


class _Primary(ABC):
    """The section of a piece of a primary member in one span, whichever profile is fitted."""

    def __init__(
        self, survey: Survey, piece: Member, span: PrimarySpan, names: tuple[str, ...]
    ) -> None:
        self.survey, self.piece, self.span, self.names = survey, piece, span, names
        self.ice, side = survey.ice, survey.side
        wholes = [whole for each, whole in survey.loaded.pieces.items() if each.name in names]
        self._whole = min(wholes, key=lambda each: each.flange_width * each.flange_thickness)
        self._inner = side.inner if self._whole.reaches_inner_side else None
        inner = (strake.steel.yield_mpa for strake in (self._inner.strakes if self._inner else ()))
        self.sy = min(piece.steel.yield_mpa, self._whole.steel.yield_mpa, *inner)
        self._breadth = section.primary_breadth(
            span=span.length, spacing=span.spacing, carried=span.frames
        )
        angles = (
            side.web_angle_deg(whole, station)
            for whole in wholes
            for station in (whole.start, (whole.start + whole.end) / 2, whole.end)
        )
        self._angle_deg = round(min(min(angle, 180 - angle) for angle in angles), 6)
        self._panels = tuple(dict.fromkeys(web_panels(survey.loaded, piece, holds_web)))

    def __call__(self, profile: Profile) -> Iterator[Finding]:
        shear, bending = self.strength(profile)
        yield from (shear, bending)
        built = as_built(profile, self.piece)
        yield from web_buckling(self.piece, built, self._panels, self.sy, shear, bending)

    @abstractmethod
    def strength(self, profile: Profile) -> Iterator[Finding]:
        """Yield the findings on the shear area and on the modulus."""

    def layers(self, profile: Profile) -> list[Layer]:
        """Return the web and the flange. Cut-outs thin the whole web by the area that they take."""
        web, *flange = comparing.layers(as_built(profile, self.piece))
        if self._inner:
            is_upright = self.piece.direction == "vertical"
            height = min(web.high, self._inner.distance) if is_upright else web.high
            plating = min(strake.thickness for strake in self._inner.strakes)
            web = web._replace(high=height)
            flange = [Layer(height, height + plating, self._breadth.value)]
        elif self.piece.is_plate:  # an insert, under the flange of its member
            flange = comparing.layers(as_built(self._whole.section, self._whole))[1:]
        left = max(1 - self.span.cut_out_mm / web.high, _LEAST_WEB_SHARE)
        return [web._replace(width=web.width * left), *flange]

    def fitted(self, layers: list[Layer]) -> tuple[Requirement, Requirement]:
        """Work out the shear area and the modulus."""
        strakes = (self.survey.side.strakes[index] for index in self.span.strakes)
        return (
            worked(section.shear_area(layers[:1], self._angle_deg)),
            comparing.fitted_modulus(layers, self.sy, self._breadth, strakes, self._angle_deg),
        )

    def finding(
        self, quantity: str, clause: str, required: Requirement, fitted: Requirement
    ) -> Finding:
        check_id = f"{self.piece.kind}.{quantity}"
        found = compared(check_id, clause, required, fitted, self.names, self.ice.region)
        if self.piece.is_plated_structure and quantity == "section_modulus":
            found = replace(found, if_missed="strip_girder")
        return found

    def line_load(self, la: float, region: BalticRegion) -> tuple[Working, Working]:
        p = self.ice.pressure(la, region)
        return p, ice_load.line_load(p=p.value, h=self.ice.h)


class Stringer(_Primary):
    def __init__(
        self, survey: Survey, piece: Member, span: PrimarySpan, names: tuple[str, ...]
    ) -> None:
        super().__init__(survey, piece, span, names)
        loads = []
        for region, outside in stringer_sources(survey, span):
            p, q = self.line_load(span.length, region)
            load = worked(p, q, primaries.stringer_load(q.value, outside))
            loads.append((load, "4.5.2" if outside else "4.5.1"))
        load, self._clause = max(loads, key=lambda each: each[0].value)
        if piece.kind == "deck":
            self._clause = "4.5.3"
        known = {"qs": load.value, "span": span.length, "sy": self.sy}
        m = comparing.boundary_factor(self.ice.keys, span.fixities, span.brackets, span.length)
        self._area = worked(*load.workings, primaries.stringer_shear_area(**known))
        self._modulus = worked(*load.workings, m, primaries.stringer_modulus(m=m.value, **known))

    def strength(self, profile: Profile) -> Iterator[Finding]:
        area, modulus = self.fitted(self.layers(profile))
        yield self.finding("shear_area", self._clause, self._area, area)
        yield self.finding("section_modulus", self._clause, self._modulus, modulus)


class WebFrame(_Primary):
    def __init__(
        self, survey: Survey, piece: Member, span: PrimarySpan, names: tuple[str, ...]
    ) -> None:
        super().__init__(survey, piece, span, names)
        self.force = max(self._forces(), key=lambda each: each.value, default=None)

    def strength(self, profile: Profile) -> Iterator[Finding]:
        assert self.force
        layers = self.layers(profile)
        area, modulus = self.fitted(layers)
        flange = sum(layer.area for layer in layers[1:]) / _MM2_PER_CM2
        known = {"force": self.force.value, "flange": flange, "web": area.value, "sy": self.sy}
        shear = worked(*self.force.workings, primaries.web_frame_shear_area(**known))
        yield self.finding("shear_area", "4.6.2", shear, area)
        try:
            work = primaries.web_frame_modulus(
                span=self.span.length, required_area=shear.value, **known
            )
        except OutOfRange:
            found = self.finding("section_modulus", "4.6.2", shear, modulus)
            yield replace(found, required=None, unit="cm3", doubt="section_overloaded")
        else:
            yield self.finding("section_modulus", "4.6.2", worked(*shear.workings, work), modulus)

    def _forces(self) -> Iterator[Requirement]:
        """Yield each force that may reach the span: from a stringer, or from the shell itself."""
        survey, span, (low, high) = self.survey, self.span, self.span.z_m
        spacing, own_width = max(span.gaps), span.frame_spacing or span.spacing
        for region, (bottom, top) in _belts(survey):
            if low < top - _SAME_M and bottom < high - _SAME_M:
                has_stringers = survey.side.frame_direction == "vertical" and span.stringers_z_m
                yield self._force(own_width if has_stringers else spacing, region)
        for carried in survey.stringer_spans:
            if carried.z_m[0] in span.stringers_z_m:
                for source in stringer_sources(survey, carried):
                    yield self._force(spacing, *source)

    def _force(
        self, spacing: float, region: BalticRegion, outside: Outside | None = None
    ) -> Requirement:
        p, q = self.line_load(2 * spacing, region)
        return worked(p, q, primaries.web_frame_force(q=q.value, spacing=spacing, outside=outside))
