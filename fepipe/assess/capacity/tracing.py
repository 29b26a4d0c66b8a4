"""Load one model until a criterion has seen enough, or the path itself ends."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from fepipe.assess.capacity.criteria import Criterion
from fepipe.assess.capacity.curve import Response
from fepipe.assess.capacity.deflections import gauges, sideways
from fepipe.assess.capacity.failure_mode import describe, find_mechanism
from fepipe.assess.capacity.frames import worst_sag
from fepipe.assess.capacity.history import DesignLoadState, History
from fepipe.assess.capacity.strain import StrainGauge
from fepipe.assess.capacity.upper_deck import upper_deck_gauge
from fepipe.fem.path import LoadPath, Point
from fepipe.fem.step import Guide, PathEnd
from fepipe.fem.structure import Flags, Floats
from fepipe.messages import message
from fepipe.model.model import Contact, Model
from fepipe.readings import COLLAPSE_FALL, LOWER_BOUND_SHARE, STRAIN_LIMIT
from fepipe.results.position import FieldStep

_NOISE = 1e-3  # a smaller fall of the pressure may be the tolerance of equilibrium
_OF_THE_BOUND = 0.5  # of the plastic deflection at which a member is no longer nearly elastic
_NEAR_THE_LIMIT = 0.9  # of the strain that ends a path
_ENDINGS = {
    PathEnd.NO_CONVERGENCE: message("stop.no_convergence"),
    PathEnd.NO_STABLE_BRANCH: message("stop.unstable"),
    PathEnd.TOO_MANY_STEPS: message("stop.steps"),
}


class Tracer(Guide):
    """Drives the path, and keeps the curves and fields that it leaves."""

    may_buckle: Flags  # the primary members' shells
    reads_falls = False

    def __init__(
        self, model: Model, contact: Contact, path: LoadPath, criteria: Sequence[Criterion]
    ) -> None:
        self._model, self._path, self._criteria = model, path, criteria
        self._gauges, self._force = gauges(model, contact), contact.forces[:, :3].sum(axis=0)
        hinge = model.top_hinge
        self._upper_deck = upper_deck_gauge(hinge, contact.forces) if hinge else None
        linear = path.linear_displacement
        responses = [
            Response(g.name, g.span, g.read(linear), web_parts=model.web_parts(g.member))
            for g in self._gauges
        ]
        self._history = History(responses)
        self._displacement = np.zeros_like(linear)
        self._stops = [stop for criterion in criteria for stop in criterion.stops()]
        self._unloadings = {at for criterion in criteria for at in criterion.unloadings()}
        self.may_buckle = np.array([p.member is not None for p in model.parts])[model.element_part]
        self._falling = self._is_shell_snapping = False
        self._strain_gauge = StrainGauge(model.structure, model.element_part)
        self._most_strained = 0

    def trace(self, progress: Callable[[float, float], None] | None) -> History:
        """Follow the path in steps, and find how the structure gives way."""
        history, path = self._history, self._path
        if not self._follow(path.follow(path.first_yield(), self._stops, self), progress):
            self._note_early_end()
        lost_stability = bool(history.stability_notes)
        history.mechanism = find_mechanism(
            self._model, path.assembly, self._displacement, lost_stability
        )
        return history

    def leap(self) -> History | None:
        """Go straight to the last stop, whose strains and sets then stand for the others' too.

        Return None unless all stays nearly elastic and stable. If a frame sags too far for its set
        to be of use as a bound, the lower pressures are left to `leap_and_unload`.
        """
        if not (point := self._path.leap(max(self._stops), self._is_safe)):
            return None
        if (sag := worst_sag(self._model, point.displacement)) and sag.usage > 1:
            self._unloadings = set()
        return self._history if self._follow(iter([point]), None) else None

    def leap_and_unload(self) -> dict[float, DesignLoadState] | None:
        """Go straight to each pressure whose own strains and sets are read, and return those."""
        states = {}
        for pressure in sorted(self._unloadings):
            if not (point := self._path.leap(pressure, self._is_safe, is_loose=True)):
                return None
            self._record(point)
            states[pressure] = self._unload()
        return states if all(each.permanent_set is not None for each in states.values()) else None

    def _is_safe(self, displacement: Floats, pressure: float) -> bool:
        pairs = zip(self._gauges, self._history.responses, strict=True)
        shares = (each.plastic_share(pressure, gauge.read(displacement)) for gauge, each in pairs)
        return max(shares) < _OF_THE_BOUND * LOWER_BOUND_SHARE

    def _follow(
        self, points: Iterator[Point], progress: Callable[[float, float], None] | None
    ) -> bool:
        """Record the points, and say whether a criterion has ended them."""
        history, unloadings = self._history, self._unloadings
        for point in points:
            move = point.displacement - self._displacement
            self._watch_stability(point, move)
            self._record(point)
            self._watch_the_shell(move)
            if due := {at for at in unloadings - history.unloaded.keys() if at <= history.pressure}:
                state = self._unload()
                history.unloaded |= dict.fromkeys((*due, history.pressure), state)
                if state.permanent_set is None:
                    history.warnings.append(message("warning.unloading"))
            elif any(criterion.wants_unloading(history) for criterion in self._criteria):
                history.unloaded[history.pressure] = self._unload()
            if progress:
                progress(point.load_factor, history.own.deflection[-1])
            if reason := self._reason_to_stop():
                history.stop_reason = reason
                return True
        return False

    def _note_early_end(self) -> None:
        history, ending = self._history, self._path.ending
        assert ending is not None
        history.stop_reason = stop = _ENDINGS[ending]
        if ending == PathEnd.NO_STABLE_BRANCH:
            self._collapse()
            history.first_peak = history.first_peak or history.pressure
            mode = self._path.stepper.unstable_mode
            place = message("place.structure") if mode is None else self._where(mode)
            history.stability_notes.append(
                message("stability.no_branch", place=place, pressure=history.pressure)
            )
        elif history.has_fallen:  # and no strength beyond the fall was found
            self._collapse()
            history.stop_reason = message("stop.fall", percent=100 * COLLAPSE_FALL)
        else:
            history.warnings.append(
                message("warning.path_ended", pressure=history.pressure, stop=stop)
            )

    def _unload(self) -> DesignLoadState:
        step = self._history.steps[-1]
        mean = self._history.mean_strains[-1]
        strains = mean, float(step.mid_plastic_strain.max()), float(step.plastic_strain.max())
        sag, left = worst_sag(self._model, self._displacement), self._path.unloaded()
        if left is None:
            return DesignLoadState(*strains, frame_sag=sag)
        lateral = max(0.0, *(gauge.read(left) for gauge in self._gauges))
        members = {gauge.member for gauge in self._gauges}
        out_of_plane = max(sideways(self._model, member, left).total for member in members)
        share = max(0.0, *(gauge.read(left) / gauge.span for gauge in self._gauges))
        return DesignLoadState(
            *strains, lateral, out_of_plane, share, sag, worst_sag(self._model, left)
        )

    def _record(self, point: Point) -> None:
        history, self._displacement = self._history, point.displacement
        for gauge, response in zip(self._gauges, history.responses, strict=True):
            response.add(point.load_factor, gauge.read(point.displacement))
        fields = self._path.assembly.shell_fields()
        arrays = (
            point.displacement[:, :3],
            fields.von_mises,
            fields.plastic_strain,
            fields.mid_plastic_strain,
        )
        history.steps.append(FieldStep(point.load_factor, *(a.astype(np.float32) for a in arrays)))
        in_elements = self._path.assembly.mean_plastic_strain()
        mean, self._most_strained = self._strain_gauge.largest(in_elements)
        history.mean_strains.append(mean)
        if self._upper_deck is not None:
            history.upper_deck_mpa.append(float(np.vdot(self._upper_deck, point.reaction)))
        if point.is_loose:
            return
        unbalance = point.reaction[:, :3].sum(axis=0) + point.load_factor * self._force
        share = np.linalg.norm(unbalance) / np.linalg.norm(self._force) / max(history.own.pressure)
        history.force_balance = max(history.force_balance, float(share))

    def _watch_stability(self, point: Point, move: Floats) -> None:
        notes, before = self._history.stability_notes, self._history.pressure
        pressure = point.load_factor
        if point.buckling_mode is not None:
            place = self._where(point.buckling_mode)
            notes.append(message("stability.buckled", place=place, pressure=pressure))
        falling = point.negative_pivots > 0 or pressure < (1 - _NOISE) * before
        if falling and not self._falling:
            place, peak = self._where(move), max(pressure, before)
            notes.append(message("stability.peak", place=place, peak=peak))
            self._history.first_peak = self._history.first_peak or peak
        self._falling = falling
        if point.jumped:
            place = self._where(move)
            self._history.warnings.append(message("warning.snap", pressure=before, place=place))

    def _watch_the_shell(self, move: Floats) -> None:
        """Under a steady load, a snap passes every state until the pressure is back at its peak."""
        history = self._history
        if history.pressure >= max(history.own.pressure):
            self._is_shell_snapping = False
        elif history.has_fallen and not self.may_buckle[self._turning_most(move)]:
            self._is_shell_snapping = True
        if self._is_shell_snapping and (sag := worst_sag(self._model, self._displacement)):
            history.has_snapped_through = sag.usage > 1

    def _reason_to_stop(self) -> str | None:
        goes_on = any(criterion.needs_more(self._history) for criterion in self._criteria)
        for criterion in self._criteria:
            if (reason := criterion.reason_to_stop(self._history)) and (
                criterion.is_final or not goes_on
            ):
                return reason
        if self._history.has_collapsed:
            self._collapse()
            return message("stop.fall", percent=100 * COLLAPSE_FALL)
        if self._history.mean_strains[-1] >= STRAIN_LIMIT:
            place = describe(self._model, self._most_strained)
            return message("stop.strain", percent=100 * STRAIN_LIMIT, place=place)
        return None

    def _collapse(self) -> None:
        for response in self._history.responses:
            response.collapsed = True

    def reads(self, displacement: Floats, load_factor: float) -> bool:
        history = self._history
        for gauge, response in zip(self._gauges, history.responses, strict=True):
            response.add(load_factor, gauge.read(displacement))
        is_read = history.has_fallen or any(each.reads_last(history) for each in self._criteria)
        for response in history.responses:
            del response.pressure[-1], response.deflection[-1]
        return is_read or max(history.mean_strains, default=0.0) > _NEAR_THE_LIMIT * STRAIN_LIMIT

    def is_nearly_elastic(self) -> bool:
        return all(each.last_share() < LOWER_BOUND_SHARE for each in self._history.responses)

    def allowed_share(self, move: Floats, load_change: float) -> float:
        history, moved = self._history, self._displacement + move
        end = history.pressure + load_change, [gauge.read(moved) for gauge in self._gauges]
        scale = self._path.step_scale
        return min((c.allowed_share(history, *end, scale) for c in self._criteria), default=1.0)

    def _where(self, move: Floats) -> str:
        return describe(self._model, self._turning_most(move))

    def _turning_most(self, move: Floats) -> int:
        """Return the element that turns most in a move."""
        spin = np.linalg.norm(move[:, 3:], axis=1)
        turning = spin[self._model.structure.shells.nodes].sum(axis=1)
        return int(turning.argmax())
