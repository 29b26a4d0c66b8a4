"""Resolve a case into its side, or say everything that cannot be built."""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

from fepipe.case import Case
from fepipe.case.bases import split
from fepipe.rules.standing import RuleValue, Standing
from fepipe.side import plating, shape
from fepipe.side.axes import to_mm
from fepipe.side.context import SideContext
from fepipe.side.details.place import fit_details
from fepipe.side.framing.arrangement import lay_out
from fepipe.side.framing.clashes import check_members
from fepipe.side.framing.placed import direction_of
from fepipe.side.members import Fixity, Member
from fepipe.side.net import RENEWAL_MARGIN_MM
from fepipe.side.structure import Boundaries, InnerSide, Side, Zone
from fepipe.side.surface import Surface


@lru_cache(maxsize=16)
def build_side(case: Case) -> Side:
    """Raises InputError, which names each table and member at fault."""
    case = split(case)[0]
    sheet, grillage = SideContext(case), case.grillage
    zones = plating.zones(sheet)
    areas = zones or (Zone(case.ship.region, 0.0, sheet.height),)
    strakes, wear = plating.outer_strakes(sheet, areas)
    surface = Surface()
    with sheet:
        surface = shape.surface(sheet)
    faults_before = len(sheet.problems)
    framing = lay_out(sheet)
    is_laid_out = len(sheet.problems) == faults_before
    inner = None
    if given := grillage.inner_side:
        inner = InnerSide(
            to_mm(given.distance_m),
            plating.inner_strakes(sheet, given),
            framing.members(inner=True),
            frames_inboard=given.frames is not None and given.frames.stand == "inboard",
        )
    side = Side(
        length=sheet.length,
        height=sheet.height,
        zones=areas,
        strakes=strakes,
        frame_direction=direction_of(grillage, "frame"),
        members=framing.members(inner=False),
        surface=surface,
        webs_normal=grillage.shape is not None and grillage.shape.webs == "normal",
        inner=inner,
        boundaries=_boundaries(case),
        axes=sheet.axes,
        framing_angle_deg=grillage.framing_angle_deg,
        omitted_frames=tuple(framing.omitted),
        values=(*wear, *_internal_additions(case, [each.member for each in framing.placed])),
    )
    if side.of_kind("web_frame") or is_laid_out:
        check_members(sheet, side, framing.placed)
    side = replace(side, members=tuple(_with_fixity(side, member) for member in side.members))
    side = fit_details(sheet, side)
    for index, patch in enumerate(case.patch):
        with sheet:
            sheet.inside("vertical", patch.x_m, ("patch", index, "x_m"))
        with sheet:
            sheet.inside("horizontal", patch.z_m, ("patch", index, "z_m"))
    sheet.stop_if_faulty()
    return replace(side, warnings=tuple(_warnings(case, side)))


def _boundaries(case: Case) -> Boundaries:
    """What the case states, or else what table 1.2.17.2-1 asks for."""
    if given := case.grillage.boundaries:
        return Boundaries(given.aft, given.fore, given.bottom, given.top, is_stated=True)
    if case.grillage.inner_side:
        return Boundaries(bottom="double_bottom", top="upper_deck")
    return Boundaries()


def _with_fixity(side: Side, member: Member) -> Member:
    """A frame that stops inside the panel is simply supported there, unless the case says so.

    Clause 1.2.5.3 takes an end as fixed where the frame carries on, or has a bracket.
    """
    if member.kind != "frame" or member.end_fixity is not None:
        return member
    in_line = [m for m in side.members if m.direction == member.direction and m is not member]
    joints = {end for m in in_line if m.position == member.position for end in (m.start, m.end)}
    held = {0.0, side.length_of(member), *joints}
    first: Fixity = "fixed" if member.start in held else "simple"
    last: Fixity = "fixed" if member.end in held else "simple"
    return member if first == last == "fixed" else replace(member, end_fixity=(first, last))


def _internal_additions(case: Case, members: list[Member]) -> Iterator[RuleValue]:
    if general := case.grillage.internal_corrosion_mm:
        for addition in sorted({general, *(member.corrosion_addition for member in members)}):
            yield RuleValue(
                "internal corrosion addition", addition, "mm", "1.2.11.3", Standing.USER
            )


def _warnings(case: Case, side: Side) -> Iterator[str]:
    for value in side.values:
        if value.standing is Standing.UNCONFIRMED:
            yield (
                f"The shell's wear addition of {value.value:g} mm ({value.clause}) is unconfirmed: "
                "it was not checked against the rule's text. Look it up, and give it as "
                "grillage.plating.wear_addition_mm."
            )
    plates = (case.grillage.plating, *case.grillage.strake)
    for wear_mm in sorted({plate.wear_addition_mm for plate in plates if plate.wear_addition_mm}):
        yield f"The result rests on the case's own wear addition of {wear_mm:g} mm."
    strakes = (*side.strakes, *(side.inner.strakes if side.inner else ()))
    if any(s.gauged_thickness for s in strakes) or any(m.is_gauged for m in side.all_members):
        yield (
            f"Gauged steel counts with its gauged thickness less {RENEWAL_MARGIN_MM:g} mm "
            "(1.2.11.4). The result holds for the ship as gauged, with no allowance for more wear."
        )
