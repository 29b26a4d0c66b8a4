"""What `run` and `mesh` print on standard output."""

from collections.abc import Sequence
from pathlib import Path

from rich import box
from rich.table import Table
from rich.text import Text

from fepipe.cli.console import VERDICT_STYLE, Console
from fepipe.cli.text import printable
from fepipe.results.data import MeshSummary, RunResult
from fepipe.results.position import PatchResult


def print_result(result: RunResult, folder: Path) -> None:
    """The closing table. The verdict and what qualifies it come last, where the eye lands."""
    console, loads = Console(), result.loads
    console.say(result.name, "bold")
    console.say(
        f"Ice load {loads.force_mn:.3f} MN on {loads.width_m:.3f} x {loads.height_m:.3f} m. "
        f"Required pressure {loads.required_mpa:.3f} MPa = AF {loads.area_factor:.2f} x "
        f"PPF {loads.peak_pressure_factor:.2f} x {loads.average_pressure_mpa:.3f} MPa."
    )
    table = Table("Patch", box=box.SIMPLE_HEAD, pad_edge=False, collapse_padding=True)
    for heading in ("x, m", "z, m", "P_ult, MPa", "Utilisation"):
        table.add_column(heading, justify="right", overflow="fold")
    table.add_column("Verdict", overflow="fold")
    for patch in result.patches:
        table.add_row(Text(printable(patch.name), overflow="fold"), *_cells(patch))
    console.print(table)

    for patch in result.patches:
        remarks = [f"{patch.name} ({patch.governing_member}): {patch.reason}"]
        if patch.lost_stability:
            remarks.append(f"Stability lost: {patch.stability_note or patch.stop_reason}")
        console.say(" ".join(remarks))
    for patch_left in result.not_applicable:
        console.say(f"{patch_left.name}: not applicable. {patch_left.reason}")
    console.say("")
    console.listing("Not checked:", result.not_checked)
    console.listing("Left out of the model:", result.left_out)
    warnings = [f"{p.name}: {warning}" for p in result.patches for warning in p.warnings]
    console.listing("Warnings:", [*result.warnings, *warnings], "yellow")
    console.say(f"Results: {folder}\n")
    marginal = [_why_marginal(patch) for patch in result.patches if patch.marginal]
    console.listing("MARGINAL: another reading of the curve fails", marginal, "bold yellow")
    console.listing("DEVIATIONS from the rule's calculation:", result.deviations, "bold yellow")
    console.say(
        f"Verdict: {result.verdict.upper()}. {result.reason}", VERDICT_STYLE[result.verdict]
    )


def print_meshes(meshes: Sequence[MeshSummary]) -> None:
    """Each position's size and audit."""
    console = Console()
    for mesh in meshes:
        console.say(
            f"{mesh.name} at x = {mesh.x_m:.3f} m, z = {mesh.z_m:.3f} m: {mesh.elements} "
            f"elements, {mesh.nodes} nodes, {mesh.unknowns} unknowns",
            "bold",
        )
        for item in mesh.audit:
            mark, style = ("ok  ", "") if item.ok else ("MISS", VERDICT_STYLE["fail"])
            console.say(f"  {mark} {item.clause}  {item.text}", style)
        console.say("")
    misses = sum(not item.ok for mesh in meshes for item in mesh.audit)
    if misses:
        console.say(f"Audit: {misses} missed. A run cannot pass.", VERDICT_STYLE["inconclusive"])
    else:
        console.say("Audit: every demand is met.", VERDICT_STYLE["pass"])


def _cells(patch: PatchResult) -> list[str | Text]:
    capacity, utilisation = "none", "-"
    if patch.capacity_mpa:
        capacity = f"{patch.capacity_mpa:.3f}"
        utilisation = f"{patch.required_mpa / patch.capacity_mpa:.3f}"
    elif patch.capacity_lower_bound_mpa > 0:
        capacity = f">= {patch.capacity_lower_bound_mpa:.3f}"
        utilisation = f"<= {patch.required_mpa / patch.capacity_lower_bound_mpa:.3f}"
    verdict = Text(patch.verdict, VERDICT_STYLE[patch.verdict])
    if patch.marginal:
        verdict = Text(f"{patch.verdict}, MARGINAL", VERDICT_STYLE["inconclusive"])
    return [f"{patch.x_m:.3f}", f"{patch.z_m:.3f}", capacity, utilisation, verdict]


def _why_marginal(patch: PatchResult) -> str:
    readings = {
        "earlier tangent": patch.capacity_early_mpa,
        "twice elastic slope": patch.twice_elastic_slope_mpa,
    }
    found = [f"{name} {value:.3f} MPa" for name, value in readings.items() if value is not None]
    return f"{patch.name}: {', '.join([*found, f'required {patch.required_mpa:.3f} MPa'])}"
