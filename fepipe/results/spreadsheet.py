"""Tables as xlsx or CSV, in which text can never turn into a formula."""

import csv
import io
import re
from collections.abc import Iterable, Mapping, Sequence

Value = str | float | None
Rows = Sequence[Sequence[Value]]  # the first is the heading

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_NOT_IN_A_TITLE = re.compile(r"[\[\]:*?/\\]")
_LONGEST_TITLE, _WIDEST_COLUMN = 31, 70


def workbook(sheets: Mapping[str, Rows]) -> bytes:
    from openpyxl import Workbook
    from openpyxl.styles import Alignment, Font

    book = Workbook()
    book.remove(book.active)
    bold, wrapped = Font(bold=True), Alignment(wrap_text=True, vertical="top")
    for title, rows in sheets.items():
        sheet = book.create_sheet(_NOT_IN_A_TITLE.sub(" ", title)[:_LONGEST_TITLE])
        for row in rows:
            sheet.append([_NOT_IN_XML.sub("\ufffd", v) if isinstance(v, str) else v for v in row])
        for column in sheet.columns:
            texts = [cell for cell in column if isinstance(cell.value, str)]
            for cell in texts:
                cell.data_type, cell.alignment = "s", wrapped
                cell.quotePrefix = cell.value.startswith(_FORMULA_STARTS)  # and after an edit
            longest = max((len(cell.value) for cell in texts), default=0)
            width = min(max(longest + 2, 12), _WIDEST_COLUMN)
            sheet.column_dimensions[column[0].column_letter].width = width
            column[0].font = bold
        sheet.freeze_panes = "A2"
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def csv_file(rows: Iterable[Sequence[Value]]) -> bytes:
    """Return the rows as CSV, in UTF-8 with the mark that Excel needs."""
    text = io.StringIO()
    csv.writer(text).writerows(
        [f"'{v}" if isinstance(v, str) and v.startswith(_FORMULA_STARTS) else v for v in row]
        for row in rows
    )
    return text.getvalue().encode("utf-8-sig")
