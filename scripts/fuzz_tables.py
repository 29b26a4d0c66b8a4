"""Save known tables in odd ways. Each must be read as a person would read it, or be refused.

    python scripts/fuzz_tables.py --seconds 120

Most trials know their right result, so they find a wrong reading as well as a traceback. The others
damage the file's bytes or its XML, and can find only a traceback.
"""

import argparse
import csv
import io
import itertools
import random
import re
import shutil
import tempfile
import time
import traceback
import zipfile
from collections import Counter
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path
from typing import Any

import openpyxl
from openpyxl.styles import Font

from fepipe import InputError
from fepipe.case.files.members import read_members
from fepipe.case.files.offsets import read_offsets
from fepipe.planning.listed_positions import listed_candidates
from fepipe.planning.plans import Plan, make_plan

Rows = list[list[Any]]

# Each format with what it shows of a number. None means that the person cannot read it.
_FORMATS: dict[str, Callable[[float], float | None]] = {
    "0": lambda value: round(value),
    "0.0": lambda value: round(value, 1),
    "#,##0.000": lambda value: value,
    "0.00E+00": lambda value: float(f"{value:.2e}"),
    **dict.fromkeys((";;;", "0%", "d-mmm", "h:mm", "0.0,", '0.00" ft"'), lambda _: None),
}
_TITLES = (["Hull 301"], ["Sheet", 2, "of", 5], ["Набор борта"], ["# revision B"], [])
_ODD_TEXT = (*"\0\r\n\t\"',;.#-e09 |/<>&", "", "//", "1e999", "nan", "-1", "99999999", "XFD9", "²")


@cache
def _plan() -> Plan:
    return make_plan(Path(__file__).resolve().parent.parent / "cases" / "midbody.toml")


def _members(dice: random.Random) -> Rows:
    def row(number: int) -> list[Any]:
        steel = dice.choice(["D", "EH36", None])
        return dice.choice(
            [
                ["strake", None, number, number + 0.75, None, dice.choice([12.5, 15]), steel],
                ["web frame", 100 + number, None, None, "T400x12/150x16", None, steel],
            ]
        )

    return [
        ["kind", "frame", "z_from", "z_to", "profile", "thickness", "steel"],
        *map(row, range(4)),
    ]


def _positions(dice: random.Random) -> Rows:
    rows = ([f"at {name}", dice.randint(8, 36) / 4, dice.choice([2, 3.25])] for name in "abcd")
    return [["name", "x", "z"], *rows]


def _offsets(dice: random.Random) -> Rows:
    rows = ([1.25 * n, *(dice.choice([7, 7.25]) + z for z in range(3))] for n in range(4))
    return [["x \\ z", 0, 2.5, 5], *rows]


_KINDS: dict[Callable[[random.Random], Rows], Callable[[Path], object]] = {
    _members: lambda path: [entry[1:] for entry in read_members(path, {"web_frame"})[0]],
    _positions: lambda path: listed_candidates(_plan(), path).patches,
    _offsets: lambda path: read_offsets(path)[:3],
}


def _as_text(rows: Rows, delimiter: str = ";", point: str = ".") -> bytes:
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(
        [str(cell).replace(".", point) if isinstance(cell, float) else cell for cell in row]
        for row in rows
    )
    return text.getvalue().encode()


def _text_file(rows: Rows, dice: random.Random) -> tuple[bytes, Rows | None]:
    """The file, and the table that a person sees in it."""
    seen, rows, line = list(rows), [list(row) for row in rows], dice.randrange(1, len(rows))
    if (roll := dice.random()) < 0.3:
        rows[line][0] = dice.choice(["# ", "#", "//", "// "]) + str(rows[line][0])
        del seen[line]
    elif roll < 0.4:
        rows.insert(0, rows.pop(1))
    elif roll < 0.5:
        rows.insert(line, dice.choice([rows[0], [], ["# checked"]]))
    indent = [None] * dice.choice([0, 0, 2])
    rows = [*dice.sample(_TITLES, dice.randint(0, 2)), *(indent + row for row in rows)]
    return _as_text(rows, dice.choice(";,\t|"), dice.choice(".,")), seen


