"""The tables and keys of a case file, format 1. Attributes carry the file's own names.

Each value is checked here on its own; `case.validation` checks them against each other.
"""

from typing import Annotated, ClassVar, Literal

from pydantic import BeforeValidator, Field

from fepipe.case.schema.chapter import Grade, HullGirder, RuleOverrides, Stem
from fepipe.case.schema.document import Document
from fepipe.case.schema.grillage import Grillage
from fepipe.case.schema.loads import GivenLoad, IceClassLoad
from fepipe.case.schema.sizing import Sizing
from fepipe.inputs.coordinates import Coordinate, Height
from fepipe.inputs.fields import (
    Displacement,
    Flag,
    Name,
    ShaftPower,
    ShipBreadth,
    ShipLength,
    YieldStress,
    tables,
)
from fepipe.inputs.kinds import SIDE
from fepipe.inputs.table import Table, WholeFile
from fepipe.inputs.values import Choice, listing, number, patch_name
from fepipe.readings import CAPACITY_POINTS_PERCENT, HARDENING_RATIO, RESERVE_FACTOR
from fepipe.rules.polar.citations import Rules
from fepipe.rules.polar.formulas.hull import PolarClass, Region, is_stern
from fepipe.rules.polar.formulas.ice_belt import AT_THE_WATERLINE, ice_belt_m, part_of_ship
from fepipe.rules.polar.formulas.ice_load import BOW_STATIONS
from fepipe.rules.polar.formulas.steel_grade import yield_stress

ElementSize = Annotated[float, number(5, 2000, "mm")]
PatchSize = Annotated[float, number(0.02, 20, "m")]
ImperfectionScale = Annotated[float, number(-10, 10)]
Waterline = Annotated[float, number(0.1, 40, "m")]
CapacityPoint = Annotated[float, number(0.1, 5, "%")]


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
    rules: Choice[Rules] = "RS"
    polar_class: Choice[PolarClass] | None = None
    displacement_t: Displacement = Field(
        description="the displacement at the upper ice waterline, in tonnes"
    )
    region: Choice[Region] | None = None
    power_kw: ShaftPower | None = None
    length_m: ShipLength | None = None
    breadth_m: ShipBreadth | None = None
    depth_m: Annotated[float, number(1, 60, "m")] | None = None
    draught_m: Waterline | None = None
    icebreaker: Flag = False
    azimuth_thrusters: Flag = False
    stern_first: Flag = False
    bulbous_bow: Flag = False
    ice_coating: Flag = False
    upper_ice_waterline_m: Waterline | None = None
    lower_ice_waterline_m: Waterline | None = None
    stern_area_factor: Annotated[float, number(0.1, 2)] | None = None
    stem_angle_deg: Annotated[float, number(2, 120, "degrees")] | None = None
    bow_station: Annotated[
        tuple[BowStation, ...],
        listing(BOW_STATIONS, BOW_STATIONS, "four tables, each headed [[ship.bow_station]]"),
    ] = ()

    @property
    def belt_by_waterlines_m(self) -> tuple[float, float] | None:
        """From the baseline. None without both waterlines, or for an area that lies below them."""
        if not (self.has_both_waterlines and self.region in AT_THE_WATERLINE):
            return None
        belt = self.waterline_belt_m(self.polar_region)
        return (0.0, belt[1]) if belt and self.region == "B" else belt  # the bow reaches the keel

    @property
    def has_both_waterlines(self) -> bool:
        return bool(self.lower_ice_waterline_m and self.upper_ice_waterline_m)

    def waterline_belt_m(self, region: Region) -> tuple[float, float] | None:
        """The Polar Class belt where this area is. One waterline alone gives a part of it."""
        lower = self.lower_ice_waterline_m or self.upper_ice_waterline_m
        upper = self.upper_ice_waterline_m or lower
        if not (lower and upper and self.polar_class):
            return None
        return ice_belt_m(self.polar_class, region, lower, upper, stern_first=self.stern_first)

    def parts_of(self, region: Region) -> tuple[int, ...]:
        """Return where an area lies along the ship. A stern that goes first is a bow as well."""
        return (part_of_ship(region), *((0,) if self.stern_first and is_stern(region) else ()))

    @property
    def polar(self) -> PolarClass:
        """For the clauses that only a Polar Class reaches."""
        assert self.polar_class is not None
        return self.polar_class

    @property
    def polar_region(self) -> Region:
        """For the same clauses. Validation asks for it with a Polar Class."""
        assert self.region is not None
        return self.region


class _Steel(Table):
    grade: Grade | None = None
    # Validation asks for it where the grade does not give it.
    yield_mpa: YieldStress = Field(
        default_factory=lambda steel: (steel["grade"] and yield_stress(steel["grade"])) or 0.0,
        description="the steel's least upper yield stress, such as 355; by default the grade's",
    )


