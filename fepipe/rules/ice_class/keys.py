"""The keys of [ice_class] that belong to the Register's classes."""

from collections.abc import Iterator
from typing import Annotated, Any, Literal, cast, get_args

from pydantic import Field

from fepipe.errors import InputError
from fepipe.inputs.comparisons import upside_down
from fepipe.inputs.coordinates import Band
from fepipe.inputs.fields import Flag, LoadPressure, LoadSize, StemArea, StemModulus, YieldStress
from fepipe.inputs.problems import Key, Problem
from fepipe.inputs.table import Table
from fepipe.inputs.unvalidated import Unvalidated
from fepipe.inputs.values import Choice, listing, number
from fepipe.rules.class_keys import BOW, TABLE, ClassKeys
from fepipe.rules.ice_class.formulas.classes import (
    ICE_CLASSES,
    REGIONS,
    IceClass,
    Region,
    is_icebreaker,
    is_light,
)
from fepipe.rules.ice_class.formulas.vertical_side import ENTRANCE_FROM_DEG, VERTICAL_UP_TO_DEG
from fepipe.rules.ice_class.formulas.wear import SERVICE_LIFE_YEARS, Coating, Compartment

SideForm = Literal["vertical", "bulb", "sloping"]

GIVEN_LOAD_KEYS = ("pressure_mpa", "height_m", "length_m")


class Station(Table):
    x_over_l: Annotated[float, number(0, 0.5)] = Field(
        description="the distance from the forward perpendicular, over the waterline's length"
    )
    waterline_angle_deg: Annotated[float, number(0.1, 90, "degrees")] = Field(
        description="the angle between the waterline and the centreline"
    )
    frame_angle_deg: Annotated[float, number(0, 85, "degrees")] | None = None
    region: Choice[Literal["A", "A1"]] | None = None


class IceClassStem(Table):
    area_cm2: StemArea
    section_modulus_cm3: StemModulus
    steel_yield_mpa: YieldStress | None = None
    plate_thickness_mm: Annotated[float, number(3, 300, "mm")] | None = None
    bracket_spacing_m: Annotated[float, number(0.1, 10, "m")] | None = None
    kk: Annotated[float, number(0.05, 10)] | None = None
    f_cm2: Annotated[float, number(10, 20_000, "cm2")] | None = None
    eta: Annotated[float, number(0.3, 1)] | None = None


