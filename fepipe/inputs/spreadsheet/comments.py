"""Rows that are commented out. A frame's number and a spreadsheet's error start with # too."""

import re
from collections.abc import Iterator

from fepipe.inputs.spelling import show
from fepipe.inputs.spreadsheet.cells import frame_in, is_value
from fepipe.inputs.spreadsheet.sheet import Row

_ERROR = re.compile(r"#([\w/]+[!?]|N/A|Н/Д)")
# Two slashes alone are also a ditto mark, and a row of hashes is a number too wide for its column.
# The last three marks start a comment in other programs.
_UNCLEAR = re.compile(r"#\s*-?\d.*|#[^#\s]*\d.*|//|##+|(--+|%|/\*)[^-].*", re.DOTALL)
_WHOLE_FRAME = re.compile(r"#\s*-?\d+(\s*[-+−].*)?")


def is_comment(row: Row) -> bool:
    first, *others = row.filled
    if not first.startswith(("#", "//", "```")) or _ERROR.fullmatch(first) or frame_in(first):
        return False
    return not _UNCLEAR.fullmatch(first) or not any(map(is_value, others))


def unclear_comments(rows: list[Row], x_column: int | None) -> Iterator[tuple[int, str]]:
    """Yield the rows that `is_comment` keeps, but that may have been meant as comments.

    A # is no comment's mark if every row has one, or if it gives a whole frame in place of an x.
    """
    firsts = [row.filled[0] for row in rows]
    is_numbering = all(re.match(r"#\s*-?\d", first) or frame_in(first) for first in firsts)
    for row, first in zip(rows, firsts, strict=True):
        is_frame = row.cells.index(first) == x_column and _WHOLE_FRAME.fullmatch(first)
        if is_numbering or is_frame or first.doubt:
            continue
        if _UNCLEAR.fullmatch(first) and not _ERROR.fullmatch(first):
            yield (
                row.line,
                (
                    f"starts with {show(first)}, so it may or may not be a comment. "
                    'Delete the row, or write the cell without that mark. A frame may be "fr 104".'
                ),
            )
