"""The ice load of one of the Register's classes in the belt, from the ship's data (3.10.3)."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import pairwise

from fepipe.case.schema.root import Case, Ship
from fepipe.errors import InputError
from fepipe.messages import message
from fepipe.rules.design_load import UniformPatch
from fepipe.rules.framing.hull_form import has_shape, least_slope_deg, waterline_reach
from fepipe.rules.ice_class.formulas import ice_load, shape, vertical_side
from fepipe.rules.ice_class.formulas.classes import REGIONS, Region, is_icebreaker, is_light
from fepipe.rules.ice_class.keys import GIVEN_LOAD_KEYS, Keys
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


def belt_loads(case: Case, side: Side, keys: Keys) -> tuple[IceLoad, ...]:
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
            return (_with_given(_by_rule(case, side, keys, region), keys),)
        except OutOfRange:
            return (_given_alone(keys),)
    if region != "A":
        raise InputError(
            f'ice_class.side: "{keys.side}" is for the bow, region A (3.10.3.8). Remove the key.'
        )
    fitted = _within_stringers(_fitted(case.ship, keys), side)
    return (fitted, _by_rule(case, side, keys, "A")) if is_light(ice_class) else (fitted,)


def stem_loads(case: Case, side: Side, keys: Keys) -> tuple[IceLoad, ...]:
    """Return the loads in zone AI, whatever this panel's region and stringers are."""
    if keys.side in ("vertical", "bulb"):
        return (_fitted(case.ship, keys), *belt_loads(case, side, keys)[1:])
    if keys.register_region == "A":
        return belt_loads(case, side, keys)
    try:
        return (_by_rule(case, side, keys, "A"),)
    except OutOfRange:
        raise InputError(_NO_SHAPE) from None


def _by_rule(case: Case, side: Side, keys: Keys, region: Region) -> IceLoad:
    ship, ice_class, displacement_t = case.ship, keys.register_class, case.ship.displacement_t
    notes = _Notes()
    clause = REGIONS.index(region) + 1
    clauses = (f"3.10.3.2.{clause}", f"3.10.3.3.{clause}", f"3.10.3.4.{clause}")
    if is_icebreaker(ice_class):
        kp = _power_factor(ship, keys, notes)
        load = ice_load.icebreaker(
            ice_class, region, displacement_t, _shape(ship, keys, "A", notes), kp
        )
        clauses = ("3.10.3.5", "3.10.3.6", "3.10.3.7")
    elif ice_load.follows_bow(ice_class, region):
        load = ice_load.bow(ice_class, displacement_t, _shape(ship, keys, "A", notes))
    else:
        c4 = _side_factor(shown_side_angle_deg(case, side, keys), keys, notes)
        load = ice_load.midship(ice_class, displacement_t, c4)
    if region == "C" and not is_icebreaker(ice_class):
        notes.source(load, "A" if ice_load.follows_bow(ice_class, region) else "B")
        load = ice_load.stern(ice_class, displacement_t, load)
    elif region == "A1" and not is_icebreaker(ice_class):
        notes.source(load, "B")
        fore = None
        if keys.stations_in("A"):
            of_bow = _Notes()
            fore = ice_load.bow(ice_class, displacement_t, _shape(ship, keys, "A", of_bow))
            notes.doubts += of_bow.doubts
            notes.source(fore, "A")
        else:
            notes.warnings.append(message("load.no_cap_from_bow"))
        own = _shape(ship, keys, "A1", notes)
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


def _stations(keys: Keys, region: Region, notes: _Notes) -> list[shape.Station]:
    if not (stations := stations_of(keys, region)):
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


def is_conventional(ship: Ship, keys: Keys) -> bool:
    """Say whether the case calls the hull conventional, and its bow bears that out."""
    return bool(keys.conventional_hull) and (
        is_light(keys.register_class)
        or shape.may_be_conventional(
            keys.register_class, stations_of(keys, "A"), ship.stem_angle_deg
        )
    )


