"""The files of a deck's results folder."""

from pathlib import Path

import meshio

from fepipe.deck.assess import SolvedLoad
from fepipe.deck.mesh import DeckModel
from fepipe.deck.response import SHIP_AXES

RESULT_FILE, CASE_FILE = "deck.json", "deck-case.toml"


def write_fields(model: DeckModel, solved: SolvedLoad, folder: Path) -> None:
    """In the ship's axes. No fitting's name has a `+`, so the files cannot clash."""
    structure, result = model.structure, solved.result
    mesh = meshio.Mesh(
        structure.coordinates @ SHIP_AXES.T,
        [("quad", structure.shells.nodes)],
        point_data={
            "displacement_mm": solved.displacement[:, :3] @ SHIP_AXES.T,
            "force_n": solved.forces[:, :3] @ SHIP_AXES.T,
        },
        cell_data={
            "thickness_mm": [structure.shells.thickness],
            "von_mises_mpa": [solved.von_mises],
            "von_mises_envelope_mpa": [solved.envelope],
        },
    )
    mesh.write(folder / f"{result.fitting}+{result.load}.vtu")
