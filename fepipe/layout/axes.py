"""The drawing's coordinates, from the baseline and by frame number, against the model's."""

from dataclasses import dataclass

from fepipe.messages import message
from fepipe.units import MM_PER_M


def to_mm(metres: float) -> float:
    """Convert to mm, rounded so that 3 x 0.4 m and 1.2 m give the same number."""
    return round(metres * MM_PER_M, 3)


@dataclass(frozen=True)
class FrameRun:
    """From this frame forward, numbered frames stand `spacing` apart."""

    frame: float
    x: float
    spacing: float


@dataclass(frozen=True)
class Axes:
    """`origin_x` and `origin_z` are the drawing's coordinates of the model's origin, in mm."""

    origin_x: float = 0.0
    origin_z: float = 0.0
    frame_runs: tuple[FrameRun, ...] = ()

    def drawing_m(self, x: float, z: float) -> tuple[float, float]:
        """Return the drawing's x and z of a location in the model."""
        return round(x + self.origin_x, 3) / MM_PER_M, round(z + self.origin_z, 3) / MM_PER_M

    def x_of_frame(self, frame: float) -> float:
        run = next((r for r in self.frame_runs[::-1] if r.frame <= frame), self.frame_runs[0])
        return round(run.x + (frame - run.frame) * run.spacing, 3)

    def frame_at(self, x: float) -> float | None:
        """Return the frame number with its fraction, or None if frames are not numbered."""
        if not self.frame_runs:
            return None
        run = next((r for r in self.frame_runs[::-1] if r.x <= x), self.frame_runs[0])
        return run.frame + (x - run.x) / run.spacing

    def x_label(self, x: float) -> str:
        """Return a label such as "x = 4.8 m", or "x = 74.8 m (#104)" on a frame or half frame."""
        return _label("place.x", self.drawing_m(x, 0)[0], self.frame_at(x))

    def z_label(self, z: float) -> str:
        return _label("place.z", self.drawing_m(0, z)[1], None)

    def position_label(self, direction: str, position: float) -> str:
        """Return the label of the position at which a member of this direction stands."""
        return self.x_label(position) if direction == "vertical" else self.z_label(position)

    def station_label(self, direction: str, station: float) -> str:
        """Return the label of a station along a member of this direction."""
        return self.z_label(station) if direction == "vertical" else self.x_label(station)

    def reach_label(self, direction: str, start: float, end: float) -> str:
        """Return the label of a part of a member, such as "from z = 1 m to 2.5 m"."""
        x_m, z_m = self.drawing_m(end, end)
        metres, frame = (z_m, None) if direction == "vertical" else (x_m, self.frame_at(end))
        first, last = self.station_label(direction, start), _label("place.bare", metres, frame)
        return message("place.reach", first=first, last=last)


def _label(id_: str, metres: float, frame: float | None) -> str:
    label = message(id_, metres=metres)
    if frame is None or abs(2 * frame - round(2 * frame)) > 1e-3:
        return label
    return message("place.frame", place=label, frame=round(2 * frame) / 2)
