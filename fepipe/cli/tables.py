"""What `run` and `sweep` print on standard output."""

from collections.abc import Sequence
from pathlib import Path

from rich.text import Text

from fepipe.cli.check_table import (
    describe_load,
    describe_mass,
    print_checks,
    print_eased,
)
from fepipe.cli.console import VERDICT_STYLE, Console
from fepipe.output.coverage import coverage_lines, lowered_reserve
from fepipe.output.highest_class import class_lines
from fepipe.output.language.wording import Wording
from fepipe.results.governing import allowable_share, by_warning, proved_share, severity
from fepipe.results.position import PatchResult
from fepipe.results.run import Assessment, Repeat, RunResult
from fepipe.results.sweep import SweepResult, known_weakest

_WHOLE_TABLE_WIDTH = 100
_MOST_ROWS = 5  # of positions that pass
_ADVICE = {
    "web_shear": "a thicker or deeper web, or an insert where it shears",
    "bending": "a deeper web, a larger flange or a shorter span",
    "web_buckling": "a thicker web, or stiffeners on it",
    "tripping": "a wider flange, or tripping brackets",
    "local_frames": "stronger frames",
    "plating": "thicker plating or closer frames",
}


def print_result(result: RunResult, folder: Path, *, details: bool = False) -> None:
    """Print a run. The verdict and what qualifies it come last, where the eye lands."""
    console, loads = Console(), result.loads
    console.say(result.name, "bold")
    others = [load_case for load_case in result.bases if load_case.borrows_method]
    if not others or len(others) < len(result.bases):
        factors = (
            f" = AF {loads.area_factor:.2f} x PPF {loads.peak_pressure_factor:.2f} x "
            f"{loads.average_pressure_mpa:.3f} MPa"
        )
        console.say(
            f"Ice load {loads.force_mn:.3f} MN on {loads.width_m:.3f} x {loads.height_m:.3f} m. "
            f"Required pressure {loads.required_mpa:.3f} MPa{factors if details else ''}."
        )
    for load_case in others:
        console.say(describe_load(load_case.name, load_case.loads))
    console.say(describe_mass(result))
    print_checks(console, [c for c in result.checks if details or c.verdict != "pass"])
    weakest = sorted(result.patches, key=severity)[:_MOST_ROWS]
    shown = [p for p in result.patches if details or p.verdict != "pass" or p in weakest]
    _print_patches(console, result, shown)
    for patch in shown:
        if details or patch.verdict != "pass":
            console.say(_remarks(patch))
    if any(patch.verdict == "fail" for patch in shown):
        console.say("`fepipe size` finds the lightest scantlings that pass.")
    if lines := " ".join(coverage_lines(result, Wording("en"))):
        console.say(lines)
    for study in filter(None, [result.convergence, *(b.convergence for b in result.bases[1:])]):
        console.listing(f"Convergence: {study.reason}", map(_repeat, study.repeats))
    if details:
        for patch_left in result.not_applicable:
            console.say(f"{patch_left.name}: not applicable. {patch_left.reason}")
        console.listing("Not checked:", result.not_checked)
        console.listing("Left out of the model:", result.left_out)
    else:
        console.say(f"Left out of the model: {'; '.join(result.left_out)}.")
        console.say("The report and --details give the rest, with what is not checked.")
    if details or any(each.confirmed for each in result.highest_classes):
        console.listing("Ice classes:", class_lines(result.highest_classes))
    _print_ending(console, result, folder)


def print_sweep(result: SweepResult, folder: Path) -> None:
    """Print a sweep's full paths, and the weakest of them."""
    console = Console()
    console.say(result.name, "bold")
    console.say(
        f"{len(result.patches)} full load curves cover {len(result.positions)} of "
        f"{result.candidates} positions."
    )
    _print_patches(console, result, result.patches)
    unknown = [patch for patch in result.patches if not proved_share(patch) > 0]
    for patch in unknown:
        console.say(_remarks(patch))
    if (weakest := known_weakest(result)) is None:
        console.say("No strength was found at any position, so the weakest is not known.", "bold")
    else:
        x_m, z_m = _place(weakest, result)
        subject = "Weakest of the other positions" if unknown else "Weakest position"
        console.say(f"{subject}: {weakest.name}, at x = {x_m} m, z = {z_m} m.", "bold")
        console.say(_remarks(weakest))
    _print_ending(console, result, folder)


def _print_patches(console: Console, result: Assessment, patches: Sequence[PatchResult]) -> None:
    are_held = {patch.held_mpa is not None for patch in patches}
    strength = " or ".join("Carried" if each else "P_ult" for each in sorted(are_held)) or "P_ult"
    numbers = ("x, m", "z, m", "Required", strength, "Allowable", "Margin", "Set, mm")
    headings = ("Position", *numbers, "Governs", "Verdict")
    rows = [[patch.name, *_place(patch, result), *_cells(patch)] for patch in patches]
    left_out = ("x, m", "z, m", "Set, mm") if console.width < _WHOLE_TABLE_WIDTH else ()
    kept = [n for n, heading in enumerate(headings) if heading not in left_out]
    shown = ([row[n] for n in kept] for row in rows)
    console.table([headings[n] for n in kept], shown, numbers, spaced=False)
    some = f" These are the weakest of {len(result.patches)} positions."
    console.say("Pressures are in MPa." + (some if len(patches) < len(result.patches) else ""))


