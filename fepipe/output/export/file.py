"""An export on disk: writing a deck, and knowing an earlier export by its content."""

from pathlib import Path

from fepipe.output.export.input_deck import InputDeck
from fepipe.output.export.keywords import abaqus_deck, calculix_deck
from fepipe.output.export.nastran import nastran_deck

_OPENING_BYTES = 100


def write_deck(deck: InputDeck, to: str, quadratic: bool, path: Path) -> None:
    if to == "calculix":
        lines = calculix_deck(deck, quadratic=quadratic)
    else:
        lines = abaqus_deck(deck) if to == "abaqus" else nastran_deck(deck)
    with path.open("w", encoding="ascii", newline="\n") as file:
        file.writelines(f"{line}\n" for line in lines)


def is_export(path: Path) -> bool:
    """A deck by its first line; a VTU by its arrays, since a result's has displacements too."""
    with path.open("rb") as file:
        opening = file.read(_OPENING_BYTES)
        if b"<VTKFile" not in opening:
            return opening.startswith((b"** fepipe ", b"$ fepipe "))
        whole = opening + file.read()
    return b'Name="load_n_per_mpa"' in whole and b'Name="displacement_mm"' not in whole
