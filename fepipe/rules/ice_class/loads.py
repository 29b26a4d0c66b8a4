"""The ice load of one of the Register's classes in the belt, from the ship's data (3.10.3)."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from fepipe.case.schema.root import Ship
from fepipe.errors import InputError
from fepipe.messages import message
from fepipe.rules.design_load import UniformPatch
from fepipe.rules.ice_class.formulas import ice_load, shape, vertical_side
from fepipe.rules.ice_class.formulas.classes import REGIONS, Region, is_icebreaker, is_light
from fepipe.rules.ice_class.keys import GIVEN_LOAD_KEYS, Keys, Station
from fepipe.rules.result import Eased
from fepipe.rules.standing import RuleValue, Standing, table, weakest
from fepipe.rules.working import OutOfRange, Working
from fepipe.side import Side
from fepipe.units import MM_PER_M

_NAMES = (message("value.p"), message("value.b"), message("value.l"))
_GIVEN_UNITS = ("MPa", "m", "m")
_NO_SHAPE = (
    "ice_class.station: one is upright or square to the centreline, and there the shape "
    "coefficients have no value (3.10.1.2.2). Check its angles, or agree a load with the Register "
    "and give it as pressure_mpa, height_m and length_m."
)
_KPA_PER_MPA = _KW_PER_MW = 1000.0
_TRUSTED_ANGLE_DEG, _TRUSTED_X = 45.0, 0.25
_STATION_STEP = 0.025
_BOW_REACHES = 0.1  # of the length: the last station that 3.10.3.2.1 names
_STEP_AS_TYPED = 1e-6
_NEAR_THE_STEP = 0.2  # of the displacement at which the fits change
_AS_TYPED = 1e-3  # a value that is copied by hand may be rounded by this share
_SAMPLES = 9  # of the shell's slope, in each direction


@dataclass(frozen=True)
class IceLoad:
    """The load in one zone, as the formulas take it."""

    p: float  # kPa
    b: float  # m
    ln: float  # m
    values: tuple[RuleValue, ...]
    warnings: tuple[str, ...] = ()
    eased: tuple[Eased, ...] = ()
    doubts: tuple[str, ...] = ()  # why the rule's load may be greater; each bars a pass

    def share(self, share: float, clause: str) -> "IceLoad":
        """Return the load in a zone that has this share of the belt's pressure."""
        if share == 1:
            return self
        value = RuleValue(message("value.zone_share"), share, "", clause, Standing.TEXT)
        return replace(self, p=share * self.p, values=(*self.values, value))

    def patch(self) -> UniformPatch:
        warnings = (*self.warnings, message("load.for_formulas_alone"))
        return UniformPatch(self.p / _KPA_PER_MPA, self.b, self.ln, self.values, warnings)

    def exceeds(self, other: "IceLoad") -> bool:
        """Say whether this load has the greater pressure, line load or force."""
        mine, theirs = ((x.p, x.p * x.b, x.p * x.b * x.ln) for x in (self, other))
        return any(first > second for first, second in zip(mine, theirs, strict=True))


def belt_loads(ship: Ship, side: Side, keys: Keys) -> tuple[IceLoad, ...]:
    """Return the loads in zone I, or raise InputError where the formulas have no value.

    There is a second one where the first is a fit that the Register has withdrawn.
    """
    ice_class, region = keys.register_class, keys.register_region
    if region == "A1" and is_light(ice_class):
        raise InputError(
            f'ice_class.region: {ice_class} has no region A1 (3.10.1.3.2). Write "A" or "B".'
        )
    if keys.side not in ("vertical", "bulb"):
        try:
            return (_with_given(_by_rule(ship, side, keys, region), keys),)
        except OutOfRange:
            return (_given_alone(keys),)
    if region != "A":
        raise InputError(
            f'ice_class.side: "{keys.side}" is for the bow, region A (3.10.3.8). Remove the key.'
        )
    fitted = _within_stringers(_fitted(ship, keys), side)
    return (fitted, _by_rule(ship, side, keys, "A")) if is_light(ice_class) else (fitted,)