class Keys(ClassKeys):
    names = ICE_CLASSES
    regions = REGIONS
    ladders = {  # noqa: RUF012
        "register": tuple(name for name in ICE_CLASSES if not is_icebreaker(name)),
        "icebreaker": tuple(name for name in ICE_CLASSES if is_icebreaker(name)),
    }
    ship_keys = ("bulbous_bow", "stem_angle_deg")
    unsaid = {"side_angle_deg": 0.0}  # noqa: RUF012

    side_angle_deg: Annotated[float, number(0, 85, "degrees")] | None = None
    side: Choice[SideForm] | None = None
    station: Annotated[
        tuple[Station, ...], listing(1, 50, "tables, each headed [[ice_class.station]]")
    ] = ()
    conventional_hull: Flag | None = None
    bilge_m: Band | None = None
    compartment: Choice[Compartment] | None = None
    service_life_years: Annotated[float, number(5, 60, "years")] = SERVICE_LIFE_YEARS
    coating_class: Choice[Coating] | None = None
    wear_rate_mm_per_year: Annotated[float, number(0.05, 1)] | None = None
    wear_factor: Annotated[float, number(0.3, 1.5)] | None = None
    pressure_mpa: LoadPressure | None = None
    height_m: LoadSize | None = None
    length_m: LoadSize | None = None
    stem: IceClassStem | None = None

    @property
    def register_class(self) -> IceClass:
        return cast(IceClass, self.name)

    @property
    def register_region(self) -> Region:
        """The region along the ship. A case that describes the bow's `side` need not name it."""
        return cast(Region, self.region or "A")

    @property
    def parts(self) -> tuple[int, ...]:
        has_shoulder = self.register_region == "A" and not is_light(self.register_class)
        return (BOW,) if has_shoulder else super().parts

    def of_the_ship(self, has_bulb: bool) -> Iterator[tuple[Key, object, object]]:
        yield (TABLE, "service_life_years"), None, self.service_life_years
        if self.conventional_hull is not None:
            yield (TABLE, "conventional_hull"), None, self.conventional_hull
        if self.register_region == "A" and not is_light(self.register_class):
            yield ("ship", "bulbous_bow"), None, has_bulb or self.side == "bulb"
        # A bulb and the shell above it have their stations at different waterlines.
        for region in REGIONS if self.side != "bulb" else ():
            rows = self.stations_in(region)
            if found := {(e.x_over_l, e.waterline_angle_deg, e.frame_angle_deg) for e in rows}:
                yield (TABLE, "station"), (region, self.side or "sloping"), found

    def stations_in(self, region: Region) -> tuple[Station, ...]:
        """Return a region's stations. One that names none is in A, or in A1 if the panel is."""
        default = "A1" if self.region == "A1" and not self.name.startswith("Icebreaker") else "A"
        return tuple(each for each in self.station if (each.region or default) == region)

    @classmethod
    def problems(cls, draft: Unvalidated) -> Iterator[Problem]:
        if not (draft.has(TABLE, "region") or draft.has(TABLE, "side")):
            yield Problem(
                (TABLE, "region"),
                'is missing. Add it: "A" (bow), "A1" (intermediate), "B" (midship) or "C" (stern).',
            )
        yield from upside_down(draft, (TABLE, "bilge_m"))
        plates = [(TABLE, "stem", key) for key in ("plate_thickness_mm", "bracket_spacing_m")]
        for key, other in (plates, plates[::-1]):
            if draft.has(*other) and not draft.has(*key):
                yield Problem(key, f"is missing. The stem's plates need it beside {other[-1]}.")
        yield from _stations(draft)

    @classmethod
    def in_class(cls, table: "Keys", name: Any) -> list[dict[str, Any]]:
        if not table.station and (is_icebreaker(name) or table.register_region in ("A", "A1")):
            raise InputError(f"{TABLE}.station: is missing. The load of {name} rests on it.")
        changes: dict[str, Any] = dict.fromkeys((*GIVEN_LOAD_KEYS, "stem.kk", "stem.f_cm2"))
        changes["station"] = tuple(
            each.model_copy(update={"region": region})
            for region in ("A", "A1")
            for each in table.stations_in(region)
        )
        if table.region == "A1" and is_light(name):  # whose region A reaches the midbody
            changes["region"] = "A"
        # Table 3.10.1.2.2 asks more of a higher class, so a hull may be conventional in one alone.
        own, is_conventional = table.register_class, table.conventional_hull
        is_lower = ICE_CLASSES.index(name) < ICE_CLASSES.index(own)
        is_known = is_icebreaker(name) == is_icebreaker(own) and is_conventional is is_lower
        if is_known or is_light(name) or not table.station or table.side in ("vertical", "bulb"):
            return [changes]
        return [changes | {"conventional_hull": each} for each in (True, False)]


def _stations(draft: Unvalidated) -> Iterator[Problem]:
    stations = draft.tables(TABLE, "station")
    places = [
        (x, draft.choice((*key, "region"), REGIONS))
        for key in stations
        if (x := draft.sound(*key, "x_over_l")) is not None
    ]
    if len(set(places)) < len(places):
        yield Problem((TABLE, "station"), "two stations have the same x_over_l. Give each once.")
    side = draft.choice((TABLE, "side"), get_args(SideForm))
    given = [key for key in GIVEN_LOAD_KEYS if draft.has(TABLE, key)]
    if side in ("vertical", "bulb") and given:
        yield Problem(
            (TABLE,),
            f"3.10.3.8 gives the load on this side, so {', '.join(given)} would not be used. "
            "Remove it, or give your own load as a [[load]] table.",
        )
    for station in stations if side != "bulb" else ():
        if not draft.has(*station, "frame_angle_deg"):
            yield Problem(station, "needs frame_angle_deg, the frame's angle from the vertical.")
        elif side == "vertical" and (fault := _vertical_fault(draft, station)):
            yield Problem(station, fault)


def _vertical_fault(draft: Unvalidated, station: Key) -> str | None:
    frame = draft.sound(*station, "frame_angle_deg")
    if frame and frame > VERTICAL_UP_TO_DEG:
        return (
            f"has a frame angle of {frame:g} degrees, and a side is vertical up to "
            f"{VERTICAL_UP_TO_DEG:g}. Give only the stations of the vertical part."
        )
    waterline = draft.sound(*station, "waterline_angle_deg")
    if waterline and waterline <= ENTRANCE_FROM_DEG:
        return (
            f"has a waterline angle of {ENTRANCE_FROM_DEG:g} degrees or less, so it is aft of "
            "the entrance that 3.10.3.8 covers. Remove it."
        )
    return None
