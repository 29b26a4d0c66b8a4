"""The keys of [ice_class] that belong to the Baltic classes."""

from collections.abc import Iterator
from typing import Annotated

from pydantic import Field

from fepipe.inputs.fields import Flag, Thickness, YieldStress
from fepipe.inputs.problems import Problem
from fepipe.inputs.table import Table
from fepipe.inputs.unvalidated import Unvalidated
from fepipe.inputs.values import number
from fepipe.rules.baltic.formulas.classes import BALTIC_CLASSES, BALTIC_REGIONS, BalticClass
from fepipe.rules.class_keys import TABLE, ClassKeys

_Distance = Annotated[float, number(0.1, 10, "m")]
_REGIONS_OF_KEYS = {
    "blunt_bow": ("bow",),
    "forefoot": ("bow",),
    "upper_bow_belt": ("bow", "midbody"),
}


class PlateStem(Table):
    thickness_mm: Thickness = Field(description="the plate's thickness, as built or net")
    yield_mpa: YieldStress | None = None
    support_spacing_m: _Distance = Field(
        description="the distance between the floors or brackets that support the plate"
    )
    vertical_support_spacing_m: _Distance | None = None
    bracket_thickness_mm: Thickness = Field(description="the thickness of those floors or brackets")


class Keys(ClassKeys):
    names = BALTIC_CLASSES
    regions = BALTIC_REGIONS

    name: BalticClass  # the whole table has the choice of names
    upper_bow_belt: Flag | None = None
    forefoot: Flag | None = None
    blunt_bow: Flag | None = None
    top_wing_tank: Flag | None = None
    boundary_factor: Annotated[float, number(4, 13.3)] | None = None
    tripping_support_spacing_m: _Distance | None = None
    plate_stem: PlateStem | None = None

    @classmethod
    def problems(cls, draft: Unvalidated) -> Iterator[Problem]:
        if not draft.has(TABLE, "region"):
            yield Problem((TABLE, "region"), 'is missing. Add it: "bow", "midbody" or "stern".')
        if draft.has("ship") and not draft.has("ship", "power_kw"):
            yield Problem(
                ("ship", "power_kw"),
                "is missing, and the ice pressure of a Baltic class follows from it. Add the "
                "continuous engine output that is available in ice, with any shaft motors (4.2.2).",
            )
        region = next((r for r in BALTIC_REGIONS if draft.says((TABLE, "region"), r)), None)
        for key, regions in _REGIONS_OF_KEYS.items():
            if region and region not in regions and draft.sound(TABLE, key):
                yield Problem((TABLE, key), f"does not apply in the {region}. Remove it.")
