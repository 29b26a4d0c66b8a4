"""The demands of 1.2.17.2 on the shape of any mesh."""

from collections.abc import Iterable

import numpy as np

from fepipe.audit_item import AuditItem
from fepipe.fem.structure import Floats, Indices
from fepipe.messages import message
from fepipe.model.model import Model
from fepipe.model.quality import MAX_ASPECT_RATIO, aspect_ratios, largest_angles
from fepipe.model.sizes import ELEMENTS_OVER_PRIMARY_WEB

CLAUSE = "1.2.17.2"
MAX_TRIANGLE_SHARE = 0.05  # the rule says to avoid them, and gives no figure


def aspect_ratio_item(model: Model) -> AuditItem:
    structure = model.structure
    ratios = aspect_ratios(structure.coordinates[structure.shells.nodes])
    worst = float(ratios.max())
    name = model.part_name(int(ratios.argmax()))
    text = message("audit.aspect_ratio", worst=worst, part=name, limit=MAX_ASPECT_RATIO)
    ok = worst <= MAX_ASPECT_RATIO
    return AuditItem("mesh.aspect_ratio", CLAUSE, MAX_ASPECT_RATIO, round(worst, 3), ok, text)


def largest_angle_item(corners: Floats, limit: float) -> AuditItem:
    worst = float(largest_angles(corners).max())
    text = message("audit.angle", worst=worst, limit=limit)
    ok = worst <= limit
    return AuditItem("mesh.largest_angle_deg", CLAUSE, limit, round(worst, 1), ok, text)


def triangles_item(elements: Indices) -> AuditItem:
    count = int((elements[:, 2] == elements[:, 3]).sum())
    share = count / len(elements)
    text = message("audit.triangles", count=count, total=len(elements))
    ok = share <= MAX_TRIANGLE_SHARE
    return AuditItem("mesh.triangle_share", CLAUSE, MAX_TRIANGLE_SHARE, round(share, 4), ok, text)


def connected_item(elements: Indices, nodes: int) -> AuditItem:
    # Only a process that meshes should pay for these.
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    ends = np.divmod(element_edges(elements, nodes)[0], nodes)
    graph = coo_array((np.ones(len(ends[0])), ends), shape=(nodes, nodes))
    pieces = connected_components(graph, directed=False, return_labels=False)
    text = message("audit.one_piece") if pieces == 1 else message("audit.pieces", pieces=pieces)
    return AuditItem("mesh.connected", CLAUSE, 1, pieces, pieces == 1, text)


def web_rows_item(found: Iterable[tuple[int, str]]) -> AuditItem:
    """Judge the fewest elements over the depth of each primary web, given with its name."""
    fewest, name = min(found, key=lambda entry: entry[0])
    least = ELEMENTS_OVER_PRIMARY_WEB
    text = message("audit.rows", fewest=fewest, part=name, least=least)
    return AuditItem("mesh.elements_over_web", CLAUSE, least, fewest, fewest >= least, text)


def element_edges(elements: Indices, nodes: int) -> tuple[Indices, Indices]:
    """Return a key for each edge of each element, and the element to which it belongs."""
    starts, ends = elements.ravel(), np.roll(elements, -1, axis=1).ravel()
    keys = np.minimum(starts, ends) * nodes + np.maximum(starts, ends)
    return keys[starts != ends], np.flatnonzero(starts != ends) // 4
