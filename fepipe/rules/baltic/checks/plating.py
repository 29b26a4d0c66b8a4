"""The thickness of the shell (4.3.2), of a blunt bow and of a plate stem (4.7)."""

from collections.abc import Iterator
from dataclasses import replace

from fepipe.messages import message
from fepipe.rules.baltic.checks.comparing import by_framing, compared, is_transverse, worked
from fepipe.rules.baltic.checks.survey import BLUNT, Survey
from fepipe.rules.baltic.formulas import plating
from fepipe.rules.baltic.formulas.classes import BalticRegion
from fepipe.rules.baltic.loads import CORROSION_ADDITION, Ice
from fepipe.rules.finding import PLATE_STEP_MM, Finding, Requirement, fold, round_up, with_remedy
from fepipe.rules.framing.spans import Panel
from fepipe.rules.result import Check, Remedy
from fepipe.rules.standing import Standing
from fepipe.rules.working import Working
from fepipe.side import Strake

_BOW = message("baltic.bow")
_RULE_TC = CORROSION_ADDITION.value


def net_thickness(
    ice: Ice, s: float, angle_deg: float, sy: float, region: BalticRegion | None = None
) -> Requirement:
    """Work out t - tc for a shell of this steel on frames at this spacing."""

    def along() -> Requirement:
        spacing = plating.covered_spacing(s=s, h=ice.h)
        p = ice.pressure(plating.LOAD_LENGTH_OVER_SPACING * spacing, region)
        return worked(p, plating.longitudinal(s=s, h=ice.h, p=p.value, sy=sy))

    def across() -> Requirement:
        p = ice.pressure(s, region)
        return worked(p, plating.transverse(s=s, h=ice.h, p=p.value, sy=sy))

    return by_framing(angle_deg, along, across)


def plating_findings(survey: Survey, strake: Strake, panel: Panel) -> Iterator[Finding]:
    ice, sy = survey.ice, strake.steel.yield_mpa
    tc = strake.addition or _RULE_TC

    def finding(check_id: str, clause: str, net: Requirement, label: str) -> Finding:
        required, fitted = _with_addition(net, strake.thickness, tc)
        return compared(check_id, clause, required, fitted, (strake.name,), label)

    if area := survey.plating_areas.get(panel.region):
        net = net_thickness(ice, panel.spacing, panel.angle_deg, sy, area.loaded_as)
        yield finding("plating.thickness", "4.3.2", net, area.label)
    elif panel.region == BLUNT:
        p = ice.pressure(panel.spacing if is_transverse(panel.angle_deg) else panel.span)
        net = worked(p, plating.stem(s=panel.spacing, h=ice.h, p=p.value, sy=sy))
        found = finding("plating.blunt_bow_thickness", "4.7", net, ice.region)
        yield replace(found, if_missed="baltic_blunt_unknown") if survey.is_blunt_unknown else found


def blunt_bow_support_checks(survey: Survey) -> Iterator[Check]:
    """Check the distance between the members that support the shell of a blunt bow."""
    spacings = [min(p.spacing, p.span) for p in survey.spans.panels if p.region == BLUNT]
    if spacings:
        found = _spacing("plating.bracket_spacing", max(spacings), message("part.plating"))
        if survey.is_blunt_unknown:
            found = replace(found, if_missed="baltic_blunt_unknown")
        yield from with_remedy(fold([found]), Remedy("value", plating.STEM_SUPPORT_SPACING_M, "m"))


def stem_checks(survey: Survey) -> Iterator[Check]:
    ice, case, name = survey.ice, survey.case, message("part.stem")
    if (stem := ice.keys.plate_stem) is None:
        return
    s, sy = stem.support_spacing_m, stem.yield_mpa or case.material.yield_mpa
    # Without the spacing of vertical supports, the load is the shortest and so the most intense.
    p = ice.pressure(
        stem.vertical_support_spacing_m or min(s, plating.STEM_SUPPORT_SPACING_M), "bow"
    )
    net = worked(p, plating.stem(s=s, h=ice.h, p=p.value, sy=sy))
    is_net = case.grillage.scantlings == "net"
    tc = max(ice.keys.wear_addition_mm or 0.0, _RULE_TC)
    taken_off = 0.0 if is_net else tc
    required, fitted = _with_addition(net, stem.thickness_mm - taken_off, tc)
    plate = compared("stem.plate_thickness", "4.7", required, fitted, (name,), _BOW)
    thickness = round_up(net.value + taken_off, PLATE_STEP_MM)
    yield from with_remedy(fold([plate]), Remedy("thickness", thickness, "mm"))
    spacing = _spacing("stem.bracket_spacing", s, name)
    yield from with_remedy(fold([spacing]), Remedy("value", plating.STEM_SUPPORT_SPACING_M, "m"))
    half = Working(t=fitted.value)
    half.let("tb_req", "t/2", fitted.value / 2, "mm")
    provided = Requirement(stem.bracket_thickness_mm, (), ())
    bracket = compared("stem.bracket_thickness", "4.7", worked(half), provided, (name,), _BOW)
    remedy = Remedy("thickness", round_up(half.value, PLATE_STEP_MM), "mm")
    yield from with_remedy(fold([bracket]), remedy)


def _with_addition(
    net: Requirement, fitted_net: float, tc: float
) -> tuple[Requirement, Requirement]:
    """Return the required and the fitted thickness, both with the corrosion addition."""
    addition = CORROSION_ADDITION
    if tc != _RULE_TC:
        addition = replace(addition, value=tc, standing=Standing.USER)
    gross = plating.with_addition(t_net=net.value, tc=tc)
    required = Requirement(gross.value, (*net.workings, gross), (addition,))
    return required, Requirement(round(fitted_net + tc, 6), (), ())


def _spacing(check_id: str, spacing_m: float, name: str) -> Finding:
    most, work = plating.STEM_SUPPORT_SPACING_M, Working()
    work.let("s_max", f"{most:g}", most, "m")
    return Finding(check_id, "4.7", most, spacing_m, "m", (work,), (), (name,), _BOW, "greatest")
