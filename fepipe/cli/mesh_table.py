"""What `mesh` prints on standard output."""

from collections.abc import Sequence
from itertools import pairwise

from fepipe.cli.console import VERDICT_STYLE, Console
from fepipe.layout.description import Description
from fepipe.results.run import MeshSummary


def print_meshes(meshes: Sequence[MeshSummary]) -> None:
    """Print each position's size and audit."""
    console = Console()
    for before, mesh in pairwise([None, *meshes]):
        assert mesh is not None
        if mesh.found and not (before and before.side == mesh.side):
            _print_found(console, mesh.found)
        x_m, z_m = mesh.x_m + mesh.origin_x_m, mesh.z_m + mesh.origin_z_m
        name = f"{mesh.side}: {mesh.name}" if mesh.side else mesh.name
        console.say(
            f"{name} at x = {x_m:.3f} m, z = {z_m:.3f} m: {mesh.elements} "
            f"elements, {mesh.nodes} nodes, {mesh.unknowns} unknowns",
            "bold",
        )
        for item in mesh.audit:
            mark, style = ("met    ", "") if item.ok else ("NOT MET", VERDICT_STYLE["fail"])
            console.say(f"  {mark} {item.clause}  {item.text}", style)
        console.say("")
    misses = sum(not item.ok for mesh in meshes for item in mesh.audit)
    if misses:
        console.say(
            f"Non-conformities: {misses}. A run cannot pass.", VERDICT_STYLE["inconclusive"]
        )
    else:
        console.say("The model meets every requirement.", VERDICT_STYLE["pass"])


def _print_found(console: Console, found: Description) -> None:
    """Print the structure that was found in a yard's own mesh, for a person to check."""
    console.say("Found in the mesh", "bold")
    for item, value in found.extent:
        console.say(f"  {item}: {value}")
    for mark, name, extent, _, _, net, steel, *_ in (*found.plates, *found.members):
        size = f"{net:g} mm" if isinstance(net, float) else net
        parts = (size, steel, str(extent).replace("\n", "; "))
        console.say(f"  {mark}, {name}: {'; '.join(str(each) for each in parts if each)}")
    console.say("")
