"""The base of every table of an input file."""

from collections.abc import Iterator
from typing import Any, ClassVar, Literal

from pydantic import BaseModel, ConfigDict, Field

from fepipe.inputs.fields import Name
from fepipe.inputs.kinds import FileKind

FORMAT = 1


class Table(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)
    if_no_key: ClassVar[str] = ""  # a sentence for those who look for a key that it does not have

    def walk(self) -> Iterator[tuple[str, Any]]:
        """Yield each key with its value, and those of the tables in it."""
        for key, value in self:
            yield key, value
            for each in value if isinstance(value, tuple) else (value,):
                yield from each.walk() if isinstance(each, Table) else ()


class WholeFile(Table):
    """The keys above a file's first table, and its tables."""

    file_kind: ClassVar[FileKind]

    format: Literal[1] = Field(description=f"format = {FORMAT}, above the first table")
    name: Name = "Unnamed case"
