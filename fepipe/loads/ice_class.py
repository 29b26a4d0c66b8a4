"""The design patch of an RS ice class or of a given load."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from fepipe.case import Case
from fepipe.case.schema.loads import GivenLoad, IceClassLoad
from fepipe.errors import InputError
from fepipe.rules import ice_class as rule
from fepipe.rules.standing import RuleValue, Standing
from fepipe.rules.working import OutOfRange, Working
from fepipe.side import Side, build_side
from fepipe.units import MM_PER_M

_KPA_PER_MPA = 1000.0
_PRESSURE, _HEIGHT, _LENGTH = "pressure p", "patch height b", "patch length l"
_TRUSTED_ANGLE_DEG, _TRUSTED_X = 45.0, 0.25
_STATION_STEP = 0.025
_NEAR_THE_STEP = 0.2  # of the displacement at which the fits change
_BORROWED = (
    "The capacity is found as for a Polar Class (1.2.17). Whether that is accepted for this "
    "load is for the Register to say."
)


@dataclass(frozen=True)
class OtherLoad:
    pressure_mpa: float
    height_m: float
    length_m: float
    values: tuple[RuleValue, ...]
    warnings: tuple[str, ...]


def other_load(case: Case, table: IceClassLoad | GivenLoad) -> OtherLoad:
    """Raises InputError where the formulas have no value."""
    if isinstance(table, GivenLoad):
        return _given(table, (), ())
    if table.side == "sloping":
        return _sloping(table)
    found = _vertical(case, table)
    height_m, warnings = found.height.value, list(_vertical_doubts(case, table))
    values = [
        *_coefficients(("v", found.v, "8.1"), ("ub", found.ub, "8.2"), ("ul", found.ul, "8.3")),
        _result(_PRESSURE, found.pressure, "3.10.3.8.1"),
        _result(_HEIGHT, found.height, "3.10.3.8.2"),
        _result(_LENGTH, found.length, "3.10.3.8.3"),
    ]
    if (gap_m := _stringer_spacing_m(build_side(case))) is not None and gap_m < height_m:
        warnings.append(
            f"The stringers limit the patch's height from {height_m:.3f} m to {gap_m:.3f} m "
            "(3.10.3.8.2)."
        )
        values.append(RuleValue("stringer spacing", gap_m, "m", "3.10.3.8.2", Standing.TEXT))
        height_m = gap_m
    pressure_mpa = found.pressure.value / _KPA_PER_MPA
    return OtherLoad(
        pressure_mpa, height_m, found.length.value, tuple(values), (*warnings, _BORROWED)
    )


def stem_load(case: Case, table: IceClassLoad) -> tuple[float, float]:
    """Pressure in kPa and height in m. This panel's stringers say nothing of the stem's."""
    if table.side == "sloping":
        load = _sloping(table)
        return load.pressure_mpa * _KPA_PER_MPA, load.height_m
    found = _vertical(case, table)
    return found.pressure.value, found.height.value


def _given(
    table: IceClassLoad | GivenLoad, values: tuple[RuleValue, ...], warnings: tuple[str, ...]
) -> OtherLoad:
    pressure, height, length = table.pressure_mpa, table.height_m, table.length_m
    assert pressure and height and length
    sizes = ((_PRESSURE, pressure, "MPa"), (_HEIGHT, height, "m"), (_LENGTH, length, "m"))
    given = (RuleValue(*size, "", Standing.USER) for size in sizes)
    return OtherLoad(pressure, height, length, (*values, *given), (*warnings, _BORROWED))


def _sloping(table: IceClassLoad) -> OtherLoad:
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
        "The load on a sloping side is the case's own. The shape coefficients are for comparison.",
        *_station_doubts(table),
    ]
    if not table.conventional_hull:
        warnings.append('The "beta t" of 3.10.3.2.1 is read as the normal frame angle.')
    if not rule.is_arctic(table.name):
        warnings.append(
            "Only stations within 0.58 of the length b in figure 3.10.1.3.2 count. The circular "
            "lacks that figure, so every station given is used."
        )
    return _given(table, tuple(_coefficients(("v", v, "2.1"), ("u", u, "3.1"))), tuple(warnings))


def _vertical(case: Case, table: IceClassLoad) -> rule.VerticalSideLoad:
    stations = [(each.x_over_l, each.waterline_angle_deg) for each in table.station]
    try:
        return rule.vertical_side_load(table.name, case.ship.displacement_t, stations)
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


def _vertical_doubts(case: Case, table: IceClassLoad) -> Iterator[str]:
    stations, displacement_t = table.station, case.ship.displacement_t
    if any(s.waterline_angle_deg > _TRUSTED_ANGLE_DEG or s.x_over_l > _TRUSTED_X for s in stations):
        yield (
            "The fits of 3.10.3.8 state no range. A station has a waterline angle above "
            f"{_TRUSTED_ANGLE_DEG:g} degrees or x/L above {_TRUSTED_X:g}, where they can give far "
            "too small a load."
        )
    if table.side == "vertical" and any(
        station.frame_angle_deg == rule.VERTICAL_UP_TO_DEG for station in stations
    ):
        yield "A frame angle of 5 degrees counts as vertical, as in 3.10.3.1 but not in 3.10.3.8."
    yield (
        "The coefficients b22 of 3.10.3.8 are printed with one digit. At 40 degrees that alone "
        "puts v of Arc4 15 % below that of Arc5."
    )
    if table.name == "Ice3" and displacement_t <= rule.SMALL_UP_TO_T:
        yield (
            "The coefficients of ul for Ice3 up to 5000 t depart from their neighbours, and may be "
            "misprinted. They are used as printed."
        )
    near = abs(displacement_t / rule.SMALL_UP_TO_T - 1) <= _NEAR_THE_STEP
    if near and not rule.is_arctic(table.name):
        yield (
            "The fits change at 5000 t, where the pressure jumps by up to 18 % and the length by "
            "up to 25 %. The jump is not smoothed."
        )
    if case.ship.region != "B":
        yield "The load of 3.10.3.8 is the bow's, and the panel lies in another area."
    yield from _station_doubts(table)


def _station_doubts(table: IceClassLoad) -> Iterator[str]:
    places = sorted(station.x_over_l for station in table.station)
    if len(places) == 1 or any(b - a > _STATION_STEP + 1e-6 for a, b in pairwise(places)):
        yield (
            f"The rule takes a station at each {_STATION_STEP:g} L. With fewer, a maximum can be "
            "missed."
        )


def _stringer_spacing_m(side: Side) -> float | None:
    """The widest in the belt. Only stringers that run the whole length count."""
    levels = {
        member.position
        for member in (*side.of_kind("stringer"), *side.of_kind("deck"))
        if member.start <= 0 and member.end >= side.length
    }
    if not levels:
        return None
    bottom, top = side.ice_belt
    girths = (
        side.true_gap("horizontal", low, high, x)
        for low, high in pairwise(sorted({0.0, *levels, side.height}))
        if low < top and high > bottom
        for x in (0.0, side.length / 2, side.length)
    )
    return max(girths) / MM_PER_M


def _coefficients(*found: tuple[str, float | None, str]) -> Iterator[RuleValue]:
    for symbol, value, clause in found:
        if value is not None:
            name = f"shape coefficient {symbol}"
            yield RuleValue(name, value, "", f"3.10.3.{clause}", Standing.TEXT)


def _result(name: str, work: Working, clause: str) -> RuleValue:
    step = work.steps[-1]
    return RuleValue(name, step.value, step.unit, clause, Standing.TEXT, step.equation)
