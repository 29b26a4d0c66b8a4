"""A case that has [model], a yard's own mesh, in place of [grillage]."""

from typing import Annotated, Any, ClassVar, Literal

from pydantic import BeforeValidator, Field
from pydantic.json_schema import SkipJsonSchema

from fepipe.case.schema.root import Case, NamedSteel, UserPatch
from fepipe.inputs.coordinates import Band
from fepipe.inputs.fields import Corrosion, Flag, Name, NetOrAsBuilt, Wear, tables
from fepipe.inputs.kinds import MODEL
from fepipe.inputs.table import Table
from fepipe.inputs.values import Choice, Described, listing, number, one_or_many, title
from fepipe.rules.polar.formulas.hull import REGIONS, Region


def _set_name(value: Any) -> str:
    return title(str(value) if type(value) is int else value)


def _no_grillage(_: Any) -> None:
    raise ValueError("the case has [model] too. Give the structure in one of the two ways.")


Sets = Annotated[
    tuple[
        Annotated[str, BeforeValidator(Described(_set_name, {"type": ["string", "integer"]}))], ...
    ],
    listing(1, 2000, 'names of sets or numbers of properties, such as ["OUTER_SHELL", 12]'),
    BeforeValidator(one_or_many),
]
ShipCoordinate = Annotated[float, number(-500, 500, "m")]


class ModelZone(Table):
    region: Choice[Region] = Field(description=f"the hull area, one of {', '.join(REGIONS)}")
    z_m: Band = Field(description="[bottom, top] of the band that lies in it")


class ModelMember(Table):
    name: Name | None = None
    kind: (
        Choice[Literal["web_frame", "stringer", "deck", "distributing_stringer", "frame"]] | None
    ) = None
    sets: Sets = Field(description="the sets or properties that hold its web")
    rolled: Flag = False


class YardModel(Table):
    file: str = Field(description='the mesh\'s path from this file, such as "fore-peak.bdf"')
    units: Choice[Literal["m", "mm"]] = Field(
        description='"m" for m, N and Pa, or "mm" for mm, N and MPa'
    )
    scantlings: NetOrAsBuilt = Field(
        description='"net", or "as-built" to have the wear additions taken off'
    )
    shell: Sets = Field(description="the outer plating: names of sets, or numbers of properties")
    ice_belt_m: Band | None = None
    side: Choice[Literal["port", "starboard"]] | None = None
    supports: Choice[Literal["rule", "file"]] = "rule"
    plating_nodes: Choice[Literal["mid-surface", "inner-face"]] = "mid-surface"
    internal_corrosion_mm: Corrosion | None = None
    wear_addition_mm: Wear | None = None
    zone: Annotated[tuple[ModelZone, ...], tables("model.zone", 10)] = ()
    member: Annotated[tuple[ModelMember, ...], tables("model.member")] = ()


class ModelSteel(NamedSteel):
    sets: Sets = ()


class ModelPatch(UserPatch):
    member: Choice[Literal["web_frame", "stringer", "deck"]] | None = None  # type: ignore[assignment]
    x_m: ShipCoordinate = Field(description="the ship's x of the centre")
    y_m: ShipCoordinate | None = None
    z_m: ShipCoordinate = Field(description="the centre's height above the baseline")


class ModelCase(Case):
    file_kind = MODEL
    structure_key: ClassVar[str] = "model"

    grillage: SkipJsonSchema[Annotated[None, BeforeValidator(_no_grillage)]] = None  # type: ignore[assignment]
    model: YardModel
    steel: Annotated[tuple[ModelSteel, ...], tables("steel", 50)] = ()
    patch: Annotated[tuple[ModelPatch, ...], tables("patch", 1000)] = ()
