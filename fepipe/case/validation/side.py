"""Checks between the values of a case. Each runs as soon as the values that it needs are sound.

Whatever needs the members laid out is checked when the side is built.
"""

from collections.abc import Iterator
from itertools import pairwise

from fepipe.case.files.inline import MEMBERS_KEY, OFFSETS_KEY
from fepipe.case.schema.root import Material
from fepipe.case.validation.chapter import chapter_problems
from fepipe.case.validation.load_cases import ice_class_problems, load_case_problems, structure_key
from fepipe.case.validation.steels import unknown_grade
from fepipe.inputs.comparisons import idle_when_net, needed_as_built, repeated_names, upside_down
from fepipe.inputs.grades import grade_strength, parse_grade
from fepipe.inputs.problems import Key, Problem
from fepipe.inputs.profiles.notation import parse_profile
from fepipe.inputs.spelling import did_you_mean, show, skeleton
from fepipe.inputs.unvalidated import Unvalidated
from fepipe.rules.polar.formulas import hull, ice_load
from fepipe.rules.polar.formulas.ice_belt import AT_THE_WATERLINE

# Primary members closer than this are one member entered twice, or cannot be welded in.
_LEAST_GAP_M = 0.1
_ROUNDING_M = 1e-9
_AS_BUILT_KEYS = (
    "internal_corrosion_mm",
    "wear_addition_mm",
    "corrosion_mm",
    "gauged_mm",
    "gauged_web_mm",
    "gauged_flange_mm",
)


def inconsistencies(draft: Unvalidated) -> Iterator[Problem]:
    yield from load_case_problems(draft)
    yield from _yield_stresses(draft)
    yield from ice_class_problems(draft)
    yield from chapter_problems(draft)
    yield from _bow(draft)
    yield from _material(draft)
    yield from _ice_belt(draft)
    yield from _wear(draft)
    yield from _frames(draft)
    yield from _steels(draft)
    yield from _primaries(draft, "web_frames", "x_m", "length_m", "bulkhead")
    yield from _primaries(draft, "stringers", "z_m", "height_m", "deck")
    yield from _files(draft)
    yield from _model(draft)
    yield from _mesh(draft)
    yield from _analysis(draft)
    # Names become files, and many file systems ignore letter case.
    yield from repeated_names(draft, "patch", str.casefold)
    for key in draft.entries("patch"):
        yield from _patch(draft, key)


def _is_shifted(draft: Unvalidated) -> bool:
    """Say whether coordinates are measured from somewhere other than the panel's own corner."""
    return draft.has("grillage", "coordinates")


def _bow(draft: Unvalidated) -> Iterator[Problem]:
    if (polar_class := draft.choice(("ship", "polar_class"), hull.POLAR_CLASSES)) is None:
        return
    stern_first = bool(draft.sound("ship", "stern_first"))
    homes = [("ship",), *draft.entries(structure_key(draft), "zone")]
    regions = (draft.choice((*home, "region"), hull.REGIONS) for home in homes)
    with_bow_patch = (
        region
        for region in filter(None, regions)
        for design_region in hull.design_regions(region, stern_first=stern_first)
        if hull.takes_bow_patch(polar_class, design_region)
    )
    if (region := next(with_bow_patch, None)) is None:
        return
    key = ("ship", "bow_station")
    at_bow = not hull.is_stern(region)
    if not draft.has(*key):
        why = f"Area {region} of {polar_class}" if at_bow else "A stern that goes first (1.2.2.6)"
        yield Problem(
            key,
            f"is missing. {why} takes the bow patch. Add four [[ship.bow_station]] tables, with "
            "x_over_l, waterline_angle_deg and normal_frame_angle_deg at the middle of each "
            f"quarter of the {'bow' if at_bow else 'stern'}.",
        )
    stations = draft.sound(*key)
    if stations is None:
        return
    if len({station["x_over_l"] for station in stations}) < len(stations):
        yield Problem(key, "two stations have the same x_over_l. Give one for each quarter.")
    angles = [ice_load.Station(**station) for station in stations]
    bulbous = at_bow and bool(draft.sound("ship", "bulbous_bow"))
    stem = draft.sound("ship", "stem_angle_deg") if at_bow else None
    try:
        ice_load.bow_form(polar_class, angles, bulbous=bulbous, stem_angle_deg=stem)
    except ice_load.BowNotCovered as reason:
        if bulbous:
            key = ("ship", "bulbous_bow")
        elif isinstance(reason, ice_load.StemTooSteep):
            key = ("ship", "stem_angle_deg")
        yield Problem(
            key,
            f"{reason}. Check the class and the hull form. The loads on this one need a method "
            "that the Register approves (1.2.3.1.8).",
        )


