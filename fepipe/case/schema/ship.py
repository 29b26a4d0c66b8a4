"""A ship file: what its sides share, and their files."""

from typing import Annotated

from pydantic import Field

from fepipe.case.schema.document import Document
from fepipe.case.schema.loads import IceClassLoad
from fepipe.case.schema.root import Limits, Material, NamedSteel, Ship
from fepipe.inputs.fields import Displacement, tables
from fepipe.inputs.kinds import SHIP
from fepipe.inputs.limits import MOST_SIDES
from fepipe.inputs.table import Table, WholeFile
from fepipe.inputs.values import listing


class SharedShip(Ship):
    displacement_t: Displacement | None = None  # type: ignore[assignment]


class SideEntry(Table):
    file: str = Field(description="the side's case file, as a path from this one")


class ShipFile(WholeFile):
    file_kind = SHIP

    ship: SharedShip = Field(default_factory=SharedShip)
    ice_class: IceClassLoad | None = None
    material: Material = Field(default_factory=Material)
    steel: Annotated[tuple[NamedSteel, ...], tables("steel", 50)] = ()
    limits: Limits = Field(default_factory=Limits)
    document: Document = Field(default_factory=Document)
    side: Annotated[tuple[SideEntry, ...], listing(1, MOST_SIDES, "tables, each headed [[side]]")]
