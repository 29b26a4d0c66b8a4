"""Add the highest classes to a run's result, before that is stored."""

import shutil
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from fepipe.planning.classes.formulas import walks
from fepipe.planning.classes.trials import Trials
from fepipe.planning.plans import CasePlan
from fepipe.results.run import RunResult
from fepipe.results.store.files import STATE_FOLDER
from fepipe.results.store.finished import Finished
from fepipe.rules.result import ChapterResult
from fepipe.workers.events import Listener
from fepipe.workers.executor import Executor


@dataclass(frozen=True)
class ClassSearch:
    """Finds the classes that the formulas allow, and with `confirms` tries them directly."""

    plans: Sequence[CasePlan]
    out: Path
    executor: Executor
    confirms: bool
    finished: Finished | None = None  # a store for the trials' jobs that outlasts the run

    def completed(
        self, result: RunResult, chapters: Sequence[ChapterResult], listener: Listener
    ) -> RunResult:
        finished = self.finished or Finished(self._work / "jobs")
        found = []
        for walk in walks([plan.load_case for plan in self.plans], chapters):
            family = walk.highest()
            if self.confirms and family.by_formulas:
                trials = Trials(result, self._work / "run", self.executor, listener, finished)
                family = replace(family, confirmed=trials.confirm(walk))
            found.append(family)
        return replace(result, highest_classes=tuple(found))

    def clear(self) -> None:
        """Delete the trials' files, once the result is in its place."""
        if self.confirms:
            shutil.rmtree(self._work, ignore_errors=True)

    @property
    def _work(self) -> Path:
        return self.out / STATE_FOLDER / "class"
