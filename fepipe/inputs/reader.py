"""From the text of any input file to its tables, or to everything that is wrong with it."""

import re
from collections.abc import Callable, Iterable, Iterator
from typing import Any, TypeVar

from pydantic import ValidationError

from fepipe.errors import InputError
from fepipe.inputs.kinds import other_kind
from fepipe.inputs.problems import Problem, refusal, schema_problems
from fepipe.inputs.spelling import printable, show
from fepipe.inputs.syntax import lists_with_decimal_commas, parse_toml
from fepipe.inputs.table import FORMAT, WholeFile
from fepipe.inputs.unvalidated import Unvalidated

Root = TypeVar("Root", bound=WholeFile)


def parse_tables(
    text: str,
    file_name: str,
    root: type[Root],
    compare: Callable[[Unvalidated], Iterable[Problem]],
    retired: Iterable[tuple[str, str]] = (),
) -> Root:
    """Parse any input file, less its `retired` keys. `compare` finds faults between values."""
    data = parse_toml(text, file_name)
    if not data:
        raise InputError(f"{file_name}: is empty. {root.file_kind.start}")
    if other := other_kind(root.file_kind, data):
        raise InputError(
            f"{file_name}: is a {other.name} file, for {other.commands}, but a "
            f"{root.file_kind.name} file is needed here. {root.file_kind.start}"
        )
    _check_format(data, file_name)
    for table, name in retired:
        if isinstance(data.get(table), dict):
            data[table].pop(name, None)
    case = None
    problems = {problem.key: problem for problem in _decimal_commas(text, Unvalidated(data))}
    try:
        case = root.model_validate(data)
    except ValidationError as error:
        for problem in schema_problems(error, root):
            problems.setdefault(problem.key, problem)
    faults = [*problems.values(), *compare(Unvalidated(data, faulty=problems))]
    if case is None or faults:
        raise refusal(faults, file_name)
    return case


def _check_format(data: dict[str, Any], file_name: str) -> None:
    """Stop at once for another format, whose keys would only give a list of false faults."""
    given = data.get("format", FORMAT)
    if isinstance(given, bool) or given != FORMAT:
        raise InputError(
            f"{file_name}: format: {show(given)} is not a format that this version reads. "
            f"Write format = {FORMAT}, without quotes, or update fepipe if the file is a newer one."
        )


def _decimal_commas(text: str, draft: Unvalidated) -> Iterator[Problem]:
    suspects = {
        (name, tuple(re.findall(r"\d+", typed))): typed
        for name, typed in lists_with_decimal_commas(text)
    }
    for key, value in draft.walk() if suspects else ():
        name = str(key[-1])
        # The ice belt shows the slip by its count of entries.
        if name == "ice_belt_m" or not isinstance(value, list):
            continue
        if typed := suspects.get((name, tuple(map(show, value)))):
            yield Problem(
                key,
                f"{printable(typed)} seems to have decimal commas. Write decimals with a "
                "point, and a space after each comma between entries.",
            )
