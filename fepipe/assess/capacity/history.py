"""Load one model until its capacity can be read, or until it is clear that it cannot."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from fepipe.assess.capacity.curve import Response, governing
from fepipe.assess.capacity.deflections import Gauge
from fepipe.assess.capacity.failure_mode import Mechanism, describe, find_mechanism
from fepipe.assess.capacity.web_motion import sideways
from fepipe.case.schema.root import Analysis
from fepipe.fem.path import LoadPath, Point
from fepipe.fem.step import PathEnd
from fepipe.fem.structure import Floats
from fepipe.model.build import Model
from fepipe.results.position import FieldStep
from fepipe.rules.readings import COLLAPSE_FALL, STRAIN_LIMIT

_NOISE = 1e-3  # a smaller fall of the pressure may be the tolerance of equilibrium
_LONGEST_STEP = 0.2  # of the plastic deflection at the far capacity point
_OVERSHOOT = 1.01  # a step aims this far past the last point, so as not to stop just short

_ENDINGS = {
    PathEnd.NO_CONVERGENCE: "no convergence, even with the shortest step",
    PathEnd.NO_STABLE_BRANCH: "collapse: the path turned unstable, and no stable branch was found",
    PathEnd.TOO_MANY_STEPS: "the step limit was reached",
}


@dataclass(frozen=True)
class Service:
    """The state at the required pressure, and what is left of it after unloading, in mm."""

    mid_plastic_strain: float
    plastic_strain: float
    permanent_set: float | None = None
    out_of_plane_set: float | None = None


@dataclass
class History:
    """What happened along one load path."""

    own: Response
    others: list[Response]
    steps: list[FieldStep] = field(default_factory=list)
    stop_reason: str = ""
    stability_notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    service: Service | None = None
    mechanism: Mechanism | None = None
    force_balance: float = 0.0  # the worst along the path, over the peak load


class Loading:
    """Drives the path, and keeps the curves and fields that it leaves."""

    def __init__(
        self, model: Model, gauges: list[Gauge], path: LoadPath, analysis: Analysis
    ) -> None:
        self._model, self._gauges, self._path, self._analysis = model, gauges, path, analysis
        self._near, self._far = (percent / 100 for percent in analysis.capacity_points_percent)
        self._responses = [
            Response(gauge.name, gauge.span, gauge.read(path.linear_displacement))
            for gauge in gauges
        ]
        self._displacement = np.zeros_like(path.linear_displacement)
        self._falling = False
        self.history = History(self._responses[0], self._responses[1:])

    def run(self, required: float, progress: Callable[[float, float], None] | None) -> History:
        self._follow(required, progress)
        lost_stability = bool(self.history.stability_notes)
        self.history.mechanism = find_mechanism(
            self._model, self._path.assembly, self._displacement, lost_stability
        )
        return self.history

    def _follow(self, required: float, progress: Callable[[float, float], None] | None) -> None:
        history, stop_at = self.history, self._analysis.stop_at_mpa
        stops = [required] if stop_at is None else [required, stop_at]
        for point in self._path.follow(self._path.first_yield(), stops, self._allowed_share):
            self._watch_stability(point)
            self._record(point)
            if history.service is None and point.load_factor >= required:
                history.service = self._unload()
            if progress:
                progress(point.load_factor, history.own.deflection[-1])
            if reason := self._reason_to_stop(point):
                history.stop_reason = reason
                return

        assert self._path.ending is not None
        history.stop_reason = _ENDINGS[self._path.ending]
        if self._path.ending == PathEnd.NO_STABLE_BRANCH:
            self._collapse()
            mode = self._path.stepper.unstable_mode
            place = "the structure" if mode is None else self._where(mode)
            history.stability_notes.append(
                f"{place} buckled at {history.own.pressure[-1]:.3f} MPa with no stable branch"
            )
        else:
            history.warnings.append(
                f"The path ended at {history.own.pressure[-1]:.3f} MPa: {history.stop_reason}."
            )

    def _unload(self) -> Service:
        step = self.history.steps[-1]
        strains = float(step.mid_plastic_strain.max()), float(step.plastic_strain.max())
        left = self._path.unloaded()
        if left is None:
            self.history.warnings.append(
                "Unloading did not converge, so there is no permanent set."
            )
            return Service(*strains)
        lateral = max(0.0, *(gauge.read(left) for gauge in self._gauges))
        members = {gauge.member for gauge in self._gauges}
        out_of_plane = max(sideways(self._model, member, left).total for member in members)
        return Service(*strains, lateral, out_of_plane)

    def _record(self, point: Point) -> None:
        self._displacement = point.displacement
        for gauge, response in zip(self._gauges, self._responses, strict=True):
            response.add(point.load_factor, gauge.read(point.displacement))
        fields = self._path.assembly.shell_fields()
        arrays = (
            point.displacement[:, :3],
            fields.von_mises,
            fields.plastic_strain,
            fields.mid_plastic_strain,
        )
        history = self.history
        history.steps.append(FieldStep(point.load_factor, *(a.astype(np.float32) for a in arrays)))
        force = self._model.structure.load[:, :3].sum(axis=0)
        unbalance = point.reaction[:, :3].sum(axis=0) + point.load_factor * force
        share = np.linalg.norm(unbalance) / np.linalg.norm(force) / max(history.own.pressure)
        history.force_balance = max(history.force_balance, float(share))

    def _watch_stability(self, point: Point) -> None:
        notes, pressure = self.history.stability_notes, point.load_factor
        before = self.history.own.pressure[-1]
        move = point.displacement - self._displacement
        if point.buckling_mode is not None:
            notes.append(f"{self._where(point.buckling_mode)} buckled at {pressure:.3f} MPa")
        falling = point.negative_pivots > 0 or pressure < (1 - _NOISE) * before
        if falling and not self._falling:
            notes.append(
                f"{self._where(move)} gave way at a peak of {max(pressure, before):.3f} MPa"
            )
        self._falling = falling
        if point.jumped:
            self.history.warnings.append(
                f"At {before:.3f} MPa {self._where(move)} snapped; the curve jumps there."
            )

    def _reason_to_stop(self, point: Point) -> str | None:
        own, others = self.history.own, self.history.others
        if own.reached(self._far) is not None:
            return f"the plastic deflection reached {100 * self._far:g} % of the span"
        if point.load_factor <= (1 - COLLAPSE_FALL) * max(own.pressure):
            self._collapse()
            return f"collapse: the pressure fell {100 * COLLAPSE_FALL:g} % below its peak"
        weakest = governing(own, others, self._near, self._far)
        capacity = weakest.capacity(self._near, self._far)
        if capacity is not None and capacity <= own.least_capacity(self._near):
            return f"the {weakest.name} reached its capacity first"
        # One point of an element at a sharp corner says more about the mesh than about the steel.
        strain = self._path.assembly.mean_plastic_strain()
        if strain.max() >= STRAIN_LIMIT:
            place = describe(self._model, int(strain.argmax()))
            return f"the plastic strain reached {100 * STRAIN_LIMIT:g} % in {place}"
        stop_at = self._analysis.stop_at_mpa
        if stop_at is not None and point.load_factor >= stop_at:
            return f"the pressure reached stop_at_mpa = {stop_at:g}"
        return None

    def _collapse(self) -> None:
        for response in self._responses:
            response.collapsed = True

    def _allowed_share(self, move: Floats, pressure_change: float) -> float:
        """Shorten a step so that it ends near a capacity point, where the curve is read."""
        allowed = 1.0
        for gauge, response in zip(self._gauges, self._responses, strict=True):
            pressure = response.pressure[-1]
            now = response.plastic_share(pressure, response.deflection[-1])
            then = response.plastic_share(
                pressure + pressure_change, gauge.read(self._displacement + move)
            )
            if then <= now or now >= self._far:
                continue
            target = self._near if now < 0.95 * self._near else _OVERSHOOT * self._far
            room = min(target - now, _LONGEST_STEP * self._analysis.step_scale * self._far)
            allowed = min(allowed, room / (then - now))
        return allowed

    def _where(self, move: Floats) -> str:
        """The element that turns most in a move."""
        spin = np.linalg.norm(move[:, 3:], axis=1)
        turning = spin[self._model.structure.shells.nodes].sum(axis=1)
        return describe(self._model, int(turning.argmax()))
