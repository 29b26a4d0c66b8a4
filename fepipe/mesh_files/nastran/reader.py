"""From the text of a Nastran deck to a draft of its mesh."""

import itertools
import re

import numpy as np

from fepipe.mesh_files.draft import Draft, Remarks
from fepipe.mesh_files.nastran.bulk import Bulk
from fepipe.mesh_files.nastran.cards import read_cards
from fepipe.mesh_files.nastran.constraints import read_constraints
from fepipe.mesh_files.nastran.elements import number_elements, read_beams, read_shells
from fepipe.mesh_files.nastran.grids import Grids
from fepipe.mesh_files.nastran.names import read_sets
from fepipe.mesh_files.nastran.properties import Properties
from fepipe.mesh_files.sources import Sources

_INCLUDE = re.compile(
    r"""^[ \t]*INCLUDE\b[ \t,]*\n?[ \t]*(?P<name>'[^']{0,2000}'|"[^"]{0,2000}"|[^$\n]*).*""",
    re.I | re.M,
)
_BEGIN_BULK = re.compile(r"^[ \t]*BEGIN[ \t]+BULK[ \t]*(?:\$.*)?$", re.I | re.M)
_CONTROL_END = re.compile(r"^[ \t]*CEND\b", re.I | re.M)
_MESH_CARD = re.compile(r"(GRID|C(?:QUAD|TRIA)\w|CBAR|CBEAM|CROD|RBE2)(?:\*|[ \t,]+\d)", re.I)
_END = re.compile(r"^[ \t]*ENDDATA", re.I | re.M)


def read_nastran(sources: Sources) -> Draft:
    passages = sources.passages(_INCLUDE)
    lines = itertools.chain.from_iterable(passage.lines() for passage in passages)
    control: list[tuple[int, str]] = []
    if any(_BEGIN_BULK.search(passage.text) for passage in passages):
        control += itertools.takewhile(lambda line: not _BEGIN_BULK.match(line[1]), lines)
    for place, line in control:
        if match := _MESH_CARD.match(line):
            raise sources.refusal(place, match[1], "it stands above BEGIN BULK. Move it below.")

    remarks = Remarks()
    remarks.counts["no_end"] = bool(control) and not any(_END.search(x.text) for x in passages)
    bulk = Bulk(sources, remarks)
    for card in read_cards(lines, sources, remarks):
        try:
            bulk.add(card)
        except ValueError as error:
            is_control = not control and _CONTROL_END.search(sources.main_text)
            raise card.refusal(sources, "BEGIN BULK is missing." if is_control else error) from None

    grids, elements, properties = Grids(bulk), number_elements(bulk), Properties(bulk)
    shells, middles = read_shells(bulk, grids, elements, properties)
    beams = read_beams(bulk, grids, elements, properties)
    numbers = np.append(shells.property, beams.property)
    return Draft(
        grids.nodes,
        grids.coordinates,
        grids.axes,
        shells,
        middles,
        beams,
        np.full(len(beams.nodes), -1),
        read_constraints(bulk, grids, control, shells.nodes, middles, beams.nodes),
        tuple(properties.materials),
        read_sets(bulk, passages, control, elements, numbers),
        remarks,
    )
