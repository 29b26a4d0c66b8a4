"""What `run` and `mesh` print on standard output."""

import contextlib
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from fepipe.cli.text import printable
from fepipe.results.data import MeshSummary, RunResult
from fepipe.results.position import PatchResult

_STYLE = {"pass": "bold green", "fail": "bold red", "inconclusive": "bold yellow"}
_WIDTH_OF_A_FILE = 160


def print_result(result: RunResult, folder: Path) -> None:
    """The closing table. The verdict and what qualifies it come last, where the eye lands."""
    console, loads = _Console(), result.loads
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
    console.say(f"Verdict: {result.verdict.upper()}. {result.reason}", _STYLE[result.verdict])


def print_meshes(meshes: Sequence[MeshSummary]) -> None:
    """Each position's size and audit."""
    console = _Console()
    for mesh in meshes:
        console.say(
            f"{mesh.name} at x = {mesh.x_m:.3f} m, z = {mesh.z_m:.3f} m: {mesh.elements} "
            f"elements, {mesh.nodes} nodes, {mesh.unknowns} unknowns",
            "bold",
        )
        for item in mesh.audit:
            mark, style = ("ok  ", "") if item.ok else ("MISS", _STYLE["fail"])
            console.say(f"  {mark} {item.clause}  {item.text}", style)
        console.say("")
    misses = sum(not item.ok for mesh in meshes for item in mesh.audit)
    if misses:
        console.say(f"Audit: {misses} missed. A run cannot pass.", _STYLE["inconclusive"])
    else:
        console.say("Audit: every demand is met.", _STYLE["pass"])


def _cells(patch: PatchResult) -> list[str | Text]:
    capacity, utilisation = "none", "-"
    if patch.capacity_mpa:
        capacity = f"{patch.capacity_mpa:.3f}"
        utilisation = f"{patch.required_mpa / patch.capacity_mpa:.3f}"
    elif patch.capacity_lower_bound_mpa > 0:
        capacity = f">= {patch.capacity_lower_bound_mpa:.3f}"
        utilisation = f"<= {patch.required_mpa / patch.capacity_lower_bound_mpa:.3f}"
    verdict = Text(patch.verdict, _STYLE[patch.verdict])
    if patch.marginal:
        verdict = Text(f"{patch.verdict}, MARGINAL", _STYLE["inconclusive"])
    return [f"{patch.x_m:.3f}", f"{patch.z_m:.3f}", capacity, utilisation, verdict]


def _why_marginal(patch: PatchResult) -> str:
    readings = {
        "earlier tangent": patch.capacity_early_mpa,
        "twice elastic slope": patch.twice_elastic_slope_mpa,
    }
    found = [f"{name} {value:.3f} MPa" for name, value in readings.items() if value is not None]
    return f"{patch.name}: {', '.join([*found, f'required {patch.required_mpa:.3f} MPa'])}"


class _Console(Console):
    """Standard output, on which users' text is never markup."""

    def __init__(self) -> None:
        super().__init__(width=None if sys.stdout.isatty() else _WIDTH_OF_A_FILE)

    def say(self, text: str, style: str = "") -> None:
        self.print(Text(printable(text), style), soft_wrap=True)

    def listing(self, heading: str, items: Iterable[str], style: str = "") -> None:
        if lines := [f"  - {item}" for item in items]:
            self.say("\n".join([heading, *lines]), style)

    def on_broken_pipe(self) -> None:
        # rich would exit with status 1, which here means that the grillage fails.
        with contextlib.suppress(SystemExit):
            super().on_broken_pipe()
