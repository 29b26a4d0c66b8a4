"""The proportions of every member's web and flange (1.2.9)."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from fepipe.inputs.profiles.profile import Profile
from fepipe.rules.finding import Finding
from fepipe.rules.framing.web_panels import WebPanel, web_panels
from fepipe.rules.polar.checks.context import CheckContext
from fepipe.rules.polar.checks.overrides import rule_value
from fepipe.rules.polar.formulas import stability
from fepipe.rules.standing import RuleValue
from fepipe.rules.working import Working
from fepipe.side import Member
from fepipe.side.members import foot
from fepipe.units import MM_PER_M


@dataclass(frozen=True)
class Setting:
    """All that a member's proportions depend on, apart from its own sizes. Lengths are in mm."""

    kind: str
    yield_mpa: float
    is_plate: bool
    is_welded: bool
    shell_mm: float
    shell_yield_mpa: float
    web_panels: tuple[WebPanel, ...]


def settings(context: CheckContext, group: Iterable[Member]) -> dict[Setting, tuple[str, ...]]:
    """Return the settings of identical members, each with the names of its members."""
    names: dict[Setting, list[str]] = {}
    for member in group:
        names.setdefault(_setting(context, member), []).append(member.name)
    return {setting: tuple(members) for setting, members in names.items()}


def proportions(
    context: CheckContext, setting: Setting, section: Profile, members: tuple[str, ...] = ()
) -> Iterator[Finding]:
    hw, twn, sy = section.web_height_mm, section.web_thickness_mm, setting.yield_mpa
    known = context.coefficients

    def finding(
        quantity: str, clause: str, work: Working, provided: float, *values: RuleValue
    ) -> Finding:
        check_id = f"{setting.kind}.{quantity}"
        return Finding(check_id, clause, work.value, provided, "mm", (work,), values, members)

    free_edge = not (section.has_flange or setting.is_plate)
    limit = known["flat_bar_slenderness" if free_edge else "web_slenderness"]
    work = stability.web_thickness(hw=hw, sy=sy, slenderness=limit.value)
    plain = finding("web_slenderness", "1.2.9.1", work, twn, limit)
    if plain.verdict == "pass" or free_edge or not setting.web_panels:
        yield plain
    else:
        share = known["penetration_factor"]
        for height, length, h in setting.web_panels:
            c2 = rule_value(context.case.rule, "web_support_spacing_m", length / MM_PER_M)
            work = stability.stiffened_web_thickness(
                hw=height, h=h, c2=c2.value * MM_PER_M, sy=sy, penetration=share.value
            )
            yield finding("stiffened_web", "1.2.9.2", work, twn, limit, share, c2)

    ratio = known["web_to_shell_thickness"]
    work = stability.web_thickness_for_shell(
        tpn=setting.shell_mm, shell_sy=setting.shell_yield_mpa, ratio=ratio.value
    )
    yield finding("web_to_shell", "1.2.9.3", work, twn, ratio)

    if section.has_flange and setting.is_welded:
        bf, ratio = section.flange_width_mm, known["flange_width_to_web_thickness"]
        work = stability.flange_width(twn=twn, ratio=ratio.value)
        yield finding("flange_width", "1.2.9.4", work, bf, ratio)
        outstand, limit = (
            (bf - twn) / (2 if section.kind == "T" else 1),
            known["flange_slenderness"],
        )
        work = stability.flange_thickness(outstand=outstand, sy=sy, slenderness=limit.value)
        yield finding("flange_outstand", "1.2.9.4", work, section.flange_thickness_mm, limit)


def _setting(context: CheckContext, member: Member) -> Setting:
    side, line = context.side, foot(member)
    loaded = [line.within(zone) for zone in side.zones_over(line) if context.loads(zone.region)]
    # A longitudinal or a stringer may stand outside the area whose load it carries.
    strakes = (side.strakes[i] for part in loaded or [line] for i in side.strakes_over(part))
    stoutest = max(strakes, key=lambda strake: strake.thickness**2 * strake.steel.yield_mpa)
    return Setting(
        member.kind,
        member.steel.yield_mpa,
        member.is_plate,
        not (member.given.is_bulb or member.given.is_rolled),
        stoutest.thickness,
        stoutest.steel.yield_mpa,
        tuple(dict.fromkeys(web_panels(context, member))) if member.is_primary else (),
    )
