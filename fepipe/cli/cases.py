"""One command over several case files."""

import argparse
import os
from collections.abc import Callable, Sequence
from pathlib import Path

from fepipe.api import results_folder
from fepipe.case.ship import read_ship
from fepipe.cli.console import VERDICT_STYLE, Console
from fepipe.cli.program import status_of
from fepipe.cli.status import BAD_INPUT, EXIT_STATUS
from fepipe.errors import InputError
from fepipe.inputs.opened import guarding_inputs
from fepipe.planning.plans import make_plan
from fepipe.planning.ship import workable_sides
from fepipe.workers.executor import open_executor

_WORST_FIRST = (EXIT_STATUS["fail"], BAD_INPUT, EXIT_STATUS["inconclusive"], EXIT_STATUS["pass"])
_WORDS = {BAD_INPUT: "bad input", **{status: word for word, status in EXIT_STATUS.items()}}


def _expanded(path: Path) -> list[Path]:
    """Expand a pattern such as `*.toml`, which Windows' shells leave to the program."""
    is_pattern = any(sign in path.name for sign in "*?") and not os.path.lexists(path)
    return (sorted(path.parent.glob(path.name)) if is_pattern else []) or [path]


@guarding_inputs()  # no case's results may replace another case
def for_each_case(
    options: argparse.Namespace,
    command: Callable[[Path, Path], int],
    selection: Sequence[str] = (),
) -> int:
    """Call `command` with each case and its folder, and return the worst exit status."""
    cases, out = [found for each in options.cases for found in _expanded(each)], options.out
    if len(cases) == 1:
        return command(cases[0], results_folder(cases[0], out))
    folders = {case: (out or Path()) / results_folder(case, None) for case in cases}
    owners: dict[str, Path] = {}
    for case, folder in folders.items():
        if (other := owners.setdefault(folder.name.casefold(), case)) != case:
            raise InputError(f"{other} and {case} would share {folder}. Rename one of them.")
        if ship := read_ship(case):  # a slip in the last file should not wait for the others
            workable_sides(ship, selection)
        else:
            make_plan(case, selection)

    console, statuses = Console(), {}
    with open_executor(options.jobs, options.scheduler) as executor, executor.shared():
        for case, folder in folders.items():
            statuses[case] = status_of(command, case, folder)
            console.say("")
    for case, status in statuses.items():
        console.say(f"{case}: {_WORDS[status]}", VERDICT_STYLE.get(_WORDS[status], ""))
    return min(statuses.values(), key=_WORST_FIRST.index)
