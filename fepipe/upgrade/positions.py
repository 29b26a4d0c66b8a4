"""Fill in what an earlier version did not store of a position and of its fields."""

import contextlib
from dataclasses import replace
from pathlib import Path

import numpy as np

from fepipe.layout.axes import to_mm
from fepipe.output.picture import scene
from fepipe.output.stored import Stored
from fepipe.results.governing import proved_mpa
from fepipe.results.position import Fields, PatchResult
from fepipe.results.run import Assessment
from fepipe.results.vtu import read_part_names
from fepipe.upgrade.names import group_of, is_web_of


def upgraded_position(patch: PatchResult, result: Assessment, folder: Path) -> PatchResult:
    if patch.allowable_mpa is None:  # release 0.1 allowed all of the capacity
        patch = replace(patch, allowable_mpa=proved_mpa(patch), allowable_by="capacity")
    layout = next((each.layout for each in result.bases if patch.name in each.patches), None)
    if layout and layout.of_kind(patch.member) and not patch.member_id:
        x, z = to_mm(patch.member_x_m or patch.x_m), to_mm(patch.member_z_m or patch.z_m)
        patch = replace(patch, member_id=layout.nearest(patch.member, x, z).id)
    with contextlib.suppress(OSError, ValueError):  # the report says which fields are lost
        parts = enumerate(read_part_names(folder, patch.name))
        webs = tuple(n for n, part in parts if is_web_of(part, patch.governing_member))
        patch = replace(patch, governing_web_parts=webs)
    return patch


class OlderSide(Stored):
    def read_fields(self, name: str, step_files: list[Path]) -> Fields:
        fields = super().read_fields(name, step_files)
        if set(fields.part_groups) == {"shell"}:  # the files of release 0.1 hold no groups
            fields = replace(fields, part_groups=tuple(map(group_of, fields.part_names)))
        if fields.outline_mm is not None:
            return fields
        # No layout could be rebuilt, so the outline is a flat rectangle about the load.
        patch = next(each for each in self.result.patches if each.name == name)
        normal, forces = scene.inboard(fields), np.linalg.norm(fields.load_n_per_mpa, axis=1)
        along = np.cross(normal, (0, 0, 1)) / np.hypot(*normal[:2])
        sides = [to_mm(patch.width_m) * along, to_mm(patch.height_m) * np.cross(along, normal)]
        line = np.column_stack(scene.round_rectangle(-0.5, 0.5, -0.5, 0.5)) @ np.array(sides)
        return replace(fields, outline_mm=line + np.average(fields.coordinates_mm, 0, forces))