def _print_ending(console: Console, result: Assessment, folder: Path) -> None:
    shown = result.patches
    if isinstance(result, SweepResult):
        shown = tuple(p for p in shown if p.name == result.weakest or p.verdict != "pass")
    warnings = [
        f"{'Every position' if 1 < len(names) == len(shown) else ', '.join(names)}: {text}"
        for text, names in by_warning(shown).items()
    ]
    if more := sum(len(p.warnings) for p in result.patches if p not in shown):
        warnings.append(f"{more} more, on positions that pass, are in sweep.json.")
    console.listing("Warnings:", [*result.warnings, *warnings], "yellow")
    console.say(f"Results: {folder}")
    marginal = [_why_marginal(patch) for patch in result.patches if patch.marginal]
    console.listing("MARGINAL: another estimate of the capacity fails", marginal, "bold yellow")
    console.listing("DEVIATIONS from the rule's calculation:", result.deviations, "bold yellow")
    print_eased(console, result.eased)
    if reserve := lowered_reserve(result, Wording("en")):
        console.say(reserve, "bold yellow")
    subject = "Verdict"
    if isinstance(result, SweepResult):
        subject = f"Verdict of these positions under {result.basis}"
    elif [each.borrows_method for each in result.bases] != [False]:
        for load_case in result.bases:
            line = f"Under {load_case.name}: {load_case.verdict.upper()}. {load_case.reason}"
            console.say(line, VERDICT_STYLE[load_case.verdict])
    style = VERDICT_STYLE[result.verdict]
    console.say(f"{subject}: {result.verdict.upper()}. {result.reason}", style)


def _place(patch: PatchResult, result: Assessment) -> tuple[str, str]:
    """Return the patch's centre in the drawing's coordinates."""
    return f"{patch.x_m + result.origin_x_m:.3f}", f"{patch.z_m + result.origin_z_m:.3f}"


def _remarks(patch: PatchResult) -> str:
    remarks = [f"{patch.name} ({patch.governing_member}): {patch.reason}"]
    if patch.capacity_error_method == "measured":
        remarks.append(f"Its measured error is {patch.capacity_error_mpa:.3f} MPa.")
    if patch.governed_by:
        remarks.append(patch.governed_by)
    if patch.lost_stability:
        remarks.append(f"Stability lost: {patch.stability_note or patch.stop_reason}")
    mode = "local_frames" if patch.allowable_by == "frames" else patch.governing_mode
    # The mode is that of the capacity, so it says nothing of where a limit is exceeded.
    if patch.verdict == "fail" and mode and patch.allowable_by != "limit":
        remarks.append(f"It needs {_ADVICE[mode]}.")
    return " ".join(remarks)


def _repeat(repeat: Repeat) -> str:
    found = "no capacity" if repeat.capacity_mpa is None else f"{repeat.capacity_mpa:.3f} MPa"
    if repeat.capacity_change_percent is not None:
        found += f" ({repeat.capacity_change_percent:+.1f} %)"
    return f"{repeat.change}: {found}, {repeat.verdict}"


def _cells(patch: PatchResult) -> list[str | Text]:
    capacity, allowable, margin = "none", "-", "-"
    if patch.held_mpa:
        capacity = f"{'' if patch.capacity_mpa else '>= '}{patch.held_mpa:.3f}"
    elif patch.capacity_mpa:
        capacity = f"{patch.capacity_mpa:.3f}"
    elif patch.capacity_lower_bound_mpa > 0:
        capacity = f">= {patch.capacity_lower_bound_mpa:.3f}"
    if patch.allowable_mpa:
        allowable, margin = f"{patch.allowable_mpa:.3f}", f"{allowable_share(patch) - 1:+.0%}"
    verdict = Text(patch.verdict, VERDICT_STYLE[patch.verdict])
    if patch.marginal:
        verdict = Text(f"{patch.verdict}, MARGINAL", VERDICT_STYLE["inconclusive"])
    permanent_set = "-" if patch.permanent_set_mm is None else f"{patch.permanent_set_mm:.1f}"
    mode = (patch.governing_mode or "-").replace("_", " ")
    return [f"{patch.required_mpa:.3f}", capacity, allowable, margin, permanent_set, mode, verdict]


def _why_marginal(patch: PatchResult) -> str:
    readings = {
        "tangent at half the deflection": patch.capacity_early_mpa,
        "twice elastic slope": patch.twice_elastic_slope_mpa,
    }
    found = [f"{name} {value:.3f} MPa" for name, value in readings.items() if value is not None]
    return f"{patch.name}: {', '.join([*found, f'required {patch.required_mpa:.3f} MPa'])}"
