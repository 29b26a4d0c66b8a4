"""The cells of a workbook's visible sheets, as text."""

import io
import zipfile
from collections.abc import Iterator
from pathlib import Path

from fepipe.errors import InputError
from fepipe.inputs.limits import LARGEST_UNPACKED_WORKBOOK_BYTES


def read_sheets(
    path: Path, content: bytes
) -> Iterator[tuple[str, Iterator[tuple[int, list[str]]]]]:
    """Each sheet's name, with its numbered rows."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(part.file_size for part in archive.infolist()) > LARGEST_UNPACKED_WORKBOOK_BYTES:
            raise InputError(
                f"{path}: unpacks to over {LARGEST_UNPACKED_WORKBOOK_BYTES / 1e6:g} MB, which is "
                "the limit. Copy the table to a workbook of its own, or save it as CSV."
            )

    import openpyxl

    def sheets(*, cached: bool) -> Iterator[tuple[str, Iterator[tuple[object, ...]]]]:
        book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=cached)
        for sheet in book.worksheets:
            if sheet.sheet_state == "visible":
                sheet.reset_dimensions()  # or one far cell would fill all rows out to it
                yield sheet.title, sheet.values

    for (name, values), (_, formulas) in zip(
        sheets(cached=True), sheets(cached=False), strict=True
    ):
        pairs = enumerate(zip(values, formulas, strict=True), start=1)
        yield name, ((number, list(map(_text, *pair))) for number, pair in pairs if pair[1])


def _text(value: object, formula: object) -> str:
    # A formula that was never calculated has no value, and must not pass for an empty cell.
    shown = formula if value is None else value
    return "" if shown is None else str(shown)
