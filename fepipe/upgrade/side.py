"""Fill in what the run or the sweep of an earlier version did not store."""

import contextlib
import json
from dataclasses import replace
from pathlib import Path
from typing import Any

from fepipe.case import Case
from fepipe.errors import InputError
from fepipe.messages import message
from fepipe.output.stored import Stored
from fepipe.planning.particulars import particulars_of
from fepipe.results.record import RESULT_FILE
from fepipe.results.run import Assessment, LoadCaseResult, RunResult, with_margins
from fepipe.results.sweep import SWEEP_FILE
from fepipe.rules.load_cases import all_load_cases
from fepipe.rules.polar.checks.eased import eased_values
from fepipe.rules.polar.formulas.hull import POLAR_CLASSES
from fepipe.side_model.source import side_source
from fepipe.upgrade.names import Result, with_coded_names, with_titles
from fepipe.upgrade.positions import OlderSide, upgraded_position
from fepipe.upgrade.release import Release, release_of


def upgraded(stored: Stored, case: Case | None) -> Stored:
    """Return the folder as today's program would have stored it, as far as its case allows."""
    release, notices = release_of(stored.result.fepipe), stored.notices
    run = stored.run and _upgraded(stored.run, stored.path / RESULT_FILE, case, release)
    sweep = stored.sweep and _upgraded(stored.sweep, stored.path / SWEEP_FILE, case, release)
    if run and (unconfirmed := _keys(stored.path / RESULT_FILE).get("unconfirmed")):
        warnings = (message("upgrade.unconfirmed_value", **each) for each in unconfirmed)
        run = replace(run, warnings=(*run.warnings, *warnings))
        notices += (message("upgrade.unconfirmed"),)
    return OlderSide(
        path=stored.path,
        run=run and with_margins(with_titles(run)),
        sweep=sweep,
        case_text=stored.case_text,
        is_rebuilt=any(each.description for each in (run, sweep) if each),
        notices=(*release.notices, *notices),
        texts=release.texts,
    )


def _keys(path: Path) -> Any:
    return json.loads(path.read_bytes())


def _upgraded(result: Result, path: Path, case: Case | None, release: Release) -> Result:
    if result.constants:
        return result
    own = {patch.name for patch in case.patch} if case else set()
    result = with_coded_names(result, own)
    bases = result.bases or (_only_load_case(result, case),)
    bases = tuple(
        replace(each, covers_scantlings=is_polar, borrows_method=not is_polar)
        for each in bases
        for is_polar in [each.kind == "polar_class"]
    )
    result = replace(result, bases=bases, constants=release.constants)
    if case is not None:
        result = _rebuilt(result, case, release, has_eased="eased" in _keys(path))
    patches = (upgraded_position(patch, result, path.parent) for patch in result.patches)
    return replace(result, patches=tuple(patches))


def _only_load_case(result: Assessment, case: Case | None) -> LoadCaseResult:
    """Return the entry of `bases` for a sweep, or for a run that listed no load cases."""
    name = getattr(result, "basis", "") or (case.ship.polar_class if case else "") or ""
    is_polar = name.partition("-")[0] in ("", *POLAR_CLASSES)
    shared = ("rule_edition", "verdict", "reason", "loads", "coverage", "screening", "convergence")
    return LoadCaseResult(
        name=name,
        kind="polar_class" if is_polar else "given",
        patches=tuple(patch.name for patch in result.patches),
        **{key: getattr(result, key) for key in shared if hasattr(result, key)},
    )


def _rebuilt(result: Result, case: Case, release: Release, *, has_eased: bool) -> Result:
    """Return the result with all that follows from its case, with the side of that release."""
    changes: dict[str, Any] = {"particulars": particulars_of(case, None)}
    with contextlib.suppress(InputError):  # today's program may refuse a side that was run
        cases = all_load_cases(case, default_areas=release.default_areas)
        loads = {each.name: each for each in cases}
        first = loads.get(result.bases[0].name) or next(iter(loads.values()))
        source = side_source(first)
        changes = {"particulars": particulars_of(case, source), "description": source.description()}
        changes["bases"] = tuple(
            replace(each, layout=loads.get(each.name, first).layout) for each in result.bases
        )
        is_run = isinstance(result, RunResult)
        if isinstance(result, RunResult) and result.mass_t is None:
            changes |= source.mass()
        if not (has_eased or first.borrows_method):
            changes["eased"] = eased_values(case, first.side) if is_run else first.eased_in_model()
    return replace(result, **changes)
