"""Write the tables of the files that a case names into its own text.

The case then stands alone: its hash covers them, and its copy carries them.
"""

import json
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from fepipe.case.files.members import Entry, read_members
from fepipe.case.files.offsets import Offsets, read_offsets
from fepipe.errors import InputError, input_from
from fepipe.inputs.coordinates import FrameNumber
from fepipe.inputs.problems import Key, dotted
from fepipe.inputs.spelling import printable, show, skeleton
from fepipe.inputs.syntax import parse_toml, plain_line_ends
from fepipe.inputs.text import TextFile
from fepipe.inputs.unvalidated import Unvalidated

OFFSETS_KEY = ("grillage", "shape", "offsets_file")
MEMBERS_KEY = ("grillage", "members_file")
_ENTRY = re.compile(r"(?m)^[ \t]*\[\[([^\]\n]+)\]\](?:  # (row \d+ of [^\r\n]+))?")
_KEY_OF_ENTRY = re.compile(r"(?P<entry>grillage\.[\w.]+\[\d+\])(?:\.(?P<key>\w+)(?:\[\d+\])?)?")
_COORDINATE_KEYS = ("at_m", "between_m", "extent_m", "x_m", "z_m")
_GAUGINGS = ("gauged_web_mm", "gauged_flange_mm")
_TABLES_OF: dict[str, tuple[Key, ...]] = {
    "frame": (("grillage", "frames"), ("grillage", "intermediate_frames")),
    "inner_frame": (("grillage", "inner_side", "frames"),),
    "web_frame": (("grillage", "web_frames"),),
    "stringer": (("grillage", "stringers"),),
    "distributing_stringer": (),
}


def with_files_inline(file: TextFile, case_path: Path) -> TextFile:
    for key, write in ((OFFSETS_KEY, _with_offsets), (MEMBERS_KEY, _with_members)):
        text = plain_line_ends(file.text)
        if line := re.search(
            rf"""(?m)^[ \t]*((?:\w+[ \t]*\.[ \t]*)*)["']?{key[-1]}["']?[ \t]*=.*$""", text
        ):
            draft = Unvalidated(parse_toml(text, str(case_path)))
            if isinstance(name := draft.written(*key), str):
                with input_from(f"{case_path}: {dotted(key)}"):
                    text, warnings = write(line, draft, name, named_file(case_path.parent, name))
                file = TextFile(text.encode(), text, file.warnings + warnings)
    return file


def named_file(folder: Path, name: str) -> Path:
    path = folder / name.replace("\\", "/")
    try:
        exists = path.is_file()
    except OSError:  # such as a name too long for the system
        exists = False
    if not exists:
        raise InputError(f"there is no file {show(name)}. Give its path from this file.")
    return path


def _replaced(line: re.Match[str], lines: list[str]) -> str:
    return line.string[: line.start()] + "\n".join(lines) + line.string[line.end() :]


def _with_members(
    line: re.Match[str], draft: Unvalidated, name: str, path: Path
) -> tuple[str, tuple[str, ...]]:
    def is_transverse(*key: str | int) -> bool:
        framing = draft.written(*key, "framing") or draft.written("grillage", "framing")
        return skeleton(str(framing)) == "transverse"

    homes: dict[str, Key] = {
        "frame": ("grillage",),
        "inner_frame": ("grillage", "inner_side", "frames"),
    }
    vertical = {"web_frame", *(kind for kind, home in homes.items() if is_transverse(*home))}
    entries, warnings = read_members(path, vertical)
    for header, row in {entry.header: entry.line for entry in reversed(entries)}.items():
        with input_from(f"{path}: row {row}"):
            _refuse_if_closed(line.string, draft, header)
    for entry in entries:
        with input_from(f"{path}: row {entry.line}"):
            _refuse_if_it_hides_a_gauging(draft, entry)
    lines = [_replaced(line, [f"# The members of {printable(name)} are at the end."])]
    for row, header, keys in entries:
        lines.append(f"\n[[{header}]]  # row {row} of {printable(path.name)}")
        # JSON's strings, numbers and lists are TOML's too.
        lines += (f"{key} = {json.dumps(value, ensure_ascii=False)}" for key, value in keys.items())
    return "\n".join([*lines, ""]), warnings


