"""One position of the patch as a job: mesh it, trace its path, and judge it."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from pathlib import Path

from fepipe.assess import narrow_pass
from fepipe.assess.batch.job import Job
from fepipe.assess.capacity.criteria import Criterion, Limit, RequiredPressure, StopAt, TwoTangents
from fepipe.assess.model_fields import model_fields
from fepipe.errors import InputError
from fepipe.fem import pardiso
from fepipe.fem.settings import Settings
from fepipe.loads.load_case import LoadCase
from fepipe.messages import message
from fepipe.model.build import build_model
from fepipe.model.patch import Patch
from fepipe.model.source import model_source
from fepipe.results.patch_files import write_patch_files
from fepipe.results.position import Curve, Fields, PatchResult
from fepipe.workers.events import Event
from fepipe.workers.task import Failure, Progress


@dataclass(frozen=True, kw_only=True)
class PositionJob(Job[PatchResult]):
    record_type = PatchResult

    criteria: tuple[Criterion, ...]
    with_fields: bool = True

    @property
    def required_mpa(self) -> float:
        return max((c.mpa for c in self.criteria if isinstance(c, RequiredPressure)), default=0.0)

    def perform(self, threads: int, progress: Progress | None) -> tuple[PatchResult, Fields | None]:
        from fepipe.assess.capacity.solve import solve  # only a worker loads the solver

        if self.settings.linear_solver == "pardiso" and pardiso.library() is None:
            raise InputError(
                'analysis.linear_solver: "pardiso" needs Intel\'s mkl package, which is not '
                'installed here; write "auto" or "scipy"'
            )
        model, settings = (
            build_model(self.source, self.patch),
            replace(self.settings, threads=threads),
        )
        result, history = solve(model, settings, self.criteria, progress)
        if narrow_pass.is_narrow_pass_by_buckling(result):
            try:
                finer = build_model(narrow_pass.refined(self.source), self.patch)
            except InputError:
                result = narrow_pass.unconfirmed(result)
            else:
                second, _ = solve(finer, settings.with_half_steps(), self.criteria)
                result = narrow_pass.confirmed(result, second)
        if not self.with_fields:
            return result, None
        return result, replace(model_fields(model), steps=tuple(history.steps))

    def unfinished(self, failure: Failure, points: Sequence[tuple[float, float]]) -> PatchResult:
        """The curve so far. Nothing vouches for its stability, so it gives no lower bound."""
        patch, summary = self.patch, failure.summary
        pressures, deflections = zip(*points, strict=True)
        cause = summary.rstrip(".") if summary.endswith(".") else summary
        return PatchResult(
            **asdict(patch),
            required_mpa=self.required_mpa,
            governing_member=self.source.side.nearest(patch.member, *patch.centre_mm).name,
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
        if self.with_fields:
            write_patch_files(record, fields, folder)


def position_job(
    load_case: LoadCase, patch: Patch, required_mpa: float | None, *, with_fields: bool = True
) -> PositionJob:
    """With the case's settings and criteria. With no required pressure, it only reads P_ult."""
    case, analysis = load_case.case, load_case.case.analysis
    reading = TwoTangents(*(percent / 100 for percent in analysis.capacity_points_percent))
    criteria: list[Criterion] = [reading]
    if required_mpa is not None:
        criteria.append(RequiredPressure(required_mpa, reading))
        limits = case.limits.model_dump(exclude_none=True)
        criteria += [Limit(key, most, required_mpa) for key, most in limits.items()]  # type: ignore[arg-type]
    if analysis.stop_at_mpa is not None:
        criteria.append(StopAt(analysis.stop_at_mpa))
    return PositionJob(
        label=patch.name,
        source=model_source(case, load_case.side),
        patch=patch,
        settings=Settings(step_scale=analysis.step_scale, linear_solver=analysis.linear_solver),
        criteria=tuple(criteria),
        with_fields=with_fields,
    )
