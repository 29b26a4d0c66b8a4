"""The tables of what the nonlinear runs found."""

from collections.abc import Iterator
from dataclasses import replace

from fepipe.output.language.wording import Wording
from fepipe.output.report.cells import Cells, outcome
from fepipe.output.tables import Cell, Table
from fepipe.results.governing import allowable_share, by_warning, rounded_margin
from fepipe.results.position import PatchResult
from fepipe.results.run import Convergence, LoadCaseResult, Repeat, RunResult
from fepipe.results.sweep import SweepResult


def margin_percent(patch: PatchResult) -> float | None:
    """Return by how much the required pressure may rise before the position stops passing."""
    return rounded_margin(allowable_share(patch))


def _margin(share: float, c: Cells) -> Cell:
    """Make a cell that the page rounds down, like the side's margins."""
    value = 100 * (share - 1) if share > 0 else None
    return replace(c.number(rounded_margin(share), "+.1f"), value=value)


def reason(patch: PatchResult, words: Wording) -> str:
    """Return why a position has its verdict. One with no P_ult gets the figure that it reaches."""
    if not patch.is_proved or patch.held_mpa is not None:
        return words.sentence(patch.reason)
    bound = words.number(patch.capacity_lower_bound_mpa, ".3f")
    return words.say("text.bound", bound, words.phrase(patch.stop_reason))


def bounds(result: RunResult, words: Wording) -> Iterator[str]:
    """Yield a sentence for each position whose figure is "at least", or that has no figure."""
    for patch in result.patches:
        if patch.capacity_mpa is None:
            text = reason(patch, words)
            if patch.is_proved and patch.held_mpa is not None:
                text += " " + words.say("text.ended", words.phrase(patch.stop_reason))
            yield f"{words.name(patch.name)}: {text}"


def _strengths(result: RunResult) -> list[str]:
    """Return the columns of the strengths that are judged: P_ult, the pressure held, or both."""
    kinds = {"capacity" if patch.held_mpa is None else "held" for patch in result.patches}
    return sorted(kinds or {"capacity"})


def _cells_of(patch: PatchResult, strengths: list[str], c: Cells) -> list[Cell]:
    return [_strength(patch, name, c) for name in strengths]


def _strength(patch: PatchResult, name: str, c: Cells) -> Cell:
    """Make the cell of P_ult or of the pressure held. A loading that ended early gives a bound."""
    value = getattr(patch, f"{name}_mpa")
    if patch.capacity_mpa is not None:
        return c.number(value)
    cell = c.number(patch.capacity_lower_bound_mpa or None if name == "capacity" else value)
    text = f"≥ {cell.text}"
    return cell if cell.value is None else replace(cell, text=text, value=text)


def positions(result: RunResult, c: Cells) -> Table:
    strengths = _strengths(result)
    return c.table(
        f"number position governing_member required_mpa {' '.join(strengths)} allowable margin "
        "verdict",
        (
            [
                c.number(number, "d"),
                c.position(patch.name),
                c.phrase(patch.governing_member),
                c.number(patch.required_mpa),
                *_cells_of(patch, strengths, c),
                c.number(patch.allowable_mpa),
                _margin(allowable_share(patch), c),
                c.verdict(outcome(patch)),
            ]
            for number, patch in enumerate(result.patches, 1)
        ),
    )


def errors(result: RunResult, c: Cells) -> Table:
    strengths = _strengths(result)
    return c.table(
        f"position {' '.join(strengths)} finer finest other_bows error error_method "
        "allowable allowable_by",
        (
            [
                c.position(p.name),
                *_cells_of(p, strengths, c),
                *map(c.number, (p.finer_capacity_mpa, p.finest_capacity_mpa)),
                *map(c.number, (p.other_bows_capacity_mpa, p.capacity_error_mpa)),
                c.say(f"error.{p.capacity_error_method}"),
                c.number(p.allowable_mpa),
                c.say(f"allowable.{p.allowable_by}"),
            ]
            for p in result.patches
            if p.capacity_error_method and p.allowable_by
        ),
    )