def stations_of(keys: Keys, region: Region) -> list[shape.Station]:
    return [
        shape.Station(each.x_over_l, each.waterline_angle_deg, each.frame_angle_deg or 0.0)
        for each in keys.stations_in(region)
    ]


def _shape(ship: Ship, keys: Keys, region: Region, notes: _Notes) -> shape.RegionShape:
    ice_class, stations = keys.register_class, _stations(keys, region, notes)
    is_plain = is_conventional(ship, keys)
    if is_light(ice_class):
        notes.warnings.append(message("load.greatest_angle"))
    else:
        _refuse_unsloping(keys, region, stations)
        if keys.conventional_hull and not is_plain:
            notes.warnings.append(message("load.not_conventional", name=ice_class))
        if not is_plain:
            notes.warnings.append(message("load.beta_t"))
    found = shape.region_shape(ice_class, stations, is_conventional=is_plain)
    notes.coefficient("v", found.vm, "3.10.3.2.1")
    notes.coefficient("u", found.um, "3.10.3.3.1")
    name = message("value.beta_m")
    notes.values.append(RuleValue(name, found.beta_m, "deg", "3.10.3.4", Standing.TEXT))
    return found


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


def shown_side_angle_deg(case: Case, side: Side, keys: Keys) -> float | None:
    """Return the least flare at the load waterline, if the panel shows it in region B."""
    reach = waterline_reach(case.ship, side)
    is_shown = keys.register_region == "B" and has_shape(case, side)
    return least_slope_deg(side, *reach) if is_shown and reach else None


def _side_factor(shown: float | None, keys: Keys, notes: _Notes) -> float:
    """Return C4. The side is upright unless the case or the panel gives its angle."""
    angle_deg = (shown or 0.0) if keys.side_angle_deg is None else keys.side_angle_deg
    c4, name, clause = ice_load.side_factor(angle_deg), message("value.side_angle"), "3.10.3.3.3"
    if shown is not None and c4 < ice_load.side_factor(shown) * (1 - _AS_TYPED):
        eased = Eased("ice_class.side_angle_deg", clause, name, round(shown, 2), angle_deg, "deg")
        notes.eased.append(eased)
    if keys.side_angle_deg is None and c4 < 1:
        notes.warnings.append(message("load.own_side_angle", angle=angle_deg))
    notes.values.append(RuleValue(name, angle_deg, "deg", clause, Standing.TEXT))
    notes.coefficient("C4", c4, table(clause))
    return c4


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
    places = [(each.x, each.waterline_deg) for each in stations]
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
    notes.warnings += _remarks_on_fits(ship, keys, stations)
    # The fits are parabolas in the angle, so past their peak a blunter bow takes less load.
    finer = [(x, min(angle, _TRUSTED_ANGLE_DEG)) for x, angle in places]
    with suppress(OutOfRange):
        if vertical_side.vertical_side_load(ice_class, ship.displacement_t, finer).exceeds(found):
            notes.doubts.append(message("deviation.fit_falls", angle=_TRUSTED_ANGLE_DEG))
    for number, (symbol, value) in enumerate((("v", found.v), ("ub", found.ub), ("ul", found.ul))):
        if value is not None:
            notes.coefficient(symbol, value, f"3.10.3.8.{number + 1}")
    clauses = ("3.10.3.8.1", "3.10.3.8.2", "3.10.3.8.3")
    return notes.load((found.pressure, found.height, found.length), clauses, [Standing.TEXT] * 3)


def _remarks_on_fits(ship: Ship, keys: Keys, stations: Sequence[shape.Station]) -> Iterator[str]:
    displacement_t, is_withdrawn = ship.displacement_t, is_light(keys.register_class)
    if is_withdrawn:
        yield message("load.fits_withdrawn", name=keys.name)
    if any(s.waterline_deg > _TRUSTED_ANGLE_DEG or s.x > _TRUSTED_X for s in stations):
        yield message("load.beyond_fits", angle=_TRUSTED_ANGLE_DEG, x=_TRUSTED_X)
    if keys.side == "vertical" and any(
        station.frame_deg == vertical_side.VERTICAL_UP_TO_DEG for station in stations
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
