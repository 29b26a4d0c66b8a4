"""Work on the model of one patch, whose record a batch can store."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import ClassVar, Generic, TypeVar

from fepipe.fem.settings import Settings
from fepipe.layout.patch import Patch
from fepipe.model.source import ModelSource
from fepipe.results.position import Fields
from fepipe.workers.events import Event
from fepipe.workers.task import Failure, Progress

Record = TypeVar("Record")


@dataclass(frozen=True, kw_only=True)
class Job(ABC, Generic[Record]):
    """A task with all that a worker needs. Its contents alone are its identity."""

    record_type: ClassVar[type]

    label: str  # names it in progress and logs
    source: ModelSource
    patch: Patch
    settings: Settings

    @property
    def patches(self) -> tuple[Patch, ...]:
        """Those under which its model is fine."""
        return (self.patch,)

    @abstractmethod
    def perform(self, threads: int, progress: Progress | None) -> tuple[Record, Fields | None]: ...

    @abstractmethod
    def unfinished(self, failure: Failure, points: Sequence[tuple[float, float]]) -> Record:
        """Return the record of a job that broke, after these pressures and deflections."""

    def news(self, record: Record) -> list[Event]:
        """Return the events that announce a record. The last is the `finished` event."""
        return [Event("finished", "solved", self.label)]

    def write_files(self, record: Record, fields: Fields | None, folder: Path) -> None:
        """Write the files that belong in the results folder."""
