"""A passport as tables and sentences, which the terminal and the report both show."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import floor

from fepipe.output.tables import Cell, Table
from fepipe.passport.result import (
    CompressionCheck,
    Distances,
    Limit,
    PassportResult,
    Performance,
    SafeSpeeds,
    SectionStrength,
)
from fepipe.verdicts import WORST_FIRST

_NOTHING = "-"
_FASTEST_SHOWN_KNOTS = 40  # thin ice gives figures that no ship can reach
_TOO_FAST = f"over {_FASTEST_SHOWN_KNOTS}"


@dataclass(frozen=True)
class Chapter:
    title: str
    summary: str
    plot: str
    tables: Sequence[Table]
    doubts: Sequence[str]


def chapters(result: PassportResult) -> Iterator[Chapter]:
    thicknesses = [f"{thickness:g}" for thickness in result.thicknesses_m]
    if result.performance:
        yield _performance(result.performance, thicknesses)
    if result.safe_distance:
        yield _distance(result.safe_distance)
    if result.strength:
        yield _strength(result.strength)
    if result.safe_speed:
        yield _speed(result.safe_speed, thicknesses)
    if result.compression:
        yield _compression(result.compression)


def _number(value: float | None, decimals: int) -> str:
    return _NOTHING if value is None else f"{value:.{decimals}f}"


def _performance(part: Performance, thicknesses: Sequence[str]) -> Chapter:
    headings = ["Ice", *(f"{thickness} m" for thickness in thicknesses)]
    speeds = [[c.label, *(_number(v, 1) for v in c.speed_knots)] for c in part.conditions]
    forces = [[c.label, *(f"{r:.0f}" for r in c.resistance_at_2_knots_kn)] for c in part.conditions]
    return Chapter(
        "Attainable speed",
        f"With a bollard pull of {part.bollard_pull_kn:.0f} kN and a shape function of "
        f"{part.shape_function:.3f}, the ship makes 2 knots in level ice of "
        f"{part.limiting_thickness_m:.2f} m.",
        "attainable-speed",
        [
            _table("Speed, knots (a dash: the ship cannot keep moving)", headings, speeds),
            _table("Ice resistance at 2 knots, kN", headings, forces),
        ],
        part.doubts,
    )


def _distance(part: Distances) -> Chapter:
    rows: dict[float, list[str]] = {}
    for point in part.points:
        label = f"{point.thickness_m:g} m" if point.thickness_m else "clear"
        rows.setdefault(point.thickness_m, [label]).append(f"{point.safe_distance_m:.0f}")
    speeds = dict.fromkeys(f"{point.speed_knots:g} knots" for point in part.points)
    return Chapter(
        "Safe distance behind an icebreaker",
        f"The distance to coast and brake, and a margin of {part.margin_m:g} m.",
        "safe-distance",
        [_table("Distance, m", ["Channel ice", *speeds], list(rows.values()))],
        part.doubts,
    )


def _strength(sections: Sequence[SectionStrength]) -> Chapter:
    headings = ["Member", "From", "Height, m", "Length, m", "First yield, MPa", "Ultimate, MPa"]
    tables = []
    for section in sections:
        rows: dict[tuple[str, ...], list[str]] = {}
        for p in section.points:
            key = p.member, p.source, f"{p.height_m:.3f}", _number(p.length_m, 2)
            cells = rows.setdefault(key, [_NOTHING, _NOTHING])
            for column, value in enumerate((p.first_yield_mpa, p.ultimate_mpa)):
                cells[column] = _number(value, 3) if value else cells[column]
        listed = [[*key, *cells] for key, cells in sorted(rows.items())]
        tables.append(_table(section.name, headings, listed, is_detail=True))
    holders: dict[str, list[str]] = {}
    for section in sections:
        for doubt in (*section.doubts, *(f"Not solved: {text}" for text in section.unsolved)):
            holders.setdefault(doubt, []).append(section.name)
    return Chapter(
        "Strength of the side",
        "p(b) is the uniform pressure that a member bears over a contact of height b.",
        "strength",
        tables,
        [f"{', '.join(names)}: {doubt}" for doubt, names in holders.items()],
    )


def _speed(part: SafeSpeeds, thicknesses: Sequence[str]) -> Chapter:
    def knots(limit: Limit) -> str:
        # Rounded down, since it is a limit.
        speed = floor(100 * limit.speed_knots) / 100
        return _TOO_FAST if speed > _FASTEST_SHOWN_KNOTS else f"{speed:.2f}"

    def brief(limit: Limit | None) -> list[str]:
        if limit is None:
            return [_NOTHING, "not known"]
        return [knots(limit), f"{limit.section}, {limit.member}"]

    def full(limit: Limit) -> list[str]:
        sizes = limit.allowed_peak_pressure_mpa, limit.peak_force_mn, limit.contact_length_m
        numbers = [f"{value:.2f}" for value in (*sizes, limit.penetration_m)]
        return [limit.member, knots(limit), *numbers, "yes" if limit.ice_buckles else "no"]

    ship = zip(thicknesses, part.ship.permissible, part.ship.dangerous, strict=True)
    tables = [
        _table(
            "The slowest section",
            ["Ice, m", "Permissible, knots", "Set by", "Dangerous, knots", "Set by"],
            [[h, *brief(permissible), *brief(dangerous)] for h, permissible, dangerous in ship],
        )
    ]
    headings = ["Speed", "Ice, m", "Member", "Knots", "Peak pressure, MPa", "Peak force, MN"]
    headings += ["Contact, m", "Penetration, m", "Ice buckles first"]
    for curves in part.sections:
        rows = [
            [word, h, *full(limit)]
            for word, limits in (
                ("permissible", curves.permissible),
                ("dangerous", curves.dangerous),
            )
            for h, limit in zip(thicknesses, limits, strict=True)
            if limit
        ]
        tables.append(_table(str(curves.section), headings, rows, is_detail=True))
    return Chapter(
        "Permissible and dangerous speed",
        "On striking an ice edge, the side first yields at the permissible speed, and reaches its "
        "ultimate load at the dangerous one.",
        "safe-speed",
        tables,
        part.doubts,
    )


def _compression(part: CompressionCheck) -> Chapter:
    headings = ["Sea", "In service", "Ice, m", "Height, m", "Pressure, MPa", "Plating, MPa"]
    headings += ["Load, MN/m", "Framing, MN/m", "Verdict", "Why"]
    rows = [
        [
            *(sea.sea, "yes" if sea.in_service else "no", f"{sea.limiting_thickness_m:.2f}"),
            *(_number(v, 3) for v in (sea.height_m, sea.pressure_mpa, sea.plating_capacity_mpa)),
            *(_number(v, 3) for v in (sea.line_load_mn_per_m, sea.framing_capacity_mn_per_m)),
            *(sea.verdict, sea.reason),
        ]
        for sea in part.seas
    ]
    return Chapter(
        "Ice compression",
        "The plating's ultimate pressure and the framing's ultimate line load, against loads of "
        "5 % exceedance. The seas in service give the verdict.",
        "compression",
        [_table(part.section, headings, rows)],
        part.doubts,
    )


def _table(
    caption: str, headings: list[str], rows: Sequence[Sequence[str]], *, is_detail: bool = False
) -> Table:
    return Table(headings, [[_cell(text) for text in row] for row in rows], caption, is_detail)


def _cell(text: str) -> Cell:
    if text in (_NOTHING, _TOO_FAST) or text.replace(".", "", 1).isdecimal():
        return Cell(text, text, "number")
    return Cell(text, text, text if text in WORST_FIRST else "verbatim")
