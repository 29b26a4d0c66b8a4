"""The spans of a side's local frames, as nodes of its model."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from fepipe.fem.structure import Floats
from fepipe.model.model import FrameSpan, X, Y, Z
from fepipe.readings import FRAME_SET_SHARE, LONGITUDINAL_SET_SHARE
from fepipe.side import Member, Side
from fepipe.side_model.geometry.mapping import ALONG
from fepipe.side_model.model import foot_nodes
from fepipe.units import ROUNDING_MM


def frame_spans(side: Side, parametric: Floats) -> Iterator[FrameSpan]:
    """Yield the frames' spans, each from one primary member or boundary to the next.

    Neither a joint between two pieces of a frame nor a free end ends a span.
    """
    from scipy.spatial import KDTree  # only a process that meshes should pay for it

    plating = np.flatnonzero(abs(parametric[:, Y]) < ROUNDING_MM)
    on_shell = KDTree(parametric[plating][:, [X, Z]])
    lines: dict[float, list[Member]] = defaultdict(list)
    for frame in side.of_kind("frame"):
        lines[frame.position].append(frame)
    for pieces in lines.values():
        line = pieces[0]
        feet = np.unique(np.concatenate([foot_nodes(piece, parametric) for piece in pieces]))
        stations = parametric[feet, ALONG[line.direction]]
        crossing = (
            other.position
            for other in side.members
            if other.is_primary
            and other.direction != line.direction
            and other.covers(line.position)
        )
        for start, end in pairwise(sorted({0.0, *crossing, side.length_of(line)})):
            within = (start + ROUNDING_MM < stations) & (stations < end - ROUNDING_MM)
            if not within.any():
                continue
            here = [piece for piece in pieces if piece.start < end and piece.end > start]
            longest = max(here, key=lambda piece: min(piece.end, end) - max(piece.start, start))
            _, supports = on_shell.query([line.point_at(start), line.point_at(end)])
            length = side.true_length(line, start, end)
            allowed = FRAME_SET_SHARE * length
            if line.direction == "horizontal":
                spacing = sum(side.spacings(line, (start + end) / 2)) / 2
                allowed = max(allowed, LONGITUDINAL_SET_SHARE * spacing)
            yield FrameSpan(
                name=longest.name,
                nodes=feet[within],
                along=(stations[within] - start) / (end - start),
                supports=plating[supports],
                length=length,
                allowed_set=allowed,
            )
