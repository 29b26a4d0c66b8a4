"""Size one case, and fill its folder."""

import shutil
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from fepipe.assess.batch.batch import Batch
from fepipe.assess.batch.journal import open_journal
from fepipe.assess.run import CASE_FILE, Plotter, file_patterns, refuse_unworkable, run_plans
from fepipe.assess.verdict import deviations
from fepipe.errors import UnfinishedError, input_from
from fepipe.inputs.syntax import plain_text
from fepipe.inputs.text import decode
from fepipe.messages import message, sentences
from fepipe.planning.plans import CasePlan
from fepipe.results.position import PatchResult
from fepipe.results.record import RESULT_FILE, write_result
from fepipe.results.run import RunResult
from fepipe.results.store.files import STATE_FOLDER, link_or_copy, own_digests
from fepipe.results.store.finished import Finished
from fepipe.results.store.folder import open_folder, publishing
from fepipe.rules.polar.citations import recited
from fepipe.sizing.bounds import Bounds
from fepipe.sizing.choice import Chooser
from fepipe.sizing.crashes import Retrying, broke_off
from fepipe.sizing.holds import bounds_reached, held_by
from fepipe.sizing.result import PAGE_FILE, SIZED_FILE, SIZING_FILE, Sized, SizingResult
from fepipe.sizing.scantlings import Design, Scantling, find_scantlings, written
from fepipe.sizing.search import Search, strength_of
from fepipe.sizing.variant import Variant
from fepipe.verdicts import Verdict
from fepipe.workers.events import Event, Listener
from fepipe.workers.executor import Executor

_LOG_FILE = "sizing.log"
_FILES = (SIZING_FILE, SIZED_FILE, PAGE_FILE, _LOG_FILE)


class _FallsShort(BaseException):
    """Ends a proof that can no longer succeed. It is no error, so nothing may log it as one."""

    def __init__(self, results: Sequence[PatchResult]) -> None:
        self.results = results


