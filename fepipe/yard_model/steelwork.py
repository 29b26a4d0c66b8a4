"""The elements of a file, in an order that follows from their geometry alone.

The file's numbering and the directions of its normals therefore cannot change a result.
"""

from dataclasses import dataclass, replace

import numpy as np

from fepipe.fem.structure import Flags, Floats, Indices
from fepipe.mesh_files.mesh import FileMesh, Numbers
from fepipe.yard_model.bars import Bars, bars_of
from fepipe.yard_model.edges import face_normals
from fepipe.yard_model.offsets import to_mid_surfaces
from fepipe.yard_model.struts import bowed_struts

_SORTED_DIGITS = 1  # of a coordinate in mm: few enough that a change of units keeps the order
_LARGEST_OFFSET = 0.505  # of a shell's thickness: its nodes lie on one of its faces
_STEEL_MODULUS_MPA = 180_000.0, 220_000.0
_MIRROR = np.array([1.0, -1.0, 1.0])
ON_PLANE_MM = 3.0


@dataclass(frozen=True, eq=False)
class Steelwork:
    """Nodes, shells and bars, in mm and in the ship's axes."""

    points: Floats  # (nodes, 3)
    node_numbers: Numbers
    shells: Indices  # (shells, 4)
    shell_numbers: Numbers
    shell_rows: Indices  # in the file's arrays
    thickness: Floats  # as the file gives it
    offsets: Floats  # (shells, 3), from the nodes to the mid-surface
    bars: Bars
    fixed: Flags  # (nodes, 6): the file's own supports
    support_axes: Floats | None

    def shell_label(self, element: int) -> str:
        """Return the file's number of a shell and its location, for an error."""
        x, y, z = self.points[self.shells[element]].mean(axis=0) / 1000
        number = self.shell_numbers.label(element)
        return f"element {number} (near x = {x:z.2f} m, y = {y:z.2f} m, z = {z:z.2f} m)"


def steelwork_of(mesh: FileMesh) -> Steelwork:
    _refuse_other_metals(mesh)
    _refuse_far_offsets(mesh)
    points, shells = mesh.coordinates, mesh.shells
    offsets = face_normals(points[shells.nodes]) * shells.offset[:, None]
    work = Steelwork(
        points=points,
        node_numbers=mesh.node_numbers,
        shells=shells.nodes,
        shell_numbers=shells.numbers,
        shell_rows=np.arange(len(offsets)),
        thickness=shells.thickness.round(6),
        offsets=offsets,
        bars=bars_of(mesh, to_mid_surfaces(points, shells.nodes, offsets)),
        fixed=mesh.supports.fixed,
        support_axes=mesh.supports.axes,
    )
    return _in_order(work)


def with_other_half(work: Steelwork) -> Steelwork:
    """Add the mirror image about y = 0. What lies in that plane is there only once."""
    count, bars = len(work.points), work.bars
    is_shared = abs(work.points[:, 1]) < ON_PLANE_MM
    points = work.points * np.where(is_shared[:, None], (1, 0, 1), 1)
    image = np.arange(count) + count * ~is_shared
    shells, beams = (np.flatnonzero(~is_shared[x].all(axis=1)) for x in (work.shells, bars.nodes))
    nodes = np.tile(np.arange(count), 2)
    rows, of_bars = np.append(range(len(work.shells)), shells), [*range(len(bars.up)), *beams]
    axes = work.support_axes
    whole = Steelwork(
        points=np.vstack([points, points * _MIRROR]),
        node_numbers=_chosen(work.node_numbers, nodes),
        shells=np.vstack([work.shells, image[work.shells[shells]]]),
        shell_numbers=_chosen(work.shell_numbers, rows),
        shell_rows=work.shell_rows[rows],
        thickness=work.thickness[rows],
        offsets=np.vstack([work.offsets, work.offsets[shells] * _MIRROR]),
        bars=Bars(
            # The image of a beam runs the other way, so that its section is mirrored too.
            nodes=np.vstack([bars.nodes, image[bars.nodes[beams, ::-1]]]),
            up=np.vstack([bars.up, bars.up[beams] * _MIRROR]),
            section=bars.section[of_bars],
            sections=bars.sections,
            rows=bars.rows[of_bars],
            labels=tuple(bars.labels[bar] for bar in of_bars),
        ),
        fixed=work.fixed[nodes],
        support_axes=None if axes is None else np.vstack([axes, -axes * _MIRROR]),
    )
    return _in_order(whole)


def with_bowed_struts(work: Steelwork) -> Steelwork:
    """Call it after any mirroring, since a bow takes a strut out of the centre plane."""
    is_held, axes = np.asarray(work.fixed.any(axis=1)), work.support_axes
    points, like, bars = bowed_struts(work.points, work.shells, work.bars, is_held)
    if bars is work.bars:
        return work
    return replace(
        work,
        points=points,
        node_numbers=_chosen(work.node_numbers, like),
        bars=bars,
        fixed=np.pad(work.fixed, ((0, len(like) - len(is_held)), (0, 0))),
        support_axes=None if axes is None else axes[like],
    )


def _in_order(work: Steelwork) -> Steelwork:
    """Sort the nodes and the shells, and leave out the nodes that nothing uses."""
    used = np.union1d(work.shells, work.bars.nodes)
    x, y, z = (work.points[used] + 0.0123).round(_SORTED_DIGITS).T  # clear of a tie
    breadth = (abs(work.points[used, 1]) + 0.0123).round(_SORTED_DIGITS)
    nodes = used[np.lexsort((y, breadth, z, x))]
    renumbered = np.full(len(work.points), -1)
    renumbered[nodes] = np.arange(len(nodes))
    shells = _from_the_lowest_node(renumbered[work.shells])
    rows = np.lexsort(shells.T[::-1])
    return Steelwork(
        points=work.points[nodes].round(6),
        node_numbers=_chosen(work.node_numbers, nodes),
        shells=shells[rows],
        shell_numbers=_chosen(work.shell_numbers, rows),
        shell_rows=work.shell_rows[rows],
        thickness=work.thickness[rows],
        offsets=work.offsets[rows],
        bars=replace(work.bars, nodes=renumbered[work.bars.nodes]),
        fixed=work.fixed[nodes],
        support_axes=None if work.support_axes is None else work.support_axes[nodes],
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


def _refuse_other_metals(mesh: FileMesh) -> None:
    least, most = _STEEL_MODULUS_MPA
    for number in np.union1d(mesh.shells.material, mesh.beams.material).tolist():
        if not least <= (material := mesh.materials[number]).youngs_modulus <= most:
            raise mesh.refusal(
                material.place,
                material.card,
                f"its Young's modulus is {material.youngs_modulus:.6g} MPa, but only steel can be "
                f"assessed, with {least:.0f} to {most:.0f} MPa. Correct it, or delete that part.",
            )


def _refuse_far_offsets(mesh: FileMesh) -> None:
    shells = mesh.shells
    for row in np.flatnonzero(abs(shells.offset) > _LARGEST_OFFSET * shells.thickness)[:1]:
        raise mesh.refusal(
            shells.places[row],
            f"element {shells.numbers.label(row)}",
            f"it is offset by {abs(shells.offset[row]):.4g} mm, which is more than half of its "
            f"thickness of {shells.thickness[row]:.4g} mm. Put its nodes on its mid-surface.",
        )
