"""The frames that carry on from each other, and the locations at which they are supported."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from fepipe.layout.rectangle import Interval
from fepipe.side.members import Member
from fepipe.side.structure import Side


@dataclass(frozen=True)
class FrameLine:
    """One continuous beam. A change of section inside it is neither a support nor a hinge."""

    pieces: tuple[Member, ...]  # in order
    supports: frozenset[float]  # boundaries, decks, and primary members at least as deep as it

    @property
    def ends(self) -> Interval:
        return self.pieces[0].start, self.pieces[-1].end

    @property
    def spans(self) -> list[Interval]:
        """The spans in order. The first and the last may have an end that is no support."""
        return list(pairwise(sorted({*self.ends, *self.supports})))

    def pieces_in(self, span: Interval) -> list[Member]:
        return [piece for piece in self.pieces if span[0] < piece.end and piece.start < span[1]]


def frame_lines(side: Side) -> list[FrameLine]:
    in_line: dict[float, list[Member]] = defaultdict(list)
    for frame in sorted(side.of_kind("frame"), key=lambda frame: (frame.position, frame.start)):
        in_line[frame.position].append(frame)
    return [
        FrameLine(tuple(run), frozenset(_supports(side, run)))
        for frames in in_line.values()
        for run in _runs(side, frames)
    ]


def is_called_fixed(frame: Member, end: int) -> bool:
    """Say whether the case, or the default, fixes the frame's start (0) or end (1)."""
    return frame.end_fixity is None or frame.end_fixity[end] == "fixed"


def _runs(side: Side, frames: list[Member]) -> list[list[Member]]:
    def is_joined(frame: Member, end: int) -> bool:
        station = (frame.start, frame.end)[end]
        brackets = (b for b in side.end_brackets if b.station == station and b.member == frame)
        return is_called_fixed(frame, end) or any(brackets)

    runs = [frames[:1]]
    for last, frame in pairwise(frames):
        if last.end == frame.start and is_joined(last, 1) and is_joined(frame, 0):
            runs[-1].append(frame)
        else:
            runs.append([frame])
    return runs


def _supports(side: Side, run: list[Member]) -> Iterator[float]:
    yield from {run[0].start, run[-1].end} & {0.0, side.length_of(run[0])}
    for other in {other for piece in run for other in side.crossing_primaries(piece)}:
        depth = max(piece.depth for piece in run if piece.covers(other.position))
        if other.is_plate or other.depth >= depth:
            yield other.position
