"""From a file's name to its mesh."""

from pathlib import Path

from fepipe.errors import InputError
from fepipe.mesh_files.mesh import FileMesh, Units


def read_mesh(path: Path, units: Units) -> FileMesh:
    """Read Nastran bulk data, or Abaqus or CalculiX input, with all the files that it includes."""
    raise InputError(f"{path}: no format of mesh in {units} can be read yet.")