class Sizer:
    """Sizes one case. Its constructor refuses bad input."""

    def __init__(self, plans: Sequence[CasePlan], out: Path) -> None:
        first = plans[0]
        refuse_unworkable(plans)
        self.out = out
        self._start = Variant(plain_text(decode(first.content, first.path).text), first.path)
        self._all = find_scantlings(plans)
        with input_from(first.path):
            for kept in (each for each in self._all if each.kept_by is not None):
                Bounds(first.case, kept).refuse_if_broken()
            free = [each for each in self._all if each.kept_by is None]
            self._chooser = Chooser(self._start, free, out / SIZED_FILE)

    def run(
        self,
        *,
        version: str,
        executor: Executor,
        listener: Listener,
        plot: Plotter,
        page: Callable[[SizingResult], bytes],
        keep_jobs: bool = False,
    ) -> SizingResult:
        """Size the case. With `keep_jobs`, a reworded case can be sized again without a solve."""
        out, plans, work = self.out, self._start.plans, self.out / STATE_FOLDER / "size"
        wanted = {RESULT_FILE: (CASE_FILE, *file_patterns(plans)), SIZING_FILE: _FILES}
        for record, files in wanted.items():
            with open_folder(out, record) as folder:
                folder.reserve(files, {})
        with open_folder(work / "run") as folder:  # whose paths are the longest
            folder.reserve(wanted[RESULT_FILE], {})
        finished = Finished(jobs := out / STATE_FOLDER / "size-jobs")
        executor = Retrying(executor)

        def full_run(variant: Variant, *, is_last: bool) -> RunResult:
            return run_plans(
                variant.plans,
                work / "run",
                version=version,
                executor=executor,
                listener=listener,
                plot=plot if is_last else lambda *_: None,
                finished=finished,
                watch=None if is_last else self._give_up_if_short,
            )

        def prove(variant: Variant) -> Sequence[PatchResult]:
            try:
                run = full_run(variant, is_last=False)
            except _FallsShort as short:
                return short.results
            is_open = any(place.status == "open" for place in run.coverage)
            # A measured error also lowers positions that the watch had already let through.
            return self._short(run.patches) or (run.patches if is_open else ())

        with (
            publishing(work, SIZING_FILE) as folder,
            open_journal(folder, _LOG_FILE, f"fepipe {version}, sizing", listener) as journal,
        ):
            journal.warn(each for plan in plans for each in deviations(plan, ()))
            search = Search(self._chooser, Batch(executor, folder, journal, finished), journal)
            design = search.run(prove)
        variant = self._chooser.variant(design)
        assert variant is not None and self._chooser.allows(design)
        listener(Event("note", f"Writing the results of {SIZED_FILE}."))
        last = full_run(variant, is_last=True)
        result = self._result(version, search, design, last)
        broken = [*search.broken.values()]
        broken += filter(broke_off, last.patches) if last.verdict != "fail" else ()
        if broken and result.verdict != "pass":  # the design that broke off might have passed
            raise UnfinishedError(
                f"{self._start.plans[0].path}: no side was proved, and one could not be solved at "
                f"{broken[0].name}. {broken[0].reason} The same command resumes. The details "
                f"are in {work / _LOG_FILE}."
            )
        copies = {SIZED_FILE: variant.text.encode(), _LOG_FILE: (work / _LOG_FILE).read_bytes()}
        with publishing(out, RESULT_FILE) as folder:
            folder.also_replaces = (SIZING_FILE,)
            for name in own_digests(work / "run", RESULT_FILE):
                link_or_copy(work / "run" / name, folder.staging / name)
            for warning in folder.make_way():
                listener(Event("warning", warning))
        with publishing(out, SIZING_FILE, _FILES, {**copies, PAGE_FILE: page(result)}) as folder:
            write_result(result, folder.staging / SIZING_FILE)
        finished.drop_others()
        for spent in (work,) if keep_jobs else (work, jobs):
            shutil.rmtree(spent, ignore_errors=True)
        return result

    def _short(self, results: Sequence[PatchResult]) -> list[PatchResult]:
        margin = self._start.case.sizing.margin_percent
        return [each for each in results if strength_of(each, margin) < 1]

    def _give_up_if_short(self, results: Sequence[PatchResult]) -> None:
        if short := self._short(results):
            raise _FallsShort(short)

    def _result(self, version: str, search: Search, design: Design, run: RunResult) -> SizingResult:
        before = self._start.mass
        verdict, reason = self._verdict(design, run)
        sized = [each for one in self._all for each in self._sized(one, search, design)]
        assert run.mass_t is not None
        result = SizingResult(
            fepipe=version,
            name=run.name,
            verdict=verdict,
            reason=reason,
            mass_before_t=before["mass_t"],
            mass_after_t=run.mass_t,
            mass_before_by_group_t=before["mass_by_group_t"],
            mass_after_by_group_t=run.mass_by_group_t,
            mass_scantlings=before["mass_scantlings"],
            governing_margin_percent=run.governing_margin_percent if verdict == "pass" else None,
            margin_percent=run.margin_percent if verdict == "pass" else None,
            wanted_margin_percent=self._start.case.sizing.margin_percent,
            changes=tuple(each for each in sized if each.before != each.after),
            unchanged=tuple(each for each in sized if each.before == each.after),
            trials=tuple(search.trials),
            not_checked=(message("sizing.other_rules"),),
        )
        return recited(result, run.rules)

    def _verdict(self, design: Design, run: RunResult) -> tuple[Verdict, str]:
        if run.verdict == "pass" and not self._short(run.patches):
            return "pass", message("sizing.passes")
        bounds = bounds_reached(self._chooser, design)
        if any(each.kept_by == "sizing.keep" for each in self._all):
            bounds.append("sizing.keep")
        is_too_weak = run.verdict == "fail" or self._short(run.patches)
        held = [message("sizing.held_back", bounds=tuple(bounds))] if bounds and is_too_weak else []
        if run.verdict == "fail":
            return "fail", sentences(message("sizing.nothing_passes", reason=run.reason), *held)
        percent = self._start.case.sizing.margin_percent
        why = message("sizing.short", percent=percent) if run.verdict == "pass" else run.reason
        return "inconclusive", sentences(message("sizing.undecided", reason=why), *held)

    def _sized(self, scantling: Scantling, search: Search, design: Design) -> Iterator[Sized]:
        size, holds = scantling.start, (scantling.kept_by or "",)
        if scantling.kept_by is None:
            number = self._chooser.scantlings.index(scantling)
            size = design[number]
            holds = tuple(held_by(self._chooser, search.places, design, number))  # type: ignore[assignment]
        for key in scantling.keys:
            yield Sized(
                key=key, before=written(scantling.start), after=written(size), held_by=holds
            )
