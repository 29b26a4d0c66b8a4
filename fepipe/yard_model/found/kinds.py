"""Which members are frames, and which are the primary members that carry them.

A member's kind decides how it is judged, and never whether it is. A primary member has to carry
the pressure by its load curve, and any other must not keep a set between the primary members.
"""

from collections import Counter
from collections.abc import Mapping

import numpy as np

from fepipe.fem.structure import Flags, Indices
from fepipe.layout.member import PRIMARY_KINDS
from fepipe.yard_model.edges import components, dot
from fepipe.yard_model.found.lines import at
from fepipe.yard_model.found.network import BOUNDARY, Network
from fepipe.yard_model.found.shell import girthwise
from fepipe.yard_model.found.webs import Web

_OVER_NEIGHBOURS = 1.3  # in depth: a member among the frames is then a web frame or a stringer
_OVER_CROSSING = 1.1  # in depth: a member across the frames then carries them
_WIDEST_FRAMING_MM = 1500.0
_WIDEST_STRINGER_MM = 3000.0
_FRAMES_ON_A_CANTILEVER = 3  # with fewer, a plate that is held at one end is only a bracket


def is_upright(web: Web) -> bool:
    """Say whether a member runs up the girth, and not along the ship."""
    inboard = at(web.cuts, web.foot_girths, web.foot.inboard)
    rising = girthwise(inboard, float(np.sign(web.line[:, 1].mean()) or -1))
    return bool(abs(dot(web.along_at(web.cuts), rising)).mean() > 0.6)


def is_breasthook(web: Web) -> bool:
    return web.is_bridging and web.depth < _WIDEST_FRAMING_MM and not is_upright(web)


def find_kinds(network: Network, given: Mapping[int, str]) -> list[str]:
    """Return each member's kind. `given` has those that the case corrects, by number."""
    webs = network.webs
    depths, everyone = np.array([web.depth for web in webs]), np.ones(len(webs), bool)
    neighbours, in_framing = list[set[int]](), np.zeros(len(webs), bool)
    are_close = []
    for number, web in enumerate(webs):
        sides = network.beside(number, network.samples(number), everyone)
        neighbours.append({_usual(side.member) for side in sides})
        neighbours[-1].discard(BOUNDARY)
        spacing = np.median(sides[0].distance + sides[1].distance) / 2
        marks = np.unique([0, *(each.girth for each in network.crossings[number]), web.length])
        gaps = np.diff(marks)
        are_close.append(spacing <= _WIDEST_FRAMING_MM)
        in_framing[number] = are_close[-1] and spacing <= 1.05 * float(gaps @ gaps) / web.length

    # A short frame at the end of a row is one of its neighbours, however near its supports are.
    in_framing |= [
        is_close and any(in_framing[n] and abs(depths[n] / depth - 1) < 0.1 for n in near)
        for is_close, depth, near in zip(are_close, depths, neighbours, strict=True)
    ]

    is_primary = np.array([web.is_plate for web in webs], bool)
    for number in range(len(webs)):
        if in_framing[number]:
            near = neighbours[number].union(*(neighbours[n] for n in neighbours[number]))
            others, ratio = sorted(depths[list(near - {number})]), _OVER_NEIGHBOURS
            usual = others[len(others) // 2] if others else np.inf
        else:
            crossing = (c for c in network.crossings[number] if in_framing[c.other])
            others = [float(webs[c.other].depth_at(c.other_girth)) for c in crossing]
            usual, ratio = np.median(others) if others else 0.0, _OVER_CROSSING
        is_primary[number] |= depths[number] > ratio * usual
    is_primary = _with_their_carriers(network, is_primary, in_framing)
    is_primary &= ~_are_brackets(network, is_primary) & [not web.is_beam for web in webs]
    is_primary &= _are_grounded(network, is_primary)

    def kind(number: int) -> str:
        web = webs[number]
        if not is_primary[number]:
            return "frame" if in_framing[number] else "distributing_stringer"
        if is_upright(web):
            return "web_frame"
        is_level = abs(web.foot.up[:, 2]).mean() < 0.2
        is_wide = web.depth > _WIDEST_STRINGER_MM or (web.is_plate and not web.is_on_skin)
        is_wide &= not (is_breasthook(web) or web.is_flat_bar)
        return "deck" if is_level and is_wide and web.length > web.depth / 4 else "stringer"

    return [given.get(number) or kind(number) for number in range(len(webs))]


def primaries(kinds: list[str]) -> Flags:
    return np.isin(kinds, PRIMARY_KINDS)


def _usual(members: Indices) -> int:
    values, counts = np.unique(members, return_counts=True)
    return int(values[counts.argmax()])


def _with_their_carriers(network: Network, is_primary: Flags, in_framing: Flags) -> Flags:
    """Add the members that are as deep as a primary member which crosses the frames."""
    found = is_primary.copy()
    for number in np.flatnonzero(is_primary & ~in_framing).tolist():
        depths = [network.webs[each.other].depth for each in network.crossings[number]]
        for each, depth in zip(network.crossings[number], depths, strict=True):
            found[each.other] |= depth >= network.webs[number].depth > min(depths)
    return found


def _are_brackets(network: Network, is_primary: Flags) -> Flags:
    """Say which deep members rest on the frames, and so cannot support them."""
    found = np.zeros(len(is_primary), bool)
    feet = (network.webs[number].foot.nodes for number in np.flatnonzero(is_primary).tolist())
    ends = Counter(node for nodes in feet for node in nodes[[0, -1]].tolist())
    for number in np.flatnonzero(is_primary).tolist():
        crossing = [is_primary[each.other] for each in network.crossings[number]]
        held = sum(crossing) + sum(network.is_on_boundary(number, end) for end in (0, 1))
        web = network.webs[number]
        held += sum(ends[node] > 1 for node in web.foot.nodes[[0, -1]].tolist())  # as at a chine
        is_small = web.length < _WIDEST_FRAMING_MM and not web.is_bridging
        found[number] = held < 2 and is_small and crossing.count(False) < _FRAMES_ON_A_CANTILEVER
    return found


def _are_grounded(network: Network, is_primary: Flags) -> Flags:
    """Say which members reach a cut or another skin, by themselves or through primary members.

    Any other member rests on the frames alone, however deep it is.
    """
    webs, numbers = network.webs, np.flatnonzero(is_primary).tolist()
    pairs = [(n, c.other) for n in numbers for c in network.crossings[n] if is_primary[c.other]]
    at_node: dict[int, int] = {}
    for number in numbers:  # as at a chine
        pairs += [(number, at_node.setdefault(n, number)) for n in webs[number].foot.nodes[[0, -1]]]
    piece = components(len(webs), *np.array(pairs, np.int64).reshape(-1, 2).T)
    held = [
        piece[n]
        for n in numbers
        if (webs[n].is_plate and not webs[n].is_flat_bar)
        or any(network.is_on_boundary(n, end) for end in (0, 1))
    ]
    return np.isin(piece, held)
