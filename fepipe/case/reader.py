"""Read a case file, or say everything that is wrong with it."""

from os import PathLike
from pathlib import Path

from fepipe.case.files.inline import naming_rows, with_files_inline
from fepipe.case.retired import RETIRED_KEYS, retired_warnings
from fepipe.case.schema.model import ModelCase
from fepipe.case.schema.root import Case
from fepipe.case.validation.load_cases import reserved_name_problems
from fepipe.case.validation.side import inconsistencies
from fepipe.case.validation.steels import steel_problems
from fepipe.inputs.kinds import SIDE
from fepipe.inputs.problems import refusal
from fepipe.inputs.reader import parse_tables
from fepipe.inputs.syntax import list_warnings, parse_toml
from fepipe.inputs.text import TextFile, read_file


def read_case(path: str | PathLike[str]) -> Case:
    """Read a case, or raise InputError with the file, and each fault's key and cure."""
    return parse_case(read_whole(Path(path)).text, file_name=str(path))


def parse_for_work(text: str, path: Path) -> Case:
    """Parse a case for a new run, and refuse also what an earlier release accepted wrongly."""
    case = parse_case(text, str(path))
    if problems := [*steel_problems(case), *reserved_name_problems(case)]:
        raise refusal(problems, str(path))
    return case


def text_warnings(file: TextFile) -> list[str]:
    """Return the warnings that new work gives about how a case is written."""
    return [*file.warnings, *list_warnings(file.text), *retired_warnings(file.text)]


def read_whole(path: Path) -> TextFile:
    """Return the case with every file that it names written into it, so that it stands alone."""
    return with_files_inline(read_file(path, SIDE.start), path)


def parse_case(text: str, file_name: str = "case") -> Case:
    """Parse a case's text, as `read_case` does. `file_name` names the text in messages."""
    with naming_rows(text):
        root = ModelCase if "model" in parse_toml(text, file_name) else Case
        return parse_tables(text, file_name, root, inconsistencies, RETIRED_KEYS)
