"""The input file of `fepipe passport`, format 1. Attributes carry the file's own names."""

from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from fepipe.inputs.fields import (
    Displacement,
    Flag,
    Framing,
    Name,
    PropellerDiameter,
    ShaftPower,
    ShipBreadth,
    ShipLength,
    Spacing,
    Thickness,
    YieldStress,
    tables,
)
from fepipe.inputs.kinds import PASSPORT
from fepipe.inputs.spelling import show
from fepipe.inputs.table import Table, WholeFile
from fepipe.inputs.values import Choice, Described, in_range, listing, number, whole_number
from fepipe.passport.resistance import LARGEST_SMALL_FLOE
from fepipe.passport.seas import SEA_NAMES, SeaName

_MOST_ENTRIES = 40
_STEEPEST_VERTICAL_SIDE_DEG = 5


def _numbers(example: str, least: int = 1) -> BeforeValidator:
    return listing(least, _MOST_ENTRIES, f"numbers, such as {example}")


def _nearly_vertical(value: Any) -> float:
    angle = in_range(value, 0, 90, "degrees")
    if angle > _STEEPEST_VERTICAL_SIDE_DEG:
        raise ValueError(
            f"{angle:g} degrees is a sloping side, for which there is no method here. "
            f"Choose a section within {_STEEPEST_VERTICAL_SIDE_DEG} degrees of the vertical."
        )
    return angle


def _file_name(value: Any) -> str:
    if not isinstance(value, str):
        raise ValueError(f"{show(value)} is not text. Put the file's name in double quotes.")
    return value.replace("\\", "/")  # so that a file written on Windows works elsewhere


_NEARLY_VERTICAL = BeforeValidator(
    Described(_nearly_vertical, {"minimum": 0, "maximum": _STEEPEST_VERTICAL_SIDE_DEG})
)

Speed = Annotated[float, number(0, 40, "knots")]
Force = Annotated[float, number(0, 30_000, "kN")]
Height = Annotated[float, number(0.05, 6, "m")]
Coefficients = Annotated[tuple[Annotated[float, number(0.005, 2)], ...], _numbers("[0.15]")]
Concentration = Annotated[float, number(1, 10, "tenths")]
Hummocking = Annotated[float, number(0, 5)]


class Ship(Table):
    displacement_t: Displacement = Field(description="the ship's mass in this loading condition")
    length_m: ShipLength = Field(description="on the waterline")
    breadth_m: ShipBreadth = Field(description="on the waterline")


class Hull(Table):
    parallel_body_m: Annotated[float, number(0, 500, "m")] = Field(
        description="the length of the parallel middle body"
    )
    stem_angle_deg: Annotated[float, number(5, 90, "degrees")] = Field(
        description="phi, the stem's angle from the horizontal"
    )
    bow_frame_angle_deg: Annotated[float, number(0, 80, "degrees")] = Field(
        description="beta0, the foremost frame's angle from the vertical"
    )
    midship_frame_angle_deg: Annotated[float, number(0, 45, "degrees")] = Field(
        description="the midship frame's angle from the vertical"
    )
    entrance_angle_deg: Annotated[float, number(5, 80, "degrees")] = Field(
        description="alpha0, between the waterline and the centreline at the stem"
    )
    bow_waterplane_coefficient: Annotated[float, number(0.4, 1)] = Field(
        description="the fullness of the waterline's forward part"
    )


class Propulsion(Table):
    shafts: Annotated[int, whole_number(1, 3)] = Field(description="1, 2 or 3")
    propeller_diameter_m: PropellerDiameter = Field(description="Dp")
    shaft_power_kw: ShaftPower = Field(description="the power of all shafts together")
    open_water_speed_knots: Annotated[float, number(3, 40, "knots")] = Field(
        description="the speed in open water at that power"
    )
    speeds_knots: Annotated[tuple[Speed, ...], _numbers("[0, 5, 10, 15]", 2)] = ()
    thrust_kn: Annotated[tuple[Force, ...], _numbers("[900, 800, 650, 480]", 2)] = ()
    water_resistance_kn: Annotated[tuple[Force, ...], _numbers("[0, 45, 190, 480]", 2)] = ()


class Ice(Table):
    thicknesses_m: Annotated[tuple[Height, ...], _numbers("[0.5, 1.0, 1.5]")] = Field(
        description="the ice thicknesses to work out, such as [0.5, 1.0, 1.5]"
    )
    density_kg_per_m3: Annotated[float, number(700, 1000, "kg/m3")] | None = None


class Floes(Table):
    """The last three keys belong to the formula for small floes alone."""

    size_m: Annotated[float, number(0.5, 500, "m")] = Field(description="the floes' size")
    concentration_tenths: Concentration | None = None
    hummocking: Hummocking = 0.0
    under_compression: Flag = False


