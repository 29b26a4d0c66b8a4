"""The panels into which stiffeners divide a web."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from fepipe.layout.rectangle import Interval
from fepipe.model.model import Y
from fepipe.side import Member, Side
from fepipe.side_model.geometry.mapping import ACROSS, ALONG
from fepipe.side_model.geometry.plates import Box, Plate

# A stiffener divides a panel if it runs this share of the way across. It may be sniped, or stop
# at a frame of the inner side.
_DIVIDING_SHARE = 0.7

# A stiffener's axis (0 if it stands at a station, 1 at a level) and location, and how far it runs.
_Lines = dict[tuple[int, float], Interval]


@dataclass(frozen=True)
class Panel:
    box: Box  # stations and levels
    sign: int  # neighbouring panels buckle in opposite directions


def web_panels(side: Side, plates: Sequence[Plate], member: Member) -> list[Panel]:
    """Return the panels of the member's stiffened bays. A rod is too weak to bound a panel."""
    own = [plate for plate in plates if plate.part.member == member]
    stiffeners = [plate for plate in own if plate.part.role == "stiffener"]
    if not stiffeners:
        return []
    levels = next(plate.box[1] for plate in own if plate.part.role == "web")
    brackets = [p for p in own if p.corner and p.axes == (ACROSS[member.direction], Y)]
    panels: list[Panel] = []
    for bay in pairwise(side.bay_ends(member)):
        if lines := _lines(stiffeners, member, (bay, levels)):
            lines |= {(0, bracket.offset): levels for bracket in brackets}
            panels += _divided(Panel((bay, levels), 1), lines)
    return panels


def _lines(stiffeners: Sequence[Plate], member: Member, bay: Box) -> _Lines:
    """Return a bay's lines of stiffeners. Pieces join, and a frame extends one to the shell."""
    lines: _Lines = {}
    for plate in stiffeners:
        axis = int(plate.normal != ALONG[member.direction])
        start, end = plate.box[0] if axis else (bay[1][0], plate.box[0][1])
        if _share(bay, axis, plate.offset, (start, end)) > 0:
            known = lines.get((axis, plate.offset), (start, end))
            lines[axis, plate.offset] = min(start, known[0]), max(end, known[1])
    return lines


def _share(box: Box, axis: int, location: float, run: Interval) -> float:
    """Return the share of the way across the box that a line runs."""
    (low, high), (start, end) = box[axis], box[1 - axis]
    return (min(run[1], end) - max(run[0], start)) / (end - start) if low < location < high else 0.0


def _divided(panel: Panel, lines: _Lines) -> Iterator[Panel]:
    box = panel.box
    shares = {line: share for line, run in lines.items() if (share := _share(box, *line, run)) > 0}
    if not shares:
        yield panel
        return
    longest = max(shares, key=shares.__getitem__)
    if shares[longest] >= _DIVIDING_SHARE:
        axis = longest[0]
        cuts = [at for (on, at), share in shares.items() if on == axis and share >= _DIVIDING_SHARE]
    else:  # the plate beyond the end of a short stiffener is a panel of its own
        axis = 1 - longest[0]
        cuts = [end for end in lines[longest] if box[axis][0] < end < box[axis][1]]
    inside = {line: lines[line] for line in shares}
    for number, piece in enumerate(pairwise(sorted([*box[axis], *cuts]))):
        part = (box[0], piece) if axis else (piece, box[1])
        yield from _divided(Panel(part, panel.sign * (-1) ** number), inside)
