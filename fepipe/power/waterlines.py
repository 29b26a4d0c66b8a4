"""The power in a channel at a ship's ice waterlines, and the ranges in which it is known."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict

from fepipe.power.classes import BALTIC_CLASSES, TERMS
from fepipe.power.formulas import assumed_form, channel_power, measured_form
from fepipe.power.result import Validity, WaterlinePower
from fepipe.power.schema import PowerCase, Waterline

_ROUNDING = 1e-9


def waterline_powers(case: PowerCase, clause: str) -> tuple[WaterlinePower, ...]:
    return tuple(_at(case, name, line, clause) for name, line in case.waterlines.items())


def out_of_range(channel: Sequence[WaterlinePower]) -> Iterator[str]:
    """Yield the start of a sentence for each quantity that is outside its range."""
    for each in channel:
        for row in each.validity:
            if not row.ok:
                yield (
                    f"{each.waterline}_waterline: {row.quantity} = {row.value:.4g} is outside "
                    f"{row.least:g} to {row.most:g}"
                )


def _at(case: PowerCase, name: str, line: Waterline, clause: str) -> WaterlinePower:
    ship, propulsion = case.ship, case.propulsion
    if form_values := line.form:
        form = measured_form(stem_angle=ship.phi1_deg, **form_values)
    else:
        form = assumed_form(ship.length_m, ship.breadth_m, has_bulb=ship.bulbous_bow)
    power = channel_power(
        form,
        brash_thickness=TERMS[ship.ice_class].brash_m or 0.0,
        is_frozen=ship.ice_class == "IA Super",
        length=ship.length_m,
        breadth=ship.breadth_m,
        draught=line.draught_m,
        propellers=propulsion.propellers,
        fixed_pitch=propulsion.drive == "fixed-pitch",
        propeller_diameter=propulsion.propeller_diameter_m,
    )
    validity = tuple(
        Validity(quantity, value, least, most, least - _ROUNDING <= value <= most + _ROUNDING)
        for quantity, value, least, most in _ranges(case, name, line)
    )
    return WaterlinePower(**asdict(power), waterline=name, clause=clause, validity=validity)


def _ranges(
    case: PowerCase, name: str, line: Waterline
) -> Iterator[tuple[str, float, float, float]]:
    """Yield the rows of table 2.1.1.4-2. For a Baltic class they only give warnings."""
    length, breadth, form = case.ship.length_m, case.ship.breadth_m, line.form
    if form:
        yield "alpha, degrees", form["waterline_angle"], 15, 55
        yield "phi1, degrees", case.ship.phi1_deg, 25, 90
        yield "phi2, degrees", form["buttock_angle"], 10, 90
    yield "L, m", length, 65, 250
    yield "B, m", breadth, 11, 40
    yield "T, m", line.draught_m, 4, 15
    if form:
        yield "Lbow/L", form["bow_length"] / length, 0.15, 0.40
        yield "Lpar/L", form["parallel_body"] / length, 0.25, 0.75
    # For a Baltic class this ratio is taken at the greatest draught alone.
    if name == "upper" or case.ship.ice_class not in BALTIC_CLASSES:
        yield "Dp/T", case.propulsion.propeller_diameter_m / line.draught_m, 0.45, 0.75
    if form:
        yield "Awf/(L B)", form["bow_area"] / (length * breadth), 0.09, 0.27