class Channel(Table):
    width_m: Annotated[float, number(4, 500, "m")] = Field(description="the channel's width")
    floe_size_m: Annotated[float, number(0.5, LARGEST_SMALL_FLOE, "m")] = Field(
        description="the size of the largest pieces in the channel"
    )
    concentration_tenths: Concentration = Field(description="how full the channel is, 1 to 10")
    hummocking: Hummocking = 0.0
    under_compression: Flag = False
    icebreaker_speed_knots: Annotated[float, number(0.5, 40, "knots")] | None = None


class Stopping(Table):
    speeds_knots: Annotated[
        tuple[Annotated[float, number(0.5, 40, "knots")], ...], _numbers("[4, 8, 12]")
    ] = Field(description="the speeds to stop from, such as [4, 8, 12]")
    added_mass_coefficient: Annotated[float, number(0, 1)] = Field(
        description="lambda, the added mass in surge over the ship's mass"
    )
    delay_s: Annotated[float, number(1, 900, "s")] = Field(
        description="the time from the icebreaker's stop until the thrust acts astern"
    )
    astern_thrust_kn: Annotated[float, number(5, 30_000, "kN")] = Field(
        description="the mean thrust astern while the ship brakes"
    )
    margin_m: Annotated[float, number(15, 5000, "m")] | None = None


class IceEdge(Table):
    crushing_parameter: Annotated[
        tuple[Annotated[float, number(50, 5000)], ...], _numbers("[450, 500, 550]")
    ] = Field(
        description="ap for each of ice.thicknesses_m, from the Register's recommendations on ice "
        "passports, in the units that give kPa from metres and seconds"
    )
    edge_radius_m: Annotated[float, number(1, 1000, "m")] | None = None
    edge_half_angle_deg: Annotated[float, number(10, 85, "degrees")] | None = None
    ice_modulus_mpa: Annotated[float, number(300, 12_000, "MPa")] | None = None
    ice_poisson: Annotated[float, number(0, 0.49)] | None = None
    water_density_kg_per_m3: Annotated[float, number(990, 1050, "kg/m3")] = 1025.0


class Scantlings(Table):
    framing: Framing = Field(description='"transverse" or "longitudinal"')
    spacing_m: Spacing = Field(description="the distance between frames")
    span_m: Annotated[float, number(0.6, 10, "m")] = Field(description="the frames' span")
    yield_mpa: YieldStress = Field(description="the lesser of the frames' and the plating's")
    elastic_modulus_cm3: Annotated[float, number(5, 50_000, "cm3")] = Field(
        description="W, a frame's elastic section modulus with its plating, after wear"
    )
    web_area_cm2: Annotated[float, number(2, 1000, "cm2")] = Field(
        description="Aw, a frame's web area, after wear"
    )
    moment_coefficient: Coefficients = Field(
        description="kM, from the Register's recommendations or a beam analysis, such as [0.15]"
    )
    shear_coefficient: Coefficients = Field(
        description="kN, from the Register's recommendations or a beam analysis, such as [0.5]"
    )
    heights_m: Annotated[tuple[Height, ...], _numbers("[0.3, 1.0, 2.2]", 2)] = ()
    plating_thickness_mm: Thickness | None = None


class Solver(Table):
    case: Annotated[str, BeforeValidator(_file_name)] = Field(
        description="the side's case file, from the folder of this file"
    )
    patches: Annotated[tuple[Name, ...], listing(1, 50, 'names such as ["belt-top"]')] = ()
    lengths_m: Annotated[
        tuple[Annotated[float, number(0.1, 100, "m")], ...], _numbers("[1.5, 4.0]")
    ] = ()


class Section(Table):
    """A part of the side. With a waterline angle, it strikes the ice."""

    name: Name = Field(description="what the results call it")
    frame_angle_deg: Annotated[float, _NEARLY_VERTICAL] = Field(
        description="the side's angle from the vertical, 5 degrees at most"
    )
    waterline_angle_deg: Annotated[float, number(1, 90, "degrees")] | None = None
    mass_reduction: Annotated[float, number(0.3, 30)] | None = None
    scantlings: Scantlings | None = None
    solver: Solver | None = None


class Compression(Table):
    section: Name = Field(description="the name of the midship [[section]]")
    seas: Annotated[tuple[Choice[SeaName], ...], listing(1, 7, 'names such as ["Kara"]')] = (
        SEA_NAMES
    )


class PassportCase(WholeFile):
    file_kind = PASSPORT

    ship: Ship
    ice: Ice
    hull: Hull | None = None
    propulsion: Propulsion | None = None
    floes: Annotated[tuple[Floes, ...], tables("floes", 8)] = ()
    channel: Channel | None = None
    stopping: Stopping | None = None
    impact: IceEdge | None = None
    section: Annotated[tuple[Section, ...], tables("section", 20)] = ()
    compression: Compression | None = None
