"""The report's figures, as data that the page embeds."""

import base64
import io
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np
from matplotlib.figure import Figure
from PIL import Image

from fepipe.fem.structure import Flags, Floats
from fepipe.layout.description import Description
from fepipe.layout.layout import Layout
from fepipe.output.curve_plot import draw_curve, number_ticks, plain_style
from fepipe.output.language.wording import Wording
from fepipe.output.picture import scales, scene
from fepipe.output.picture.drawing import Drawing, facing, marks, oblique
from fepipe.output.report.drawings import elevation, scantlings, section
from fepipe.output.side_maps import coverage_map, sweep_map
from fepipe.output.steps import nearest_step, telling_step
from fepipe.output.stored import Stored
from fepipe.results.particulars import SteelProperties
from fepipe.results.position import Fields, FieldStep, PatchResult
from fepipe.results.run import CoveredPlace
from fepipe.results.sweep import SweepResult
from fepipe.results.vtu import stored_steps
from fepipe.units import MM_PER_M

_MODEL_PIXELS, _FIELD_PIXELS, _WEB_PIXELS = (1400, 860), (1400, 690), (1400, 370)
_KEYED = ("dashed", "red", "fitting")  # the styles that a section's caption explains
_ACROSS = 0.1  # the most of the ship's x that shows along a transverse view
_HIDDEN = {
    False: "inner",
    True: "others",
}  # what the inner side's group is, in a yard's mesh or not
_LEAST_DEPTH_SHOWN_MM = 600.0
_STRAIN_SHOWN = 0.03
_STRAIN_IN_VIEW = 0.05  # of the peak; fainter yielding far off would shrink the picture


@dataclass(frozen=True)
class Picture:
    image: str  # a data URI
    caption: str
    quantity: str
    scale: scales.Scale


@dataclass(frozen=True)
class Pictures:
    pictures: list[Picture]
    note: str = ""
    keys: list[tuple[str, str]] = field(default_factory=list)  # a colour and its meaning


def data_uri(content: bytes, kind: str = "png") -> str:
    return f"data:image/{kind};base64,{base64.b64encode(content).decode()}"


def curve(patch: PatchResult, words: Wording) -> str:
    with plain_style():
        figure = Figure(figsize=(9, 2.7))
        axes = figure.add_axes((0.07, 0.17, 0.54, 0.81))
        draw_curve(axes, patch, words)
        legend = axes.legend(loc="upper left", bbox_to_anchor=(1.01, 1), fontsize=9, frameon=False)
        for text in legend.get_texts():
            text.set_text(textwrap.fill(text.get_text().replace("P_ult", "Pᵤₗₜ"), 38))
        return svg(figure)


def material_curve(steels: Sequence[SteelProperties], words: Wording) -> str:
    with plain_style():
        figure = Figure(figsize=(9, 1.9))
        axes = figure.add_axes((0.25, 0.24, 0.5, 0.73))
        for steel in {each.yield_mpa: each for each in steels}.values():
            knee, stress = steel.yield_mpa / steel.youngs_modulus_mpa, steel.yield_mpa
            end = stress + steel.tangent_modulus_mpa * (_STRAIN_SHOWN - knee)
            strains = [0, 100 * knee, 100 * _STRAIN_SHOWN]
            axes.plot(strains, [0, stress, end], label=words.number(stress, "g"))
        axes.legend(title=words.say("column.yield"), loc="lower right", ncols=4)
        axes.set(xlabel=words.say("curve.strain"), ylabel=words.say("curve.stress"))
        axes.set(xlim=(0, 100 * _STRAIN_SHOWN), ylim=(0, 1.1 * axes.get_ylim()[1]))
        number_ticks(words, axes.xaxis)
        axes.grid(color="#e6e6e6")
        return svg(figure)


def sweep(result: SweepResult, layout: Layout, words: Wording) -> str:
    with plain_style():  # the page has the name already
        return svg(sweep_map(replace(result, name=""), layout, words), tight=True)


