"""A case whose side is measured on a mesh, and not built from its tables."""

from collections.abc import Callable
from typing import Any

from pydantic import Field

from fepipe.case import Case
from fepipe.case.schema.grillage import Grillage
from fepipe.case.schema.model import ModelCase
from fepipe.side.strengthening import Strengthening
from fepipe.side.structure import Side


class MeasuredCase(ModelCase):
    """Its `grillage` has only what the rules ask of one: the extent, the areas and the wear."""

    grillage: Grillage  # type: ignore[assignment]
    mesh_files: tuple[Any, ...] = Field(exclude=True)  # each a `SourceFile`
    mesh_sha256: str = Field(exclude=True)
    measure: Callable[[Case, Strengthening], Side] = Field(exclude=True)
