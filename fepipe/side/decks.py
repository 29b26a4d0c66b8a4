"""Decks that carry on past the width that the case gives them.

The model has to end somewhere, and holds the deck there. That edge must lie so far inboard that
it does not prop the deck under the patch.
"""

from collections.abc import Iterator
from dataclasses import replace

from fepipe.inputs.profiles.profile import Profile
from fepipe.side.details.kinds import WebStiffener
from fepipe.side.members import Member
from fepipe.side.structure import Side

# The bulkheads at the model's ends take the ice load out of a deck in shear, and bound its
# buckles, so both fade over a distance that is in proportion to the model's length.
WIDTH_OVER_LENGTH = 1.0
# A deck folds or buckles within this many of its thicknesses of the steel that backs the shell.
_NEAR_THICKNESSES = 100.0


def width_carried_on(width: float, length: float, to_inner_side: float | None) -> float:
    """Return a deck's width in the model. An inner side ends a deck; the centre line does not."""
    return to_inner_side or max(width, WIDTH_OVER_LENGTH * length)


def near_width(side: Side, deck: Member) -> float:
    """Return how far inboard the ice can fold the deck, or buckle it between its beams."""
    inserts = (each for each in side.web_inserts if each.member == deck)
    backed = max(
        0.0,
        *(level for each in inserts for level in each.levels if level < deck.depth),
        *(other.depth for other in side.crossing(deck)),
    )
    return round(backed + _NEAR_THICKNESSES * deck.web_thickness)


def far_level(side: Side, deck: Member) -> float:
    """Return the level beyond which a deck is lightly loaded, so that only its stiffness counts."""
    return 2 * near_width(side, deck)


def with_plain_far_beams(side: Side) -> Side:
    """Make the far part of each deck beam a flat bar, since a flange needs short elements."""
    far = {deck: far_level(side, deck) for deck in side.of_kind("deck") if deck.carries_on}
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
    # The bar has the beam's height, and the same moment of inertia about the deck.
    flange = section.flange_width_mm * section.flange_thickness_mm
    plain = Profile("FB", bar.height, round(bar.thickness + 3 * flange / bar.height, 3))
    yield replace(bar, levels=(low, far), is_sniped=False)
    yield replace(
        bar, levels=(far, high), is_sniped=False, section=plain, given=plain, flange_side=0
    )
