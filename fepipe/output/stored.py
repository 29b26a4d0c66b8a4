"""A results folder, as the report and the viewer take it. `fepipe.upgrade` reads it."""

from collections.abc import Callable
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from pathlib import Path

from fepipe.output.language.wording import Texts
from fepipe.output.picture.scene import with_outline
from fepipe.results.position import Fields, PatchResult
from fepipe.results.run import Assessment, RunResult
from fepipe.results.ship import ShipResult, SideSummary
from fepipe.results.sweep import SweepResult
from fepipe.results.vtu import read_fields
from fepipe.verdicts import worst_verdict


@dataclass(frozen=True, kw_only=True)
class Folder:
    path: Path
    notices: tuple[str, ...] = ()  # what a reader has to know of these results before using them
    texts: Texts = field(default_factory=dict)  # the report's, where their method was another


@dataclass(frozen=True, kw_only=True)
class Stored(Folder):
    """The results of one side: a run, a sweep, or both."""

    run: RunResult | None
    sweep: SweepResult | None
    case_text: str | None  # None unless the folder's copy is the very file that the result names
    is_rebuilt: bool = False  # the layouts and the description were not stored with the results

    @cached_property
    def result(self) -> RunResult:
        """The run with the sweep's verdict if that is worse, or the sweep in the form of a run."""
        run, sweep = self.run, self.sweep
        if run is None:
            return RunResult(**{f.name: getattr(sweep, f.name) for f in fields(Assessment)})
        if sweep is None:
            return run
        return replace(
            run,
            verdict=worst_verdict([run.verdict, sweep.verdict]),
            deviations=tuple(dict.fromkeys(run.deviations + sweep.deviations)),
            warnings=tuple(dict.fromkeys(run.warnings + sweep.warnings)),
        )

    @property
    def solved(self) -> tuple[PatchResult, ...]:
        """Every position with a full path, of the run and of the sweep."""
        return tuple(patch for each in (self.run, self.sweep) if each for patch in each.patches)

    @property
    def meshed(self) -> tuple[PatchResult, ...]:
        """The positions whose fields were written. A sweep writes none."""
        return tuple(patch for patch in (self.run.patches if self.run else ()) if patch.elements)

    def has_fields(self, patch: PatchResult) -> bool:
        return patch in self.meshed and (self.path / f"{patch.name}.vtu").is_file()

    def read_fields(self, name: str, step_files: list[Path]) -> Fields:
        """Read a position's mesh and these steps, and add the outline of its patch."""
        found = read_fields(self.path, name, step_files)
        patch = next(each.patch for each in self.result.patches if each.name == name)
        layout = next((each.layout for each in self.result.bases if name in each.patches), None)
        return with_outline(found, layout, patch) if layout else found


@dataclass(frozen=True, kw_only=True)
class StoredShip(Folder):
    result: ShipResult
    read_side: Callable[[SideSummary], Stored | None]  # None if the folder lacks its results
