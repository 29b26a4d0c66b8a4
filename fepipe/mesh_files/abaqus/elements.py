"""Shells, beams and rods with their sections. Sideways is a beam's 1-axis, and up is its 2-axis."""

import numpy as np

from fepipe.fem.structure import Indices
from fepipe.mesh_files import sections
from fepipe.mesh_files.abaqus.assembly import SECTIONS, Instance
from fepipe.mesh_files.abaqus.blocks import Block, padded, plain
from fepipe.mesh_files.abaqus.geometry import BEAM, MASS, ROD, SHELL, Geometry
from fepipe.mesh_files.draft import Remarks, checked_corners, square_to_axis
from fepipe.mesh_files.mesh import FileBeams, FileMaterial, FileSection, FileShells
from fepipe.mesh_files.numbering import to_real
from fepipe.mesh_files.systems import unit

_HARMLESS = "ELSET MATERIAL ORIENTATION CONTROLS POISSON DENSITY TEMPERATURE "
_OFFSETS = {"SPOS": "0.5", "SNEG": "-0.5"}
_DEFAULT_1_AXIS = [0.0, 0.0, -1.0]


class Elements:
    def __init__(self, geometry: Geometry, remarks: Remarks) -> None:
        self._geometry, self._remarks = geometry, remarks
        count = len(geometry.elements)
        self._property, self._material, self._section = np.zeros((3, count), np.int64)
        self._thickness, self._offset = np.zeros((2, count))
        self._first_axis = np.zeros((count, 3))
        self.materials: dict[FileMaterial, int] = {}
        self._sections: dict[FileSection, int] = {}
        self._material_blocks = {
            block.parameters.get("NAME"): block for _, block in geometry.blocks("MATERIAL")
        }
        numbers: dict[int, int] = {}  # the instances of one part share its sections' numbers
        for instance, block in geometry.blocks(*SECTIONS):
            with block.blamed(geometry.sources):
                rows = geometry.members("ELSET", block.need("ELSET"), instance)
                self._property[rows] = numbers.setdefault(id(block), len(numbers) + 1)
                self._assign(block, instance, rows)
        geometry.elements.refuse(
            np.flatnonzero((self._property == 0) & (geometry.kinds != MASS)),
            "it has no section. Give it one, or delete it if it is not structure.",
        )

    def shells(self) -> tuple[FileShells, Indices]:
        """Return the shells and their mid-side nodes."""
        geometry = self._geometry
        rows = np.flatnonzero(geometry.kinds == SHELL)
        nodes = geometry.connections[rows]
        shells = FileShells(
            geometry.elements.numbers(rows),
            geometry.elements.places[rows],
            checked_corners(nodes, geometry.elements, rows),
            self._thickness[rows],
            self._offset[rows],
            self._property[rows],
            self._material[rows],
        )
        return shells, nodes[:, 4:]

    def beams(self) -> tuple[FileBeams, Indices]:
        """Return the beams and rods, and their middle nodes."""
        geometry, elements = self._geometry, self._geometry.elements
        rows = np.flatnonzero(np.isin(geometry.kinds, (BEAM, ROD)))
        nodes, is_rod = geometry.connections[rows, :4], geometry.kinds[rows] == ROD
        elements.refuse(rows[(nodes[:, :2] < 0).any(axis=1)], "one of its ends has no node.")
        elements.refuse(
            rows[np.isin(nodes[:, :3], geometry.nodes_with_normals).any(axis=1) & ~is_rod],
            "its nodes have normals, which cannot be read. Orient the beam in its section.",
        )
        points = geometry.coordinates[nodes]
        towards = np.where(nodes[:, 3:] >= 0, points[:, 3] - points[:, 0], self._first_axis[rows])
        first_axis = square_to_axis(towards, points[:, :2], is_rod, elements, rows)
        beams = FileBeams(
            elements.numbers(rows),
            elements.places[rows],
            nodes[:, :2],
            np.cross(unit(points[:, 1] - points[:, 0]), first_axis),
            np.zeros((len(rows), 2, 3)),
            self._section[rows],
            self._property[rows],
            self._material[rows],
            tuple(self._sections),
        )
        return beams, nodes[:, 2]

    def _assign(self, block: Block, instance: Instance, rows: Indices) -> None:
        kind = {"BEAM": BEAM, "SOLI": ROD}.get(block.keyword[:4], SHELL)
        for row in rows[self._geometry.kinds[rows] != kind][:1]:
            name = self._geometry.elements.name(self._geometry.elements.keys[row])
            raise ValueError(f"its set holds {name}, which needs another kind of section.")
        if kind == SHELL:
            self._thickness[rows], self._offset[rows], material = self._plate(block)
        else:
            section, first_axis, material = self._rod(block) if kind == ROD else self._beam(block)
            self._section[rows] = self._sections.setdefault(section, len(self._sections))
            self._first_axis[rows] = first_axis @ instance.placement.axes
        if len(rows):
            self._material[rows] = self.materials.setdefault(material, len(self.materials))

    def _plate(self, block: Block) -> tuple[float, float, FileMaterial]:
        block.allow(_HARMLESS + "OFFSET COMPOSITE SECTIONINTEGRATION LAYUP")
        lines = list(block.lines())
        if "COMPOSITE" in block.parameters:
            materials = {self._named(plain("".join(fields[2:3]))) for fields in lines}
            if len(materials) != 1:
                raise ValueError("its layers must all be of one material.")
            material, thickness = materials.pop(), sum(to_real(fields[0]) for fields in lines)
        else:
            material = self._named(block.need("MATERIAL"))
            thickness = to_real(lines[0][0]) if lines else 0.0
        if thickness <= 0:
            raise ValueError("it needs a thickness above zero.")
        self._remarks.counts["membranes"] += block.keyword == "MEMBRANESECTION"
        # OFFSET runs from the mid-surface to the nodes, in thicknesses.
        offset = block.parameters.get("OFFSET", "0")
        return thickness, 0.0 - to_real(_OFFSETS.get(offset, offset)) * thickness, material

    def _rod(self, block: Block) -> tuple[FileSection, list[float], FileMaterial]:
        block.allow(_HARMLESS)
        section = sections.shapeless([*block.numbers(), [0.0]][0][0], is_rod=True)
        return section, _DEFAULT_1_AXIS, self._named(block.need("MATERIAL"))

    def _beam(self, block: Block) -> tuple[FileSection, list[float], FileMaterial]:
        block.allow(_HARMLESS + "SECTION OFFSET1 OFFSET2 ZERO LUMPED ROTARYINERTIA DEPENDENCIES")
        lines = block.numbers()
        if block.keyword == "BEAMSECTION" or "MATERIAL" in block.parameters:
            material = self._named(block.need("MATERIAL"))
        else:
            young, shear = padded(lines.pop() if len(lines) > 1 else [], 2)
            if min(young, shear) <= 0:
                raise ValueError("its third line needs Young's modulus and the shear modulus.")
            material = FileMaterial(block.title, block.start, young)
        sizes, direction = [*lines, [], []][:2]
        section = _shape(block.parameters.get("SECTION", "GENERAL"), sizes)
        for option in block.options:
            section = sections.moved(section, *padded([*option.numbers(), []][0], 2))
        # CalculiX's offsets run from the beam's middle to its nodes, in its two thicknesses.
        side, up = (to_real(block.parameters.get(f"OFFSET{axis}", "0")) for axis in "12")
        if side or up:
            if section.shape not in ("RECT", "BOX"):
                raise ValueError("OFFSET1 and OFFSET2 can be read only for RECT and BOX.")
            section = sections.moved(section, -side * sizes[0], -up * sizes[1])
        return section, padded(direction, 3) if any(direction) else _DEFAULT_1_AXIS, material

    def _named(self, name: str) -> FileMaterial:
        if name not in self._material_blocks:
            raise ValueError(f"the material {name[:80]!r} is not defined.")
        for elastic in self._material_blocks[name].options:
            with elastic.blamed(self._geometry.sources):
                if elastic.parameters.get("TYPE", "ISO") not in ("ISO", "ISOTROPIC"):
                    raise ValueError("only an isotropic material can be read.")
                young = [*elastic.numbers(), [0.0]][0][0]
                if young <= 0:
                    raise ValueError("Young's modulus must be above zero.")
                return FileMaterial(f"*MATERIAL {name}", self._material_blocks[name].start, young)
        raise ValueError(f"the material {name} has no *ELASTIC.")


def _shape(name: str, sizes: list[float]) -> FileSection:
    a, b, c, d, e, f, g = padded(sizes, 7)
    match name:
        case "RECT":
            return sections.bar(name, a, b)
        case "I" | "T":  # the origin's height, the height, two widths, and three thicknesses
            return sections.moved(sections.flanged(name, b, g, (c, e), (d, f)), 0.0, -a)
        case "L":
            return sections.angle(name, a, b, c, d)
        case "BOX":
            return sections.box(name, a, b, c, d, e, f)
        case "PIPE":
            return sections.tube(name, a, a - b)
        case "CIRC" if b in (0, a):  # Abaqus gives the radius, and CalculiX two diameters
            return sections.tube(name, a / 2 if b else a)
        case "GENERAL":
            return sections.shapeless(a)
    raise ValueError(
        f"the shape {name[:20]} cannot be read. "
        "The shapes that can are RECT, I, T, L, BOX, PIPE, a round CIRC, and GENERAL."
    )
