"""Decks and bulkheads that carry on past the width that the case gives them.

The model has to end somewhere, and holds the plate there. That edge must lie so far inboard that
it does not prop the plate under the patch.
"""

from collections.abc import Iterator
from dataclasses import replace

from fepipe.inputs.profiles.profile import Profile
from fepipe.side.details.kinds import WebStiffener
from fepipe.side.members import Member
from fepipe.side.structure import Side

# The boundaries at a plate's two ends take the ice load out of it in shear, and bound its buckles,
# so both fade over a distance that is in proportion to its length along the shell.
WIDTH_OVER_LENGTH = 1.0
# A plate folds or buckles within this many of its thicknesses of the steel that backs the shell.
_NEAR_THICKNESSES = 100.0


def widths_carried_on(side: Side) -> dict[str, float]:
    """Return the width in the model of each plate that carries on, by its key.

    An inner side ends a plate, but the centre line does not. Where decks and bulkheads cross, all
    are cut at one width, so that the held edge of one does not prop the other.
    """
    plates = side.plated_structures
    widths = {
        each.key: max(each.depth, WIDTH_OVER_LENGTH * side.length_of(each))
        for each in plates
        if each.carries_on
    }
    if len({each.direction for each in plates}) > 1:
        return dict.fromkeys(widths, max([*widths.values(), *(each.depth for each in plates)]))
    return widths


def near_width(side: Side, plate: Member) -> float:
    """Return how far inboard the ice can fold the plate, or buckle it between its stiffeners."""
    inserts = (each for each in side.web_inserts if each.member == plate)
    backing = [level for each in inserts for level in each.levels if level < plate.depth]
    backing += [other.depth for other in side.crossing(plate) if not other.is_plated_structure]
    return round(max(backing, default=0.0) + _NEAR_THICKNESSES * plate.web_thickness)


def far_level(side: Side, plate: Member) -> float:
    """Return the level beyond which a plate is lightly loaded, and only its stiffness counts."""
    return 2 * near_width(side, plate)


def with_plain_far_beams(side: Side) -> Side:
    """Make the far part of each beam a flat bar, since a flange needs short elements."""
    far = {plate: far_level(side, plate) for plate in side.members if plate.carries_on}
    pieces = (
        piece
        for bar in side.web_stiffeners
        for piece in (_pieces(bar, far[bar.member]) if bar.member in far else [bar])
    )
    return replace(side, web_stiffeners=tuple(pieces))


def _pieces(bar: WebStiffener, far: float) -> Iterator[WebStiffener]:
    section, snipe = bar.section, bar.snipe
    low, high = bar.levels[0] + snipe, bar.levels[1] - snipe
    if not (section.has_flange and bar.element == "shell" and low < far / 2 < far < high - far / 4):
        yield bar
        return
    # The bar has the beam's height, and the same moment of inertia about the plate.
    flange = section.flange_width_mm * section.flange_thickness_mm
    plain = Profile("FB", bar.height, round(bar.thickness + 3 * flange / bar.height, 3))
    yield replace(bar, levels=(low, far), is_sniped=False)
    yield replace(
        bar, levels=(far, high), is_sniped=False, section=plain, given=plain, flange_side=0
    )
