"""What each of many patches asks of each part of a side, and the few that ask the most.

One elastic factorisation serves all the patches. The result only chooses where the nonlinear paths
start, and clears nothing.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from fepipe.assess.capacity.frames import sags
from fepipe.assess.placement.mirrors import Mirrors
from fepipe.assess.screening.frame_shear import frame_shear
from fepipe.assess.screening.web_cuts import WebCuts, elastic_model, span_index
from fepipe.fem.prepared import PreparedStructure
from fepipe.fem.snapping import may_snap
from fepipe.fem.structure import Flags, Floats, Indices
from fepipe.layout.footprint import outline
from fepipe.layout.layout import Layout
from fepipe.layout.member import Member
from fepipe.layout.patch import Patch
from fepipe.model.model import Model
from fepipe.model.patch_load import patch_load
from fepipe.model.source import ModelSource
from fepipe.readings import PROOF_FACTOR

# Some place has to ask this share of the most that any patch asks: of a primary member's span as a
# whole, and of a piece of its web or a frame.
_OF_A_SPAN, _OF_A_PIECE = 0.98, 0.9
# What is asked less than this stays elastic far beyond any proof: a web's stress over its strength,
# and a frame's elastic deflection over the set that it may keep.
_IDLE_WEB, _IDLE_FRAME = 0.2, 0.05
_YIELDING_FRAME = 0.9  # of the yield stress in shear: a web with less keeps no set from shear
_MINOR = 0.7  # of the highest stress in a span: a lower one is not the one that breaks it
_SOLVED_AT_ONCE = 24
_FLAT = 1e-3  # radians between the normals of a shell that cannot act as an arch


@dataclass(frozen=True)
class Demand:
    """One stress or deflection, at each patch's required pressure."""

    member: Member | None  # None for a local frame or the plating
    values: Floats  # (patches,)
    enough: float  # the share of its peak that some place has to reach

    @property
    def is_met_by(self) -> Flags:
        return np.asarray(self.values >= self.enough * self.values.max())


def elastic_demands(
    source: ModelSource, patches: Sequence[Patch], pressures: Sequence[float], threads: int
) -> list[Demand]:
    """Return the demands on each primary member, and then those on the frames and plating."""
    layout, model = source.layout, elastic_model(source)
    webs = {
        member: WebCuts(model, layout, member) for member in layout.members if member.is_primary
    }
    usages: dict[Member, list[Floats]] = {member: [] for member in webs}
    sagging, shearing, turning, snapping = [], [], [], []
    plates = _plates(model)
    shear = frame_shear(model)
    is_curved = bool(np.ptp(model.normals, axis=0).max() > _FLAT)
    structure = replace(model.structure, large_displacement=is_curved)
    with PreparedStructure(structure, threads) as prepared:
        for first in range(0, len(patches), _SOLVED_AT_ONCE):
            some = slice(first, first + _SOLVED_AT_ONCE)
            loaded = zip(patches[some], pressures[some], strict=True)
            moves = prepared.linear(
                np.array([mpa * patch_load(model, layout, each) for each, mpa in loaded])
            )
            if not np.isfinite(moves).all():
                raise ArithmeticError("the elastic solution is not finite")
            for member, web in webs.items():
                usages[member].append(web.usage(moves))
            sagging += [sags(model.frame_spans, model.normals, move) for move in moves]
            slopes = np.linalg.norm(moves[..., 3:], axis=-1)
            turning.append([slopes[:, nodes].max(axis=1) for nodes in plates])
            shearing += [shear(moves)] if shear else []
            snapping += [is_curved and may_snap(prepared.assembly, PROOF_FACTOR * u) for u in moves]
    found = [
        demand
        for member, web in webs.items()
        for demand in _on_a_web(member, web, np.concatenate(usages[member]))
    ]
    frames = np.array(sagging) / [span.allowed_set for span in model.frame_spans]
    halves = np.hstack(shearing) if shear else ()
    yielding = (each for each in halves if each.max() >= _YIELDING_FRAME)
    peaks = np.hstack(turning)
    bent = (each for each in peaks / peaks.max() if each.max() >= _MINOR)
    # No elastic quantity shows where a shell snaps first, so each such patch is a demand by itself.
    snaps = (1.0 * (np.arange(len(patches)) == number) for number in np.flatnonzero(snapping))
    others = (*frames.T, *yielding, *bent, *snaps)
    return found + [Demand(None, each, _OF_A_PIECE) for each in others]


