"""The nodes and elements of all instances, and the sets of them."""

import re
from array import array
from collections.abc import Iterator

import numpy as np

from fepipe.fem.structure import Floats, Indices
from fepipe.mesh_files.abaqus.assembly import Instance
from fepipe.mesh_files.abaqus.blocks import Block, padded, plain
from fepipe.mesh_files.draft import NO_ROWS, NOT_READ
from fepipe.mesh_files.numbering import KEYS_PER_INSTANCE, Numbering, check_count, to_real, to_whole
from fepipe.mesh_files.sources import Sources
from fepipe.mesh_files.systems import BASIC, System, axes_along

SHELL, BEAM, ROD, MASS = range(4)
# Each family of types has its kind and its count of nodes. Its columns pick eight nodes from the
# element's own, where -1 is none: a shell's corners and middles, or a beam's ends, its middle and
# the node that orients it.
_TYPES = (
    (r"S4R?5?|S4RSW?|M3D4R?", SHELL, 4, (0, 1, 2, 3)),
    (r"S3R?S?|STRI3|M3D3", SHELL, 3, (0, 1, 2, 2)),
    (r"S8R?5?|M3D8R?", SHELL, 8, (0, 1, 2, 3, 4, 5, 6, 7)),
    (r"S6|STRI65|M3D6", SHELL, 6, (0, 1, 2, 2, 3, 4, -1, 5)),
    (r"B31(OS)?[HR]?|B33H?", BEAM, 2, (0, 1, -1, 2)),
    (r"B32(OS)?[HR]?", BEAM, 3, (0, 2, 1, 3)),
    (r"T3D2H?", ROD, 2, (0, 1)),
    (r"T3D3H?", ROD, 3, (0, 2, 1)),
    (r"MASS|ROTARYI", MASS, 1, (0,)),
)


