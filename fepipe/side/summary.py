"""What a real side usually has and this one does not, for the reader of a verdict."""

from fepipe.messages import clauses, message
from fepipe.side.structure import Side

# By whether there are openings and slots, and by whether the shell is flat and single.
_WEBS = {(True, False): "slots", (False, True): "openings", (False, False): "holes"}
_SHELL = {(True, False): "curvature", (False, True): "inner_side", (True, True): "shape"}


def left_out(side: Side) -> tuple[str, ...]:
    webs = _WEBS.get((bool(side.openings), bool(side.slots)))
    brackets = None if side.end_brackets or side.tripping_brackets else "brackets"
    shell = _SHELL.get((side.surface.is_flat, side.inner is None))
    groups = (webs, brackets), (shell,), (None if side.of_kind("stringer") else "stringers",)
    return tuple(
        clauses(message(f"left_out.{key}") for key in keys if key) for keys in groups if any(keys)
    )
