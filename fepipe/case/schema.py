"""The tables and keys of a case file, format 1. Attributes carry the file's own names.

Each value is checked here on its own; `consistency` checks them against each other.
"""

from typing import Annotated, Literal

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, PlainSerializer, PlainValidator

from fepipe.case.profiles import Profile, parse_profile
from fepipe.case.values import flag, listing, number, one_of, patch_name, title
from fepipe.rules.hull import POLAR_CLASSES, REGIONS, PolarClass, Region
from fepipe.rules.ice_load import BOW_STATIONS
from fepipe.rules.wear import LEAST_INTERNAL_ADDITION_MM

FORMAT = 1

Flag = Annotated[bool, BeforeValidator(flag)]
Coordinate = Annotated[float, number(0, 60, "m")]
Section = Annotated[Profile, PlainValidator(parse_profile), PlainSerializer(str)]
ElementSize = Annotated[float, number(5, 2000, "mm")]
PatchSize = Annotated[float, number(0.02, 20, "m")]
ImperfectionScale = Annotated[float, number(-10, 10)]
CapacityPoint = Annotated[float, number(0.1, 5, "%")]


class Table(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")


class BowStation(Table):
    x_over_l: Annotated[float, number(0, 0.45)] = Field(
        description="the distance from the forward perpendicular, over the ship's length"
    )
    waterline_angle_deg: Annotated[float, number(2, 90, "degrees")] = Field(
        description="the angle between the waterline and the centreline"
    )
    normal_frame_angle_deg: Annotated[float, number(0, 89, "degrees")] = Field(
        description="the shell's angle from the vertical, in the plane normal to it"
    )


class Ship(Table):
    polar_class: Annotated[PolarClass, one_of(*POLAR_CLASSES)] = Field(description='"PC1" to "PC7"')
    displacement_t: Annotated[float, number(300, 600_000, "t")] = Field(
        description="the displacement at the upper ice waterline, in tonnes"
    )
    region: Annotated[Region, one_of(*REGIONS)] = Field(
        description=f"the hull area, one of {', '.join(REGIONS)}"
    )
    icebreaker: Flag = False
    azimuth_thrusters: Flag = False
    stern_first: Flag = False
    bulbous_bow: Flag = False
    ice_coating: Flag = False
    stem_angle_deg: Annotated[float, number(2, 120, "degrees")] | None = None
    bow_station: Annotated[
        tuple[BowStation, ...],
        listing(BOW_STATIONS, BOW_STATIONS, "four tables, each headed [[ship.bow_station]]"),
    ] = ()


class Material(Table):
    yield_mpa: Annotated[float, number(150, 1200, "MPa")] = Field(
        description="the steel's least upper yield stress, such as 355"
    )
    youngs_modulus_mpa: Annotated[float, number(50_000, 300_000, "MPa")] = 206_000.0
    poisson: Annotated[float, number(0, 0.49)] = 0.3
    tangent_modulus_mpa: Annotated[float, number(0, 100_000, "MPa")] = Field(
        default_factory=lambda material: material["youngs_modulus_mpa"] / 1000
    )


class Plating(Table):
    thickness_mm: Annotated[float, number(3, 150, "mm")] = Field(
        description="the shell's thickness"
    )
    wear_addition_mm: Annotated[float, number(1, 15, "mm")] | None = None


class Frames(Table):
    spacing_m: Annotated[float, number(0.1, 2, "m")] = Field(
        description="the distance between frames, such as 0.4"
    )
    profile: Section = Field(description='such as "FB 240x18"')


class WebFrames(Table):
    x_m: Annotated[tuple[Coordinate, ...], listing(1, 100, "positions such as [2.4, 4.8]")] = Field(
        description="the distances from the aft bulkhead, such as [2.4, 4.8]"
    )
    profile: Section = Field(description='such as "T 590x14 + 200x20"')


class Stringers(Table):
    z_m: Annotated[
        tuple[Coordinate, ...],
        listing(1, 100, "heights such as [2.0, 4.0], or leave the whole table out"),
    ] = Field(description="the heights above the lower deck, such as [2.0, 4.0]")
    profile: Section = Field(description='such as "T 430x14 + 200x16"')


class Grillage(Table):
    length_m: Annotated[float, number(0.5, 60, "m")] = Field(
        description="the distance between the bulkheads"
    )
    height_m: Annotated[float, number(0.5, 40, "m")] = Field(
        description="the distance between the lower and the upper deck"
    )
    framing: Annotated[
        Literal["transverse", "longitudinal"], one_of("transverse", "longitudinal")
    ] = Field(description='"transverse" or "longitudinal"')
    ice_belt_m: Annotated[
        tuple[Coordinate, Coordinate], listing(2, 2, "[bottom, top], such as [0.8, 5.2]")
    ] = Field(description="[bottom, top] of the band that lies in the ship's region")
    scantlings: Annotated[Literal["net", "as-built"], one_of("net", "as-built")] = Field(
        description='"net", or "as-built" to have the wear additions taken off'
    )
    internal_corrosion_mm: Annotated[float, number(LEAST_INTERNAL_ADDITION_MM, 10, "mm")] | None = (
        None
    )
    plating: Plating
    frames: Frames
    web_frames: WebFrames
    stringers: Stringers | None = None


class Mesh(Table):
    """The mesher picks a size that is None."""

    size_mm: ElementSize | None = None
    coarse_size_mm: ElementSize | None = None
    beams_outside_belt: Flag = False


class Analysis(Table):
    geometry: Annotated[Literal["large", "small"], one_of("large", "small")] = "large"
    imperfection: Annotated[Literal["auto", "none"], one_of("auto", "none")] = "auto"
    bow_imperfection_scale: ImperfectionScale = 1.0
    sweep_imperfection_scale: ImperfectionScale = 1.0
    capacity_points_percent: Annotated[
        tuple[CapacityPoint, CapacityPoint], listing(2, 2, "two percentages, such as [0.5, 1.0]")
    ] = (0.5, 1.0)
    stop_at_mpa: Annotated[float, number(0.001, 200, "MPa")] | None = None
    step_scale: Annotated[float, number(0.01, 1)] = 1.0
    linear_solver: Annotated[
        Literal["auto", "pardiso", "scipy"], one_of("auto", "pardiso", "scipy")
    ] = "auto"


class UserPatch(Table):
    """A patch on top of the rule's four. A size that is None is the rule's."""

    name: Annotated[str, BeforeValidator(patch_name)] = Field(
        description="a name for the patch and its result files"
    )
    member: Annotated[Literal["web_frame", "stringer"], one_of("web_frame", "stringer")] = Field(
        description='"web_frame" or "stringer"'
    )
    x_m: Coordinate = Field(description="the centre's distance from the aft bulkhead")
    z_m: Coordinate = Field(description="the centre's height above the lower deck")
    width_m: PatchSize | None = None
    height_m: PatchSize | None = None


class Case(Table):
    format: Literal[1] = Field(description=f"format = {FORMAT}, above the first table")
    name: Annotated[str, BeforeValidator(title)] = "Unnamed case"
    ship: Ship
    material: Material
    grillage: Grillage
    mesh: Mesh = Mesh()
    analysis: Analysis = Analysis()
    patch: Annotated[tuple[UserPatch, ...], listing(0, 1000, "tables, each headed [[patch]]")] = ()
