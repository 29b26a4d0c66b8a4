"""The rows of a table in a text file."""

import csv
import io
import re
from collections.abc import Iterator
from pathlib import Path

from fepipe.errors import InputError
from fepipe.inputs.spreadsheet.cells import is_value
from fepipe.inputs.spreadsheet.sheet import Cell, Row

# A comma comes after those that go with decimal commas, and a space may stand in any cell.
_DELIMITERS = ";\t|, "
_INVISIBLE = re.compile(r"[\ufeff\u200b]|\x1a\s*\Z")


def readings(path: Path, text: str) -> Iterator[Iterator[Row]]:
    """Return the rows that have content, once for each delimiter that the text may use."""
    text = _INVISIBLE.sub("", text)
    return (_split(path, text, delimiter) for delimiter in _DELIMITERS if delimiter in text)


def _split(path: Path, text: str, delimiter: str) -> Iterator[Row]:
    reader = csv.reader(io.StringIO(text, newline=None), delimiter=delimiter, skipinitialspace=True)
    first = 1
    try:
        for written in reader:
            if reader.line_num > first and _swallows_a_row(written, delimiter):
                raise InputError(
                    f'{path}, row {first}: has a quote (") that is not closed in that row, and '
                    "hides the next. Close it, or remove it."
                )
            texts = [each.strip() for each in written]
            while texts and not texts[-1]:
                texts.pop()
            if texts:
                yield Row(first, [*map(Cell, texts)], delimiter, len(written))
            first = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"{path}, row {first}: is not CSV: {error}.") from error


def _swallows_a_row(cells: list[str], delimiter: str) -> bool:
    """Say whether a quoted cell runs over a line of numbers, which a remark hardly does."""

    def is_row(parts: list[str]) -> bool:
        enough = 1 if len(parts) > 2 and delimiter != " " else 2
        return sum(is_value(part.strip()) for part in parts) >= enough

    return any(is_row(line.split(delimiter)) for cell in cells for line in cell.split("\n")[1:])
