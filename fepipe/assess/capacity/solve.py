"""One model, from its load path to its capacity and verdict."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict, replace

from threadpoolctl import threadpool_limits

from fepipe.assess.capacity.criteria import Criterion, judged
from fepipe.assess.capacity.history import History
from fepipe.assess.capacity.tracing import Tracer
from fepipe.assess.capacity.upper_deck import upper_deck_warning
from fepipe.assess.error_bar import hangs_on_its_strains
from fepipe.fem.path import LoadPath
from fepipe.fem.prepared import PreparedStructure
from fepipe.fem.settings import Settings
from fepipe.fem.step import MissedInstability
from fepipe.messages import clauses, message
from fepipe.model.model import Contact, Model
from fepipe.readings import CLEAR_OF_A_LIMIT, STRAIN_GUARD
from fepipe.results.position import PatchResult, SolverSummary
from fepipe.units import MM_PER_M

_NOTES_SHOWN = 4
_PROOF_TOLERANCE = 5e-3
_OF_A_LIMIT = 0.7  # on strain or set: a place that uses more of one is followed in steps


def solve(
    model: Model,
    contact: Contact,
    settings: Settings,
    criteria: Sequence[Criterion],
    progress: Callable[[float, float], None] | None = None,
) -> tuple[PatchResult, History]:
    """Trace the model's path under the contact, and judge it. A failed path is a result too."""
    with prepared_model(model, settings.threads) as prepared:
        try:
            path = prepared.path(contact.forces, settings)
            history = Tracer(model, contact, path, criteria).trace(progress)
        except MissedInstability:
            path = prepared.path(contact.forces, replace(settings, is_cautious=True))
            history = Tracer(model, contact, path, criteria).trace(progress)
    return _result(model, contact, path, history, criteria), history


def prove(
    model: Model,
    prepared: PreparedStructure,
    contact: Contact,
    settings: Settings,
    criteria: Sequence[Criterion],
) -> PatchResult | None:
    """Go straight to the highest pressure that the criteria name, and judge what is found there.

    That ignores the load's history, so it gives None unless the members stay nearly elastic, the
    strains stay low, the structure is stable, and every criterion passes with room to spare.
    What that pressure leaves bounds what a lower one would, so those are solved only at need.
    """
    settings = replace(settings, tolerance=_PROOF_TOLERANCE)
    path = prepared.path(contact.forces, settings)
    history = Tracer(model, contact, path, criteria).leap()
    if history is None or max(history.mean_strains) > _OF_A_LIMIT * STRAIN_GUARD:
        return None

    def if_clear(frame_usage: float) -> PatchResult | None:
        result = _result(model, contact, path, history, criteria)
        is_clear = result.is_proved and result.frame_usage <= frame_usage and not result.warnings
        return result if is_clear and not hangs_on_its_strains(result, criteria) else None

    has_sets = all(at in history.unloaded for each in criteria for at in each.unloadings())
    if has_sets and (result := if_clear(CLEAR_OF_A_LIMIT)):
        return result
    lower = Tracer(model, contact, prepared.path(contact.forces, settings), criteria)
    if (states := lower.leap_and_unload()) is None:
        return None
    history.unloaded |= states
    return if_clear(_OF_A_LIMIT)


@contextmanager
def prepared_model(
    model: Model, threads: int, *, keeps_factor: bool = False
) -> Iterator[PreparedStructure]:
    # OpenBLAS only multiplies vectors here, and its idle threads would spin on the solver's cores.
    with (
        threadpool_limits({"libscipy_openblas": 1, "libopenblas": 1}),
        PreparedStructure(model.structure, threads, keeps_factor=keeps_factor) as prepared,
    ):
        yield prepared


def _result(
    model: Model, contact: Contact, path: LoadPath, history: History, criteria: Sequence[Criterion]
) -> PatchResult:
    mechanism, notes = history.mechanism, history.stability_notes
    if len(notes) > _NOTES_SHOWN:
        more = message("stability.more", count=len(notes) - _NOTES_SHOWN)
        notes = [*notes[: _NOTES_SHOWN - 1], more, notes[-1]]
    result = PatchResult(
        **asdict(contact.patch),
        span_m=history.own.span / MM_PER_M,
        elements=len(model.element_part),
        required_mpa=0.0,
        governing_member=history.own.name,
        verdict="inconclusive",
        reason=message("capacity.not_required"),
        lost_stability=bool(notes),
        stability_note=clauses(notes) if notes else None,
        stop_reason=history.stop_reason,
        governing_mode=mechanism.mode if mechanism else None,
        governing_place=mechanism.place if mechanism else None,
        governed_by=mechanism.sentence if mechanism else None,
        curve=history.own.curve,
        audit=model.audit,
        solver=SolverSummary(
            linear_solver="multifrontal",
            unknowns=int((~model.structure.fixed).sum()),
            tolerance=path.settings.tolerance,
            steps=path.steps,
            iterations=path.equilibrium.count.iterations,
            factorisations=path.factorisations,
            cut_backs=path.cut_backs,
            force_balance=history.force_balance,
        ),
    )
    result = judged(history, result, criteria)
    at_the_top = upper_deck_warning(model.top_hinge, history, result)
    warnings = filter(None, [*history.warnings, at_the_top])
    return replace(result, warnings=tuple(warnings))