def _workbook(rows: Rows, dice: random.Random) -> tuple[bytes, Rows | None]:
    """The file, and the table that a person sees in it. That is None if it has two meanings."""
    seen: Rows | None = [list(row) for row in rows]
    book, titles = openpyxl.Workbook(), dice.sample(_TITLES, dice.randint(0, 2))
    sheet = book.active
    for row in (*titles, *rows):
        sheet.append(row)
    line = dice.randrange(1, len(rows) - 1)
    column = dice.choice([n for n, value in enumerate(rows[line]) if value is not None])
    cell, value = sheet.cell(len(titles) + line + 1, column + 1), rows[line][column]
    match dice.choice(["merge", "format", "row", "column", "strike", "formula", "sheet", "none"]):
        case "merge":
            sheet.merge_cells(f"{cell.coordinate}:{cell.offset(1).coordinate}")
            seen[line + 1][column] = value
        case "format" if not isinstance(value, str):
            cell.number_format = dice.choice(list(_FORMATS))
            seen[line][column] = _FORMATS[cell.number_format](value)
            seen = seen if seen[line][column] == value else None
        case "row":
            sheet.row_dimensions[cell.row].hidden, seen = True, None
        case "column":
            sheet.column_dimensions[cell.column_letter].hidden, seen = True, None
        case "strike":
            cell.font, seen = Font(strike=True), None
        case "formula":
            cell.value, seen = dice.choice(["=1+1", "#N/A", "#REF!"]), None
        case "sheet":
            other = book.create_sheet("More")
            other.append(rows[line])
            other.sheet_state = dice.choice(["visible", "hidden"])
            seen = seen if other.sheet_state == "hidden" else None
    book.save(content := io.BytesIO())
    return content.getvalue(), seen


def _damaged(content: bytes, dice: random.Random) -> bytes:
    def retyped(text: str, pattern: str) -> str:
        for _ in range(dice.randint(1, 3)):
            start, end = dice.choice([found.span() for found in re.finditer(pattern, text)])
            text = text[:start] + dice.choice(_ODD_TEXT) + text[end:]
        return text

    if not content.startswith(b"PK"):
        return retyped(content.decode(), r"(?s).|\b").encode()
    with (
        zipfile.ZipFile(io.BytesIO(content)) as old,
        zipfile.ZipFile(out := io.BytesIO(), "w") as new,
    ):
        part = dice.choice(["sheet1.xml"] * 4 + ["styles.xml", "workbook.xml", "Strings.xml"])
        for name in old.namelist():
            text = old.read(name).decode()
            values = r'(?<==")[^"]*|(?<=>)[^<]+'
            new.writestr(name, retyped(text, values) if name.endswith(part) else text)
    return out.getvalue()


def _end(path: Path, read: Callable[[Path], object], seen: Rows | None, is_damaged: bool) -> str:
    try:
        found = read(path)
    except InputError:
        return "refused"
    if is_damaged:
        return "damaged, but read"
    (plain := path.with_name("plain.csv")).write_bytes(_as_text(seen or []))
    try:
        return "right" if found == read(plain) else "misread"
    except InputError:
        return "misread"


def trials(first_seed: int, folder: Path) -> Iterator[tuple[int, Path, str]]:
    """Each seed with its file, and how its reading ended."""
    for seed in itertools.count(first_seed):
        dice, path = random.Random(seed), folder / "table"
        make, read = dice.choice(list(_KINDS.items()))
        content, seen = dice.choice([_text_file, _workbook])(make(dice), dice)
        is_damaged = dice.random() < 0.35
        path.write_bytes(_damaged(content, dice) if is_damaged else content)
        try:
            end = _end(path, read, seen, is_damaged)
        except Exception:
            traceback.print_exc(limit=-3)
            end = "traceback"
        yield seed, path, end


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--seconds", type=float, default=120, help="how long to run, in CPU time")
    parser.add_argument("--seed", type=int, default=0, help="the first seed; each trial has one")
    options = parser.parse_args()
    folder = Path(tempfile.mkdtemp(prefix="fepipe-fuzz-"))
    deadline, counts = time.process_time() + options.seconds, Counter(misread=0, traceback=0)
    for seed, path, end in trials(options.seed, folder):
        counts[end] += 1
        if end in ("misread", "traceback") and counts[end] <= 10:
            print(f"{end}: {shutil.copy(path, folder / f'seed-{seed}')}", flush=True)
        if time.process_time() > deadline:
            break
    print("; ".join(f"{end}: {count}" for end, count in sorted(counts.items())))
    if counts["misread"] or counts["traceback"]:
        return 1
    shutil.rmtree(folder)
    return 0


if __name__ == "__main__":
    raise SystemExit(main())
