"""Which detail is to blame, when a mesh has far more elements than its sizes ask for."""

from collections import Counter
from collections.abc import Mapping
from itertools import chain

from fepipe.messages import message
from fepipe.model.model import X, Z
from fepipe.side_model.geometry.plates import SidePart
from fepipe.side_model.partition.blocks import Partition

# A kind of detail is named if it adds this share of the elements that the sizes ask for.
_NOTICED_SHARE = 0.5
_SMALLEST_FIRST = ("bracket", "collar", "stiffener", "flange", "web", "inner_plating", "plating")


def chief_cause(layout: Partition, excess: Mapping[int, int], least: int) -> str | None:
    """Name the detail that added most elements, or return None. `excess` counts them by edge."""
    parts: dict[int, SidePart] = {}
    blocks = sorted(
        layout.blocks, key=lambda block: _SMALLEST_FIRST.index(layout.plates[block.plate].part.role)
    )
    for block in blocks:
        for edge in excess.keys() & chain(*block.sides):
            parts.setdefault(edge, layout.plates[block.plate].part)
    kinds = {edge: (p.role, p.member.kind if p.member else None) for edge, p in parts.items()}
    added: Counter[tuple[str, str | None]] = Counter()
    for edge in sorted(kinds):
        added[kinds[edge]] += excess[edge]
    if max(added.values(), default=0) < _NOTICED_SHARE * least:
        return None
    ((kind, count),) = added.most_common(1)
    edge = max(sorted(each for each in kinds if kinds[each] == kind), key=excess.__getitem__)
    location, axes = layout.vertices[layout.edges[edge][0]].tolist(), layout.shape.side.axes
    return message(
        "audit.excess_cause",
        count=count,
        mm=round(float(layout.edge_lengths[edge]), 1),
        part=parts[edge].name,
        x=axes.x_label(round(location[X])),
        z=axes.z_label(round(location[Z])),
    )
