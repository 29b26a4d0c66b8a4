"""The JSON files of a results folder."""

import json
from pathlib import Path

from pydantic import ValidationError

from fepipe.errors import InputError
from fepipe.inputs.opened import note_input
from fepipe.results.json import Record, as_json, from_plain
from fepipe.results.run import FORMAT, RunResult

RESULT_FILE = "result.json"


def write_result(result: object, path: Path, *, with_messages: bool = True) -> None:
    text = as_json(result, with_messages=with_messages)
    path.write_text(text + "\n", encoding="ascii", newline="\n")


def read_result(folder: Path) -> RunResult:
    """Read the result.json of a results folder."""
    return read_record(folder / RESULT_FILE, RunResult)


def read_record(path: Path, kind: type[Record]) -> Record:
    """Read a result as it is stored. Missing keys take defaults, and unknown ones are passed over.

    So every key that is added within a format needs a default.
    """
    try:
        stored = json.loads(path.read_bytes())
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}.") from error
    except ValueError as error:
        raise InputError(f"{path}: is not JSON: {error}.") from error
    note_input(path)
    found = stored.get("format") if isinstance(stored, dict) else None
    if isinstance(found, int) and found > FORMAT:
        raise InputError(
            f"{path}: has format {found}, from a later fepipe. This one reads format {FORMAT}; "
            "upgrade it to open these results."
        )
    if found != FORMAT:
        raise InputError(f"{path}: is not a fepipe result of format {FORMAT}.")
    try:
        return from_plain(stored, kind)
    except ValidationError as error:
        first = error.errors()[0]
        key = ".".join(str(part) for part in first["loc"])
        raise InputError(f"{path}: {key}: {first['msg']}.") from error
