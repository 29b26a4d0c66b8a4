"""Read a case file, or say everything that is wrong with it."""

import re
from collections.abc import Callable, Iterable, Iterator
from os import PathLike
from pathlib import Path
from typing import Any, TypeVar

from pydantic import ValidationError

from fepipe.case.consistency import inconsistencies
from fepipe.case.draft import Draft
from fepipe.case.kinds import SIDE, other_kind
from fepipe.case.offsets_file import with_offsets_inline
from fepipe.case.problems import Problem, refusal, schema_problems
from fepipe.case.schema import Case
from fepipe.case.spelling import printable, show
from fepipe.case.syntax import lists_with_decimal_commas, parse_toml
from fepipe.case.table import FORMAT, WholeFile
from fepipe.case.text import TextFile, read_file
from fepipe.errors import InputError

Root = TypeVar("Root", bound=WholeFile)


def read_case(path: str | PathLike[str]) -> Case:
    """Raises InputError, which names the file and, for each fault, the key and the cure."""
    return parse_case(read_source(path), source=str(path))


def read_source(path: str | PathLike[str]) -> str:
    return read_whole(Path(path)).text


def read_whole(path: Path) -> TextFile:
    """The case with any file that it names written into it, so that it stands alone."""
    file = read_file(path, SIDE.start)
    text = with_offsets_inline(file.text, path)
    return file if text == file.text else TextFile(text.encode(), text)


def parse_case(text: str, source: str = "case") -> Case:
    """As `read_case`, from a file's text. `source` names it in messages."""
    return parse_tables(text, source, Case, inconsistencies)


def parse_tables(
    text: str, source: str, root: type[Root], compare: Callable[[Draft], Iterable[Problem]]
) -> Root:
    """Any of the program's input files. `compare` finds the faults between its values."""
    data = parse_toml(text, source)
    if not data:
        raise InputError(f"{source}: is empty. {root.file_kind.start}")
    if other := other_kind(root.file_kind, data):
        raise InputError(
            f"{source}: is a {other.name} file, for {other.commands}, but a "
            f"{root.file_kind.name} file is needed here. {root.file_kind.start}"
        )
    _check_format(data, source)
    case = None
    problems = {problem.key: problem for problem in _decimal_commas(text, Draft(data))}
    try:
        case = root.model_validate(data)
    except ValidationError as error:
        for problem in schema_problems(error, root):
            problems.setdefault(problem.key, problem)
    faults = [*problems.values(), *compare(Draft(data, faulty=problems))]
    if case is None or faults:
        raise refusal(faults, source)
    return case


def _check_format(data: dict[str, Any], source: str) -> None:
    """Stop at once for another format, whose keys would only give a list of false faults."""
    given = data.get("format", FORMAT)
    if isinstance(given, bool) or given != FORMAT:
        raise InputError(
            f"{source}: format: {show(given)} is not a format that this version reads. "
            f"Write format = {FORMAT}, without quotes, or update fepipe if the file is a newer one."
        )


def _decimal_commas(text: str, draft: Draft) -> Iterator[Problem]:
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
