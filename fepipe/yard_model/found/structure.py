"""All that is found in a mesh, whatever the load on it."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from typing import NamedTuple

import numpy as np

from fepipe.errors import InputError, input_from
from fepipe.fem.structure import Flags, Floats
from fepipe.inputs.limits import MOST_MEMBERS
from fepipe.yard_model.edges import Edges
from fepipe.yard_model.found.curvature import bulges
from fepipe.yard_model.found.cuts import Cut, find_cuts, is_on_centre_plane, within_the_bottom
from fepipe.yard_model.found.feet import find_feet, plate_labels
from fepipe.yard_model.found.members import Correction, MeshMember, find_members, order_of
from fepipe.yard_model.found.network import Network
from fepipe.yard_model.found.shell import EdgeName, Half, halves, inboard_normals
from fepipe.yard_model.found.stations import FlatShell, flat_shell
from fepipe.yard_model.found.webs import Web, find_webs
from fepipe.yard_model.steelwork import ON_PLANE_MM, Steelwork

_ENDS: tuple[EdgeName, ...] = ("fore", "aft")


class NamedMember(NamedTuple):
    """A [[model.member]] table, with the shells and bars that its sets hold."""

    key: str
    correction: Correction
    shells: Flags
    bars: Flags


@dataclass(frozen=True, eq=False)
class FoundStructure:
    work: Steelwork
    is_shell: Flags  # all the outer plating, of which `flat` has the loaded part
    normals: Floats  # of the elements; those of the shell point inboard
    flat: FlatShell
    cuts: tuple[Cut, ...]
    members: tuple[MeshMember, ...]
    bulges: Floats  # for each edge

    @property
    def frame_spacing(self) -> float:
        """The spacing that most of the length of the frames has."""
        frames = [each for each in self.members if each.plain.kind == "frame"] or self.members
        spacings, lengths = zip(*((each.spacing, each.web.length) for each in frames), strict=True)
        usual = np.quantile(spacings, 0.5, weights=lengths, method="inverted_cdf")
        return round(float(usual), 1)

    @cached_property
    def edges(self) -> Edges:
        return Edges(self.work.points, self.work.shells)

    @cached_property
    def network(self) -> Network:
        return Network(self.flat, [member.web for member in self.members])

    def __getstate__(self) -> dict[str, object]:
        """Only the fields travel to a worker, which soon finds the rest again."""
        return {each.name: getattr(self, each.name) for each in fields(self)}


def find_structure(
    work: Steelwork, is_shell: Flags, side: str | None = None, named: Sequence[NamedMember] = ()
) -> FoundStructure:
    """Find the structure, or raise InputError. `side` chooses "port" or "starboard" of both."""
    edges = Edges(work.points, work.shells)
    with input_from("model.shell"):
        normals = inboard_normals(work, edges, is_shell)
        parts = halves(work, edges, is_shell, normals)
        cuts = find_cuts(work, edges, parts, normals)
    loaded, joint = _loaded(work, edges, parts, side)
    with input_from("model.shell"):
        flat = flat_shell(work, loaded, normals, joint)
    plates = np.where(is_shell, -1, plate_labels(edges, is_shell))
    # A plate along a clamped edge is the boundary itself.
    is_clamped = np.zeros(len(edges), bool)
    for cut in (cut for cut in cuts if not cut.is_centre_plane):
        is_clamped[edges.find(cut.outline[:-1], cut.outline[1:])] = True
    feet = find_feet(work, edges, flat, normals, plates, is_clamped)
    if not 0 < len(feet) <= MOST_MEMBERS:
        raise InputError(
            f"model.shell: {len(feet):,} members are welded to it inside its edges, but there "
            f"must be from 1 to {MOST_MEMBERS:,}. Check the welds, or model a smaller part."
        )
    is_cut = np.any([cut.edges for cut in cuts], axis=0)
    webs = sorted(find_webs(work, edges, plates, feet, is_cut), key=order_of)
    members = find_members(work, Network(flat, webs), _corrections(webs, named))
    cuts = [within_the_bottom(cut, edges, webs) for cut in cuts]
    curved = bulges(edges, is_shell, normals, webs)
    return FoundStructure(work, is_shell, normals, flat, tuple(cuts), tuple(members), curved)


def is_half_a_bow(work: Steelwork, is_shell: Flags) -> bool:
    """Say whether all the mesh lies on one side of the centre plane, and its shell has a stem."""
    y = work.points[:, 1]
    if min(y.max(), -y.min()) > ON_PLANE_MM or abs(y[work.shells[is_shell]]).min() > ON_PLANE_MM:
        return False
    edges = Edges(work.points, work.shells)
    with input_from("model.shell"):
        parts = halves(work, edges, is_shell, inboard_normals(work, edges, is_shell))
    return _stem(work, edges, parts) is not None


def _stem(work: Steelwork, edges: Edges, parts: list[Half]) -> EdgeName | None:
    """Return the end at which the shell comes to the centre plane."""
    for end in _ENDS:
        is_joined = len(np.intersect1d(parts[0].nodes[end], parts[-1].nodes[end])) > 1
        if is_joined and all(is_on_centre_plane(work, edges, half, end) for half in parts):
            return end
    return None


def _loaded(
    work: Steelwork, edges: Edges, parts: list[Half], side: str | None
) -> tuple[list[Half], EdgeName | None]:
    """Return the halves on which the patch is laid, and the end at which two are joined."""
    stem = _stem(work, edges, parts)
    if stem and len(parts) == 1:
        raise InputError(
            "model.shell: it ends at a stem, and the mesh goes on past the centre plane. The patch "
            "may lie across the stem, so name the plating of both sides, or cut the mesh at y = 0."
        )
    if stem or len(parts) == 1:
        if side:
            reason = "a stem, and the patch may lie across it" if stem else "only one side"
            raise InputError(f"model.side: model.shell has {reason}. Leave the key out.")
        return parts, stem
    if side:
        return [parts[side == "port"]], None
    raise InputError(
        'model.side: is missing. The shell has two sides that no stem joins. Write "port" or '
        '"starboard". If the two differ, give each a case of its own, and list both in a ship file.'
    )


def _corrections(webs: Sequence[Web], named: Sequence[NamedMember]) -> dict[int, Correction]:
    found: dict[int, Correction] = {}
    for key, correction, shells, bars in named:
        shares = [(bars[w.bars] if w.is_beam else shells[w.elements]).mean() for w in webs]
        chosen = [number for number, share in enumerate(shares) if share > 0.5]
        if not chosen:
            raise InputError(
                f"{key}.sets: they hold the web of no member that is welded to the loaded shell. "
                "`fepipe mesh` lists the members."
            )
        if correction.kind not in (None, "frame", "distributing_stringer") and any(
            webs[number].is_beam for number in chosen
        ):
            raise InputError(
                f"{key}.kind: a member of beam elements cannot be a primary member, since its web "
                "could not buckle (1.2.17.2). Model it with shells."
            )
        found |= dict.fromkeys(chosen, correction)
    return found
