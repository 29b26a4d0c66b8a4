"""What a real side usually has and this one does not, for the reader of a verdict."""

from fepipe.side.structure import Side


def left_out(side: Side) -> tuple[str, ...]:
    if side.openings:
        webs = "" if side.slots else "webs are fully welded"
    else:
        webs = "webs have no openings" if side.slots else "webs are solid and fully welded"
    brackets = "" if side.end_brackets or side.tripping_brackets else "no brackets"
    shell = " and ".join(["flat"] * side.surface.is_flat + ["single"] * (side.inner is None))
    statements = (
        "; ".join(filter(None, (webs, brackets))),
        shell and f"the shell is {shell}",
        "" if side.of_kind("stringer") else "no stringers",
    )
    return tuple(filter(None, statements))
