"""What there is to view: the positions of one side, solved or not."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from fepipe.layout.patch import Patch
from fepipe.output.stored import Stored, StoredShip
from fepipe.results.governing import governing_position, severity
from fepipe.results.position import Fields, PatchResult
from fepipe.results.ship import ShipResult, SideSummary
from fepipe.verdicts import WORST_FIRST
from fepipe.workers.events import Event, Listener


@dataclass(frozen=True)
class Subject:
    """A folder of meshes, and each one's result if it was solved."""

    title: str
    folder: Path
    positions: tuple[Patch | PatchResult, ...]
    yield_mpa: float | None
    read_fields: Callable[[str, list[Path]], Fields]  # of a named position, with these steps
    origin_m: tuple[float, float] = (0.0, 0.0)  # the drawing's x and z at the layout's origin
    is_imported: bool = False
    notices: tuple[str, ...] = ()

    @property
    def shift_m(self) -> tuple[float, float, float]:
        """From a node's coordinates to the drawing's. An imported mesh keeps those of its file."""
        x, z = (0.0, 0.0) if self.is_imported else self.origin_m
        return x, 0.0, z

    @property
    def worst_first(self) -> list[str]:
        """The positions' names. Those that are not solved keep their order."""
        solved = [each for each in self.positions if isinstance(each, PatchResult)]
        return [each.name for each in sorted(solved, key=severity) or self.positions]


def solved_subject(stored: Stored, listener: Listener) -> Subject | None:
    """Return the positions that have stored fields, or None if there are none."""
    result, patches = stored.result, tuple(filter(stored.has_fields, stored.meshed))
    if not patches:
        return None
    if (worst := governing_position(result.patches)) and worst not in patches:
        text = f"The governing position, {worst.name}, has no fields in {stored.path} to show."
        listener(Event("warning", text))
    return Subject(
        result.name,
        stored.path,
        patches,
        result.particulars.yield_mpa,
        stored.read_fields,
        (result.origin_x_m, result.origin_z_m),
        bool(result.mesh_sha256),
        stored.notices,
    )


def weakest_first(ship: ShipResult) -> list[SideSummary]:
    """Return the sides, with those that have no results last."""

    def strength(side: SideSummary) -> tuple[bool, int, float]:
        margin = side.governing_margin_percent or 0
        return side.folder is None, WORST_FIRST.index(side.verdict), margin

    return sorted(ship.sides, key=strength)


def side_subjects(
    ship: StoredShip, sides: Iterable[SideSummary], listener: Listener
) -> Iterator[Subject]:
    """Read one side after another, and pass over those that have nothing to show."""
    for side in sides:
        if (stored := ship.read_side(side)) and (subject := solved_subject(stored, listener)):
            yield subject
