"""The design patch of an RS ice class."""

from collections.abc import Iterator
from itertools import pairwise

from fepipe.case.schema.root import Ship
from fepipe.errors import InputError
from fepipe.messages import message
from fepipe.rules.design_load import UniformPatch
from fepipe.rules.given.load_case import BORROWED, HEIGHT, LENGTH, PRESSURE, given_patch
from fepipe.rules.ice_class import formulas as rule
from fepipe.rules.ice_class.keys import Keys
from fepipe.rules.standing import RuleValue, Standing
from fepipe.rules.working import OutOfRange, Working
from fepipe.side import Side
from fepipe.units import MM_PER_M

_KPA_PER_MPA = 1000.0
_TRUSTED_ANGLE_DEG, _TRUSTED_X = 45.0, 0.25
_STATION_STEP = 0.025
_NEAR_THE_STEP = 0.2  # of the displacement at which the fits change


def ice_class_patch(ship: Ship, side: Side, table: Keys) -> UniformPatch:
    """Return the ice class's patch, or raise InputError where the formulas have no value."""
    if table.side == "sloping":
        return _sloping(table)
    found = _vertical(ship, table)
    height_m, warnings = found.height.value, list(_vertical_doubts(ship, table))
    values = [
        *_coefficients(("v", found.v, "8.1"), ("ub", found.ub, "8.2"), ("ul", found.ul, "8.3")),
        _result(PRESSURE, found.pressure, "3.10.3.8.1"),
        _result(HEIGHT, found.height, "3.10.3.8.2"),
        _result(LENGTH, found.length, "3.10.3.8.3"),
    ]
    if (gap_m := _stringer_spacing_m(side)) is not None and gap_m < height_m:
        warnings.append(message("load.stringers_limit", height_m=height_m, gap_m=gap_m))
        values.append(
            RuleValue(message("value.stringer_spacing"), gap_m, "m", "3.10.3.8.2", Standing.TEXT)
        )
        height_m = gap_m
    pressure_mpa = found.pressure.value / _KPA_PER_MPA
    return UniformPatch(
        pressure_mpa, height_m, found.length.value, tuple(values), (*warnings, BORROWED)
    )


def stem_load(ship: Ship, table: Keys) -> tuple[float, float]:
    """Return the stem's pressure in kPa and height in m, whatever this panel's stringers are."""
    if table.side == "sloping":
        load = _sloping(table)
        return load.pressure_mpa * _KPA_PER_MPA, load.height_m
    found = _vertical(ship, table)
    return found.pressure.value, found.height.value


def _sloping(table: Keys) -> UniformPatch:
    shape = rule.conventional_shape if table.conventional_hull else rule.other_shape
    shapes = [
        shape(each.x_over_l, each.waterline_angle_deg, each.frame_angle_deg or 0.0)
        for each in table.station
    ]
    v, u = max(each.v for each in shapes), max(each.u for each in shapes)
    if missing := table.missing_for_sloping:
        raise InputError(
            f"ice_class: the shape coefficients are v = {v:.4f} and u = {u:.4f}, but fepipe does "
            "not hold the load formulas and class factors of a sloping side. From Part II of the "
            f"Rules, add {', '.join(missing)}."
        )
    warnings = [
        message("load.sloping_given"),
        *_station_doubts(table),
    ]
    if not table.conventional_hull:
        warnings.append(message("load.beta_t"))
    if not rule.is_arctic(table.name):
        warnings.append(message("load.every_station"))
    assert table.pressure_mpa and table.height_m and table.length_m
    return given_patch(
        table.pressure_mpa,
        table.height_m,
        table.length_m,
        tuple(_coefficients(("v", v, "2.1"), ("u", u, "3.1"))),
        tuple(warnings),
    )


def _vertical(ship: Ship, table: Keys) -> rule.VerticalSideLoad:
    stations = [(each.x_over_l, each.waterline_angle_deg) for each in table.station]
    try:
        return rule.vertical_side_load(table.name, ship.displacement_t, stations)
    except OutOfRange as error:
        least, most = rule.DISPLACEMENT_RANGE_T
        raise InputError(
            (
                f"ship.displacement_t: 3.10.3.8 covers {table.name} from {least:g} to {most:g} t"
                if error.code == "displacement"
                else f"ice_class.station: one gives {error.code}, so the fits of 3.10.3.8 fail"
            )
            + ". Agree a load with the Register, and give it as [[load]]."
        ) from None


def _vertical_doubts(ship: Ship, table: Keys) -> Iterator[str]:
    stations, displacement_t = table.station, ship.displacement_t
    if any(s.waterline_angle_deg > _TRUSTED_ANGLE_DEG or s.x_over_l > _TRUSTED_X for s in stations):
        yield (message("load.beyond_fits", angle=_TRUSTED_ANGLE_DEG, x=_TRUSTED_X))
    if table.side == "vertical" and any(
        station.frame_angle_deg == rule.VERTICAL_UP_TO_DEG for station in stations
    ):
        yield message("load.five_degrees")
    yield (message("load.b22"))
    if table.name == "Ice3" and displacement_t <= rule.SMALL_UP_TO_T:
        yield (message("load.ul_misprint"))
    near = abs(displacement_t / rule.SMALL_UP_TO_T - 1) <= _NEAR_THE_STEP
    if near and not rule.is_arctic(table.name):
        yield (message("load.fits_jump"))
    if ship.region not in (None, "B"):
        yield message("load.not_bow")
    yield from _station_doubts(table)


def _station_doubts(table: Keys) -> Iterator[str]:
    stations_x = sorted(station.x_over_l for station in table.station)
    if len(stations_x) == 1 or any(b - a > _STATION_STEP + 1e-6 for a, b in pairwise(stations_x)):
        yield (message("load.few_stations", step=_STATION_STEP))


def _stringer_spacing_m(side: Side) -> float | None:
    """Return the widest spacing in the belt between stringers that run the whole length."""
    levels = {
        member.position
        for member in (*side.of_kind("stringer"), *side.of_kind("deck"))
        if member.start <= 0 and member.end >= side.length
    }
    if not levels:
        return None
    bottom, top = side.ice_belt
    girths = (
        side.surface.gap("horizontal", low, high, x)
        for low, high in pairwise(sorted({0.0, *levels, side.height}))
        if low < top and high > bottom
        for x in (0.0, side.length / 2, side.length)
    )
    return max(girths) / MM_PER_M


def _coefficients(*found: tuple[str, float | None, str]) -> Iterator[RuleValue]:
    for symbol, value, clause in found:
        if value is not None:
            name = message("value.shape_coefficient", symbol=symbol)
            yield RuleValue(name, value, "", f"3.10.3.{clause}", Standing.TEXT)


def _result(name: str, work: Working, clause: str) -> RuleValue:
    step = work.steps[-1]
    return RuleValue(name, step.value, step.unit, clause, Standing.TEXT, step.equation)