def _refuse_if_it_hides_a_gauging(draft: Unvalidated, entry: Entry) -> None:
    """Refuse a row whose new section would drop a gauging that the case's own tables give."""
    keys = entry.keys
    if keys.get("action") != "change" or not ("profile" in keys or "thickness_mm" in keys):
        return
    kind = str(keys["kind"])
    changes = draft.tables("grillage", "member")
    homes = [*_TABLES_OF[kind], *(key for key in changes if draft.says((*key, "kind"), kind))]
    for key in ((*home, name) for home in homes for name in _GAUGINGS if name not in keys):
        if draft.has(*key):
            raise InputError(
                f"gives a new section, which would drop the gauging in {dotted(key)} wherever the "
                "two meet. Move that gauging into the table's columns gauged_web and gauged_flange."
            )


def _refuse_if_closed(text: str, draft: Unvalidated, header: str) -> None:
    """Refuse a case file to which TOML lets no more tables be added under this header."""
    home = header.rpartition(".")[0]
    if not draft.has(*home.split(".")):
        raise InputError(f"needs the table [{home}] in the case file. Add it, or delete the row.")
    try:
        parse_toml(f"{text}\n[[{header}]]", "")
    except InputError:
        raise InputError(
            f"adds to {header}, but the case file writes that inline, in brackets or braces, and "
            f"TOML lets nothing be added there. In the case file, use the headers [{home}] and "
            f"[[{header}]]."
        ) from None


@contextmanager
def naming_rows(text: str) -> Iterator[None]:
    """Make an error name a table's row, in place of the entry that the row became in `text`."""
    try:
        yield
    except InputError as error:
        rows, counts = {}, Counter[str]()
        for written, row in _ENTRY.findall(text):
            header = re.sub(r"[\s\"']", "", written)
            counts[header] += 1
            rows[f"{header}[{counts[header]}]"] = row

        def renamed(found: re.Match[str]) -> str:
            if not (row := rows.get(found["entry"])):
                return found[0]
            # The keys of locations have other names than their columns, and the message gives them.
            is_column = found["key"] and found["key"] not in _COORDINATE_KEYS
            return f"{row}: {re.sub('_mm?$', '', found['key'])}" if is_column else row

        error.args = (_KEY_OF_ENTRY.sub(renamed, str(error)),)
        raise


def _with_offsets(
    line: re.Match[str], draft: Unvalidated, name: str, path: Path
) -> tuple[str, tuple[str, ...]]:
    if any(draft.written(*OFFSETS_KEY[:2], key) for key in ("x_m", "z_m", "half_breadth_m")):
        raise InputError("the table has x_m, z_m or half_breadth_m too. Keep one source.")
    offsets = read_offsets(path)
    if _reads_two_ways(offsets, draft.written("grillage", "length_m")):
        raise InputError(
            f'{path}: is headed "z \\ x", so its rows may be waterlines. Put the stations in the '
            'rows and the waterlines in the columns, and head it "x \\ z".'
        )
    stations = (f'"{x}"' if isinstance(x, FrameNumber) else repr(x) for x in offsets.stations)
    inline = [
        f"# The offsets of {printable(name)}:",
        f"{line[1]}x_m = [{', '.join(stations)}]",
        f"{line[1]}z_m = {offsets.heights}",
        f"{line[1]}half_breadth_m = [",
        *(f"  {row}," for row in offsets.half_breadths),
        "]",
    ]
    return _replaced(line, inline), offsets.warnings


def _reads_two_ways(offsets: Offsets, length_m: object) -> bool:
    """Say whether the first row could be stations, being long enough to cover the panel."""
    if not isinstance(length_m, int | float) or FrameNumber in map(type, offsets.stations):
        return False
    return offsets.headed_z_first and offsets.heights[-1] - offsets.heights[0] + 0.002 >= length_m
