"""Meshes and fields as compressed binary VTU, with a .pvd that ParaView plays as a series."""

import dataclasses
import json
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import meshio
import numpy as np
from numpy.typing import NDArray

from fepipe.errors import InputError
from fepipe.results.json import as_json, from_plain
from fepipe.results.position import GROUPS, Fields, FieldStep, PatchResult

STEPS_FOLDER = "steps"
_EVENLY_SPREAD_STEPS = 4
_NO_PART = -1  # of a beam, whose other cell values are zero
_FILE_ARRAYS = ("file_element", "file_instance")


@dataclasses.dataclass(frozen=True)
class _Names:
    parts: tuple[str, ...]
    instances: tuple[str, ...] = ("",)


def write_fields(fields: Fields, result: PatchResult, folder: Path) -> None:
    """Write the last step as <patch>.vtu, chosen earlier ones under steps/, and <patch>.pvd."""
    stem = result.name
    if not fields.steps:
        write_vtu(fields, None, folder / f"{stem}.vtu")
        return
    document = ElementTree.Element("VTKFile", type="Collection", version="0.1")
    collection = ElementTree.SubElement(document, "Collection")
    for index in chosen_steps([step.pressure_mpa for step in fields.steps], result):
        number = index + 1  # the point of the curve, whose origin is 0
        last = number == len(fields.steps)
        name = f"{stem}.vtu" if last else f"{STEPS_FOLDER}/{stem}.{number:03}.vtu"
        (folder / name).parent.mkdir(exist_ok=True)
        write_vtu(fields, fields.steps[index], folder / name)
        # Pressure may fall along the path, so it cannot serve as ParaView's time.
        ElementTree.SubElement(collection, "DataSet", timestep=str(number), file=name)
    ElementTree.indent(document)
    ElementTree.ElementTree(document).write(folder / f"{stem}.pvd", "utf-8", xml_declaration=True)


def chosen_steps(pressures_mpa: list[float], result: PatchResult) -> list[int]:
    """Return the steps that are worth writing: required pressure, capacity, peak, and a spread."""
    pressures = np.array(pressures_mpa)
    spread = np.linspace(-1, len(pressures) - 1, _EVENLY_SPREAD_STEPS + 1)[1:]
    peak = int(pressures.argmax())
    chosen = {peak, *(int(index) for index in np.ceil(spread))}
    for level in (result.required_mpa, result.capacity_mpa):
        if level is not None:
            chosen.add(int(np.abs(pressures[: peak + 1] - level).argmin()))
    return sorted(chosen)


def write_vtu(fields: Fields, step: FieldStep | None, path: Path) -> None:
    """Write the undeformed mesh with one step's fields, or with none."""
    at_nodes = {
        "fixed": fields.fixed.astype(np.uint8),
        "load_n_per_mpa": fields.load_n_per_mpa.astype(np.float32),
    }
    if fields.support_axes is not None:
        at_nodes["support_axes"] = fields.support_axes.reshape(-1, 9).astype(np.float32)
    at_elements: dict[str, NDArray[Any]] = {
        "thickness_mm": fields.thickness_mm.astype(np.float32),
        "part": fields.element_part.astype(np.int32),
        "group": np.array([*map(GROUPS.index, fields.part_groups)], np.int8)[fields.element_part],
    }
    if fields.file_elements is not None:
        at_elements.update(zip(_FILE_ARRAYS, fields.file_elements.T, strict=True))
    if step is not None:
        at_nodes["displacement_mm"] = step.displacement_mm
        at_elements["von_mises_mpa"] = step.von_mises_mpa
        at_elements["plastic_strain"] = step.plastic_strain
        at_elements["mid_plastic_strain"] = step.mid_plastic_strain
        at_elements["pressure_mpa"] = np.full(len(fields.quads), step.pressure_mpa, np.float32)

    nodes = fields.quads.astype(np.int32)
    is_triangle = nodes[:, 2] == nodes[:, 3]
    kinds = [("quad", 4, ~is_triangle), ("triangle", 3, is_triangle)]
    blocks = [(kind, corners, mask) for kind, corners, mask in kinds if mask.any()]
    cells = [(kind, nodes[mask, :corners]) for kind, corners, mask in blocks]
    cell_data = {
        name: [values[mask] for _, _, mask in blocks] for name, values in at_elements.items()
    }
    if fields.beams is not None and len(fields.beams):
        cells.append(("line", fields.beams.astype(np.int32)))
        for name, values in cell_data.items():
            value = {"part": _NO_PART, "group": _NO_PART, "pressure_mpa": values[0][0]}.get(name, 0)
            values.append(np.full(len(fields.beams), value, values[0].dtype))
        if fields.beam_webs_mm is not None:
            on_shells = [np.zeros((len(nodes), 3), np.float32) for _, nodes in cells[:-1]]
            cell_data["beam_web_mm"] = [*on_shells, fields.beam_webs_mm.astype(np.float32)]
    mesh = meshio.Mesh(
        fields.coordinates_mm.astype(np.float32), cells, point_data=at_nodes, cell_data=cell_data
    )
    meshio.vtu.write(path, mesh, binary=True, compression="zlib")


