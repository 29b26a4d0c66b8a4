"""Results as JSON."""

import dataclasses
import json
import math
from pathlib import Path
from typing import Any, TypeVar

from pydantic import TypeAdapter, ValidationError

from fepipe.errors import InputError
from fepipe.results.position import PatchResult
from fepipe.results.run import FORMAT, RunResult
from fepipe.results.sweep import SweepResult

RESULT_FILE = "result.json"

Record = TypeVar("Record", RunResult, SweepResult)


def write_result(result: RunResult | SweepResult | PatchResult, path: Path) -> None:
    """Write strict JSON, in ASCII so that a reader's default encoding does not matter."""
    text = json.dumps(_plain(dataclasses.asdict(result)), indent=1, allow_nan=False)
    path.write_text(text + "\n", encoding="ascii", newline="\n")


def read_result(folder: Path) -> RunResult:
    """The result stored in a results folder."""
    return read_record(folder / RESULT_FILE, RunResult)


def read_record(path: Path, kind: type[Record]) -> Record:
    """Keys that an earlier release lacked take their defaults, and a later one's are passed over.

    So every key that is added within a format needs a default.
    """
    try:
        stored = json.loads(path.read_bytes())
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}.") from error
    except ValueError as error:
        raise InputError(f"{path}: is not JSON: {error}.") from error
    found = stored.get("format") if isinstance(stored, dict) else None
    if isinstance(found, int) and found > FORMAT:
        raise InputError(
            f"{path}: has format {found}, from a later fepipe. This one reads format {FORMAT}; "
            "upgrade it to open these results."
        )
    if found != FORMAT:
        raise InputError(f"{path}: is not a fepipe result of format {FORMAT}.")
    try:
        return TypeAdapter(kind).validate_python(stored)
    except ValidationError as error:
        first = error.errors()[0]
        key = ".".join(str(part) for part in first["loc"])
        raise InputError(f"{path}: {key}: {first['msg']}.") from error


def _plain(value: Any) -> Any:
    """JSON's own types. JSON has no NaN or infinity, so those become null."""
    if hasattr(value, "tolist"):  # a NumPy scalar or array
        value = value.tolist()
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, float) and not math.isfinite(value):
        return None
    return value
