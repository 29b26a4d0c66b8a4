"""What `mesh` prints on standard output."""

from collections.abc import Sequence

from fepipe.cli.console import VERDICT_STYLE, Console
from fepipe.results.run import MeshSummary


def print_meshes(meshes: Sequence[MeshSummary]) -> None:
    """Print each position's size and audit."""
    console = Console()
    for mesh in meshes:
        x_m, z_m = mesh.x_m + mesh.origin_x_m, mesh.z_m + mesh.origin_z_m
        name = f"{mesh.side}: {mesh.name}" if mesh.side else mesh.name
        console.say(
            f"{name} at x = {x_m:.3f} m, z = {z_m:.3f} m: {mesh.elements} "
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
