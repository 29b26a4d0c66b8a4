"""One patch position, from the case to its capacity and verdict."""

from collections.abc import Callable
from dataclasses import asdict, replace

from threadpoolctl import threadpool_limits

from fepipe.assess import narrow_pass
from fepipe.assess.capacity.criteria import judge_patch, within_limits
from fepipe.assess.capacity.curve import governing
from fepipe.assess.capacity.deflections import gauges
from fepipe.assess.capacity.failure_mode import support_warning
from fepipe.assess.capacity.history import History, Loading
from fepipe.assess.model_fields import model_fields
from fepipe.case import Case
from fepipe.errors import InputError
from fepipe.fem import pardiso
from fepipe.fem.path import LoadPath, Settings
from fepipe.model.build import Model, build_model
from fepipe.model.patch import Patch
from fepipe.results.position import Fields, PatchResult, SolverSummary
from fepipe.units import MM_PER_M

_NOTES_SHOWN = 4


def solve_position(
    case: Case,
    patch: Patch,
    required_mpa: float,
    *,
    threads: int = 1,
    progress: Callable[[float, float], None] | None = None,
) -> tuple[PatchResult, Fields]:
    """Mesh, trace the path and judge it. A path that does not converge is a result too."""
    model = build_model(case, patch)
    result, history = _solve(case, patch, required_mpa, model, threads, progress)
    if narrow_pass.is_narrow_pass_by_buckling(result):
        finer = narrow_pass.refined(case, model)
        try:
            finer_model = build_model(finer, patch)
        except InputError:
            result = narrow_pass.unconfirmed(result)
        else:
            second, _ = _solve(finer, patch, required_mpa, finer_model, threads, None)
            result = narrow_pass.confirmed(result, second)
    return result, replace(model_fields(model), steps=tuple(history.steps))


def _solve(
    case: Case,
    patch: Patch,
    required_mpa: float,
    model: Model,
    threads: int,
    progress: Callable[[float, float], None] | None,
) -> tuple[PatchResult, History]:
    analysis = case.analysis
    if analysis.linear_solver == "pardiso" and pardiso.library() is None:
        raise InputError(
            'analysis.linear_solver: "pardiso" needs Intel\'s mkl package, which is not '
            'installed here; write "auto" or "scipy"'
        )
    settings = Settings(
        step_scale=analysis.step_scale, linear_solver=analysis.linear_solver, threads=threads
    )
    # OpenBLAS only multiplies vectors here, and its idle threads would spin on the solver's cores.
    with (
        threadpool_limits({"libscipy_openblas": 1, "libopenblas": 1}),
        LoadPath(model.structure, settings) as path,
    ):
        history = Loading(model, gauges(model, patch), path, analysis).run(required_mpa, progress)
    solver = SolverSummary(
        linear_solver=path.solver.name,
        unknowns=int((~model.structure.fixed).sum()),
        tolerance=settings.tolerance,
        steps=path.steps,
        iterations=path.equilibrium.iterations,
        factorisations=path.tangent.factorisations,
        cut_backs=path.cut_backs,
        force_balance=history.force_balance,
    )
    return _result(case, patch, required_mpa, model, history, solver), history


def _result(
    case: Case, patch: Patch, required: float, model: Model, history: History, solver: SolverSummary
) -> PatchResult:
    near, far = (percent / 100 for percent in case.analysis.capacity_points_percent)
    own = history.own
    weakest = governing(own, history.others, near, far)
    capacity, service, mechanism = weakest.capacity(near, far), history.service, history.mechanism
    strain = service.mid_plastic_strain if service else None
    warnings = list(history.warnings)
    if capacity:
        at_capacity = min(history.steps, key=lambda step: abs(step.pressure_mpa - capacity))
        warnings += filter(None, [support_warning(model, at_capacity)])
    judgement = judge_patch(own, history.others, (near, far), required, strain, history.stop_reason)
    notes = history.stability_notes
    if len(notes) > _NOTES_SHOWN:
        notes = [*notes[: _NOTES_SHOWN - 1], f"{len(notes) - _NOTES_SHOWN} more events", notes[-1]]
    result = PatchResult(
        **asdict(patch),
        span_m=own.span / MM_PER_M,
        elements=len(model.element_part),
        required_mpa=required,
        capacity_mpa=capacity,
        capacity_lower_bound_mpa=judgement.lower_bound,
        capacity_early_mpa=weakest.capacity(near / 2, far / 2),
        twice_elastic_slope_mpa=weakest.twice_elastic_slope(),
        governing_member=weakest.name,
        verdict=judgement.verdict,
        reason=judgement.reason,
        marginal=judgement.marginal,
        lost_stability=bool(notes),
        stability_note="; ".join(notes) or None,
        stop_reason=history.stop_reason,
        plastic_strain_at_required=strain,
        largest_plastic_strain_at_required=service.plastic_strain if service else None,
        permanent_set_mm=service.permanent_set if service else None,
        permanent_set_out_of_plane_mm=service.out_of_plane_set if service else None,
        governing_mode=mechanism.mode if mechanism else None,
        governing_place=mechanism.place if mechanism else None,
        governed_by=mechanism.sentence if mechanism else None,
        warnings=tuple(warnings),
        elastic_stiffness_mpa_per_mm=1 / weakest.compliance if weakest.compliance > 0 else None,
        tangent_points=weakest.tangent_points(near, far),
        curve=own.curve,
        governing_curve=None if weakest is own else weakest.curve,
        audit=model.audit,
        solver=solver,
    )
    return within_limits(result, case.limits)