def stem_loads(ship: Ship, side: Side, keys: Keys) -> tuple[IceLoad, ...]:
    """Return the loads in zone AI, whatever this panel's region and stringers are."""
    if keys.side in ("vertical", "bulb"):
        return (_fitted(ship, keys), *belt_loads(ship, side, keys)[1:])
    if keys.register_region == "A":
        return belt_loads(ship, side, keys)
    try:
        return (_by_rule(ship, side, keys, "A"),)
    except OutOfRange:
        raise InputError(_NO_SHAPE) from None


def _by_rule(ship: Ship, side: Side, keys: Keys, region: Region) -> IceLoad:
    ice_class, displacement_t = keys.register_class, ship.displacement_t
    notes = _Notes()
    clause = REGIONS.index(region) + 1
    clauses = (f"3.10.3.2.{clause}", f"3.10.3.3.{clause}", f"3.10.3.4.{clause}")
    if is_icebreaker(ice_class):
        kp = _power_factor(ship, keys, notes)
        load = ice_load.icebreaker(ice_class, region, displacement_t, _shape(keys, "A", notes), kp)
        clauses = ("3.10.3.5", "3.10.3.6", "3.10.3.7")
    elif ice_load.follows_bow(ice_class, region):
        load = ice_load.bow(ice_class, displacement_t, _shape(keys, "A", notes))
    else:
        load = ice_load.midship(ice_class, displacement_t, _side_factor(ship, side, keys, notes))
    if region == "C" and not is_icebreaker(ice_class):
        notes.source(load, "A" if ice_load.follows_bow(ice_class, region) else "B")
        load = ice_load.stern(ice_class, displacement_t, load)
    elif region == "A1" and not is_icebreaker(ice_class):
        notes.source(load, "B")
        fore = None
        if keys.stations_in("A"):
            of_bow = _Notes()
            fore = ice_load.bow(ice_class, displacement_t, _shape(keys, "A", of_bow))
            notes.doubts += of_bow.doubts
            notes.source(fore, "A")
        else:
            notes.warnings.append(message("load.no_cap_from_bow"))
        own = _shape(keys, "A1", notes)
        load = ice_load.intermediate(ice_class, displacement_t, own, fore, load)
    standing = weakest(Standing.TEXT, *(each.standing for each in notes.values))
    return notes.load(load, clauses, (standing, Standing.TEXT, Standing.CORROBORATED))


class _Notes:
    """Collects what the results say about a load, while it is worked out."""

    def __init__(self) -> None:
        self.values: list[RuleValue] = []
        self.warnings: list[str] = []
        self.eased: list[Eased] = []
        self.doubts: list[str] = []

    def coefficient(self, symbol: str, value: float, clause: str) -> None:
        name = message("value.shape_coefficient", symbol=symbol)
        self.values.append(RuleValue(name, value, "", clause, Standing.TEXT))

    def source(self, load: ice_load.Load, region: str) -> None:
        """Note the load of another region, on which this one rests."""
        for name, work, clause in (
            (message("value.p_in", region=region), load.pressure, "3.10.3.2"),
            (message("value.b_in", region=region), load.height, "3.10.3.3"),
        ):
            self.values.append(worked_value(name, work, clause))

    def load(
        self, load: Sequence[Working], clauses: Sequence[str], standings: Sequence[Standing]
    ) -> IceLoad:
        results = map(worked_value, _NAMES, load, clauses, standings)
        p, b, ln = (each.value for each in load)
        warnings = tuple(dict.fromkeys(self.warnings))
        values = (*self.values, *results)
        return IceLoad(p, b, ln, values, warnings, tuple(self.eased), tuple(self.doubts))


def worked_value(
    name: str, work: Working, clause: str, standing: Standing = Standing.TEXT
) -> RuleValue:
    step = work.steps[-1]
    return RuleValue(name, step.value, step.unit, clause, standing, step.equation)


