"""All that the page shows of one position, as plain data in the page's language."""

from typing import Any

import numpy as np

from fepipe.output.language.wording import Wording
from fepipe.output.picture import scales, scene
from fepipe.output.picture.drawing import viewpoints
from fepipe.output.steps import nearest_step, telling_step
from fepipe.output.viewer.browser.curve import curve_content
from fepipe.output.viewer.browser.packing import packed
from fepipe.output.viewer.state import State
from fepipe.results.position import Fields, PatchResult


def position_content(state: State, words: Wording, *, every_step: bool = True) -> dict[str, Any]:
    """Return the state's position. Each value is rounded to the last digit that the page shows."""
    fields, result = state.fields, state.result
    used = {name: scales.scale(name, fields, state.subject.yield_mpa) for name in state.quantities}
    steps = list(range(len(state.points))) if every_step or not state.points else [state.index]
    return {
        "outcome": result and _outcome(result, words),
        "curve": result and curve_content(result, words),
        "scales": {name: _scale(name, scale, words) for name, scale in used.items()},
        "bands": {"thickness": packed(used["thickness"].bands(fields.thickness_mm))},
        "steps": [_step(state, index, used, words) for index in steps],
        "firstStep": steps.index(state.index) if steps else 0,
        "isNear": packed(state.near),
        **_mesh(fields, words),
        **_marks(fields, words),
    }


def outcome_key(result: PatchResult) -> str:
    return "marginal" if result.verdict == "pass" and result.marginal else result.verdict


def _outcome(result: PatchResult, words: Wording) -> dict[str, str]:
    key = outcome_key(result)
    return {"key": key, "text": words.say(f"outcome.{key}"), "why": words.sentence(result.reason)}


def _scale(name: str, scale: scales.Scale, words: Wording) -> dict[str, Any]:
    return {
        "title": words.say(f"quantity.{name}"),
        "colours": scale.colours,
        "labels": [words.formula(label) for label in scale.labels],
        "labelsAtEdges": scale.labels_at_edges,
    }


def _mesh(fields: Fields, words: Wording) -> dict[str, Any]:
    parts = zip(fields.part_names, fields.part_groups, strict=True)
    return {
        "points": packed(fields.coordinates_mm, 0.1),
        "quads": packed(fields.quads),
        "thickness": packed(fields.thickness_mm, 0.01),
        "part": packed(fields.element_part),
        "parts": [{"name": words.sentence(name), "group": group} for name, group in parts],
        "groups": scene.groups_in(fields),
        "partEdges": packed(scene.part_edges(fields) @ (1, 2, 4, 8)),
        "fileElements": None if fields.file_elements is None else packed(fields.file_elements),
        "fileInstances": fields.file_instances,
        "views": {name: camera.tolist() for name, camera in viewpoints(fields).items()},
    }


def _marks(fields: Fields, words: Wording) -> dict[str, Any]:
    beams = scene.shown_beams(fields, np.ones(len(fields.quads), bool))
    webs = np.zeros((len(beams), 3))
    if fields.beams is not None and fields.beam_webs_mm is not None:
        beams, webs = fields.beams, fields.beam_webs_mm
    return {
        "outline": packed(scene.patch_outline(fields, fields.coordinates_mm), 0.1),
        "outlineNodes": packed(scene.outline_nodes(fields)),
        "beams": packed(beams),
        "beamWebs": packed(webs, 0.1),
        "supports": [
            {
                "label": words.say("picture.held", scene.freedoms(flags)),
                "colour": colour,
                "nodes": packed(nodes),
            }
            for flags, nodes, colour in scene.supports(fields)
        ],
    }


def _step(
    state: State, index: int, used: dict[str, scales.Scale], words: Wording
) -> dict[str, Any]:
    step, result = state.fields.steps[index], state.result
    assert result is not None
    deflection, pressure = state.marker_at(index)
    names = (name for name in used if name != "thickness")
    values = {name: scales.values(name, state.fields, step) for name in names}
    return {
        "deflection": deflection,
        "pressure": pressure,
        "note": " ".join(words.say(key) for key in _landmarks(result, state.points, index)),
        "displacement": packed(step.displacement_mm, 0.01),
        "stress": packed(step.von_mises_mpa, 0.1),
        "strain": packed(100 * step.plastic_strain, 0.001),
        "midStrain": packed(100 * step.mid_plastic_strain, 0.001),
        # Colours come from the values before rounding, so they are those of the report.
        "bands": {name: packed(used[name].bands(each)) for name, each in values.items()},
        "largest": {
            name: {"element": int(each.argmax()), "value": float(each.max())}
            for name, each in values.items()
            if each.any()
        },
    }


def _landmarks(result: PatchResult, points: list[int], index: int) -> list[str]:
    """Return the keys of the sentences that say where on the curve a step lies."""
    point, pressures = points[index], result.curve.pressure_mpa
    is_reached = max(pressures) >= result.required_mpa * (1 - 1e-9)
    holds = {
        "at_required": is_reached and point == nearest_step(result, points, result.required_mpa),
        "at_capacity": result.capacity_mpa is not None and point == telling_step(result, points),
        "after_peak": point > pressures.index(max(pressures)),
    }
    return [f"viewer.{key}" for key, is_so in holds.items() if is_so]
