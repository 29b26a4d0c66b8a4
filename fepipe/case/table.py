"""The base of every table of a case file."""

from typing import ClassVar

from pydantic import BaseModel, ConfigDict

from fepipe.case.kinds import FileKind


class Table(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)


class WholeFile(Table):
    """The keys above a file's first table, and its tables."""

    file_kind: ClassVar[FileKind]