def _stations(keys: Keys, region: Region, notes: _Notes) -> tuple[Station, ...]:
    if not (stations := keys.stations_in(region)):
        raise InputError(
            f"ice_class.station: is missing for region {region}, on whose shape this load of "
            f"{keys.name} rests. Add an [[ice_class.station]] table at each {_STATION_STEP:g} of "
            "the length there, with x_over_l, waterline_angle_deg and frame_angle_deg."
        )
    notes.doubts += _uncovered(keys, region)
    return stations


def _uncovered(keys: Keys, region: Region) -> Iterator[str]:
    """Yield a sentence if the stations leave out a part of the region, and so perhaps a maximum."""
    places = sorted(station.x_over_l for station in keys.stations_in(region))
    step = _STATION_STEP + _STEP_AS_TYPED
    has_gap = len(places) == 1 or any(b - a > step for a, b in pairwise(places))
    if region == "A":
        reach = _STATION_STEP if keys.side == "bulb" else _BOW_REACHES
        if has_gap or places[0] > _STEP_AS_TYPED or places[-1] < reach - _STEP_AS_TYPED:
            yield message("deviation.bow_stations", step=_STATION_STEP, reach=reach)
        return
    bow_end = max((station.x_over_l for station in keys.stations_in("A")), default=places[0])
    if has_gap or places[0] - bow_end > step:
        yield message("deviation.intermediate_stations", step=_STATION_STEP)


def _shape(keys: Keys, region: Region, notes: _Notes) -> shape.RegionShape:
    ice_class = keys.register_class
    stations = [_angles(each) for each in _stations(keys, region, notes)]
    is_conventional = bool(keys.conventional_hull)
    if is_light(ice_class):
        notes.warnings.append(message("load.greatest_angle"))
    else:
        _refuse_unsloping(keys, region, stations)
        bow = [_angles(each) for each in keys.stations_in("A")]
        if is_conventional and not shape.may_be_conventional(ice_class, bow):
            is_conventional = False
            notes.warnings.append(message("load.not_conventional", name=ice_class))
        if not is_conventional:
            notes.warnings.append(message("load.beta_t"))
    found = shape.region_shape(ice_class, stations, is_conventional=is_conventional)
    notes.coefficient("v", found.vm, "3.10.3.2.1")
    notes.coefficient("u", found.um, "3.10.3.3.1")
    name = message("value.beta_m")
    notes.values.append(RuleValue(name, found.beta_m, "deg", "3.10.3.4", Standing.TEXT))
    return found


def _angles(station: Station) -> shape.Station:
    frame_deg = station.frame_angle_deg or 0.0
    return shape.Station(station.x_over_l, station.waterline_angle_deg, frame_deg)


def _refuse_unsloping(keys: Keys, region: Region, stations: Sequence[shape.Station]) -> None:
    if keys.conventional_hull is None:
        raise InputError(
            f"ice_class: a sloping side of {keys.name} needs conventional_hull: true if the hull "
            "is within table 3.10.1.2.2, or within 3.10.1.2.3 for an icebreaker."
        )
    most, least = vertical_side.VERTICAL_UP_TO_DEG, vertical_side.ENTRANCE_FROM_DEG
    is_bow = region == keys.register_region == "A" and keys.name in vertical_side.CLASSES
    for each in stations if is_bow else ():
        if each.frame_deg <= most and each.waterline_deg > least:
            raise InputError(
                f"ice_class.station: the one at x_over_l = {each.x:g} has a frame angle of "
                f"{each.frame_deg:g} degrees, and a side is vertical up to {most:g} (3.10.3.1). "
                'Give only the stations of the sloping part, or write side = "vertical".'
            )


