"""Read a case file, or say everything that is wrong with it."""

from collections.abc import Iterator
from os import PathLike
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from fepipe.case.consistency import inconsistencies
from fepipe.case.draft import Draft
from fepipe.case.problems import Problem, schema_problems
from fepipe.case.schema import FORMAT, Case
from fepipe.case.spelling import printable, show
from fepipe.case.text import lists_with_decimal_commas, parse_toml, read_text
from fepipe.case.unsupported import unsupported
from fepipe.errors import InputError

_MOST_PROBLEMS_LISTED = 50


def read_case(path: str | PathLike[str]) -> Case:
    """Raises InputError, which names the file and, for each fault, the key and the cure."""
    return parse_case(read_text(Path(path)), source=str(path))


def parse_case(text: str, source: str = "case") -> Case:
    """As `read_case`, from a file's text. `source` names it in messages."""
    data = parse_toml(text, source)
    _check_format(data, source)
    case = None
    problems = {problem.key: problem for problem in unsupported(Draft(data))}
    problems |= {problem.key: problem for problem in _decimal_commas(text)}
    try:
        case = Case.model_validate(data)
    except ValidationError as error:
        for problem in schema_problems(error):
            problems.setdefault(problem.key, problem)
    faults = [*problems.values(), *inconsistencies(Draft(data, faulty=problems))]
    if case is None or faults:
        raise InputError(_listing(faults, source))
    return case


def _check_format(data: dict[str, Any], source: str) -> None:
    """Stop at once for another format, whose keys would only give a list of false faults."""
    if not data:
        raise InputError(f"{source}: is empty. Start a case with `fepipe init`.")
    given = data.get("format", FORMAT)
    if isinstance(given, bool) or given != FORMAT:
        raise InputError(
            f"{source}: format: {show(given)} is not a format that this version reads. "
            f"Write format = {FORMAT}, without quotes, or update fepipe if the file is a newer one."
        )


def _decimal_commas(text: str) -> Iterator[Problem]:
    typed = lists_with_decimal_commas(text)
    for table, name in (("web_frames", "x_m"), ("stringers", "z_m")):
        if name in typed:
            yield Problem(
                ("grillage", table, name),
                f"{printable(typed[name])} seems to have decimal commas. Write decimals with a "
                "point, and a space after each comma between entries.",
            )


def _listing(problems: list[Problem], source: str) -> str:
    if len(problems) == 1:
        return f"{source}: {problems[0]}"
    lines = [f"{source} has {len(problems)} problems:"]
    lines += [f"  {problem}" for problem in problems[:_MOST_PROBLEMS_LISTED]]
    if len(problems) > _MOST_PROBLEMS_LISTED:
        lines.append(f"  and {len(problems) - _MOST_PROBLEMS_LISTED} more.")
    return "\n".join(lines)
