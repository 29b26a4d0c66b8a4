"""The positions that get a full curve whatever the search finds: the rule's and the user's."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from fepipe.assess.load_case import Centre, LoadCase, RulePosition
from fepipe.assess.placement.patches import off_its_member, patch_inside, required_pressure
from fepipe.layout.patch import Patch
from fepipe.messages import joined, message
from fepipe.results.run import NotApplicable
from fepipe.units import ROUNDING_MM


@dataclass(frozen=True)
class Positions:
    patches: tuple[Patch, ...]
    warnings: Mapping[str, tuple[str, ...]]  # about where each lies, by its name
    not_applicable: tuple[NotApplicable, ...]


def find_positions(
    load_case: LoadCase, own: Sequence[Patch] = (), selection: Sequence[str] = ()
) -> Positions:
    """Place the rule's patches, and add the user's `own`. `selection` keeps only those named.

    The rule's positions belong to the ice belt. In another area they are solved only if named.
    """
    placed, not_applicable = [], []
    for position in load_case.positions(in_every_area=bool(selection)):
        name = joined(load_case.prefix, position.name)
        if position.centre is None:
            not_applicable.append(NotApplicable(name, position.reason))
        elif not selection or name in selection:
            placed.append(_placed(load_case, name, position, position.centre))
    chosen = (patch for patch in own if not selection or patch.name in selection)
    placed += [(patch, off_its_member(load_case.layout, patch)) for patch in chosen]
    return Positions(
        tuple(patch for patch, _ in placed),
        {patch.name: warnings for patch, warnings in placed if warnings},
        tuple(not_applicable),
    )


def _placed(
    load_case: LoadCase, name: str, position: RulePosition, centre: Centre
) -> tuple[Patch, tuple[str, ...]]:
    """Return the patch and its warnings.

    It has its own area's pressure, or the weighted one if it reaches into a stronger area.
    """
    layout, load, wanted = load_case.layout, position.load, centre[:2]
    patch = layout.on_nearest(patch_inside(layout, name, position.kind, *wanted, load.size_m))
    before, after = (layout.axes.drawing_m(*each) for each in (wanted, patch.centre_mm))
    moves = tuple(
        message("placing.moved", axis=axis, first=before[n], second=after[n])
        for n, axis in enumerate("xz")
        if abs(patch.centre_mm[n] - wanted[n]) > ROUNDING_MM
    )
    is_raised = required_pressure(load_case, patch) > load.required_mpa
    return replace(patch, across_seam=is_raised, origin=position.origin), centre.warnings + moves
