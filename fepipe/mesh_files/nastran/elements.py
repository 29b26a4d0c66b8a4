"""Shells, beams and rods, with their properties, orientations and offsets."""

import math
import re

import numpy as np

from fepipe.fem.structure import Floats, Indices
from fepipe.mesh_files.draft import checked_corners, square_to_axis
from fepipe.mesh_files.mesh import FileBeams, FileShells
from fepipe.mesh_files.nastran.bulk import Bulk
from fepipe.mesh_files.nastran.cards import Card
from fepipe.mesh_files.nastran.grids import Grids
from fepipe.mesh_files.nastran.properties import Properties
from fepipe.mesh_files.numbering import Numbering, to_real
from fepipe.mesh_files.systems import unit


def number_elements(bulk: Bulk) -> Numbering:
    """The shells come first, and then the beams."""
    keys, places = bulk.shells[0::11], bulk.shells[1::11]
    for card in bulk.lists["beams"]:
        with card.blamed(bulk.sources):
            keys.append(card.whole(0))
            places.append(card.place)
    elements = Numbering(bulk.sources, "element", keys, places)
    elements.refuse_repeats()
    return elements


def read_shells(
    bulk: Bulk, grids: Grids, elements: Numbering, properties: Properties
) -> tuple[FileShells, Indices]:
    """Return the shells and their mid-side nodes."""
    table = np.array(bulk.shells, np.int64).reshape(-1, 11)
    rows = np.arange(len(table))
    nodes = grids.nodes.rows_for(table[:, 3:], elements, rows)
    numbers, first, which = np.unique(table[:, 2], return_index=True, return_inverse=True)
    values = np.zeros((len(numbers), 2))
    for index, number in enumerate(numbers.tolist()):
        try:
            values[index] = properties.shell(number)
        except ValueError as error:
            elements.refuse([first[index]], str(error))
    thickness = values[which, 0]
    for row, (are_factors, given) in bulk.corner_thicknesses.items():
        scale = thickness[row] if are_factors else 1.0
        corners = [thickness[row] if math.isnan(each) else each * scale for each in given]
        thickness[row] = np.min(corners)
        bulk.remarks.counts["tapered"] += int(max(corners) > thickness[row])
    elements.refuse(rows[~(thickness > 0)], "neither it nor its PSHELL has a thickness above zero.")
    shells = FileShells(
        elements.numbers(rows),
        elements.places[rows],
        checked_corners(nodes, elements, rows),
        thickness,
        np.array(bulk.shell_offsets),
        table[:, 2].copy(),
        values[which, 1].astype(np.int64),
    )
    return shells, nodes[:, 4:]


def read_beams(bulk: Bulk, grids: Grids, elements: Numbering, properties: Properties) -> FileBeams:
    cards = bulk.lists["beams"]
    rows = len(elements) - len(cards) + np.arange(len(cards))
    table, vectors = np.zeros((len(cards), 6), np.int64), np.zeros((len(cards), 3, 3))
    codes = np.full((len(cards), 3), "G")
    for index, card in enumerate(cards):
        with card.blamed(bulk.sources):
            table[index], vectors[index], codes[index] = _beam(card, bulk, properties)
    nodes = grids.nodes.rows_for(table[:, :3], elements, rows)
    elements.refuse(rows[(nodes[:, :2] < 0).any(axis=1)], "one of its ends has no node.")
    points = grids.coordinates[nodes]
    is_rod = np.array([each.rod for each in properties.sections], bool)[table[:, 4]]

    if grids.axes is not None:
        turned = np.einsum("bvi,bvij->bvj", vectors, grids.axes[nodes[:, [0, 0, 1]]])
        vectors = np.where((codes == "G")[:, :, None], turned, vectors)
    towards = np.where(nodes[:, 2:] >= 0, points[:, 2] - points[:, 0], vectors[:, 0])
    along_nodes = _element_axes(points[:, 1] - points[:, 0], towards)
    offsets = np.where(
        (codes[:, 1:] == "O")[:, :, None], vectors[:, 1:] @ along_nodes, vectors[:, 1:]
    )
    return FileBeams(
        elements.numbers(rows),
        elements.places[rows],
        nodes[:, :2],
        square_to_axis(towards, points[:, :2] + offsets, is_rod, elements, rows),
        offsets,
        section=table[:, 4],
        property=table[:, 3],
        material=table[:, 5],
        sections=tuple(properties.sections),
    )


def _element_axes(axis: Floats, towards: Floats) -> Floats:
    third = np.cross(axis, towards)
    return unit(np.stack([axis, np.cross(third, axis), third], axis=1))


def _beam(card: Card, bulk: Bulk, properties: Properties) -> tuple[list[int], Floats, list[str]]:
    """Return GA, GB, G0, property, section and material; orientation and offsets; and OFFT."""
    vectors, third, code = np.zeros((3, 3)), 0, "GGG"
    if card.name == "CONROD":
        return [card.whole(1), card.whole(2), 0, 0, *properties.beam(card, 0)], vectors, list(code)
    for default in bulk.lists.get({"CBAR": "BAROR", "CBEAM": "BEAMOR"}.get(card.name, ""), ()):
        fields = [card.text(index) for index in range(16)]
        fields[1], fields[7] = fields[1] or default.text(1), fields[7] or default.text(7)
        if not any(fields[4:7]):
            fields[4:7] = map(default.text, (4, 5, 6))
        card = Card(card.name, fields, card.place, [])
    number = card.whole(1, card.whole(0))
    if card.name != "CROD":
        if card.whole(8, 0) or card.whole(9, 0):
            raise ValueError("pin flags cannot be read. Remove them, or make the member a rod.")
        if card.text(4).isdigit() and not (card.text(5) or card.text(6)):
            third = card.whole(4)
        vectors[:] = card.reals(4, 3), card.reals(10, 3), card.reals(13, 3)
        if re.fullmatch("[GB][GOE][GOE]", card.text(7)):
            code = card.text(7).replace("E", "O")
        elif card.text(7) and to_real(card.text(7)):
            raise ValueError("a built-in twist cannot be read. Leave that field blank.")
    ends = card.whole(2), card.whole(3)
    return [*ends, third, number, *properties.beam(card, number)], vectors, list(code)
