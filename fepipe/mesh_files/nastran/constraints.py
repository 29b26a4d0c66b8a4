"""Supports and rigid elements."""

import itertools
import re

import numpy as np

from fepipe.fem.structure import Indices
from fepipe.mesh_files.draft import ALL_FREEDOMS, SPREADS_LOAD, Constraints, used_nodes
from fepipe.mesh_files.nastran.bulk import Bulk
from fepipe.mesh_files.nastran.cards import Card, ranges
from fepipe.mesh_files.nastran.grids import Grids, freedoms
from fepipe.mesh_files.numbering import Numbering

_CHOSEN = re.compile(r"[ \t]*SPC[ \t]*=[ \t]*(\d{1,12})", re.I)


def read_constraints(
    bulk: Bulk, grids: Grids, control: list[tuple[int, str]], *connections: Indices
) -> Constraints:
    """`control` has the lines above the bulk data, and `connections` the nodes of all elements."""
    nodes = grids.nodes
    constraints = Constraints(len(nodes))
    constraints.fixed |= grids.fixed
    for card in _chosen_supports(bulk, control):
        with card.blamed(bulk.sources):
            if card.name == "SPC1":
                constraints.fixed[_listed(card.fields[2:], nodes)] |= freedoms(card.text(1))
                continue
            for at in filter(card.text, (1, 4)):
                constraints.fixed[nodes.rows([card.whole(at)])] |= freedoms(card.text(at + 1))
                bulk.remarks.counts["moved_supports"] += bool(card.real(at + 2, 0.0))
    for card in bulk.lists["links"]:
        with card.blamed(bulk.sources):
            _add_link(card, nodes, constraints)

    used = used_nodes(len(nodes), constraints.links(), *connections)
    for card in bulk.lists["RBE3"]:
        with card.blamed(bulk.sources):
            (reference,) = nodes.rows([card.whole(2)])
            if used[reference] or constraints.fixed[reference].any() or "UM" in card.fields:
                raise ValueError(SPREADS_LOAD)
            used[reference] = True
        bulk.remarks.ignored["RBE3"] += 1
    return constraints


def _chosen_supports(bulk: Bulk, control: list[tuple[int, str]]) -> list[Card]:
    """Return the cards of the first set that the case control chooses, or else all of them."""
    cards = [card for card in bulk.lists["supports"] if card.name != "SPCADD"]
    matches = [(place, _CHOSEN.match(line)) for place, line in control]
    choices = [(place, int(match[1])) for place, match in matches if match]
    if not choices:
        return cards
    # A choice in the first subcase overrides one above the subcases.
    subcases = [row for row, (_, line) in enumerate(control) if re.match(r"\s*SUBC", line, re.I)]
    end = subcases[1] if len(subcases) > 1 else len(control)
    early = sum(bool(match) for _, match in matches[:end])
    wanted = {choices[max(early - 1, 0)][1]}
    chosen = []
    for card in sorted(bulk.lists["supports"], key=lambda card: card.name != "SPCADD"):
        with card.blamed(bulk.sources):
            if card.whole(0) in wanted and card.name == "SPCADD":
                wanted.update(ranges(card.fields[1:])[0])
            elif card.whole(0) in wanted:
                chosen.append(card)
    bulk.remarks.counts["other_supports"] = len(cards) - len(chosen)
    return chosen


def _listed(fields: list[str], nodes: Numbering) -> Indices:
    singles, spans = ranges(fields)
    return np.concatenate([nodes.rows(singles), *(nodes.between(*span) for span in spans)])


def _add_link(card: Card, nodes: Numbering, constraints: Constraints) -> None:
    origin = f"{card.name} {card.whole(0)}", card.place
    if card.name == "RBE2":  # a real number after its nodes is the thermal expansion
        listed = list(itertools.takewhile(lambda text: "." not in text, card.fields[3:]))
        (leader,) = nodes.rows([card.whole(1)])
        constraints.link(*origin, leader, _listed(listed, nodes), freedoms(card.text(2)))
        return
    ends = nodes.rows([card.whole(1), card.whole(2)])
    independent = [freedoms(card.text(index)).all() for index in (3, 4)]
    if not any(independent) and (card.text(3) or card.text(4)):
        raise ValueError("it can be read only if one end has all six independent freedoms.")
    follower = 0 if independent[1] else 1
    tied = freedoms(card.text(5 + follower))
    constraints.link(
        *origin, ends[1 - follower], ends[[follower]], tied if tied.any() else ALL_FREEDOMS
    )