def _material(draft: Unvalidated) -> Iterator[Problem]:
    tangent = draft.sound("material", "tangent_modulus_mpa")
    default = Material.model_fields["youngs_modulus_mpa"].default
    elastic = draft.sound("material", "youngs_modulus_mpa") or default
    if tangent is not None and tangent >= elastic:
        yield Problem(
            ("material", "tangent_modulus_mpa"),
            f"{tangent:g} is not below Young's modulus. Leave it out to take E/1000.",
        )


def _ice_belt(draft: Unvalidated) -> Iterator[Problem]:
    key = (structure_key(draft), "ice_belt_m")
    belt, height = draft.sound(*key), draft.sound("grillage", "height_m")
    yield from upside_down(draft, key)
    waterlines = [("ship", f"{which}_ice_waterline_m") for which in ("lower", "upper")]
    lower, upper = (draft.sound(*each) for each in waterlines)
    if lower and upper and lower > upper:
        yield Problem(waterlines[0], f"{lower:g} m is above the upper one, at {upper:g} m.")
    region = draft.choice(("ship", "region"), hull.REGIONS)
    follows = all(draft.has(*each) for each in (*waterlines, ("ship", "polar_class")))
    follows &= region in AT_THE_WATERLINE
    has_class_belt = draft.has("ice_class", "belt_m") or all(draft.has(*w) for w in waterlines)
    is_needed = (
        draft.has("ship", "polar_class")
        or (draft.has("ice_class") and not has_class_belt)
        or not all(draft.has(*load, "belt_m") for load in draft.entries("load"))
    )
    if draft.has(key[0]) and is_needed and not (draft.has(*key) or follows):
        yield Problem(
            key,
            "is missing. Add [bottom, top] of the band that lies in the ship's region. In areas "
            f"{', '.join(AT_THE_WATERLINE)} of a Polar Class, and under [ice_class], both ice "
            "waterlines will do.",
        )
    if draft.has("ship", "stern_area_factor") and not draft.says(("ship", "rules"), "IACS"):
        yield Problem(
            ("ship", "stern_area_factor"),
            'is for rules = "IACS" alone. The Register has its own table; leave it out.',
        )
    if belt and height and not _is_shifted(draft) and max(belt) > height:
        yield Problem(
            key,
            f"{max(belt):g} m is outside the panel, whose height_m is {height:g}. Measure from "
            "the lower deck, and take the panel up to a deck above the belt.",
        )


def _wear(draft: Unvalidated) -> Iterator[Problem]:
    table = structure_key(draft)
    scantlings = (table, "scantlings")
    addition = "the corrosion addition for internal members (Part II, 1.1.5.2), at least 1.0 mm"
    yield from needed_as_built(draft, scantlings, (table, "internal_corrosion_mm"), addition)
    for key, _ in draft.walk():
        if key[0] == table and key[-1] in _AS_BUILT_KEYS:
            yield from idle_when_net(draft, scantlings, key)


def _steels(draft: Unvalidated) -> Iterator[Problem]:
    yield from repeated_names(draft, "steel", skeleton)
    names = [draft.sound(*key, "name") for key in draft.entries("steel")]
    if None in names:
        return
    for key, _ in draft.walk():
        name = draft.sound(*key) if key[0] == "grillage" and key[-1] == "steel" else None
        if name is not None and not (
            skeleton(name) in map(skeleton, names) or grade_strength(name)
        ):
            yield Problem(
                key,
                f"no [[steel]] table has the name {show(name)}.{did_you_mean(name, names)} "
                'Add one, write a grade such as "DH36", or leave the key out to take [material].',
            )


def _flange_width_m(draft: Unvalidated, table: str) -> float:
    profile = draft.sound("grillage", table, "profile")
    return 0.0 if profile is None else parse_profile(profile).flange_width_mm / 1000


def _frames(draft: Unvalidated) -> Iterator[Problem]:
    key = ("grillage", "frames", "spacing_m")
    spacing = draft.sound(*key)
    if spacing is None:
        return
    if spacing <= _flange_width_m(draft, "frames"):
        yield Problem(key, "the frames' flanges would touch. Widen the spacing, or narrow them.")
    for framing, extent_key in (("transverse", "length_m"), ("longitudinal", "height_m")):
        extent = draft.sound("grillage", extent_key)
        if draft.says(("grillage", "framing"), framing) and extent and spacing >= extent:
            yield Problem(key, f"leaves no frame in the panel. Keep it below {extent_key}.")


