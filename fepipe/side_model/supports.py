"""The supports of table 1.2.17.2-2, and those of the inboard edge of a deck or a bulkhead."""

from collections.abc import Iterable

import numpy as np

from fepipe.fem.structure import Flags, Floats, Indices
from fepipe.layout.directions import Direction
from fepipe.messages import message
from fepipe.model.model import TopHinge, X, Y, Z
from fepipe.model.supports import FORE_AND_AFT, TOP_AND_BOTTOM, hinge_along_the_top
from fepipe.side import Member, Side
from fepipe.side_model.geometry.mapping import ACROSS, ALONG, HullMapping
from fepipe.side_model.model import SideModel
from fepipe.units import ROUNDING_MM

VERTICALLY = np.array([False, False, True, False, False, False])
LENGTHWISE = np.array([True, False, False, False, False, False])


def edge_freedoms(plate: Member) -> Flags:
    """Return what is fixed along the inboard edge of a plate that reaches no inner side.

    A girder and a longitudinal bulkhead both lie parallel to the centreplane. They keep the edge
    in the plate's plane, but bend and twist easily athwartships. The case does not give their
    scantlings, so they are not counted as the plate's flange either. A deck or a bulkhead that
    carries on is stiff in its own plane.
    """
    if plate.direction == "horizontal":
        return VERTICALLY if plate.ends_on else TOP_AND_BOTTOM
    return LENGTHWISE if plate.ends_on else FORE_AND_AFT


def fixed_freedoms(side: Side, parametric: Floats) -> Flags:
    """Return the fixed freedoms, (nodes, 6). A node on two edges is fixed as both of them ask."""
    ends = _at_the_ends(side, parametric)
    fixed = np.outer(ends["vertical"], TOP_AND_BOTTOM) | np.outer(ends["horizontal"], FORE_AND_AFT)
    for plate in side.plated_structures:
        if not plate.reaches_inner_side:
            fixed[_on_inboard_edge(side, plate, parametric)] |= edge_freedoms(plate)
    return fixed


def support_axes(
    side: Side, parametric: Floats, member_nodes: Iterable[tuple[Member, Indices]]
) -> Floats | None:
    """Return the axes of each node's support, (nodes, 3, 3), or None on a flat, upright side.

    The table leaves one direction free on each boundary. On an upright side that direction lies in
    the plating, and is square to the webs that end there. Both stay true here, or the plating or a
    web would slide on its support. So y is the shell's normal, but at the end of a member that
    stands obliquely on the shell, y runs up that member's web.
    """
    if side.surface.is_flat:
        return None
    x, z = parametric[:, X], parametric[:, Z]
    normals, ends = side.surface.normal(x, z), _at_the_ends(side, parametric)
    axes = np.tile(np.eye(3), (len(parametric), 1, 1))

    def turn(nodes: Flags | Indices, direction: Direction, up: Floats) -> None:
        along = side.surface.tangent(direction, x[nodes], z[nodes])
        if direction == "vertical":
            axes[nodes] = np.stack([np.cross(up, along), up, along], axis=1)
        else:
            axes[nodes] = np.stack([along, up, np.cross(along, up)], axis=1)

    for direction, nodes in ends.items():
        turn(nodes, direction, normals[nodes])
    for member, own in member_nodes:
        end = np.unique(own[ends[member.direction][own]])
        stations = parametric[end, ALONG[member.direction]]
        turn(end, member.direction, side.web_direction(member, stations))
    for plate in side.members:
        if plate.carries_on:  # it slides only along its own edge
            edge = _on_inboard_edge(side, plate, parametric)
            turn(edge, plate.direction, normals[edge])
    return axes


def top_hinge(model: SideModel) -> TopHinge | None:
    """Return the hinge at the top of the web frames and any inner side, unless they carry on."""
    side = model.side
    if side.boundaries.is_stated and side.boundaries.top != "upper_deck":
        return None
    is_at_top = side.height - model.parametric[:, Z] < ROUNDING_MM
    for bulkhead in side.of_kind("bulkhead"):
        if bulkhead.carries_on:  # it is too wide to bend as a beam, and needs no end moment
            is_at_top &= abs(model.parametric[:, X] - bulkhead.position) > ROUNDING_MM
    hinge = hinge_along_the_top(model, model.nominal, side.surface, side.height, is_at_top)
    return hinge._replace(warning=message("warning.upper_deck_moment"))


def _at_the_ends(side: Side, parametric: Floats) -> dict[Direction, Flags]:
    """Return the nodes on the two boundaries where members of each direction end."""
    x, z = parametric[:, X], parametric[:, Z]
    return {
        "vertical": np.minimum(z, side.height - z) < ROUNDING_MM,
        "horizontal": np.minimum(x, side.length - x) < ROUNDING_MM,
    }


def _on_inboard_edge(side: Side, plate: Member, parametric: Floats) -> Flags:
    edge = HullMapping(side).top(plate), plate.position
    offsets = parametric[:, [Y, ACROSS[plate.direction]]] - edge
    return np.asarray((abs(offsets) < ROUNDING_MM).all(axis=1))
