"""The frame spacing from which a side's element sizes follow."""

from statistics import median_high

from fepipe.side import Side


def frame_spacing(side: Side) -> float:
    """Return the usual distance between frames in the ice belt."""
    bottom, top = side.ice_belt
    vertical = side.frame_direction == "vertical"
    station = (bottom + top) / 2 if vertical else side.length / 2
    frames = [m for m in side.of_kind("frame") if m.covers(station)]
    frames = [m for m in frames if vertical or bottom <= m.position <= top] or frames
    gaps = [gap for frame in frames for gap in side.spacings(frame, station)]
    return round(median_high(gaps or [side.length if vertical else side.height]), 3)
