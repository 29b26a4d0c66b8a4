"""Write a file's offsets into the text of the case that names it.

The case then stands alone: its hash covers the offsets, and its copy carries them.
"""

import re
from pathlib import Path

from fepipe.case.offsets import Offsets, read_offsets
from fepipe.errors import InputError, input_from
from fepipe.inputs.places import FrameNumber
from fepipe.inputs.problems import dotted
from fepipe.inputs.spelling import printable, show
from fepipe.inputs.syntax import parse_toml, plain_line_ends
from fepipe.inputs.unvalidated import Unvalidated

_KEY = ("grillage", "shape", "offsets_file")
_LINE = re.compile(r"""(?m)^[ \t]*((?:\w+[ \t]*\.[ \t]*)*)["']?offsets_file["']?[ \t]*=.*$""")


def with_offsets_inline(text: str, case_path: Path) -> str:
    """The text, with x_m, z_m and half_breadth_m in place of any offsets_file."""
    if "offsets_file" not in text:
        return text
    text = plain_line_ends(text)
    draft = Unvalidated(parse_toml(text, str(case_path)))
    name, line = draft.written(*_KEY), _LINE.search(text)
    if not isinstance(name, str) or line is None:
        return text
    with input_from(f"{case_path}: {dotted(_KEY)}"):
        offsets = _read(draft, case_path.parent, name)
    stations = (f'"{x}"' if isinstance(x, FrameNumber) else repr(x) for x in offsets.stations)
    inline = [
        f"# The offsets of {printable(name)}:",
        f"{line[1]}x_m = [{', '.join(stations)}]",
        f"{line[1]}z_m = {offsets.heights}",
        f"{line[1]}half_breadth_m = [",
        *(f"  {row}," for row in offsets.half_breadths),
        "]",
    ]
    return text[: line.start()] + "\n".join(inline) + text[line.end() :]


def _read(draft: Unvalidated, folder: Path, name: str) -> Offsets:
    if any(draft.written(*_KEY[:2], key) for key in ("x_m", "z_m", "half_breadth_m")):
        raise InputError("the table has x_m, z_m or half_breadth_m too. Keep one source.")
    path = folder / name.replace("\\", "/")
    try:
        exists = path.is_file()
    except OSError:  # such as a name too long for the system
        exists = False
    if not exists:
        raise InputError(f"there is no file {show(name)}. Give its path from the case file.")
    offsets = read_offsets(path)
    if _reads_two_ways(offsets, draft.written("grillage", "length_m")):
        raise InputError(
            f'{path}: is headed "z \\ x", so its rows may be waterlines. Put the stations in the '
            'rows and the waterlines in the columns, and head it "x \\ z".'
        )
    return offsets


def _reads_two_ways(offsets: Offsets, length_m: object) -> bool:
    """Whether the first row could be stations: it is long enough to cover the panel."""
    if not isinstance(length_m, int | float) or FrameNumber in map(type, offsets.stations):
        return False
    return offsets.headed_z_first and offsets.heights[-1] - offsets.heights[0] + 0.002 >= length_m