def _power_factor(ship: Ship, keys: Keys, notes: _Notes) -> float:
    if ship.power_kw is None:
        raise InputError(
            f"ship.power_kw: is missing. The load of {keys.name} rests on the total power on the "
            "propeller shafts (3.10.3.5.1)."
        )
    work = ice_load.power_factor(keys.register_class, ship.power_kw / _KW_PER_MW)
    standing = Standing.UNCONFIRMED if work.value > 1 else Standing.TEXT
    if work.value > 1:
        notes.warnings.append(message("load.power_exponent"))
    notes.values.append(worked_value(message("value.kp"), work, "3.10.3.5.1", standing))
    return work.value


def _side_factor(ship: Ship, side: Side, keys: Keys, notes: _Notes) -> float:
    """Return C4. Only a panel in region B shows the side's angle there; else it is upright."""
    is_shown = keys.register_region == "B" and not side.surface.is_flat
    shown = _least_flare_deg(ship, side) if is_shown else 0.0
    angle_deg = shown if keys.side_angle_deg is None else keys.side_angle_deg
    c4, name, clause = ice_load.side_factor(angle_deg), message("value.side_angle"), "3.10.3.3.3"
    if is_shown and c4 < ice_load.side_factor(shown) * (1 - _AS_TYPED):
        eased = Eased("ice_class.side_angle_deg", clause, name, round(shown, 2), angle_deg, "deg")
        notes.eased.append(eased)
    notes.values.append(RuleValue(name, angle_deg, "deg", clause, Standing.TEXT))
    notes.coefficient("C4", c4, table(clause))
    return c4


def _least_flare_deg(ship: Ship, side: Side) -> float:
    """Return the shell's least angle from the vertical, at the load waterline or in the belt."""
    low, high = side.ice_belt
    if ship.upper_ice_waterline_m:
        low = high = ship.upper_ice_waterline_m * MM_PER_M - side.axes.origin_z
        if not 0 <= low <= side.height:
            return 0.0
    return least_slope_deg(side, low, high)


def least_slope_deg(side: Side, low: float, high: float) -> float:
    """Return the shell's least angle from the vertical between two heights of the model."""
    shares = [each / (_SAMPLES - 1) for each in range(_SAMPLES)]
    normals = (
        side.surface.normal(along * side.length, low + up * (high - low))
        for along in shares
        for up in shares
    )
    return max(min(math.degrees(math.atan2(z, y)) for _, y, z in normals), 0.0)


def _with_given(load: IceLoad, keys: Keys) -> IceLoad:
    """Return the load with the case's own pressure or sizes in place of the rule's."""
    sizes, values, eased = [load.p, load.b, load.ln], list(load.values), list(load.eased)
    for index, (key, scale, unit) in enumerate(
        zip(GIVEN_LOAD_KEYS, (_KPA_PER_MPA, 1.0, 1.0), _GIVEN_UNITS, strict=True)
    ):
        if (given := getattr(keys, key)) is None:
            continue
        own, sizes[index] = load.values[index - 3], given * scale
        values[index - 3] = RuleValue(own.name, given, unit, own.clause, Standing.USER)
        if sizes[index] < own.value * (1 - _AS_TYPED):
            built_in = round(own.value / scale, 4)
            eased.append(Eased(f"ice_class.{key}", own.clause, own.name, built_in, given, unit))
    p, b, ln = sizes
    return replace(load, p=p, b=b, ln=ln, values=tuple(values), eased=tuple(eased))


def _given_alone(keys: Keys) -> IceLoad:
    """Return the case's own load where the rule has none to compare. It cannot give a pass."""
    pressure, height, length = sizes = keys.pressure_mpa, keys.height_m, keys.length_m
    if not (pressure and height and length):
        raise InputError(_NO_SHAPE) from None
    values = tuple(
        RuleValue(name, size or 0.0, unit, "3.10.3", Standing.USER)
        for name, size, unit in zip(_NAMES, sizes, _GIVEN_UNITS, strict=True)
    )
    eased = Eased("ice_class.pressure_mpa", "3.10.3", _NAMES[0], None, pressure, "MPa")
    return IceLoad(pressure * _KPA_PER_MPA, height, length, values, eased=(eased,))


