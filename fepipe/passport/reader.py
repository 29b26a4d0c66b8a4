"""Read a passport's file, and check its values against each other."""

from collections.abc import Iterator
from itertools import pairwise

from fepipe.inputs.comparisons import repeated_names
from fepipe.inputs.problems import Key, Problem, dotted
from fepipe.inputs.reader import parse_tables
from fepipe.inputs.spelling import did_you_mean, show
from fepipe.inputs.unvalidated import Unvalidated
from fepipe.inputs.values import title
from fepipe.passport.resistance import LARGEST_SMALL_FLOE
from fepipe.passport.schema import PassportCase
from fepipe.passport.seas import SEAS

_SPEEDS = ("propulsion", "speeds_knots")
_THRUST = ("propulsion", "thrust_kn")
_WATER = ("propulsion", "water_resistance_kn")
_THICKNESSES = ("ice", "thicknesses_m")
_DENSITY = ("ice", "density_kg_per_m3")
_TABLES = {("hull",), ("propulsion",), ("channel",), ("impact",)}


def parse_passport(text: str, file_name: str) -> PassportCase:
    """Raises InputError, which lists every fault."""
    return parse_tables(text, file_name, PassportCase, _inconsistencies)


def _inconsistencies(draft: Unvalidated) -> Iterator[Problem]:
    found: dict[Key, Problem] = {}
    for check in (_parts, _propulsion, _broken_ice, _impact, _sections):
        for problem in check(draft):
            found.setdefault(problem.key, problem)
    yield from found.values()


def _needs(draft: Unvalidated, user: Key, *needed: Key) -> Iterator[Problem]:
    if draft.written(*user) in (None, []):
        return
    for key in needed:
        # A missing table is one fault, and not one for each of its keys.
        if not draft.has(*key) and draft.is_table(*key[:-1]):
            what = f"the table [{dotted(key)}]" if key in _TABLES else "it"
            yield Problem(key, f"is missing, and {dotted(user)} needs it. Add {what}.")


def _rising(draft: Unvalidated, key: Key) -> Iterator[Problem]:
    if any(later <= earlier for earlier, later in pairwise(draft.sound(*key) or ())):
        yield Problem(key, "must rise from each entry to the next. Sort it, and remove repeats.")


def _as_long(draft: Unvalidated, key: Key, other: Key) -> Iterator[Problem]:
    own, theirs = draft.sound(*key), draft.sound(*other)
    if own and theirs and len(own) != len(theirs):
        yield Problem(
            key,
            f"takes one entry for each of the {len(theirs)} in {dotted(other)}, not {len(own)}.",
        )


def _parts(draft: Unvalidated) -> Iterator[Problem]:
    if not any(draft.has(table) for table in ("hull", "impact", "compression")):
        yield Problem(
            ("hull",),
            "is missing, and so are [impact] and [compression], so there is nothing to work out. "
            "Add one of the three.",
        )
    yield from _needs(draft, ("hull",), ("propulsion",))
    yield from _needs(draft, ("propulsion",), ("hull",))
    yield from _needs(draft, ("stopping",), ("channel",))
    yield from _rising(draft, _THICKNESSES)
    yield from _rising(draft, ("stopping", "speeds_knots"))
    length = draft.sound("ship", "length_m") or 0
    if 0 < length <= (draft.sound("hull", "parallel_body_m") or 0):
        yield Problem(("hull", "parallel_body_m"), f"must be less than the ship's {length:g} m.")
    if (draft.sound("stopping", "margin_m") or length) < length:
        yield Problem(
            ("stopping", "margin_m"), f"must be at least the ship's length, {length:g} m."
        )


def _propulsion(draft: Unvalidated) -> Iterator[Problem]:
    for key in (_SPEEDS, _THRUST, _WATER):
        yield from _needs(draft, key, _SPEEDS, _THRUST, _WATER)
        yield from _as_long(draft, key, _SPEEDS)
    yield from _rising(draft, _SPEEDS)
    yield from _rising(draft, _WATER)
    speeds, top = draft.sound(*_SPEEDS), draft.sound("propulsion", "open_water_speed_knots")
    if speeds and top and (speeds[0] > 0 or speeds[-1] < top):
        yield Problem(_SPEEDS, f"must run from 0 to the open-water speed, {top:g}, or beyond.")