class Material(_Steel):
    youngs_modulus_mpa: Annotated[float, number(50_000, 300_000, "MPa")] = 206_000.0
    poisson: Annotated[float, number(0, 0.49)] = 0.3
    tangent_modulus_mpa: Annotated[float, number(0, 100_000, "MPa")] = Field(
        default_factory=lambda material: material["youngs_modulus_mpa"] / HARDENING_RATIO
    )


class NamedSteel(_Steel):
    name: Name = Field(description="what plates and members call it in their `steel` key")


class Mesh(Table):
    """The mesher picks a size that is None."""

    size_mm: ElementSize | None = None
    coarse_size_mm: ElementSize | None = None
    beams_outside_belt: Flag = True


class Analysis(Table):
    geometry: Choice[Literal["large", "small"]] = "large"
    imperfection: Choice[Literal["auto", "none"]] = "auto"
    bow_imperfection_scale: ImperfectionScale = 1.0
    sweep_imperfection_scale: ImperfectionScale = 1.0
    capacity_points_percent: Annotated[
        tuple[CapacityPoint, CapacityPoint], listing(2, 2, "two percentages, such as [0.5, 1.0]")
    ] = CAPACITY_POINTS_PERCENT
    stop_at_mpa: Annotated[float, number(0.001, 200, "MPa")] | None = None
    step_scale: Annotated[float, number(0.01, 1)] = 1.0


class Limits(Table):
    """At the required pressure. The rules set none; IACS leaves them to the society."""

    plastic_strain_percent: Annotated[float, number(0.01, 20, "%")] | None = None
    permanent_set_mm: Annotated[float, number(0.1, 1000, "mm")] | None = None
    permanent_set_percent: Annotated[float, number(0.001, 10, "%")] | None = None
    overload_factor: Annotated[float, number(1, 5)] | None = None
    out_of_plane_set_mm: Annotated[float, number(0.1, 1000, "mm")] | None = None
    reserve_factor: Annotated[float, number(1, 2)] = RESERVE_FACTOR

    @property
    def stated(self) -> dict[str, float]:
        """The limits on strain and set that the case gives."""
        return self.model_dump(exclude_none=True, exclude={"reserve_factor", "overload_factor"})

    @property
    def missing_for_iacs(self) -> tuple[str, ...]:
        """The keys that I2.17.6 needs agreed, and the case does not give."""
        given = {
            "permanent_set_percent": self.permanent_set_percent or self.permanent_set_mm,
            "out_of_plane_set_mm": self.out_of_plane_set_mm,
            "plastic_strain_percent": self.plastic_strain_percent,
            "overload_factor": self.overload_factor,
        }
        return tuple(f"limits.{key}" for key, value in given.items() if value is None)


class UserPatch(Table):
    """A patch on top of the rule's four. A size that is None is the rule's."""

    name: Annotated[str, BeforeValidator(patch_name)] = Field(
        description="a name for the patch and its result files"
    )
    member: Choice[Literal["web_frame", "stringer", "deck", "bulkhead"]] = Field(
        description='"web_frame", "stringer", "deck" or "bulkhead"'
    )
    x_m: Coordinate = Field(description="the centre's distance from the aft bulkhead")
    z_m: Height = Field(description="the centre's height above the lower deck")
    width_m: PatchSize | None = None
    height_m: PatchSize | None = None


class Case(WholeFile):
    file_kind = SIDE
    structure_key: ClassVar[str] = "grillage"  # the table that gives the structure

    drawings: Annotated[tuple[Name, ...], listing(0, 100, 'names such as ["Shell expansion"]')] = ()
    ship: Ship
    ice_class: IceClassLoad | None = None
    load: Annotated[tuple[GivenLoad, ...], tables("load", 100)] = ()
    material: Material
    steel: Annotated[tuple[NamedSteel, ...], tables("steel", 50)] = ()
    grillage: Grillage
    mesh: Mesh = Field(default_factory=Mesh)
    analysis: Analysis = Field(default_factory=Analysis)
    limits: Limits = Field(default_factory=Limits)
    hull_girder: HullGirder | None = None
    stem: Stem | None = None
    rule: RuleOverrides = Field(default_factory=RuleOverrides)
    sizing: Sizing = Field(default_factory=Sizing)
    document: Document = Field(default_factory=Document)
    patch: Annotated[tuple[UserPatch, ...], tables("patch", 1000)] = ()

    @property
    def ice_belt_m(self) -> tuple[float, float]:
        """The case's own, or else the one that follows from the ice waterlines."""
        if self.grillage.ice_belt_m:
            return self.grillage.ice_belt_m
        belt = self.ship.belt_by_waterlines_m
        assert belt is not None
        keel = self.grillage.coordinates.bottom_z_m if self.ship.region == "B" else 0.0
        return max(belt[0], keel), belt[1]
