"""One position of the patch as a job: mesh it, trace its path, and judge it."""

from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass, replace
from pathlib import Path

import numpy as np

from fepipe.assess import error_bar
from fepipe.assess.batch.job import Job
from fepipe.assess.capacity.criteria import (
    Criterion,
    Proof,
    RequiredPressure,
    judged,
)
from fepipe.assess.capacity.limits import Limit, Overload
from fepipe.assess.model_fields import model_fields
from fepipe.errors import InputError
from fepipe.fem.structure import Floats
from fepipe.messages import message
from fepipe.model.model import Model
from fepipe.model.patch_load import contact_of
from fepipe.model.source import ModelSource
from fepipe.readings import LEAST_PROVED, PROOF_FACTOR, REFINEMENT, WORST_ERROR, proof_factor
from fepipe.results.governing import allowable_share, proved_mpa
from fepipe.results.patch_files import write_patch_files
from fepipe.results.position import Curve, Fields, PatchResult, stored_order
from fepipe.units import MM_PER_M
from fepipe.workers.events import Event
from fepipe.workers.task import Failure, Progress


@dataclass(frozen=True, kw_only=True)
class PositionJob(Job[PatchResult]):
    record_type = PatchResult

    criteria: tuple[Criterion, ...]
    with_fields: bool = True
    measures_error: bool | None = None  # by default, where the verdict hangs on it
    # Its result and the work in its stored shells, if only the error is left to be measured
    solved: tuple[PatchResult, Floats] | None = None

    @property
    def required_mpa(self) -> float:
        return max((c.mpa for c in self.criteria if isinstance(c, RequiredPressure)), default=0.0)

    @property
    def _is_proof(self) -> bool:
        return any(isinstance(criterion, Proof) for criterion in self.criteria)

    def as_proof(self, share: float = LEAST_PROVED, error: float = WORST_ERROR) -> "PositionJob":
        """Return a job that stops once this share of the required pressure is allowable."""
        (required,) = (c for c in self.criteria if isinstance(c, RequiredPressure))
        enough = share * required.mpa
        mpa = max(enough * proof_factor(required.reserve, error), PROOF_FACTOR * required.mpa)
        others = (
            replace(each, enough_mpa=enough) if isinstance(each, Overload) else each
            for each in self.criteria
            if not isinstance(each, Proof)
        )
        criteria = (*others, Proof(mpa, required.reading))
        return replace(self, criteria=criteria, measures_error=None)

    def perform(self, threads: int, progress: Progress | None) -> tuple[PatchResult, Fields | None]:
        job = replace(self, settings=replace(self.settings, threads=threads))
        result, fields = job._solve(progress)
        result = self._with_member_position(result)
        return result, fields if self._has_files(result) else None

    def _solve(self, progress: Progress | None) -> tuple[PatchResult, Fields | None]:
        from fepipe.assess.capacity.solve import solve  # only a worker loads the solver

        model = self.source.model([self.patch])
        if self.solved is not None:
            first, stored = self.solved
            work = stored[np.argsort(stored_order(model.structure.shells.nodes))]
            return self._measured(model, first, work, lambda e: e.applied_to(first), False), None
        contact = contact_of(model, self.source.layout, self.patch)
        result, history = solve(model, contact, self.settings, self.criteria, progress)
        fields = replace(model_fields(model, contact), steps=tuple(history.steps))
        if self.measures_error is False or not history.steps:
            return result, fields
        work, (reading, *others) = error_bar.work_density(history.steps[-1]), self.criteria
        own, is_needed = result, error_bar.hangs_on_its_bound(result, self.source)

        def with_error(error: error_bar.MeasuredError) -> PatchResult:
            return judged(history, own, (reading, error, *others))

        if is_needed or self.measures_error:
            result = self._measured(model, own, work, with_error, is_needed)
        if error_bar.hangs_on_its_strains(result, self.criteria):
            # These strains may lie far from where the structure collapses in the end.
            step = next(each for each in history.steps if each.pressure_mpa >= self.required_mpa)
            source = self.source.subdivided(model, error_bar.work_density(step), REFINEMENT)
            finer = self.as_proof(allowable_share(result))._on_another(source)
            result = error_bar.with_other_models(self._with_strains_on(finer, result), [], finer)
        return result, fields

    def _measured(
        self,
        model: Model,
        result: PatchResult,
        work: Floats,
        with_error: Callable[[error_bar.MeasuredError], PatchResult],
        is_needed: bool,
    ) -> PatchResult:
        """Return the result with its measured error, or with the reason why there is none."""
        checks_strains_only = not is_needed and error_bar.is_beyond_any_error(result)
        job = self.as_proof(allowable_share(result)) if checks_strains_only else self

        def on_a_finer_mesh(factor: float) -> PatchResult | None:
            return job._on_another(self.source.subdivided(model, work, factor))

        def measured(finer: PatchResult) -> PatchResult:
            finer_mpa = proved_mpa(finer)
            if result.capacity_mpa and not finer.capacity_mpa and not is_needed:
                return error_bar.not_measured(result, is_needed)  # its strains and sets still count
            if not error_bar.needs_a_further_mesh(finer_mpa, proved_mpa(result), is_needed):
                return with_error(error_bar.MeasuredError(finer_mpa))
            finest = on_a_finer_mesh(REFINEMENT**2)
            if finest and (finest.capacity_mpa or not finer.capacity_mpa):
                return with_error(error_bar.MeasuredError(finer_mpa, proved_mpa(finest)))
            return error_bar.unsettled(result, finer_mpa, is_needed)

        if (finer := on_a_finer_mesh(REFINEMENT)) is None:
            result = error_bar.not_measured(result, is_needed)
        elif not checks_strains_only:
            result = measured(finer)
        result = self._with_strains_on(finer, result)
        bowed = list(filter(None, map(job._on_another, self.source.other_imperfections())))
        return error_bar.with_other_models(result, bowed, finer, are_cut_short=checks_strains_only)

    def _with_strains_on(self, finer: PatchResult | None, result: PatchResult) -> PatchResult:
        """Take the pass away unless the finer mesh confirms the strains and sets that it needs."""
        if finer is None or finer.mean_plastic_strain_at_required is None:
            is_needed = error_bar.hangs_on_its_strains(result, self.criteria)
            return error_bar.not_measured(result, is_needed) if is_needed else result
        for limit in (each for each in self.criteria if isinstance(each, Limit)):
            result = error_bar.within_limit(result, finer, limit)
        return error_bar.within_the_guard(result, finer)

    def _on_another(self, source: ModelSource) -> PatchResult | None:
        """Solve the position on another model. Return None if that cannot be made."""
        from fepipe.assess.capacity.solve import solve

        try:
            model = source.model([self.patch])
        except InputError:
            return None
        contact = contact_of(model, source.layout, self.patch)
        return solve(model, contact, self.settings, self.criteria)[0]

    def _with_member_position(self, result: PatchResult) -> PatchResult:
        """Say where the patch's member stands, if it is not the nearest of its kind."""
        layout, centre = self.source.layout, self.patch.centre_mm
        member = layout.member(self.patch.member_id)
        if member == layout.nearest(member.kind, *centre):
            return result
        at_m = member.position_at(member.along(*centre)) / MM_PER_M
        if member.direction == "vertical":
            return replace(result, member_x_m=at_m)
        return replace(result, member_z_m=at_m)

    def _has_files(self, result: PatchResult) -> bool:
        return self.with_fields and not (self._is_proof and result.is_proved)

    def unfinished(self, failure: Failure, points: Sequence[tuple[float, float]]) -> PatchResult:
        """Return the curve so far. Its stability is unknown, so it gives no lower bound."""
        patch, summary = self.patch, failure.summary
        pressures, deflections = zip(*points, strict=True)
        cause = summary.rstrip(".") if summary.endswith(".") else summary
        return PatchResult(
            **asdict(patch),
            required_mpa=self.required_mpa,
            governing_member=self.source.layout.member(patch.member_id).name,
            capacity_error_mpa=0.0,
            capacity_error_method="bound",
            allowable_mpa=0.0,
            allowable_by="capacity",
            verdict="inconclusive",
            reason=message("failure.unfinished", cause=cause),
            stop_reason=summary,
            curve=Curve(pressures, deflections),
        )

    def news(self, record: PatchResult) -> list[Event]:
        return [
            *(Event("warning", warning, self.label) for warning in record.warnings),
            Event("detail", f"{record.stop_reason}. {record.reason}", self.label),
            Event("finished", record.verdict, self.label),
        ]

    def write_files(self, record: PatchResult, fields: Fields | None, folder: Path) -> None:
        if self._has_files(record):
            write_patch_files(record, fields, folder)
