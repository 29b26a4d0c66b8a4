"""A workbook's cell as it looks, and any reason why the look and the content may disagree."""

from typing import Any, NamedTuple

from openpyxl.utils.escape import unescape

from fepipe.inputs.spelling import printable, show
from fepipe.inputs.spreadsheet.number_formats import MisleadingFormat, shown_number, shown_text

_WHITES = {("rgb", "FFFFFF"), ("theme", 0), ("indexed", 1), ("indexed", 9)}
_BLACKS = {("rgb", "000000"), ("theme", 1), ("indexed", 0), ("indexed", 8)}
_STRUCK = "is struck through. Delete what does not count, or remove the line through it."


class Look(NamedTuple):
    text: str
    doubt: str = ""  # it follows the words "cell C3"


class Surroundings(NamedTuple):
    """What the workbook and the sheet say about one cell."""

    is_calculated: bool  # the program that saved the workbook calculated its formulas
    shows_zeros: bool
    has_table_style: bool  # which may put a dark ground behind white letters
    conditional_styles: list[Any]


def look_of(cell: Any, formula: str | None, around: Surroundings) -> Look:
    """Return how a cell of openpyxl looks, from its stored value and its `formula`."""
    value = cell.value
    # A program that cannot calculate stores no result, or else a zero.
    if formula is not None and (value is None or (value in (0, "0") and not around.is_calculated)):
        return Look(
            f"={formula}",
            f"holds the formula ={printable(formula)}, which was never calculated. Type its "
            "value, or recalculate the workbook in a spreadsheet program and save it.",
        )
    text = "" if value is None else unescape(str(value)).strip()
    if not text:
        return Look("")
    if cell.data_type == "e":
        return Look(text, f"holds the error {printable(text)}. Correct it.")
    if cell.data_type == "d":
        return Look(
            text,
            "holds a date or a time. A spreadsheet may make one of an entry such as 1.2 or 3-9. "
            "Give the cell the format General, and type the value again.",
        )
    try:
        is_number = cell.data_type == "n"
        code = cell.number_format
        text = (shown_number(value, code) if is_number else shown_text(text, code)).strip()
    except MisleadingFormat as fault:
        return Look(
            text,
            f"holds {show(value if is_number else text)}, but its number format {fault}. Give it "
            "the format General, and check the value.",
        )
    if is_number and value == 0 and not around.shows_zeros:
        return Look(text, "holds 0, but the sheet hides zeros. Show them, or empty the cell.")
    return Look(text, _doubt_of_style(cell, around))


def _doubt_of_style(cell: Any, around: Surroundings) -> str:
    runs = cell.value if isinstance(cell.value, list) else ()  # of text in several fonts
    fonts = [run.font for run in runs if not isinstance(run, str) and run.text.strip()]
    border = cell.border
    is_crossed = border.diagonalUp and border.diagonalDown and getattr(border.diagonal, "style", "")
    if is_crossed or any(font.strike for font in (cell.font, *fonts)):
        return _STRUCK
    if any(font.vertAlign == "superscript" for font in fonts):
        return "has raised characters, such as the mark of a footnote. Remove them."
    if any(
        style.numFmt or (style.font and style.font.strike) for style in around.conditional_styles
    ):
        return (
            "has a conditional format, which may strike it through or change what it shows. "
            "Remove that format."
        )
    if _is_invisible(cell, around):
        return "has letters in the colour of its background. Make them visible, or empty the cell."
    return ""


def _is_invisible(cell: Any, around: Surroundings) -> bool:
    letters = _colour(cell.font.color) if cell.font.color else "black"
    pattern = getattr(cell.fill, "patternType", "gradient")
    if pattern is None:
        return letters == "white" and not (around.has_table_style or around.conditional_styles)
    return pattern == "solid" and letters == _colour(cell.fill.fgColor)


def _colour(colour: Any) -> object:
    """Return something that is equal for two colours that are the same."""
    name = colour.type, colour.value[-6:].upper() if colour.type == "rgb" else colour.value
    if colour.tint:
        return name, colour.tint
    return "white" if name in _WHITES else "black" if name in _BLACKS else name
