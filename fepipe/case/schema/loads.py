"""The load cases besides a Polar Class: another ice class, and loads given as they are."""

import re
from typing import TYPE_CHECKING, Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from fepipe.inputs.fields import LoadPressure, LoadSize, Name
from fepipe.inputs.spelling import show
from fepipe.inputs.values import Choice, title
from fepipe.rules.class_keys import BeltLoad, ClassKeys
from fepipe.rules.families import CLASS_NAMES, KEYS, REGIONS


def _load_name(value: Any) -> str:
    name = title(value)
    if not re.fullmatch(r"[^\W_][\w-]{0,29}", name):
        raise ValueError(
            f"{show(name)} cannot start the names of result files. Use up to 30 letters, digits, "
            "hyphens and underscores, and put a longer description in `source`."
        )
    return name


class GivenLoad(BeltLoad):
    name: Annotated[str, BeforeValidator(_load_name)] = Field(
        description="a short name, which starts the names of its patches"
    )
    source: Name | None = None
    pressure_mpa: LoadPressure = Field(description="the pressure to carry, with every factor in it")
    height_m: LoadSize = Field(description="the patch's height")
    length_m: LoadSize = Field(description="the patch's length along the ship")


if TYPE_CHECKING:
    IceClassLoad = ClassKeys
else:

    class IceClassLoad(*KEYS):
        """The keys of every family of classes. Validation refuses those of another family."""

        name: Choice[Literal[CLASS_NAMES]] = Field(description=f"one of {', '.join(CLASS_NAMES)}")
        region: Choice[Literal[REGIONS]] | None = None