def _primaries(
    draft: Unvalidated, table: str, axis: str, extent_key: str, boundary: str
) -> Iterator[Problem]:
    if _is_shifted(draft):
        return
    key = ("grillage", table, axis)
    extent = draft.sound("grillage", extent_key)
    written = (draft.sound(*entry) for entry in draft.entries(*key))
    positions = sorted(position for position in written if isinstance(position, int | float))
    flange_m = _flange_width_m(draft, table)
    edge_gap = max(_LEAST_GAP_M, flange_m / 2)
    for position in positions:
        to_far_edge = extent - position if extent is not None else edge_gap
        if min(position, to_far_edge) < 0:
            yield Problem(
                key,
                f"{position:g} m is outside the panel, whose {extent_key} is {extent:g}. "
                f"Measure from the panel's own {boundary} at 0, or remove the member.",
            )
        elif min(position, to_far_edge) < edge_gap - _ROUNDING_M:
            yield Problem(
                key,
                f"{position:g} m is within {edge_gap:g} m of a {boundary}, which is a support "
                "already. Remove the member, or move it.",
            )
    gap = max(_LEAST_GAP_M, flange_m)
    for first, second in pairwise(positions):
        if first == second:
            yield Problem(key, f"{first:g} m is listed twice. Remove one; decimals take a point.")
        elif second - first < gap + _ROUNDING_M:
            yield Problem(
                key,
                f"the members at {first:g} and {second:g} m nearly coincide. "
                f"Remove one, or keep them more than {gap:g} m apart.",
            )


def _files(draft: Unvalidated) -> Iterator[Problem]:
    for key, instead in ((OFFSETS_KEY, "x_m, z_m and half_breadth_m"), (MEMBERS_KEY, "the tables")):
        if draft.sound(*key) is not None:
            yield Problem(
                key,
                "cannot be read from here. Put the key on a line of its own, in a case that is "
                f"read from a file, or give {instead}.",
            )


def _model(draft: Unvalidated) -> Iterator[Problem]:
    for key in draft.tables("model", "member"):
        if not any(draft.has(*key, each) for each in ("name", "kind", "rolled")):
            yield Problem(key, "says nothing of the member. Add its name or its kind.")
    if draft.has("model") and draft.has("mesh", "beams_outside_belt"):
        yield Problem(
            ("mesh", "beams_outside_belt"),
            "has no effect with [model], whose file says which frames are beams. Remove it.",
        )


def _mesh(draft: Unvalidated) -> Iterator[Problem]:
    fine, coarse = draft.sound("mesh", "size_mm"), draft.sound("mesh", "coarse_size_mm")
    if fine is not None and coarse is not None and coarse < fine:
        yield Problem(
            ("mesh", "coarse_size_mm"),
            f"{coarse:g} is below size_mm. Write {fine:g} for a uniform mesh, or more.",
        )


def _analysis(draft: Unvalidated) -> Iterator[Problem]:
    key = ("analysis", "capacity_points_percent")
    points = draft.sound(*key)
    if points is not None and points[0] >= points[1]:
        yield Problem(key, "the first point is not below the second. Write such as [0.5, 1.0].")
    if draft.says(("analysis", "imperfection"), "none"):
        for scale in ("bow_imperfection_scale", "sweep_imperfection_scale"):
            if draft.sound("analysis", scale) not in (None, 0, 1):
                yield Problem(
                    ("analysis", scale),
                    'has no effect with imperfection = "none". Remove one of the two.',
                )


def _patch(draft: Unvalidated, key: Key) -> Iterator[Problem]:
    no_stringers = not any(draft.has("grillage", each) for each in ("stringers", "member"))
    if draft.says((*key, "member"), "stringer") and no_stringers and not draft.has("model"):
        yield Problem(
            (*key, "member"),
            'the side has no stringers. Write "web_frame", or add [grillage.stringers].',
        )
    for centre_key, size_key, extent_key in (
        ("x_m", "width_m", "length_m"),
        ("z_m", "height_m", "height_m"),
    ):
        extent = draft.sound("grillage", extent_key)
        for name, fault in ((centre_key, "is outside"), (size_key, "does not fit in")):
            value = draft.sound(*key, name)
            if name == centre_key and _is_shifted(draft):
                continue
            if isinstance(value, int | float) and extent is not None and value > extent:
                yield Problem(
                    (*key, name),
                    f"{value:g} m {fault} the panel, whose {extent_key} is {extent:g}. "
                    "Keep the whole patch inside the panel.",
                )


def _yield_stresses(draft: Unvalidated) -> Iterator[Problem]:
    for steel in (("material",), *draft.tables("steel")):
        grade = (written := draft.sound(*steel, "grade")) and parse_grade(written)
        is_faulty = draft.has(*steel, "grade") and not grade
        if not draft.is_table(*steel) or draft.has(*steel, "yield_mpa") or is_faulty:
            continue
        yield from unknown_grade((*steel, "grade"), grade)
        if not grade_strength(grade):
            yield Problem(
                (*steel, "yield_mpa"),
                "is missing. Add the steel's least upper yield stress, such as 355, or a grade "
                'that gives it, such as "DH36".',
            )
