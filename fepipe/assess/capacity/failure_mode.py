"""What limits the capacity, and where: read from the fields at the end of the path."""

import numpy as np

from fepipe.assess.capacity.deflections import sideways
from fepipe.assess.capacity.history import Mechanism
from fepipe.fem.assembly import Assembly
from fepipe.fem.structure import Flags, Floats, Indices
from fepipe.messages import message
from fepipe.model.model import Model, PrimaryMember, Y
from fepipe.results.position import Mode, Spot
from fepipe.units import MM_PER_M

_PRIMARY_SHARE = 1 / 3  # of the plastic work; with less, the local structure gave way first
_BUCKLED_SHARE = 0.02  # of the depth: a sideways move of four times the default bow
_GRADUAL = {"web_buckling": "web_folding", "tripping": "gradual_tripping"}


def place_of(model: Model, element: int) -> Spot:
    x, _, z = model.parametric[model.structure.shells.nodes[element]].mean(axis=0) / MM_PER_M
    return Spot(float(x), float(z), model.parts[model.element_part[element]].name)


def describe(model: Model, element: int) -> str:
    """Describe an element by its part and its position, in the drawing's coordinates."""
    return model.describe(element)


def _is_primary(model: Model) -> Flags:
    return np.asarray(
        np.array([part.member is not None for part in model.parts])[model.element_part]
    )


def find_mechanism(
    model: Model, assembly: Assembly, displacement: Floats, lost_stability: bool
) -> Mechanism | None:
    """Return how and where the model gives way, or None if nothing has yielded or buckled."""
    work = assembly.plastic_work()
    if not (work.any() or lost_stability):
        return None
    primary = _is_primary(model)
    plating = np.array([part.is_plating for part in model.parts])[model.element_part]
    strain = assembly.shell_fields().plastic_strain

    hardest = max(model.members, key=lambda member: work[model.elements_of(member=member)].sum())
    suspects = model.members if lost_stability else (hardest,)
    found = _buckling(model, suspects, displacement, lost_stability)
    if found is None and work[primary].sum() < _PRIMARY_SHARE * work.sum():
        if _plating_sags_most(model, displacement):
            found = "plating", _worst(strain, plating)
        else:
            found = "local_frames", _worst(strain, ~primary & ~plating)
    mode, element = found or _yielding(model, hardest, assembly, work, strain)
    wording = mode if lost_stability else _GRADUAL.get(mode, mode)
    sentence = message(f"mode.{wording}", place=describe(model, element))
    return Mechanism(mode, place_of(model, element), sentence)


def _plating_sags_most(model: Model, displacement: Floats) -> bool:
    """Say whether the plating sags more between frames than the frames do between supports.

    Plastic work cannot tell the two apart, since the plating is also the frames' flange.
    """
    deflection = (displacement[:, :3] * model.normals).sum(axis=1)
    primaries = max(deflection[member.foot].max(initial=0.0) for member in model.members)
    frames = deflection[model.frame_feet].max(initial=primaries)
    return bool(deflection[model.parametric[:, Y] == 0].max() - frames >= frames - primaries)


def _worst(strain: Floats, among: Flags) -> int:
    elements = np.arange(len(strain))[among]
    return int(elements[strain[elements].argmax()])


def _buckling(
    model: Model, members: tuple[PrimaryMember, ...], displacement: Floats, lost_stability: bool
) -> tuple[Mode, int] | None:
    """Return the web that has left its plane most, if any has.

    At a collapse the path stops early, so half the web's thickness is then enough.
    """
    found: list[tuple[float, Mode, int, Indices]] = []
    for member in members:
        move, web = (
            sideways(model, member, displacement),
            np.flatnonzero(model.elements_of("web", member)),
        )
        enough = member.web_thickness / 2
        if not lost_stability:
            enough = max(member.web_thickness, _BUCKLED_SHARE * min(member.depth, 100 * enough))
        found.append((move.bow / enough, "web_buckling", move.bow_node, web))
        # A bow is a half wave, and turns the web twice as far as the same move of its edge.
        found.append((move.trip / 2 / enough, "tripping", move.trip_node, web))
    size, mode, node, web = max(found, key=lambda each: each[0])
    if size < 1:
        return None
    return mode, int(web[(model.structure.shells.nodes[web] == node).any(axis=1).argmax()])


def _yielding(
    model: Model, member: PrimaryMember, assembly: Assembly, work: Floats, strain: Floats
) -> tuple[Mode, int]:
    """Return shear or bending, whichever takes more of the member's plastic work."""
    web = np.flatnonzero(model.elements_of("web", member))
    centres = model.parametric[model.structure.shells.nodes[web]].mean(axis=1)
    along, up = member.web_axes.at(centres[:, member.axis])
    tensor = assembly.membrane_plastic_strain()[web]
    shear, stretch, crush = (
        np.einsum("ni,nij,nj->n", a, tensor, b) for a, b in ((along, up), (along, along), (up, up))
    )
    direct = stretch**2 + stretch * crush + crush**2
    in_shear = work[web] * shear**2 / np.maximum(shear**2 + direct, 1e-30)
    own = model.elements_of(member=member)
    if in_shear.sum() > work[own].sum() / 2:
        return "web_shear", int(web[np.abs(shear).argmax()])
    return "bending", _worst(strain, own)
