"""Clear every place: by a path that stops at a proof, by a full path, or as a mirror image.

Only the places and the results are kept. Each place's state is derived from them when it is asked
for, so a result that changes takes its clearances with it.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cache

from fepipe.assess import error_bar
from fepipe.assess.batch.batch import Batch
from fepipe.assess.capacity.limits import Limit
from fepipe.assess.coverage.closer import CloserLook, Sample
from fepipe.assess.coverage.places import places_along_members, survey_grid
from fepipe.assess.coverage.shared_proofs import prove_together
from fepipe.assess.coverage.survey import Survey
from fepipe.assess.placement.mirrors import Mirrors
from fepipe.assess.placement.rooms import rooms
from fepipe.assess.plan import Plan
from fepipe.layout.patch import Patch, Size
from fepipe.readings import CLEAR_OF_A_LIMIT, LEAST_PROVED, PROOF_FACTOR, TWIN_ALLOWANCE
from fepipe.results.governing import allowable_share, governing_position
from fepipe.results.position import PatchResult
from fepipe.results.run import CoveredPlace, PlaceStatus
from fepipe.workers.events import Event, Listener

ORIGIN = "place"
_ROUNDING = 1 + 1e-9
_NOTE_EVERY = 10  # places
_BETWEEN_PLACES = PROOF_FACTOR / LEAST_PROVED  # how much weaker it may be there


@dataclass(frozen=True)
class _State:
    patch: Patch
    result: PatchResult | None = None
    is_twin: bool = False  # `result` is then its mirror image's

    @property
    def cleared_to_mpa(self) -> float:
        if self.result is None or self.result.verdict == "inconclusive":
            return 0.0
        return (self.result.allowable_mpa or 0.0) / (TWIN_ALLOWANCE if self.is_twin else 1)


class Coverage:
    """Tracks which places of one load case are shown to be safe. It refuses too many places."""

    def __init__(self, plan: Plan) -> None:
        self._plan, self._rooms, mirrors = plan, rooms(plan.load_case), Mirrors(plan.layout)
        self._key, self._own_key = cache(mirrors.key), cache(mirrors.own_key)
        self._required = cache(plan.required_mpa)
        self._for_a_twin = TWIN_ALLOWANCE * (1 + plan.wanted_margin_percent / 100)
        self._enough = max(LEAST_PROVED, self._for_a_twin)  # what a proof makes allowable
        self._names = plan.free_names(ORIGIN)
        self._places: dict[object, Patch] = {}
        self._solved: dict[str, PatchResult] = {}  # by name, as their jobs gave them
        self._proofs: dict[str, float] = {}  # the share that each of them allowed for its error
        self._has_followed_a_proof = False
        self._beside_weak_places: set[object] = set()  # a leap would seldom clear these
        self._add(places_along_members(plan.load_case))

    def survey(self, batch: Batch) -> None:
        """Add the places off the members' centre lines at which some part works hardest."""
        plan, tried = self._plan, tuple(self._places.values())
        grid = survey_grid(plan.load_case)
        pressures = tuple(map(plan.required_mpa, (*tried, *grid)))
        self._add(batch.run_task(Survey(plan.source, tried, tuple(grid), pressures)))

    def take(self, results: Iterable[PatchResult]) -> None:
        """Keep these full paths. Each replaces any earlier result of its name."""
        for result in results:
            self._solved[result.name] = result
            self._proofs.pop(result.name, None)

    def as_solved(self, result: PatchResult) -> PatchResult:
        """Return a result as its job gave it, before another's measured error raised its own."""
        return self._solved[result.name]

    @property
    def full_paths(self) -> list[PatchResult]:
        return [result for result in self._results() if result.name not in self._proofs]

    @property
    def proofs(self) -> list[PatchResult]:
        return [result for result in self._results() if result.name in self._proofs]

    def clear(self, batch: Batch, listener: Listener, show: Callable[[PatchResult], None]) -> None:
        """Solve places until none is left, or the side has failed. `show` gets each full path."""
        while not self._has_failed() and (patches := self._next_patches()):
            counts = f"{len(patches)} more of {len(self._places)}"
            listener(Event("note", f"Proving {counts} locations of the patch."))
            self._prove(patches, batch, listener, show)
        if weakest := self._weakest_if_only_proved():
            listener(Event("note", "Loading the weakest location up to its capacity."))
            self.take(batch.run([self._plan.job(weakest)], show))
            self.clear(batch, listener, show)

    def listed(self) -> tuple[CoveredPlace, ...]:
        """List the places by member, and in order along each member."""
        states, layout = self._states(), self._plan.layout
        if not self._has_failed():
            gaps = (patch for look in self._closer_looks(states) for patch in look.doubtful)
            states += map(_State, {self._own_key(patch): patch for patch in gaps}.values())

        def order(state: _State) -> tuple[float, ...]:
            member, centre = layout.member(state.patch.member_id), state.patch.centre_mm
            return layout.members.index(member), member.along(*centre), member.across(*centre)

        return tuple(map(self._entry, sorted(states, key=order)))

    def _add(self, patches: Iterable[Patch]) -> bool:
        """Add these places, and say whether any of them is new."""
        before = len(self._places)
        for patch in patches:
            self._places.setdefault(self._own_key(patch), patch)
        return len(self._places) > before

    def _results(self) -> list[PatchResult]:
        return error_bar.with_measured_errors(list(self._solved.values()))

    def _has_failed(self) -> bool:
        return any(result.verdict == "fail" for result in self._solved.values())

    def _states(self) -> list[_State]:
        images: dict[object, list[PatchResult]] = defaultdict(list)
        error = error_bar.worst_share(self._solved.values())
        for result in self._results():
            # A proof that an error measured since has used up is made again, to a higher pressure.
            is_stale = self._proofs.get(result.name, math.inf) < error
            if not (is_stale and allowable_share(result) * _ROUNDING < self._for_a_twin):
                images[self._key(result.patch)].append(result)
        states = []
        for own_key, patch in self._places.items():
            found = images[self._key(patch)]
            if own := [result for result in found if self._own_key(result.patch) == own_key]:
                states.append(_State(patch, own[-1]))
            elif twins := list(filter(self._clears_a_twin, found)):
                states.append(_State(patch, min(twins, key=allowable_share), is_twin=True))
            else:
                states.append(_State(patch))
        return states

    def _next_patches(self) -> list[Patch]:
        """Return one open place of each set of mirror images, adding closer places if need be."""
        states = self._states()
        while all(state.result for state in states):
            further = [patch for look in self._closer_looks(states) for patch in look.further]
            self._beside_weak_places |= set(map(self._own_key, further)) - self._places.keys()
            if not self._add(further):
                return []
            states = self._states()
        firsts: dict[object, Patch] = {}
        for state in states:
            if state.result is None:
                firsts.setdefault(self._key(state.patch), state.patch)
        return [patch.named(next(self._names), ORIGIN) for patch in firsts.values()]

    def _prove(
        self,
        patches: Sequence[Patch],
        batch: Batch,
        listener: Listener,
        show: Callable[[PatchResult], None],
    ) -> None:
        """Solve the patches, each only as far as it takes to clear its place."""
        done: list[PatchResult] = []

        def hear(result: PatchResult) -> None:
            done.append(result)
            if len(done) % _NOTE_EVERY == 0:
                listener(Event("note", f"{len(done)} of {len(patches)} locations are done."))
            if not result.is_proved:
                show(result)

        error = error_bar.worst_share(self._solved.values())
        jobs = [self._plan.job(patch).as_proof(self._enough, error) for patch in patches]
        easy = [job for job in jobs if self._own_key(job.patch) not in self._beside_weak_places]
        together = prove_together(easy, batch)
        done += together.values()
        alone = batch.run([job for job in jobs if job.label not in together], hear)
        by_name = together | {result.name: result for result in alone}
        self.take(results := [by_name[patch.name] for patch in patches])
        self._proofs |= {result.name: error for result in results if result.is_proved}

    def _closer_looks(self, states: Sequence[_State]) -> list[CloserLook]:
        """Look round each place whose neighbourhood may be weaker than the side is said to be."""
        known = [
            (state.patch, result)
            for state in states
            if (result := state.result) and (result.capacity_mpa or self._is_proof(result))
        ]
        # A position of the rule or of the user may have had a larger pressure than its place.
        shares = [(result.allowable_mpa or 0.0) / self._required(patch) for patch, result in known]
        least = min(shares, default=0.0)
        ample = _BETWEEN_PLACES * max(self._enough, least)
        groups: dict[tuple[str, Size], list[Sample]] = defaultdict(list)
        for (patch, result), strength in zip(known, shares, strict=True):
            is_weak = strength * _ROUNDING < ample
            if self._is_proof(result) and not self._is_held_down(result):  # so it has more
                as_solved = _BETWEEN_PLACES * allowable_share(self._solved[result.name])
                is_weak = as_solved * _ROUNDING < PROOF_FACTOR
                # It bears the same error as a full path beside it, or the two would show a step.
                strength = _BETWEEN_PLACES * allowable_share(result)
            bound = result.capacity_lower_bound_mpa / self._required(patch)
            sample = Sample(patch, strength, bound, result.frame_usage, is_weak)
            groups[patch.member_id, patch.size_m].append(sample)
        return [
            CloserLook(self._plan.load_case, self._rooms, self._plan.layout.member(id_), samples)
            for (id_, _), samples in groups.items()
        ]

    def _is_proof(self, result: PatchResult) -> bool:
        return self._solved[result.name].is_proved

    def _is_held_down(self, result: PatchResult) -> bool:
        """Say whether a strain or set, and not the early stop, decides what a proof allows."""
        is_short = allowable_share(result) * _ROUNDING < self._enough
        return is_short and result.allowable_by in ("strain", "limit")

    def _clears_a_twin(self, result: PatchResult) -> bool:
        return (
            result.verdict == "pass"
            and allowable_share(result) * _ROUNDING >= self._for_a_twin
            and result.frame_usage <= CLEAR_OF_A_LIMIT
            and all(
                limit.value_in(result) <= CLEAR_OF_A_LIMIT * limit.most
                for limit in self._plan.load_case.criteria(result.required_mpa, self._plan.reading)
                if isinstance(limit, Limit)
            )
        )

    def _weakest_if_only_proved(self) -> Patch | None:
        """Return the proof that yielded furthest, unless a full path has shown a weaker place.

        A proof that a strain or set has held down comes first, if it is the weakest place of all.
        """
        full = self.full_paths
        weakest = governing_position(self._results())
        if weakest and weakest.name in self._proofs and self._is_held_down(weakest):
            return weakest.patch
        if any(r.verdict != "pass" or allowable_share(r) < PROOF_FACTOR for r in full):
            return None
        if self._has_followed_a_proof or not self._proofs:
            return None
        self._has_followed_a_proof = True
        return max(self.proofs, key=_yielding).patch

    def _entry(self, state: _State) -> CoveredPlace:
        patch, result = state.patch, state.result
        status: PlaceStatus = "open"
        if result is not None and result.verdict != "inconclusive":
            status = "twin" if state.is_twin else "proved" if result.is_proved else "run"
        return CoveredPlace(
            x_m=patch.x_m,
            z_m=patch.z_m,
            width_m=patch.width_m,
            height_m=patch.height_m,
            member=self._plan.layout.member(patch.member_id).name,
            status=status,
            by=result.name if result else None,
            cleared_to_mpa=state.cleared_to_mpa,
            required_mpa=self._required(patch),
        )


def _yielding(result: PatchResult) -> tuple[float, float]:
    """Return the last plastic deflection and then the whole deflection, over the span."""
    curve, span = result.governing_curve or result.curve, result.span_m or 1.0
    elastic = curve.pressure_mpa[-1] / (result.elastic_stiffness_mpa_per_mm or math.inf)
    return round((curve.deflection_mm[-1] - elastic) / span, 2), curve.deflection_mm[-1] / span
