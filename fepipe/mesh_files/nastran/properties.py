"""The properties and materials that elements use. Sideways is the element's -z, and up is its y."""

import math

from fepipe.mesh_files import sections
from fepipe.mesh_files.mesh import FileMaterial, FileSection
from fepipe.mesh_files.nastran.bulk import Bulk
from fepipe.mesh_files.nastran.cards import Card
from fepipe.mesh_files.nastran.shapes import SHAPES

_PROPERTIES_OF = {"CBAR": ("PBAR", "PBARL"), "CBEAM": ("PBEAM", "PBEAML"), "CROD": ("PROD",)}
_TAPERED = (
    "the section changes along the beam, which cannot be read. Give each element one section."
)


class Properties:
    def __init__(self, bulk: Bulk) -> None:
        self._bulk = bulk
        self.materials: dict[FileMaterial, int] = {}
        self.sections: dict[FileSection, int] = {}
        self._beams: dict[tuple[str, int], tuple[int, int]] = {}

    def shell(self, number: int) -> tuple[float, int]:
        """Return the thickness, which is NaN if the elements must give it, and the material."""
        card = self._card("property", number, "PSHELL")
        with card.blamed(self._bulk.sources):
            if not math.isclose(card.real(4, 1.0), 1.0, rel_tol=0.01):
                raise ValueError(
                    f"12I/T**3 is {card.real(4):g}, so this is not a plain plate. If it stands for "
                    "stiffeners or corrugations, model those as shells. Otherwise set it to 1."
                )
            membrane = self._material(card.whole(1))
            if not card.whole(3, 0):
                self._bulk.remarks.counts["membranes"] += 1
            elif self._material(card.whole(3)).youngs_modulus != membrane.youngs_modulus:
                raise ValueError("MID1 and MID2 differ, so this is not a plain plate.")
            if any(card.reals(10, 6)):
                raise ValueError("MID4 and the fields after it cannot be read. Leave them blank.")
            return card.real(2, math.nan), self.materials.setdefault(membrane, len(self.materials))

    def beam(self, element: Card, number: int) -> tuple[int, int]:
        """Return the rows of an element's section and material."""
        if element.name == "CONROD":
            return self._rows(sections.shapeless(element.real(4), is_rod=True), element.whole(3))
        if (element.name, number) not in self._beams:
            card = self._card("property", number, *_PROPERTIES_OF[element.name])
            with card.blamed(self._bulk.sources):
                self._beams[element.name, number] = self._rows(_section(card), card.whole(1))
        return self._beams[element.name, number]

    def _rows(self, section: FileSection, material: int) -> tuple[int, int]:
        return (
            self.sections.setdefault(section, len(self.sections)),
            self.materials.setdefault(self._material(material), len(self.materials)),
        )

    def _card(self, table: str, number: int, *names: str) -> Card:
        card = self._bulk.card(table, number)
        if card.name not in names:
            reason = f"it is used where only {' or '.join(names)} can be read."
            raise card.refusal(self._bulk.sources, reason)
        return card

    def _material(self, number: int) -> FileMaterial:
        card = self._card("material", number, "MAT1")
        with card.blamed(self._bulk.sources):
            shear, poisson = card.real(2, 0.0), card.real(3, 0.0)
            young = card.real(1, 2 * shear * (1 + poisson) if card.text(3) else 0.0)
            if young <= 0:
                raise ValueError("Young's modulus must be above zero.")
        return FileMaterial(f"MAT1 {number}", card.place, young)


def _section(card: Card) -> FileSection:
    if card.name in ("PROD", "PBAR", "PBEAM"):
        return sections.shapeless(card.real(2), is_rod=card.name == "PROD")
    if card.text(3) not in SHAPES or card.text(2) not in ("", "MSCBML0", "MSCBMLO"):
        raise ValueError(
            f"the shape {card.text(2)} {card.text(3)}".replace("  ", " ")
            + f" cannot be read. The shapes that can are {', '.join(SHAPES)}."
        )
    count, draw = SHAPES[card.text(3)]
    sizes = [card.real(8 + index) for index in range(count)]
    if min(sizes) < 1e-9 and card.text(3) != "TUBE":
        raise ValueError("every dimension must be above zero.")
    section = sections.mirrored(draw(*sizes))
    if card.name == "PBARL":  # a CBAR lies on its centroid, and a CBEAM on its shear centre
        return sections.on_centroid(section)
    for station in range(9 + count, len(card.fields), count + 3):
        _check_even(card, station + 2, sizes)
    return section


def _check_even(card: Card, first: int, values: list[float]) -> None:
    for index, value in enumerate(values, first):
        if not math.isclose(card.real(index, value), value, rel_tol=1e-4):
            raise ValueError(_TAPERED)