def patches(result: RunResult, c: Cells) -> Table:
    def placing(patch: PatchResult) -> Cell:
        key = f"position.{patch.origin}"
        return c.say(key if key in c.words.keys("position") else f"row.{patch.member}")

    return c.table(
        "number position placing x z width height span required_mpa",
        (
            [
                c.number(number, "d"),
                c.position(p.name),
                placing(p),
                *map(c.number, (p.x_m + result.origin_x_m, p.z_m + result.origin_z_m)),
                *map(c.number, (p.width_m, p.height_m, p.span_m, p.required_mpa)),
            ]
            for number, p in enumerate(result.patches, 1)
        ),
    )


def readings(result: RunResult, c: Cells) -> Table:
    return c.table(
        "position stiffness capacity early twice required_mpa",
        (
            [
                c.position(patch.name),
                c.number(patch.elastic_stiffness_mpa_per_mm, "#.3g"),
                _strength(patch, "capacity", c),
                c.number(patch.capacity_early_mpa),
                c.number(patch.twice_elastic_slope_mpa),
                c.number(patch.required_mpa),
            ]
            for patch in result.patches
        ),
    )


def permanent_set(result: RunResult, c: Cells) -> Table:
    return c.table(
        "position mean_strain mid_strain strain set set_out_of_plane frame_set frame_set_limit",
        (
            [
                c.position(patch.name),
                c.number(patch.mean_plastic_strain_at_required, times=100),
                c.number(patch.plastic_strain_at_required, times=100),
                c.number(patch.largest_plastic_strain_at_required, times=100),
                c.number(patch.permanent_set_mm, ".2f"),
                c.number(patch.permanent_set_out_of_plane_mm, ".2f"),
                c.number(patch.frame_set_mm, ".2f"),
                c.number(patch.frame_set_limit_mm, ".1f"),
            ]
            for patch in result.patches
        ),
    )


def stability(result: RunResult, c: Cells) -> Table:
    def lost(patch: PatchResult) -> Cell:
        if patch.solver is None:  # the run broke, so nothing is known either way
            return c.text(None)
        is_gradual = patch.governing_mode in ("web_buckling", "tripping")
        return c.say(
            "text.yes" if patch.lost_stability else "text.gradual" if is_gradual else "text.no"
        )

    return c.table(
        "position lost events stop",
        (
            [c.position(p.name), lost(p), c.sentence(p.stability_note), c.sentence(p.stop_reason)]
            for p in result.patches
        ),
    )


def convergence(result: RunResult, c: Cells) -> Table:
    def row(label: str, run: PatchResult | Repeat, change: float | None) -> list[Cell]:
        return [
            c.text(label),
            c.number(run.elements, "d"),
            c.number(run.capacity_mpa),
            c.number(change, "+z.2f"),
            c.verdict(run.verdict),
        ]

    def rows(load_case: LoadCaseResult) -> Iterator[list[Cell]]:
        if (study := load_case.convergence) is not None:
            base = next(patch for patch in result.patches if patch.name == study.patch)
            yield row(f"{c.words.name(base.name)}: {c.words.say('row.own')}", base, None)
            for repeat in study.repeats:
                yield row(c.words.phrase(repeat.change), repeat, repeat.capacity_change_percent)

    return c.under_each_load("change elements capacity change_percent verdict", result, rows)


def studies(result: RunResult) -> list[Convergence]:
    return [
        load_case.convergence for load_case in result.bases if load_case.convergence is not None
    ]


def solver(result: RunResult, c: Cells) -> Table:
    return c.table(
        "position linear_solver elements unknowns tolerance steps iterations cut_backs balance",
        (
            [
                c.position(patch.name),
                c.text(record.linear_solver),
                c.number(patch.elements, "d"),
                c.number(record.unknowns, "d"),
                c.number(record.tolerance, ".0e"),
                *(c.number(n, "d") for n in (record.steps, record.iterations, record.cut_backs)),
                c.number(record.force_balance, ".1e"),
            ]
            for patch in result.patches
            if (record := patch.solver) is not None
        ),
    )