def drawings(
    described: Description, layout: Layout, patches: Sequence[PatchResult], words: Wording
) -> list[tuple[str, str]]:
    """Return the elevation and the sections, each with its caption."""
    with plain_style():
        view = words.say("picture.elevation" if described.elevation else "picture.expansion")
        caption = f"{view} {words.say('picture.patches')}"
        found = [(svg(elevation(described, layout, patches, words)), caption)]
        sizes, key = scantlings(described)
        for drawn in described.sections:
            caption = words.say("picture.section", words.phrase(drawn.name), words.say(key))
            styles = dict.fromkeys(each.style for each in drawn.outlines if each.style in _KEYED)
            caption = " ".join([caption, *(words.say(f"picture.{each}") for each in styles)])
            found.append((svg(section(drawn, sizes, layout, words)), caption))
    return found


def model(fields: Fields, patch: PatchResult, is_own_mesh: bool, words: Wording) -> Pictures:
    """Return pictures of the mesh, with its thicknesses, its supports and the patch."""
    scale, points = scales.scale("thickness", fields, None), fields.coordinates_mm
    camera, view = view_from_inboard(fields, words)
    caption = f"{words.say('picture.model', words.name(patch.name))} {view}"
    views: dict[tuple[str, ...], str] = {(): caption}
    if is_own_mesh or "inner-side" in scene.groups_in(fields):
        what = _HIDDEN[is_own_mesh]
        views = {
            scene.HIDDEN_AT_FIRST: f"{caption} {words.say(f'picture.without_{what}')}",
            (): words.say(f"picture.with_{what}"),
        }
    rows = []
    for hidden, text in views.items():
        elements = scene.shown_elements(fields, hidden)
        if is_own_mesh and hidden:
            elements &= near_the_shell(fields)
        strokes = marks(fields, elements, points, supports=True)
        drawing = Drawing(fields, elements, points, camera, _MODEL_PIXELS, strokes)
        rows.append(
            Picture(_png(drawing.paint(fields.thickness_mm, scale)), text, "thickness", scale)
        )
    keys = [(scene.PATCH_COLOUR, words.say("picture.patch"))]
    if fields.beams is not None and len(fields.beams):
        keys.append((scene.BEAM_COLOUR, words.say("picture.beams")))
    keys += [
        (colour, words.say("picture.held", scene.freedoms(flags)))
        for flags, _, colour in scene.supports(fields)
    ]
    return Pictures(rows, keys=keys)


def results(stored: Stored, patch: PatchResult, words: Wording) -> Pictures | None:
    """Draw stress and plastic strain at the design load and the capacity, if steps are stored."""
    if not (files := stored_steps(stored.path, patch.name)):
        return None
    is_own_mesh = bool(stored.result.mesh_sha256)
    points = nearest_step(patch, list(files), patch.required_mpa), telling_step(patch, list(files))
    fields = stored.read_fields(patch.name, [files[point] for point in points])
    shown = scene.near_the_damage(fields, fields.steps[-1], _STRAIN_IN_VIEW)
    shown &= scene.shown_elements(fields, scene.HIDDEN_AT_FIRST)
    if is_own_mesh:
        shown &= near_the_shell(fields, fields.steps[-1])

    def picture(drawing: Drawing, step: FieldStep, quantity: str, caption: str) -> Picture:
        scale, values = (
            scales.scale(quantity, fields, stored.result.particulars.yield_mpa),
            scales.values(quantity, fields, step),
        )
        most = words.number(values.max(), ".3g" if values.max() < 100 else ".0f")
        largest = words.say(
            "picture.largest", most, words.unit("MPa" if quantity == "stress" else "%")
        )
        name = words.say(f"quantity.{quantity}").rpartition(",")[0]  # the scale has the unit
        caption = f"{name[0].upper()}{name[1:]}. {caption} {largest}"
        return Picture(_png(drawing.paint(values, scale)), caption, quantity, scale)

    camera, view = view_from_inboard(fields, words)
    rows = []
    for step, caption in zip(fields.steps, _captions(patch, fields.steps, words), strict=True):
        moved = scene.deformed(fields, step, 1.0)
        strokes = marks(fields, shown, moved, supports=False)
        drawing = Drawing(fields, shown, moved, camera, _FIELD_PIXELS, strokes)
        rows.append(picture(drawing, step, "stress", caption))
        if step.plastic_strain.any():
            rows.append(picture(drawing, step, "plastic-strain", caption))
    web = np.isin(fields.element_part, patch.governing_web_parts)
    web &= scene.near_the_damage(fields, step)
    if web.any():
        drawing = Drawing(fields, web, moved, _bow_to_the_right(facing(fields, web)), _WEB_PIXELS)
        names = words.phrase(patch.governing_member), words.number(step.pressure_mpa, ".3f")
        rows.append(picture(drawing, step, "plastic-strain", words.say("picture.web", *names)))

    corners = fields.coordinates_mm[scene.nodes_of(fields, shown)] / MM_PER_M
    if not is_own_mesh:  # which has the ship's coordinates already
        corners += (stored.result.origin_x_m, 0, stored.result.origin_z_m)
    extent = [end(corners[:, axis]) for axis in (0, 2) for end in (np.min, np.max)]
    note = words.say("picture.fields", *(words.number(value, "z.1f") for value in extent))
    note = f"{view} {note}"
    if is_own_mesh or "inner-side" in scene.groups_in(fields):
        note += f" {words.say(f'picture.without_{_HIDDEN[is_own_mesh]}')}"
    return Pictures(rows, note)


