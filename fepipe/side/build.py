"""Resolve a case into its side, or say everything that cannot be built."""

from collections.abc import Iterator
from dataclasses import replace

from fepipe.case import Case
from fepipe.layout.surface import Surface
from fepipe.messages import message
from fepipe.rules.polar.formulas.wear import RENEWAL_MARGIN_MM
from fepipe.rules.standing import RuleValue, Standing
from fepipe.side import plating, shape
from fepipe.side.context import SideContext
from fepipe.side.details.kinds import WebInsert
from fepipe.side.details.locate import fit_details
from fepipe.side.framing.arrangement import lay_out
from fepipe.side.framing.clashes import check_members
from fepipe.side.framing.joints import joined
from fepipe.side.framing.placed import direction_of
from fepipe.side.hull_areas import zones
from fepipe.side.measured import MeasuredCase
from fepipe.side.members import Fixity, Member
from fepipe.side.plated_structures import widths_carried_on, with_plain_far_beams
from fepipe.side.strengthening import Areas, Strengthening
from fepipe.side.structure import Boundaries, InnerSide, Side, Zone


def build_side(case: Case, strengthening: Strengthening) -> Side:
    """Build the side, or raise InputError, which names each table and member at fault."""
    if isinstance(case, MeasuredCase):
        return case.measure(case, strengthening)
    drawn = _built(SideContext(case), strengthening)
    if not (widths := widths_carried_on(drawn)):
        return drawn
    wide = _built(SideContext(case, widths), strengthening)
    return replace(with_plain_far_beams(wide), drawn=drawn)


def _built(context: SideContext, strengthening: Strengthening) -> Side:
    case, grillage = context.case, context.case.grillage
    with context:
        context.inner_line = shape.inner_line(context)
    context.stop_if_faulty()
    areas = Areas(zones(context, strengthening.areas))
    if strengthening.completed and not context.problems:
        areas = strengthening.completed(context, areas.zones)
    # If the areas are faulty, the rest is still built, so that all faults are reported at once.
    label = strengthening.areas[0].region if strengthening.areas else ""
    placed = areas.zones or (Zone(0.0, context.length, 0.0, context.height, label),)
    strakes, wear = plating.outer_strakes(context, placed, strengthening)
    surface = Surface()
    with context:
        surface = shape.surface(context)
    faults_before = len(context.problems)
    framing = lay_out(context)
    is_laid_out = len(context.problems) == faults_before
    inner = None
    if (given := grillage.inner_side) and context.inner_line:
        inner = InnerSide(
            context.inner_line,
            plating.inner_strakes(context, given),
            framing.members(inner=True),
            frames_inboard=given.frames is not None and given.frames.stand == "inboard",
        )
    side = Side(
        length=context.length,
        height=context.height,
        zones=placed,
        waterline_belt=areas.waterline_belt,
        names_belt=areas.names_belt,
        strakes=strakes,
        frame_direction=direction_of(grillage, "frame"),
        members=framing.members(inner=False),
        surface=surface,
        webs_normal=grillage.shape is not None and grillage.shape.webs == "normal",
        inner=inner,
        boundaries=_boundaries(case),
        axes=context.axes,
        framing_angle_deg=grillage.framing_angle_deg,
        omitted_frames=tuple(framing.omitted),
        values=(*wear, *_internal_additions(case, [each.member for each in framing.placed])),
    )
    if not context.widths and (any(m.is_primary for m in side.members) or is_laid_out):
        check_members(context, side, framing.placed)
    members = joined(context, side, framing.placed)
    side = replace(side, members=tuple(_with_fixity(side, member) for member in members))
    side = fit_details(context, side)
    for index, patch in enumerate(case.patch):
        with context:
            context.inside("vertical", patch.x_m, ("patch", index, "x_m"))
        with context:
            context.inside("horizontal", patch.z_m, ("patch", index, "z_m"))
    context.stop_if_faulty()
    return replace(side, warnings=tuple(_warnings(case, side, strengthening)))


def _boundaries(case: Case) -> Boundaries:
    """Return the boundaries that the case states, or else those of table 1.2.17.2-1."""
    if given := case.grillage.boundaries:
        return Boundaries(given.aft, given.fore, given.bottom, given.top, is_stated=True)
    if case.grillage.inner_side:
        return Boundaries(bottom="double_bottom", top="upper_deck")
    return Boundaries()


def _with_fixity(side: Side, member: Member) -> Member:
    """Return the member, simply supported where it is a frame that stops inside the panel.

    The case may say otherwise. Clause 1.2.5.3 takes an end as fixed where the frame carries on, or
    has a bracket.
    """
    if member.kind != "frame" or member.end_fixity is not None:
        return member
    held = side.continuous_ends(member)
    first: Fixity = "fixed" if member.start in held else "simple"
    last: Fixity = "fixed" if member.end in held else "simple"
    return member if first == last == "fixed" else replace(member, end_fixity=(first, last))


def _internal_additions(case: Case, members: list[Member]) -> Iterator[RuleValue]:
    if general := case.grillage.internal_corrosion_mm:
        for addition in sorted({general, *(member.corrosion_addition for member in members)}):
            yield RuleValue(
                message("value.internal_corrosion"), addition, "mm", "1.2.11.3", Standing.USER
            )


def _warnings(case: Case, side: Side, strengthening: Strengthening) -> Iterator[str]:
    plates = (case.grillage.plating, *case.grillage.strake)
    own = {strengthening.wear_addition_mm}
    if own == {None} and strengthening.takes_wear_of_plates:
        own = {plate.wear_addition_mm for plate in plates}
    for wear_mm in sorted(filter(None, own)):
        yield message("warning.own_wear", wear_mm=wear_mm)
    strakes = (*side.strakes, *(side.inner.strakes if side.inner else ()))
    parts: tuple[Member | WebInsert, ...] = (*side.all_members, *side.web_inserts)
    if any(s.gauged_thickness for s in strakes) or any(part.is_gauged for part in parts):
        yield (message("warning.gauged", margin_mm=RENEWAL_MARGIN_MM, clause="1.2.11.4"))
