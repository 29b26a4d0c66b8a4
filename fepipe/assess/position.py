"""One position of the patch as a job: mesh it, trace its path, and judge it."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from pathlib import Path

from fepipe.assess import second_look
from fepipe.assess.batch.job import Job
from fepipe.assess.capacity.criteria import (
    Criterion,
    Limit,
    Proof,
    RequiredPressure,
    StopAt,
    TwoTangents,
)
from fepipe.assess.model_fields import model_fields
from fepipe.errors import InputError
from fepipe.fem import pardiso
from fepipe.fem.settings import Settings
from fepipe.loads.load_case import LoadCase
from fepipe.messages import message
from fepipe.model.build import build_model
from fepipe.model.source import ModelSource, model_source
from fepipe.patch import Patch
from fepipe.results.patch_files import write_patch_files
from fepipe.results.position import Curve, Fields, PatchResult
from fepipe.rules.readings import CLOSE_LOOK, PROOF_FACTOR
from fepipe.side import Side
from fepipe.workers.events import Event
from fepipe.workers.task import Failure, Progress


@dataclass(frozen=True, kw_only=True)
class PositionJob(Job[PatchResult]):
    record_type = PatchResult

    criteria: tuple[Criterion, ...]
    wider_side: Side | None = None  # on which a pass has to hold too
    with_fields: bool = True

    @property
    def required_mpa(self) -> float:
        return max((c.mpa for c in self.criteria if isinstance(c, RequiredPressure)), default=0.0)

    def as_proof(self) -> "PositionJob":
        """It stops once the position is clear of any doubt, and runs to P_ult otherwise."""
        (required,) = (c for c in self.criteria if isinstance(c, RequiredPressure))
        mpa = max(PROOF_FACTOR, CLOSE_LOOK * required.reserve) * required.mpa
        return replace(self, criteria=(*self.criteria, Proof(mpa, required.reading)))

    def perform(self, threads: int, progress: Progress | None) -> tuple[PatchResult, Fields | None]:
        if self.settings.linear_solver == "pardiso" and pardiso.library() is None:
            raise InputError(
                'analysis.linear_solver: "pardiso" needs Intel\'s mkl package, which is not '
                'installed here; write "auto" or "scipy"'
            )
        job = replace(self, settings=replace(self.settings, threads=threads))
        result, fields = job._solve(self.source, progress)
        if self.wider_side is not None and result.verdict == "pass":
            wider, _ = job.as_proof()._solve(replace(self.source, side=self.wider_side), None)
            result = second_look.with_wider_decks(result, wider)
        return result, fields if self._has_files(result) else None

    def _solve(self, source: ModelSource, progress: Progress | None) -> tuple[PatchResult, Fields]:
        from fepipe.assess.capacity.solve import solve  # only a worker loads the solver

        model = build_model(source, self.patch)
        result, history = solve(model, self.settings, self.criteria, progress)
        if second_look.is_narrow_pass_by_buckling(result):
            try:
                finer = build_model(second_look.refined(source), self.patch)
            except InputError:
                result = second_look.unconfirmed(result)
            else:
                second, _ = solve(finer, self.settings.with_half_steps(), self.criteria)
                result = second_look.confirmed(result, second)
        return result, replace(model_fields(model), steps=tuple(history.steps))

    def _has_files(self, result: PatchResult) -> bool:
        is_proof = any(isinstance(criterion, Proof) for criterion in self.criteria)
        return self.with_fields and not (is_proof and result.is_proved)

    def unfinished(self, failure: Failure, points: Sequence[tuple[float, float]]) -> PatchResult:
        """The curve so far. Nothing vouches for its stability, so it gives no lower bound."""
        patch, summary = self.patch, failure.summary
        pressures, deflections = zip(*points, strict=True)
        cause = summary.rstrip(".") if summary.endswith(".") else summary
        return PatchResult(
            **asdict(patch),
            required_mpa=self.required_mpa,
            governing_member=self.source.side.nearest(patch.member, *patch.on_member_mm).name,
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


def position_job(
    load_case: LoadCase, patch: Patch, required_mpa: float | None, *, with_fields: bool = True
) -> PositionJob:
    """With the case's settings and criteria. With no required pressure, it only reads P_ult."""
    case, analysis = load_case.case, load_case.case.analysis
    reading = TwoTangents(*(percent / 100 for percent in analysis.capacity_points_percent))
    criteria: list[Criterion] = [reading]
    if required_mpa is not None:
        criteria.append(RequiredPressure(required_mpa, reading, case.limits.reserve_factor))
        limits = case.limits.stated
        criteria += [Limit(key, most, required_mpa) for key, most in limits.items()]  # type: ignore[arg-type]
    if analysis.stop_at_mpa is not None:
        criteria.append(StopAt(analysis.stop_at_mpa))
    return PositionJob(
        label=patch.name,
        source=model_source(case, load_case.side),
        patch=patch,
        settings=Settings(step_scale=analysis.step_scale, linear_solver=analysis.linear_solver),
        criteria=tuple(criteria),
        wider_side=load_case.wider_side,
        with_fields=with_fields,
    )
