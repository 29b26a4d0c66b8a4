"""The whole case's verdict, and all that qualifies it."""

import math
from collections.abc import Iterator, Sequence

from fepipe.case.schema.root import Analysis, Material, Mesh
from fepipe.messages import message, sentences
from fepipe.results.position import PatchResult
from fepipe.results.run import Convergence, CoveredPlace
from fepipe.rules.load_cases import LoadCase
from fepipe.rules.result import Check
from fepipe.side import Side, summary
from fepipe.side_model.meshing.sizes import frame_spacing, mesh_sizes
from fepipe.verdicts import Verdict, with_deviations, worst_verdict

NOT_SCREENED = message("deviation.not_screened")

# The product's own bounds on what counts as hull steel; they hold the usual 206 and 210 GPa.
_STEEL_MODULUS_MPA = (190_000, 210_000)
_STEEL_POISSON = (0.27, 0.33)
_ROUNDING = 1 + 1e-9


def case_verdict(
    patches: Sequence[PatchResult],
    deviations: Sequence[str],
    checks: Sequence[Check] = (),
    convergence: Convergence | None = None,
    coverage: Sequence[CoveredPlace] = (),
) -> tuple[Verdict, str]:
    """The verdict and its reason. A fail outranks all else, and a deviation bars a pass."""
    verdict = worst_verdict([*(each.verdict for each in patches), *(c.verdict for c in checks)])
    if verdict != "pass":
        return verdict, sentences(*_naming(patches, checks, verdict))
    if not patches:
        return "inconclusive", message("verdict.nothing_solved")
    if count := sum(place.status == "open" for place in coverage):
        return "inconclusive", message("verdict.open_places", count=count, total=len(coverage))
    if convergence is not None and not convergence.verdict_survives:
        return "inconclusive", convergence.reason
    if (verdict := with_deviations(verdict, deviations)) != "pass":
        return verdict, message("verdict.barred")
    reason = message("verdict.carried")
    if marginal := [patch.name for patch in patches if patch.marginal]:
        reason = message("verdict.marginal", names=tuple(marginal))
    return "pass", sentences(
        reason, message("verdict.checks_pass") if checks else message("verdict.no_checks")
    )


def _naming(
    patches: Sequence[PatchResult], checks: Sequence[Check], verdict: Verdict
) -> Iterator[str]:
    """A sentence for the patches with this verdict, and one for the checks."""
    if names := tuple(patch.name for patch in patches if patch.verdict == verdict):
        yield message(f"verdict.{verdict}_at", names=names)
    if ids := tuple(dict.fromkeys(check.id for check in checks if check.verdict == verdict)):
        yield message(f"verdict.{verdict}_checks", checks=ids)


def deviations(
    load_case: LoadCase, patches: Sequence[PatchResult], selection: Sequence[str] = ()
) -> tuple[str, ...]:
    """Whatever could buy a pass, or is not the rule's calculation."""
    case, side = load_case.case, load_case.side
    found = [*_in_analysis(case.analysis), *_in_material(case.material)]
    is_iacs = case.ship.rules == "IACS" and load_case.kind == "polar_class"
    if is_iacs and (keys := case.limits.missing_for_iacs):
        found.append(message("deviation.no_limits", keys=keys))
    sweep = case.analysis.sweep_imperfection_scale
    if sweep < 0 and any(member.is_primary and member.flange_side for member in side.members):
        found.append(
            message(
                "deviation.reversed_sweep",
                setting=_setting("analysis.sweep_imperfection_scale", sweep),
            )
        )
    if (angle := side.framing_angle_deg) is not None:
        found.append(
            message("deviation.oblique", setting=_setting("grillage.framing_angle_deg", angle))
        )
    found += _in_mesh(case.mesh, side)
    stop_at = case.analysis.stop_at_mpa
    if stop_at and any(
        not p.capacity_mpa and max(p.curve.pressure_mpa) >= stop_at for p in patches
    ):
        found.append(
            message("deviation.cut_short", setting=_setting("analysis.stop_at_mpa", stop_at))
        )
    if selection:
        found.append(message("deviation.selection", names=tuple(dict.fromkeys(selection))))
    found += [
        message("deviation.audit", patch=patch.name, clause=item.clause, text=item.text)
        for patch in patches
        for item in patch.audit
        if not item.ok
    ]
    return tuple(found)


def left_out(side: Side) -> tuple[str, ...]:
    """What the real side may have, and the model does not."""
    always = message("left_out.always")
    return (*summary.left_out(side), always)


def _in_analysis(analysis: Analysis) -> Iterator[str]:
    if analysis.geometry == "small":
        yield message("deviation.small_displacement")
    if analysis.imperfection == "none":
        yield message("deviation.perfect")
    else:
        for key in ("bow_imperfection_scale", "sweep_imperfection_scale"):
            if abs(scale := getattr(analysis, key)) < 1:
                yield message(
                    "deviation.reduced_imperfection", setting=_setting("analysis." + key, scale)
                )
    first, second = analysis.capacity_points_percent
    usual_first, usual_second = Analysis().capacity_points_percent
    given = f"analysis.capacity_points_percent = [{first:g}, {second:g}]"
    if first > usual_first or second > usual_second:
        usual = f"[{usual_first:g}, {usual_second:g}]"
        yield message("deviation.points_outwards", setting=given, usual=usual)
    elif not math.isclose(second / first, usual_second / usual_first):
        yield message("deviation.points_ratio", setting=given)


def _in_mesh(mesh: Mesh, side: Side) -> Iterator[str]:
    usual = mesh_sizes(frame_spacing(side), None, None)
    sizes = (
        ("size_mm", mesh.size_mm, usual.fine),
        ("coarse_size_mm", mesh.coarse_size_mm, usual.coarse),
    )
    for key, given, most in sizes:
        if given and given > most * _ROUNDING:
            yield message(
                "deviation.coarse_mesh", setting=_setting(f"mesh.{key}", given), most=most
            )


def _in_material(material: Material) -> Iterator[str]:
    young, tangent = material.youngs_modulus_mpa, material.tangent_modulus_mpa
    if tangent > young / 100 * _ROUNDING:
        yield message(
            "deviation.hardening",
            setting=_setting("material.tangent_modulus_mpa", tangent),
            most=young / 100,
        )
    for key, (least, most) in (
        ("youngs_modulus_mpa", _STEEL_MODULUS_MPA),
        ("poisson", _STEEL_POISSON),
    ):
        if not least <= (value := getattr(material, key)) <= most:
            yield message(
                "deviation.not_steel",
                setting=_setting("material." + key, value),
                least=least,
                most=most,
            )


def _setting(key: str, value: float) -> str:
    """As the case file has it, in any language."""
    return f"{key} = {value:g}"