def warnings(result: RunResult, c: Cells) -> Table:
    """List every warning, and the error of each run that broke or proved nothing."""
    name = c.words.name
    found = [(c.words.say("row.whole_case"), text) for text in result.warnings]
    for text, names in by_warning(result.patches).items():
        is_everywhere = 1 < len(names) == len(result.patches)
        listed = ", ".join(map(name, names))
        found.append((c.words.say("row.everywhere") if is_everywhere else listed, text))
    found += [(name(p.name), p.reason) for p in result.patches if p.verdict == "inconclusive"]
    for study in studies(result):
        for repeat in study.repeats:
            errors = [repeat.reason] if repeat.verdict == "inconclusive" else []
            label = f"{name(study.patch)}, {c.words.phrase(repeat.change)}"
            found += [(label, text) for text in (*repeat.warnings, *errors)]
    return c.table("position message", ([c.text(who), c.sentence(text)] for who, text in found))


def audit(result: RunResult, in_full: PatchResult | None, c: Cells) -> Table:
    """List the audit of `in_full` and the non-conformities of the rest, or else every audit."""
    return c.table(
        "position clause finding verdict",
        (
            [
                c.position(None if patch is in_full else patch.name),
                c.clause(item.clause),
                c.sentence(item.text),
                c.verdict("pass" if item.ok else "fail"),
            ]
            for patch in result.patches
            for item in patch.audit
            if in_full is None or patch is in_full or not item.ok
        ),
    )


def screening(result: RunResult, c: Cells) -> Table:
    origin = {
        "web_frame": result.origin_z_m,
        "stringer": result.origin_x_m,
        "deck": result.origin_x_m,
        "bulkhead": result.origin_z_m,
    }
    return c.under_each_load(
        "member from to index status",
        result,
        lambda load_case: (
            [
                c.phrase(bay.member),
                c.number(bay.from_m + origin[bay.kind], ".2f"),
                c.number(bay.to_m + origin[bay.kind], ".2f"),
                c.number(bay.index, ".2f"),
                c.say(f"row.{bay.status}", c.words.name(bay.patch or "")),
            ]
            for bay in load_case.screening
        ),
    )


def coverage(result: RunResult, c: Cells) -> Table:
    x, z = result.origin_x_m, result.origin_z_m
    return c.under_each_load(
        "member x z required_mpa cleared status by",
        result,
        lambda load_case: (
            [
                c.phrase(p.member),
                *map(c.number, (p.x_m + x, p.z_m + z, p.required_mpa, p.cleared_to_mpa)),
                c.say(f"place.{p.status}"),
                c.position(p.by),
            ]
            for p in load_case.coverage
        ),
    )


def cleared(result: RunResult, c: Cells) -> Table:
    """List how many places each member has, and the one that is cleared least far."""

    def rows(load_case: LoadCaseResult) -> Iterator[list[Cell]]:
        for member in dict.fromkeys(place.member for place in load_case.coverage):
            places = [place for place in load_case.coverage if place.member == member]
            p = min(places, key=lambda place: place.cleared_share)
            x, z = p.x_m + result.origin_x_m, p.z_m + result.origin_z_m
            yield [
                c.phrase(member),
                c.number(len(places), "d"),
                *map(c.number, (x, z, p.required_mpa, p.cleared_to_mpa or None)),
                _margin(p.cleared_share, c),
                c.say(f"place.{p.status}"),
            ]

    columns = "member places x z required_mpa cleared least_margin status"
    return c.under_each_load(columns, result, rows)


def sweep(result: SweepResult | None, c: Cells) -> Table:
    x, z = (result.origin_x_m, result.origin_z_m) if result else (0.0, 0.0)
    return c.table(
        "position x z required_mpa capacity utilisation verdict member",
        (
            [
                c.position(row.name),
                *map(c.number, (row.x_m + x, row.z_m + z, row.required_mpa, row.capacity_mpa)),
                c.number(row.utilisation),
                c.verdict(outcome(row)),
                c.say("row.mirrored", c.words.name(row.mirror_of))
                if row.mirror_of
                else c.phrase(row.governing_member),
            ]
            for row in (result.positions if result else ())
        ),
    )


def curves(result: RunResult, c: Cells) -> Table:
    return c.table(
        "position member pressure deflection",
        (
            [c.position(patch.name), member, c.number(pressure), c.number(deflection)]
            for patch in result.patches
            for curve, member in (
                (patch.curve, c.say(f"row.{patch.member}")),
                (patch.governing_curve, c.phrase(patch.governing_member)),
            )
            if curve is not None
            for pressure, deflection in zip(curve.pressure_mpa, curve.deflection_mm, strict=True)
        ),
    )
