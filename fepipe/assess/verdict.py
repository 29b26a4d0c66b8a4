"""The whole case's verdict, and all that qualifies it."""

from collections.abc import Iterator, Sequence

from fepipe.case import Case
from fepipe.case.schema.root import Analysis, Material
from fepipe.checks.result import Check, Verdict
from fepipe.loads.polar_class import area_load
from fepipe.results.convergence import Convergence
from fepipe.results.position import PatchResult
from fepipe.side import build_side, summary

NOT_SCREENED = "The screening failed, so a weaker bay may lie away from the patches."

# The product's own bounds on what counts as hull steel; they hold the usual 206 and 210 GPa.
_STEEL_MODULUS_MPA = (190_000, 210_000)
_STEEL_POISSON = (0.27, 0.33)
_ROUNDING = 1 + 1e-9


def case_verdict(
    patches: Sequence[PatchResult],
    deviations: Sequence[str],
    checks: Sequence[Check] = (),
    convergence: Convergence | None = None,
) -> tuple[Verdict, str]:
    """The verdict and its reason. A fail outranks all else, and a deviation bars a pass."""
    failures = _naming(patches, checks, "fail", "Fails at {}.", "Fails the checks {}.")
    if failures:
        return "fail", failures
    doubts = _naming(
        patches,
        checks,
        "inconclusive",
        "No verdict was reached at {}.",
        "No verdict was reached in the checks {}.",
    )
    if doubts:
        return "inconclusive", doubts
    if not patches:
        return "inconclusive", "No position was solved."
    if convergence is not None and not convergence.verdict_survives:
        return "inconclusive", convergence.reason
    if deviations:
        return "inconclusive", "Every position solved passes, but a deviation bars a pass."
    reason = "The primary members carry the required pressure at every position"
    if marginal := [patch.name for patch in patches if patch.marginal]:
        reason += f", but only marginally at {', '.join(marginal)}"
    if checks:
        return "pass", f"{reason}. Every closed-form check passes."
    return "pass", f"{reason}. Plating and frames are not checked."


def _naming(
    patches: Sequence[PatchResult],
    checks: Sequence[Check],
    verdict: Verdict,
    of_patches: str,
    of_checks: str,
) -> str:
    """A sentence for the patches with this verdict, and one for the checks; or none."""
    groups = (
        (of_patches, [patch.name for patch in patches if patch.verdict == verdict]),
        (of_checks, list(dict.fromkeys(check.id for check in checks if check.verdict == verdict))),
    )
    return " ".join(sentence.format(", ".join(names)) for sentence, names in groups if names)


def deviations(
    case: Case, patches: Sequence[PatchResult], selection: Sequence[str] = ()
) -> tuple[str, ...]:
    """Whatever could buy a pass, or is not the rule's calculation."""
    found = [*_in_analysis(case.analysis), *_in_material(case.material)]
    side, sweep = build_side(case), case.analysis.sweep_imperfection_scale
    if sweep < 0 and any(member.is_primary and member.flange_side for member in side.members):
        found.append(
            f"analysis.sweep_imperfection_scale = {sweep:g}: an angle or a bulb is swept "
            "against the way that it trips."
        )
    if (angle := side.framing_angle_deg) is not None:
        found.append(f"grillage.framing_angle_deg = {angle:g}: the model's frames are not oblique.")
    loads = (area_load(case, zone.region) for zone in side.zones)
    found += dict.fromkeys(text for load in loads if load for text in load.unapplied)
    if selection:
        found.append(f"--patch: only {', '.join(dict.fromkeys(selection))} was asked for.")
    found += [
        f"The audit of {patch.name} has a miss ({item.clause}): {item.text}"
        for patch in patches
        for item in patch.audit
        if not item.ok
    ]
    return tuple(found)


def left_out(case: Case) -> tuple[str, ...]:
    """What the real side may have, and the model does not."""
    always = "no residual stress, no fracture, and no load but the ice patch"
    return (*summary.left_out(build_side(case)), always)


def _in_analysis(analysis: Analysis) -> Iterator[str]:
    if analysis.geometry == "small":
        yield 'analysis.geometry = "small": buckling and tripping cannot occur.'
    if analysis.imperfection == "none":
        yield 'analysis.imperfection = "none": a perfect model can overstate the capacity.'
    else:
        for key in ("bow_imperfection_scale", "sweep_imperfection_scale"):
            if abs(scale := getattr(analysis, key)) < 1:
                yield f"analysis.{key} = {scale:g}: the imperfection is reduced."
    first, second = analysis.capacity_points_percent
    usual_first, usual_second = Analysis().capacity_points_percent
    given = f"analysis.capacity_points_percent = [{first:g}, {second:g}]"
    if first > usual_first or second > usual_second:
        yield f"{given}: a point is moved outwards from [{usual_first:g}, {usual_second:g}]."
    elif second / first * _ROUNDING < usual_second / usual_first:
        yield f"{given}: points this close let a local dip tilt the second tangent."


def _in_material(material: Material) -> Iterator[str]:
    young, tangent = material.youngs_modulus_mpa, material.tangent_modulus_mpa
    if tangent > young / 100 * _ROUNDING:
        yield f"material.tangent_modulus_mpa = {tangent:g}: above E/100, which is {young / 100:g}."
    for key, (least, most) in (
        ("youngs_modulus_mpa", _STEEL_MODULUS_MPA),
        ("poisson", _STEEL_POISSON),
    ):
        if not least <= (value := getattr(material, key)) <= most:
            yield f"material.{key} = {value:g}: outside {least:g} to {most:g}, so not hull steel's."