def near_the_shell(fields: Fields, step: FieldStep | None = None) -> Flags:
    """Select all but the steel far inboard of the patch, which would hide it. Yielding stays."""
    depths = fields.coordinates_mm @ scene.inboard(fields)
    depths = (depths - depths[scene.loaded_nodes(fields)].mean())[fields.quads].mean(axis=1)
    reach = _LEAST_DEPTH_SHOWN_MM
    if step is not None:
        has_yielded = step.plastic_strain > _STRAIN_IN_VIEW * step.plastic_strain.max()
        reach = max(reach, depths[has_yielded].max(initial=0.0))
    return np.asarray(depths <= reach)


def _bow_to_the_right(camera: Floats) -> Floats:
    """Return the camera, mirrored if the bow would lie to the left. A transverse view stays."""
    return camera * [[-1], [1], [1]] if camera[0, 0] < -_ACROSS else camera


def view_from_inboard(fields: Fields, words: Wording) -> tuple[Floats, str]:
    """Return the camera for a view from inboard, and the sentence that describes it."""
    camera = _bow_to_the_right(seen := oblique(fields))
    return camera, words.say("picture.view" if camera is seen else "picture.mirrored")


def _captions(patch: PatchResult, steps: Sequence[FieldStep], words: Wording) -> list[str]:
    first, second = (words.number(step.pressure_mpa, ".3f") for step in steps)
    reached = max(patch.curve.pressure_mpa) >= patch.required_mpa * (1 - 1e-9)
    key = "picture.design" if reached else "picture.not_reached"
    if reached and first == words.number(patch.required_mpa, ".3f"):
        key = "picture.at_design"
    design = words.say(key, words.number(patch.required_mpa, ".3f"), first)
    if patch.capacity_mpa is None:
        return [design, words.say("picture.last", second)]
    return [design, words.say("picture.capacity", words.number(patch.capacity_mpa, ".3f"), second)]


def _png(image: Image.Image) -> str:
    file = io.BytesIO()
    image.save(file, "png")
    return data_uri(file.getvalue())


def svg(figure: Figure, *, tight: bool = False) -> str:
    file = io.BytesIO()
    metadata = {"Date": None, "Creator": None}
    figure.savefig(file, format="svg", metadata=metadata, bbox_inches="tight" if tight else None)
    return data_uri(file.getvalue(), "svg+xml")


def coverage(places: Sequence[CoveredPlace], layout: Layout, words: Wording) -> str:
    with plain_style():
        return svg(coverage_map(places, layout, words), tight=True)
