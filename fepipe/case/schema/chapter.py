"""The optional tables that only the closed-form clauses read."""

from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from fepipe.inputs.fields import ShipLength, StemArea, StemModulus
from fepipe.inputs.grades import parse_grade
from fepipe.inputs.table import Table
from fepipe.inputs.values import Choice, listing, number
from fepipe.rules.polar.formulas.steel_grade import MaterialClass

Grade = Annotated[str, BeforeValidator(parse_grade)]
_Stress = Annotated[float, number(150, 1500, "MPa")]
_Thickness = Annotated[float, number(3, 300, "mm")]
_Length = Annotated[float, number(0.1, 10, "m")]
_Factor = Annotated[float, number(0.5, 2)]
_Class = Choice[MaterialClass]


class GirderSection(Table):
    x_from_aft_m: Annotated[float, number(0, 500, "m")] = Field(
        description="the distance from the aft perpendicular"
    )
    section_modulus_m3: Annotated[float, number(0.01, 500, "m3")] = Field(
        description="the lesser of the moduli at deck and bottom"
    )
    shear_area_m2: Annotated[float, number(0.005, 20, "m2")] = Field(
        description="I t / S, which turns the shear force into the largest shear stress"
    )
    still_water_moment_mn_m: Annotated[float, number(0, 50_000, "MN m")] = Field(
        description="the largest sagging moment in still water, or 0 if the ship always hogs"
    )
    still_water_shear_mn: Annotated[float, number(0, 1000, "MN")] = Field(
        description="the largest shear force in still water, without its sign"
    )


class HullGirder(Table):
    length_m: ShipLength = Field(description="the ship's length at the upper ice waterline")
    waterplane_area_m2: Annotated[float, number(30, 40_000, "m2")] = Field(
        description="the area of the upper ice waterplane"
    )
    yield_mpa: _Stress = Field(description="the yield stress of the girder's steel")
    tensile_mpa: _Stress = Field(description="the tensile strength of the girder's steel")
    bow: Choice[Literal["wedge", "blunt"]] = Field(description='"wedge" or "blunt"')
    waterline_angle_deg: Annotated[float, number(2, 80, "degrees")] | None = None
    breadth_m: Annotated[float, number(3, 90, "m")] | None = None
    bow_length_m: Annotated[float, number(1, 200, "m")] | None = None
    bow_shape_exponent: Annotated[float, number(0, 1)] | None = None
    section: Annotated[
        tuple[GirderSection, ...], listing(1, 100, "tables, each headed [[hull_girder.section]]")
    ] = Field(description="a [[hull_girder.section]] table for each section to check")


class Stem(Table):
    """The shell's three keys describe the bow, where the panel lies somewhere else."""

    construction: Choice[Literal["solid", "plate"]] = Field(
        description='"solid" if forged or cast; "plate" if of plates, with or without a bar'
    )
    area_cm2: StemArea
    section_modulus_cm3: StemModulus
    yield_mpa: _Stress | None = None
    plate_net_thickness_mm: _Thickness | None = None
    bracket_spacing_m: _Length | None = None
    bracket_depth_m: _Length | None = None
    bracket_net_thickness_mm: _Thickness | None = None
    centreline_web_depth_m: Annotated[float, number(0.1, 60, "m")] | None = None
    shell_required_net_thickness_mm: _Thickness | None = None
    shell_frame_spacing_m: Annotated[float, number(0.1, 2, "m")] | None = None
    shell_yield_mpa: _Stress | None = None


class RuleOverrides(Table):
    """Each key replaces a built-in value of the rule."""

    fitted_modulus_factor: _Factor | None = None
    frame_modulus_factor: _Factor | None = None
    longitudinal_shear_factor: _Factor | None = None
    longitudinal_modulus_factor: _Factor | None = None
    flat_bar_slenderness: Annotated[float, number(100, 600)] | None = None
    web_slenderness: Annotated[float, number(400, 1600)] | None = None
    penetration_factor: Annotated[float, number(0, 1)] | None = None
    web_support_spacing_m: Annotated[float, number(0.1, 60, "m")] | None = None
    web_to_shell_thickness: Annotated[float, number(0.1, 1)] | None = None
    flange_width_to_web_thickness: Annotated[float, number(1, 10)] | None = None
    flange_slenderness: Annotated[float, number(50, 400)] | None = None
    shell_material_class: _Class | None = None
    member_material_class: _Class | None = None
    shell_grade: Grade | None = None
    member_grade: Grade | None = None
    bow_shape_coefficient: Annotated[float, number(0.001, 10_000)] | None = None
    girder_bending_stress_mpa: Annotated[float, number(50, 1200, "MPa")] | None = None
    girder_shear_stress_mpa: Annotated[float, number(30, 700, "MPa")] | None = None
