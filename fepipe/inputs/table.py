"""The base of every table of an input file."""

from typing import ClassVar, Literal

from pydantic import BaseModel, ConfigDict, Field

from fepipe.inputs.fields import Name
from fepipe.inputs.kinds import FileKind

FORMAT = 1


class Table(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)


class WholeFile(Table):
    """The keys above a file's first table, and its tables."""

    file_kind: ClassVar[FileKind]

    format: Literal[1] = Field(description=f"format = {FORMAT}, above the first table")
    name: Name = "Unnamed case"
