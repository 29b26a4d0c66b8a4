"""The side's tables and drawings, from which it could be modelled again."""

from fepipe.layout.description import Description
from fepipe.side import Side
from fepipe.side_model.description import drawings, tables
from fepipe.side_model.description.details import details


def describe(side: Side, scantlings: str) -> Description:
    """Return the description of a side whose case gives "net" or "as-built" scantlings."""
    drawn = side.as_drawn
    d = tables.Describer(drawn, is_as_built=scantlings == "as-built")
    return Description(
        extent=tuple(tables.extent(d)),
        offsets=tuple(tables.offsets(d)),
        plates=tuple(tables.plates(d)),
        members=tuple(tables.members(d)),
        details=tuple(details(d)),
        supports=tuple(tables.supports(side)),
        elevation=tuple(drawings.elevation(drawn)),
        sections=tuple(drawings.sections(drawn)),
    )
