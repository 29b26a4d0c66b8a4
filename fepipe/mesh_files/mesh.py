"""A mesh as its file gives it, as plain data in mm, N and MPa, and in the file's basic axes.

Elements, links, supports and sets refer to nodes and elements by their rows in these arrays.
The file's own numbers are kept beside them, for everything that is shown to the user.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from fepipe.errors import InputError
from fepipe.fem.structure import Flags, Floats, Indices, Rectangle

Units = Literal["m", "mm"]

# A place in the text is one integer, so that an array can hold the place of every element.
LINES_PER_FILE = 2**32


@dataclass(frozen=True)
class Numbers:
    """The file's own numbers of some nodes or elements.

    Each instance in an Abaqus assembly numbers its own, so a number can occur more than once.
    """

    values: Indices  # (rows,)
    instance: Indices  # (rows,), into `instances`
    instances: tuple[str, ...] = ("",)

    def __len__(self) -> int:
        return len(self.values)

    def label(self, row: int) -> str:
        """Return "17", or "HULL-1.17" where the file has several instances."""
        name = self.instances[self.instance[row]]
        return f"{name}.{self.values[row]}" if name else str(self.values[row])


@dataclass(frozen=True)
class FileShells:
    """Quadrilaterals and triangles. A triangle repeats its third node as its fourth."""

    numbers: Numbers
    places: Indices
    nodes: Indices  # (shells, 4)
    thickness: Floats  # (shells,)
    offset: Floats  # (shells,), from the nodes to the mid-surface, along the right-handed normal
    property: Indices  # (shells,): Nastran's number, or the section's place in the file, from 1
    material: Indices  # (shells,), into FileMesh.materials


@dataclass(frozen=True)
class FileSection:
    """A beam's section, placed relative to the line between the beam's offset ends.

    Sideways is `up` x the beam's axis, as in `BeamSection`. A section has no rectangles if it
    is round, or if the file gives no shape. A shape can have more than two rectangles.
    """

    shape: str  # the file's own word, such as "T", "L" or "BAR"; empty if it gives none
    rectangles: tuple[Rectangle, ...]
    area: float
    rod: bool = False  # it carries axial force alone


@dataclass(frozen=True)
class FileBeams:
    """Beams and rods with two nodes."""

    numbers: Numbers
    places: Indices
    nodes: Indices  # (beams, 2)
    up: Floats  # (beams, 3), a unit vector square to the axis: Nastran's y, or Abaqus's 2-axis
    offsets: Floats  # (beams, 2, 3), from each node to that end of the beam
    section: Indices  # (beams,), into `sections`
    property: Indices  # (beams,), numbered as the shells' properties are
    material: Indices  # (beams,), into FileMesh.materials
    sections: tuple[FileSection, ...]


@dataclass(frozen=True)
class RigidLinks:
    """Pairs of nodes that move as one body. An element with many followers has a row for each."""

    cards: NDArray[np.object_]  # (links,), such as "RBE2 8"; in Abaqus with the leader's number
    places: Indices
    leader: Indices  # (links,)
    follower: Indices  # (links,)
    tied: Flags  # (links, 6): the follower's freedoms that are tied, in its `FileSupports.axes`


@dataclass(frozen=True)
class FileSupports:
    fixed: Flags  # (nodes, 6), along and about each node's own axes
    axes: Floats | None  # (nodes, 3, 3), as `Structure.support_axes`; None for the basic axes


@dataclass(frozen=True)
class FileMaterial:
    card: str  # such as "MAT1 2"
    place: int
    youngs_modulus: float


@dataclass(frozen=True)
class NamedSet:
    shells: Indices
    beams: Indices


@dataclass(frozen=True)
class SourceFile:
    """A file that was read. `content` is the very bytes, for the copy in a results folder."""

    path: Path
    content: bytes


@dataclass(frozen=True, eq=False)
class FileMesh:
    """It holds only the nodes that an element or a rigid link uses."""

    node_numbers: Numbers
    coordinates: Floats  # (nodes, 3)
    shells: FileShells
    beams: FileBeams
    links: RigidLinks
    supports: FileSupports
    materials: tuple[FileMaterial, ...]
    sets: Mapping[str, NamedSet]  # by their names in capitals
    notes: tuple[str, ...]  # messages that say what was ignored or simplified
    files: tuple[SourceFile, ...]  # the main file, and then those that it includes
    sha256: str  # of all the files' contents

    def select(self, name: str | int) -> NamedSet | None:
        """Return the set of this name in any letter case, or else the property of this number."""
        key = str(name).strip().upper()
        if key in self.sets:
            return self.sets[key]
        if not (key.isascii() and key.isdigit() and len(key) < 18):
            return None
        shells, beams = (np.flatnonzero(x.property == int(key)) for x in (self.shells, self.beams))
        return NamedSet(shells, beams) if len(shells) + len(beams) else None

    def refusal(self, place: int, subject: str, reason: str) -> InputError:
        return InputError(f"{where(self.files, place)}: {subject}: {reason}")


def where(files: Sequence[SourceFile], place: int) -> str:
    file, line = divmod(int(place), LINES_PER_FILE)
    return f"{files[file].path}, line {line}"
