"""The settings of a case that depart from the rule's calculation, and so bar a pass."""

import math
from collections.abc import Iterator

from fepipe.case.schema.root import Analysis, Case, Material, Mesh
from fepipe.messages import message, setting
from fepipe.model.sizes import mesh_sizes
from fepipe.rules.framing.measured_side import MeasuredSide
from fepipe.side import Side
from fepipe.side_model.imperfection import ways_of
from fepipe.side_model.meshing.sizes import frame_spacing

# The product's own bounds on what counts as hull steel; they hold the usual 206 and 210 GPa.
_STEEL_MODULUS_MPA = (190_000, 210_000)
_STEEL_POISSON = (0.27, 0.33)
_ROUNDING = 1 + 1e-9


def setting_deviations(case: Case, side: Side) -> tuple[str, ...]:
    found = [*_in_analysis(case.analysis), *_in_material(case.material)]
    bow, sweep = case.analysis.bow_imperfection_scale, case.analysis.sweep_imperfection_scale
    bowed = (member for member in side.members if member.is_flanged or member.is_plate)
    swept = (member for member in side.members if not member.is_plate)
    if bow < 0 and any(ways_of(side, member).bow.any() for member in bowed):
        given = setting("analysis.bow_imperfection_scale", bow)
        found.append(message("deviation.reversed_bow", setting=given))
    if sweep < 0 and any(ways_of(side, member).sweep.any() for member in swept):
        given = setting("analysis.sweep_imperfection_scale", sweep)
        found.append(message("deviation.reversed_sweep", setting=given))
    if (angle := side.framing_angle_deg) is not None:
        given = setting("grillage.framing_angle_deg", angle)
        found.append(message("deviation.oblique", setting=given))
    return (*found, *_in_mesh(case.mesh, side))


def _in_analysis(analysis: Analysis) -> Iterator[str]:
    if analysis.geometry == "small":
        yield message("deviation.small_displacement")
    if analysis.imperfection == "none":
        yield message("deviation.perfect")
    else:
        for key in ("bow_imperfection_scale", "sweep_imperfection_scale"):
            if abs(scale := getattr(analysis, key)) < 1:
                yield message(
                    "deviation.reduced_imperfection", setting=setting("analysis." + key, scale)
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
    spacing = side.frame_spacing if isinstance(side, MeasuredSide) else frame_spacing(side)
    usual = mesh_sizes(spacing, None, None)
    sizes = (
        ("size_mm", mesh.size_mm, usual.fine),
        ("coarse_size_mm", mesh.coarse_size_mm, usual.coarse),
    )
    for key, given, most in sizes:
        if given and given > most * _ROUNDING:
            yield message("deviation.coarse_mesh", setting=setting(f"mesh.{key}", given), most=most)


def _in_material(material: Material) -> Iterator[str]:
    young, tangent = material.youngs_modulus_mpa, material.tangent_modulus_mpa
    if tangent > young / 100 * _ROUNDING:
        yield message(
            "deviation.hardening",
            setting=setting("material.tangent_modulus_mpa", tangent),
            most=young / 100,
        )
    for key, (least, most) in (
        ("youngs_modulus_mpa", _STEEL_MODULUS_MPA),
        ("poisson", _STEEL_POISSON),
    ):
        if not least <= (value := getattr(material, key)) <= most:
            yield message(
                "deviation.not_steel",
                setting=setting("material." + key, value),
                least=least,
                most=most,
            )
