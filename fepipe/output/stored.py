"""A results folder, as the report and the viewer read it."""

import dataclasses
import hashlib
import os
from dataclasses import dataclass
from pathlib import Path

from fepipe.case import Case, parse_case
from fepipe.errors import InputError
from fepipe.inputs.text import read_file
from fepipe.messages import Message
from fepipe.results.position import PatchResult
from fepipe.results.record import RESULT_FILE, read_record, read_result
from fepipe.results.run import RunResult
from fepipe.results.ship import SHIP_FILE, ShipResult, SideSummary
from fepipe.results.store.outdated import is_withdrawn
from fepipe.results.sweep import SWEEP_FILE, SweepResult
from fepipe.rules.load_case import CaseLoad
from fepipe.rules.load_cases import all_load_cases
from fepipe.rules.polar.checks.eased import eased_values
from fepipe.rules.result import Eased
from fepipe.verdicts import worst_verdict


@dataclass(frozen=True)
class Stored:
    """`case` is None unless the folder's copy is the very file that the result names."""

    folder: Path
    result: RunResult  # with the sweep's verdict where that is worse
    case: Case | None
    case_text: str | None
    sweep: SweepResult | None
    sweep_only: bool  # `result` then holds the sweep's runs
    holds_another_case: bool

    @property
    def runs(self) -> tuple[PatchResult, ...]:
        """Every position that was solved, the sweep's included."""
        swept = self.sweep.patches if self.sweep and not self.sweep_only else ()
        return (*self.result.patches, *swept)

    @property
    def is_uncoded(self) -> bool:
        """Whether it is from a release that stored no ids with its sentences."""
        return not all(isinstance(r.reason, Message) for r in (self.result, self.sweep) if r)

    @property
    def earlier_releases(self) -> tuple[str, ...]:
        """The release that made it and those after it, if they had another method than this one."""
        if self.is_of_0_1:
            return "0_1", "0_2"
        return ("0_2",) if self.result.fepipe.startswith("0.2.") else ()

    @property
    def is_of_0_1(self) -> bool:
        """Whether it is from the release whose pass did not cover the whole belt."""
        return self.result.fepipe.startswith("0.1.")

    @property
    def load_cases(self) -> tuple[CaseLoad, ...]:
        """With the hull areas that the results were solved with. Empty without the case."""
        return solved_load_cases(self.case, self.result.fepipe) if self.case else ()

    @property
    def yield_mpa(self) -> float | None:
        return None if self.case is None else self.case.material.yield_mpa

    def has_fields(self, patch: PatchResult) -> bool:
        """A sweep stores none, whatever a run left under the same name."""
        return not self.sweep_only and (self.folder / f"{patch.name}.vtu").is_file()


def read_ship_folder(folder: Path) -> ShipResult | None:
    """None unless the folder's latest result is a ship's. Release 0.2 could leave both kinds."""
    present = (folder / name for name in (SHIP_FILE, RESULT_FILE, SWEEP_FILE))
    latest = max(filter(Path.exists, present), key=lambda path: path.stat().st_mtime, default=None)
    return read_record(latest, ShipResult) if latest == folder / SHIP_FILE else None


def read_side_folder(ship: Path, side: SideSummary) -> Stored | None:
    """None if the side was not solved, or its results are no longer there."""
    folder = ship / Path(side.folder or "").name
    if not side.folder or not (folder / RESULT_FILE).exists():
        return None
    stored = read_folder(folder)
    if stored.result.case_sha256 != side.case_sha256:
        raise InputError(f"{folder}: holds another case than the ship's. Run the ship again.")
    return stored


def read_folder(folder: Path) -> Stored:
    """A run, a sweep, or both if they are of one case and one version."""
    if not any(os.path.lexists(folder / name) for name in (RESULT_FILE, SWEEP_FILE)):
        if is_withdrawn(folder):
            raise InputError(
                f"{folder}: a side has newer results than the ship's last verdict. "
                "Run the ship again, which solves only what has changed."
            )
        raise InputError(
            f"{folder}: is not a results folder, since there is no {RESULT_FILE} in it. "
            "Give the folder that `fepipe run` or `fepipe sweep` wrote."
        )
    sweep = (
        read_record(folder / SWEEP_FILE, SweepResult) if (folder / SWEEP_FILE).exists() else None
    )
    run = read_result(folder) if sweep is None or (folder / RESULT_FILE).exists() else None
    apart = False
    if run and sweep and (run.case_sha256, run.fepipe) != (sweep.case_sha256, sweep.fepipe):
        sweep, apart = None, True  # only an earlier release left the two together
    if run is None:
        assert sweep is not None
        shared = {field.name for field in dataclasses.fields(RunResult)} & vars(sweep).keys()
        result = RunResult(**{name: getattr(sweep, name) for name in shared})
    elif sweep is not None:
        result = dataclasses.replace(
            run,
            verdict=worst_verdict([run.verdict, sweep.verdict]),
            deviations=tuple(dict.fromkeys(run.deviations + sweep.deviations)),
            warnings=tuple(dict.fromkeys(run.warnings + sweep.warnings)),
        )
    else:
        result = run
    case, text = _read_case(folder / ("case.toml" if run else "sweep.toml"), result.case_sha256)
    if case is not None and not result.eased:
        result = dataclasses.replace(
            result, eased=_eased_in(case, result.fepipe, None if run else sweep)
        )
    return Stored(folder, result, case, text, sweep, run is None, apart)


def solved_load_cases(case: Case, release: str) -> tuple[CaseLoad, ...]:
    """Releases 0.1 and 0.2 strengthened only the hull areas that the case named."""
    return all_load_cases(case, default_areas=not release.startswith(("0.1.", "0.2.")))


def swept_load_case(case: Case, sweep: SweepResult) -> CaseLoad:
    """The first, where an early release did not record which."""
    return min(solved_load_cases(case, sweep.fepipe), key=lambda each: each.name != sweep.basis)


def _read_case(path: Path, sha256: str) -> tuple[Case | None, str | None]:
    try:
        if hashlib.sha256(path.read_bytes()).hexdigest() == sha256:
            text = read_file(path).text
            return parse_case(text), text
    except (OSError, InputError):
        pass  # the result stands without its case, and the report says what is missing
    return None, None


def _eased_in(case: Case, release: str, sweep: SweepResult | None) -> tuple[Eased, ...]:
    """For results from a release that did not record them."""
    try:
        if sweep is not None:
            return swept_load_case(case, sweep).eased_in_model()
        first = solved_load_cases(case, release)[0]
        return eased_values(case, first.side) if first.kind == "polar_class" else ()
    except InputError:  # this release refuses the side, and the stored warnings have to do
        return ()