class Geometry:
    def __init__(self, sources: Sources, instances: list[Instance]) -> None:
        self.sources, self.instances = sources, instances
        self._by_name = {each.name: each for each in instances}
        self._nodes, self._elements = array("q"), array("q")  # a key and a place for each
        self._points: list[Floats] = [np.zeros((0, 3))]
        self._connections: list[Indices] = [np.zeros((0, 8), np.int64)]
        self._kinds: list[Indices] = [NO_ROWS]
        self.nodes_with_normals: list[int] = []
        # Rows by the set's name, which starts with its instance's name and a dot
        self.sets: dict[str, dict[str, list[Indices]]] = {"NSET": {}, "ELSET": {}}
        for instance in instances:
            system = BASIC
            for block in instance.blocks:
                with block.blamed(sources):
                    if block.keyword == "SYSTEM":
                        system = _system(block)
                    elif block.keyword == "NODE":
                        self._add_nodes(block, instance, system)
                    elif block.keyword == "ELEMENT":
                        self._add_elements(block, instance)
                    check_count(len(self._nodes) // 2, len(self._elements) // 2)

        names = [each.name for each in instances]
        if len(np.unique(np.array(self._nodes[::2]) // KEYS_PER_INSTANCE)) < 2:
            names = [""] * len(names)
        self.nodes = Numbering(sources, "node", self._nodes[::2], self._nodes[1::2], *names)
        keys, places = self._elements[::2], self._elements[1::2]
        self.elements = Numbering(sources, "element", keys, places, *names)
        self.coordinates, self.kinds = np.vstack(self._points), np.concatenate(self._kinds)
        self.nodes.refuse_repeats(self.coordinates)
        self.elements.refuse_repeats()
        every = np.arange(len(self.elements))
        self.connections = self.nodes.rows_for(np.vstack(self._connections), self.elements, every)
        for instance, block in self.blocks("NSET", "ELSET"):
            with block.blamed(sources):
                self._add_set(block, instance)

    def blocks(self, *keywords: str) -> Iterator[tuple[Instance, Block]]:
        """Yield the blocks of the parts, and then those that may refer to them."""
        for instance in (*self.instances[1:], self.instances[0]):
            yield from ((instance, each) for each in instance.blocks if each.keyword in keywords)

    def members(self, kind: str, name: str, instance: Instance) -> Indices:
        """Return the rows that a set's name or a number stands for, such as 17 or HULL-1.17."""
        name, sets = plain(name), self.sets[kind]
        if (full := _full_name(instance, name)) in sets:
            if len(sets[full]) > 1:
                rows = np.concatenate(sets[full])
                sets[full] = [rows[np.sort(np.unique(rows, return_index=True)[1])]]
            return sets[full][0]
        key = self._key(name, instance)
        if key is None:
            raise ValueError(f"the set {name[:80]!r} is not defined.")
        return (self.nodes if kind == "NSET" else self.elements).rows([key])

    def _key(self, name: str, instance: Instance) -> int | None:
        owner, dot, number = name.rpartition(".")
        if not number.isdecimal() or (dot and owner not in self._by_name):
            return None
        return (self._by_name[owner] if dot else instance).first_key + to_whole(number)

    def _note_set(self, kind: str, block: Block, instance: Instance, rows: Indices) -> None:
        if name := block.parameters.get(kind):
            self.sets[kind].setdefault(_full_name(instance, name), []).append(rows)

    def _add_nodes(self, block: Block, instance: Instance, system: System) -> None:
        block.allow("NSET SYSTEM INPUT")
        first, values = len(self._nodes) // 2, array("d")
        for number, *fields in block.lines():
            point = [to_real(text) if text.strip() else 0.0 for text in fields]
            if len(point) != 3:
                if any(point[3:]):
                    self.nodes_with_normals.append(len(self._nodes) // 2)
                point = padded(point, 3)
            self._nodes.extend((instance.first_key + to_whole(number), block.place))
            values.extend(point)
        points, kind = np.reshape(values, (-1, 3)), block.parameters.get("SYSTEM", "R")
        if kind not in ("R", "C", "S"):
            raise ValueError("SYSTEM must be R, C or S.")
        if kind == "S":  # the angle round the axis comes first, and then that above the equator
            points = np.column_stack([points[:, 0], 90 - points[:, 2], points[:, 1]])
        points = System(kind, system.origin, system.axes).to_basic(points)
        self._points.append(instance.placement.to_basic(points))
        self._note_set("NSET", block, instance, first + np.arange(len(points)))

    def _add_elements(self, block: Block, instance: Instance) -> None:
        block.allow("TYPE ELSET INPUT")
        name = block.need("TYPE")
        family = next((each for each in _TYPES if re.fullmatch(each[0], name)), None)
        if family is None:
            raise ValueError(f"TYPE={name[:20]}: {NOT_READ}")
        _, kind, count, columns = family
        first, keys, base = len(self._elements) // 2, array("q"), instance.first_key
        nodes: list[int] = []
        for fields in block.lines():
            if not nodes:
                self._elements.extend((base + to_whole(fields.pop(0)), block.place))
            try:
                nodes += [base + to_whole(text) for text in fields]
            except ValueError:  # an element of the assembly names the instance of each node
                nodes += [self._key(plain(text), instance) or to_whole(text) for text in fields]
            if not nodes or len(nodes) > count + (kind == BEAM):
                raise ValueError(f"an element of the type {name} has {count} nodes.")
            if len(nodes) >= count:
                keys.extend(nodes + [0] * (count + 2 - len(nodes)))
                nodes = []
        if nodes:
            raise ValueError(f"its last element has fewer than {count} nodes.")
        table = np.array(keys, np.int64).reshape(-1, count + 2)
        self._connections.append(table[:, [*columns, *[-1] * (8 - len(columns))]])
        self._kinds.append(np.full(len(table), kind))
        self._note_set("ELSET", block, instance, first + np.arange(len(table)))

    def _add_set(self, block: Block, instance: Instance) -> None:
        kind, owner = block.keyword, instance
        block.allow("NSET ELSET INSTANCE GENERATE INTERNAL UNSORTED INPUT")
        block.need(kind)
        if "INSTANCE" in block.parameters:
            if block.need("INSTANCE") not in self._by_name:
                raise ValueError(f"the instance {block.need('INSTANCE')} is not defined.")
            owner = self._by_name[block.need("INSTANCE")]
        numbering = self.nodes if kind == "NSET" else self.elements
        is_chosen, keys = np.zeros(len(numbering), bool), []
        if kind == "NSET" and "ELSET" in block.parameters:
            nodes = self.connections[self.members("ELSET", block.need("ELSET"), owner)]
            is_chosen[nodes[nodes >= 0]] = True
        for fields in block.lines():
            if "GENERATE" in block.parameters:
                first, last, step = map(to_whole, [*fields, "", ""][:2] + (fields[2:3] or ["1"]))
                rows = numbering.between(owner.first_key + first, owner.first_key + last, step)
                is_chosen[rows] = True
                continue
            for text in filter(None, map(plain, fields)):
                if (key := self._key(text, owner)) is not None:
                    keys.append(key)
                else:
                    is_chosen[self.members(kind, text, owner)] = True
        rows = np.append(numbering.find(keys), np.flatnonzero(is_chosen))
        rows = rows[rows >= 0]
        if "UNSORTED" not in block.parameters:
            rows = numbering.find(np.unique(numbering.keys[rows]))
        self._note_set(kind, block, instance, rows)


def _full_name(instance: Instance, name: str) -> str:
    return f"{instance.name}.{name}" if instance.name else name


def _system(block: Block) -> System:
    """Read *SYSTEM: an origin, a point on the x axis, and a point in the xy plane."""
    lines = block.numbers()
    if not lines:
        return BASIC
    origin, on_x = np.reshape(padded(lines[0], 6), (2, 3))
    if len(lines[0]) <= 3:
        return System("R", origin, np.eye(3))
    if len(lines) > 1:
        return System("R", origin, axes_along(on_x - origin, padded(lines[1], 3) - origin))
    return System("R", origin, axes_along([0, 0, 1], on_x - origin)[[1, 2, 0]])