def _fitted(ship: Ship, keys: Keys) -> IceLoad:
    """Return the load on a vertical side or a bulb, before the stringers limit its height."""
    ice_class, notes = keys.register_class, _Notes()
    if ice_class not in vertical_side.CLASSES:
        raise InputError(
            f"ice_class.side: 3.10.3.8 has no load for a vertical side or a bulb in {ice_class}. "
            "Check the class and the bow's form."
        )
    stations = _stations(keys, "A", notes)
    places = [(each.x_over_l, each.waterline_angle_deg) for each in stations]
    try:
        found = vertical_side.vertical_side_load(ice_class, ship.displacement_t, places)
    except OutOfRange as error:
        least, most = vertical_side.DISPLACEMENT_RANGE_T
        raise InputError(
            (
                f"ship.displacement_t: 3.10.3.8 covers {ice_class} from {least:g} to {most:g} t"
                if error.code == "displacement"
                else f"ice_class.station: one gives {error.code}, so the fits of 3.10.3.8 fail"
            )
            + (
                '. Write region = "A" in place of `side` to take the load of the present Rules.'
                if is_light(ice_class)
                else ". Agree a load with the Register, and give it as [[load]]."
            )
        ) from None
    notes.warnings += _doubts_of_fits(ship, keys, stations)
    for number, (symbol, value) in enumerate((("v", found.v), ("ub", found.ub), ("ul", found.ul))):
        if value is not None:
            notes.coefficient(symbol, value, f"3.10.3.8.{number + 1}")
    clauses = ("3.10.3.8.1", "3.10.3.8.2", "3.10.3.8.3")
    return notes.load((found.pressure, found.height, found.length), clauses, [Standing.TEXT] * 3)


def _doubts_of_fits(ship: Ship, keys: Keys, stations: Sequence[Station]) -> Iterator[str]:
    displacement_t, is_withdrawn = ship.displacement_t, is_light(keys.register_class)
    if is_withdrawn:
        yield message("load.fits_withdrawn", name=keys.name)
    if any(s.waterline_angle_deg > _TRUSTED_ANGLE_DEG or s.x_over_l > _TRUSTED_X for s in stations):
        yield message("load.beyond_fits", angle=_TRUSTED_ANGLE_DEG, x=_TRUSTED_X)
    if keys.side == "vertical" and any(
        station.frame_angle_deg == vertical_side.VERTICAL_UP_TO_DEG for station in stations
    ):
        yield message("load.five_degrees")
    yield message("load.b22")
    if keys.name == "Ice3" and displacement_t <= vertical_side.SMALL_UP_TO_T:
        yield message("load.ul_misprint")
    if is_withdrawn and abs(displacement_t / vertical_side.SMALL_UP_TO_T - 1) <= _NEAR_THE_STEP:
        yield message("load.fits_jump")
    if ship.region not in ("B", None):
        yield message("load.not_bow")


def _within_stringers(load: IceLoad, side: Side) -> IceLoad:
    """Limit the height to the widest spacing in the belt between stringers of the whole length."""
    levels = {
        member.position
        for member in (*side.of_kind("stringer"), *side.of_kind("deck"))
        if member.start <= 0 and member.end >= side.length
    }
    bottom, top = side.ice_belt
    girths = (
        side.surface.gap("horizontal", low, high, x)
        for low, high in pairwise(sorted({0.0, *levels, side.height}))
        if low < top and high > bottom
        for x in (0.0, side.length / 2, side.length)
    )
    if not levels or (gap_m := max(girths) / MM_PER_M) >= load.b:
        return load
    warning = message("load.stringers_limit", height_m=load.b, gap_m=gap_m)
    value = RuleValue(message("value.stringer_spacing"), gap_m, "m", "3.10.3.8.2", Standing.TEXT)
    return replace(load, b=gap_m, values=(*load.values, value), warnings=(*load.warnings, warning))
