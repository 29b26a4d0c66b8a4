"""What the checks of a Baltic class leave out, and how they read what the rule leaves open."""

from collections.abc import Collection, Iterator

from fepipe.messages import message
from fepipe.rules.baltic.checks.survey import Survey
from fepipe.rules.baltic.formulas.classes import WITH_UPPER_BOW_BELT
from fepipe.rules.result import Check, Statement
from fepipe.rules.statements import statement
from fepipe.side.structure import TYPED_MM
from fepipe.units import MM_PER_M

_TYPED_M = TYPED_MM / MM_PER_M


def not_checked(survey: Survey) -> Iterator[Statement]:
    ice, keys = survey.ice, survey.ice.keys
    if _framing_leaves_panel(survey):
        yield statement("baltic_beyond_panel", "4.4.1")
    if ice.region == "midbody" and keys.name in WITH_UPPER_BOW_BELT and keys.upper_bow_belt is None:
        yield statement("baltic_upper_belt_in_midbody", "4.3.1")
    if ice.region == "bow":
        yield statement("baltic_bow", "4.7")
        if not keys.plate_stem:
            yield statement("baltic_needs_stem", "4.7")
    if ice.region == "stern":
        yield statement("baltic_stern", "4.8")
    yield statement("baltic_open_water", "4.1")
    yield statement("baltic_decks", "4.4.4.2, 4.5.3")
    yield statement("baltic_details", "4.3.1, 4.4.4")


def readings(survey: Survey, checks: Collection[Check]) -> Iterator[str]:
    """Yield the readings on which these checks rest."""
    ice, keys, side = survey.ice, survey.ice.keys, survey.side
    parts = {check.id.partition(".")[0] for check in checks if check.id.endswith("section_modulus")}
    is_transverse = side.frame_direction == "vertical"
    spans = [span for *_, span in survey.frame_spans()]
    applies = {
        "sections": True,
        "net": survey.case.grillage.scantlings == "net",
        "m0": is_transverse,
        "m": not is_transverse or "stringer" in parts,
        "outside": any(check.clause == "4.5.2" for check in checks),
        "web_frames": "web_frame" in parts,
        "oblique": any(20 < span.angle_deg < 70 for span in spans),
        "close": not is_transverse and any(1.8 * span.spacing < ice.h for span in spans),
        "upper_belt": ice.has_upper_belt and keys.upper_bow_belt is None,
        "forefoot": ice.has_forefoot and keys.forefoot is None,
        "tripping": keys.tripping_support_spacing_m is not None,
    }
    return (message(f"baltic.reading_{name}") for name, is_used in applies.items() if is_used)


def _framing_leaves_panel(survey: Survey) -> bool:
    side, (bottom, top) = survey.side, survey.framing_m
    lowest, highest = (side.axes.drawing_m(0, z)[1] for z in (0.0, side.height))
    ends = side.boundaries
    stops_at_tank_top = bottom == 0 and ends.is_stated and ends.bottom == "double_bottom"
    is_below = bottom < lowest - _TYPED_M and (survey.ice.has_forefoot or not stops_at_tank_top)
    return is_below or top > highest + _TYPED_M