def write_part_names(fields: Fields, path: Path) -> None:
    """Write the key to the `part` array, since VTU readers do not all take text.

    A JSON file beside it has what a translation needs, and the key to `file_instance`.
    """
    lines = [f"{number}\t{name}\n" for number, name in enumerate(fields.part_names)]
    path.write_text("".join(lines), encoding="utf-8")
    names = _Names(fields.part_names, fields.file_instances)
    path.with_suffix(".json").write_text(as_json(names, with_messages=True), encoding="ascii")


def read_part_names(folder: Path, name: str) -> tuple[str, ...]:
    lines = (folder / f"{name}.parts.txt").read_text(encoding="utf-8").splitlines()
    return tuple(line.partition("\t")[2] for line in lines)


def _read_names(folder: Path, name: str) -> _Names:
    coded = folder / f"{name}.parts.json"
    if not coded.is_file():
        return _Names(read_part_names(folder, name))
    return from_plain(json.loads(coded.read_bytes()), _Names)


def stored_steps(folder: Path, name: str) -> dict[int, Path]:
    """Return the file of each stored step, by its point of the curve. A mesh alone has none."""
    series = folder / f"{name}.pvd"
    if not series.is_file():
        return {}
    try:
        listed = ElementTree.parse(series).iter("DataSet")
        return {int(entry.attrib["timestep"]): folder / entry.attrib["file"] for entry in listed}
    except (OSError, ElementTree.ParseError, KeyError, ValueError) as error:
        raise InputError(f"{series}: cannot be read: {error}.") from error


def read_fields(folder: Path, name: str, step_files: list[Path]) -> Fields:
    """Read one position's mesh with the given steps. Triangles come after the quads."""
    try:
        names = _read_names(folder, name)
        meshes = [meshio.vtu.read(path) for path in step_files or [folder / f"{name}.vtu"]]
        fields = _mesh(meshes[0], names)
        steps = [_step(mesh) for mesh in meshes[: len(step_files)]]
    # meshio lets through whatever a damaged file trips over, and sometimes exits.
    except (Exception, SystemExit) as error:
        raise InputError(f"{folder}: the fields of {name} cannot be read: {error!r}") from error
    return dataclasses.replace(fields, steps=tuple(steps))


def _mesh(mesh: meshio.Mesh, names: _Names) -> Fields:
    corners = {"quad": [0, 1, 2, 3], "triangle": [0, 1, 2, 2]}
    shells = [block.data[:, corners[block.type]] for block in mesh.cells if block.type != "line"]
    parts = _on_shells(mesh, "part").astype(np.int64)
    groups = np.zeros(len(names.parts), np.int64)
    if "group" in mesh.cell_data:
        groups[parts] = _on_shells(mesh, "group")
    axes = mesh.point_data.get("support_axes")
    own = [_on_shells(mesh, key) for key in _FILE_ARRAYS if key in mesh.cell_data]
    return Fields(
        coordinates_mm=mesh.points.astype(np.float64),
        quads=np.concatenate(shells).astype(np.int64),
        beams=mesh.cells_dict.get("line", np.empty((0, 2))).astype(np.int64),
        beam_webs_mm=mesh.cell_data.get("beam_web_mm", [None])[-1],
        thickness_mm=_on_shells(mesh, "thickness_mm").astype(np.float64),
        element_part=parts,
        part_names=names.parts,
        part_groups=tuple(GROUPS[number] for number in groups),
        fixed=mesh.point_data["fixed"].astype(bool),
        support_axes=None if axes is None else axes.reshape(-1, 3, 3).astype(np.float64),
        load_n_per_mpa=mesh.point_data["load_n_per_mpa"].astype(np.float64),
        file_elements=np.column_stack(own) if own else None,
        file_instances=names.instances,
    )


def _step(mesh: meshio.Mesh) -> FieldStep:
    return FieldStep(
        float(_on_shells(mesh, "pressure_mpa")[0]),
        mesh.point_data["displacement_mm"],
        _on_shells(mesh, "von_mises_mpa"),
        _on_shells(mesh, "plastic_strain"),
        _on_shells(mesh, "mid_plastic_strain"),
    )


def _on_shells(mesh: meshio.Mesh, name: str) -> NDArray[Any]:
    blocks = zip(mesh.cells, mesh.cell_data[name], strict=True)
    return np.concatenate([values for block, values in blocks if block.type != "line"])