def _plates(model: Model) -> list[Indices]:
    """Return the nodes of the plating of each thickness and steel. Its slope shows its strain."""
    shells, is_plating = model.structure.shells, model.elements_of("plating")
    kinds = np.column_stack([shells.thickness, shells.steel])[is_plating]
    kind = np.unique(kinds, axis=0, return_inverse=True)[1]
    return [np.unique(shells.nodes[is_plating][kind == each]) for each in range(kind.max() + 1)]


def _on_a_web(member: Member, web: WebCuts, usage: Floats) -> Iterator[Demand]:
    """Yield each bay and span whole, and each stress in pieces as long as the web is deep."""
    spans = dict.fromkeys((*pairwise(member.supports), *pairwise(member.bay_ends)))
    for span in spans:
        if (cuts := web.between(*span)).any():
            yield Demand(member, span_index(usage[..., cuts]), _OF_A_SPAN)
    for start, end in pairwise(member.bay_ends):
        in_bay = abs(usage[..., web.between(start, end)])
        count = min(max(round((end - start) / web.depth), 2), in_bay.shape[-1])
        for piece in np.array_split(in_bay, count, axis=-1) if count else ():
            stresses = piece.max(axis=-1).T
            major = stresses.max(axis=1) >= _MINOR * in_bay.max()
            yield from (Demand(member, each, _OF_A_PIECE) for each in stresses[major])


def further_places(
    layout: Layout, patches: Sequence[Patch], tried: int, demands: Sequence[Demand]
) -> list[Patch]:
    """Return patches to add to the first `tried`, so that each demand nears its peak at one.

    A place counts for a primary member only if it follows or touches it. Elsewhere its mesh is
    too coarse. On a symmetric side each place comes with its mirror images.
    """
    on_webs = [demand for demand in demands if demand.member]
    if not on_webs:
        return []
    live = [d for d in demands if d.values.max() >= (_IDLE_WEB if d.member else _IDLE_FRAME)]
    live.sort(key=lambda demand: (demand.member is None, -demand.enough, -demand.values.max()))
    meets = np.array([demand.is_met_by for demand in live]).reshape(len(live), len(patches))
    shares = np.array([demand.values / demand.values.max() for demand in live])
    is_open, is_frame = np.ones(len(live), bool), np.array([d.member is None for d in live], bool)
    numbers = {_footprint(patch): number for number, patch in enumerate(patches)}

    def count_in(patch: Patch) -> None:
        if (number := numbers.get(_footprint(patch))) is None:
            return
        under = outline(layout.surface, patch.centre_mm, patch.size_m)
        for row in np.flatnonzero(is_open & meets[:, number]):
            member = live[row].member
            is_open[row] = not (
                member is None or member.id == patch.member_id or member.meets(under)
            )

    for patch in patches[:tried]:
        count_in(patch)
    mirrors, found = Mirrors(layout), []
    for row, demand in enumerate(live):
        if not is_open[row]:
            continue
        if member := demand.member:
            best = int(demand.values.argmax())
        else:  # one patch can serve several frames
            serves = (shares * meets)[is_open & is_frame].sum(axis=0)
            best = int((serves * meets[row]).argmax())
            member = max(on_webs, key=lambda each: each.values[best]).member
        assert member is not None
        for image in mirrors.images(
            replace(patches[best], member=member.kind, member_id=member.id)
        ):
            found.append(image)
            count_in(image)
    return found


def _footprint(patch: Patch) -> tuple[float, ...]:
    return round(patch.x_m + 1e-5, 4), round(patch.z_m + 1e-5, 4), *patch.size_m