def _broken_ice(draft: Unvalidated) -> Iterator[Problem]:
    for user in (("floes",), ("channel",)):
        yield from _needs(draft, user, ("hull",), ("propulsion",), _SPEEDS, _THRUST, _WATER)
    yield from _needs(draft, ("channel",), _DENSITY)
    for floes in draft.entries("floes"):
        size = draft.sound(*floes, "size_m")
        if size and size <= LARGEST_SMALL_FLOE:
            yield from _needs(draft, floes, (*floes, "concentration_tenths"), _DENSITY)
        elif size:
            for name in ("concentration_tenths", "hummocking", "under_compression"):
                if draft.written(*floes, name):
                    yield Problem(
                        (*floes, name),
                        f"has no place in the formula for floes over {LARGEST_SMALL_FLOE:g} m. "
                        "Remove it.",
                    )
    width, breadth = draft.sound("channel", "width_m"), draft.sound("ship", "breadth_m")
    if width and breadth and width < breadth:
        yield Problem(
            ("channel", "width_m"),
            f"{width:g} m is narrower than the ship's {breadth:g} m. The formula leaves out the "
            "breaking of the edges, so it does not hold. Give a wider channel, or remove it.",
        )


def _impact(draft: Unvalidated) -> Iterator[Problem]:
    if not draft.is_table("impact"):
        return
    yield from _as_long(draft, ("impact", "crushing_parameter"), _THICKNESSES)
    radius, angle = ("impact", "edge_radius_m"), ("impact", "edge_half_angle_deg")
    if draft.has(*radius) == draft.has(*angle):
        yield Problem(
            ("impact",),
            "takes one shape of edge. Give either edge_radius_m or edge_half_angle_deg.",
        )
    modulus, poisson = ("impact", "ice_modulus_mpa"), ("impact", "ice_poisson")
    yield from _needs(draft, modulus, poisson)
    yield from _needs(draft, poisson, modulus)
    if not any(draft.written(*key, "waterline_angle_deg") for key in draft.entries("section")):
        yield Problem(
            ("section",), "[impact] needs a [[section]] with waterline_angle_deg. Add one."
        )


def _sections(draft: Unvalidated) -> Iterator[Problem]:
    yield from repeated_names(draft, "section", str)
    pressed = _name(draft, ("compression", "section"))
    names = {key: _name(draft, (*key, "name")) for key in draft.tables("section")}
    if pressed is not None and pressed not in names.values():
        hint = did_you_mean(pressed, filter(None, names.values()))
        yield Problem(("compression", "section"), f"no [[section]] is named {show(pressed)}.{hint}")
        pressed = None
    for key, name in names.items():
        angle, reduction = (*key, "waterline_angle_deg"), (*key, "mass_reduction")
        yield from _needs(draft, angle, reduction, ("impact",))
        yield from _needs(draft, reduction, angle)
        strikes = draft.has(*angle) or draft.has(*reduction)
        is_not_pressed = None not in (name, pressed) and name != pressed
        if not strikes and (is_not_pressed or not draft.has("compression")):
            yield Problem(key, "is not used. Add waterline_angle_deg, or name it in [compression].")
        if not draft.has(*key, "scantlings") and not draft.has(*key, "solver"):
            yield Problem(
                (*key, "scantlings"),
                "is missing. Add [section.scantlings], [section.solver] or both.",
            )
        heights = [*(draft.sound(*_THICKNESSES) or ())] if strikes else []
        heights += [sea.height_m for sea in SEAS if name is not None and name == pressed]
        yield from _coefficients(draft, (*key, "scantlings"), heights)
        yield from _rising(draft, (*key, "solver", "lengths_m"))


def _name(draft: Unvalidated, key: Key) -> str | None:
    written = draft.sound(*key)
    return None if written is None else title(written)


def _coefficients(draft: Unvalidated, table: Key, needed: list[float]) -> Iterator[Problem]:
    heights = (*table, "heights_m")
    yield from _rising(draft, heights)
    for name in ("moment_coefficient", "shear_coefficient"):
        if len(draft.sound(*table, name) or ()) > 1:
            yield from _needs(draft, (*table, name), heights)
            yield from _as_long(draft, (*table, name), heights)
    given = draft.sound(*heights)
    if given and needed and (min(given) > min(needed) or max(given) < max(needed)):
        yield Problem(
            heights,
            f"must cover the loaded heights, {min(needed):g} to {max(needed):g} m. Extend it.",
        )
