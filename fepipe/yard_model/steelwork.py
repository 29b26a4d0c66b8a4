"""The elements of a file, in an order that follows from their geometry alone.

The file's numbering and the directions of its normals therefore cannot change a result.
"""

from dataclasses import dataclass, replace

import numpy as np

from fepipe.errors import InputError
from fepipe.fem.structure import Flags, Floats, Indices
from fepipe.mesh_files.mesh import FileMesh, Numbers
from fepipe.yard_model.bars import Bars, bars_of
from fepipe.yard_model.edges import unit

_SORTED_DIGITS = 1  # of a coordinate in mm: few enough that a change of units keeps the order
_LARGEST_OFFSET = 0.505  # of a shell's thickness: its nodes lie on one of its faces


@dataclass(frozen=True, eq=False)
class Steelwork:
    """Nodes, shells and bars, in mm and in the ship's axes."""

    points: Floats  # (nodes, 3)
    node_numbers: Numbers
    shells: Indices  # (shells, 4)
    shell_numbers: Numbers
    shell_rows: Indices  # in the file's arrays
    thickness: Floats  # as the file gives it
    offsets: Floats  # (shells, 3), from the nodes to the mid-surface, which the model leaves out
    bars: Bars
    fixed: Flags  # (nodes, 6): the file's own supports
    support_axes: Floats | None

    def shell_label(self, element: int) -> str:
        """Return the file's number of a shell and its location, for an error."""
        x, y, z = self.points[self.shells[element]].mean(axis=0) / 1000
        number = self.shell_numbers.label(element)
        return f"element {number} (near x = {x:z.2f} m, y = {y:z.2f} m, z = {z:z.2f} m)"


def steelwork_of(mesh: FileMesh) -> Steelwork:
    if not len(mesh.shells.nodes):
        raise InputError("the mesh has no shell elements, so it has no plating for the ice.")
    _refuse_offsets(mesh)
    bars = bars_of(mesh)
    used = np.union1d(mesh.shells.nodes, bars.nodes)
    x, y, z = (mesh.coordinates[used] + 0.0123).round(_SORTED_DIGITS).T  # clear of a tie
    breadth = (abs(mesh.coordinates[used, 1]) + 0.0123).round(_SORTED_DIGITS)
    nodes = used[np.lexsort((y, breadth, z, x))]
    renumbered = np.full(len(mesh.coordinates), -1)
    renumbered[nodes] = np.arange(len(nodes))

    shells = _from_the_lowest_node(renumbered[mesh.shells.nodes])
    rows = np.lexsort(shells.T[::-1])
    corners = mesh.coordinates[mesh.shells.nodes[rows]]
    normals = unit(np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1]))
    axes = mesh.supports.axes
    return Steelwork(
        points=mesh.coordinates[nodes].round(6),
        node_numbers=_chosen(mesh.node_numbers, nodes),
        shells=shells[rows],
        shell_numbers=_chosen(mesh.shells.numbers, rows),
        shell_rows=rows,
        thickness=mesh.shells.thickness[rows].round(6),
        offsets=normals * mesh.shells.offset[rows, None],
        bars=replace(bars, nodes=renumbered[bars.nodes]),
        fixed=mesh.supports.fixed[nodes],
        support_axes=None if axes is None else axes[nodes],
    )


def _chosen(numbers: Numbers, rows: Indices) -> Numbers:
    return replace(numbers, values=numbers.values[rows], instance=numbers.instance[rows])


def _from_the_lowest_node(shells: Indices) -> Indices:
    """Start each element at its lowest node, and go on to the lower of that node's neighbours."""
    found = np.empty_like(shells)
    is_triangle = shells[:, 2] == shells[:, 3]
    for chosen, size in ((is_triangle, 3), (~is_triangle, 4)):
        own = shells[chosen, :size]
        turned = np.take_along_axis(own, (own.argmin(axis=1)[:, None] + range(size)) % size, 1)
        backwards = turned[:, 1] > turned[:, -1]
        turned[backwards, 1:] = turned[backwards, :0:-1]
        found[chosen] = turned[:, [0, 1, 2, size - 1]]
    return found


def _refuse_offsets(mesh: FileMesh) -> None:
    shells = mesh.shells
    if (is_far := abs(shells.offset) > _LARGEST_OFFSET * shells.thickness).any():
        row = int(is_far.argmax())
        raise InputError(
            f"shell element {shells.numbers.label(row)} is offset by {abs(shells.offset[row]):.4g} "
            f"mm, which is more than half of its thickness of {shells.thickness[row]:.4g} mm. "
            "Put its nodes on its mid-surface."
        )
